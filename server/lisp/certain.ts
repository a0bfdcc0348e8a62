/** What evaluating some code is certain to do: the variables and functions that it needs, and those that it assigns. */

import { type Datum, headName, isCons, isName, itemsOf, pairs, type Sym } from "../syntax/datum";
import { wordSet } from "../syntax/text";
import { type Binding, bindLet, findBinding, TOP_LEVEL } from "./context";
import { evaluate } from "./evaluate";
import { isTruthy } from "./predicates";
import type { Scope } from "./scope";
import { unquotedParts } from "./special-forms";

export interface Need {
  readonly kind: "variable" | "function";
  readonly symbol: Sym;
}

export interface CertainStep {
  readonly kind: Need["kind"] | "assignment";
  readonly symbol: Sym;
  /** The values that a function is given. */
  readonly args?: () => Datum[];
  readonly bindings?: Binding;
}

const RUN_ALL = wordSet(
  "progn prog1 prog2 save-excursion save-restriction unwind-protect with-current-buffer with-temp-buffer",
);
/** Not in the table of primitives, and not always in the index, but no macros. */
const COMMON_FUNCTIONS = wordSet(`regexp-opt locate-user-emacs-file kbd add-hook remove-hook
  custom-set-default custom-set-variables customize-set-variable customize-save-variable`);

export function certainNeeds(forms: readonly (Datum | undefined)[], scope: Scope): Need[] {
  return certainSteps(forms, scope).filter((step): step is Need => step.kind !== "assignment");
}

/** In the order of evaluation. A branch counts only when its test can be worked out. */
export function certainSteps(forms: readonly (Datum | undefined)[], scope: Scope, bindings?: Binding): CertainStep[] {
  const steps = (inner: readonly (Datum | undefined)[]): CertainStep[] => certainSteps(inner, scope, bindings);
  const value = (form: Datum): Datum => evaluate(form, scope, { ...TOP_LEVEL, bindings });
  const truth = (test: Datum | undefined): boolean | undefined => test && isTruthy(value(test));
  /** The tests as far as the first that may not give `passing`. */
  const reached = (tests: readonly (Datum | undefined)[], passing: boolean): readonly (Datum | undefined)[] =>
    tests.slice(0, tests.findIndex((test) => truth(test) !== passing) + 1 || undefined);
  const free = (kind: CertainStep["kind"], symbol: Datum): CertainStep[] =>
    isName(symbol) && !findBinding(bindings, symbol.name) ? [{ kind, symbol }] : [];

  return forms.flatMap((form): CertainStep[] => {
    if (isName(form)) return free("variable", form);
    if (!isCons(form) || form.items[0].kind !== "symbol") return [];
    const [head, ...args] = form.items;
    const [first, ...rest] = args;
    const name = headName(form) ?? "";
    if (RUN_ALL.has(name)) return steps(args);
    switch (name) {
      case "`":
        return steps(unquotedParts(form));
      case "setq":
      case "setq-default":
      case "setopt":
        return pairs(args).flatMap(([place, given]) => [...steps([given]), ...free("assignment", place)]);
      case "let":
      case "let*":
        return certainSteps(
          [...itemsOf(first).map((spec) => itemsOf(spec)[1]), ...rest],
          scope,
          bindLet(form, bindings),
        );
      case "if":
        return steps([first, ...(truth(first) === undefined ? [] : truth(first) ? rest.slice(0, 1) : rest.slice(1))]);
      case "when":
      case "unless":
        return steps([first, ...(truth(first) === (name === "when") ? rest : [])]);
      case "and":
      case "or":
        return steps(reached(args, name === "and"));
      case "cond": {
        const tests = reached(
          args.map((clause) => itemsOf(clause)[0]),
          false,
        );
        return steps([...tests, ...(truth(tests.at(-1)) ? itemsOf(args[tests.length - 1]).slice(1) : [])]);
      }
      case "while":
        return steps([first]);
      case "dolist":
        return steps([itemsOf(first)[1]]);
      default: {
        const isFunction = COMMON_FUNCTIONS.has(name) || scope.isFunction(name);
        return isFunction && head.kind === "symbol"
          ? [{ kind: "function", symbol: head, args: () => args.map(value), bindings }, ...steps(args)]
          : [];
      }
    }
  });
}
