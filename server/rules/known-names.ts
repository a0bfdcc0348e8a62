/** Finds the known names that are like a given one, without comparing it with the hundred thousand that there are. */
import { distance } from "fastest-levenshtein";
import type { NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { remember } from "../syntax/memo";

const MOST_EDITS = 2;
/** Names being typed would pile up. */
const MOST_FOUND = 5000;

/** For each name of a list, which rule nearly all of them out without a look at the name itself. */
interface Marks {
  readonly lengths: Int32Array;
  readonly letters: Int32Array;
  /** What was found for the names that were asked for. */
  readonly found: Map<string, readonly string[]>;
}

/** An index gives the same list for as long as that is unchanged. */
const MARKS = new WeakMap<readonly string[], Marks>();

/** A bit for each letter in it. Other characters share those bits. */
function lettersOf(name: string): number {
  let bits = 0;
  for (let index = 0; index < name.length; index++) bits |= 1 << name.charCodeAt(index);
  return bits;
}

function marksOf(names: readonly string[]): Marks {
  return remember(MARKS, names, () => {
    const marks = { lengths: new Int32Array(names.length), letters: new Int32Array(names.length), found: new Map() };
    names.forEach((name, index) => {
      marks.lengths[index] = name.length;
      marks.letters[index] = lettersOf(name);
    });
    return marks;
  });
}

/** An edit takes away one letter at most. */
function areFewEnough(letters: number): boolean {
  let rest = letters;
  for (let edit = 0; edit < MOST_EDITS; edit++) rest &= rest - 1;
  return rest === 0;
}

function closeTo(name: string, names: readonly string[]): readonly string[] {
  const { found } = marksOf(names);
  if (found.size > MOST_FOUND) found.clear();
  return remember(found, name, () => searchFor(name, names));
}

function searchFor(name: string, names: readonly string[]): string[] {
  const { lengths, letters } = marksOf(names);
  const own = lettersOf(name);
  const close: string[] = [];
  for (let index = 0; index < lengths.length; index++) {
    const other = letters[index] ?? 0;
    if (!areFewEnough(own & ~other) || !areFewEnough(other & ~own)) continue;
    if (Math.abs((lengths[index] ?? 0) - name.length) > MOST_EDITS) continue;
    const candidate = names[index] ?? "";
    if (distance(name, candidate) <= MOST_EDITS) close.push(candidate);
  }
  return close;
}

function libraryLists(kind: NameKind, scope: Scope): (readonly string[])[] {
  const { world } = scope;
  return [world.names(kind, ["package"]), world.names(kind, ["emacs"]), scope.stockTable(kind)?.names() ?? []];
}

function projectLists(kind: NameKind, scope: Scope): (readonly string[])[] {
  return [scope.localNames(kind), scope.world.names(kind, ["workspace"])];
}

export function projectNames(kind: NameKind, scope: Scope): string[] {
  return ([] as string[]).concat(...projectLists(kind, scope));
}

/** The project's names change with many a keystroke, and those close to this one seldom. */
function closeInProject(name: string, kind: NameKind, scope: Scope): string[] {
  return scope.askForNames((now) => projectLists(kind, now).flatMap((names) => closeTo(name, names)));
}

/** Those that `name` could be a slip for. */
export function namesLike(name: string, kinds: readonly NameKind[], scope: Scope): string[] {
  return kinds.flatMap((kind) => [
    ...libraryLists(kind, scope).flatMap((names) => closeTo(name, names)),
    ...closeInProject(name, kind, scope),
  ]);
}

/** Those of Emacs and the packages that start with `prefix`. */
export function libraryNamesUnder(prefix: string, kinds: readonly NameKind[], scope: Scope): string[] {
  const needed = lettersOf(prefix);
  return kinds
    .flatMap((kind) => libraryLists(kind, scope))
    .flatMap((names) => {
      const { letters } = marksOf(names);
      return names.filter((name, index) => ((letters[index] ?? 0) & needed) === needed && name.startsWith(prefix));
    });
}
