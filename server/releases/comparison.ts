/** Two editions of a project side by side: which entry has become which. */
import { Scope } from "../lisp/scope";
import { fileHas } from "../names/appearances";
import { type Datum, quoted, symbolName } from "../syntax/datum";
import { once } from "../syntax/memo";
import type { Edition, Entry } from "./edition";
import { pairSuccessors } from "./successors";

export interface Baseline {
  readonly edition: Edition;
  /** As the user named it. */
  readonly revision: string;
  readonly tags: readonly string[];
}

/** The name that an alias of this name leads to. */
function aliasTarget({ kind, name }: Entry, { files, world }: Edition): string | undefined {
  const definitions = files.flatMap((file) =>
    world.outlineOf(file).definitions(kind === "option" ? "alias" : kind, name),
  );
  const target = ({ head, args }: { head: string; args: readonly Datum[] }): Datum | undefined =>
    args[head === "put" ? 2 : 1];
  return definitions.flatMap(({ call, declaration }) =>
    declaration ? [] : (symbolName(quoted(target(call))) ?? []),
  )[0];
}

export class Comparison {
  constructor(
    readonly before: Baseline,
    readonly now: Edition,
  ) {}

  /** What an entry was, under its own name or one that is now its alias. */
  earlier(entry: Entry): Entry | undefined {
    return this.before.edition.find(entry.kind, entry.name) ?? this.#aliased().get(entry);
  }

  /** The old entries that nothing answers for. */
  readonly gone = once(() => this.#missing().filter((old) => !this.#isAccountedFor(old)));

  /** For each entry that was evidently renamed without an alias, what it was. */
  readonly renamed = once(() =>
    pairSuccessors(
      this.gone(),
      this.now.entries.filter((entry) => !this.earlier(entry)),
    ),
  );

  readonly #missing = once(() => this.before.edition.entries.filter(({ kind, name }) => !this.now.find(kind, name)));

  readonly #aliased = once(() => {
    const pairs = this.#missing().flatMap((old) => {
      const target = this.now.find(old.kind, aliasTarget(old, this.now) ?? "");
      return target ? [[target, old] as const] : [];
    });
    return new Map(pairs);
  });

  #isAccountedFor({ kind, name, scope }: Entry): boolean {
    const { world, files } = this.now;
    // Users have been told, or were never meant to use it.
    if (name.includes("--") || scope.world.has("obsolete", name, ["workspace"])) return true;
    if (kind === "face" && fileHas(name, scope, ({ before }) => before === "put")) return true;
    const kinds = kind === "option" ? (["option", "variable", "alias", "obsolete"] as const) : [kind];
    if (kinds.some((each) => world.has(each, name, ["workspace", "emacs"]))) return true;
    // It may have moved to another package; but an installed copy of this one proves nothing.
    if (
      [...world.filesWith(kind, name, ["package"])].some(
        ({ feature }) => !scope.world.has("feature", feature, ["workspace"]),
      )
    )
      return true;
    // A broken form, or a macro that we cannot expand, may declare it. Code that uses it expects it from somewhere.
    const isOtherThing = world.has("function", name, ["workspace"]) || world.has("feature", name, ["workspace"]);
    return isOtherThing
      ? world.has("macro-made", name, ["workspace"])
      : files.some((file) => fileHas(name, new Scope(file, world), ({ datum }) => datum.kind === "symbol"));
  }
}
