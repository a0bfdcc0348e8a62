/** Which folder is a file's project. */
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { emacsHome, foldersAbove, isSamePath, isWithin } from "../source/paths";
import { LIMITS } from "../syntax/limits";
import { CONFIG_FILE } from "./config/config";
import { exists, realPath } from "./disk/access";
import { homeFolder } from "./disk/home";
import { dotEmacsIn } from "./installations/user-init";

export interface Root {
  readonly folder: string;
  /** How many of its folders are searched. */
  readonly mostFolders: number;
}

const MARKERS = [CONFIG_FILE, ".git", ".hg", ".jj", "Cask", "Eask", "Eldev", "early-init.el", "init.el"];

/** A home or temporary folder holds unrelated projects. */
export function isShared(folder: string): boolean {
  const real = realPath(folder);
  return (
    real === dirname(real) ||
    [homeFolder(), emacsHome(), tmpdir()].some((shared) => shared && realPath(shared) === real)
  );
}

export function rootAt(folder: string, mostFolders = Infinity): Root {
  return { folder, mostFolders: isShared(folder) ? 1 : mostFolders };
}

export function markedFolder(folder: string): string | undefined {
  return [folder, ...foldersAbove(folder)].find(
    (above) => MARKERS.some((marker) => exists(join(above, marker))) && !isShared(above),
  );
}

/** The nearest marked folder; failing that the current folder, if the file is in it, or else the file's own. */
export function rootOf(path: string, current?: string): Root {
  const marked = markedFolder(dirname(path));
  if (marked) return rootAt(marked);
  const folder = current && !isShared(current) && isWithin(current, path) ? current : dirname(path);
  return rootAt(folder, LIMITS.unmarkedProjectFolders);
}

/** A home folder's subfolders are not searched, but its `.emacs` and its `.emacs.d` are one configuration. */
export function withInitFolders(roots: readonly Root[]): Root[] {
  const added = roots
    .filter(({ folder, mostFolders }) => mostFolders === 1 && dotEmacsIn(folder).length > 0)
    .map(({ folder }) => join(folder, ".emacs.d"))
    .filter((folder) => exists(folder) && !roots.some((root) => realPath(root.folder) === realPath(folder)));
  return [...roots, ...added.map((folder) => rootAt(folder))];
}

export function rootHolds({ folder, mostFolders }: Root, path: string): boolean {
  return mostFolders > 1 ? isWithin(folder, path) : isSamePath(dirname(path), folder);
}
