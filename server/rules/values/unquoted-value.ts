import { TOP_LEVEL } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { isUnboundSymbol, isUnknown } from "../../names/kinds";
import { childrenOf, type Datum, headName, isCons, isName, mentions } from "../../syntax/datum";
import { isValueOfCall } from "../../types/local-values";
import { match } from "../../types/match";
import { addQuote, safe } from "../fixes";
import { type Check, defineRule } from "../rule";

export const unquotedValue = defineRule({
  code: "unquoted-value",
  severity: "error",
  doc: {
    what: "Finds a list or a symbol that is evaluated as a value, though it was meant as it stands.",
    why: "Emacs calls the list as a function, or reads the symbol as a variable, and signals an error.",
    bad: `(defcustom my-names ("a" "b") "Names." :type '(repeat string))`,
    good: `(defcustom my-names '("a" "b") "Names." :type '(repeat string))`,
  },
  declaration({ kind, value }, check) {
    if (kind === "option" || kind === "face") checkCall(value, check);
  },
  setting({ value }, check) {
    checkCall(value, check);
  },
  value({ expression, type, setting, declaration }, { scope, report }) {
    const context = setting?.context ?? declaration?.call.context ?? TOP_LEVEL;
    if (!expression || expression.computed || isImpossibleCall(expression) || setting?.via === "element") return;
    const name = isName(expression) ? expression : isCons(expression) ? expression.items[0] : undefined;
    if (
      !isName(name) ||
      !(name === expression ? isUnboundSymbol(name, context, scope) : isUnknown("function", name.name, scope))
    )
      return;
    const { verdict, pairings } = match(type, expression);
    const taker = pairings.find(({ value, isCertain }) => value === name && isCertain)?.type;
    // Only a type that names this very symbol leaves no doubt; one that takes any could be given any variable.
    const isNamed = taker?.matching() === "const" || taker?.widget?.name === "function";
    if (verdict !== true || !isNamed) return;
    const role = name === expression ? "a variable" : "a function";
    report(expression, `This is evaluated, and \`${name.name}\` is not ${role}, so Emacs signals an error; quote it.`, {
      fix: addQuote(expression),
      severity: context.atLoad ? "error" : "information",
    });
  },
});

function isImpossibleCall(expression: Datum): boolean {
  if (!isCons(expression) || expression.computed) return false;
  const [head] = expression.items;
  return expression.tail !== undefined || (!isName(head) && headName(head) !== "lambda" && head.kind !== "unknown");
}

function checkCall(expression: Datum | undefined, { scope, report }: Check): void {
  if (!expression || !isImpossibleCall(expression)) return;
  const hasComma = mentions(expression, ",") || mentions(expression, ",@");
  report(expression, "This list is evaluated as a call, so Emacs signals an error; quote it.", {
    fix: hasComma ? addQuote(expression, "`") : holdsCode(expression, scope) ? undefined : safe(addQuote(expression)),
  });
}

/** A quote would silence the error, and leave a call or a quotation inside unevaluated. */
function holdsCode(list: Datum, scope: Scope): boolean {
  const isCall = (part: Datum): boolean => isCons(part) && !part.dot && isValueOfCall(evaluate(part, scope));
  return childrenOf(list).some((part) => isCall(part) || holdsCode(part, scope));
}
