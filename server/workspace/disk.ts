/** Reading and writing single files. */
import { closeSync, constants, fstatSync, mkdirSync, openSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { getSystemErrorMap } from "node:util";
import { gunzipSync } from "node:zlib";
import type writeFileAtomic from "write-file-atomic";
import { LIMITS } from "../syntax/limits";
import { type Decoded, decode, tooLarge } from "./decode";

/** Throws when the path is no readable file. */
export function readText(path: string): Decoded {
  // Opening a named pipe would otherwise wait for a writer.
  const descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("not a regular file");
    if (stats.size > LIMITS.fileBytes) return tooLarge();
    const bytes = readFileSync(descriptor);
    return path.endsWith(".gz") ? decompress(bytes) : decode(bytes);
  } finally {
    closeSync(descriptor);
  }
}

function decompress(compressed: Buffer): Decoded {
  try {
    const bytes = gunzipSync(compressed, { maxOutputLength: LIMITS.fileBytes, chunkSize: 256 * 1024 });
    return { ...decode(bytes), encode: () => undefined };
  } catch (error) {
    if (error instanceof RangeError) return tooLarge();
    throw new Error("not a valid gzip file", { cause: error });
  }
}

export async function readStandardInput(): Promise<Decoded> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > LIMITS.fileBytes) return tooLarge();
    chunks.push(chunk);
  }
  return decode(Buffer.concat(chunks));
}

/** Keeps an existing file's mode and owner, and writes through a symbolic link. */
export function writeAtomically(path: string, data: Buffer | string, mode?: number): void {
  const write: typeof writeFileAtomic = require("write-file-atomic");
  mkdirSync(dirname(path), { recursive: true });
  write.sync(path, data, { mode });
}

/** Differs once the file or folder has changed; empty when there is none. */
export function stampOf(path: string): string {
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}` : "";
}

export function exists(path: string): boolean {
  return stampOf(path) !== "";
}

/** For access that may fail without harm. */
export function attempt<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

/** A failure in a few words, without the path and the system call that Node's own message repeats. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return ("errno" in error && getSystemErrorMap().get(Number(error.errno))?.[1]) || error.message;
}
