/** Indexing installed code, and keeping the index in the user's cache folder. */

import { sep } from "node:path";
import { crc32 } from "node:zlib";
import { languageByName } from "../../source/language";
import { stampOf } from "../disk/access";
import { readCache, writeCache } from "../disk/cache";
import { findLispFiles } from "../disk/walk";
import { indexFiles } from "./indexing";
import { type Listing, NameTable, type Stamped } from "./name-table";
import { readSeed } from "./seed";
import { type OnProgress, Team } from "./team";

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

/** Past this many files, Emacs's library may go by its folders alone. Installing or upgrading changes those. */
const QUICK_CHECK_ABOVE = 500;

function cacheName({ identity }: LibrarySpec): string {
  return `index-${crc32(identity).toString(16)}`;
}

function readIndex(spec: LibrarySpec): NameTable | undefined {
  const bytes = readCache(cacheName(spec));
  return bytes && NameTable.fromBytes(bytes);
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
  if (spec.roots.length === 0) return new NameTable({ roots: [], folders: [], files: [] });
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

/** Reads the files that are new or changed. A cache that cannot be read or written only costs time. */
export function buildIndex(spec: LibrarySpec, onProgress: OnProgress, team = new Team()): NameTable {
  const seed = spec.mayUseSeed ? readSeed() : undefined;
  const table = indexFiles(list(spec), { seed, cached: readIndex(spec)?.lines, team, onProgress });
  if (team.isLeader) writeCache(cacheName(spec), table.toBytes());
  return table;
}
