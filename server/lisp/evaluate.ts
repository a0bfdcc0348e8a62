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
  makeOneOf,
  makeSymbol,
  makeUnknown,
  NOWHERE,
  possibleValues,
  quoted,
  relocate,
  type Span,
  type Sym,
  symbolName,
  walk,
} from "../syntax/datum";
import { type Budget, withinLimits } from "../syntax/limits";
import { remember } from "../syntax/memo";
import { CONDITIONALS } from "./branching";
import { evaluationBudget } from "./budgets";
import { type Binding, bindLet, type Context, findBinding, TOP_LEVEL } from "./context";
import { bindParameters, viewFunction } from "./functions";
import type { Definition } from "./names";
import { type Answer, isTruthy, isTypePredicate } from "./predicates";
import { applyPredicate, PURE_FUNCTIONS, unknownResult, unknownVariable } from "./pure-functions";
import { Reach } from "./reach";
import type { Scope } from "./scope";
import { admit, exit, parametersOf, unlessExiting } from "./signatures";
import { fillTemplate } from "./template";

interface Environment {
  readonly scope: Scope;
  readonly bindings: Binding | undefined;
  /** While the file loads, a `defvar` still has its first value. */
  readonly atLoad: boolean;
}

const MOST_ALTERNATIVES = 32;
const MUTATOR =
  /^(?:(?:cl-)?(?:p?set[qf]|push(?:new)?|pop|incf|decf|callf2?|remf|rotatef|shiftf|(?:stable-)?sort|delete.*|nsubst.*|fill|replace)|set|add-to-list|nconc|nreverse|nbutlast|ntake|setc[ad]r|aset|fillarray|plist-put|delq|r?ass(?:q|oc)-delete-all)$/;

/** What is known of the Emacs in which an expression is evaluated, at that moment. */
export interface Moment {
  variable(symbol: Sym): Datum;
  /** Undefined for a function that it has nothing to say of. */
  function(name: string): ((args: readonly Datum[], at: Span) => Datum | undefined) | undefined;
}

/** The result's spans all lie within `expression`, or within a `let` around it, or are those that `moment` gives. */
export function evaluate(expression: Datum, scope: Scope, context: Context = TOP_LEVEL, moment?: Moment): Datum {
  return withinLimits(
    () =>
      unlessExiting(
        () =>
          new Evaluator(evaluationBudget(expression, scope), context.bindings, moment).evaluate(expression, {
            scope,
            bindings: context.bindings,
            atLoad: context.atLoad,
          }),
        expression,
      ),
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
      const result = unlessExiting(
        () => new Evaluator(evaluationBudget(args[0] ?? callee, scope)).apply(callee, args, callee, environment),
        callee,
      );
      // A call of which we only know the kind of result may as well signal.
      return possibleValues(result).some(({ kind }) => kind === "unknown") ? undefined : isTruthy(result);
    },
    () => undefined,
  );
}

const CHANGED_NAMES = new WeakMap<Datum, ReadonlySet<string>>();

/** For a variable of the code around the expression. That code is full of settings, which do not count as changes. */
function isChangedAround({ owner, name }: Binding): boolean {
  let names = CHANGED_NAMES.get(owner);
  if (!names) {
    const found = new Set<string>();
    walk(owner, (part) => {
      const isMutator = MUTATOR.test(headName(part) ?? "");
      if (isMutator) walk(part, (inner) => (isName(inner) ? found.add(inner.name) : true));
      return !isMutator && headName(part) !== "quote";
    });
    CHANGED_NAMES.set(owner, found);
    names = found;
  }
  return names.has(name);
}

/** What is left to know of a value that may have been changed in place. */
function withoutContents(value: Datum): Datum {
  if (value.kind === "unknown" && value.alternatives) return makeOneOf(value.alternatives.map(withoutContents), value);
  return isCons(value) ? makeUnknown(value, "cons") : value.kind === "vector" ? makeUnknown(value, "vector") : value;
}

class Evaluator {
  readonly #budget: Budget;
  /** What the code could do that binds a variable within the expression. */
  readonly #reaches = new Map<Datum, Reach>();
  /** With dynamic binding, a function sees these in place of the global variables. */
  readonly #bound = new Set<string>();
  /** The variables that each lambda saw. */
  readonly #closures = new Map<Datum, Binding | undefined>();
  /** The definitions being evaluated: one that needs itself is unknown. */
  readonly #active = new Set<Definition>();

  constructor(
    budget: Budget,
    private readonly around?: Binding,
    private readonly moment?: Moment,
  ) {
    this.#budget = budget;
  }

