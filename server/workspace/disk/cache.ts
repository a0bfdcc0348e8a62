/** The files in the user's cache folder. A damaged, foreign or unwritable one costs time and nothing else. */
import { accessSync, constants, mkdirSync, readFileSync, renameSync, unlinkSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { isWithin } from "../../source/paths";
import { BUILD_ID } from "../bundle/build";
import { attempt, reasonOf } from "./access";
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
  return folder !== undefined && isWithin(join(folder, "sources"), path);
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

/** A write broke off. With any other failure the place is closed to us, and we do without it. */
const BROKEN_WRITE = /^(?:ENOSPC|EDQUOT|EFBIG|EIO)$/;

let onBrokenWrite = (message: string): void => console.error(`defcustom-ls: ${message}`);

export function whenWriteBreaks(listener: (message: string) => void): void {
  onBrokenWrite = listener;
}

/** Writes one of our own files whole or not at all, and tells which. Others may be reading or writing it meanwhile. */
export function writeDisposable(path: string, bytes: Uint8Array, mode?: number): boolean {
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Readers tell a file that never reached the disk, so there is no need to wait for that.
    writeFileSync(draft, bytes, { mode, flag: "wx" });
    renameSync(draft, path);
    return true;
  } catch (error) {
    attempt(() => unlinkSync(draft));
    if (BROKEN_WRITE.test((error as NodeJS.ErrnoException).code ?? ""))
      onBrokenWrite(`${path}: not written to the cache: ${reasonOf(error)}`);
    return false;
  }
}

export function writeCache(name: string, body: Uint8Array): void {
  const folder = cacheFolder();
  if (folder) writeDisposable(join(folder, name), Buffer.concat([Buffer.from(checkLine(body)), body]));
}
