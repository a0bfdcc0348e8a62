/** Finding the Lisp files under a folder. */
import { type Dirent, readdir, readdirSync, realpath, realpathSync, stat, statSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { fdir } from "fdir";
import { formatOf } from "../../source/documents/format";
import { isOrgPath, languageByName } from "../../source/language";
import { isWithin } from "../../source/paths";
import { remember } from "../../syntax/memo";
import { wordSet } from "../../syntax/text";
import { realPath } from "./access";
import { gitIgnores } from "./gitignore";

/** Tools' own folders, and those in which package managers keep other people's code. */
const NEVER_PROJECT = wordSet(
  ".git .hg .svn .jj .cask .eask .eldev .cache .local node_modules eln-cache elpa straight elpaca",
);

export function isToolFolder(name: string): boolean {
  return NEVER_PROJECT.has(name) || /^elpa-\d/.test(name);
}

export interface WalkOptions {
  /** Skips what a project does not count as its own: `NEVER_PROJECT`, what git ignores and `isExcluded`. */
  readonly project?: { isExcluded(path: string, isFolder: boolean): boolean };
  /** Also finds a project's Markdown and Texinfo files. */
  readonly withDocuments?: boolean;
  readonly mostFolders?: number;
  /** A file elsewhere that belongs with those of the folder. */
  readonly outsider?: string;
  readonly onFolder?: (folder: string) => void;
  /** Hears of each folder and source file that .gitignore leaves out. */
  readonly onIgnored?: (path: string) => void;
  readonly onUnreadable?: (path: string, error: unknown) => void;
}

export function isInToolFolder(root: string, path: string): boolean {
  return relative(root, path).split(sep).some(isToolFolder);
}

export function isLispPath(path: string): boolean {
  // `.#name.el` is the lock of a file that is being edited.
  return languageByName(path) !== "other" && !basename(path).startsWith(".#");
}

/** A project's Lisp may also stand in its Org files. */
export function isSourcePath(path: string): boolean {
  return isLispPath(path) || (isOrgPath(path) && !basename(path).startsWith(".#"));
}

type Listing = { withFileTypes: true };

function crawler(
  root: string,
  { project, withDocuments, mostFolders = Infinity, onFolder, onIgnored, onUnreadable }: WalkOptions,
  links: string[],
): { sync(): string[]; withPromise(): Promise<string[]> } {
  const isIgnored = project && gitIgnores(root);
  const isLeftOut = (path: string, isFolder: boolean): boolean => {
    if (!isIgnored?.(path, isFolder)) return project?.isExcluded(path, isFolder) === true;
    onIgnored?.(path);
    return true;
  };
  const isWanted = (path: string): boolean =>
    project ? isSourcePath(path) || (withDocuments === true && formatOf(path) !== undefined) : isLispPath(path);
  let folders = 1;
  const onFailure = (path: string, error: NodeJS.ErrnoException): void => {
    // It has gone since it was listed.
    if (error.code !== "ENOENT") onUnreadable?.(resolve(path), error);
  };
  // It resolves each link that it meets, and nothing else.
  const noting = <Resolve extends (path: string, ...rest: never[]) => unknown>(resolveLink: Resolve): Resolve =>
    ((path, ...rest) => {
      links.push(path);
      return resolveLink(path, ...rest);
    }) as Resolve;
  // By itself, fdir either stops at the first folder that it cannot list or keeps all of them to itself.
  const list = (path: string, options: Listing, done: (error: null, entries: Dirent[]) => void): void =>
    readdir(path, options, (error, entries) => {
      if (error) onFailure(path, error);
      done(null, entries ?? []);
    });
  const listSync = (path: string, options: Listing): Dirent[] => {
    try {
      return readdirSync(path, options);
    } catch (error) {
      onFailure(path, error as NodeJS.ErrnoException);
      return [];
    }
  };
  const watched = {
    readdir: list as unknown as typeof readdir,
    readdirSync: listSync as typeof readdirSync,
    stat,
    statSync,
    realpath: noting(realpath),
    realpathSync: noting(realpathSync),
  };
  return new fdir({ includeBasePath: true, fs: watched })
    .withSymlinks({ resolvePaths: false })
    .exclude((name, path) => {
      const folder = resolve(path);
      if (name === ".git" || (project && isToolFolder(name)) || isLeftOut(folder, true) || ++folders > mostFolders)
        return true;
      onFolder?.(folder);
      return false;
    })
    .filter((path) => isWanted(path) && !isLeftOut(path, false))
    .crawl(root);
}

/** Sorted, and without the second paths that links give to files which the walk has found anyway. */
function withoutRepeats(root: string, paths: string[], links: readonly string[], outsider?: string): string[] {
  const realRoot = realPath(root);
  const byTarget = new Map<string, string>();
  for (const path of paths.sort()) {
    const direct = realRoot + path.slice(root.length);
    const target = links.some((link) => isWithin(link, path)) ? realPath(path) : direct;
    if (!byTarget.has(target) || target === direct) byTarget.set(target, path);
  }
  if (outsider && isLispPath(outsider)) remember(byTarget, realPath(outsider), () => outsider);
  return [...byTarget.values()].sort();
}

/** In their order, with the first of the paths that lead to one file. */
export function distinctFiles(paths: readonly string[]): string[] {
  const byTarget = new Map<string, string>();
  for (const path of paths) remember(byTarget, realPath(path), () => path);
  return [...byTarget.values()];
}

export function findLispFiles(root: string, options: WalkOptions = {}): string[] {
  const links: string[] = [];
  return withoutRepeats(root, crawler(root, options, links).sync(), links, options.outsider);
}

export async function findLispFilesInBackground(root: string, options: WalkOptions): Promise<string[]> {
  const links: string[] = [];
  return withoutRepeats(root, await crawler(root, options, links).withPromise(), links, options.outsider);
}
