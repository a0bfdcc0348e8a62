/** When "there is no such name" is safe to say. */

import { isOwnName, packageOf } from "../effects/package";
import { isAheadOfLibrary } from "../effects/served-releases";
import { CURRENT_RELEASE } from "../emacs/releases";
import { nearMiss } from "../emacs/spelling";
import { hasSymbol } from "../facts/symbols";
import { variableOf } from "../facts/variables";
import { type Context, findBinding, TOP_LEVEL } from "../lisp/context";
import type { NameKind } from "../lisp/names";
import { stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { libraryAt } from "../source/language";
import type { SourceFile } from "../source/source-file";
import { type Datum, isName } from "../syntax/datum";
import { namesLike } from "./known-names";
import { builds, isNamedAsPackage } from "./text-evidence";

export interface Absence {
  /** All that could define the name was searched, or it is a slip for another. */
  readonly isCertain: boolean;
  readonly suggestion: string | undefined;
}

/** Undefined when the name may exist. */
export function absenceOf(kind: NameKind, name: string, scope: Scope): Absence | undefined {
  if (scope.mayExist(kind, name)) return undefined;
  // A package's own name is no slip for another.
  const isOwn = `${scope.file.feature}-`.startsWith(`${name}-`);
  if (mayBeOfLaterEmacs(name, scope)) return { isCertain: false, suggestion: undefined };
  const suggestion = isOwn ? undefined : nearMiss(name, namesLike(name, [kind], scope));
  return { isCertain: suggestion !== undefined || (isClosed(scope) && !mayBeDerived(name, scope)), suggestion };
}

/** All that the file requires was found, and so was all that its package's main file lists. */
export function isClosed(scope: Scope): boolean {
  return scope.isClosed && packageOf(scope).dependencies.every((feature) => scope.has("feature", feature));
}

/** The package is for a later Emacs than the one here, and the name is not the package's own. */
export function mayBeOfLaterEmacs(name: string, scope: Scope): boolean {
  return isAheadOfLibrary(scope) && !isOwnName(name, scope);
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

/** We have no list of what a later release defines in C, where names share their prefixes with its Lisp files. */
function mayBeNewPrimitive(stem: string, { stock, world }: Scope): boolean {
  return (
    world.release > CURRENT_RELEASE &&
    [stock.primitives, stock.variables].some((table) => table.names().some((name) => name.startsWith(`${stem}-`)))
  );
}

/** A macro that we cannot expand was given the start of this name, and may have made the rest. */
export function mayBeDerived(name: string, scope: Scope): boolean {
  return stemsOf(name).some((stem) => scope.has("macro-made", stem, ["workspace"]));
}

const NAMED_KINDS: readonly NameKind[] = ["function", "option", "variable", "face"];

/** The features that this code configures or waits for, and that are not here. */
export function missingAround({ after, package: configured }: Context, scope: Scope): string[] {
  return [...after, ...(configured === undefined ? [] : [configured])].filter(
    (feature) => feature !== "emacs" && !libraryFile(feature, scope),
  );
}

/** A file that only provides the feature, or a configuration's file of the same name, is not the library. */
function libraryFile(feature: string, scope: Scope): SourceFile | undefined {
  if (!scope.has("feature", feature)) return undefined;
  for (const file of scope.world.filesWith("feature", feature, ["workspace"]))
    if (file.feature === feature && scope.inFile(file).role !== "configuration") return file;
  // CEDET has files of the same names as other libraries, in folders that are part of their features.
  for (const file of scope.world.filesWith("feature", feature, ["package", "emacs"]))
    if (file.feature !== feature || libraryAt(file.path) === feature) return file;
  return undefined;
}

/** The project uses a package that is not here, and whose name is more of `name` than `known` is. */
export function mayBeOfMissingPackage(name: string, known: string, scope: Scope, context: Context): boolean {
  const stems = [name, ...stemsOf(name)].filter((stem) => !`${known}-`.startsWith(`${stem}-`));
  const features = stems.flatMap((stem) => [stem, `${stem}-mode`]).filter((feature) => !libraryFile(feature, scope));
  const missing = missingAround(context, scope);
  if (features.some((feature) => missing.includes(feature) || isNamedAsPackage(feature, scope))) return true;
  // An extension's file and its names may begin differently, as `ox-NAME` has `org-NAME-export`.
  const [word] = name.startsWith(`${known}-`) ? name.slice(known.length + 1).split("-") : [];
  const isExtension = (feature: string, now: Scope): boolean =>
    feature.endsWith(`-${word}`) && !now.has("feature", feature);
  return (
    word !== undefined &&
    word !== "mode" &&
    scope.ask((now) => now.localNames("requirement").some((feature) => isExtension(feature, now)))
  );
}

/**
 * The feature of the library that `name` belongs to by its prefix, if we have that library whole: an unknown name is
 * then certain not to exist. Other packages extend a library under its prefix (`dired-subtree-toggle`), so it takes
 * more than the prefix: the form configures that very library, or the library's own names go on with the same word.
 */
export function wholeLibraryOf(name: string, scope: Scope, context: Context = TOP_LEVEL): string | undefined {
  if (!scope.world.hasEmacs || missingAround(context, scope).length > 0 || mayBeDerived(name, scope)) return undefined;
  const stems = stemsOf(name);
  for (const [index, stem] of stems.entries()) {
    const file = libraryFile(stem, scope) ?? libraryFile(`${stem}-mode`, scope);
    if (!file) continue;
    // `helpful-hydra/body` and the like are made by other packages' macros.
    if (name.slice(stem.length + 1).includes("/")) return undefined;
    if (mayBeOfLaterEmacs(name, scope) || mayBeNewPrimitive(stem, scope) || mayBeUpdated(file, scope)) return undefined;
    const library = scope.inFile(file);
    const longer = stems[index - 1] ?? name;
    const goesOn = (other: string): boolean => `${other}-`.startsWith(`${longer}-`);
    const isOwn =
      (context.package === file.feature && !name.endsWith("-mode")) ||
      name.startsWith(`${stem}--`) ||
      NAMED_KINDS.some((kind) => library.localNames(kind).some(goesOn));
    const isWhole = isOwn && !mayMake(library, name) && !mayBeOfMissingPackage(name, stem, scope, context);
    return isWhole ? file.feature : undefined;
  }
  return undefined;
}

/** The library may come by the name in a way that we do not follow: in a part that is not here, or by building it. */
function mayMake(library: Scope, name: string): boolean {
  const { file, world } = library;
  const family = file.feature.slice(0, 3);
  if (library.localNames("requirement").some((part) => part.startsWith(family) && !library.has("feature", part)))
    return true;
  // Of a file in the workspace, whose text may change, the place being checked may be the very mention.
  if (!world.has("feature", file.feature, ["workspace"]) && hasSymbol(library, name)) return true;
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

/** A symbol that is evaluated, though we know of no such variable. */
export function isUnboundSymbol(expression: Datum | undefined, context: Context, scope: Scope): boolean {
  if (!isName(expression) || findBinding(context.bindings, expression.name)) return false;
  const { name } = expression;
  const isKnown =
    scope.has("option", name) ||
    scope.has("alias", name) ||
    (name.includes("-") && scope.has("macro-made", name)) ||
    scope.stock.variables.has(name);
  if (isKnown || scope.local("assignment", name).length > 0) return false;
  const variable = variableOf(name, scope);
  // A bare `(defvar name)` in another file only marks the name as special there.
  return !variable || !(variable.fact.isGiven || variable.home.file === scope.file);
}

export function isKnownVariable(name: string, scope: Scope): boolean {
  return scope.has("variable", name) || scope.has("option", name) || scope.has("alias", name);
}

export function isUnknownCallee(name: string, scope: Scope): boolean {
  return !scope.mayExist("function", name) && !scope.has("macro", name);
}
