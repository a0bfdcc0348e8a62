/** A file's names and their definitions: as written, and with those that macros make. */

import { type DependencyKey, type Dependent, keyOf } from "../lisp/changes";
import type { Definition, Named, NameKind } from "../lisp/names";
import { type Outline, type Places, Scope, type World } from "../lisp/scope";
import type { Form, SourceFile, Update } from "../source/source-file";
import { charge, charged } from "../syntax/effort";
import { memoized, remember, Slot } from "../syntax/memo";
import { type Analysis, expandedAnalysisOf, writtenAnalysisOf } from "./analysis";
import { FormsByName, type FormTable, NO_FORMS } from "./form-table";
import { writtenNamesOf } from "./written-names";

function inOrder(forms: readonly Form[]): readonly Form[] {
  return forms.length < 2 ? forms : [...new Set(forms)].sort((a, b) => a.order - b.order);
}

interface Found {
  readonly found: readonly Definition[];
  readonly dependencies: ReadonlySet<DependencyKey>;
}

/** A look-up that goes through more forms or definitions than this is worth keeping. */
const MANY = 32;
/** On the reading of the first form, so that they are freed with its data. */
const KEPT = new Slot<WeakMap<Outline, Map<DependencyKey, Found>>>();

function handOut({ found, dependencies }: Found, dependents: Set<DependencyKey> | undefined): Definition[] {
  charge(dependencies.size);
  for (const key of dependencies) dependents?.add(key);
  return charged(found.slice());
}

class FileOutline implements Outline {
  readonly #forms = new Map<DependencyKey, readonly Form[]>();
  readonly #names = new Map<NameKind, readonly string[]>();
  readonly #definitions = new Map<NameKind, Found>();

  constructor(
    private readonly tables: readonly FormTable[],
    private readonly analyse: (form: Form) => Analysis,
  ) {}

  defines(kind: NameKind, name: string): boolean {
    for (const table of this.tables) if (table.has?.(kind, name) ?? table.about(kind, name).length > 0) return true;
    return false;
  }

  namesOf(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => {
      const lists = this.tables.map((table) => table.namesOf(kind)).filter((names) => names.length > 0);
      return lists.length === 1 && lists[0] ? lists[0] : [...new Set(lists.flat())];
    });
  }

  formsAbout(kind: NameKind, name: string): readonly Form[] {
    let forms = NO_FORMS;
    for (const table of this.tables) forms = forms.concat(table.about(kind, name));
    return forms.length > MANY ? remember(this.#forms, keyOf({ kind, name }), () => inOrder(forms)) : inOrder(forms);
  }

  definitions(kind: NameKind, name: string, dependencies?: Set<DependencyKey>): Definition[] {
    if (!this.defines(kind, name)) return [];
    const forms = this.formsAbout(kind, name);
    const { reading } = forms[0] as Form;
    const known = KEPT.get(reading)?.get(this)?.get(keyOf({ kind, name }));
    if (known) return handOut(known, dependencies);
    const own = new Set<DependencyKey>();
    const candidates = charged(this.#definitionsIn(forms, own));
    const all = candidates.filter((found) => found.kind === kind && found.name === name);
    // What never runs in this Emacs only counts where there is nothing else.
    const possible = all.filter(({ call }) => call.context.status !== "dead");
    const result = { found: possible.length > 0 ? possible : all, dependencies: own };
    if (candidates.length > MANY) {
      const kept = KEPT.get(reading) ?? KEPT.set(reading, new WeakMap());
      remember(kept, this, () => new Map()).set(keyOf({ kind, name }), result);
    }
    return handOut(result, dependencies);
  }

  definitionsOf(kind: NameKind, dependencies?: Set<DependencyKey>): readonly Definition[] {
    const known = remember(this.#definitions, kind, () => {
      const forms = inOrder(this.namesOf(kind).flatMap((name) => this.formsAbout(kind, name)));
      const own = new Set<DependencyKey>();
      return { found: this.#definitionsIn(forms, own).filter((found) => found.kind === kind), dependencies: own };
    });
    return handOut(known, dependencies);
  }

  #definitionsIn(forms: readonly Form[], dependencies?: Set<DependencyKey>): Definition[] {
    const definitions: Definition[] = [];
    for (const form of forms) {
      const analysis = this.analyse(form);
      for (const key of analysis.dependenciesAtLoad) dependencies?.add(key);
      for (const definition of analysis.definitions) definitions.push(definition);
    }
    return definitions;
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

interface Written {
  readonly table: FormsByName;
  readonly outline: Outline;
}

const WRITTEN = new Slot<Written>();
const INDEXED = new Slot<Outline>();
const MADE = new Slot<Made>();
const EXPANDED = new Slot<ExpandedFile>();
const OUTLINE = new Slot<{ revision: number; outline: Outline }>();

function keepWritten(file: SourceFile, table: FormsByName): Written {
  return WRITTEN.set(file, { table, outline: new FileOutline([table], writtenAnalysisOf) });
}

function writtenIn(file: SourceFile): Written {
  return WRITTEN.get(file) ?? keepWritten(file, new FormsByName(file.forms, writtenNamesOf));
}

/** Gives the file its new text, and carries its names over. Those of the removed forms can still be had. */
export function updateWithNames(file: SourceFile, text: string): Update | undefined {
  const { table } = writtenIn(file);
  const update = file.update(text);
  if (!update) return undefined;
  table.follow(file.forms, update);
  keepWritten(file, table);
  return update;
}

function formsAt(file: SourceFile, offsets: readonly number[]): readonly Form[] {
  return offsets.length === 0 ? NO_FORMS : offsets.flatMap((offset) => file.formAfter(offset) ?? []);
}

/** With `places`, looking up a name reads only the forms that are about it. */
export function writtenOutlineOf(file: SourceFile, places?: Places): Outline {
  if (!places) return writtenIn(file).outline;
  const known = INDEXED.get(file);
  if (known) return known;
  const ofKind = memoized((kind) =>
    memoized((name) =>
      formsAt(file, places(kind as NameKind, name)).filter((form) =>
        writtenNamesOf(form).some((named) => named.kind === kind && named.name === name),
      ),
    ),
  );
  const table: FormTable = {
    about: (kind, name) => ofKind(kind)(name),
    namesOf: (kind) => writtenIn(file).table.namesOf(kind),
  };
  return INDEXED.set(file, new FileOutline([table], writtenAnalysisOf));
}

/** Whether expanding such a call may give names. */
export function mayMakeNames({ kind, name }: Named, has: (kind: NameKind, name: string) => boolean): boolean {
  return kind === "call" ? has("definer", name) : kind === "wrapping-call" && has("macro", name);
}

export function madeBy(form: Form, world: World): Made {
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
  const made = inOrder(forms).map((form) => madeBy(form, world));
  for (const { dependencies } of made) for (const key of dependencies) scope.dependencies.add(key);
  const table = new FormsByName(
    made.map(({ form }) => form),
    (form) => MADE.get(form)?.names ?? [],
  );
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
    has: (kind, name) => places(kind, name).length > 0,
    about: (kind, name) => formsAt(file, places(kind, name)),
    namesOf: (kind) => [...new Set([...writtenIn(file).table.namesOf(kind), ...made(kind)])],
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
