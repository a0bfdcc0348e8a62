/** Where patterns match in a text. An edit has only its own lines searched again. */
import { remember } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";
import { lineStart, nextLine } from "../syntax/text";
import type { Reuse } from "./split-forms";

/** Each is followed through every edit, and names being typed would pile up. */
const MOST_PATTERNS = 1000;

export function search(pattern: RegExp | string, text: string, from = 0): number[] {
  if (typeof pattern !== "string") {
    pattern.lastIndex = 0;
    return Array.from(text.matchAll(pattern), ({ index }) => from + index);
  }
  const offsets: number[] = [];
  for (let at = pattern === "" ? -1 : text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + 1))
    offsets.push(from + at);
  return offsets;
}

export class Matches {
  readonly #offsets = new Map<RegExp | string, readonly number[]>();

  /** `pattern` looks at one line at a time. A regexp is a constant, and is global. */
  of(pattern: RegExp | string, text: string): readonly number[] {
    if (this.#offsets.size >= MOST_PATTERNS && !this.#offsets.has(pattern)) this.#offsets.clear();
    return remember(this.#offsets, pattern, () => search(pattern, text));
  }

  /** `text` is the one after the edit. */
  follow(text: string, { prefix, suffixStart, growth }: Omit<Reuse<never>, "forms" | "swallowed">): void {
    const [from, to] = [lineStart(text, prefix), nextLine(text, suffixStart + growth)];
    const lines = text.slice(from, to);
    for (const [pattern, offsets] of this.#offsets) {
      const countBefore = (limit: number): number => partitionPoint(offsets, (offset) => offset < limit);
      const later = offsets.slice(countBefore(to - growth)).map((offset) => offset + growth);
      this.#offsets.set(pattern, [...offsets.slice(0, countBefore(from)), ...search(pattern, lines, from), ...later]);
    }
  }
}
