/** When "there is no such name" is safe to say. */

import { isOwnName, mainFileOf, packageOf } from "../effects/package";
import { isAheadOfLibrary } from "../effects/served-releases";
import { CURRENT_RELEASE } from "../emacs/releases";
import { nearMiss } from "../emacs/spelling";
import { type Context, findBinding, TOP_LEVEL } from "../lisp/context";
import type { Definition, NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { SourceFile } from "../source/source-file";
import { libraryAt } from "../startup/load-facts";
import { type Datum, isName } from "../syntax/datum";
import { Slot } from "../syntax/memo";
import { escapeRegExp } from "../syntax/text";
import { namesLike } from "./known-names";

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
function mayBeOfLaterEmacs(name: string, scope: Scope): boolean {
  return isAheadOfLibrary(scope) && !isOwnName(name, scope);
}

/** Users of an older Emacs often replace the libraries that have versions of their own, such as Org, from ELPA. */
function mayBeUpdated({ feature, header }: SourceFile, { world }: Scope): boolean {
  return (
    world.release < CURRENT_RELEASE &&
    header.version !== undefined &&
    !world.has("feature", feature, ["workspace", "package"])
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

/** The name up to each of its separators, longest first. */
export function stemsOf(name: string): string[] {
  return [...name.matchAll(/(?<=[^-/:])[-/:]/g)].map(({ index }) => name.slice(0, index)).reverse();
}

const NAMED_KINDS: readonly NameKind[] = ["function", "option", "variable", "face"];
const INSTALLING_HEAD = String.raw`[^\s()]*(?:package|require|install|feature|bundle|elpaca|leaf|setup)[^\s()]*`;

function asSymbol(name: string): string {
  return String.raw`(?<![^\s('\x60,"])${escapeRegExp(name)}(?![^\s()"])`;
}

/** Whether a file of the project matches, with a pattern that only matches at or near `word`. */
export function projectMatches(word: string, pattern: string, scope: Scope): boolean {
  const regexp = new RegExp(pattern);
  for (const { text } of scope.filesMentioning(word)) if (regexp.test(text)) return true;
  return false;
}

/** The project builds names from a template that this one fits. A bare prefix fits too many to excuse a slip. */
export function isBuiltByProject(name: string, scope: Scope, isSlip = false): boolean {
  for (const file of scope.filesMentioning("intern")) if (builds(file, name, isSlip)) return true;
  return false;
}

/** The source of a template with one word and then anything, such as "my/%s". */
const BARE_PREFIX = /^\^\w+(?:-|\\\/|:)(?:\.\+\$)?$/;
const TEMPLATES = new Slot<readonly RegExp[]>();

function builds(file: SourceFile, name: string, isSlip = false): boolean {
  const templates =
    TEMPLATES.get(file) ??
    TEMPLATES.set(
      file,
      [...file.text.matchAll(/\(intern(?:-soft)?\s+\((format|concat)\s+"([^"]+)"/g)].flatMap(([, head, text = ""]) => {
        // These endings are mostly put on to find a name, and would fit any slip.
        const pieces = text.split(/%[sSd]/);
        if (/^(?:.{0,3}|(?:-mode)?(?:-hook|-map|-face|-theme)?)$/.test(pieces.join(""))) return [];
        return [new RegExp(`^${pieces.map(escapeRegExp).join(".+")}${head === "format" ? "$" : ""}`)];
      }),
    );
  return templates.some((template) => template.test(name) && !(isSlip && BARE_PREFIX.test(template.source)));
}

export function timesMentioned(name: string, text: string): number {
  return text.match(new RegExp(`(?<![\\w-])${escapeRegExp(name)}(?![\\w-])`, "g"))?.length ?? 0;
}

function isMentionedIn({ text }: SourceFile, name: string): boolean {
  return text.includes(name) && new RegExp(asSymbol(name)).test(text);
}

/** The project installs or loads a package of this name, or has it in a list of packages. */
export function isNamedAsPackage(name: string, scope: Scope): boolean {
  const before = String.raw`\(${INSTALLING_HEAD}\s+['("]*|(?:packages|pkgs?)[^\s()]*\)?\s+(?:['\x60]\(|\((?:list|quote)\s)(?:[^()]|\([^()]*\))*?\(?`;
  const pattern = `(?:${before})${asSymbol(name)}`;
  if (scope.role === "configuration") return projectMatches(name, pattern, scope);
  // A package names what a file needs in that file or in its main one.
  const texts = [scope, scope.inFile(mainFileOf(scope))].map((each) => each.textAround(name));
  return texts.some((text) => new RegExp(asSymbol(name)).test(text) && new RegExp(pattern).test(text));
}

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
 * What `nearMiss` leaves alone in short words, which tell packages apart, and yet no package is named by: a letter that
 * is typed twice inside a word, or one that is left out inside a word of six.
 */
function slipOfTheFinger(name: string, candidates: readonly string[]): string | undefined {
  const undoubled = [...name.matchAll(/([a-z])(?=\1[a-z])/g)].map(
    ({ index }) => name.slice(0, index) + name.slice(index + 1),
  );
  const [word = ""] = name.split("-");
  const restores = (other: string): boolean =>
    word.length >= 5 &&
    other.length === name.length + 1 &&
    [...word].some(
      (_, index) => index > 0 && other[index] !== "-" && other.slice(0, index) + other.slice(index + 1) === name,
    );
  return candidates.find((other) => undoubled.includes(other)) ?? candidates.filter(restores).sort()[0];
}

/** The project tells the compiler of a variable whose library is not here, and so we know none of its neighbours. */
function isOnlyDeclared(name: string, kinds: readonly NameKind[], scope: Scope): boolean {
  if (!kinds.includes("variable") || scope.stock.variables.has(name) || scope.has("option", name)) return false;
  const definitions = scope.world.has("variable", name, ["package", "emacs"])
    ? []
    : scope.definitions("variable", name);
  return definitions.length > 0 && definitions.every(({ call, value }) => call.head === "defvar" && !value);
}

/** A private name beside a public one, a word with another initial, or one that a missing package is named by. */
function isOtherName(name: string, known: string, missing: readonly string[]): boolean {
  if (name.replace("--", "-") === known.replace("--", "-") || (!name.includes("-") && name[0] !== known[0]))
    return true;
  const ownWords = name.split("-").filter((word) => !known.split("-").includes(word));
  return missing.some((feature) => ownWords.some((word) => feature.split("-").includes(word)));
}

/** The known name of one of these kinds that `name` is a slip for, unless it may be a missing package's. */
export function slipFor(
  name: string,
  kinds: readonly NameKind[],
  scope: Scope,
  context: Context = TOP_LEVEL,
  fits: (candidate: string) => boolean = () => true,
): string | undefined {
  const candidates = namesLike(name, kinds, scope).filter(fits);
  // A library can have the name and yet be hidden, by a file of the project that is named like it.
  if (candidates.includes(name)) return undefined;
  const meant = slipOfTheFinger(name, candidates) ?? nearMiss(name, candidates);
  if (meant === undefined || isOtherName(name, meant, missingAround(context, scope))) return undefined;
  if (isOnlyDeclared(meant, kinds, scope) || mayBeOfLaterEmacs(name, scope)) return undefined;
  return mayBeOfMissingPackage(name, meant, scope, context) ? undefined : meant;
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
  if (!world.has("feature", file.feature, ["workspace"]) && isMentionedIn(file, name)) return true;
  if (builds(file, name)) return true;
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
  // A bare `(defvar name)` in another file only marks the name as special there.
  const isGiven = ({ value, form, declaration }: Definition): boolean =>
    Boolean(value ?? declaration) || form.file === scope.file;
  return !isKnown && scope.local("assignment", name).length === 0 && !scope.definitions("variable", name).some(isGiven);
}

export function isKnownVariable(name: string, scope: Scope): boolean {
  return scope.has("variable", name) || scope.has("option", name) || scope.has("alias", name);
}

export function isUnknownCallee(name: string, scope: Scope): boolean {
  return !scope.mayExist("function", name) && !scope.has("macro", name);
}
