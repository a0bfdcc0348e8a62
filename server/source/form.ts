/** One top-level form. All that is worked out of it is relative to its start, and lasts until its own text changes. */

import type { Datum, Span } from "../syntax/datum";
import { charged } from "../syntax/effort";
import type { HasSlots } from "../syntax/memo";
import { type Reading, read } from "../syntax/reader";
import { repair } from "../syntax/repair";
import type { Chunk } from "../syntax/splitter";
import { detach } from "../syntax/text";
import { type FirstWords, firstWords } from "./first-words";
import { STANDINGS, type Standing } from "./standing";
import { borrowedAt, offsetInText, overText, type Weave } from "./weave";

export interface HasText {
  readonly text: string;
}

const NONE: readonly number[] = [];

export class FormOf<File extends HasText> implements HasSlots {
  start: number;
  readonly length: number;
  /** Where each block that its weave borrows starts in the file. */
  borrowedFrom = NONE;
  /** For an Org file: the first file that it is tangled to, and where it comes among all that is tangled. */
  tangled: { readonly path: string; readonly offset: number } | undefined;
  readonly chunk: Omit<Chunk, "start" | "end">;
  readonly words: FirstWords;
  readonly slots: unknown[] = [];
  #reading: (Reading & HasSlots) | undefined;

  constructor(
    readonly file: File,
    chunk: Chunk,
    readonly standing: Standing = STANDINGS.loaded,
    readonly weave?: Weave,
  ) {
    this.chunk = chunk;
    this.start = chunk.start;
    this.length = chunk.end - chunk.start;
    this.words = firstWords(this.code);
  }

  get end(): number {
    return this.start + this.length;
  }

  /** Its start, were the file written in the order in which Emacs reads it. */
  get order(): number {
    return this.tangled?.offset ?? this.start;
  }

  /** What its spans count in. */
  get text(): string {
    return charged(this.weave?.text ?? this.file.text.slice(this.start, this.end));
  }

  /** What Emacs reads. */
  get code(): string {
    return this.weave?.code ?? this.text;
  }

  /** Where its imbalance is, in its text. */
  get imbalanceAt(): number {
    const at = this.chunk.imbalance?.at ?? 0;
    return this.weave ? offsetInText(this.weave, at) : at;
  }

  get head(): string {
    return this.words.head;
  }

  get datum(): Datum | undefined {
    return this.reading.datum;
  }

  /** Its slots hold what refers to the parsed data, and go with them. */
  get reading(): Reading & HasSlots {
    if (!this.#reading) {
      const reading = read(repair(detach(this.code), this.chunk.imbalance));
      const isAsWritten = !this.weave || this.weave.code === this.weave.text;
      const { datum, error, label } = isAsWritten ? reading : overText(reading, this.weave);
      this.#reading = { datum, error, label, slots: [] };
    }
    return this.#reading;
  }

  /** A span of its data, in the file. The brackets and quotes that close an unfinished form are not there. */
  inFile({ start, end }: Span): Span {
    const index = this.weave ? borrowedAt(this.weave, start) : -1;
    const block = this.weave?.borrowed[index];
    if (block) {
      const base = (this.borrowedFrom[index] ?? 0) - block.start;
      return { start: base + Math.min(start, block.end), end: base + Math.min(Math.max(start, end), block.end) };
    }
    return { start: this.start + Math.min(start, this.length), end: this.start + Math.min(end, this.length) };
  }

  /** Frees the parsed data, which can be worked out again. */
  release(): void {
    this.#reading = undefined;
  }
}
