import { accepts, describeArity } from "../../emacs/arity";
import { INITIALIZERS } from "../../emacs/initializers";
import { didYouMean, nearest } from "../../emacs/spelling";
import { arityOfFunction } from "../../facts/functions";
import { testPredicate } from "../../lisp/predicates";
import { isUnknown } from "../../names/kinds";
import { type Datum, isName, isNil, quoted } from "../../syntax/datum";
import { listOf } from "../../syntax/phrases";
import { brief } from "../../syntax/printer";
import { removeQuote, rewrite, safe } from "../fixes";
import { type Check, defineRule, type Severity } from "../rule";

export const badFunction = defineRule({
  code: "bad-function",
  severity: "error",
  doc: {
    what: "Finds a `:set`, `:get` or `:initialize` that is no function, or takes the wrong number of arguments.",
    why: "Emacs signals an error when it makes the call, which is usually while the file loads.",
    bad: `(defcustom my-width 40 "Width." :type 'integer\n  :initialize #'custom-initialize-defualt)`,
    good: `(defcustom my-width 40 "Width." :type 'integer\n  :initialize #'custom-initialize-default)`,
  },
  argument({ keyword, value }, check) {
    const { name, argument, parameters } = keyword;
    if (!parameters || argument === "predicate" || (isNil(value) && argument !== "initializer")) return;
    if (isName(value) && INITIALIZERS.has(value.name)) {
      if (argument !== "initializer")
        check.report(value, `This is a function for \`:initialize\`, not for \`${name}\`.`, { severity: "warning" });
    } else if (argument === "initializer" && isName(value) && isUnknown("function", value.name, check.scope)) {
      if (!isInitializerSlip(value)) return;
      const suggestion = initializerMeant(value.name);
      check.report(
        value,
        `There is no initializer \`${value.name}\`, so loading signals an error.${didYouMean(suggestion)}`,
        { fix: rewrite(value, suggestion) },
      );
    } else checkCallable(value, { name, parameters }, "Emacs signals an error on calling it", "error", check);
  },
});

function initializerMeant(name: string): string | undefined {
  const ending = name.replace(/^.*-/, "");
  return (
    nearest(name, INITIALIZERS.keys(), 4) ??
    [...INITIALIZERS.keys()].find((known) => known.endsWith(`-${ending}`) && /^(?:custom|\w+$)/.test(name))
  );
}

/** The name aims at one of Emacs's initializers, not at a function of the package. */
export function isInitializerSlip(value: Datum): boolean {
  return isName(value) && (value.name.startsWith("custom-init") || initializerMeant(value.name) !== undefined);
}

/** Reports a value that cannot be called with `parameters`; tells whether it did. */
export function checkCallable(
  value: Datum,
  { name, parameters }: { name: string; parameters: readonly string[] },
  outcome: string,
  severity: Severity,
  { scope, text, report }: Check,
): boolean {
  const wants = `\`${name}\` takes a function of ${listOf(parameters, "and")}`;
  const inner = quoted(value);
  const arity = arityOfFunction(value, scope);
  if (inner)
    report(value, `This is inside a quote already, so it is a list and no function; ${outcome}.`, {
      severity,
      fix: safe(removeQuote(text, value, inner), severity === "error"),
    });
  else if (testPredicate("functionp", value, scope) === false) {
    report(
      value,
      `${wants}, and \`${brief(value, 32)}\` is ${isName(value) ? "a macro or special form" : "none"}; ${outcome}.`,
      { severity },
    );
  } else if (arity && !accepts(arity, parameters.length)) {
    const lambdaList =
      value.kind === "unknown" && value.lambda?.start === value.start ? value.lambda.items[1] : undefined;
    report(lambdaList ?? value, `${wants}, but this one takes ${describeArity(arity)}; ${outcome}.`, { severity });
  } else return false;
  return true;
}
