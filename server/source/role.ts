/** Whose file this is, which decides what is worth saying about it. */
import { isWithin } from "./paths";
import type { SourceFile } from "./source-file";

/** "foreign": someone else's library, copied into a configuration. */
export type FileRole = "package" | "configuration" | "foreign";

/** The features of the files that Emacs, or a distribution, starts from. */
export const INIT_FEATURES = ["init", "early-init", ".emacs", "_emacs", ".spacemacs"];

const PERSONAL_NAME = /^(?:(?:early-)?init\.el|[._](?:emacs|gnus|spacemacs|viper)(?:\.el)?)$/i;
const PERSONAL_FOLDER = /^.*[\\/]\.(?:emacs|doom|spacemacs)\.d(?=[\\/])/;
const COPIES_FOLDER =
  /[\\/](?:site-lisp|site-elisp|vendor(?:ed)?|third[-_]?party|3rd[-_]?party|extern(?:als?)?|contrib|plugins|packages|el-get|elpa[\w.-]*|quelpa|lib|libs|local)[\\/]/;
/** As the archive of a release unpacks. */
const RELEASE_FOLDER = /[\\/](?!emacs-\d)[a-z][\w+-]*-\d+(?:\.\d+)+[\\/]/i;
/** These hold the user's own files, and often copies among them. */
const MIXED_FOLDER = /[\\/](?:e?lisp|themes)[\\/]/;
const AUTHOR = /^;+[ \t]*(?:Authors?|Maintainers?)[ \t]*:(.*)/gim;
const HOME_PAGE = /^;+[ \t]*(?:(?:X-)?URL|Homepage)[ \t]*:/im;
const PACKAGE_HEADER = /^;+[ \t]*(?:Package-Requires|(?:Package-)?Version)[ \t]*:/im;
const AUTHOR_HEADER = /^;+[ \t]*(?:Authors?[ \t]*:|Copyright\b|This \w+ is free software)/im;

/** A repository of dotfiles may keep its copies beside `.emacs.d`, and not in it. */
function hasSiteLispBeside(initFolder: string, path: string): boolean {
  const parent = /^.*[\\/](?=\.(?:emacs|doom|spacemacs)\.d$)/.exec(initFolder)?.[0];
  return parent !== undefined && isWithin(parent, path) && /^site-e?lisp[\\/]/.test(path.slice(parent.length));
}

/** Someone who asks for `folder` has not asked for the copies that lie further down. */
export function isCopyBelow(folder: string, path: string): boolean {
  return [COPIES_FOLDER, RELEASE_FOLDER, MIXED_FOLDER].some((pattern) => pattern.test(path.slice(folder.length)));
}

/** It is published somewhere and names its authors, and the init files have none of their names or addresses. */
function isByStrangers({ opening }: SourceFile, initTexts: () => readonly string[]): boolean {
  const authors = [...opening.matchAll(AUTHOR)]
    .flatMap(([, line = ""]) => line.split(/[<>(),]/))
    .map((part) => part.trim())
    .filter((part) => part.length > 2);
  const isPublished = authors.length > 0 && HOME_PAGE.test(opening);
  return isPublished && !initTexts().some((text) => authors.some((author) => text.includes(author)));
}

/** `initFolders` are those that hold an init file. `usesDialect`: it configures packages at top level. */
export function roleOf(
  file: SourceFile,
  initFolders: readonly string[],
  usesDialect: () => boolean,
  initTexts: () => readonly string[],
): FileRole {
  const { path, opening } = file;
  const homes = initFolders.filter((folder) => isWithin(folder, path));
  const home = homes.toSorted((a, b) => b.length - a.length)[0] ?? PERSONAL_FOLDER.exec(path)?.[0];
  const isPackage = PACKAGE_HEADER.test(opening);
  const isAmongCopies =
    home === undefined
      ? initFolders.some((folder) => hasSiteLispBeside(folder, path))
      : [COPIES_FOLDER, RELEASE_FOLDER].some((pattern) => pattern.test(path.slice(home.length)));
  if (isAmongCopies && (isPackage || AUTHOR_HEADER.test(opening))) return "foreign";
  if (PERSONAL_NAME.test(file.baseName)) return "configuration";
  const isAmongOwn = home !== undefined && !file.org && MIXED_FOLDER.test(path.slice(home.length));
  if (isAmongOwn && file.header.hasRequirements && isByStrangers(file, initTexts)) return "foreign";
  if (file.org)
    return file.header.hasRequirements && !INIT_FEATURES.includes(file.feature) ? "package" : "configuration";
  // Under an init file, a `Version` alone is what a template or an old copy leaves, and no sign of publishing.
  if (home !== undefined) return file.header.hasRequirements ? "package" : "configuration";
  return !isPackage && usesDialect() ? "configuration" : "package";
}
