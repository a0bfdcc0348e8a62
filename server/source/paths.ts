/** Paths as Emacs reads them, and comparing them without the disk. */
import { homedir } from "node:os";
import { dirname, sep } from "node:path";

/** Windows ignores case, and editors send `c:` where the system says `C:`. */
function comparable(path: string, separator: string): string {
  return separator === "/" ? path : path.toLowerCase().replaceAll("\\", "/");
}

/** Whether `path` is `folder` or lies below it. Both are absolute and without `..`; `folder` may end in a separator. */
export function isWithin(folder: string, path: string, separator: string = sep): boolean {
  const [outer, inner] = [comparable(folder, separator), comparable(path, separator)];
  return inner.startsWith(outer) && (outer.endsWith("/") || (inner[outer.length] ?? "/") === "/");
}

export function isSamePath(one: string, other: string, separator: string = sep): boolean {
  return comparable(one, separator) === comparable(other, separator);
}

export function* foldersAbove(path: string): Generator<string> {
  for (let below = path, folder = dirname(path); folder !== below; below = folder, folder = dirname(folder))
    yield folder;
}

/** What `~` means to Emacs. On Windows that is not the user's profile; a container's user may have none. */
export function emacsHome({ HOME, APPDATA } = process.env, platform = process.platform): string | undefined {
  if (HOME || platform === "win32") return HOME || APPDATA;
  try {
    return homedir() || undefined;
  } catch {
    return undefined;
  }
}

/** With a leading `~` spelled out as Emacs would. */
export function expandEmacsHome(path: string): string {
  return path.replace(/^~(?=$|[\\/])/, (tilde) => emacsHome() ?? tilde);
}
