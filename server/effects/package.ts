/** The package that a file belongs to, whose main file speaks for all of them. */
import { stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { Header } from "../source/header";
import type { SourceFile } from "../source/source-file";
import { cdr, isCons, isName, quoted } from "../syntax/datum";
import { commonest } from "../syntax/search";
import { escapeRegExp } from "../syntax/text";
import { keywordValue } from "./declarations";

/** How many of the folders above a file may bear its package's name, as in NAME/src/elisp. */
const NAMING_FOLDERS = 3;
const WAITING = /\((?:(?:with-)?eval-after-load|featurep|use-package|declare-function)/g;
const TEST_LIBRARIES = ["ert", "buttercup"];

/** The name, version and requirements of the package: the file's own, unless it has a main file elsewhere. */
export function packageOf(scope: Scope): Header {
  return scope.inFile(mainFileOf(scope)).header;
}

export function mainFileOf(scope: Scope): SourceFile {
  const { file, world, header } = scope;
  if (header.hasRequirements) return file;
  const relatives = relatedFeatures(scope).flatMap((feature) =>
    [...world.filesWith("feature", feature, ["workspace"])].filter((other) => other !== file && isNear(other, file)),
  );
  return (
    relatives.find((other) => other.header.hasRequirements) ??
    [file, ...relatives].find((other) => other.header.version !== undefined) ??
    relatives.findLast((other) => file.feature.startsWith(`${other.feature}-`)) ??
    file
  );
}

/** The features that a main file could have, likeliest first. */
function relatedFeatures(scope: Scope): string[] {
  const { feature, path } = scope.file;
  // A checkout's name often has more to it: emacs-NAME, NAME.el, NAME-1.2.
  const fromFolders = foldersOf(path)
    .slice(-NAMING_FOLDERS)
    .reverse()
    .flatMap((folder) => folder.toLowerCase().split(/[^\w-]+/))
    .flatMap((word) => [word, word.replace(/^emacs-|-(?:el|emacs|\d+)$/g, "")]);
  const candidates = [...stemsOf(feature), feature, ...fromFolders].flatMap((stem) => [stem, `${stem}-mode`]);
  return [...new Set(candidates)].filter((name) => scope.has("feature", name, ["workspace"]));
}

function foldersOf(path: string): string[] {
  return path.split(/[\\/]/).slice(0, -1);
}

/** In the file's folder, in one above it, or in one beside it, as lisp/ is to extensions/. */
function isNear(main: SourceFile, file: SourceFile): boolean {
  const [theirs, ours] = [foldersOf(main.path), foldersOf(file.path)];
  const shared = /^(?:lisp|elisp|src)$/.test(theirs.at(-1) ?? "") ? theirs.slice(0, -1) : theirs;
  return shared.every((folder, index) => folder === ours[index]);
}

/** The start that the package's names share. */
function prefixOf(scope: Scope): string {
  return stemOf(packageOf(scope).packageName ?? scope.file.feature);
}

export function hasPrefix(name: string, prefix: string): boolean {
  return name.startsWith(prefix) && /^(?:$|[-/:])/.test(name.slice(prefix.length));
}

/**
 * What the package calls itself in `:package-version`: what its neighbours say, in this file or else in the main one.
 * `isAttested` is false when the name of one file is all that there is to go by.
 */
export function versionedName(scope: Scope): { name: string; isAttested: boolean } | undefined {
  const main = mainFileOf(scope);
  for (const file of new Set([scope.file, main])) {
    const names = namesInVersions(scope.inFile(file));
    const name = commonest(names);
    if (name !== undefined)
      return { name, isAttested: names.filter((each) => each === name).length > names.length / 2 };
  }
  const { packageName, hasRequirements, version } = scope.inFile(main).header;
  return packageName === undefined
    ? undefined
    : { name: packageName, isAttested: hasRequirements || version !== undefined };
}

function namesInVersions(scope: Scope): string[] {
  const definitions = (["option", "face", "group"] as const).flatMap((kind) => scope.allLocal(kind));
  return definitions.flatMap(({ declaration }) => {
    const pair = declaration && quoted(keywordValue(declaration, ":package-version"));
    return isCons(pair) && isName(pair.items[0]) && cdr(pair).kind === "string" ? [pair.items[0].name] : [];
  });
}

/** The libraries that the file or its package asks for, needed or optional, and that are not installed here. */
function missingLibraries(scope: Scope): string[] {
  const asked = [...scope.localNames("requirement"), ...packageOf(scope).dependencies];
  return asked.filter((feature) => !scope.has("feature", feature));
}

function stemOf(feature: string): string {
  return feature.replace(/-mode$/, "");
}

/** It bears the package's prefix, and no library that we lack shares that. */
export function isOwnName(name: string, scope: Scope): boolean {
  const prefix = prefixOf(scope);
  if (!hasPrefix(name, prefix) && name !== scope.file.feature) return false;
  // What a package requires without listing it as a dependency is part of it: generated, or a compiled module.
  const { hasRequirements, dependencies } = packageOf(scope);
  const others = missingLibraries(scope).filter((feature) => !hasRequirements || dependencies.includes(feature));
  return !others.some(
    (feature) =>
      hasPrefix(feature, name) ||
      (hasPrefix(name, stemOf(feature)) && !hasPrefix(prefix, stemOf(feature))) ||
      name === stemOf(feature),
  );
}

/** By its prefix it may belong to a library that is not installed here, which the file loads or is named after. */
export function mayBeForeign(name: string, scope: Scope): boolean {
  if (isOwnName(name, scope)) return false;
  const [word = name] = name.split(/[-/]/);
  const isKnown = scope.has("feature", word) || scope.has("feature", `${word}-mode`);
  if (missingLibraries(scope).some((feature) => hasPrefix(name, stemOf(feature)) || hasPrefix(feature, name)))
    return true;
  const feature = new RegExp(
    `(?:(?<=declare-function)\\s+\\S+|(?<!declare-function))\\s+['"]?(?:ext:)?${escapeRegExp(word)}[-\\s")]`,
    "y",
  );
  const waitsForIt = (now: Scope): boolean =>
    now.matches(WAITING).some(({ 0: head, index, input }) => {
      feature.lastIndex = index + head.length;
      return feature.test(input);
    });
  return !isKnown && (scope.file.feature.split("-").slice(1).includes(word) || scope.ask(waitsForIt));
}

/** Other people will see the file's declarations in Customize: it is no configuration, and no test. */
export function isPublished(scope: Scope): boolean {
  return scope.role !== "configuration" && !TEST_LIBRARIES.some((name) => scope.local("requirement", name).length > 0);
}
