/** Which variable an unknown name was meant to be. */

import { hasStyledPrefix, nearest, nearMiss, wordSlip } from "../../emacs/spelling";
import { optionOf } from "../../facts/options";
import { aliasPrefixesOf, anyVariableOf, variableOf } from "../../facts/variables";
import type { Context } from "../../lisp/context";
import type { NameKind } from "../../lisp/names";
import { stemsOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { isKnownVariable, mayBeOfMissingPackage } from "../absence";
import { libraryNamesUnder, namesLike } from "../known-names";

const KINDS: readonly NameKind[] = ["option", "alias", "variable"];

/** It is there to be set: a bare `defvar` only quiets the compiler, and may repeat somebody's slip. */
function isSettable(name: string, scope: Scope): boolean {
  return (
    scope.has("option", name) ||
    scope.has("alias", name) ||
    scope.stock.variables.has(name) ||
    variableOf(name, scope)?.fact.isGiven === true
  );
}

export function misspelledVariable(name: string, scope: Scope, context: Context): string | undefined {
  const respelled = hasStyledPrefix(name) ? name : name.toLowerCase().replaceAll("_", "-");
  if (respelled !== name && respelled.includes("-") && isKnownVariable(respelled, scope)) return respelled;
  const alike = namesLike(name, KINDS, scope).filter((other) => other.includes("-") && !other.includes("--"));
  const meant =
    nearMiss(name, namesLike(name, ["option"], scope)) ??
    nearMiss(name, alike) ??
    slipInFirstWord(name, alike, scope, context);
  // A package's name is at most the start of its variable's.
  const [prefix = name] = stemsOf(name);
  if (meant === undefined || !isSettable(meant, scope) || mayBeAliasOf(name, meant, scope)) return undefined;
  return mayBeOfMissingPackage(prefix, meant, scope, context) ? undefined : meant;
}

/** The library of `known` computes the names of aliases, from a string that starts `name` and not `known`. */
function mayBeAliasOf(name: string, known: string, scope: Scope): boolean {
  const home = anyVariableOf(known, scope)?.home;
  return (
    home !== undefined && aliasPrefixesOf(home).some((start) => name.startsWith(start) && !known.startsWith(start))
  );
}

/** Packages' names are short and alike, so this takes a word that is no package's, or the one being configured. */
function slipInFirstWord(name: string, known: readonly string[], scope: Scope, context: Context): string | undefined {
  const [word = "", ...rest] = name.split("-");
  if (rest.length === 0 || word.length < 3 || /\d/.test(word)) return undefined;
  const ending = `-${rest.join("-")}`;
  const alike = known.filter((other) => other.endsWith(ending) && !/\d/.test(other));
  const meant = nearest(name, alike, 1);
  if (meant === undefined || libraryNamesUnder(`${word}-`, [...KINDS, "function"], scope).length > 0) return undefined;
  const first = meant.slice(0, -ending.length);
  const home = optionOf(scope.resolveAlias(meant), scope)?.home.file;
  const isEvident =
    scope.stock.variables.has(meant) ||
    [context.package, ...context.after].includes(first) ||
    (home !== undefined && scope.isPreloaded(home) && !scope.has("feature", `${first}-mode`)) ||
    // So long an ending is no coincidence, if nothing else in the file has this prefix.
    (ending.length >= 12 &&
      word.length >= 5 &&
      scope.localNames("assignment").filter((other) => other.startsWith(`${word}-`)).length <= 1);
  return isEvident ? meant : undefined;
}

/** The only option of a library that has a word more or fewer than `name`, or its words in another order. */
export function rewordedVariable(name: string, scope: Scope): string | undefined {
  const prefix = name.slice(0, name.indexOf("-") + 1);
  const options = prefix.length < 3 ? [] : libraryNamesUnder(prefix, ["option"], scope);
  const [meant, other] = new Set(options.filter((option) => wordSlip(name, option)));
  return other === undefined ? meant : undefined;
}

/** The list whose name lacks its last word here. */
export function listCutShort(name: string, scope: Scope): string | undefined {
  const [meant, other] = ["-alist", "-list"]
    .map((word) => name + word)
    .filter((whole) => isKnownVariable(whole, scope));
  return other === undefined ? meant : undefined;
}
