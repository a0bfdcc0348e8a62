/** A file's forms by the names that they are about: as written, and with those that macros make. */
import { type DependencyKey, type Dependent, keyOf } from "../lisp/changes";
import type { Definition, Named, NameKind } from "../lisp/names";
import { type Outline, type Places, Scope, type World } from "../lisp/scope";
import type { Form, SourceFile } from "../source/source-file";
import { remember, Slot } from "../syntax/memo";
import { type Analysis, expandedAnalysisOf, writtenAnalysisOf } from "./analysis";
import { writtenNamesOf } from "./written-names";

interface FormTable {
  about(kind: NameKind, name: string): readonly Form[];
  namesOf(kind: NameKind): readonly string[];
}

const NO_FORMS: readonly Form[] = [];

class FormsByName implements FormTable {
  readonly #forms = new Map<NameKind, Map<string, Form[]>>();
  readonly #names = new Map<NameKind, readonly string[]>();

  add(form: Form, names: readonly Named[]): void {
    for (const { kind, name } of names) {
      const ofKind = remember(this.#forms, kind, () => new Map<string, Form[]>());
      const forms = ofKind.get(name);
      if (!forms) ofKind.set(name, [form]);
      else if (forms.at(-1) !== form) forms.push(form);
    }
  }

  about(kind: NameKind, name: string): readonly Form[] {
    return this.#forms.get(kind)?.get(name) ?? NO_FORMS;
  }

  namesOf(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => [...(this.#forms.get(kind)?.keys() ?? [])]);
  }
}

function inOrder(forms: readonly Form[]): readonly Form[] {
  return forms.length < 2 ? forms : [...new Set(forms)].sort((a, b) => a.order - b.order);
}

class FileOutline implements Outline {
  readonly #names = new Map<NameKind, readonly string[]>();
  readonly #definitions = new Map<NameKind, { found: readonly Definition[]; dependencies: Set<DependencyKey> }>();

  constructor(
    private readonly tables: readonly FormTable[],
    private readonly analyse: (form: Form) => Analysis,
  ) {}

  defines(kind: NameKind, name: string): boolean {
    for (const table of this.tables) if (table.about(kind, name).length > 0) return true;
    return false;
  }

  namesOf(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => [...new Set(this.tables.flatMap((table) => table.namesOf(kind)))]);
  }

  formsAbout(kind: NameKind, name: string): readonly Form[] {
    let forms = NO_FORMS;
    for (const table of this.tables) forms = forms.concat(table.about(kind, name));
    return inOrder(forms);
  }

  definitions(kind: NameKind, name: string, dependencies?: Set<DependencyKey>): Definition[] {
    if (!this.defines(kind, name)) return [];
    const all = this.#definitionsIn(this.formsAbout(kind, name), dependencies).filter(
      (found) => found.kind === kind && found.name === name,
    );
    // What never runs in this Emacs only counts where there is nothing else.
    const possible = all.filter(({ call }) => call.context.status !== "dead");
    return possible.length > 0 ? possible : all;
  }

  definitionsOf(kind: NameKind, dependencies?: Set<DependencyKey>): readonly Definition[] {
    const known = remember(this.#definitions, kind, () => {
      const forms = inOrder(this.namesOf(kind).flatMap((name) => this.formsAbout(kind, name)));
      const own = new Set<DependencyKey>();
      return { found: this.#definitionsIn(forms, own).filter((found) => found.kind === kind), dependencies: own };
    });
    for (const key of known.dependencies) dependencies?.add(key);
    return known.found;
  }

  #definitionsIn(forms: readonly Form[], dependencies?: Set<DependencyKey>): Definition[] {
    return forms.flatMap((form) => {
      const analysis = this.analyse(form);
      for (const key of analysis.dependenciesAtLoad) dependencies?.add(key);
      return analysis.definitions;
    });
  }
}

/** The names that macros make in one form. A new object whenever their definitions may differ. */
export interface Made extends Dependent {
  readonly form: Form;
  readonly names: readonly Named[];
}

export interface ExpandedFile extends Dependent {
  readonly made: readonly Made[];
  readonly table: FormsByName;
}

