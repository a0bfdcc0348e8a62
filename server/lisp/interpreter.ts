/**
 * Follows the code of a macro on its arguments. Unlike the evaluator it keeps variables that change, as macros take
 * their arguments apart with loops. What it does not model exactly is unknown, with all that this could have changed.
 */

import {
  cdr,
  childrenOf,
  type Datum,
  elements,
  headName,
  isCons,
  isName,
  isNil,
  itemsOf,
  type List,
  makeList,
  makeSymbol,
  makeUnknown,
  pairs,
  quoted,
  type Span,
  symbolName,
} from "../syntax/datum";
import { type Budget, giveUp } from "../syntax/limits";
import { CONDITIONALS } from "./branching";
import { cellsOf, restOf } from "./cells";
import { build } from "./code";
import { BLOCK_EXITS, leavesBlock, rewritten } from "./derived-forms";
import { lambdaOf, viewFunction, viewOf } from "./functions";
import { MACRO_FUNCTIONS } from "./macro-functions";
import { destructure } from "./parameters";
import { IN_ANY_ORDER } from "./patterns";
import { isTruthy, isTypePredicate } from "./predicates";
import { applyPredicate, type PureFunction, unknownResult } from "./pure-functions";
import { isFunction, Reach, reachOfForm } from "./reach";
import type { Scope } from "./scope";
import { admit, exit, isCalled, type Parameter, parametersOf, REUSERS, unlessExiting, weigh } from "./signatures";
import { type Environment, Store } from "./store";
import { fillTemplate } from "./template";

/** Under more undecided tests than this, a call is not worth following. */
const MOST_DOUBT = 2;
const MOST_ALTERNATIVES = 8;
const PLAIN_PARAMETERS = /^(?:name )*(?:&optional (?:name )*)?(?:&rest name )?$/;

export class Interpreter {
  readonly #store: Store;

  constructor(
    /** That of the macro's file. */
    private readonly scope: Scope,
    private readonly budget: Budget,
    private readonly furtherFunctions?: ReadonlyMap<string, PureFunction>,
  ) {
    this.#store = new Store(scope, budget);
  }

  /** Calls a `lambda` or a `defmacro`, whose parameters stand at index `at`. Each part of the result needs `current`. */
  run(owner: List, at: number, args: Datum): Datum {
    const environment = { scope: this.scope, variables: undefined };
    return unlessExiting(() => this.#call(owner, at, args, environment) ?? makeUnknown(owner), owner);
  }

  /** Unknown for a list that may have been changed since it was made. */
  current(value: Datum): Datum {
    return this.#store.isSpoiled(value) ? this.#store.current(value) : value;
  }

  /** Undefined, before anything has been run, for a function that is not modelled. */
  #call(owner: List, at: number, args: Datum, outer: Environment): Datum | undefined {
    const code = viewOf(owner, at)?.code;
    if (!code || owner.tail) return undefined;
    const { parameters, body } = code;
    const isCommonLisp = /^cl-|\*$/.test(headName(owner) ?? "");
    this.budget.spend(owner.items.length / 16);
    if (isCommonLisp) weigh(owner, this.budget);
    else weigh(parameters, this.budget);
    if (isCommonLisp && body.some((form) => leavesBlock(form, "-from"))) return undefined;
    const shape = elements(parameters)?.map((each) => (isName(each) ? each.name.replace(/^[^&].*/s, "name") : "?"));
    if (shape && PLAIN_PARAMETERS.test(shape.map((word) => `${word} `).join("")))
      return this.#store.binding(() => this.#body(body, owner, this.#bindParameters(parameters, args, outer)));
    const bindings = isCommonLisp ? destructure(parameters, ["quote", args]) : undefined;
    return bindings && this.#evaluate(build(["let*", bindings, ...body]), outer, owner);
  }

  #bindParameters(parameters: Datum, args: Datum, outer: Environment): Environment {
    let [environment, rest, mode] = [outer, args, ""];
    for (const parameter of itemsOf(parameters)) {
      const name = symbolName(parameter)?.replace(/^#:/, "") ?? "";
      if (name.startsWith("&")) mode = name;
      else if (mode === "&rest") return this.#store.bind(name, rest, environment);
      else if (isCons(rest)) {
        environment = this.#store.bind(name, rest.items[0], environment);
        rest = restOf(rest);
      } else if (rest.kind === "unknown") environment = this.#store.bind(name, makeUnknown(args), environment);
      else environment = this.#store.bind(name, mode && isNil(rest) ? makeSymbol("nil", args) : exit(), environment);
    }
    return isNil(rest) || rest.kind === "unknown" ? environment : exit();
  }

