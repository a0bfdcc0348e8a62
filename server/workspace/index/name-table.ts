/**
 * A library's index: a line of JSON that lists the files, then sorted lines of a key and, after a tab for each of its
 * files, that file's number and the places of the forms in it, in base 36.
 */
import type { NameKind } from "../../lisp/names";
import type { Places } from "../../lisp/scope";
import type { Span } from "../../syntax/datum";
import { once, remember } from "../../syntax/memo";
import { stampOf } from "../disk/access";

export type Stamped = readonly [path: string, stamp: string];

export interface Listing {
  readonly roots: readonly string[];
  readonly folders: readonly Stamped[];
  readonly files: readonly Stamped[];
}

/** One file's keys, each with the places of its forms. */
export type Summary = Map<string, number[]>;

/** Where a key is found. */
interface Row {
  readonly paths: readonly string[];
  /** For each of the paths. */
  readonly places: readonly (readonly number[])[];
}

const NEWLINE = 10;
const RADIX = 36;
const NO_ROW: Row = { paths: [], places: [] };
const MOST_ROWS_KEPT = 50_000;

function numbersIn(field: string): number[] {
  return field.split(" ").map((digits) => Number.parseInt(digits, RADIX));
}

/** Keys are compared as UTF-8 bytes, held in a string of one character for each. */
function asBytes(text: string): string {
  return /[^ -~]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** Those of a stored table, without its listing. */
export function linesIn(bytes: Buffer): Buffer {
  return bytes.subarray(bytes.indexOf(NEWLINE) + 1);
}

export class NameTable {
  readonly #names = new Map<NameKind, readonly string[]>();
  readonly #rows = new Map<NameKind, Map<string, Row>>();
  readonly #ranges = new Map<NameKind, Span>();
  readonly #stamps = once(() => new Map(this.listing.files));

  constructor(
    readonly listing: Listing,
    readonly lines: Buffer,
  ) {}

  static fromBytes(bytes: Buffer): NameTable {
    const lines = linesIn(bytes);
    return new NameTable(JSON.parse(bytes.toString("utf8", 0, bytes.length - lines.length)), lines);
  }

  /** `summaries` has one for each listed file. */
  static build(listing: Listing, summaries: readonly Summary[]): NameTable {
    const lines = new Map<string, string>();
    for (const [index, summary] of summaries.entries()) {
      for (const [key, places] of summary) {
        const field = [index, ...places].map((number) => number.toString(RADIX)).join(" ");
        lines.set(key, `${lines.get(key) ?? asBytes(key)}\t${field}`);
      }
    }
    return new NameTable(listing, Buffer.from([...[...lines.values()].sort(), ""].join("\n"), "latin1"));
  }

  toBytes(): Buffer {
    return Buffer.concat([Buffer.from(`${JSON.stringify(this.listing)}\n`), this.lines]);
  }

  pathsWith(kind: NameKind, name: string): readonly string[] {
    return this.#row(kind, name).paths;
  }

  /** Undefined unless the file is listed, and has not changed since. */
  placesIn(path: string): Places | undefined {
    const stamp = this.#stamps().get(path);
    if (stamp === undefined || stamp !== stampOf(path)) return undefined;
    return (kind, name) => {
      const { paths, places } = this.#row(kind, name);
      return places[paths.indexOf(path)] ?? [];
    };
  }

  names(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => {
      const { start, end } = this.#rangeOf(kind);
      const lines = this.lines.toString("utf8", start, end).split("\n").slice(0, -1);
      return lines.map((line) => line.slice(kind.length + 1, line.indexOf("\t")));
    });
  }

  /** That of each listed file, for reuse in a newer table. */
  summaries(): Summary[] {
    const summaries = this.listing.files.map((): Summary => new Map());
    for (const line of this.lines.toString().split("\n")) {
      const [key = "", ...fields] = line.split("\t");
      for (const [index = -1, ...places] of fields.map(numbersIn)) summaries[index]?.set(key, places);
    }
    return summaries;
  }

  #row(kind: NameKind, name: string): Row {
    const rows = remember(this.#rows, kind, () => new Map<string, Row>());
    const known = rows.get(name);
    if (known) return known;
    // Names being typed would pile up.
    if (rows.size > MOST_ROWS_KEPT) rows.clear();
    const row = this.#read(asBytes(`${kind} ${name}\t`), this.#rangeOf(kind));
    rows.set(name, row);
    return row;
  }

  /** Some kinds have long lines, which a search for another should not meet. */
  #rangeOf(kind: NameKind): Span {
    const all = { start: 0, end: this.lines.length };
    return remember(this.#ranges, kind, () => ({
      start: this.#lowerBound(`${kind} `, all),
      end: this.#lowerBound(`${kind}!`, all),
    }));
  }

  #read(key: string, range: Span): Row {
    const start = this.#lowerBound(key, range);
    if (this.#compare(start, key) !== 0) return NO_ROW;
    const line = this.lines.toString("latin1", start + key.length, this.lines.indexOf(NEWLINE, start));
    const fields = line.split("\t").map(numbersIn);
    return {
      paths: fields.map(([index = -1]) => this.listing.files[index]?.[0] ?? ""),
      places: fields.map((numbers) => numbers.slice(1)),
    };
  }

  /** How the bytes from `start` on compare with `key`, over its length. */
  #compare(start: number, key: string): number {
    for (let index = 0; index < key.length; index++) {
      const difference = (this.lines[start + index] ?? Infinity) - key.charCodeAt(index);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** The start of the first line that does not sort before `key`. */
  #lowerBound(key: string, { start, end }: Span): number {
    const bytes = this.lines;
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
