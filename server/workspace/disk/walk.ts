/** Finding the Lisp files under a folder. */
import { readdir, readdirSync, realpath, realpathSync, stat, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fdir } from "fdir";
import ignore, { type Ignore } from "ignore";
import { isOrgPath, languageByName } from "../../source/language";
import { remember } from "../../syntax/memo";
import { wordSet } from "../../syntax/text";
import { attempt, exists, realPath } from "./access";
import { readText } from "./read-text";

/** Tools' own folders, and those in which package managers keep other people's code. */
const NEVER_PROJECT = wordSet(
  ".git .hg .svn .jj .cask .eask .eldev .cache .local node_modules eln-cache elpa straight elpaca",
);

function isToolFolder(name: string): boolean {
  return NEVER_PROJECT.has(name) || /^elpa-\d/.test(name);
}

export interface WalkOptions {
  /** Skips what a project does not count as its own: `NEVER_PROJECT`, .gitignore's patterns and `isExcluded`. */
  readonly project?: { isExcluded(path: string, isFolder: boolean): boolean };
  readonly mostFolders?: number;
  readonly onFolder?: (folder: string) => void;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function isInToolFolder(root: string, path: string): boolean {
  return relative(root, path).split(sep).some(isToolFolder);
}

export function* foldersAbove(path: string): Generator<string> {
  for (let below = path, folder = dirname(path); folder !== below; below = folder, folder = dirname(folder))
    yield folder;
}

/** The top of the work tree that holds a folder. */
export function workTreeOf(folder: string): string | undefined {
  return [folder, ...foldersAbove(folder)].find((above) => exists(join(above, ".git")));
}

export function patternMatcher(
  folder: string,
  patterns: readonly string[] | string,
): (path: string, isFolder: boolean) => ReturnType<Ignore["test"]> {
  const matcher = ignore({ allowRelativePaths: true }).add(patterns);
  return (path, isFolder) => matcher.test(relative(folder, path).replaceAll(sep, "/") + (isFolder ? "/" : ""));
}

/** Tells whether the .gitignore files between `root`'s repository and a path leave that out. */
function gitIgnores(root: string): (path: string, isFolder: boolean) => boolean {
  const top = workTreeOf(root) ?? root;
  const matchers = new Map<string, ReturnType<typeof patternMatcher> | undefined>();
  const matcherOf = (folder: string): ReturnType<typeof patternMatcher> | undefined => {
    const path = join(folder, ".gitignore");
    const patterns = exists(path) ? attempt(() => readText(path).text) : undefined;
    const matcher = patterns ? patternMatcher(folder, patterns) : undefined;
    // A folder that was asked for by name is wanted, even if it is ignored.
    return folder.length < root.length && matcher?.(root, true).ignored ? undefined : matcher;
  };
  return (path, isFolder) => {
    for (const folder of foldersAbove(path)) {
      const { ignored, unignored } = remember(matchers, folder, () => matcherOf(folder))?.(path, isFolder) ?? {};
      if (ignored || unignored || folder === top) return ignored === true;
    }
    return false;
  };
}

export function isLispPath(path: string): boolean {
  // `.#name.el` is the lock of a file that is being edited.
  return languageByName(path) !== "other" && !basename(path).startsWith(".#");
}

/** A project's Lisp may also stand in its Org files. */
export function isSourcePath(path: string): boolean {
  return isLispPath(path) || (isOrgPath(path) && !basename(path).startsWith(".#"));
}

function crawler(
  root: string,
  { project, mostFolders = Infinity, onFolder }: WalkOptions,
  links: string[],
): { sync(): string[]; withPromise(): Promise<string[]> } {
  const isIgnored = project && gitIgnores(root);
  const isLeftOut = (path: string, isFolder: boolean): boolean =>
    Boolean(isIgnored?.(path, isFolder) || project?.isExcluded(path, isFolder));
  let folders = 1;
  // It resolves each link that it meets, and nothing else.
  const noting = <Resolve extends (path: string, ...rest: never[]) => unknown>(resolveLink: Resolve): Resolve =>
    ((path, ...rest) => {
      links.push(path);
      return resolveLink(path, ...rest);
    }) as Resolve;
  const watched = {
    readdir,
    readdirSync,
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
    .filter((path) => (project ? isSourcePath(path) : isLispPath(path)) && !isLeftOut(path, false))
    .crawl(root);
}

/** Sorted, and without the second paths that links give to files which the walk has found anyway. */
function withoutRepeats(root: string, paths: string[], links: readonly string[]): string[] {
  const realRoot = realPath(root);
  const byTarget = new Map<string, string>();
  for (const path of paths.sort()) {
    const direct = realRoot + path.slice(root.length);
    const target = links.some((link) => path.startsWith(link)) ? realPath(path) : direct;
    if (!byTarget.has(target) || target === direct) byTarget.set(target, path);
  }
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
  return withoutRepeats(root, crawler(root, options, links).sync(), links);
}

export async function findLispFilesInBackground(root: string, options: WalkOptions): Promise<string[]> {
  const links: string[] = [];
  return withoutRepeats(root, await crawler(root, options, links).withPromise(), links);
}
