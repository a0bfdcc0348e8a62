/** Whose name it would be: that of a package which is not here, or of a library that we have whole. */

import { isOwnName } from "../effects/package";
import { isAheadOfLibrary } from "../effects/served-releases";
import { CURRENT_RELEASE } from "../emacs/releases";
import { wordsOf } from "../emacs/spelling";
import { isOnElpaToo } from "../facts/files";
import { installedMentioning } from "../facts/symbols";
import type { Context } from "../lisp/context";
import { type NameKind, stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { featureOf } from "../source/language";
import type { SourceFile } from "../source/source-file";
import { wordSet } from "../syntax/text";
import { isInstalledByProject, packagesNotHere } from "./home";
import type { Sought } from "./kinds";
import { builds } from "./made";
import { libraryFile, missingAround } from "./requests";
import { isInstalledPrefix } from "./similar";

/** In a package's name, these say nothing of its prefix. */
const FILLERS = wordSet(
  "mode modes minor major theme themes emacs el plus extra extras contrib the ob ox ol ts global",
);
const LONGEST_ABBREVIATION = 3;
const NAMED_KINDS: readonly NameKind[] = ["function", "option", "variable", "face"];
const RELEASE = /emacs(?:-major-version|-version)?[- "]*(\d\d)\b/gi;

/** `yas` for yasnippet, `sp` for smartparens, `mc` for multiple-cursors, `TeX` and `LaTeX` for auctex. */
function abbreviates(prefix: string, feature: string): boolean {
  const word = prefix.toLowerCase();
  if (word !== prefix && feature.endsWith(word.slice(-3))) return true;
  const initials = wordsOf(feature).map(([initial]) => initial);
  const isPicked =
    word.length <= LONGEST_ABBREVIATION && new RegExp(`^${[...word.replace(/\W/g, "")].join(".*")}`).test(feature);
  return isPicked || feature.startsWith(word) || initials.join("").startsWith(word);
}

/** The name is under the package's prefix, has its telling words, or begins with a word that is short for it. */
function seemsToBeOf(name: string, feature: string, scope: Scope): boolean {
  const bare = name.replace(/^(?:global-|turn-(?:on|off)-)+/, "");
  if (`${bare}-`.replace(/[/:]/, "-").startsWith(`${feature.replace(/-(?:mode|themes?|el)$|\.el$/, "")}-`)) return true;
  const [words, theirs] = [wordsOf(bare), wordsOf(feature).filter((word) => !FILLERS.has(word))];
  const [[first = ""], [own = ""]] = [words, theirs];
  // An extension's file and its names may begin differently, as `ox-NAME` has `org-NAME-export`.
  const isTelling = theirs.length > 1 || /^o[blx]-/.test(feature) || (own.length > 3 && !isInstalledPrefix(own, scope));
  if (isTelling && `-${words.join("-")}-`.includes(`-${theirs.join("-")}-`)) return true;
  if (own === first && words[1] !== undefined && theirs.includes(words[1])) return true;
  return abbreviates(bare.split(/[-/:]/)[0] ?? "", feature.toLowerCase()) && !isInstalledPrefix(first, scope);
}

/** A package of several themes may call them anything. */
export function mayHaveTheme(name: string, feature: string): boolean {
  const isShared = (word: string): boolean => !FILLERS.has(word) && wordsOf(feature).includes(word);
  return /themes|^color-theme/.test(feature) || (feature.includes("theme") && wordsOf(name).slice(0, 1).some(isShared));
}

/**
 * The package that the project asks for, that is not here, and that the name seems to be of. Beside a `known` name,
 * it takes a package that explains where the two differ.
 */
export function missingOwnerOf(name: string, scope: Scope, context: Context, known?: string): string | undefined {
  const missing = [...missingAround(context, scope), ...packagesNotHere("missing", scope)];
  if (known === undefined) return missing.find((feature) => seemsToBeOf(name, feature, scope));
  const own = wordsOf(name).filter((word) => !wordsOf(known).includes(word));
  const isStem = (feature: string): boolean =>
    `${name}-`.startsWith(`${feature.replace(/-mode$/, "")}-`) &&
    !`${known}-`.startsWith(`${feature.replace(/-mode$/, "")}-`);
  return missing.find(
    (feature) => isStem(feature) || wordsOf(feature).some((word) => word !== "mode" && own.includes(word)),
  );
}

/** The package is for a later Emacs than the one here, and the name is not the package's own. */
export function mayBeOfLaterEmacs(name: string, scope: Scope): boolean {
  return isAheadOfLibrary(scope) && !isOwnName(name, scope);
}

/** We have no list of what a later release defines in C, where names share their prefixes with its Lisp files. */
export function mayBeNewPrimitive(name: string, { stock, world }: Scope): boolean {
  const prefix = `${name.split("-")[0]}-`;
  return (
    world.release > CURRENT_RELEASE &&
    [stock.primitives, stock.variables].some((table) => table.names().some((other) => other.startsWith(prefix)))
  );
}

/** Users of an older Emacs often replace the libraries that have versions of their own, such as Org, from ELPA. */
function mayBeUpdated(file: SourceFile, scope: Scope): boolean {
  const { world } = scope;
  return (
    world.release < CURRENT_RELEASE &&
    scope.inFile(file).header.version !== undefined &&
    !world.has("feature", file.feature, ["workspace", "package"])
  );
}

/** The user may have a later version of Emacs's own library: ELPA or the project updates it, or the file speaks of a later Emacs. */
export function mayBeNewer(library: string, scope: Scope): boolean {
  const { world } = scope;
  const [file] = world.has("feature", library, ["package"]) ? [] : world.filesWith("feature", library, ["emacs"]);
  const speaksOfLater = (now: Scope): boolean =>
    now.matches(RELEASE).some(([, release]) => Number(release) > world.release);
  return (
    file !== undefined &&
    (isOnElpaToo(scope.inFile(file)) ||
      (scope.inFile(file).header.version !== undefined && isInstalledByProject(library, scope)) ||
      scope.ask(speaksOfLater, "speaks of a later Emacs"))
  );
}

/**
 * The feature of the library that `name` belongs to by its prefix, if we have that library whole. Other packages extend
 * a library under its prefix (`dired-subtree-toggle`), so it takes more than the prefix: the form configures that very
 * library, or the library's own names go on with the same word.
 */
export function wholeLibraryOf(kind: Sought, name: string, scope: Scope, context: Context): string | undefined {
  const stems = stemsOf(name);
  for (const [index, stem] of stems.entries()) {
    const file = libraryFile(stem, scope) ?? libraryFile(`${stem}-mode`, scope);
    if (!file) continue;
    // A slash or a colon ends the prefix of some other package, as in `helpful-hydra/body`.
    if (/[/:]/.test(name.slice(stem.length + 1)) || mayBeUpdated(file, scope)) return undefined;
    const library = scope.inFile(file);
    const longer = stems[index - 1] ?? name;
    const goesOn = (other: string): boolean => `${other}-`.startsWith(`${longer}-`);
    const isOwn =
      (context.package === file.feature && !name.endsWith("-mode")) ||
      name.startsWith(`${stem}--`) ||
      NAMED_KINDS.some((each) => library.localNames(each).some(goesOn));
    return isOwn && !mayMake(library, kind, name) && !missingOwnerOf(name, scope, context, stem)
      ? file.feature
      : undefined;
  }
  return undefined;
}

/** The library may come by the name in a way that we do not follow: in a part that is not here, or by building it. */
function mayMake(library: Scope, kind: Sought, name: string): boolean {
  const { file, world } = library;
  const family = file.feature.slice(0, 3);
  if (library.localNames("requirement").some((part) => part.startsWith(family) && !library.has("feature", part)))
    return true;
  // Of a file in the workspace, whose text may change, the place being checked may be the very mention.
  const isInstalled = !world.has("feature", file.feature, ["workspace"]);
  if (isInstalled && installedMentioning(name, world).some((path) => featureOf(path).startsWith(family))) return true;
  if (!isInstalled && kind === "option" && library.localNames("macro-made").length > 0) return true;
  if (builds(library, name)) return true;
  const parts = stemsOf(name)
    .flatMap((stem) => [stem, name.slice(stem.length + 1)])
    .filter((part) => part !== file.feature);
  return parts.some(
    (part) =>
      library.has("macro-made", part) &&
      [...world.filesWith("macro-made", part)].some(({ feature }) => feature.startsWith(family)),
  );
}