  evaluate(expression: Datum | undefined, environment: Environment, otherwise: Span = expression ?? NOWHERE): Datum {
    if (!expression) return makeSymbol("nil", otherwise);
    if (isName(expression)) return this.#budget.nested(() => this.#variable(expression, environment));
    if (!isCons(expression)) return expression;
    return expression.tail ? makeUnknown(expression) : this.#budget.nested(() => this.#form(expression, environment));
  }

  apply(callee: Datum, args: readonly Datum[], at: Span, environment: Environment): Datum {
    const name = callee.kind === "symbol" ? callee.name : "";
    const [first] = args;
    const now = this.moment?.function(name)?.(args, at);
    if (now) return now;
    const kinds = parametersOf(name, args.length);
    if (kinds) admit(name, args, kinds, this.#budget);
    if (first && isTypePredicate(name) && (args.length === 1 || name === "always" || name === "ignore")) {
      return applyPredicate(name, first, environment.scope, at);
    }
    const apply = (inner: Datum, values: readonly Datum[]): Datum =>
      this.#budget.nested(() => this.apply(inner, values, at, environment));
    const pure = kinds && PURE_FUNCTIONS.get(name);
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
    // Only then do lexical and dynamic binding agree on what a lambda sees.
    const isInline = this.#closures.has(callee) && this.#closures.get(callee) === environment.bindings;
    const bindings = bindParameters(code, args, at, isInline ? environment.bindings : undefined);
    this.#enter(code.owner, code.body, bindings, scope);
    const run = (): Datum => relocate(this.#body(code.body, at, { ...environment, bindings }), at, this.#budget);
    return definition ? this.#within(definition, at, run) : run();
  }

  /** Notes the variables that `owner` binds, and what its code could do to them. */
  #enter(owner: List, code: readonly Datum[], bindings: Binding | undefined, scope: Scope): void {
    for (let binding = bindings; binding?.owner === owner; binding = binding.outer) this.#bound.add(binding.name);
    const reach = remember(this.#reaches, owner, () => new Reach(scope, this.#budget).ofCode(code));
    if (reach.isBoundless || reach.changesText) exit();
  }

  #within(definition: Definition, at: Span, work: () => Datum): Datum {
    if (this.#active.has(definition)) return makeUnknown(at);
    this.#active.add(definition);
    const result = unlessExiting(work, at);
    this.#active.delete(definition);
    return result;
  }

  #variable(symbol: Sym, environment: Environment): Datum {
    const binding = findBinding(environment.bindings, symbol.name);
    if (!binding) return this.#global(symbol, environment);
    const { value, initial } = binding;
    const reach = this.#reaches.get(binding.owner);
    if ((!value && !initial) || (reach ? reach.assigned.has(binding.name) : isChangedAround(binding)))
      return makeUnknown(symbol);
    const first = value ?? this.evaluate(initial?.expression, { ...environment, bindings: initial?.bindings }, symbol);
    return reach?.changesData ? withoutContents(first) : first;
  }

  #global(symbol: Sym, { scope, atLoad }: Environment): Datum {
    const { name } = symbol;
    if (this.#bound.has(name) || findBinding(this.around, name)) return makeUnknown(symbol);
    if (this.moment) return this.moment.variable(symbol);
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
    this.#budget.spend(args.length / 16);
    if (conditional) {
      // No effect is followed here, so a branch that may not be taken is followed as any other.
      const perhaps = (branch: () => Datum): Datum => unlessExiting(branch, form);
      return conditional(args, {
        mostAlternatives: MOST_ALTERNATIVES,
        perhaps,
        at: form,
        budget: this.#budget,
        value,
        body,
      });
    }
    switch (symbolName(head)) {
      case "quote":
        return quoted(form) ?? makeUnknown(form);
      case "function":
        return first?.kind === "symbol" ? first : headName(first) === "lambda" ? value(first) : makeUnknown(form);
      case "lambda": {
        const closure = { ...makeUnknown(form, "function"), lambda: form };
        this.#closures.set(closure, environment.bindings);
        return closure;
      }
      case "`":
        return first ? fillTemplate(first, value, this.#budget) : makeUnknown(form);
      case "progn":
      case "eval-when-compile":
      case "eval-and-compile":
        return body(args);
      case "let":
      case "let*": {
        const bindings = bindLet(form, environment.bindings);
        this.#budget.spend(itemsOf(first).length);
        this.#enter(form, [form], bindings, environment.scope);
        return this.#body(args.slice(1), form, { ...environment, bindings });
      }
      default:
        return head?.kind === "symbol" ? this.#call(head, args, form, environment) : makeUnknown(form);
    }
  }

  #call(head: Sym, args: readonly Datum[], form: List, environment: Environment): Datum {
    const isFollowed =
      PURE_FUNCTIONS.has(head.name) ||
      isTypePredicate(head.name) ||
      this.moment?.function(head.name) !== undefined ||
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
