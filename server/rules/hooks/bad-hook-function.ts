import { accepts, describeArity } from "../../emacs/arity";
import { arityOfFunction } from "../../facts/functions";
import { argumentCount } from "../../facts/hook-arguments";
import { evaluate } from "../../lisp/evaluate";
import { lambdaOf } from "../../lisp/functions";
import { type Datum, isName, isNumber, itemsOf, quoted, symbolName } from "../../syntax/datum";
import { plural } from "../../syntax/phrases";
import { brief } from "../../syntax/printer";
import { rewrite } from "../fixes";
import { type Check, defineRule } from "../rule";
import { deferCall, isAction, quotedCall, writtenName } from "./callee";

export const badHookFunction = defineRule({
  code: "bad-hook-function",
  severity: "error",
  doc: {
    what: "Finds a call, a quoted form or a macro on a hook, and a function that cannot take the hook's arguments.",
    why: "A call runs once, at once, and its result goes on the hook. With the others, Emacs signals an error each time the hook runs.",
    bad: "(add-hook 'text-mode-hook (auto-fill-mode 1))",
    good: "(add-hook 'text-mode-hook #'auto-fill-mode)",
  },
  hook({ hook, function: expression, context, removes }, check) {
    const { scope, text, report } = check;
    if (!expression || removes) return;
    const form = quotedCall(expression, scope);
    if (form) {
      report(expression, "This is a list and no function, so Emacs signals an error when the hook runs.", {
        fix: deferCall(expression, form, text, false, scope),
      });
      return;
    }
    if (!expression.computed && isAction(expression, scope)) {
      report(expression, "This call runs now, and its result goes on the hook in place of a function.", {
        fix: deferCall(expression, expression, text, false, scope),
      });
      return;
    }
    const value = evaluate(expression, scope, context);
    if (value.kind === "string" || isNumber(value) || symbolName(value) === "t") {
      const isNamed = value.kind === "string" && scope.has("function", value.value);
      report(expression, `${brief(value)} is no function, so the hook cannot call it.`, {
        fix: isNamed ? rewrite(expression, `#'${value.value}`) : undefined,
      });
    } else checkCallable(value, quoted(expression) ?? expression, symbolName(writtenName(hook, scope, context)), check);
  },
});

function checkCallable(value: Datum, written: Datum, hook: string | undefined, { scope, report }: Check): void {
  const span = { start: written.start, end: written.end };
  if (isName(value) && scope.isFunction(value.name) === false) {
    report(span, `\`${value.name}\` is a macro, which a hook cannot call; Emacs signals an error when it runs.`);
    return;
  }
  if (hook === undefined) return;
  if (isName(value) && hook === `${value.name}-hook` && value.name.endsWith("-mode")) {
    report(span, `\`${value.name}\` runs \`${hook}\` itself, so on that hook it calls itself without end.`);
    return;
  }
  const parameters = itemsOf(lambdaOf(value))[1];
  // `(lambda (setq ...))` has its first form for its parameters.
  if (
    parameters?.kind === "list" &&
    !parameters.computed &&
    parameters.items.some((item) => !isName(item) && item.kind !== "unknown" && item.kind !== "list")
  ) {
    report(parameters, "This form stands where the lambda's argument list belongs; put `()` before it.");
    return;
  }
  const arity = arityOfFunction(value, scope);
  if (!arity || (arity.min === 0 && (arity.max === Infinity || hook.endsWith("-mode-hook")))) return;
  const count = argumentCount(hook, scope);
  if (count === undefined || accepts(arity, count)) return;
  const subject = isName(value) ? `\`${value.name}\`` : "this function";
  const passed = count === 0 ? "no arguments" : plural(count, "argument");
  const takes = arity.max === 0 ? "none" : describeArity(arity);
  report(
    parameters && !parameters.computed && !isName(value) ? parameters : span,
    `\`${hook}\` passes ${passed} and ${subject} takes ${takes}, so Emacs signals an error when the hook runs.`,
  );
}