  #evaluate(expression: Datum | undefined, environment: Environment, at: Span): Datum {
    if (!expression) return makeSymbol("nil", at);
    if (isName(expression)) {
      this.budget.spend(1 / 16);
      return this.#store.get(expression, environment, () => this.#constant(expression.name, environment, expression));
    }
    // This is code, made by another macro, that we could not work out.
    if (expression.kind === "unknown") return giveUp();
    if (!isCons(expression)) return expression;
    return this.budget.nested(() => this.#form(expression, environment));
  }

  #constant(name: string, { scope }: Environment, at: Span): Datum {
    const [constant, other] = scope.local("variable", name);
    if (constant?.call.head !== "defconst" || other || scope.local("assignment", name).length > 0)
      return makeUnknown(at);
    // It was worked out when the file was loaded, so its effects are not this call's.
    const loading = new Interpreter(scope, this.budget);
    const lambda = makeList([build("lambda"), build("nil"), build(["progn", constant.value])], at);
    const value = this.budget.nested(() => (lambda.kind === "list" ? loading.run(lambda, 1, build([])) : lambda));
    return loading.#store.whole(value);
  }

  #body(forms: readonly Datum[], at: Span, environment: Environment): Datum {
    return forms.map((form) => this.#evaluate(form, environment, at)).at(-1) ?? makeSymbol("nil", at);
  }

  #form(form: List, environment: Environment): Datum {
    const store = this.#store;
    const head = headName(form) ?? "";
    const args = form.items.slice(1);
    const [first] = args;
    const value = (expression: Datum | undefined): Datum => this.#evaluate(expression, environment, form);
    const body = (forms: readonly Datum[]): Datum => this.#body(forms, form, environment);
    this.budget.spend(args.length / 16);
    if (form.tail) return this.#skip(form, environment);
    const plain = rewritten(form, this.budget);
    if (plain) return value(plain);
    const conditional = CONDITIONALS.get(head);
    if (conditional) {
      const perhaps = (branch: () => Datum): Datum => this.#perhaps(branch, form);
      return conditional(args, {
        at: form,
        mostAlternatives: MOST_ALTERNATIVES,
        perhaps,
        budget: this.budget,
        value,
        body,
      });
    }
    switch (head) {
      case "quote":
        return first && args.length === 1 ? first : exit();
      case "function":
        if (headName(first) === "lambda") return value(first);
        return store.lexical(`#'${symbolName(first)}`, environment)?.value ?? first ?? exit();
      case "lambda":
        return this.#closure(form, environment);
      case "`":
        return this.#template(first ?? exit(), environment);
      case "progn":
        return body(args);
      case "let":
      case "let*":
        return this.#let(form, environment);
      case "cl-flet":
      case "cl-labels":
        return this.#localFunctions(form, environment);
      case "setq":
        return pairs(args).reduce<Datum>(
          (_, [name, given]) => {
            const result = given ? value(given) : exit();
            store.set(isName(name) ? name.name : exit(), result, environment);
            return result;
          },
          makeSymbol("nil", form),
        );
      case "while":
        for (let goesOn = isTruthy(value(first)); goesOn !== false; goesOn = isTruthy(value(first))) {
          this.budget.spend();
          if (!goesOn) return this.#skip(form, environment, makeSymbol("nil", form));
          body(args.slice(1));
        }
        return makeSymbol("nil", form);
      case IN_ANY_ORDER: {
        const reach = new Reach(environment.scope, this.budget).ofCode(args);
        if (reach.assigned.size > 0) store.skip(reach, environment);
        return makeSymbol("nil", form);
      }
      default:
        return this.#other(form, head, environment);
    }
  }

  #other(form: List, head: string, environment: Environment): Datum {
    const { scope } = environment;
    const callee =
      this.#store.lexical(`#'${head}`, environment)?.value ??
      (this.furtherFunctions?.has(head) || isFunction(head, scope) ? form.items[0] : undefined);
    if (callee) {
      const args = form.items.slice(1).map((arg) => this.#evaluate(arg, environment, form));
      return this.#apply(callee, args, form, environment);
    }
    // No block is followed, and this one was not seen coming.
    if (BLOCK_EXITS.has(head)) return giveUp();
    const [macro, other] = scope.local("macro", head);
    if (!macro || other || !/^(?:cl-)?defmacro$/.test(macro.call.head)) return this.#skip(form, environment);
    // It is expanded before the code around it runs.
    const expander = new Interpreter(scope, this.budget);
    const code = expander.#store.whole(expander.run(macro.call.list, 2, makeList(itemsOf(cdr(form)), form)));
    if (hasUnknown(code)) return this.#skip(form, environment);
    return leavesBlock(code) ? giveUp() : this.#evaluate(code, environment, form);
  }

  /** The form is not followed. */
  #skip(form: List, environment: Environment, result = unknownResult(headName(form) ?? "", form)): Datum {
    this.#store.skip(reachOfForm(form, environment.scope, this.budget), environment);
    return result;
  }

  #perhaps(branch: () => Datum, at: Span): Datum {
    this.#store.doubt++;
    const result = unlessExiting(branch, at);
    this.#store.doubt--;
    this.#store.lose([result]);
    return result;
  }

  #closure(lambda: List, environment: Environment): Datum {
    const closure = { ...makeUnknown(lambda, "function"), lambda };
    this.#store.closures.set(closure, environment);
    return closure;
  }

  #template(template: Datum, environment: Environment): Datum {
    const store = this.#store;
    return fillTemplate(template, (part) => this.#evaluate(part, environment, template), this.budget, {
      current: (list) => store.current(list),
      lose: (values) => store.lose(values),
      skip: (part) => {
        weigh(part, this.budget);
        store.skip(new Reach(environment.scope, this.budget).ofCode([build(["`", part])]), environment);
      },
    });
  }

  #let(form: List, outer: Environment): Datum {
    const [head, specs, ...body] = form.items;
    const isInTurn = symbolName(head) === "let*";
    const parts = (elements(specs) ?? exit()).map((spec) => (isCons(spec) ? spec.items : [spec]));
    const values = isInTurn ? [] : parts.map(([, initial]) => this.#evaluate(initial, outer, form));
    return this.#store.binding(() => {
      const inner = parts.reduce((environment, [name, initial, extra], index) => {
        const value = values[index] ?? this.#evaluate(initial, environment, form);
        return this.#store.bind(isName(name) && !extra ? name.name : exit(), value, environment);
      }, outer);
      return this.#body(body, form, inner);
    });
  }

  #localFunctions(form: List, outer: Environment): Datum {
    const [head, definitions, ...body] = form.items;
    const isPlain = (each: Datum): boolean =>
      itemsOf(each).length > 2 && (elements(itemsOf(each)[1])?.every(isName) ?? false);
    if (!itemsOf(definitions).every(isPlain)) return this.#skip(form, outer);
    const closures = itemsOf(definitions).map((each) => {
      const lambda: List = { kind: "list", items: [build("lambda"), ...itemsOf(each).slice(1)], start: 0, end: 0 };
      return { name: `#'${headName(each)}`, closure: this.#closure(lambda, outer) };
    });
    return this.#store.binding(() => {
      const inner = closures.reduce((all, { name, closure }) => this.#store.bind(name, closure, all), outer);
      if (symbolName(head) === "cl-labels")
        for (const { closure } of closures) this.#store.closures.set(closure, inner);
      return this.#body(body, form, inner);
    });
  }

  #apply(callee: Datum, args: readonly Datum[], at: Span, environment: Environment): Datum {
    const store = this.#store;
    const name = symbolName(callee) ?? "";
    const further = this.furtherFunctions?.get(name);
    const kinds = further ? args.map((): Parameter => "any") : parametersOf(name, args.length);
    if (kinds) return this.#applyKnown(name, args, kinds, at, environment);
    const [alias, other] =
      isName(callee) && isOwn(name, environment.scope) ? environment.scope.definitions("function", name) : [];
    const target = alias?.call.head === "defalias" && !other ? quoted(alias.value) : undefined;
    if (isName(target)) return this.budget.nested(() => this.#apply(target, args, at, environment));
    const result = this.#follow(store.current(callee), makeList(args, at), environment);
    if (result) return result;
    if (name === "eval") store.skip(new Reach(environment.scope, this.budget).ofCode(args.filter(isCons)), environment);
    store.call(callee, args, environment);
    return unknownResult(name, at);
  }

  #follow(callee: Datum, args: Datum, { scope }: Environment): Datum | undefined {
    const lambda = lambdaOf(callee);
    if (lambda) return this.#call(lambda, 1, args, this.#store.environmentOf(callee));
    const name = symbolName(callee) ?? "";
    const { code, definition } =
      (isOwn(name, scope) && this.#store.doubt < MOST_DOUBT && viewFunction(callee, scope)) || {};
    return code && definition && this.#call(code.owner, 2, args, { scope: scope.of(definition), variables: undefined });
  }

  /** A function with a signature: all that it does, beside giving a result, is to call or to reuse its arguments. */
  #applyKnown(
    name: string,
    given: readonly Datum[],
    kinds: readonly Parameter[],
    at: Span,
    environment: Environment,
  ): Datum {
    const store = this.#store;
    const { budget } = this;
    const further = this.furtherFunctions?.get(name);
    if (!further) admit(name, given, kinds, budget);
    const args = given.map((arg, index) => {
      const kind = kinds[index];
      return kind === "any"
        ? store.current(arg)
        : kind === "tree" || kind === "alist"
          ? store.whole(arg)
          : store.opened(arg);
    });
    const [first] = args;
    if (first && args.length === 1 && isTypePredicate(name)) return applyPredicate(name, first, environment.scope, at);
    const apply = (callee: Datum, values: readonly Datum[]): Datum =>
      budget.nested(() => this.#apply(callee, values, at, environment));
    const callee = args[kinds.findIndex(isCalled)];
    const isOrderKnown = !callee || kinds[0] === "function" || !store.reachOf(callee, environment.scope).hasEffects;
    const result = isOrderKnown ? (further ?? MACRO_FUNCTIONS.get(name))?.(args, { at, budget, apply }) : undefined;
    if (name === "funcall" || (name === "apply" && result)) return result ?? makeUnknown(at);
    if (REUSERS.has(name)) return this.#reuse(name, args, result, at);
    // The function that was called may have changed the list that it was called for.
    const isSound = result && !(callee && args.some((arg) => store.isSpoiled(arg)));
    if (!isSound || result.kind === "unknown" || (result.kind === "list" && result.tail)) store.lose(args);
    if (isSound) return result;
    if (callee) {
      const reach = store.reachOf(callee, environment.scope);
      store.skip(reach, store.environmentOf(callee));
      if (reach.changesData || name.endsWith("mapcan")) store.release([...args, makeUnknown(at)]);
    }
    return unknownResult(name, at);
  }

  /** The result is made of the cells of its arguments, which are unknown from now on. */
  #reuse(name: string, args: readonly Datum[], result: Datum | undefined, at: Span): Datum {
    const lists = name === "nconc" ? args.slice(0, -1) : name.startsWith("del") ? args.slice(1) : args.slice(0, 1);
    if (result && result === lists[0] && name !== "nconc") return result;
    const cells = lists.filter(isCons).map(cellsOf);
    // A constant of the macro stays changed for the next call, and a list that is joined to itself has no end.
    const isSound = result && new Set(cells).size === cells.length && cells.every(({ computed }) => computed);
    for (const list of lists) this.#store.spoilCells(list);
    this.#store.lose(result ? [result, ...args] : args);
    if (isSound) return result;
    // The last list of an `nconc` may have become part of a circle.
    if (name === "nconc") this.#store.release(args);
    return makeUnknown(at);
  }
}

/** Emacs's own functions lead into ever more of Emacs. */
function isOwn(name: string, scope: Scope): boolean {
  return scope.local("function", name).length > 0 || !scope.has("function", name, ["emacs"]);
}

function hasUnknown(datum: Datum): boolean {
  return datum.kind === "unknown" || childrenOf(datum).some(hasUnknown);
}
