/** Tells a library's file by its feature and contents, wherever it lies and whether or not it is compressed. */
import { readFileSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { isLoadedByPath, moduleAt } from "../../emacs/doom";
import { libraryAt } from "../../source/language";
import { LIMITS } from "../../syntax/limits";
import { remember } from "../../syntax/memo";
import { attempt } from "../disk/access";
import { withRegularFile } from "../disk/read-text";
import type { Stamped } from "./name-table";

export interface Fingerprint {
  readonly name: string;
  /** In bytes, uncompressed. */
  readonly size: number;
}

const OF_LISTING = new WeakMap<readonly Stamped[], readonly Fingerprint[]>();

function measure(path: string): [checksum: number, size: number] {
  return withRegularFile(path, (descriptor, size) => {
    if (size > LIMITS.fileBytes) return [0, 0];
    if (!path.endsWith(".gz")) return [crc32(readFileSync(descriptor)), size];
    // A gzip file ends in just these two.
    const trailer = Buffer.alloc(8);
    readSync(descriptor, trailer, 0, 8, size - 8);
    return [trailer.readUInt32LE(0), trailer.readUInt32LE(4)];
  });
}

/** Both of a library's indexes ask, and each file is read once for the two. */
export function fingerprintsOf(files: readonly Stamped[]): readonly Fingerprint[] {
  return remember(OF_LISTING, files, () => files.map(([path]) => fingerprintOf(path)));
}

export function fingerprintOf(path: string): Fingerprint {
  const [checksum = "unreadable", size = 0] = attempt(() => measure(path)) ?? [];
  // All that the index takes from the path.
  const place = [libraryAt(path), moduleAt(path)?.key, isLoadedByPath(path) && "by path"].filter(Boolean).join(" ");
  return { name: `${place.replace(/[\t\n]/g, " ")} ${checksum} ${size}`, size };
}
