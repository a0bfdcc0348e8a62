/**
 * The index of one release of Emacs's library, which ships with us so that a first run need not read all of it.
 * It holds names only, and stands in for a file only if that has the very same contents.
 */
import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { crc32 } from "node:zlib";
import { attempt } from "../disk/access";
import { linesIn, NameTable } from "./name-table";

/** The build unpacks it, which would otherwise take a tenth of a first run. */
const SEED_FILE = "library-names";

/** Tells a file by its name and contents, compressed or not. A gzip file ends in the checksum and the size. */
export function fingerprintOf(path: string): string {
  const name = `${basename(dirname(path))}/${basename(path, ".gz")}`;
  const measure = (): [number, number] => {
    if (!path.endsWith(".gz")) {
      const bytes = readFileSync(path);
      return [crc32(bytes), bytes.length];
    }
    const [descriptor, trailer] = [openSync(path, "r"), Buffer.alloc(8)];
    try {
      readSync(descriptor, trailer, 0, 8, fstatSync(descriptor).size - 8);
    } finally {
      closeSync(descriptor);
    }
    return [trailer.readUInt32LE(0), trailer.readUInt32LE(4)];
  };
  return `${name} ${attempt(measure)?.join(" ")}`;
}

/** The same names, listed under fingerprints in place of this machine's paths. */
export function seedOf({ listing, lines }: NameTable): NameTable {
  return new NameTable(
    { roots: [], folders: [], files: listing.files.map(([path]) => [fingerprintOf(path), ""]) },
    lines,
  );
}

function seedBytes(): Buffer {
  return readFileSync(join(__dirname, SEED_FILE));
}

export function readSeed(): NameTable | undefined {
  return attempt(() => NameTable.fromBytes(seedBytes()));
}

/** For a library that is known to be the seed's, which has a listing of its own. */
export function readSeedLines(): Buffer | undefined {
  return attempt(() => linesIn(seedBytes()));
}
