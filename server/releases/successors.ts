/** Which new entry is an old one under another name. */
import { keywordValue } from "../effects/declarations";
import { expressionText, hasSameDefault } from "./defaults";
import type { Entry } from "./edition";

/** From 0, for no word in common, to 1. */
function overlap(a: readonly string[], b: readonly string[]): number {
  const [ours, theirs] = [new Set(a), new Set(b)];
  return (2 * [...ours].filter((word) => theirs.has(word)).length) / (ours.size + theirs.size || 1);
}

function summaryOf({ declaration: { doc } }: Entry): string[] {
  return (
    (doc?.kind === "string" &&
      doc.value
        .split("\n")[0]
        ?.toLowerCase()
        .match(/[\p{L}\d]+/gu)) ||
    []
  );
}

/** Zero unless the evidence is enough. */
function likeness(old: Entry, entry: Entry): number {
  if (old.kind !== entry.kind) return 0;
  const typeOf = ({ declaration }: Entry): string => expressionText(keywordValue(declaration, ":type"));
  const [oldWords = [], newWords = []] = [old, entry].map(({ name }) => name.split(/[-/]+/));
  const [inDoc, inName] = [overlap(summaryOf(old), summaryOf(entry)), overlap(oldWords, newWords)];
  const isSameThing = typeOf(old) === typeOf(entry) && hasSameDefault(old, entry) === true;
  // `my-show-icons` is not `my-show-dates`, however alike their docstrings; it may be `my-show-file-icons`.
  const keepsWords =
    oldWords.every((word) => newWords.includes(word)) ||
    newWords.every((word) => oldWords.includes(word)) ||
    oldWords.slice(1).join() === newWords.slice(1).join();
  const isEvident = inDoc === 1 ? isSameThing || inName >= 0.5 : keepsWords && inDoc >= (isSameThing ? 0.5 : 0.75);
  return isEvident ? inDoc + inName + Number(isSameThing) : 0;
}

/** From each successor to what it was. Each of the two must be the other's one best match. */
export function pairSuccessors(gone: readonly Entry[], added: readonly Entry[]): Map<Entry, Entry> {
  const candidates = gone
    .flatMap((old) => added.map((entry) => ({ old, entry, score: likeness(old, entry) })))
    .filter(({ score }) => score > 0);
  const best = candidates.filter(
    (pair) =>
      !candidates.some(
        (other) =>
          other !== pair && (other.old === pair.old || other.entry === pair.entry) && other.score >= pair.score,
      ),
  );
  return new Map(best.map(({ old, entry }) => [entry, old]));
}
