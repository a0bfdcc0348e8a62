import { confusedType, WIDGETS } from "../../emacs/widgets";
import type { Context } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { isUnboundSymbol } from "../../names/kinds";
import { type Datum, headName, isName, itemsOf } from "../../syntax/datum";
import { quoteData } from "../fixes";
import { defineRule } from "../rule";

export const unquotedType = defineRule({
  code: "unquoted-type",
  severity: "error",
  doc: {
    what: "Finds a `:type` that lacks its quote.",
    why: "The argument is evaluated, so loading signals void-variable or void-function.",
    bad: `(defcustom my-zoom 1.5 "Zoom." :type number)`,
    good: `(defcustom my-zoom 1.5 "Zoom." :type 'number)`,
  },
  argument({ declaration, keyword, expression }, { scope, report }) {
    if (keyword.argument !== "type" || !isUnquoted(expression, declaration.call.context, scope)) return;
    report(expression, "This type is evaluated as code, so loading signals an error; quote it.", {
      fix: quoteData(expression),
    });
  },
});

function isUnquoted(expression: Datum, context: Context, scope: Scope): boolean {
  const isType = (name: string): boolean => WIDGETS.has(name) || scope.has("widget", name);
  if (isName(expression))
    return (
      (isType(expression.name) || confusedType(expression.name) !== undefined) &&
      isUnboundSymbol(expression, context, scope)
    );
  const head = headName(expression);
  if (
    head === undefined ||
    head === "quote" ||
    head === "`" ||
    !isType(head) ||
    scope.local("function", head).length > 0 ||
    scope.local("macro", head).length > 0
  )
    return false;
  if (head === "function") return itemsOf(expression).length !== 2;
  // These three also build types at run time.
  return (
    !["list", "cons", "vector"].includes(head) ||
    itemsOf(expression)
      .slice(1)
      .some((arg) => isUnquoted(arg, context, scope))
  );
}
