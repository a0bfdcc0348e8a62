/** Looking at files, and failing at it. */
import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";

/** Differs once the file or folder has changed; empty when there is none. */
export function stampOf(path: string): string {
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}` : "";
}

/** Throws when there is nothing there, or a folder that we may not read. */
export function isFolder(path: string): boolean {
  return statSync(path).isDirectory() && readdirSync(path) !== undefined;
}

/** With every link followed, as far as the path exists. */
export function realPath(path: string): string {
  const real = attempt(() => realpathSync.native(path));
  return real ?? (dirname(path) === path ? path : join(realPath(dirname(path)), basename(path)));
}

/** Empty for what is no readable folder. */
export function namesIn(folder: string): string[] {
  return attempt(() => readdirSync(folder)) ?? [];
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
