import { didYouMean } from "../../emacs/spelling";
import type { Scope } from "../../lisp/scope";
import { safePredicateOf, variableOf } from "../../locals/locals";
import { isUnknown } from "../../names/kinds";
import { type Datum, isCons, isName, isNil, isNumber, itemsOf, symbolName } from "../../syntax/datum";
import { brief } from "../../syntax/printer";
import { alternativesOf } from "../../types/describe";
import { explain } from "../../types/explain";
import { takesKindOf } from "../../types/infer";
import { isMisreadLocal } from "../../types/local-values";
import { match } from "../../types/match";
import {
  isAlwaysTaken,
  isEvaluatedLater,
  isNeverCalled,
  knowsKindOf,
  knowsSymbol,
  speaksAgainst,
} from "../../types/tolerance";
import { isMismatch, type Mismatch } from "../../types/verdict";
import { rewrite } from "../fixes";
import { type Check, defineRule, type Severity, type TypedValue } from "../rule";
import { callUnderQuote, ownNameUnderQuote } from "./call-in-quoted-value";
import { mendValue } from "./mend";
import { passingSlips } from "./passing-slips";
import { findSlip, type Slip } from "./slips";

export const valueMismatch = defineRule({
  code: "value-mismatch",
  severity: "warning",
  doc: {
    what: "Finds a setting or a local variable whose value does not fit the option's `:type`, or the real shape of a built-in variable such as `auto-mode-alist`.",
    why: "`setopt` warns at start-up, and the other forms let the mistake through to the code that reads the option. Much working code sets values that a type omits, so those only get a warning for what is evidently broken: the wrong kind of value, a misspelled constant, a completion style that nothing adds, a function among fixed choices, a dot, bracket or quote too many or too few, or an invalid regexp.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(setopt my-width "60")`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(setopt my-width 60)`,
  },
  value(typed, check) {
    const { scope, text, report } = check;
    const { verdict, value, setting, entry, option, type } = typed;
    const name = setting?.name.name ?? entry?.name;
    for (const { part, meant } of setting && !isMismatch(verdict) ? passingSlips(typed, setting, scope) : [])
      report(part, `\`${brief(part)}\` means nothing to \`${name}\`.${didYouMean(meant)}`, {
        fix: rewrite(part, meant && part === typed.expression ? `'${meant}` : meant),
      });
    if (!isMismatch(verdict) || name === undefined || callUnderQuote(typed) || (entry && isMisreadLocal(entry, scope)))
      return;
    if ((setting && ownNameUnderQuote(setting)) || reportFalseNil(name, typed, verdict, check)) return;
    const { span, problem } = explain(verdict, value, option.default());
    if (option.shape && type !== option.shape) {
      report(
        span,
        `This works, but \`setopt\` warns of it, as the \`:type\` of \`${name}\` is narrower than the code.`,
      );
      return;
    }
    const slip = findSlip(typed, verdict, text);
    const severity = severityOf(typed, verdict, slip, scope);
    if (!severity) return;
    if (setting?.via === "element" && verdict.value === value) {
      report(span, `\`${name}\` holds no list, so there is nothing to add to.`, { severity });
      return;
    }
    const [added] = setting?.via === "element" && !slip ? itemsOf(value) : [];
    if (added && itemsOf(added).length > 1 && match(type, added, true).verdict === true) {
      report(added, `This adds a whole list to \`${name}\` as one element; add its elements one by one.`, { severity });
      return;
    }
    const message = `This does not fit \`${name}\`: ${slip?.problem ?? problem}`;
    report(slip?.span ?? span, message.endsWith("?") ? message : `${message}.`, {
      severity,
      fix: severity === "warning" ? (slip?.fix ?? mendValue(verdict, typed, text)) : undefined,
    });
  },
});

function isFlag({ expected }: Mismatch): boolean {
  return expected.every((type) => type.widget?.name === "boolean");
}

