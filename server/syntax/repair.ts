/** Makes the text of an unbalanced form parse, without moving any of it. */
import { skim } from "./skimmer";
import type { Imbalance } from "./splitter";
import { lineStart, widthOf } from "./text";

function replaceCharacter(text: string, offset: number, character: string): string {
  return text.slice(0, offset) + character + text.slice(offset + 1);
}

export function closerOf(opener: string | undefined): string {
  return opener === "[" ? "]" : ")";
}

export function repair(text: string, imbalance: Imbalance | undefined): string {
  if (!imbalance) return text;
  if (imbalance.kind === "stray-bracket" || imbalance.kind === "too-deep") return "";
  let mended = text;
  if (imbalance.kind === "unclosed-string") {
    const lineEnd = text.indexOf("\n", imbalance.at);
    if (lineEnd >= 0) mended = replaceCharacter(text, lineEnd, '"');
  }
  let result = skim(mended, 0);
  if (result.mismatch !== undefined) {
    mended = replaceCharacter(mended, result.mismatch, mended[result.mismatch] === ")" ? "]" : ")");
    result = skim(mended, 0);
  }
  if (result.tooDeep) return "";
  const closers = result.open.map((offset) => closerOf(mended[offset])).reverse();
  return `${mended.slice(0, result.end)}${result.openString === undefined ? "" : ' "'}${closers.join("")}`;
}

/** Where the indentation says that a form's one missing bracket belongs. */
export function missingCloser(text: string): { offset: number; closer: string } | undefined {
  const columnOf = (offset: number): number => widthOf(text.slice(lineStart(text, offset), offset));
  let guess: { offset: number; closer: string } | undefined;
  const { open, end } = skim(text, 0, text.length, {
    element(start, enclosing, previousEnd) {
      const opener = enclosing.at(-1);
      if (guess || opener === undefined || opener === 0 || !text.slice(previousEnd, start).includes("\n")) return;
      if (columnOf(start) <= columnOf(opener)) guess = { offset: previousEnd, closer: closerOf(text[opener]) };
    },
  });
  return open.length === 1 ? (guess ?? { offset: end, closer: closerOf(text[open[0] ?? 0]) }) : undefined;
}
