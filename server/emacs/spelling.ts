/** "Did you mean". */
import { distance } from "fastest-levenshtein";

/** In a name whose words may be out of order. */
const MOST_WORDS = 8;

/** Edit distance, in which swapping two neighbours is one slip. */
function slips(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  const first = [...a].findIndex((character, index) => character !== b[index]);
  return a.slice(0, first) + a[first + 1] + a[first] + a.slice(first + 2) === b ? 1 : 2;
}

function usualSlips(name: string): number {
  return name.length >= 8 ? 2 : 1;
}

/** The closest candidate within `most` slips; of equals the first in the alphabet, whatever their order. */
export function nearest(name: string, candidates: Iterable<string>, most = usualSlips(name)): string | undefined {
  let best: string | undefined;
  let fewest = most;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > fewest || candidate === name) continue;
    const count = slips(name, candidate);
    if (count < fewest || (count === fewest && (best === undefined || candidate < best)))
      [best, fewest] = [candidate, count];
  }
  return best;
}

/**
 * A candidate so close that `name` is a slip for it, and not the name of something that we cannot see. Names in one
 * family often differ in a digit or in one short word (`go-mode` and `qo-mode`, `-max` and `-min`): those do not count.
 */
export function nearMiss(name: string, candidates: Iterable<string>): string | undefined {
  const found = name.length >= 5 ? nearest(name, candidates, name.length >= 12 ? 2 : 1) : undefined;
  if (!found || found.replace(/\d/g, "") === name.replace(/\d/g, "")) return undefined;
  const [ours, theirs] = [name.split("-"), found.split("-")];
  if (ours.length !== theirs.length) return slips(name, found) === 1 ? found : undefined;
  const isSlip = (word: string, index: number): boolean => {
    const other = theirs[index] ?? "";
    const length = Math.max(word.length, other.length);
    // The first of several words names the package, and packages' names are short and alike.
    const allowed = index === 0 && ours.length > 1 ? Number(length >= 7) : length >= 8 ? 2 : Number(length >= 4);
    const isSwap = distance(word, other) === 2 && slips(word, other) === 1;
    return slips(word, other) <= allowed || isSwap;
  };
  return ours.every(isSlip) ? found : undefined;
}

/** The two names have the same words in another order, or one has a word that the other lacks. */
export function wordSlip(a: string, b: string): boolean {
  const [fewer = [], more = []] = [a.split("-"), b.split("-")].sort((x, y) => x.length - y.length);
  if (fewer.length < 2 || a === b) return false;
  if (fewer.length === more.length) return fewer.toSorted().join() === more.toSorted().join();
  return more.length === fewer.length + 1 && more.some((_, index) => more.toSpliced(index, 1).join() === fewer.join());
}

/** The candidate that `name` is a slip for, unless another is as close. */
export function soleNearest(name: string, candidates: Iterable<string>, most = usualSlips(name)): string | undefined {
  const all = [...candidates];
  for (let slips = 1; slips <= most; slips++) {
    const found = nearest(name, all, slips);
    if (found === undefined) continue;
    const others = all.filter((candidate) => candidate !== found);
    return nearest(name, others, slips) === undefined ? found : undefined;
  }
  return undefined;
}

/** The name with one word moved to another place. The first word stays, as it names the package. */
export function reorderings(name: string): string[] {
  const words = name.split("-");
  const places = words.length > MOST_WORDS ? [] : [...words.keys()].slice(1);
  const moved = places.flatMap((from) =>
    places.map((to) =>
      words
        .toSpliced(from, 1)
        .toSpliced(to, 0, words[from] ?? "")
        .join("-"),
    ),
  );
  return [...new Set(moved)].filter((other) => other !== name);
}

/** A prefix such as `TeX` or `LaTeX` is spelled so on purpose, and is another package's than `tex` or `latex`. */
export function hasStyledPrefix(name: string): boolean {
  return /^[A-Z][A-Za-z]*?[a-z][A-Z][A-Za-z]*-/.test(name.slice(0, 40));
}

export function didYouMean(...suggestions: (string | undefined)[]): string {
  const names = suggestions.flatMap((name) => (name === undefined ? [] : [`\`${name}\``]));
  return names.length === 0 ? "" : ` Did you mean ${names.join(" or ")}?`;
}
