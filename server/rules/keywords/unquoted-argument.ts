import { INITIALIZERS } from "../../emacs/initializers";
import { LOCALITIES } from "../../emacs/keywords";
import type { Scope } from "../../lisp/scope";
import { hasAllRequired } from "../../names/home";
import { isUnboundSymbol, isUnknown } from "../../names/kinds";
import { elements, headName, isName } from "../../syntax/datum";
import { addQuote, quoteData, safe } from "../fixes";
import { type Argument, defineRule } from "../rule";

export const unquotedArgument = defineRule({
  code: "unquoted-argument",
  severity: "error",
  doc: {
    what: "Finds a name or a list that a keyword evaluates, though it was meant as it stands.",
    why: "Loading signals void-variable or void-function.",
    bad: `(defcustom my-width 40 "Width." :type 'integer :group my)`,
    good: `(defcustom my-width 40 "Width." :type 'integer :group 'my)`,
  },
  argument(argument, { scope, report }) {
    const { keyword, expression, declaration } = argument;
    if (
      isName(expression) &&
      namesWhatIsWanted(argument, expression.name, scope) &&
      isUnboundSymbol(expression, declaration.call.context, scope)
    ) {
      const isKnown = keyword.argument !== "group" || scope.has("group", expression.name);
      const fix = safe(addQuote(expression, keyword.parameters ? "#'" : "'"), isKnown);
      report(expression, `\`${keyword.name}\` evaluates this, and no such variable exists; quote it.`, { fix });
    } else if (isUnquotedList(argument, scope)) {
      report(expression, `\`${keyword.name}\` evaluates this list as a call, and loading signals an error; quote it.`, {
        fix: quoteData(expression),
      });
    }
  },
});

function namesWhatIsWanted({ keyword }: Argument, name: string, scope: Scope): boolean {
  if (keyword.parameters) return INITIALIZERS.has(name) || scope.isFunction(name) === true;
  if (keyword.argument === "group") return scope.has("group", name) || hasAllRequired(scope);
  if (keyword.argument === "feature" || keyword.argument === "library") return scope.has("feature", name);
  return keyword.argument === "locality" && LOCALITIES.has(name);
}

function isUnquotedList({ keyword, expression }: Argument, scope: Scope): boolean {
  const [first] = elements(expression) ?? [];
  if (!first || (keyword.argument !== "options" && keyword.argument !== "list")) return false;
  const head = headName(expression);
  if (head === undefined) return headName(first) !== "lambda";
  return (
    isUnknown("function", head, scope) &&
    (head.startsWith(":") || (keyword.argument === "options" && scope.has("option", head)))
  );
}
