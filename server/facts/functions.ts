/** What a function takes, and whether a key can run it. */
import { isMode } from "../effects/declarations";
import type { Arity } from "../emacs/arity";
import { primitive } from "../emacs/stock";
import { lambdaOf, PLAIN_DEFINERS, viewFunction } from "../lisp/functions";
import type { Definition } from "../lisp/names";
import { isTypePredicate, unanimous } from "../lisp/predicates";
import type { Scope } from "../lisp/scope";
import { type Datum, headName, isNil, itemsOf, type List, mentions, quoted, symbolName } from "../syntax/datum";
import { defineDefinitionFact } from "./fact";

const MOST_ALIASES = 8;

/** One definition of a function. */
export interface FunctionFacts {
  /** That of the defining form. */
  readonly head: string;
  readonly isDeclared: boolean;
  readonly isMode: boolean;
  /** It has an autoload cookie. */
  readonly isAutoloaded: boolean;
  /** The function that it is another name for, which then tells the rest. */
  readonly target: string | undefined;
  readonly isCommand: boolean | undefined;
  /** Its `interactive` asks for the mouse event or the like that ran it. */
  readonly needsEvent: boolean;
}

/** Undefined where `interactive` stands in a place in which only the compiler or some versions see it. */
function isInteractive({ items }: List, at: number): boolean | undefined {
  const body = items.slice(at + 1);
  const first = body.find(
    (form) => form.kind !== "string" && !/^(?:declare|:documentation)$/.test(headName(form) ?? ""),
  );
  if (headName(first) === "interactive") return true;
  return body.some((form) => headName(form) === "interactive" || form.kind === "unknown" || headName(form) === ",@")
    ? undefined
    : false;
}

function definesCommand({ call: { list, head }, declaration, value }: Definition): boolean | undefined {
  if (PLAIN_DEFINERS.has(head)) return isInteractive(list, 2);
  if (declaration || head === "define-derived-mode") return !mentions(list, ":interactive") || undefined;
  if (head === "autoload") return (list.items[4] !== undefined && !isNil(list.items[4])) || undefined;
  const lambda = lambdaOf(quoted(value) ?? value);
  return lambda && isInteractive(lambda, 1);
}

function asksForEvent(form: Datum): boolean {
  const [, codes] = headName(form) === "interactive" ? itemsOf(form) : [];
  return codes?.kind === "string" && /^[*@^]*e/m.test(codes.value);
}

function describeFunction(definition: Definition): FunctionFacts {
  const { call, declaration, form, value } = definition;
  return {
    head: call.head,
    isDeclared: declaration !== undefined,
    isMode: declaration !== undefined && isMode(declaration),
    isAutoloaded: form.chunk.autoloaded,
    target: symbolName(quoted(value)),
    isCommand: definesCommand(definition),
    needsEvent: PLAIN_DEFINERS.has(call.head) && call.args.some(asksForEvent),
  };
}

/** All the definitions in its best file. */
export const functionsNamed = defineDefinitionFact("function", "function", (all) => all.map(describeFunction));

/** The first of them. */
export function functionOf(name: string, scope: Scope): FunctionFacts | undefined {
  return functionsNamed(name, scope)?.fact[0];
}

/** The function that this one is another name for. */
export function aliasTarget(name: string, scope: Scope): string | undefined {
  const [definition, other] = functionsNamed(name, scope)?.fact ?? [];
  return other ? undefined : definition?.target;
}

function namesCommand(name: string, scope: Scope, aliasesLeft: number): boolean | undefined {
  if (aliasesLeft === 0) return undefined;
  if (primitive(name, scope.stock)) return scope.stock.commands.has(name);
  const { home = scope, fact: definitions = [] } = functionsNamed(name, scope) ?? {};
  return unanimous(
    definitions.map(
      ({ isCommand, target }) => isCommand ?? (target ? namesCommand(target, home, aliasesLeft - 1) : undefined),
    ),
  );
}

/** Whether a key can run it. Undefined unless all the definitions that we find agree. */
export function isCommand(value: Datum | undefined, scope: Scope): boolean | undefined {
  const lambda = lambdaOf(value);
  if (lambda) return isInteractive(lambda, 1);
  return value?.kind === "symbol" ? namesCommand(value.name, scope, MOST_ALIASES) : undefined;
}

const arityOfNamed = defineDefinitionFact(
  "arity",
  "function",
  ([{ symbol }], home) => viewFunction(symbol, home)?.arity,
);

/** Undefined unless there is exactly one definition to go by. */
export function arityOfFunction(value: Datum, scope: Scope): Arity | undefined {
  return value.kind !== "symbol" || primitive(value.name, scope.stock) || isTypePredicate(value.name)
    ? viewFunction(value, scope)?.arity
    : arityOfNamed(value.name, scope)?.fact;
}

/** The form that gives a function its result. */
export const lastFormOf = defineDefinitionFact("last form", "function", ([{ symbol }], home) =>
  viewFunction(symbol, home)?.code?.body.at(-1),
);
