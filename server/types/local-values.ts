/** Values, local ones above all, that are written as something other than the data that was meant. */

import { PSEUDO_VARIABLES } from "../emacs/local-variables";
import { evaluate } from "../lisp/evaluate";
import { type Answer, any } from "../lisp/predicates";
import type { Scope } from "../lisp/scope";
import type { LocalEntry } from "../locals/local-entries";
import { safePredicateOf, variableOf } from "../locals/locals";
import { type Datum, elements, headName, isCons, possibleValues, quoted, symbolName } from "../syntax/datum";
import { match } from "./match";
import { findOption } from "./option";
import { isMismatch } from "./verdict";

/** By the option's type or, failing that, its safe predicate. */
export function fits(entry: LocalEntry, value: Datum, scope: Scope): Answer {
  const name = variableOf(entry, scope);
  const type = findOption(name, scope)?.type();
  const verdict = type && match(type, value, true).verdict;
  const answers = [
    ...(type ? [isMismatch(verdict) ? false : verdict] : []),
    ...[safePredicateOf(name, scope)].flatMap((safe) => (safe ? [safe.accepts(value)] : [])),
  ];
  return answers.length === 0 ? undefined : answers.includes(false) && !answers.includes(true) ? false : any(answers);
}

/** VALUE, of a `(NAME VALUE)` that was meant as `(NAME . VALUE)`. */
export function undottedValue(entry: LocalEntry, scope: Scope): Datum | undefined {
  const { pair, name, value } = entry;
  const [only, second] = elements(value) ?? [];
  if (!isCons(pair) || pair.dot || !only || second) return undefined;
  // `(eval (foo))` calls `(foo)` as a function, while `(eval foo)` is how Emacs prints `(eval . (foo))`.
  if (name === "eval") return isCons(only) && headName(only) !== "lambda" ? only : undefined;
  if (PSEUDO_VARIABLES.has(name)) return only;
  return fits(entry, value, scope) === false && fits(entry, quoted(only) ?? only, scope) !== false ? only : undefined;
}

/** The value is a quotation or a call, whose result was meant. */
export function isUnevaluated(entry: LocalEntry, scope: Scope): boolean {
  const { name, value } = entry;
  if (PSEUDO_VARIABLES.has(name) || !isCons(value) || headName(value) === "lambda") return false;
  // A variable that holds a form may want the quote.
  if (quoted(value) || headName(value) === "`") return !/-forms?$/.test(name);
  const result = evaluate(value, scope);
  return isValueOfCall(result) && fits(entry, value, scope) === false && fits(entry, result, scope) !== false;
}

export function isMisreadLocal(entry: LocalEntry, scope: Scope): boolean {
  return undottedValue(entry, scope) !== undefined || isUnevaluated(entry, scope);
}

/** We know what the call gives, and it is no mere truth value: data such as `(not lexical)` only looks like a call. */
export function isValueOfCall(result: Datum): boolean {
  const isKnown = result.kind !== "unknown" || result.shape !== undefined || result.alternatives !== undefined;
  return isKnown && !possibleValues(result).every((value) => /^(?:t|nil)$/.test(symbolName(value) ?? ""));
}
