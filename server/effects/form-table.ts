/** A file's forms by the names that they are about. */
import { kindsBetween } from "../lisp/changes";
import type { Named, NameKind } from "../lisp/names";
import type { Form, Update } from "../source/source-file";
import { remember } from "../syntax/memo";

export interface FormTable {
  /** For a table that can tell without reading the forms. */
  has?(kind: NameKind, name: string): boolean;
  about(kind: NameKind, name: string): readonly Form[];
  namesOf(kind: NameKind): readonly string[];
}

export const NO_FORMS: readonly Form[] = [];

export class FormsByName implements FormTable {
  readonly #forms = new Map<NameKind, Map<string, Form[]>>();
  readonly #names = new Map<NameKind, readonly string[]>();
  /** The kinds whose names are no longer listed in the order of the text. */
  readonly #disordered = new Set<NameKind>();

  constructor(
    private all: readonly Form[],
    private readonly namesIn: (form: Form) => readonly Named[],
  ) {
    for (const form of all) this.#add(form);
  }

  about(kind: NameKind, name: string): readonly Form[] {
    return this.#forms.get(kind)?.get(name) ?? NO_FORMS;
  }

  namesOf(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => {
      if (!this.#disordered.has(kind)) return [...(this.#forms.get(kind)?.keys() ?? [])];
      const names = new Set<string>();
      for (const form of this.all)
        for (const named of this.namesIn(form)) if (named.kind === kind) names.add(named.name);
      return [...names];
    });
  }

  follow(all: readonly Form[], { removed, added }: Update): void {
    this.all = all;
    // Adding comes first, so that a name which stays keeps its place.
    for (const form of added) this.#add(form);
    for (const form of removed) this.#remove(form);
    const [before, after] = [removed.flatMap(this.namesIn), added.flatMap(this.namesIn)];
    // Across several forms, the same names may have changed places with those in between.
    const isInPlace = removed.length === 1 && added.length === 1;
    for (const kind of isInPlace ? kindsBetween(before, after) : [...before, ...after].map(({ kind }) => kind)) {
      this.#names.delete(kind);
      this.#disordered.add(kind);
    }
  }

  #add(form: Form): void {
    for (const { kind, name } of this.namesIn(form)) {
      const ofKind = remember(this.#forms, kind, () => new Map<string, Form[]>());
      const forms = ofKind.get(name);
      if (!forms) ofKind.set(name, [form]);
      else if (forms.at(-1) !== form) forms.push(form);
    }
  }

  #remove(form: Form): void {
    for (const { kind, name } of this.namesIn(form)) {
      const others = this.about(kind, name).filter((other) => other !== form);
      if (others.length > 0) this.#forms.get(kind)?.set(name, others);
      else this.#forms.get(kind)?.delete(name);
    }
  }
}
