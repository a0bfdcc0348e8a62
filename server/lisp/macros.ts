/** Expands a macro from its source, keeping the spans of what came from the call. */

import {
  argumentOf,
  childrenOf,
  type Datum,
  headName,
  isCons,
  itemsOf,
  type List,
  makeList,
  makeSymbol,
  makeUnknown,
  quoted,
  type Span,
  symbolName,
  walk,
} from "../syntax/datum";
import { type Budget, LIMITS, withinLimits } from "../syntax/limits";
import { expansionBudget } from "./budgets";
import type { Call } from "./context";
import { lambdaOf } from "./functions";
import { Interpreter } from "./interpreter";
import type { Definition } from "./names";
import type { PureFunction } from "./pure-functions";
import type { Scope } from "./scope";
import { weigh } from "./signatures";
import { MACRO_DEFINERS } from "./special-forms";

/** For setting one up, and for what the walker and the rules then do with it. */
const STEPS_PER_EXPANSION = 30;

/** Where all that a macro itself adds stands: an empty span at the start of the call that the user wrote. */
function placeOfAdded({ start }: Span): Span {
  return { start, end: start };
}

/** Undefined unless there is exactly one definition to go by. */
export function findMacro(name: string, scope: Scope): Definition | undefined {
  const [macro, other] = scope.definitions("macro", name);
  return macro && !other && (MACRO_DEFINERS.has(macro.call.head) || lambdaOf(macro.value)) ? macro : undefined;
}

/** What a macro's code, or the lambda that stands for it, makes of `args`. All that it adds stands at `at`. */
function runAt(
  at: Span,
  macro: Definition,
  args: Datum,
  interpreter: Interpreter,
  budget: Budget,
  onList?: (made: List) => void,
): Datum {
  budget.spend(STEPS_PER_EXPANSION);
  const given = new Set<Datum>();
  for (const arg of itemsOf(args)) {
    weigh(arg, budget);
    walk(arg, (part) => {
      given.add(part);
      if (part.kind === "list" && part.dot) given.add(part.dot.cdr);
    });
  }
  const place = { start: at.start, end: at.end, computed: true };
  const isIntact = (datum: Datum): boolean => interpreter.current(datum) === datum && childrenOf(datum).every(isIntact);
  const settle = (datum: Datum, isUncertain: boolean): Datum => {
    // Each use of an argument is paid for, as all that walks the expansion meets each.
    if (given.has(datum)) weigh(datum, budget);
    // In code that the macro may not make, a value may be meant for the other branch. A form is the same in any.
    const keepsPlace = given.has(datum) && isIntact(datum) && !(isUncertain && (!isCons(datum) || quoted(datum)));
    return keepsPlace ? datum : budget.nested(() => move(interpreter.current(datum), isUncertain));
  };
  const move = (datum: Datum, isUncertain: boolean): Datum => {
    const inner = (part: Datum): Datum => settle(part, isUncertain);
    if (datum.kind === "unknown")
      return {
        ...makeUnknown(place, datum.shape),
        alternatives: datum.alternatives?.map((each) => settle(each, true)),
      };
    if (datum.kind === "vector") return { kind: "vector", items: datum.items.map(inner), ...place };
    if (datum.kind !== "list") return { ...datum, ...place };
    const made: List = {
      kind: "list",
      items: datum.items.map(inner),
      tail: datum.tail && inner(datum.tail),
      ...place,
    };
    onList?.(made);
    return made;
  };
  const lambda = lambdaOf(macro.value);
  return settle(interpreter.run(lambda ?? macro.call.list, lambda ? 1 : 2, args), false);
}

/** For a dialect's own kind of macro, whose value is a lambda. It may call `functions` too. */
export function applyDefinition(
  macro: Definition,
  args: readonly Datum[],
  at: Span,
  scope: Scope,
  functions: ReadonlyMap<string, PureFunction>,
): Datum | undefined {
  const budget = expansionBudget(at, scope);
  const interpreter = new Interpreter(scope.of(macro), budget, functions);
  return (
    lambdaOf(macro.value) &&
    withinLimits(
      () => runAt(at, macro, makeList(args, at), interpreter, budget),
      () => undefined,
    )
  );
}

/** Expands the macros of one form, within one budget. */
export class Expander {
  readonly #budget: Budget;
  /** For each list that a macro made, how many expansions led to it. */
  readonly #depths = new Map<Datum, number>();

  /** The calls, as the user wrote them, whose expansion has no end. */
  readonly #endless = new Set<List>();

  constructor(
    form: Span,
    private readonly scope: Scope,
  ) {
    this.#budget = expansionBudget(form, scope);
  }

  expand({ list, args, context }: Call, macro: Definition): Datum | undefined {
    const depth = (this.#depths.get(list) ?? 0) + 1;
    const written = context.expansion ?? list;
    if (depth > LIMITS.expansionDepth) this.#endless.add(written);
    if (this.#endless.has(written)) return undefined;
    const interpreter = new Interpreter(this.scope.of(macro), this.#budget);
    const at = placeOfAdded(written);
    const note = (made: List): void => void this.#depths.set(made, depth);
    const expansion = withinLimits<Datum | undefined>(
      () => runAt(at, macro, makeList(args, list, list.tail), interpreter, this.#budget, note),
      () => undefined,
    );
    const code = !expansion || hasGaps(expansion) ? declaredCode(macro.call, args) : [];
    if (code.length === 0) return expansion;
    // We cannot tell when these run, so they count as the body of a function.
    const lambda = makeList([makeSymbol("lambda", at), makeSymbol("nil", at), ...code], at);
    return makeList([makeSymbol("progn", at), expansion ?? makeUnknown(at), lambda], at);
  }
}

function hasGaps(datum: Datum): boolean {
  return datum.kind === "unknown" || (datum.computed === true && childrenOf(datum).some(hasGaps));
}

/** The arguments that are code, as far as the macro's `debug` declaration says so in plain words. */
function declaredCode({ args: definition }: Call, args: readonly Datum[]): readonly Datum[] {
  const declarations = itemsOf(definition.find((form) => headName(form) === "declare"));
  const spec = declarations.map((each) => argumentOf(each, "debug")).find((each) => each !== undefined);
  const kinds = symbolName(spec) === "t" || symbolName(spec) === "body" ? ["body"] : itemsOf(spec).map(symbolName);
  const text = kinds.join(" ").replace(/&rest (?:def-)?form$|def-body$/, "body");
  const fixed = /^((?:(?:form|sexp|stringp) )*)body$/.exec(text)?.[1]?.split(" ").slice(0, -1);
  return fixed ? args.filter((_, index) => (fixed[index] ?? "form") === "form") : [];
}

/** What a macro makes of any arguments, with the spans of its own source. */
export function templateOf(macro: List, scope: Scope): Datum | undefined {
  const budget = expansionBudget(macro, scope);
  const interpreter = new Interpreter(scope, budget);
  const settle = (value: Datum): Datum => {
    const datum = interpreter.current(value);
    const inner = (part: Datum): Datum => budget.nested(() => settle(part));
    if (datum.kind === "unknown") return { ...datum, alternatives: datum.alternatives?.map(inner) };
    if (datum.kind !== "list" && datum.kind !== "vector") return datum;
    const items = datum.items.map(inner);
    return items.every((item, index) => item === datum.items[index]) ? datum : { ...datum, items };
  };
  return withinLimits(
    () => settle(interpreter.run(macro, 2, makeUnknown(macro))),
    () => undefined,
  );
}
