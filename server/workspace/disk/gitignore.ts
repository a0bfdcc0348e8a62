/** What git would leave out of a folder: whatever .gitignore matches, unless it is tracked. */
import { basename, dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { isWithin } from "../../source/paths";
import { once, remember } from "../../syntax/memo";
import { realPath } from "./access";
import {
  detachedRepositories,
  ignoresCase,
  type Repository,
  repositoryAround,
  repositoryAt,
  smallText,
  trackedBy,
} from "./repository";

type Matcher = (path: string, isFolder: boolean) => ReturnType<Ignore["test"]>;

interface Folder {
  /** Git knows a file only by its path without links. */
  readonly real: string;
  readonly repository: Repository | undefined;
  /** Of the .gitignore files that apply, the nearest first. */
  readonly matchers: readonly Matcher[];
  /** It is entered only for the tracked files in it. */
  readonly isIgnored: boolean;
}

export function patternMatcher(folder: string, patterns: readonly string[] | string): Matcher {
  const matcher = once(() =>
    ignore({ allowRelativePaths: true, ignoreCase: ignoresCase(repositoryAround(folder)) }).add(patterns),
  );
  return (path, isFolder) => matcher().test(relative(folder, path).replaceAll(sep, "/") + (isFolder ? "/" : ""));
}

function matchersIn(folder: string): Matcher[] {
  const patterns = smallText(join(folder, ".gitignore"));
  return patterns ? [patternMatcher(folder, patterns)] : [];
}

function matches({ matchers, isIgnored }: Folder, path: string, isFolder: boolean): boolean {
  if (isIgnored) return true;
  for (const matcher of matchers) {
    const { ignored, unignored } = matcher(path, isFolder);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** For one walk down from `root`. */
export function gitIgnores(root: string): (path: string, isFolder: boolean) => boolean {
  const folders = new Map<string, Folder>();
  const trackers = new Map<Repository, (path: string) => boolean>();
  const detached = once(detachedRepositories);
  const isTracked = (repository: Repository | undefined, path: string): boolean =>
    (repository ? [repository] : detached()).some((each) => remember(trackers, each, () => trackedBy(each))(path));

  const realRoot = realPath(root);

  /** `*` leaves the choice to `git add -f`. Where we find no such choice, it says nothing. */
  const telling = (matchers: Matcher[], real: string, repository: Repository | undefined): Matcher[] =>
    matchers.filter(
      (matcher) =>
        ["init.el", "any-other.el"].some((name) => !matcher(join(real, name), false).ignored) ||
        isTracked(repository, real),
    );
  /** A folder that was asked for, by its name or by a link, is wanted even if it is ignored. */
  const enter = (real: string): Folder => {
    const repository = repositoryAround(real);
    const top = repository?.top ?? (isWithin(realRoot, real) ? realRoot : real);
    const matchers = matchersIn(real);
    for (let above = real; above.length > top.length; ) {
      above = dirname(above);
      matchers.push(...matchersIn(above).filter((matcher) => !matcher(real, true).ignored));
    }
    return { real, repository, matchers: telling(matchers, real, repository), isIgnored: false };
  };
  const descend = (parent: Folder, name: string): Folder => {
    const path = join(parent.real, name);
    const real = realPath(path);
    if (real !== path || repositoryAt(path)) return enter(real);
    const { repository } = parent;
    const own = name === ".emacs.d" ? telling(matchersIn(real), real, repository) : matchersIn(real);
    return { real, repository, matchers: [...own, ...parent.matchers], isIgnored: matches(parent, real, true) };
  };
  const folderAt = (path: string): Folder =>
    remember(folders, path, () =>
      path.length <= root.length ? enter(realRoot) : descend(folderAt(dirname(path)), basename(path)),
    );
  return (path, isFolder) => {
    const folder = folderAt(dirname(path));
    const real = join(folder.real, basename(path));
    return matches(folder, real, isFolder) && !isTracked(folder.repository, real);
  };
}
