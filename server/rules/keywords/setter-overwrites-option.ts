import type { CertainStep } from "../../lisp/certain";
import { headName } from "../../syntax/datum";
import { defineRule } from "../rule";
import { faultOnLoading, targetOf } from "./setter-on-loading";

export const setterOverwritesOption = defineRule({
  code: "setter-overwrites-option",
  severity: "information",
  doc: {
    what: "Finds a `:set` function that changes another option when its file loads with the default.",
    why: "Loading the library then undoes what the user has set, and through Customize it also counts as their own setting.",
    bad: `(defcustom my-sides '(top) "Sides to try." :type '(repeat symbol))\n(defcustom my-side 'top "The only side." :type 'symbol\n  :set (lambda (symbol value)\n         (set-default symbol value)\n         (customize-set-variable 'my-sides (list value))))`,
    good: `(defcustom my-sides '(top) "Sides to try." :type '(repeat symbol))\n(defcustom my-side 'top "The only side." :type 'symbol\n  :initialize #'custom-initialize-default\n  :set (lambda (symbol value)\n         (set-default symbol value)\n         (customize-set-variable 'my-sides (list value))))`,
  },
  argument(argument, check) {
    const fault = faultOnLoading(argument, check, (step, { option }) =>
      targetsOf(step).find((name) => name !== undefined && name !== option && check.scope.has("option", name)),
    );
    if (!fault?.isAlways) return;
    check.report(
      fault.span,
      `The setter also runs on loading, with the default, and so overwrites what the user has set \`${fault.found}\` to.`,
      { fix: fault.fix },
    );
  },
});

function targetsOf(step: CertainStep): (string | undefined)[] {
  return step.symbol.name === "custom-set-variables" ? (step.args?.() ?? []).map(headName) : [targetOf(step)];
}
