import { didYouMean } from "../../emacs/spelling";
import { WIDGETS } from "../../emacs/widgets";
import type { Scope } from "../../lisp/scope";
import { type Datum, isName, isNil, symbolName } from "../../syntax/datum";
import { harmlessPredicate } from "../../types/infer";
import { rewrite } from "../fixes";
import { checkCallable } from "../keywords/bad-function";
import { defineRule } from "../rule";

export const badSafePredicate = defineRule({
  code: "bad-safe-predicate",
  severity: "warning",
  doc: {
    what: "Finds a `:safe` or `safe-local-variable` that is no function of one argument.",
    why: "Emacs then treats every file-local value as unsafe, and says nothing about why.",
    bad: `(defcustom my-flag nil "Flag." :type 'boolean :safe t)`,
    good: `(defcustom my-flag nil "Flag." :type 'boolean :safe #'booleanp)`,
  },
  safety({ definition, expression, predicate, option }, check) {
    if (isNil(predicate)) return;
    const name = definition.declaration ? ":safe" : "safe-local-variable";
    const type = option?.type();
    const meant = predicateMeant(predicate, check.scope);
    if (meant)
      check.report(predicate, `\`${name}\` takes a predicate, and this is the name of a type.${didYouMean(meant)}`, {
        fix: rewrite(predicate, meant),
      });
    else if (symbolName(predicate) !== "t")
      checkCallable(predicate, { name, parameters: ["VALUE"] }, "no value counts as safe", "warning", check);
    else
      check.report(expression, `\`${name}\` takes a predicate; with t, no value counts as safe.`, {
        fix: rewrite(expression, type && harmlessPredicate(definition.name, type, check.scope)),
      });
  },
});

/** `stringp` for `string`, which is a function too but tests nothing. */
export function predicateMeant(predicate: Datum, scope: Scope): string | undefined {
  if (!isName(predicate) || !WIDGETS.has(predicate.name) || scope.local("function", predicate.name).length > 0)
    return undefined;
  return scope.isFunction(`${predicate.name}p`) ? `${predicate.name}p` : undefined;
}