/** What turns a mode's function off, or is false in other languages, is true in a variable. */
function reportFalseNil(name: string, typed: TypedValue, mismatch: Mismatch, { report }: Check): boolean {
  const { value, option, expression = value } = typed;
  const word = value.kind === "string" ? value.value : symbolName(value);
  const meansOff = isNumber(value) ? value.value <= 0 : /^(?:nil|null|off|no|false|f|disabled?)$/i.test(word ?? "");
  if (!meansOff || !isFlag(mismatch) || mismatch.value !== value) return false;
  if (!option.isMode && isNumber(value) && knowsKindOf(value, option) && /\b(?:0|zero|negative)\b/.test(option.doc))
    return false;
  report(value, `Only nil is false, so \`${brief(value)}\` turns \`${name}\` on.`, {
    fix: value.computed ? undefined : rewrite(expression, "nil"),
  });
  return true;
}

function severityOf(typed: TypedValue, mismatch: Mismatch, slip: Slip | undefined, scope: Scope): Severity | undefined {
  const { setting, entry, option, value: whole } = typed;
  const { value, expected } = mismatch;
  if (setting?.via === "checked" || option.shape) return "warning";
  // An element may go anywhere in a list of fixed parts, and what a call makes may pass a test that we cannot follow.
  if (setting?.via === "element" && typed.type.matching() === "list") return undefined;
  if (value.kind === "unknown" && expected.some((type) => takesKindOf(type, value))) return undefined;
  const safe = entry && safePredicateOf(variableOf(entry, scope), scope)?.accepts(entry.value);
  // Emacs asks about a value that the option's safe predicate rejects, and its author expects one that it accepts.
  if (safe === false && !option.hasUnreliableType) return "warning";
  if (safe === true && !slip) return undefined;
  if (isAlwaysTaken(mismatch, whole, option) || (isFlag(mismatch) && value.kind !== "string" && !slip))
    return undefined;
  if (!option.hasUnreliableType && isEvident(typed, mismatch, slip, scope)) return "warning";
  // Whoever has the declaration can widen its type. Of another's option, only a choice that it lacks is worth a mark.
  if (scope.world.has("option", option.name, ["workspace"]))
    return scope.role === "configuration" || (setting?.context.atLoad ?? true) ? "information" : undefined;
  return isUnheardOf(typed, mismatch, scope) ? "information" : undefined;
}

function isEvident(typed: TypedValue, mismatch: Mismatch, slip: Slip | undefined, scope: Scope): boolean {
  const { value, expected, reason } = mismatch;
  const { option } = typed;
  if (reason === "syntax") return expected.some((type) => type.widget?.syntax === "regexp");
  if (slip) return !speaksAgainst(slip.kind, value, option);
  // A string that spells one of the constants.
  const constants = expected.flatMap((type) => alternativesOf(type)).map((type) => symbolName(type.value));
  if (value.kind === "string" && constants.includes(value.value)) return true;
  if (isName(value) && constants.some((constant) => constant !== undefined && constant !== "nil"))
    return value === typed.value && isNeverCalled(value.name, option, scope);
  return isWrongKind(typed, mismatch) && !knowsKindOf(value, option, scope) && !isEvaluatedLater(option);
}

function isWrongKind({ value: whole, setting }: TypedValue, { value, expected, reason }: Mismatch): boolean {
  const isElement = setting?.via === "element";
  const given: Datum | undefined = isElement && value !== whole ? itemsOf(whole)[0] : whole;
  // Deeper in, a type that omits some shape of entry says little, but an atom in place of another kind of atom does.
  const isPlainSlot =
    !isCons(value) && expected.flatMap((each) => alternativesOf(each)).every((each) => each.widget?.noun);
  // nil and t are the usual ways to say "none" and "all".
  if (
    (value !== given && !isPlainSlot) ||
    reason !== "wrong" ||
    isNil(value) ||
    symbolName(value) === "t" ||
    (value.kind === "unknown" && value.alternatives)
  )
    return false;
  return !expected.some((each) => takesKindOf(each, value));
}

/** A symbol where only certain ones fit, which the option's library never mentions. */
function isUnheardOf({ option, value: whole }: TypedValue, { value, expected }: Mismatch, scope: Scope): boolean {
  return (
    isName(value) &&
    value === whole &&
    expected.flatMap((type) => alternativesOf(type)).filter((type) => isName(type.value)).length > 1 &&
    isUnknown("function", value.name, scope) &&
    !knowsSymbol(value.name, option)
  );
}
