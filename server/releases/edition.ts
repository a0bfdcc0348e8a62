/** What a project offers its users at one revision: its options, faces and groups, and the packages they belong to. */

import { mainFileOf } from "../effects/package";
import { keyOf } from "../lisp/changes";
import type { Declaration } from "../lisp/names";
import { Scope, type World } from "../lisp/scope";
import type { Form, SourceFile } from "../source/source-file";
import type { Sym } from "../syntax/datum";

const KINDS = ["option", "face", "group"] as const;
export type Kind = (typeof KINDS)[number];

export interface Entry {
  readonly kind: Kind;
  readonly name: string;
  readonly symbol: Sym;
  readonly declaration: Declaration;
  readonly form: Form;
  readonly scope: Scope;
  /** The main file of its package: one repository may hold several. */
  readonly main: SourceFile;
  /** It is declared in several ways, so that its default and its type are open. */
  readonly isAmbiguous: boolean;
}

export class Edition {
  readonly entries: readonly Entry[];
  readonly #byName = new Map<string, Entry>();

  constructor(
    readonly world: World,
    /** Those that are shipped. */
    readonly files: readonly SourceFile[],
  ) {
    for (const file of files) {
      const scope = new Scope(file, world);
      const main = mainFileOf(scope);
      for (const kind of KINDS) {
        for (const { name, symbol, declaration, form } of scope.allLocal(kind)) {
          // A mode's hook comes and goes with the mode.
          if (
            !declaration ||
            declaration.name?.name !== name ||
            (symbol.computed && kind === "option" && /-(?:hook|modes)$/.test(name))
          )
            continue;
          const first = this.#byName.get(keyOf({ kind, name }));
          const entry = first ?? { kind, name, symbol, declaration, form, scope, main };
          this.#byName.set(keyOf(entry), { ...entry, isAmbiguous: first !== undefined });
        }
      }
    }
    this.entries = [...this.#byName.values()];
  }

  find(kind: Kind, name: string): Entry | undefined {
    return this.#byName.get(keyOf({ kind, name }));
  }
}
