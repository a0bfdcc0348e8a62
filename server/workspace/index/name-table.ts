/** A library's index: which of its files have a name, and where. It is stored as a line of JSON and its own lines. */
import type { NameKind } from "../../lisp/names";
import type { Places } from "../../lisp/scope";
import { once, remember } from "../../syntax/memo";
import { stampOf } from "../disk/access";
import { type Field, fromBytes, Lines, type Numbering } from "./lines";
import { readSeed } from "./seed";

export type Stamped = readonly [path: string, stamp: string];

export interface Listing {
  readonly roots: readonly string[];
  readonly folders: readonly Stamped[];
  readonly files: readonly Stamped[];
}

/** Each file has two parts: the names that stand in its text, and those that macros make there. */
export type Pass = "written" | "made";

export function partOf(file: number, pass: Pass): number {
  return file * 2 + Number(pass === "made");
}

export function passOf(part: number): Pass {
  return part % 2 === 0 ? "written" : "made";
}

function fileOf(part: number): number {
  return part >> 1;
}

/** Lines that were written for another listing, such as the seed's. */
export interface Layer {
  readonly lines: Lines;
  readonly numbering: Numbering;
}

/** Where a key is found. */
interface Row {
  readonly paths: readonly string[];
  /** For each of the paths. */
  readonly places: readonly (readonly number[])[];
}

const NO_ROW: Row = { paths: [], places: [] };
const MOST_ROWS_KEPT = 50_000;

export class NameTable {
  readonly #names = new Map<NameKind, readonly string[]>();
  readonly #rows = new Map<NameKind, Map<string, Row>>();
  readonly #stamps = once(() => new Map(this.listing.files));

  constructor(
    readonly listing: Listing,
    /** The parts that the seed does not have. */
    readonly lines = Lines.of([]),
    private readonly seed?: Layer,
  ) {}

  /** Undefined if it rests on a seed that is gone. */
  static fromBytes(bytes: Buffer): NameTable | undefined {
    const end = bytes.indexOf("\n") + 1;
    const [listing, numbering]: [Listing, Numbering?] = JSON.parse(bytes.toString("utf8", 0, end));
    const own = new Lines(bytes.subarray(end));
    if (!numbering) return new NameTable(listing, own);
    const lines = readSeed();
    return lines && new NameTable(listing, own, { lines, numbering });
  }

  toBytes(): Buffer {
    return Buffer.concat([Buffer.from(`${JSON.stringify([this.listing, this.seed?.numbering])}\n`), this.lines.bytes]);
  }

  pathsWith(kind: NameKind, name: string): readonly string[] {
    return this.#row(kind, name).paths;
  }

  /** Each file that has the name, with the places of its forms. */
  placesOf(kind: NameKind, name: string): [path: string, places: readonly number[]][] {
    const { paths, places } = this.#row(kind, name);
    return paths.map((path, index) => [path, places[index] ?? []]);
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

  /** In one order, whichever of them the seed has. */
  names(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => {
      const [own, seeded = []] = [this.lines.names(kind), this.seed?.lines.names(kind, this.seed.numbering)];
      const all = own.length > 0 && seeded.length > 0 ? seeded.concat(own).sort() : seeded.concat(own);
      return all.filter((name, index) => name !== all[index - 1]).map(fromBytes);
    });
  }

  #row(kind: NameKind, name: string): Row {
    const rows = remember(this.#rows, kind, () => new Map<string, Row>());
    const known = rows.get(name);
    if (known) return known;
    // Names being typed would pile up.
    if (rows.size > MOST_ROWS_KEPT) rows.clear();
    const row = this.#read(kind, name);
    rows.set(name, row);
    return row;
  }

  #read(kind: NameKind, name: string): Row {
    const fields: Field[] = this.lines.fieldsOf(kind, name);
    for (const [seedPart, ...places] of this.seed?.lines.fieldsOf(kind, name) ?? []) {
      const part = this.seed?.numbering[seedPart] ?? -1;
      if (part >= 0) fields.push([part, ...places]);
    }
    if (fields.length === 0) return NO_ROW;
    const byPath = new Map<string, number[]>();
    for (const [part, ...places] of fields.sort(([a], [b]) => a - b)) {
      const path = this.listing.files[fileOf(part)]?.[0] ?? "";
      byPath.set(path, byPath.get(path)?.concat(places) ?? places);
    }
    return { paths: [...byPath.keys()], places: [...byPath.values()] };
  }
}
