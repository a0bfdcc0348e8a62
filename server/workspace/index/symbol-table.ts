/** Which files of a library mention a symbol. The seed answers for those that it knows, and the cache keeps the rest. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import type { SymbolIndex } from "../../lisp/installed";
import { hashOfSymbol } from "../../source/symbols";
import { remember } from "../../syntax/memo";
import { attempt } from "../disk/access";
import { readCache, writeCache } from "../disk/cache";
import { fingerprintOf, fingerprintsOf } from "./fingerprint";
import type { LibrarySpec } from "./library";
import type { NameTable, Stamped } from "./name-table";
import { filesWithHash, listSymbols, type SymbolList } from "./symbol-list";

interface Stored {
  /** Tells the files that it was made for. */
  readonly edition: string;
  /** For each file of the seed, and of `own`, its place in the library's listing, or -1. */
  readonly ofSeed: readonly number[];
  readonly ofOwn: readonly number[];
  readonly own: SymbolList;
}

const SEED_FILE = "library-symbols";
const TABLES = new WeakMap<NameTable, SymbolIndex>();

/** For `npm run seed`. */
export function symbolSeedOf(paths: readonly string[]): SymbolList {
  return listSymbols(paths.map((path) => ({ path, source: fingerprintOf(path).name })));
}

function divide(files: readonly Stamped[], seed?: SymbolList, earlier?: SymbolList): Omit<Stored, "edition"> {
  const places = new Map(seed ? fingerprintsOf(files).map(({ name }, place) => [name, place]) : []);
  const ofSeed = seed?.sources.map((source) => places.get(source) ?? -1) ?? [];
  const seeded = new Set(ofSeed);
  const others = files.flatMap(([path, stamp], place) =>
    seeded.has(place) ? [] : [{ path, source: `${path}\n${stamp}`, place }],
  );
  return { ofSeed, ofOwn: others.map(({ place }) => place), own: listSymbols(others, earlier) };
}

export function readSymbols(files: readonly Stamped[], identity: string, seed: SymbolList | undefined): SymbolIndex {
  const name = `symbols-${crc32(identity).toString(16)}`;
  const edition = `${seed !== undefined} ${crc32(JSON.stringify(files))}`;
  const bytes = readCache(name);
  let stored: Stored | undefined = bytes && attempt(() => deserialize(bytes));
  if (stored?.edition !== edition) {
    stored = { edition, ...divide(files, seed, stored?.own) };
    writeCache(name, serialize(stored));
  }
  const parts = [{ list: stored.own, places: stored.ofOwn }].concat(seed ? { list: seed, places: stored.ofSeed } : []);
  const inOrder = <Found extends { place: number }>(found: Found[]): (Found & { path: string })[] =>
    found
      .filter(({ place }) => place >= 0)
      .sort((a, b) => a.place - b.place)
      .map((each) => ({ ...each, path: files[each.place]?.[0] ?? "" }));
  const builders = parts.flatMap(({ list, places }) =>
    list.templates.flatMap((all, number) => all.map((template) => ({ template, place: places[number] ?? -1 }))),
  );
  return {
    builders: inOrder(builders),
    pathsMentioning(symbol) {
      const hash = hashOfSymbol(symbol);
      const found = parts.flatMap(({ list, places }) =>
        filesWithHash(list, hash).map((number) => ({ place: places[number] ?? -1 })),
      );
      return inOrder(found).map(({ path }) => path);
    },
  };
}

export function symbolTableOf(table: NameTable, { identity, mayUseSeed }: LibrarySpec): SymbolIndex {
  return remember(TABLES, table, () => {
    const seed = mayUseSeed ? attempt(() => deserialize(readFileSync(join(__dirname, SEED_FILE)))) : undefined;
    return readSymbols(table.listing.files, identity, seed);
  });
}
