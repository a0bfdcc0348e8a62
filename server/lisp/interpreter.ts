/**
 * Follows the code of a macro on its arguments. Unlike the evaluator it keeps variables that change, as macros take
 * their arguments apart with loops. It too knows only pure functions, and gives "unknown" for everything else.
 */

import {
  cdr,
  type Datum,
  elements,
  headName,
  isCons,
  isName,
  isNil,
  itemsOf,
  type List,
  makeBoolean,
  makeList,
  makeSymbol,
  makeUnknown,
  pairs,
  type Span,
  symbolName,
  walk,
} from "../syntax/datum";
import type { Budget } from "../syntax/limits";
import { wordSet } from "../syntax/text";
import { type Chooser, CONDITIONALS, choose } from "./branching";
import { lambdaOf, viewFunction, viewOf } from "./functions";
import { runLoop } from "./loop";
import { MACRO_FUNCTIONS, plistWithout } from "./macro-functions";
import { asPcaseClause, matchClause, type PatternHost } from "./patterns";
import { isTruthy, isTypePredicate, testPredicate } from "./predicates";
import { type Invocation, type PureFunction, unknownResult } from "./pure-functions";
import type { Scope } from "./scope";
import { fillTemplate } from "./template";
import { destructure, findVariable, type Variable } from "./variables";

type Variables = Variable | undefined;

/** Under more undecided tests than this, a call is not worth following. */
const MOST_DOUBT = 2;
const MOST_ALTERNATIVES = 8;
/** Called for their effect, these change the list that their first argument holds. */
const DESTRUCTIVE = wordSet("plist-put nconc setcar setcdr");

export class Interpreter {
  /** How many undecided tests stand around the code being followed. */
  #doubt = 0;
  readonly #closures = new Map<Datum, Variables>();

  constructor(
    /** That of the macro's file. */
    private readonly scope: Scope,
    private readonly budget: Budget,
    private readonly furtherFunctions?: ReadonlyMap<string, PureFunction>,
  ) {}

  /** Calls a `lambda`, `defun` or `defmacro`, whose parameters stand at index `at`, on the list `args`. */
  call(owner: List, at: number, args: Datum, outer?: Variable): Datum {
    const code = viewOf(owner, at)?.code;
    return code ? this.#body(code.body, owner, this.#destructure(code.parameters, args, outer)) : makeUnknown(owner);
  }

  #evaluate(expression: Datum | undefined, variables: Variables, at: Span): Datum {
    if (!expression) return makeSymbol("nil", at);
    if (isName(expression))
      return findVariable(variables, expression.name)?.value ?? this.#global(expression.name, expression);
    if (!isCons(expression)) return expression;
    return this.budget.nested(() => this.#form(expression, variables));
  }

  #global(name: string, at: Span): Datum {
    const [constant, other] = this.scope.local("variable", name);
    if (constant?.call.head !== "defconst" || other) return makeUnknown(at);
    return this.budget.nested(() => this.#evaluate(constant.value, undefined, at));
  }

