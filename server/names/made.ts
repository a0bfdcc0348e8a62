import { installedMentioning, mayBuild, nameTemplatesOf } from "../facts/symbols";
import { aliasPrefixesOf, anyVariableOf, isUsedAsVariable } from "../facts/variables";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import { stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { NameTemplate } from "../source/symbols";
import { projectHas } from "./appearances";
import { isDefined, isVariableKind, type Sought } from "./kinds";

/** More files than this are not opened to see how they use a name. */
export const MOST_FILES_OPENED = 8;

/** One word and then anything, such as "my/%s". */
function isBarePrefix({ pieces: [first = "", ...rest], isOpen }: NameTemplate): boolean {
  return /^\w+[-/:]+$/.test(first) && rest.length === Number(!isOpen) && !rest[0];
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

/**
 * The project builds names from a template that this one fits. A bare prefix fits too many, unless the rest is there
 * too, or for a name that is no slip, the start of the rest.
 */
export function isBuiltByProject(name: string, scope: Scope, isSlip = false): boolean {
  const hasRest = ({ pieces: [prefix = ""] }: NameTemplate): boolean => {
    const rest = name.slice(prefix.length);
    return [rest, ...(isSlip ? [] : stemsOf(rest))].some((part) => projectHas(part, scope));
  };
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
  // A library that names a mode may define it, with its tables, or give its hook a value by adding to it.
  const [, mode, part] = /^(.+-mode)-(hook|(?:syntax|abbrev)-table)$/.exec(name) ?? [];
  const isOfMode = mode !== undefined && (part === "hook" ? kind === "variable" : isVariableKind(kind));
  const paths = [name, ...(isOfMode ? [mode] : [])].flatMap((each) => installedMentioning(each, scope.world));
  // Libraries are full of single words, as local variables and as data, and mostly give their definitions a prefix.
  if (kind !== "option" && !/[-/:]/.test(name))
    return isVariableKind(kind) ? scope.world.pathsWith("assignment", name, LIBRARY_ORIGINS)[0] : undefined;
  const isElse = (others: readonly Sought[]): boolean => others.some((other) => isDefined(other, name, scope));
  if (!isVariableKind(kind))
    return isElse(kind === "face" ? ["function", "feature"] : ["face", "group", "feature"]) && !name.endsWith("-mode")
      ? undefined
      : paths[0];
  // A mode and a prefix command have a variable of their name, and a hook is only ever quoted.
  if (/-(?:mode|map|hook|functions)$/.test(name) || !isElse(["function", "face"]) || paths.length > MOST_FILES_OPENED)
    return paths[0];
  return paths.find((path) => {
    const file = scope.world.fileAt(path);
    return !file || isUsedAsVariable(scope.inFile(file), name);
  });
}
