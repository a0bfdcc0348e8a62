/**
 * Works out the values of expressions from their text. It knows a fixed set of pure functions, has no effects, and
 * gives "unknown" for everything else.
 */

import { accepts } from "../emacs/arity";
import {
  type Datum,
  headName,
  isCons,
  isName,
  isNil,
  itemsOf,
  type List,
  makeBoolean,
  makeSymbol,
  makeUnknown,
  mentions,
  possibleValues,
  quoted,
  relocate,
  type Span,
  type Sym,
  symbolName,
} from "../syntax/datum";
import { Budget, LIMITS, withinLimits } from "../syntax/limits";
import { remember } from "../syntax/memo";
import { type Chooser, CONDITIONALS } from "./branching";
import { type Binding, bindLet, type Context, findBinding, TOP_LEVEL } from "./context";
import { bindParameters, viewFunction } from "./functions";
import type { Definition } from "./names";
import { type Answer, isTruthy, isTypePredicate, testPredicate } from "./predicates";
import { PURE_FUNCTIONS, unknownResult, unknownVariable } from "./pure-functions";
import type { Scope } from "./scope";
import { fillTemplate } from "./template";

interface Environment {
  readonly scope: Scope;
  readonly bindings: Binding | undefined;
  /** While the file loads, a `defvar` still has its first value. */
  readonly atLoad: boolean;
}

/** Nothing has an effect here, so a branch that may not be taken is followed as any other. */
const CHOOSING: Omit<Chooser, "at"> = { mostAlternatives: 32, perhaps: (branch) => branch() };
const MUTATOR =
  /^(?:cl-)?(?:p?set[qf]|push(?:new)?|pop|incf|decf|callf2?|add-to-list|nconc|setc[ad]r|plist-put|sort|delq|delete)$/;

/** The result's spans all lie within `expression`, or within a `let` around it. */
export function evaluate(expression: Datum, scope: Scope, context: Context = TOP_LEVEL): Datum {
  return withinLimits(
    () => new Evaluator().evaluate(expression, { scope, bindings: context.bindings, atLoad: context.atLoad }),
    () => makeUnknown(expression),
  );
}

/** Evaluates an expression from a definition, which may lie in another file. */
export function evaluateIn(definition: Definition, expression: Datum | undefined, scope: Scope): Datum | undefined {
  return expression && evaluate(expression, scope.of(definition), definition.call.context);
}

/** Whether a function returns non-nil for these arguments. */
export function holds(callee: Datum, args: readonly Datum[], scope: Scope): Answer {
  const definition = viewFunction(callee, scope)?.definition;
  const environment = { scope: definition ? scope.of(definition) : scope, bindings: undefined, atLoad: false };
  return withinLimits(
    () => {
      const result = new Evaluator().apply(callee, args, callee, environment);
      // A call of which we only know the kind of result may as well signal.
      return possibleValues(result).some(({ kind }) => kind === "unknown") ? undefined : isTruthy(result);
    },
    () => undefined,
  );
}

function changes(code: Datum, name: string): boolean {
  if (headName(code) === "`" || headName(code) === "quote") return false;
  return MUTATOR.test(headName(code) ?? "") ? mentions(code, name) : itemsOf(code).some((part) => changes(part, name));
}

class Evaluator {
  readonly #budget = new Budget(LIMITS.evaluationSteps);
  readonly #changed = new Map<Binding, boolean>();
  /** The definitions being evaluated: one that needs itself is unknown. */
  readonly #active = new Set<Definition>();

  evaluate(
    expression: Datum | undefined,
    environment: Environment,
    otherwise: Span = expression ?? { start: 0, end: 0 },
  ): Datum {
    if (!expression) return makeSymbol("nil", otherwise);
    if (isName(expression)) return this.#budget.nested(() => this.#variable(expression, environment));
    if (!isCons(expression)) return expression;
    return expression.tail ? makeUnknown(expression) : this.#budget.nested(() => this.#form(expression, environment));
  }

