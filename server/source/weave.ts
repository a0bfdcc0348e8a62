/** A form whose text, as Emacs reads it, is not the one in the file: Org takes out margins and puts in other blocks. */
import { mapSpans, type Span } from "../syntax/datum";
import type { Reading } from "../syntax/reader";
import { partitionPoint } from "../syntax/search";

/** Characters that are side by side in the code and in the text, from here up to the next step. */
export interface Step {
  readonly at: number;
  readonly to: number;
}

export interface Weave {
  /** What Emacs reads. */
  readonly code: string;
  /** What the form's spans count in: its own stretch of the file, and after that each block that it borrows. */
  readonly text: string;
  readonly steps: readonly Step[];
  /** In `text`. */
  readonly borrowed: readonly Span[];
}

/** The last one that starts at or before `offset`. */
export function stepIndex(steps: readonly Pick<Step, "at">[], offset: number): number {
  return Math.max(0, partitionPoint(steps, ({ at }) => at <= offset) - 1);
}

export function offsetInText({ steps }: Weave, offset: number): number {
  const { at = 0, to = 0 } = steps[stepIndex(steps, offset)] ?? {};
  return to + offset - at;
}

/** Which of the borrowed blocks an offset of the text lies in; -1 for the form's own stretch. */
export function borrowedAt({ borrowed }: Weave, offset: number): number {
  return borrowed.findLastIndex(({ start }) => start <= offset);
}

/** A reading of the code, with spans that count in the text. */
export function overText({ datum, error, label }: Reading, weave: Weave): Reading {
  const move = (span: Span): Span => {
    const start = offsetInText(weave, span.start);
    const end = span.end > span.start ? offsetInText(weave, span.end - 1) + 1 : start;
    const isWhole = start <= end && borrowedAt(weave, start) === borrowedAt(weave, end);
    return { start, end: isWhole ? end : start + 1 };
  };
  return {
    datum: datum && mapSpans(datum, move),
    error: error && { ...error, ...move(error) },
    label: label && move(label),
  };
}

export function isSameWeave(a: Weave, b: Weave): boolean {
  const isSameStep = ({ at, to }: Step, index: number): boolean =>
    at === b.steps[index]?.at && to === b.steps[index].to;
  return a.code === b.code && a.text === b.text && a.steps.length === b.steps.length && a.steps.every(isSameStep);
}
