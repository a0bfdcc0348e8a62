/** What we can see of the function that a value stands for. */

import { type Arity, arityOf } from "../emacs/arity";
import { primitive } from "../emacs/stock";
import {
  type Datum,
  headName,
  itemsOf,
  type List,
  makeList,
  makeSymbol,
  quoted,
  type Span,
  symbolName,
} from "../syntax/datum";
import { wordSet } from "../syntax/text";
import type { Binding } from "./context";
import type { Definition } from "./names";
import { isTypePredicate } from "./predicates";
import type { Scope } from "./scope";

/** These have their parameters after the name, and a body that runs as it is written. */
export const PLAIN_DEFINERS = wordSet("defun defsubst cl-defun cl-defsubst");

export interface Code {
  readonly owner: List;
  readonly parameters: Datum;
  readonly body: readonly Datum[];
}

export interface FunctionView {
  readonly arity: Arity | undefined;
  /** Absent for a primitive. */
  readonly code?: Code;
  readonly definition?: Definition;
}

/** `at` is where in `owner` the parameters stand. */
export function viewOf(owner: List, at: number): FunctionView | undefined {
  const parameters = owner.items[at];
  if (!parameters) return undefined;
  const forms = owner.items.slice(at + 1).filter((form) => !["declare", "interactive"].includes(headName(form) ?? ""));
  const body = forms.length > 1 && forms[0]?.kind === "string" ? forms.slice(1) : forms;
  return { arity: arityOf(parameters), code: { owner, parameters, body } };
}

export function lambdaOf(value: Datum | undefined): List | undefined {
  if (value?.kind === "unknown") return value.lambda;
  return value?.kind === "list" && headName(value) === "lambda" ? value : undefined;
}

/** Undefined unless there is exactly one definition to go by. */
export function viewFunction(value: Datum | undefined, scope: Scope, aliasesLeft = 8): FunctionView | undefined {
  const lambda = lambdaOf(value);
  if (lambda) return viewOf(lambda, 1);
  if (value?.kind !== "symbol" || aliasesLeft === 0) return undefined;
  const builtIn = primitive(value.name, scope.stock);
  if (builtIn) return { arity: builtIn.arity };
  if (isTypePredicate(value.name))
    return { arity: /^(?:always|ignore)$/.test(value.name) ? { min: 0, max: Infinity } : { min: 1, max: 1 } };
  const [definition, other] = scope.definitions("function", value.name);
  if (!definition || other) return undefined;
  const { list, head } = definition.call;
  if (PLAIN_DEFINERS.has(head)) {
    const view = viewOf(list, 2);
    return view && { ...view, definition };
  }
  if (definition.declaration) return undefined;
  const target = quoted(definition.value) ?? lambdaOf(definition.value);
  return viewFunction(target, scope.of(definition), aliasesLeft - 1);
}

/** The names of the parameters, without `&optional` and the like. */
export function parameterNames(parameters: Datum): string[] {
  return itemsOf(parameters).flatMap((item) =>
    item.kind === "symbol" && !item.name.startsWith("&") ? [item.name] : [],
  );
}

export function bindParameters(
  { owner, parameters }: Code,
  args: readonly Datum[],
  at: Span,
  outer?: Binding,
): Binding | undefined {
  const restAt = itemsOf(parameters).findIndex((item) => symbolName(item) === "&rest");
  const rest = restAt < 0 ? undefined : symbolName(itemsOf(parameters)[restAt + 1]);
  return parameterNames(parameters).reduce<Binding | undefined>((bindings, name, index) => {
    const value = name === rest ? makeList(args.slice(index), at) : (args[index] ?? makeSymbol("nil", at));
    return { name, outer: bindings, owner, value };
  }, outer);
}
