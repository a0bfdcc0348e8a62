/** The symbols of some files, as one sorted list of hashes that is searched as it is stored. */
import { type NameTemplate, nameTemplatesIn, symbolHashesIn } from "../../source/symbols";
import { partitionPoint } from "../../syntax/search";
import { attempt } from "../disk/access";
import { readText } from "../disk/read-text";

export interface SymbolList {
  /** What tells each of its files, in the order of their numbers. */
  readonly sources: readonly string[];
  readonly templates: readonly (readonly NameTemplate[])[];
  /** A hash stands once for each file that has it, whose number is at the same place in `files`. */
  readonly hashes: Uint32Array;
  readonly files: Uint16Array | Uint32Array;
}

export interface FileToList {
  readonly path: string;
  readonly source: string;
}

/** A hash and a file's number make one exact number, which sorts by both. */
const MOST_FILES = 2 ** 21;

/** It reads only the files whose source the earlier list lacks. */
export function listSymbols(listed: readonly FileToList[], earlier?: SymbolList): SymbolList {
  const known = new Map(earlier?.sources.map((source, number) => [source, number]));
  const renumbered = new Map<number, number>();
  const pairs: number[] = [];
  const templates = listed.map(({ path, source }, number) => {
    const old = known.get(source);
    if (old !== undefined) {
      renumbered.set(old, number);
      return earlier?.templates[old] ?? [];
    }
    const text = attempt(() => readText(path).text) ?? "";
    for (const hash of symbolHashesIn(text)) pairs.push((hash >>> 0) * MOST_FILES + number);
    return nameTemplatesIn(text);
  });
  earlier?.hashes.forEach((hash, at) => {
    const number = renumbered.get(earlier.files[at] ?? -1);
    if (number !== undefined) pairs.push(hash * MOST_FILES + number);
  });
  const hashes = new Uint32Array(pairs.length);
  const files = new (listed.length > 2 ** 16 ? Uint32Array : Uint16Array)(pairs.length);
  new Float64Array(pairs).sort().forEach((pair, at) => {
    hashes[at] = pair / MOST_FILES;
    files[at] = pair - (hashes[at] ?? 0) * MOST_FILES;
  });
  return { sources: listed.map(({ source }) => source), templates, hashes, files };
}

export function filesWithHash({ hashes, files }: SymbolList, hash: number): number[] {
  const [start, end] = [0, 1].map((more) => partitionPoint(hashes, (other) => other < (hash >>> 0) + more));
  return [...files.subarray(start, end)];
}
