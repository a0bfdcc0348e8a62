/** Few editors open a .el.gz, so a jump into one goes to a read-only copy. */
import { mkdtempSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { SourceFile } from "../../source/source-file";
import { once } from "../../syntax/memo";
import { attempt, stampOf } from "./access";
import { cacheFolder, writeDisposable } from "./cache";

const READ_ONLY = 0o444;
const fallbackFolder = once(() => mkdtempSync(join(tmpdir(), "defcustom-ls-")));

export function openablePath({ path, baseName, text }: SourceFile): string {
  if (!path.endsWith(".gz")) return path;
  const bytes = Buffer.from(text);
  const copyIn = (folder: string | undefined): string | undefined => {
    if (!folder) return undefined;
    const copy = join(folder, "sources", crc32(`${path} ${stampOf(path)}`).toString(16), baseName);
    const isWhole = attempt(() => statSync(copy).size) === bytes.length;
    return isWhole || writeDisposable(copy, bytes, READ_ONLY) ? copy : undefined;
  };
  return copyIn(cacheFolder()) ?? copyIn(attempt(fallbackFolder)) ?? path;
}
