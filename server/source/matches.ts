/** Where patterns match in a text. An edit has only its own lines searched again. */
import { remember } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";
import { lineStart, nextLine } from "../syntax/text";
import type { Reuse } from "./split-forms";

function search(pattern: RegExp, text: string, from: number, to: number): number[] {
  pattern.lastIndex = 0;
  return Array.from(text.slice(from, to).matchAll(pattern), ({ index }) => from + index);
}

export class Matches {
  readonly #offsets = new Map<RegExp, readonly number[]>();

  /** `pattern` is a constant, is global, and looks at one line at a time. */
  of(pattern: RegExp, text: string): readonly number[] {
    return remember(this.#offsets, pattern, () => search(pattern, text, 0, text.length));
  }

  /** `text` is the one after the edit. */
  follow(text: string, { prefix, suffixStart, growth }: Omit<Reuse<never>, "forms" | "swallowed">): void {
    const [from, to] = [lineStart(text, prefix), nextLine(text, suffixStart + growth)];
    for (const [pattern, offsets] of this.#offsets) {
      const countBefore = (limit: number): number => partitionPoint(offsets, (offset) => offset < limit);
      const later = offsets.slice(countBefore(to - growth)).map((offset) => offset + growth);
      this.#offsets.set(pattern, [
        ...offsets.slice(0, countBefore(from)),
        ...search(pattern, text, from, to),
        ...later,
      ]);
    }
  }
}
