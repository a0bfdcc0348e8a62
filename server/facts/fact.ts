/**
 * A fact is plain data about some code. That of an installed library is worked out once, in a world without the
 * project, and kept in the cache. The same code answers for the project's own files, until an edit.
 *
 * A finder uses nothing but its arguments. It returns what `structuredClone` takes: no form, definition or function.
 */
import type { Definition, NameKind } from "../lisp/names";
import type { Described, Origin, Scope, World } from "../lisp/scope";
import type { Datum } from "../syntax/datum";

type Argument = string | Datum | undefined;

const IDS = new Set<string>();

function reserve(id: string): void {
  if (IDS.has(id)) throw new Error(`two facts are called ${id}`);
  IDS.add(id);
}

/** JSON has no notation for a big integer, an infinity or NaN. */
function keyOf(id: string, args: readonly Argument[]): string {
  const exactly = (_: string, value: unknown): unknown =>
    typeof value === "bigint" || typeof value === "number" ? String(value) : value;
  return args.reduce<string>(
    (key, arg) => `${key}\t${typeof arg === "object" ? JSON.stringify(arg, exactly) : arg}`,
    id,
  );
}

/** A fact about the file that a scope looks from. */
export function defineFact<Args extends readonly Argument[], Fact>(
  id: string,
  find: (home: Scope, ...args: Args) => Fact,
): (home: Scope, ...args: Args) => Fact {
  reserve(id);
  return (home, ...args) => home.fact(keyOf(id, args), (now) => find(now, ...args));
}

/** A fact about a name's definitions, in the best file that has any. */
export function defineDefinitionFact<Fact>(
  id: string,
  kind: NameKind,
  describe: (definitions: readonly [Definition, ...Definition[]], home: Scope) => Fact,
): (name: string, scope: Scope, origins?: readonly Origin[]) => Described<Fact> | undefined {
  reserve(id);
  return (name, scope, origins) => scope.described(id, { kind, name }, describe, origins);
}

/** A fact about all that is installed. The finder's world has no project. */
export function defineInstalledFact<Args extends readonly Argument[], Fact>(
  id: string,
  find: (installed: World, ...args: Args) => Fact,
): (world: World, ...args: Args) => Fact {
  reserve(id);
  return ({ installed }, ...args) => installed.fact(keyOf(id, args), (world) => find(world, ...args));
}
