/**
 * The stuff of a library's index: sorted lines of a key and, after a tab for each part that has it, that part's number
 * and the places of its forms, in base 36. They are searched as bytes, without being parsed.
 */
import type { Span } from "../../syntax/datum";
import { remember } from "../../syntax/memo";

/** One part's keys, each `KIND NAME`, with the places of their forms. */
export type Summary = Map<string, number[]>;

/** A part's number, then places. */
export type Field = readonly [part: number, ...places: number[]];

/** For each part, its number in another index; -1 if it has none there. */
export type Numbering = readonly number[];

const [TAB, NEWLINE] = [9, 10];
const RADIX = 36;

/** Keys are compared as UTF-8 bytes, held in a string of one character for each. */
function asBytes(text: string): string {
  return /[^\t-~]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

export function fromBytes(bytes: string): string {
  return /[^\t-~]/.test(bytes) ? Buffer.from(bytes, "latin1").toString() : bytes;
}

function fieldIn(text: string): Field {
  return text.split(" ").map((digits) => Number.parseInt(digits, RADIX)) as unknown as Field;
}

/** For `Lines.of`. One string is far cheaper to keep, and to send to another thread, than a map. */
export function unsortedLines(part: number, summary: Summary): string {
  const number = part.toString(RADIX);
  const lines: string[] = [];
  for (const [key, places] of summary) {
    let line = `${key}\t${number}`;
    for (const place of places) line += ` ${place.toString(RADIX)}`;
    lines.push(line);
  }
  return asBytes(lines.join("\n"));
}

export class Lines {
  readonly #ranges = new Map<string, Span>();

  constructor(readonly bytes: Buffer) {}

  /** Sorts the lines of the texts, and joins those that have one key. */
  static of(texts: readonly string[]): Lines {
    const sorted = texts.join("\n").split("\n").sort();
    const joined: string[] = [];
    let key = "\n";
    for (const line of sorted) {
      if (line.startsWith(key)) joined[joined.length - 1] += line.slice(key.length - 1);
      else if (line !== "") {
        key = line.slice(0, line.indexOf("\t") + 1);
        joined.push(line);
      }
    }
    return new Lines(Buffer.from([...joined, ""].join("\n"), "latin1"));
  }

  /** The lines of both, for `other` that has few. */
  with(other: Lines): Lines {
    const pieces: Buffer[] = [];
    let copied = 0;
    for (let start = 0, end = 0; start < other.bytes.length; start = end) {
      const tab = other.bytes.indexOf(TAB, start);
      end = other.bytes.indexOf(NEWLINE, tab) + 1;
      const key = other.bytes.toString("latin1", start, tab + 1);
      const at = this.#lowerBound(key, { start: copied, end: this.bytes.length });
      const lineEnd = this.#compare(at, key) === 0 ? this.bytes.indexOf(NEWLINE, at) : undefined;
      pieces.push(this.bytes.subarray(copied, lineEnd ?? at), other.bytes.subarray(lineEnd ? tab : start, end));
      copied = lineEnd ? lineEnd + 1 : at;
    }
    return new Lines(Buffer.concat([...pieces, this.bytes.subarray(copied)]));
  }

  /** The parts that have a number there, for `Lines.of`. */
  renumbered(numbering: Numbering): string {
    const kept: string[] = [];
    for (const line of this.bytes.toString("latin1").split("\n")) {
      const [key, ...fields] = line.split("\t");
      for (const field of fields) {
        const part = numbering[Number.parseInt(field, RADIX)] ?? -1;
        if (part >= 0) kept.push(`${key}\t${field.replace(/^\w+/, part.toString(RADIX))}`);
      }
    }
    return kept.join("\n");
  }

  fieldsOf(kind: string, name: string): Field[] {
    const key = asBytes(`${kind} ${name}\t`);
    const start = this.#lowerBound(key, this.#rangeOf(kind));
    if (this.#compare(start, key) !== 0) return [];
    const line = this.bytes.toString("latin1", start + key.length, this.bytes.indexOf(NEWLINE, start));
    return line.split("\t").map(fieldIn);
  }

  /** The rest of the first name with that start, and the first part that has it. */
  firstStarting(kind: string, start: string): { rest: string; part: number } | undefined {
    const key = asBytes(`${kind} ${start}`);
    const at = this.#lowerBound(key, this.#rangeOf(kind));
    if (this.#compare(at, key) !== 0) return undefined;
    const [rest = "", field = ""] = this.bytes
      .toString("utf8", at + key.length, this.bytes.indexOf(NEWLINE, at))
      .split("\t");
    return { rest, part: Number.parseInt(field, RADIX) };
  }

  /** Every name of a kind, with the parts that have it. */
  *partsByName(kind: string): Generator<[name: string, parts: number[]]> {
    for (const line of this.#linesOf(kind)) {
      const [key = "", ...fields] = line.split("\t");
      yield [fromBytes(key.slice(kind.length + 1)), fields.map((field) => Number.parseInt(field, RADIX))];
    }
  }

  /** Those that some part with a number has. They are still bytes, which sort as the lines do. */
  names(kind: string, numbering?: Numbering): string[] {
    const names: string[] = [];
    for (const line of this.#linesOf(kind)) {
      const end = line.indexOf("\t");
      let tab = end;
      while (numbering && tab >= 0 && (numbering[Number.parseInt(line.slice(tab + 1, tab + 8), RADIX)] ?? -1) < 0)
        tab = line.indexOf("\t", tab + 1);
      if (tab >= 0) names.push(line.slice(kind.length + 1, end));
    }
    return names;
  }

  #linesOf(kind: string): string[] {
    const { start, end } = this.#rangeOf(kind);
    return start === end ? [] : this.bytes.toString("latin1", start, end - 1).split("\n");
  }

  /** Some kinds have long lines, which a search for another should not meet. */
  #rangeOf(kind: string): Span {
    return remember(this.#ranges, kind, () => {
      const all = { start: 0, end: this.bytes.length };
      return { start: this.#lowerBound(`${kind} `, all), end: this.#lowerBound(`${kind}!`, all) };
    });
  }

  /** How the bytes from `start` on compare with `key`, over its length. */
  #compare(start: number, key: string): number {
    for (let index = 0; index < key.length; index++) {
      const difference = (this.bytes[start + index] ?? Infinity) - key.charCodeAt(index);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** The start of the first line that does not sort before `key`. */
  #lowerBound(key: string, { start, end }: Span): number {
    const { bytes } = this;
    let [low, high] = [start, end];
    while (low < high) {
      let at = (low + high) >> 1;
      while (at > low && bytes[at - 1] !== NEWLINE) at--;
      if (this.#compare(at, key) >= 0) high = at;
      else {
        while (at < high && bytes[at] !== NEWLINE) at++;
        low = at + 1;
      }
    }
    return low;
  }
}
