/** The symbols in each file of a library, as sorted hashes. It is made when first asked for, and kept in the cache. */
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import type { SymbolIndex } from "../../lisp/installed";
import { hashOfSymbol, type NameTemplate, nameTemplatesIn, symbolHashesIn } from "../../source/symbols";
import { remember } from "../../syntax/memo";
import { partitionPoint } from "../../syntax/search";
import { attempt } from "../disk/access";
import { readCache, writeCache } from "../disk/cache";
import { readText } from "../disk/read-text";
import type { NameTable, Stamped } from "./name-table";

interface FileSymbols {
  readonly path: string;
  readonly stamp: string;
  readonly hashes: Int32Array;
  readonly templates: readonly NameTemplate[];
}

const TABLES = new WeakMap<NameTable, SymbolIndex>();

function scan([path, stamp]: Stamped): FileSymbols {
  const text = attempt(() => readText(path).text) ?? "";
  return { path, stamp, hashes: symbolHashesIn(text), templates: nameTemplatesIn(text) };
}

/** Reads only the files that are new or changed. */
function symbolsOfFiles(listed: readonly Stamped[], cacheName: string): FileSymbols[] {
  const bytes = readCache(cacheName);
  const stored: readonly FileSymbols[] = (bytes && attempt(() => deserialize(bytes))) ?? [];
  const known = new Map(stored.map((file) => [file.path, file]));
  const files = listed.map((file) => {
    const kept = known.get(file[0]);
    return kept?.stamp === file[1] ? kept : scan(file);
  });
  if (files.some((file) => known.get(file.path) !== file)) writeCache(cacheName, serialize(files));
  return files;
}

export function symbolTableOf(table: NameTable, identity: string): SymbolIndex {
  return remember(TABLES, table, () => {
    const files = symbolsOfFiles(table.listing.files, `symbols-${crc32(identity).toString(16)}`);
    return {
      builders: files.flatMap(({ path, templates }) => templates.map((template) => ({ path, template }))),
      pathsMentioning(name) {
        const hash = hashOfSymbol(name);
        return files
          .filter(({ hashes }) => hashes[partitionPoint(hashes, (other) => other < hash)] === hash)
          .map(({ path }) => path);
      },
    };
  });
}
