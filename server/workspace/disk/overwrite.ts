/**
 * Giving a user's file new contents. They are written in place, as only that keeps all else about the file: its owner,
 * mode, access list, extended attributes and hard links.
 */
import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  futimesSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { attempt, reasonOf } from "./access";
import { cacheFolder } from "./cache";

function withFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function setContents(descriptor: number, bytes: Buffer): void {
  const write = (start: number, end: number): void => {
    for (let done = start; done < end; ) done += writeSync(descriptor, bytes, done, end - done, done);
  };
  const { size } = fstatSync(descriptor);
  // Growing comes first: a full disk then fails before any old byte is gone.
  write(size, bytes.length);
  write(0, Math.min(size, bytes.length));
  ftruncateSync(descriptor, bytes.length);
  fsyncSync(descriptor);
}

function discard(copy: string): void {
  attempt(() => rmSync(dirname(copy), { recursive: true }));
}

/** Puts a file's bytes in a private folder, at the first place that takes them all. Returns the copy's path. */
function safeCopy(path: string, bytes: Buffer): string {
  let failure: unknown;
  for (const place of [cacheFolder() ?? [], tmpdir(), dirname(path)].flat()) {
    let copy: string | undefined;
    try {
      mkdirSync(place, { recursive: true });
      copy = join(mkdtempSync(join(place, "defcustom-ls-original-")), basename(path));
      withFile(copy, "wx", (descriptor) => setContents(descriptor, bytes));
      return copy;
    } catch (error) {
      // A write that broke off says more than a place that is closed to us.
      if (copy || !failure) failure = error;
      if (copy) discard(copy);
    }
  }
  throw failure;
}

/** When it throws, the file is as it was, or else the message tells where its old contents are. */
export function overwrite(path: string, bytes: Buffer): void {
  withFile(path, "r+", (descriptor) => {
    const { atimeMs, mtimeMs } = fstatSync(descriptor);
    const original = readFileSync(descriptor);
    const copy = safeCopy(path, original);
    try {
      setContents(descriptor, bytes);
    } catch (error) {
      attempt(() => setContents(descriptor, original));
      attempt(() => ftruncateSync(descriptor, original.length));
      if (!attempt(() => readFileSync(path).equals(original)))
        throw new Error(`${reasonOf(error)}, and the file is damaged; its old contents are in ${copy}`);
      // An editor that has the file open would otherwise ask about a change.
      attempt(() => futimesSync(descriptor, atimeMs / 1000, mtimeMs / 1000));
      discard(copy);
      throw error;
    }
    discard(copy);
  });
}
