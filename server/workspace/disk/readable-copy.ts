/** Few editors open a .el.gz, so a jump into one goes to a read-only copy. */
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { SourceFile } from "../../source/source-file";
import { once } from "../../syntax/memo";
import { attempt, exists, stampOf, writeAtomically } from "./access";
import { cacheFolder } from "./cache";

const READ_ONLY = 0o444;
const fallbackFolder = once(() => mkdtempSync(join(tmpdir(), "defcustom-ls-")));

export function openablePath({ path, baseName, text }: SourceFile): string {
  if (!path.endsWith(".gz")) return path;
  const copyIn = (folder: string): string => {
    const copy = join(folder, "sources", crc32(`${path} ${stampOf(path)}`).toString(16), baseName);
    if (!exists(copy)) writeAtomically(copy, text, { mode: READ_ONLY });
    return copy;
  };
  const cache = cacheFolder();
  return attempt(() => cache && copyIn(cache)) ?? attempt(() => copyIn(fallbackFolder())) ?? path;
}
