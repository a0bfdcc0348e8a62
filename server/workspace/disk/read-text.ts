/** Reading a file or standard input as text. */
import { closeSync, constants, fstatSync, openSync, readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { LIMITS } from "../../syntax/limits";
import { attempt } from "./access";
import { type Decoded, decode, tooLarge } from "./decode";

const USUAL_COMPRESSION = 4;

/** Throws when the path is no readable file. */
export function withRegularFile<T>(path: string, use: (descriptor: number, size: number) => T): T {
  // Opening a named pipe would otherwise wait for a writer.
  const descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("not a regular file");
    return use(descriptor, stats.size);
  } finally {
    closeSync(descriptor);
  }
}

/** Throws likewise. */
export function readText(path: string): Decoded {
  return withRegularFile(path, (descriptor, size) => {
    if (size > LIMITS.fileBytes) return tooLarge();
    const bytes = readFileSync(descriptor);
    return path.endsWith(".gz") ? decompress(bytes) : decode(bytes);
  });
}

/** Roughly, and without reading it. */
export function sizeOfText(path: string): number {
  return (attempt(() => statSync(path).size) ?? 0) * (path.endsWith(".gz") ? USUAL_COMPRESSION : 1);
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
