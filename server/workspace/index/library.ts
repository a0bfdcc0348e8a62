/** Indexing installed code, and keeping the index in the user's cache folder. */

import { sep } from "node:path";
import { crc32 } from "node:zlib";
import { expandFile } from "../../effects/outline";
import { CURRENT_RELEASE } from "../../emacs/releases";
import { keyOf } from "../../lisp/changes";
import { languageByName } from "../../source/language";
import { SourceFile } from "../../source/source-file";
import { attempt, stampOf } from "../disk/access";
import { readCache, writeCache } from "../disk/cache";
import { readText } from "../disk/read-text";
import { findLispFiles } from "../disk/walk";
import { IndexedWorld } from "./indexed-world";
import { type Listing, NameTable, type Stamped, type Summary } from "./name-table";
import { RecentFiles } from "./recent-files";
import { fingerprintOf, readSeed, readSeedLines } from "./seed";
import { addMadeNames, HAS_MADE_NAMES, type Names, pathsToExpand, summarizeLibraryFile } from "./summary";

export interface LibrarySpec {
  /** Best first. */
  readonly roots: readonly string[];
  /** The roots whose subfolders do not count. */
  readonly shallow?: ReadonlySet<string>;
  /** Libraries that differ in this are cached apart. It stays the same as packages come and go. */
  readonly identity: string;
  readonly trustsFolders?: boolean;
  /** It is Emacs's own, most of which the index that ships with us may already hold. */
  readonly mayUseSeed?: boolean;
}

export type OnProgress = (done: number, total: number) => void;

/** Past this many files, Emacs's library may go by its folders alone. Installing or upgrading changes those. */
const QUICK_CHECK_ABOVE = 500;

function cacheName({ identity }: LibrarySpec): string {
  return `index-${crc32(identity).toString(16)}`;
}

function readIndex(spec: LibrarySpec): NameTable | undefined {
  const bytes = readCache(cacheName(spec));
  const table = bytes && NameTable.fromBytes(bytes);
  if (!table || !spec.mayUseSeed || table.lines.length > 0 || table.listing.files.length === 0) return table;
  const lines = readSeedLines();
  return lines && new NameTable(table.listing, lines);
}

/** A table whose lines are the seed's is stored without them. */
function writeIndex(spec: LibrarySpec, table: NameTable, isSeed: boolean): void {
  writeCache(cacheName(spec), (isSeed ? new NameTable(table.listing, Buffer.alloc(0)) : table).toBytes());
}

function isUnchanged([path, stamp]: Stamped): boolean {
  return stampOf(path) === stamp;
}

export function isCurrent({ listing }: NameTable, { roots, trustsFolders }: LibrarySpec): boolean {
  const files = trustsFolders && listing.files.length > QUICK_CHECK_ABOVE ? [] : listing.files;
  return (
    listing.roots.join("\n") === roots.join("\n") && listing.folders.every(isUnchanged) && files.every(isUnchanged)
  );
}

/** The cached index, if nothing has changed since it was made. */
export function cachedIndex(spec: LibrarySpec): NameTable | undefined {
  if (spec.roots.length === 0) return NameTable.build({ roots: [], folders: [], files: [] }, []);
  const table = readIndex(spec);
  return table && isCurrent(table, spec) ? table : undefined;
}

function list({ roots, shallow }: LibrarySpec): Listing {
  const folders = [...roots];
  const paths = roots.flatMap((root) => {
    // A site-lisp folder holds every version of its packages; the newest are roots of their own.
    const isInPackageStore = (path: string): boolean =>
      /^elpa(?:-src)?[\\/]/.test(path.slice(root.length + sep.length));
    const mostFolders = shallow?.has(root) ? 1 : Infinity;
    return findLispFiles(root, { mostFolders, onFolder: (folder) => folders.push(folder) }).filter(
      (path) => !isInPackageStore(path) && languageByName(path) === "lisp",
    );
  });
  const stamped = (all: readonly string[]): Stamped[] => [...new Set(all)].map((path) => [path, stampOf(path)]);
  return { roots, folders: stamped(folders), files: stamped(paths) };
}

function readLisp(path: string): SourceFile | undefined {
  return attempt(() => new SourceFile(path, readText(path).text, "lisp"));
}

/** A second pass, as a macro may stand in any file of the library. */
function addNamesMadeByMacros(listing: Listing, summaries: readonly Summary[], onProgress: OnProgress): void {
  const written = NameTable.build(listing, summaries);
  const sources = new RecentFiles(readLisp);
  const index: Names = {
    pathsWith: (origin, kind, name) => (origin === "package" ? written.pathsWith(kind, name) : []),
    names: (origin, kind) => (origin === "package" ? written.names(kind) : []),
  };
  const world = new IndexedWorld(index, {
    hasEmacs: () => false,
    release: () => CURRENT_RELEASE,
    installed: () => undefined,
    fileAt: (path) => sources.get(path),
    placesIn: (path) => written.placesIn(path),
    manual: () => undefined,
    projectPaths: () => [],
    roleOf: () => "package",
  });
  const byPath = new Map(listing.files.map(([path], index) => [path, summaries[index]]));
  const paths = [...pathsToExpand(index, "package", world)];
  for (const [done, path] of paths.entries()) {
    onProgress(done, paths.length);
    const [file, summary] = [sources.get(path), byPath.get(path)];
    if (file && summary) addMadeNames(summary, file, expandFile(file, world).made);
  }
}

/** An earlier index, and what it would call each of the files that are there now. */
interface Earlier {
  readonly table: NameTable;
  readonly identities: readonly string[];
  readonly isSeed?: boolean;
}

function earlierIndex(spec: LibrarySpec, { files }: Listing): Earlier | undefined {
  const cached = readIndex(spec);
  if (cached) return { table: cached, identities: files.map((file) => file.join("\n")) };
  const seed = spec.mayUseSeed ? readSeed() : undefined;
  return seed && { table: seed, isSeed: true, identities: files.map(([path]) => `${fingerprintOf(path)}\n`) };
}

function indexFiles(listing: Listing, earlier: Earlier | undefined, onProgress: OnProgress): NameTable {
  const known = earlier?.table.listing.files.map((file) => file.join("\n")) ?? [];
  if (earlier && known.join() === earlier.identities.join()) return new NameTable(listing, earlier.table.lines);
  const oldSummaries = earlier?.table.summaries() ?? [];
  const reusable = new Map(known.map((identity, index) => [identity, oldSummaries[index]]));
  const summaries = listing.files.map(([path], index) => {
    onProgress(index, listing.files.length);
    const kept = reusable.get(earlier?.identities[index] ?? "");
    const source = kept && !kept.has(keyOf(HAS_MADE_NAMES)) ? undefined : readLisp(path);
    return source ? summarizeLibraryFile(source) : (kept ?? new Map());
  });
  addNamesMadeByMacros(listing, summaries, onProgress);
  return NameTable.build(listing, summaries);
}

/** Reads the files that are new or changed. A cache that cannot be read or written only costs time. */
export function buildIndex(spec: LibrarySpec, onProgress: OnProgress): NameTable {
  const listing = list(spec);
  const earlier = earlierIndex(spec, listing);
  const table = indexFiles(listing, earlier, onProgress);
  writeIndex(spec, table, earlier?.isSeed === true && table.lines === earlier.table.lines);
  return table;
}
