/** Names that code may make in ways that we do not follow: in a loop, by a macro that we cannot expand, or by `intern`. */
import { wordsOf } from "../emacs/spelling";
import { defineDefinitionFact } from "../facts/fact";
import { computesFeature, concatenationsOf, hasString, namesGivenAfter } from "../facts/joined-names";
import { fitsTemplate, installedBuilding, installedMentioning, mayBuild, nameTemplatesOf } from "../facts/symbols";
import { aliasPrefixesOf, anyVariableOf, isUsedAsVariable } from "../facts/variables";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import { stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { featureOf } from "../source/language";
import type { NameTemplate } from "../source/symbols";
import { projectHas } from "./appearances";
import { isDefined, isUnknown, isVariableKind, type Sought } from "./kinds";

/** What macros put after the name that they are given. */
const DERIVED_ENDING = /^[-/:](?:mode-)?(?:mode|map|keymap|hook|face|p|body|modes|syntax-table|abbrev-table)$/;
/** More files than this are not opened to see how they use a name. */
const MOST_FILES_OPENED = 8;
/** A word that more files have is in a name by chance. */
const MOST_FILES_WITH_KEY = 5;

/** One word and then anything, such as "my/%s". */
function isBarePrefix({ pieces: [first = "", ...rest], isOpen }: NameTemplate): boolean {
  return /^\w+[-/:]+$/.test(first) && rest.length === Number(!isOpen) && !rest[0];
}

/** It has two words of its own, or a word and the sign of a namespace. */
function isTelling({ pieces }: NameTemplate): boolean {
  return pieces.flatMap(wordsOf).length > 1 || /\w[/:]/.test(pieces.join(" "));
}

function partsFilledIn(name: string, { pieces }: NameTemplate): string[] {
  return pieces
    .reduce((rest, piece) => (piece === "" ? rest : rest.replace(piece, " ")), name)
    .split(" ")
    .filter(Boolean);
}

export function builds(home: Scope, name: string): boolean {
  return nameTemplatesOf(home).some((template) => mayBuild(template, name));
}

/** A macro of the project that we cannot expand was given the start of this name, and may have made the rest. */
export function mayBeDerived(name: string, scope: Scope): boolean {
  return stemsOf(name).some((stem) => scope.has("macro-made", stem, ["workspace"]));
}

/** The file gives one of the name's words to a macro that we cannot expand, or interns names like it. */
export function mayBeComputed(name: string, scope: Scope): boolean {
  if (scope.localNames("macro-made").some((part) => `-${name}-`.includes(`-${part}-`))) return true;
  return nameTemplatesOf(scope).some((template) => mayBuild(template, name) && !isBarePrefix(template));
}

/** The project builds names from a template that this one fits. A bare prefix fits too many, unless the rest is there too. */
export function isBuiltByProject(name: string, scope: Scope): boolean {
  const hasRest = ({ pieces: [prefix = ""] }: NameTemplate): boolean =>
    [name.slice(prefix.length), ...stemsOf(name.slice(prefix.length))].some((rest) => projectHas(rest, scope));
  for (const file of scope.filesMentioning("intern")) {
    const fitting = nameTemplatesOf(scope.inFile(file)).filter((template) => mayBuild(template, name));
    if (fitting.some((template) => !isBarePrefix(template) || hasRest(template))) return true;
  }
  return false;
}

/** The library of `known` computes the names of aliases, from a string that starts `name` and not `known`. */
export function mayBeAliasOf(name: string, known: string, scope: Scope): boolean {
  const home = anyVariableOf(known, scope)?.home;
  return (
    home !== undefined && aliasPrefixesOf(home).some((start) => name.startsWith(start) && !known.startsWith(start))
  );
}

/** An installed file whose code has the name, where its being something else does not account for that. */
export function fileMentioning(kind: Sought, name: string, scope: Scope): string | undefined {
  // A function that a library adds to the hook of another's mode gives that hook a value.
  const paths = installedMentioning(name, scope.world).concat(
    kind === "variable" && name.endsWith("-mode-hook")
      ? installedMentioning(name.replace(/-hook$/, ""), scope.world)
      : [],
  );
  // Libraries are full of single words, as local variables and as data, and mostly give their definitions a prefix.
  if (kind !== "option" && !/[-/:]|\w\*$/.test(name))
    return isVariableKind(kind)
      ? scope.world.pathsWith("assignment", name, LIBRARY_ORIGINS)[0]
      : paths.find((path) => kind === "function" && featureOf(path).endsWith("-autoloads"));
  const isElse = (others: readonly Sought[]): boolean => others.some((other) => isDefined(other, name, scope));
  if (!isVariableKind(kind))
    return isElse(kind === "face" ? ["function", "feature"] : ["face", "group", "feature"]) && !name.endsWith("-mode")
      ? undefined
      : paths[0];
  // A mode and a prefix command have a variable of their name.
  if (/-(?:mode|map)$/.test(name) || !isElse(["function", "face"]) || paths.length > MOST_FILES_OPENED) return paths[0];
  return paths.find((path) => {
    const file = scope.world.fileAt(path);
    return !file || isUsedAsVariable(scope.inFile(file), name);
  });
}

/** The installed files that give this name to a macro that we cannot expand. */
function makersOf(name: string, { world }: Scope): readonly string[] {
  return world.pathsWith("macro-made", name, LIBRARY_ORIGINS);
}

/** The file has the part, as a symbol or as a keyword. */
function isIn(path: string, part: string, { world }: Scope): boolean {
  return [part, `:${part}`].some((symbol) => installedMentioning(symbol, world).includes(path));
}

/** Few files have the word, and one of those whose names have this start has it as a string. */
function isRareKey(word: string, start: string, scope: Scope): boolean {
  const paths = start === "" || scope.has("feature", start + word) ? [] : installedMentioning(word, scope.world);
  const isTable = (path: string): boolean => {
    const file = featureOf(path).startsWith(start) ? scope.world.fileAt(path) : undefined;
    return file !== undefined && hasString(scope.inFile(file), word);
  };
  return paths.length <= MOST_FILES_WITH_KEY && paths.some(isTable);
}

/** Another file fills the template: it gives the first part to a macro and has the others, or has it as a rare key. */
function isFilledElsewhere(
  name: string,
  { pieces: [start = "", next, ...others] }: NameTemplate,
  scope: Scope,
): boolean {
  if (next === undefined) return false;
  const filled = name.slice(start.length);
  return [filled, ...stemsOf(filled)].some((given) => {
    const rest = { pieces: [start + given + next, ...others], isOpen: false };
    if (!fitsTemplate(name, rest)) return false;
    const isCaller = (path: string): boolean => partsFilledIn(name, rest).every((part) => isIn(path, part, scope));
    return makersOf(given, scope).some(isCaller) || isRareKey(given, start, scope);
  });
}

/** Only the files that have the name's start, or its ending as a string, are opened. */
function fileConcatenating(name: string, scope: Scope): string | undefined {
  const { world } = scope;
  const clues = stemsOf(name).flatMap((stem) => [
    name.slice(stem.length),
    ...(wordsOf(stem).length > 1 ? [stem, name.slice(0, stem.length + 1)] : []),
  ]);
  const few = clues.map((clue) => installedMentioning(clue, world)).filter(({ length }) => length <= MOST_FILES_OPENED);
  const interning = new Set(installedMentioning("intern", world));
  return [...new Set(few.flat())].find((path) => {
    // What is no name by itself is a key of some table, from which names are made.
    const isKey = (part: string): boolean =>
      isIn(path, part, scope) && isUnknown("function", part, scope) && isUnknown("variable", part, scope);
    const file = interning.has(path) ? world.fileAt(path) : undefined;
    return (
      file &&
      concatenationsOf(scope.inFile(file)).some(
        (template) =>
          fitsTemplate(name, template) && (isTelling(template) || partsFilledIn(name, template).every(isKey)),
      )
    );
  });
}

/** A macro that we cannot expand is given two names, and this one starts with both. */
function fileJoining(name: string, scope: Scope): string | undefined {
  const joins = (stem: string, path: string): boolean => {
    const file = scope.world.fileAt(path);
    const seconds = file ? namesGivenAfter(scope.inFile(file), stem) : [];
    return seconds.some((second) => `${name}-`.startsWith(`${stem}-${second}-`));
  };
  return stemsOf(name).flatMap((stem) => makersOf(stem, scope).filter((path) => joins(stem, path)))[0];
}

const isFromMacro = defineDefinitionFact("from a macro", "variable", ([{ call }]) => Boolean(call.context.expansion));

/** A macro that makes a keymap may make its mode too, under a name that we could not work out. */
function fileMakingMode(name: string, scope: Scope): string | undefined {
  const keymap = name.endsWith("-mode") ? isFromMacro(name.replace(/mode$/, "map"), scope, LIBRARY_ORIGINS) : undefined;
  return keymap?.fact ? keymap.home.file.path : undefined;
}

/** An installed file that may build the name, from a template or around the argument of a macro. */
export function fileBuilding(kind: Sought, name: string, scope: Scope): string | undefined {
  const { world } = scope;
  const builder = installedBuilding(name, world).find(
    ({ path, template }) =>
      isTelling(template) ||
      partsFilledIn(name, template).every((part) => isIn(path, part, scope)) ||
      isFilledElsewhere(name, template, scope),
  );
  if (builder) return builder.path;
  // Old names often differ from the new in the sign after the prefix, and are made from those in a loop.
  const modern = name.replace(/^(\w+)[/:]/, "$1-");
  if (modern !== name && isDefined(kind, modern, scope)) {
    const [path] = installedMentioning(name.slice(0, name.search(/[/:]/) + 1), world);
    if (path) return path;
  }
  for (const stem of stemsOf(name)) {
    const [ending, rest] = [name.slice(stem.length), name.slice(stem.length + 1)];
    // A structure's accessors end in its slots, and a table's commands in its keys.
    const ofStem = makersOf(stem, scope).find(
      (path) => DERIVED_ENDING.test(ending) || (kind === "function" && isIn(path, rest, scope)),
    );
    const isKin = (path: string): boolean =>
      /^(?:make|copy)$/.test(stem) || featureOf(path).startsWith(stem.slice(0, 3));
    const found = ofStem ?? makersOf(rest, scope).find(isKin);
    if (found) return found;
  }
  return fileMakingMode(name, scope) ?? fileJoining(name, scope) ?? fileConcatenating(name, scope);
}

/** An installed file that provides features whose names it builds, like this one. */
export function fileProviding(feature: string, scope: Scope): string | undefined {
  return installedBuilding(feature, scope.world).find(({ path, template }) => {
    const file = isTelling(template) ? scope.world.fileAt(path) : undefined;
    return file && computesFeature(scope.inFile(file));
  })?.path;
}
