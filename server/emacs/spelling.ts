/** "Did you mean". */
import { distance } from "fastest-levenshtein";
import { wordSet } from "../syntax/text";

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

/**
 * What `nearMiss` leaves alone in short words, which tell packages apart, and yet no package is named by: a letter that
 * is typed twice inside a word, or one that is left out inside a word of six.
 */
export function slipOfTheFinger(name: string, candidates: readonly string[]): string | undefined {
  const undoubled = [...name.matchAll(/([a-z])(?=\1[a-z])/g)].map(
    ({ index }) => name.slice(0, index) + name.slice(index + 1),
  );
  const [word = ""] = name.split("-");
  const restores = (other: string): boolean =>
    word.length >= 5 &&
    other.length === name.length + 1 &&
    [...word].some(
      (_, index) => index > 0 && other[index] !== "-" && other.slice(0, index) + other.slice(index + 1) === name,
    );
  return candidates.find((other) => undoubled.includes(other)) ?? candidates.filter(restores).sort()[0];
}

export function wordsOf(name: string): string[] {
  return name
    .toLowerCase()
    .split(/[-/:+_.]+/)
    .filter(Boolean);
}

/** They end or join many names, and two that share them are no closer for it. */
const EMPTY_WORDS = wordSet("mode hook map face global function functions to on in of the at by with p");

/** The same word but for its ending, or a slip. */
function isFormOf(a: string, b: string): boolean {
  const short = a.length <= b.length ? a : b;
  const long = a.length <= b.length ? b : a;
  return (
    (short.length >= 3 && short[0] === long[0] && long.startsWith(short.replace(/(?<=....)[esy]$/, ""))) ||
    (long.length >= 4 && long.length - short.length <= 1 && slips(a, b) === 1)
  );
}

/** How far apart two names are by their words: about 1 for each that is dropped or added, and 1.5 for one that is changed. */
export function wordDistance(name: string, other: string): number {
  const [ours, theirs] = [wordsOf(name), wordsOf(other)];
  if (ours.length > MOST_WORDS) return Infinity;
  const left = [...theirs];
  let [forms, lost, telling] = [0, 0, 0];
  for (const word of ours) {
    const exact = left.indexOf(word);
    const at = exact >= 0 ? exact : left.findIndex((each) => isFormOf(word, each));
    if (at < 0) lost++;
    else {
      forms += Number(exact < 0);
      telling += Number(!EMPTY_WORDS.has(word));
      left.splice(at, 1);
    }
  }
  const changed = Math.min(lost, left.length);
  const isCloseByLetters = name.length >= 12 && distance(name, other) <= 2;
  if (!isCloseByLetters && telling < (lost + left.length + forms > 1 ? 2 : 1)) return Infinity;
  const hasOtherPrefix = !isFormOf(ours[0] ?? "", theirs[0] ?? "") && ours[0] !== theirs[0];
  return forms * 0.3 + lost + left.length - changed / 2 + (hasOtherPrefix ? 0.6 : 0) + distance(name, other) / 100;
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