const WRITTEN = new Slot<{ table: FormsByName; outline: Outline }>();
const INDEXED = new Slot<Outline>();
const MADE = new Slot<Made>();
const EXPANDED = new Slot<ExpandedFile>();
const OUTLINE = new Slot<{ revision: number; outline: Outline }>();

function writtenIn(file: SourceFile): { table: FormsByName; outline: Outline } {
  const known = WRITTEN.get(file);
  if (known) return known;
  const table = new FormsByName();
  for (const form of file.forms) table.add(form, writtenNamesOf(form));
  return WRITTEN.set(file, { table, outline: new FileOutline([table], writtenAnalysisOf) });
}

function formsAt(file: SourceFile, offsets: readonly number[]): readonly Form[] {
  return offsets.length === 0 ? NO_FORMS : offsets.flatMap((offset) => file.formAfter(offset) ?? []);
}

/** With `places`, looking up a name reads only the forms that are about it. */
export function writtenOutlineOf(file: SourceFile, places?: Places): Outline {
  if (!places) return writtenIn(file).outline;
  const known = INDEXED.get(file);
  if (known) return known;
  const table: FormTable = {
    about: (kind, name) =>
      formsAt(file, places(kind, name)).filter((form) =>
        writtenNamesOf(form).some((named) => named.kind === kind && named.name === name),
      ),
    namesOf: (kind) => writtenIn(file).table.namesOf(kind),
  };
  return INDEXED.set(file, new FileOutline([table], writtenAnalysisOf));
}

/** Whether expanding such a call may give names. */
export function mayMakeNames({ kind, name }: Named, has: (kind: NameKind, name: string) => boolean): boolean {
  return kind === "call" ? has("definer", name) : kind === "wrapping-call" && has("macro", name);
}

function madeBy(form: Form, world: World): Made {
  const known = MADE.get(form);
  if (known && world.written.changes.holds(known)) return known;
  const { definitions, dependenciesAtLoad, revision } = expandedAnalysisOf(form, world);
  const written = new Set(writtenNamesOf(form).map(keyOf));
  const names = definitions.filter((found) => !written.has(keyOf(found))).map(({ kind, name }) => ({ kind, name }));
  return MADE.set(form, { form, names, dependencies: dependenciesAtLoad, revision });
}

export function expandFile(file: SourceFile, world: World): ExpandedFile {
  const known = EXPANDED.get(file);
  if (known && world.written.changes.holds(known)) return known;
  const scope = new Scope(file, world.written);
  const written = writtenIn(file).table;
  const forms = (["call", "wrapping-call"] as const).flatMap((kind) =>
    written
      .namesOf(kind)
      .flatMap((name) =>
        mayMakeNames({ kind, name }, (...named) => scope.has(...named)) ? written.about(kind, name) : [],
      ),
  );
  const table = new FormsByName();
  const made = inOrder(forms).map((form) => {
    const result = madeBy(form, world);
    table.add(form, result.names);
    for (const key of result.dependencies) scope.dependencies.add(key);
    return result;
  });
  return EXPANDED.set(file, {
    made,
    table,
    dependencies: scope.dependencies,
    revision: world.written.changes.revision,
  });
}

/** The index also tells whether macros make any names in the file, which spares expanding them all to find none. */
function indexedTable(file: SourceFile, places: Places, world: World): FormTable {
  const made = (kind: NameKind): readonly string[] =>
    places("expanded", "file").length > 0 ? expandFile(file, world).table.namesOf(kind) : [];
  return {
    about: (kind, name) => formsAt(file, places(kind, name)),
    namesOf: (kind) => writtenIn(file).table.namesOf(kind).concat(made(kind)),
  };
}

export function expandedOutlineOf(file: SourceFile, world: World): Outline {
  const { revision } = world.written.changes;
  const known = OUTLINE.get(file);
  if (known?.revision === revision) return known.outline;
  const places = world.placesIn(file);
  const tables = places ? [indexedTable(file, places, world)] : [writtenIn(file).table, expandFile(file, world).table];
  const outline = new FileOutline(tables, (form) => expandedAnalysisOf(form, world));
  return OUTLINE.set(file, { revision, outline }).outline;
}