  apply(callee: Datum, args: readonly Datum[], at: Span, environment: Environment): Datum {
    const name = callee.kind === "symbol" ? callee.name : "";
    const [first] = args;
    if (first && isTypePredicate(name) && (args.length === 1 || name === "always" || name === "ignore")) {
      return makeBoolean(testPredicate(name, first, environment.scope), at);
    }
    const apply = (inner: Datum, values: readonly Datum[]): Datum =>
      this.#budget.nested(() => this.apply(inner, values, at, environment));
    const pure = PURE_FUNCTIONS.get(name);
    const result = pure
      ? pure(args, { at, budget: this.#budget, apply })
      : this.#applyCode(callee, args, at, environment);
    return result ?? unknownResult(name, at);
  }

  /** Follows a lambda, or a function of the same file. */
  #applyCode(callee: Datum, args: readonly Datum[], at: Span, environment: Environment): Datum | undefined {
    const { scope } = environment;
    if (callee.kind === "symbol" && scope.local("function", callee.name).length === 0) return undefined;
    const { arity, code, definition } = viewFunction(callee, scope) ?? {};
    if (!arity || !code || !accepts(arity, args.length) || /^cl-/.test(headName(code.owner) ?? "")) return undefined;
    const isInline = callee.kind !== "symbol" && code.owner.start >= at.start && code.owner.end <= at.end;
    const bindings = bindParameters(code, args, at, isInline ? environment.bindings : undefined);
    const run = (): Datum => relocate(this.#body(code.body, at, { ...environment, bindings }), at, this.#budget);
    return definition ? this.#within(definition, at, run) : run();
  }

  #within(definition: Definition, at: Span, work: () => Datum): Datum {
    if (this.#active.has(definition)) return makeUnknown(at);
    this.#active.add(definition);
    const result = work();
    this.#active.delete(definition);
    return result;
  }

  #variable(symbol: Sym, environment: Environment): Datum {
    const binding = findBinding(environment.bindings, symbol.name);
    if (!binding) return this.#global(symbol, environment);
    const { value, initial } = binding;
    if ((!value && !initial) || remember(this.#changed, binding, () => changes(binding.owner, binding.name)))
      return makeUnknown(symbol);
    return value ?? this.evaluate(initial?.expression, { ...environment, bindings: initial?.bindings }, symbol);
  }

  #global(symbol: Sym, { scope, atLoad }: Environment): Datum {
    const { name } = symbol;
    const fallback = unknownVariable(name, symbol);
    if (fallback.kind === "unknown" && fallback.shape) return fallback;
    const local = [...scope.local("option", name), ...scope.local("variable", name)].filter(({ value }) => value);
    const [definition, other] =
      local.length > 0 ? local : scope.definitions("variable", name, ["workspace", "package"]);
    if (!definition || other || definition.call.head === "defvar-keymap") return fallback;
    const isConstant = definition.call.head === "defconst";
    const home = scope.of(definition);
    if (!definition.value || (!isConstant && (!atLoad || home !== scope)) || home.local("assignment", name).length > 0)
      return fallback;
    const { bindings } = definition.call.context;
    const value = this.#within(definition, symbol, () =>
      this.evaluate(definition.value, { scope: home, bindings, atLoad: true }),
    );
    // A `defvar` that starts empty is there to be filled in by code.
    return isNil(value) && definition.kind === "variable" && !isConstant
      ? fallback
      : relocate(value, symbol, this.#budget);
  }

  #form(form: List, environment: Environment): Datum {
    const [head, ...args] = form.items;
    const [first] = args;
    const value = (expression: Datum | undefined): Datum => this.evaluate(expression, environment, form);
    const body = (forms: readonly Datum[]): Datum => this.#body(forms, form, environment);
    const conditional = CONDITIONALS.get(symbolName(head) ?? "");
    if (conditional) return conditional(args, { ...CHOOSING, at: form, budget: this.#budget, value, body });
    switch (symbolName(head)) {
      case "quote":
        return quoted(form) ?? makeUnknown(form);
      case "function":
        return first?.kind === "symbol" ? first : headName(first) === "lambda" ? value(first) : makeUnknown(form);
      case "lambda":
        return { ...makeUnknown(form, "function"), lambda: form };
      case "`":
        return first ? fillTemplate(first, value, this.#budget) : makeUnknown(form);
      case "progn":
      case "eval-when-compile":
      case "eval-and-compile":
        return body(args);
      case "let":
      case "let*":
        return this.#body(args.slice(1), form, { ...environment, bindings: bindLet(form, environment.bindings) });
      default:
        return head?.kind === "symbol" ? this.#call(head, args, form, environment) : makeUnknown(form);
    }
  }

  #call(head: Sym, args: readonly Datum[], form: List, environment: Environment): Datum {
    const isFollowed =
      PURE_FUNCTIONS.has(head.name) ||
      isTypePredicate(head.name) ||
      environment.scope.local("function", head.name).length > 0;
    if (!isFollowed) return unknownResult(head.name, form);
    return this.apply(
      head,
      args.map((arg) => this.evaluate(arg, environment)),
      form,
      environment,
    );
  }

  /** Any form but the last is there for an effect, which we cannot follow. */
  #body(forms: readonly Datum[], at: Span, environment: Environment): Datum {
    const hasEffects = forms.slice(0, -1).some((form) => headName(form) !== "require");
    return hasEffects ? makeUnknown(at) : this.evaluate(forms.at(-1), environment, at);
  }
}
