/** Whether a configuration is at home: all that its Emacs can load is on this disk, and we know where. */
import { readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { fdir } from "fdir";
import type { Home, Unindexed } from "../../lisp/home";
import { expandEmacsHome, isSamePath, isWithin } from "../../source/paths";
import { once, remember } from "../../syntax/memo";
import { attempt, exists, namesIn, realPath } from "../disk/access";
import { withRegularFile } from "../disk/read-text";
import { isToolFolder } from "../disk/walk";
import { isShared } from "../roots";
import { initFolders } from "./init-folders";
import type { Libraries } from "./libraries";
import { isInStore, isInstalledPackage } from "./stores";
import { userInit } from "./user-init";

const LOADABLE = /\.(?:elc?|so|dylib|dll)$/;
/** What gives away a framework's checkout. It loads its modules, and the user's files, in ways of its own. */
const FRAMEWORKS = { Doom: "lisp/doom.el", Spacemacs: "core/core-spacemacs.el" };
const DEEPEST_FOLDER = 4;

/** A compiled file stands for itself only without its source, and a tree-sitter grammar has no Lisp names. */
function isWorthReading(path: string): boolean {
  if (!LOADABLE.test(path) || /^(?:\.#|libtree-sitter)/.test(basename(path))) return false;
  const source = path.replace(/\.elc$/, ".el");
  return source === path || !(exists(source) || exists(`${source}.gz`));
}

function loadableIn(folder: string): string[] {
  const names = new Set(namesIn(folder));
  return [...names]
    .filter((name) => !(name.endsWith(".elc") && names.has(name.slice(0, -1))))
    .map((name) => join(folder, name))
    .filter(isWorthReading);
}

/** They answer until the project's files or the libraries change. */
export class Homes {
  readonly #homes = new Map<string, Home>();
  readonly #files = new Map<string, Unindexed>();
  readonly #named = new Map<string, readonly string[]>();

  constructor(
    private readonly libraries: Libraries,
    /** The project has the file, or the Org file that it is tangled from. */
    private readonly isIndexed: (path: string) => boolean,
  ) {}

  of(initFile: string): Home {
    return remember(this.#homes, initFile, () => {
      const above = dirname(initFile);
      const folder =
        /^[._]emacs/.test(basename(initFile)) && exists(join(above, ".emacs.d")) ? join(above, ".emacs.d") : above;
      const own = once(() => this.#unindexedIn(folder));
      return {
        ...this.#judge(initFile, folder),
        unindexed: (named) =>
          [...new Set([...own(), ...named.flatMap((name) => this.#namedBy(name, folder))])].map((path) =>
            this.#file(path),
          ),
      };
    });
  }

  #judge(initFile: string, folder: string): Pick<Home, "isAtHome" | "reason"> {
    const { editor, emacs } = this.libraries;
    const isFolder = (other: string | undefined): boolean =>
      other !== undefined && isSamePath(realPath(other), realPath(folder));
    const framework = Object.entries(FRAMEWORKS).find(([, file]) => exists(join(folder, file)))?.[0];
    if (framework) return { isAtHome: false, reason: `it is a checkout of ${framework}` };
    if (emacs?.unresolved) return { isAtHome: false, reason: `the library of ${emacs.unresolved} was not found` };
    const user = userInit();
    const isStarted = [user?.init, user?.earlyInit].some((path) => path && realPath(path) === realPath(initFile));
    if (editor.userEmacsDirectory !== undefined) {
      if (
        isFolder(editor.userEmacsDirectory) ||
        (isStarted && isSamePath(user?.folder ?? "", editor.userEmacsDirectory))
      )
        return { isAtHome: true, reason: "the editor's Emacs started from it" };
    } else if (isStarted || (isFolder(user?.folder) && !isShared(folder)))
      return { isAtHome: true, reason: "this machine's Emacs starts from it" };
    const isOwnPackage = (root: string): boolean =>
      isWithin(folder, root) && (isInStore(root) || isInstalledPackage(root));
    return !isShared(folder) && this.libraries.specOf("package").roots.some(isOwnPackage)
      ? { isAtHome: true, reason: "it holds its own package folder" }
      : { isAtHome: false, reason: "this machine's Emacs does not start from it, and it holds no package folder" };
  }

  /** What git ignores, what the init files load from elsewhere, and what is only compiled. */
  #unindexedIn(folder: string): string[] {
    const { libraries } = this;
    const inFolder = isShared(folder)
      ? []
      : new fdir({ includeBasePath: true })
          .withMaxDepth(DEEPEST_FOLDER)
          .exclude((name, path) => isToolFolder(name) || libraries.holds(join(path, "_")))
          .filter(isWorthReading)
          .crawl(folder)
          .sync();
    const compiled = libraries.installed.fact("only compiled", () =>
      (libraries.table("package")?.listing.folders ?? [])
        .flatMap(([path]) => loadableIn(path))
        .filter((path) => !path.endsWith(".el")),
    );
    const loaded = initFolders(folder).loaded.flatMap((name) => this.#namedBy(name, folder));
    return [...inFolder.filter((path) => this.#isUnread(path)), ...loaded, ...compiled];
  }

  /** The files that a string in a call of `load` may stand for. */
  #namedBy(name: string, folder: string): readonly string[] {
    return remember(this.#named, `${folder}\n${name}`, () => {
      const expanded = expandEmacsHome(name);
      const path = resolve(folder, expanded);
      const itself = exists(path) && namesIn(path).length === 0 ? [path] : [];
      // The walk of the folder has found all but those with another ending, as a custom file may have.
      if (!isAbsolute(expanded) && !name.startsWith("../"))
        return itself.filter((each) => !LOADABLE.test(each) && !each.endsWith(".org") && this.#isUnread(each));
      const inside = isShared(path) ? [] : loadableIn(path);
      const files = [`${path}.el`, `${path}.elc`].filter((each) => exists(each) && isWorthReading(each));
      return [...inside, ...files, ...itself].filter((each) => this.#isUnread(each));
    });
  }

  #isUnread(path: string): boolean {
    const isKnown = (each: string): boolean => this.isIndexed(each) || this.isIndexed(each.replace(/\.el$/, ".org"));
    return !isKnown(path) && !isKnown(realPath(path)) && !(path.endsWith(".el") && this.libraries.holds(path));
  }

  #file(path: string): Unindexed {
    return remember(this.#files, path, () => {
      // Byte code and modules have their names in plain text.
      const bytes = once(() => attempt(() => withRegularFile(path, (descriptor) => readFileSync(descriptor))));
      return { path, feature: basename(path).replace(LOADABLE, ""), has: (name) => bytes()?.includes(name) ?? false };
    });
  }
}
