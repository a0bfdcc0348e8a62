/** Finds the known names that are like a given one, without comparing it with the hundred thousand that there are. */
import { distance } from "fastest-levenshtein";
import { defineInstalledFact } from "../facts/fact";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import type { NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { remember } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";

const MOST_EDITS = 2;
/** Names being typed would pile up. */
const MOST_FOUND = 5000;
/** With fewer names under it, a prefix may be a stray mention, or that of a file which is not here. */
const FEWEST_UNDER_PREFIX = 3;
const [HYPHEN, SLASH, COLON] = [45, 47, 58];
/** Words that begin alike count as one here, so that a plural or an ending makes no difference. */
const WORD_START = 3;

/** For each name of a list, which rule nearly all of them out without a look at the name itself. */
interface Marks {
  readonly lengths: Int32Array;
  readonly letters: Int32Array;
  readonly words: Int32Array;
  /** What was found for the questions that were asked. */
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

/** A bit for each word in it. */
function wordBitsOf(name: string): number {
  let [bits, hash, length] = [0, 0, 0];
  for (let index = 0; index <= name.length; index++) {
    const code = index < name.length ? name.charCodeAt(index) : HYPHEN;
    if (code !== HYPHEN && code !== SLASH && code !== COLON) {
      if (length++ < WORD_START) hash = Math.imul(hash ^ (code | 32), 0x01000193);
    } else if (length > 0) {
      bits |= 1 << (Math.imul(hash, 0x9e3779b1) >>> 27);
      hash = length = 0;
    }
  }
  return bits;
}

function marksOf(names: readonly string[]): Marks {
  return remember(MARKS, names, () => {
    const column = (): Int32Array => new Int32Array(names.length);
    const marks = { lengths: column(), letters: column(), words: column(), found: new Map() };
    names.forEach((name, index) => {
      marks.lengths[index] = name.length;
      marks.letters[index] = lettersOf(name);
      marks.words[index] = wordBitsOf(name);
    });
    return marks;
  });
}

function hasAtMost(count: number, bits: number): boolean {
  let rest = bits;
  for (let taken = 0; taken < count; taken++) rest &= rest - 1;
  return rest === 0;
}

type Search = (name: string, names: readonly string[], marks: Marks) => string[];

function byLetters(name: string, names: readonly string[], { lengths, letters }: Marks): string[] {
  const own = lettersOf(name);
  const close: string[] = [];
  for (let index = 0; index < lengths.length; index++) {
    const other = letters[index] ?? 0;
    // An edit takes away one letter at most.
    if (!hasAtMost(MOST_EDITS, own & ~other) || !hasAtMost(MOST_EDITS, other & ~own)) continue;
    if (Math.abs((lengths[index] ?? 0) - name.length) > MOST_EDITS) continue;
    const candidate = names[index] ?? "";
    if (distance(name, candidate) <= MOST_EDITS) close.push(candidate);
  }
  return close;
}

function byWords(name: string, names: readonly string[], { words }: Marks): string[] {
  const own = wordBitsOf(name);
  const mostLost = hasAtMost(3, own) ? 1 : 2;
  const close: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const other = words[index] ?? 0;
    if (!hasAtMost(1, own & other) && hasAtMost(mostLost, own & ~other) && hasAtMost(2, other & ~own))
      close.push(names[index] ?? "");
  }
  return close;
}

function byPrefix(prefix: string, names: readonly string[], { letters }: Marks): string[] {
  const needed = lettersOf(prefix);
  return names.filter((name, index) => ((letters[index] ?? 0) & needed) === needed && name.startsWith(prefix));
}

const SEARCHES = { letters: byLetters, words: byWords, prefix: byPrefix } satisfies Record<string, Search>;
type Way = keyof typeof SEARCHES;

function search(way: Way, name: string, lists: readonly (readonly string[])[]): string[] {
  return lists.flatMap((names) => {
    const marks = marksOf(names);
    if (marks.found.size > MOST_FOUND) marks.found.clear();
    return remember(marks.found, `${way} ${name}`, () => SEARCHES[way](name, names, marks));
  });
}

/** A fact, as only a search that has not been made before needs the lists of names, which are dear to make. */
const installedLike = defineInstalledFact("names like", (world, way: Way, name: string, kind: NameKind) =>
  search(
    way,
    name,
    LIBRARY_ORIGINS.map((origin) => world.names(kind, [origin])),
  ),
);

/** A library's names are sorted. */
const installedUnder = defineInstalledFact("count under", (world, prefix: string, kind: NameKind) =>
  LIBRARY_ORIGINS.reduce((count, origin) => {
    const names = world.names(kind, [origin]);
    const end = partitionPoint(names, (name) => name < prefix || name.startsWith(prefix));
    return count + end - partitionPoint(names, (name) => name < prefix);
  }, 0),
);

function searchStock(way: Way, name: string, kind: NameKind, scope: Scope): string[] {
  return search(way, name, [scope.stockTable(kind)?.names() ?? []]);
}

function countInLibraries(prefix: string, kind: NameKind, scope: Scope): number {
  return installedUnder(scope.world, prefix, kind) + searchStock("prefix", prefix, kind, scope).length;
}

function projectLists(kind: NameKind, scope: Scope): (readonly string[])[] {
  return [scope.localNames(kind), scope.world.names(kind, ["workspace"])];
}

export function projectNames(kind: NameKind, scope: Scope): string[] {
  return ([] as string[]).concat(...projectLists(kind, scope));
}

export function projectNamesUnder(prefix: string, kind: NameKind, scope: Scope): string[] {
  return search("prefix", prefix, projectLists(kind, scope));
}

/** Those that `name` could be a slip for, or that may have most of its words. */
export function namesLike(
  name: string,
  kinds: readonly NameKind[],
  scope: Scope,
  way: "letters" | "words" = "letters",
): string[] {
  return kinds.flatMap((kind) => [
    ...installedLike(scope.world, way, name, kind),
    ...searchStock(way, name, kind, scope),
    // The project's names change with many a keystroke, and those close to this one seldom.
    ...scope.askForNames((now) => search(way, name, projectLists(kind, now))),
  ]);
}

/** Emacs or a package has names that begin with this word. */
export function isInstalledPrefix(word: string, scope: Scope): boolean {
  const under = (kind: NameKind, sign: string): number => countInLibraries(word + sign, kind, scope);
  return (
    scope.world.has("feature", word, ["package", "emacs"]) ||
    (["option", "function"] as const).some((kind) => under(kind, "-") + under(kind, "/") >= FEWEST_UNDER_PREFIX)
  );
}

/** Its prefix is a person's, such as `my/`: the project has functions under it, and no library has. */
export function isPersonalName(name: string, scope: Scope): boolean {
  const prefix = /^(?:my[-/:]|\w+[/:])/.exec(name)?.[0];
  if (!prefix) return false;
  const hasEnough = (now: Scope): boolean =>
    new Set(projectNamesUnder(prefix, "function", now)).size >= FEWEST_UNDER_PREFIX;
  return scope.ask(hasEnough, `personal ${prefix}`) && countInLibraries(prefix, "function", scope) === 0;
}
