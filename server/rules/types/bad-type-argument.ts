import { TYPE_KEYWORDS, type TypeKeyword } from "../../emacs/type-keywords";
import { lambdaOf } from "../../lisp/functions";
import { any, testPredicate } from "../../lisp/predicates";
import { argumentOf, type Datum, isName, isNil, itemsOf, quoted } from "../../syntax/datum";
import { brief, printString } from "../../syntax/printer";
import { replace } from "../../syntax/text";
import { explain } from "../../types/explain";
import { match } from "../../types/match";
import { swappedConstant } from "../../types/slips";
import type { Type } from "../../types/type";
import { isMismatch } from "../../types/verdict";
import { addQuote, removeQuote, rewrite, safe, textOf } from "../fixes";
import { checkCallable } from "../keywords/bad-function";
import { type Check, defineRule } from "../rule";

const BROKEN = "Customize signals an error";

export const badTypeArgument = defineRule({
  code: "bad-type-argument",
  severity: "error",
  doc: {
    what: "Checks the arguments of the keywords inside a type: `:tag`, `:doc`, `:value`, `:match` and the other functions, faces and button texts.",
    why: "Nothing checks them on loading. Most mistakes break the Customize buffer.",
    bad: `(defcustom my-pace 'fast "Pace." :type '(const :tag fast "Go fast"))`,
    good: `(defcustom my-pace 'fast "Pace." :type '(const :tag "Go fast" fast))`,
  },
  type({ type }, check) {
    if (!type.widget) return;
    for (const { key, value } of type.keywords) {
      const keyword = TYPE_KEYWORDS.get(key.name);
      const isComma = argumentOf(value, ",") !== undefined;
      if (keyword && !isNil(value) && !isComma && type.own(key.name) === value)
        checkArgument(keyword, value, type, check);
    }
  },
});

function checkArgument(keyword: TypeKeyword, value: Datum, type: Type, check: Check): void {
  const { scope, text, report } = check;
  const { name, argument, parameters = [] } = keyword;
  const is = (predicate: string): boolean | undefined => testPredicate(predicate, value, scope);
  const inner = quoted(value);
  if (name === ":value") checkInitialValue(value, type, check);
  else if (name === ":match-alternatives" && (lambdaOf(value) || isName(value))) {
    report(value, `\`${name}\` takes a list of predicates, so nothing matches this type.`, {
      fix: rewrite(value, `(${textOf(text, value)})`, "Put it in a list"),
    });
  } else if (name === ":match-alternatives")
    for (const alternative of itemsOf(value)) checkAlternative(alternative, check);
  else if (argument === "string" || argument === "format") {
    if (is("stringp") !== false) return;
    const [label] = type.rest;
    const isSwapped = name === ":tag" && swappedConstant(type) && label && !type.source.computed;
    const swap = isSwapped
      ? {
          title: "Swap the tag and the value",
          edits: [replace(value, textOf(text, label)), replace(label, textOf(text, value))],
        }
      : undefined;
    const fix = swap ?? (isName(value) ? rewrite(value, printString(value.name)) : undefined);
    report(
      value,
      isSwapped
        ? "The `:tag` and the value are swapped, so this matches the label's text."
        : `\`${name}\` takes a string; with this, ${BROKEN}.`,
      { fix },
    );
  } else if (argument === "function") {
    // Radio buttons pass the pressed child as well.
    const isRadioAction =
      name === ":action" && (type.matching() === "undecidable" || type.widget?.name.startsWith("radio"));
    if (!isRadioAction) checkCallable(value, { name, parameters }, BROKEN, "error", check);
  } else if (argument === "text-or-function") {
    if (lambdaOf(value) || (isName(value) && is("functionp")))
      checkCallable(value, { name, parameters }, "moving onto the field signals an error", "error", check);
    else if (inner || is("numberp"))
      report(value, `\`${name}\` takes a string, a function or a form that gives a string.`, {
        severity: "warning",
        fix: inner && removeQuote(text, value, inner),
      });
  } else if ((argument === "face" || argument === "affix") && inner) {
    report(value, `The type is quoted already, so \`${name}\` gets a list and not \`${brief(inner)}\`.`, {
      severity: argument === "face" ? "warning" : "error",
      fix: safe(removeQuote(text, value, inner)),
    });
  } else if (argument === "face" && is("numberp")) report(value, `\`${name}\` takes a face.`, { severity: "warning" });
  else if (argument === "affix" && any([is("stringp"), is("symbolp"), is("characterp")]) === false) {
    report(value, `\`${name}\` takes a string, or a variable that holds one; with this, ${BROKEN}.`);
  } else if ((argument === "list" || argument === "types") && is("listp") === false)
    report(value, `\`${name}\` takes a list; with this, ${BROKEN}.`);
}

function checkInitialValue(value: Datum, type: Type, { text, report }: Check): void {
  const { verdict } = type.matching() === "const" ? { verdict: undefined } : match(type, value, true);
  // An empty field or the start of a list leaves the rest for the user to fill in.
  if (!isMismatch(verdict) || verdict.reason === "missing" || (value.kind === "string" && value.value === "")) return;
  // A field takes a string as its text, which may well read as a valid value.
  const isFieldText =
    value.kind === "string" &&
    (type.widget?.name === "character"
      ? value.value.length === 1
      : type.matching() === "alternatives" && /^[\d.]+$/.test(value.value));
  const inner = quoted(value);
  const fix = inner && !isMismatch(match(type, inner).verdict) ? removeQuote(text, value, inner) : undefined;
  const { span, problem } = explain(verdict, value);
  report(span, `This \`:value\` does not fit its type, so Customize starts from an invalid value: ${problem}.`, {
    severity: isFieldText ? "information" : "warning",
    fix,
  });
}

function checkAlternative(alternative: Datum, { scope, text, report }: Check): void {
  const name = argumentOf(alternative, "function");
  if (argumentOf(alternative, "quote") || testPredicate("functionp", alternative, scope) !== false) return;
  const fix = name
    ? safe(removeQuote(text, alternative, name))
    : alternative.kind === "symbol" && !alternative.computed
      ? addQuote(alternative)
      : undefined;
  report(alternative, "This alternative never matches: write a predicate bare, and a constant with a quote.", {
    severity: "warning",
    fix,
  });
}
