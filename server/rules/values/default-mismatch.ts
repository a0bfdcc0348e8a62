import { keywordValue } from "../../effects/declarations";
import { isRepeatedIn } from "../../facts/symbols";
import { evidenceOfUses } from "../../facts/uses";
import { lambdaOf } from "../../lisp/functions";
import { isName, isNil, isNumber, makeList, quoted, symbolName } from "../../syntax/datum";
import { print } from "../../syntax/printer";
import { alternativesOf } from "../../types/describe";
import { explain } from "../../types/explain";
import { familyOf, inferType } from "../../types/infer";
import { match } from "../../types/match";
import { Type, typeSyntax } from "../../types/type";
import { isMismatch, type Mismatch } from "../../types/verdict";
import { rewrite } from "../fixes";
import { defineRule, type Fix, type TypedValue } from "../rule";
import { strayComma, variableInConst } from "../types/missing-backquote";
import { addAlternative, NONE, widenNumber } from "../types/widen";
import { callUnderQuote } from "./call-in-quoted-value";
import { mendValue } from "./mend";

export const defaultMismatch = defineRule({
  code: "default-mismatch",
  severity: "warning",
  doc: {
    what: "Finds a default that cannot match the option's `:type`.",
    why: "Customize marks the option as a mismatch and falls back on raw Lisp, and `setopt` warns of values like the default.",
    bad: `(defcustom my-name nil "Name." :type 'string)`,
    good: `(defcustom my-name nil "Name." :type '(choice (const nil) string))`,
  },
  value(typed, { text, report }) {
    const { verdict, value, declaration } = typed;
    if (!isMismatch(verdict) || !declaration) return;
    if (variableInConst(typed) || callUnderQuote(typed) || strayComma(keywordValue(declaration, ":type"))) return;
    // A predicate that lacks its list rejects everything, and has its own finding.
    if (
      verdict.expected.some(
        (type) => lambdaOf(type.own(":match-alternatives")) || isName(type.own(":match-alternatives")),
      )
    )
      return;
    const { span, problem } = explain(verdict, value);
    const fix = [listToRepeat(verdict, typed), allowNil(verdict, typed, text), ...otherMends(verdict, typed, text)];
    report(span, `The default does not fit the type: ${problem}.`, { fix });
  },
});

function isWritten(type: Type | undefined, { type: whole }: TypedValue): type is Type {
  return type !== undefined && !type.source.computed && whole.written().some(({ source }) => source === type.source);
}

export function allowNil({ value, expected, reason }: Mismatch, typed: TypedValue, text: string): Fix | undefined {
  const type = placeOf(expected, typed);
  // For a flag, it is the rest of the type that is wrong.
  const isFlag =
    type === typed.type && /-(?:p|flag)$/.test(typed.option.name) && familyOf(type.widget?.name ?? "") === "string";
  if (!type || isFlag || !isNil(value) || reason !== "wrong") return undefined;
  return addAlternative(type, NONE, "Allow nil", text);
}

/** The written type that rejected the value: of several alternatives, their choice. */
function placeOf(expected: readonly Type[], typed: TypedValue): Type | undefined {
  const [first] = expected;
  const type = first?.parent?.matching() === "choice" ? first.parent : first;
  return isWritten(type, typed) ? type : undefined;
}

/** `(list X)` is exactly one X, and is mostly written where any number was meant. */
export function listToRepeat({ value, expected, reason }: Mismatch, typed: TypedValue): Fix | undefined {
  const [type] = expected;
  const list = reason === "missing" ? type?.parent : type;
  const [element, second] = list?.rest ?? [];
  if (
    !isWritten(list, typed) ||
    list.name?.name !== "list" ||
    !element ||
    second ||
    (reason === "wrong" && !isNil(value))
  )
    return undefined;
  const repeat = new Type(typeSyntax(list.source, "repeat", element), list.scope);
  const sample = list === typed.type ? typed.value : reason === "extra" ? makeList([value], value) : value;
  return isMismatch(match(repeat, sample).verdict)
    ? undefined
    : rewrite(list.name, "repeat", "Use repeat for a list of any length");
}

/** The default is what works today, so the type gives way, unless the code or the spelling shows the default to be wrong. */
function otherMends(mismatch: Mismatch, typed: TypedValue, text: string): (Fix | undefined)[] {
  const { value, expected, reason } = mismatch;
  const { option } = typed;
  if (isNil(value) || reason === "missing" || reason === "extra") return [];
  const { name } = option;
  const { types: used, constants } = evidenceOfUses(option.scope, name);
  const allowed = expected.flatMap((type) => alternativesOf(type));
  const wanted = allowed.map((type) => familyOf(type.widget?.name ?? ""));
  // Among constants, a symbol is one more, even if a function has its name.
  const isFunction =
    isName(value) &&
    (used.has("function") || option.scope.isFunction(value.name) === true) &&
    !allowed.some((type) => type.matching() === "const");
  const own = isFunction ? "function" : inferType("", value, "", option.scope);
  const isSlip = quoted(value)
    ? !evidenceOfUses(option.scope, name).runs.some(({ way }) => way === "form")
    : isName(value)
      ? !constants.includes(value.name) && !isRepeatedIn(option.scope, value.name) && !wanted.includes("list")
      : reason === "syntax" && !allowed.some((type) => type.widget?.syntax === "key");
  const codeWantsType = allowed.some(
    ({ widget }) => used.has(widget?.name ?? "") || used.has(familyOf(widget?.name ?? "")),
  );
  const isWrongForCode =
    codeWantsType && (used.has("key") || ![...used].some((type) => familyOf(type) === familyOf(own)));
  const mend = isSlip || isWrongForCode ? mendValue(mismatch, typed, text) : undefined;
  if (mend || reason !== "wrong") return [mend];

  const number = allowed.find((type) => /^(?:integer|natnum|float)$/.test(type.name?.name ?? ""));
  if (isNumber(value) && isWritten(number, typed) && number.ancestors.length === 0)
    return [widenNumber(number, value.kind === "integer" && number.name?.name === "natnum" ? "integer" : "number")];
  const place = placeOf(expected, typed);
  if (!place || place.matching() === "const" || quoted(value)) return [];
  // Where nothing speaks for the old type it is simply wrong, and only the author knows the right one.
  if (!codeWantsType && !wanted.includes("const") && symbolName(value) !== "t") return [];
  if (value.kind === "symbol" && !isFunction && !wanted.includes("list"))
    return [addAlternative(place, `(const ${print(value)})`, `Allow ${print(value)}`, text)];
  return own !== "sexp" && codeWantsType && !isWrongForCode
    ? [addAlternative(place, own, `Allow ${own} too`, text)]
    : [];
}
