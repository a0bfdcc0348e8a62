/** The files in the user's cache folder. A damaged, foreign or unwritable one costs time and nothing else. */
import { accessSync, constants, mkdirSync, readFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { BUILD_ID } from "../bundle/build";
import { attempt, reasonOf, writeAtomically } from "./access";
import { homeFolder } from "./home";

/** Undefined for a user without a home: a shared temporary folder is no place for bytecode that we run. */
export function cacheFolder(): string | undefined {
  const { DEFCUSTOM_LS_CACHE, LOCALAPPDATA, XDG_CACHE_HOME = "" } = process.env;
  if (DEFCUSTOM_LS_CACHE) return resolve(DEFCUSTOM_LS_CACHE);
  const home = homeFolder();
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "defcustom-ls", "Cache");
  if (process.platform === "darwin") return home && join(home, "Library", "Caches", "defcustom-ls");
  return isAbsolute(XDG_CACHE_HOME)
    ? join(XDG_CACHE_HOME, "defcustom-ls")
    : home && join(home, ".cache", "defcustom-ls");
}

/** Why nothing can be kept there, if so. */
export function cacheProblem(): string | undefined {
  const folder = cacheFolder();
  if (!folder) return "there is no home folder";
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

export function isInCache(path: string): boolean {
  const folder = cacheFolder();
  return folder !== undefined && path.startsWith(join(folder, "sources"));
}

function checkLine(body: Uint8Array): string {
  return `defcustom-ls ${BUILD_ID} ${crc32(body)}\n`;
}

/** Undefined unless this very build wrote it, and it is whole. */
export function readCache(name: string): Buffer | undefined {
  const folder = cacheFolder();
  const bytes = folder ? attempt(() => readFileSync(join(folder, name))) : undefined;
  const body = bytes?.subarray(bytes.subarray(0, 200).indexOf("\n") + 1);
  return body && bytes?.toString("latin1", 0, bytes.length - body.length) === checkLine(body) ? body : undefined;
}

export function writeCache(name: string, body: Uint8Array): void {
  const folder = cacheFolder();
  // The check line finds a file that never reached the disk, so there is no need to wait for that.
  if (folder)
    attempt(() =>
      writeAtomically(join(folder, name), Buffer.concat([Buffer.from(checkLine(body)), body]), { fsync: false }),
    );
}
