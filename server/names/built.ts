/** The installed file that may put a name together, which no source spells out. */
import { wordsOf } from "../emacs/spelling";
import { defineDefinitionFact } from "../facts/fact";
import {
  computesFeature,
  concatenationsOf,
  definingFormsOf,
  FUNCTION_SETTERS,
  givesToMacro,
  hasString,
  namesGivenAfter,
} from "../facts/joined-names";
import { fitsTemplate, installedBuilding, installedMentioning } from "../facts/symbols";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import { stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { featureOf } from "../source/language";
import type { NameTemplate } from "../source/symbols";
import { isDefined, isUnknown, type Sought } from "./kinds";
import { MOST_FILES_OPENED } from "./made";

/** What macros put after the name that they are given. */
const DERIVED_ENDING = /^[-/:](?:mode-)?(?:mode|map|keymap|hook|face|p|body|modes|syntax-table|abbrev-table)$/;
/** A word that more files have is in a name by chance. */
const MOST_FILES_WITH_KEY = 5;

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

function factIn<Fact>(path: string, scope: Scope, fact: (home: Scope) => Fact): Fact | undefined {
  const file = scope.world.fileAt(path);
  return file && fact(scope.inFile(file));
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
  const isTable = (path: string): unknown =>
    featureOf(path).startsWith(start) && factIn(path, scope, (home) => hasString(home, word));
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
    ...(wordsOf(stem).length > 1 ? [stem, ...["", "%s"].map((end) => name.slice(0, stem.length + 1) + end)] : []),
  ]);
  const few = clues.map((clue) => installedMentioning(clue, world)).filter(({ length }) => length <= MOST_FILES_OPENED);
  const interning = new Set(installedMentioning("intern", world));
  const fits = (template: NameTemplate): boolean =>
    template.pieces[0] !== "" && isTelling(template) && fitsTemplate(name, template);
  // A library puts the names of others together only to look them up.
  const isOwner = (path: string): boolean => featureOf(path).startsWith(wordsOf(name)[0] ?? name);
  return [...new Set(few.flat())].find(
    (path) => interning.has(path) && isOwner(path) && factIn(path, scope, concatenationsOf)?.some(fits),
  );
}

/** A form defines a function for each key of a table, under the key itself or by a template. */
function fileLooping(name: string, scope: Scope): string | undefined {
  const { world } = scope;
  const setting = new Set(FUNCTION_SETTERS.flatMap((head) => installedMentioning(head, world)));
  const clues = [name, ...stemsOf(name)].map((clue) =>
    installedMentioning(clue, world).filter((path) => setting.has(path)),
  );
  const builders = LIBRARY_ORIGINS.flatMap((origin) => world.installed.symbols(origin)?.builders ?? []).filter(
    ({ path, template }) =>
      setting.has(path) &&
      template.pieces[0] !== "" &&
      fitsTemplate(name, template) &&
      partsFilledIn(name, template).every((part) => installedMentioning(part, world).length > 0),
  );
  const paths = [
    ...clues.filter(({ length }) => length <= MOST_FILES_OPENED).flat(),
    ...builders.map(({ path }) => path),
  ];
  // The table may be outside the form, and then we take for a key only what is rare and no name by itself.
  const isRare = (part: string, path: string): boolean => {
    const having = installedMentioning(part, world);
    const isNear = having.includes(path) || (having.length > 0 && wordsOf(part).length > 1);
    return (
      isNear &&
      having.length <= MOST_FILES_OPENED &&
      isUnknown("function", part, scope) &&
      isUnknown("variable", part, scope)
    );
  };
  return [...new Set(paths)].find((path) =>
    factIn(path, scope, definingFormsOf)?.some(
      ({ keys, templates }) =>
        keys.has(name) ||
        templates.some(
          (template) =>
            fitsTemplate(name, template) &&
            partsFilledIn(name, template).every((part) => keys.has(part) || isRare(part, path)),
        ),
    ),
  );
}

/** A package's macro is given the name's start or its end as a string, which is how some take a namespace. */
function fileNaming(name: string, scope: Scope): string | undefined {
  const parts = stemsOf(name).flatMap((stem) => [stem, name.slice(stem.length + 1)]);
  return parts.flatMap((part) => {
    const paths = scope.has("feature", part) ? [] : installedMentioning(part, scope.world);
    const gives = (path: string): unknown => factIn(path, scope, (home) => givesToMacro(home, part));
    return paths.length <= MOST_FILES_WITH_KEY ? paths.filter(gives) : [];
  })[0];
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
  // A template keeps its `%i`, which stands for digits alone.
  const found = builder ?? (/\d/.test(name) ? installedBuilding(name.replace(/\d+/g, "%i"), world)[0] : undefined);
  if (found) return found.path;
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
    const maker = ofStem ?? makersOf(rest, scope).find(isKin);
    if (maker) return maker;
  }
  return (
    fileMakingMode(name, scope) ??
    fileJoining(name, scope) ??
    fileConcatenating(name, scope) ??
    fileNaming(name, scope) ??
    (kind === "function" ? fileLooping(name, scope) : undefined)
  );
}

/** An installed file that builds the name of its feature: by a template, or from a string and its own name. */
export function fileProviding(feature: string, scope: Scope): string | undefined {
  const builder = installedBuilding(feature, scope.world).find(
    ({ path, template }) => isTelling(template) && factIn(path, scope, computesFeature),
  );
  const named = [...feature.matchAll(/[-/:]/g)].flatMap(({ index }) =>
    installedMentioning(feature.slice(0, index + 1), scope.world).filter(
      (path) => featureOf(path) === feature.slice(index + 1),
    ),
  );
  return builder?.path ?? named[0];
}
