/** Finds the known names that are like a given one, without a pass over the hundred thousand that libraries have. */
import { distance } from "fastest-levenshtein";
import type { NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { remember } from "../syntax/memo";

/** A slip or two leave one end of a name as it was. */
const END = 3;

interface Shelves {
  readonly byStart: Map<string, string[]>;
  readonly byEnd: Map<string, string[]>;
}

/** A library gives the same list for as long as it is unchanged. */
const SHELVES = new WeakMap<readonly string[], Shelves>();

function shelve(names: readonly string[]): Shelves {
  const shelves: Shelves = { byStart: new Map(), byEnd: new Map() };
  for (const name of names) {
    remember(shelves.byStart, name.slice(0, END), () => []).push(name);
    remember(shelves.byEnd, name.slice(-END), () => []).push(name);
  }
  return shelves;
}

/** The names of Emacs and the packages that have this start or end. */
function shelved(kind: NameKind, side: keyof Shelves, end: string, scope: Scope): string[] {
  const lists = [
    scope.world.names(kind, ["package"]),
    scope.world.names(kind, ["emacs"]),
    scope.stockTable(kind)?.names() ?? [],
  ];
  return ([] as string[]).concat(
    ...lists.map((names) => remember(SHELVES, names, () => shelve(names))[side].get(end) ?? []),
  );
}

export function projectNames(kind: NameKind, scope: Scope): string[] {
  return scope.localNames(kind).concat(scope.world.names(kind, ["workspace"]));
}

/** The project's names change with many a keystroke, and those close to this one seldom. */
function closeInProject(name: string, kind: NameKind, scope: Scope): string[] {
  const isClose = (other: string): boolean => Math.abs(other.length - name.length) <= 2 && distance(name, other) <= 3;
  const close = scope.ask((now) => projectNames(kind, now).filter(isClose).join("\n"));
  return close === "" ? [] : close.split("\n");
}

/** Those that `name` could be a slip for. */
export function namesLike(name: string, kinds: readonly NameKind[], scope: Scope): string[] {
  const isAsLong = (other: string): boolean => Math.abs(other.length - name.length) <= 2;
  return kinds.flatMap((kind) =>
    [
      shelved(kind, "byStart", name.slice(0, END), scope),
      shelved(kind, "byEnd", name.slice(-END), scope),
      closeInProject(name, kind, scope),
    ].flatMap((names) => names.filter(isAsLong)),
  );
}

/** Those of Emacs and the packages that start with `prefix`, which has three characters or more. */
export function libraryNamesUnder(prefix: string, kinds: readonly NameKind[], scope: Scope): string[] {
  return kinds.flatMap((kind) =>
    shelved(kind, "byStart", prefix.slice(0, END), scope).filter((name) => name.startsWith(prefix)),
  );
}