  #form(form: List, variables: Variables): Datum {
    const head = headName(form) ?? "";
    const args = form.items.slice(1);
    const [first, second] = args;
    const nil = makeSymbol("nil", form);
    const value = (expression: Datum | undefined): Datum => this.#evaluate(expression, variables, form);
    const from =
      (index: number, inner = variables) =>
      (): Datum =>
        this.#body(args.slice(index), form, inner);
    const conditional = CONDITIONALS.get(head);
    if (conditional) {
      const body = (forms: readonly Datum[]): Datum => this.#body(forms, form, variables);
      return conditional(args, { ...this.#chooser(form), budget: this.budget, value, body });
    }
    switch (head) {
      case "quote":
        return first ?? nil;
      case "function":
        return isCons(first)
          ? value(first)
          : (findVariable(variables, `#'${symbolName(first)}`)?.value ?? first ?? nil);
      case "lambda": {
        const closure = { ...makeUnknown(form, "function"), lambda: form };
        this.#closures.set(closure, variables);
        return closure;
      }
      case "`":
        return first ? fillTemplate(first, value, this.budget, true) : nil;
      case "progn":
      case "eval-when-compile":
      case "eval-and-compile":
      case "save-match-data":
      case "with-no-warnings":
        return from(0)();
      case "prog1":
        return args.map(value)[0] ?? nil;
      case "let":
      case "let*":
        return from(
          1,
          itemsOf(first).reduce<Variables>((inner, spec) => {
            const initial = this.#evaluate(itemsOf(spec)[1], head === "let" ? variables : inner, spec);
            return this.#bind(headName(spec) ?? symbolName(spec) ?? "", initial, inner);
          }, variables),
        )();
      case "cl-destructuring-bind":
        return from(2, this.#destructure(first, value(second), variables))();
      case "pcase":
      case "pcase-exhaustive":
        return this.#pcase(value(first), args.slice(1), variables, form);
      case "cl-case":
      case "cl-ecase":
        return this.#pcase(value(first), args.slice(1).map(asPcaseClause), variables, form);
      case "pcase-let":
      case "pcase-let*": {
        const host = this.#growing(variables, form);
        for (const [pattern, given] of itemsOf(first).map(itemsOf))
          if (pattern) matchClause(pattern, host.evaluate(given), host);
        return from(1, host.variables)();
      }
      case "cl-flet":
      case "cl-flet*":
      case "cl-labels":
        return from(1, this.#localFunctions(itemsOf(first), variables, head !== "cl-flet"))();
      case "if-let":
      case "if-let*":
        return this.#ifLet(first, variables, (inner) => this.#evaluate(second, inner, form), from(2));
      case "when-let":
      case "when-let*":
        return this.#ifLet(
          first,
          variables,
          (inner) => from(1, inner)(),
          () => nil,
        );
      case "while":
        for (let goesOn = isTruthy(value(first)); goesOn !== false; goesOn = isTruthy(value(first))) {
          this.budget.spend();
          if (!goesOn) return this.#doubting(from(1));
          from(1)();
        }
        return nil;
      case "dolist": {
        const [name, list, result] = itemsOf(first);
        const round = (item: Datum): Datum => from(1, this.#bind(symbolName(name) ?? "", item, variables))();
        const items = elements(value(list));
        if (items) for (const item of items) this.budget.nested(() => round(item));
        else this.#doubting(() => round(makeUnknown(form)));
        return value(result);
      }
      case "setq":
      case "setf":
        return (
          pairs(args)
            .map(([place, given]) => this.#assign(place, value(given), variables))
            .at(-1) ?? nil
        );
      case "push":
        return this.#assign(
          second,
          this.#apply(makeSymbol("cons", form), [value(first), value(second)], form),
          variables,
        );
      case "pop": {
        const list = value(first);
        this.#assign(first, isCons(list) ? cdr(list) : isNil(list) ? list : makeUnknown(form), variables);
        return isCons(list) ? list.items[0] : isNil(list) ? list : makeUnknown(form);
      }
      case "cl-remf":
        this.#assign(first, plistWithout(args.map(value), this.#invocation(form)) ?? makeUnknown(form), variables);
        return makeUnknown(form);
      case "cl-loop":
        return this.#loop(args, variables, form) ?? this.#giveUp(form, variables);
      case "cl-assert":
      case "cl-check-type":
      case "require":
        return nil;
      default: {
        const local = findVariable(variables, `#'${head}`)?.value;
        if (form.items[0]?.kind !== "symbol") return this.#giveUp(form, variables);
        if (!local && this.scope.has("macro", head)) return this.#innerMacro(form, variables);
        const result = this.#apply(local ?? form.items[0], args.map(value), form);
        if (DESTRUCTIVE.has(head) && !isNil(value(isName(first) ? first : nil))) this.#assign(first, result, variables);
        return result;
      }
    }
  }

  #apply(callee: Datum, args: readonly Datum[], at: Span): Datum {
    const name = symbolName(callee) ?? "";
    const [first] = args;
    if (first && args.length === 1 && isTypePredicate(name))
      return makeBoolean(testPredicate(name, first, this.scope), at);
    const pure = this.furtherFunctions?.get(name) ?? MACRO_FUNCTIONS.get(name);
    for (const arg of pure ? args : []) this.budget.spend(itemsOf(arg).length >> 4);
    if (pure) return pure(args, this.#invocation(at)) ?? unknownResult(name, at);
    const lambda = lambdaOf(callee);
    if (lambda) return this.call(lambda, 1, makeList(args, at), this.#closures.get(callee));
    // Emacs's own functions lead into ever more of Emacs.
    const isOwn = this.scope.local("function", name).length > 0 || !this.scope.has("function", name, ["emacs"]);
    const { code, definition } = (isOwn && this.#doubt < MOST_DOUBT && viewFunction(callee, this.scope)) || {};
    return code && definition ? this.call(code.owner, 2, makeList(args, at)) : unknownResult(name, at);
  }

  #invocation(at: Span): Invocation {
    return {
      at,
      budget: this.budget,
      apply: (callee, args) => this.budget.nested(() => this.#apply(callee, args, at)),
    };
  }

  #body(forms: readonly Datum[], at: Span, variables: Variables): Datum {
    return forms.map((form) => this.#evaluate(form, variables, at)).at(-1) ?? makeSymbol("nil", at);
  }

  #bind(name: string, value: Datum, outer: Variables): Variable {
    return { name, value, outer, doubt: this.#doubt };
  }

  #destructure(pattern: Datum | undefined, args: Datum, outer: Variables): Variables {
    const host = this.#growing(outer, args);
    destructure(pattern, args, { ...this.#invocation(args), ...host });
    return host.variables;
  }

  #assign(place: Datum | undefined, value: Datum, variables: Variables): Datum {
    if (place?.kind === "list") this.#giveUp(place, variables);
    const variable = findVariable(variables, symbolName(place));
    if (variable) variable.value = variable.doubt === this.#doubt ? value : makeUnknown(value);
    return value;
  }

  /** Code that we cannot follow. It may set the variables that it names in a place, or beside a setter. */
  #giveUp(form: List, variables: Variables): Datum {
    const forget = (parts: readonly (Datum | undefined)[]): void => {
      for (const part of parts) {
        const variable = findVariable(variables, symbolName(part));
        if (variable) variable.value = makeUnknown(form);
      }
    };
    if (/^(?:cl-(?:callf2?|pushnew|incf|decf)|c[ad]+r|nth|(?:plist|alist)-get)$/.test(headName(form) ?? ""))
      forget(form.items);
    walk(form, (part) => {
      const [head, ...args] = itemsOf(part);
      if (/^(?:set[qf]|pop|cl-remf)$/.test(symbolName(head) ?? "")) forget(pairs(args).map(([place]) => place));
      if (/^(?:cl-)?push/.test(symbolName(head) ?? "")) forget([args[1]]);
    });
    return makeUnknown(form);
  }

  #doubting(work: () => Datum): Datum {
    this.#doubt++;
    const result = work();
    this.#doubt--;
    return result;
  }

  #chooser(at: Span): Chooser {
    return { at, mostAlternatives: MOST_ALTERNATIVES, perhaps: (branch) => this.#doubting(branch) };
  }

  #ifLet(
    specs: Datum | undefined,
    outer: Variables,
    then: (variables: Variables) => Datum,
    otherwise: () => Datum,
  ): Datum {
    const next = ([spec, ...rest]: readonly Datum[], variables: Variables): Datum => {
      if (!spec) return then(variables);
      const value = this.#evaluate(itemsOf(spec).at(-1) ?? spec, variables, spec);
      return choose(
        value,
        () => next(rest, this.#bind(headName(spec) ?? "", value, variables)),
        otherwise,
        this.#chooser(spec),
      );
    };
    return next(specs && headName(specs) ? [specs] : itemsOf(specs), outer);
  }

  /** Variables that grow as a pattern or a loop binds more. */
  #growing(outer: Variables, at: Span): PatternHost & { variables: Variables } {
    const host = {
      variables: outer,
      bind: (name: string, value: Datum): void => {
        host.variables = this.#bind(name, value, host.variables);
      },
      evaluate: (expression: Datum | undefined): Datum => this.#evaluate(expression, host.variables, at),
    };
    return host;
  }

  #pcase(value: Datum, [clause, ...rest]: readonly Datum[], outer: Variables, at: Span): Datum {
    const [pattern, ...body] = itemsOf(clause);
    if (!pattern) return makeSymbol("nil", at);
    const host = this.#growing(outer, at);
    return choose(
      makeBoolean(matchClause(pattern, value, host), at),
      () => this.#body(body, at, host.variables),
      () => this.budget.nested(() => this.#pcase(value, rest, outer, at)),
      this.#chooser(at),
    );
  }

  #loop(args: readonly Datum[], outer: Variables, at: Span): Datum | undefined {
    const host = this.#growing(outer, at);
    const invocation = this.#invocation(at);
    const own = new Map<string, Variable | undefined>();
    const bind = (name: string, value: Datum): void => {
      const variable = own.get(name);
      if (variable) variable.value = value;
      else {
        host.bind(name, value);
        own.set(name, host.variables);
      }
    };
    return runLoop(args, {
      ...invocation,
      evaluate: host.evaluate,
      bind: (pattern, value) => destructure(pattern, value, { ...invocation, bind, evaluate: host.evaluate }),
      apply: (callee, values) => invocation.apply(typeof callee === "string" ? makeSymbol(callee, at) : callee, values),
    });
  }

  /** Local functions stand among the variables, as `#'NAME`. */
  #localFunctions(definitions: readonly Datum[], outer: Variables, areRecursive: boolean): Variables {
    const closures = definitions.filter(isCons).map((lambda) => ({ ...makeUnknown(lambda, "function"), lambda }));
    const inner = closures.reduce<Variables>((all, each) => this.#bind(`#'${headName(each.lambda)}`, each, all), outer);
    for (const closure of closures) this.#closures.set(closure, areRecursive ? inner : outer);
    return inner;
  }

  /** A macro of the same file, used in the code of another. */
  #innerMacro(form: List, variables: Variables): Datum {
    const [macro, other] = this.scope.local("macro", headName(form) ?? "");
    const code = macro?.call.head === "defmacro" && !other ? this.call(macro.call.list, 2, cdr(form)) : undefined;
    return code && code.kind !== "unknown" ? this.#evaluate(code, variables, form) : this.#giveUp(form, variables);
  }
}
