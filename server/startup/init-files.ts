/** The ways in which Emacs could start from a project's files. */
import { DOOM_USER_FILES, UNDER_FRAMEWORK } from "../emacs/start-up";
import type { World } from "../lisp/scope";
import { isSamePath, isWithin } from "../source/paths";
import { type Program, programsOf } from "../source/programs";
import type { SourceFile } from "../source/source-file";

export interface InitFile {
  readonly file: SourceFile;
  readonly program: Program;
  readonly folder: string;
}

export interface Start {
  /** In the order in which Emacs loads them. */
  readonly roots: readonly InitFile[];
  /** The folder that stands for `user-emacs-directory`. */
  readonly home: string;
  /** The `.emacs` among the roots, which Emacs loads in place of that folder's init.el. */
  readonly dotEmacs?: InitFile;
  /** Doom or Spacemacs loads the roots, after libraries of its own. */
  readonly isUnderFramework: boolean;
}

function named(features: readonly string[], world: World): InitFile[] {
  return features.flatMap((feature) =>
    [...world.filesWith("feature", feature, ["workspace"])].flatMap((file) =>
      programsOf(file)
        .filter((program) => program.feature === feature)
        .map((program) => ({ file, program, folder: program.path.replace(/[^\\/]*$/, "") })),
    ),
  );
}

/** A repository of dotfiles may call `.emacs.d` anything; but Emacs never joins a `.emacs` to the XDG folder. */
function homeOf({ folder }: InitFile, homes: readonly string[]): string {
  const possible = homes.filter((home) => !/[\\/]\.config[\\/]emacs[\\/]$/.test(home));
  const beside = possible.find((home) => isSamePath(home.replace(/\.emacs\.d[\\/]$/, ""), folder));
  return beside ?? (possible.length === 1 ? possible[0] : undefined) ?? folder;
}

function startFrom(roots: readonly InitFile[], home: string, world: World): Start {
  const marks = roots.flatMap(({ file }) => file.formsMatching(UNDER_FRAMEWORK));
  const more = marks.some(({ head }) => head === "doom!") ? named(DOOM_USER_FILES, world) : [];
  // An Org file stands for what is tangled from it.
  const isTangled = ({ file, program }: InitFile): boolean =>
    !file.org && more.some((other) => other.file.org && other.program.path === program.path);
  const own = more.filter((each) => each.folder === home && !isTangled(each));
  return { roots: [...roots, ...own], home, isUnderFramework: marks.length > 0 };
}

/** Those from a `.emacs` come first. An init file below another's folder is a module's. */
export function startsOf(world: World): Start[] {
  const inFolders = named(["early-init", "init"], world);
  const isTop = ({ folder }: InitFile): boolean =>
    !inFolders.some((other) => isWithin(other.folder, folder) && !isSamePath(other.folder, folder));
  const tops = inFolders.filter(isTop);
  const homes = [...new Set(tops.map(({ folder }) => folder))];
  const rootsIn = (home: string): InitFile[] => tops.filter(({ folder }) => folder === home);
  const fromDots = named([".emacs", "_emacs"], world)
    .filter(isTop)
    .map((dotEmacs) => {
      const home = homeOf(dotEmacs, homes);
      const early = rootsIn(home).filter(({ program }) => program.feature === "early-init");
      return { ...startFrom([...early, dotEmacs], home, world), dotEmacs };
    });
  return [...fromDots, ...homes.map((home) => startFrom(rootsIn(home), home, world))];
}

/** The file lies in a folder of this configuration. */
export function isPartOf({ home, dotEmacs }: Start, { path }: SourceFile): boolean {
  return isWithin(home, path) || (dotEmacs !== undefined && isWithin(dotEmacs.folder, path));
}
