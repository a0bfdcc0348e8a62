/** All of a file's local variables, and what Emacs does with each on opening it. */

import {
  IGNORED_VARIABLES,
  inhibitsLocalVariables,
  PSEUDO_VARIABLES,
  riskySuffix,
  whySafeEval,
} from "../emacs/local-variables";
import { evaluateIn, holds } from "../lisp/evaluate";
import type { Definition } from "../lisp/names";
import { type Answer, all, isTruthy, testPredicate } from "../lisp/predicates";
import type { Scope } from "../lisp/scope";
import type { SourceFile } from "../source/source-file";
import { type Datum, headName, isNil, makeSymbol, makeUnknown, mentions, NOWHERE } from "../syntax/datum";
import { readDirLocals } from "./dir-locals";
import { HEADER, readLocalBlock } from "./local-block";
import { combine, type LocalEntry, type LocalVariables, NO_LOCALS } from "./local-entries";
import { readPropLine } from "./prop-line";

export function localVariablesOf(file: SourceFile): LocalVariables {
  if (inhibitsLocalVariables(file.baseName)) return NO_LOCALS;
  const isOutsideCode = (offset: number): boolean => offset >= (file.formAt(offset)?.end ?? 0);
  const inFile = combine([
    readPropLine(file.text, file.language !== "other" && !file.org),
    readLocalBlock(file.text, file.offsetsOf(HEADER), isOutsideCode),
  ]);
  if (file.language !== "dir-locals") return inFile;
  const { entries, problems, modes } = readDirLocals(file);
  return { entries: [...inFile.entries, ...entries], problems: [...inFile.problems, ...problems], modes };
}

/** Emacs resolves aliases in a file's own lists, but not in .dir-locals.el. */
export function variableOf({ name, place }: Pick<LocalEntry, "name" | "place">, scope: Scope): string {
  return place === "directory" ? name : scope.resolveAlias(name);
}

export interface SafePredicate {
  readonly predicate: Datum;
  /** Absent when Emacs starts with it. */
  readonly definition?: Definition;
  accepts(value: Datum): Answer;
}

export function safePredicateOf(name: string, scope: Scope): SafePredicate | undefined {
  const stock = scope.stock.safe.get(name);
  const isStockEnough = stock !== undefined && stock !== "?";
  const definition = scope.definitions("safe", name, isStockEnough ? ["workspace"] : undefined).at(-1);
  const fallback = isStockEnough ? makeSymbol(stock, NOWHERE) : stock && makeUnknown(NOWHERE);
  const predicate = definition ? evaluateIn(definition, definition.value, scope) : fallback;
  if (!predicate || isNil(predicate)) return undefined;
  const home = definition ? scope.of(definition) : scope;
  const accepts = (value: Datum): Answer =>
    all([testPredicate("functionp", predicate, home) !== false, holds(predicate, [value], home)]);
  return { predicate, definition, accepts };
}

/** Why `risky-local-variable-p` holds, in words. */
export function whyRisky(variable: string, scope: Scope): string | undefined {
  const name = scope.resolveAlias(variable);
  const definition = scope.definitions("risky", name).at(-1);
  const property = definition && evaluateIn(definition, definition.value, scope);
  if (property ? isTruthy(property) : scope.stock.risky.has(name)) return "it is marked risky";
  const suffix = riskySuffix(name);
  return suffix && `its name ends in \`${suffix}\``;
}

export interface Treatment {
  readonly action: "set" | "ask" | "ask-always" | "ignore" | "unknown";
  readonly reason: string;
}

/** With Emacs's standard settings, and before the user has saved any answer. */
export function treatmentOf(entry: LocalEntry, scope: Scope): Treatment {
  const name = variableOf(entry, scope);
  if (IGNORED_VARIABLES.has(name)) return { action: "ignore", reason: "it is in `ignored-local-variables`" };
  if (name === "lexical-binding" && entry.place === "block")
    return { action: "ignore", reason: "it only counts on the first line" };
  if (name === "eval") return treatmentOfEval(entry.value);
  if (PSEUDO_VARIABLES.has(name)) return { action: "set", reason: `\`${name}\` is always allowed` };
  const safe = safePredicateOf(name, scope);
  const label =
    safe?.predicate.kind === "symbol" ? `its safe predicate \`${safe.predicate.name}\`` : "its safe predicate";
  const answer = safe ? safe.accepts(entry.value) : false;
  if (answer) return { action: "set", reason: `the value passes ${label}` };
  if (answer === undefined) return { action: "unknown", reason: `that depends on ${label}` };
  const failure = safe ? `the value fails ${label}` : "it has no safe predicate";
  const risk = whyRisky(name, scope);
  return risk ? { action: "ask-always", reason: `${failure} and ${risk}` } : { action: "ask", reason: failure };
}

function treatmentOfEval(form: Datum): Treatment {
  const reason = whySafeEval(form);
  if (reason) return { action: "set", reason };
  const isDebugSpec = headName(form) === "put" && mentions(form, "edebug-form-spec");
  return isDebugSpec
    ? { action: "unknown", reason: "that depends on whether Edebug is loaded" }
    : { action: "ask", reason: "it is not among the forms known to be safe" };
}
