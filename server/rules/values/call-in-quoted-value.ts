import type { Setting } from "../../effects/effect";
import { evaluate } from "../../lisp/evaluate";
import {
  argumentOf,
  childrenOf,
  type Datum,
  headName,
  isCons,
  isName,
  itemsOf,
  pathTo,
  symbolName,
} from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { isValueOfCall } from "../../types/local-values";
import { isMismatch } from "../../types/verdict";
import { removeQuote } from "../fixes";
import { defineRule, type TypedValue } from "../rule";
import { STRAY_COMMA, strayComma, useBackquote } from "../types/missing-backquote";

export const callInQuotedValue = defineRule({
  code: "call-in-quoted-value",
  severity: "warning",
  doc: {
    what: "Finds a call or a comma inside a quoted value, where the type wants its result. Also a variable's own name in the quoted list that it is set to.",
    why: "Nothing under a quote is evaluated, so the option holds the call itself.",
    bad: `(defcustom my-paths nil "Paths." :type '(repeat file))\n(setopt my-paths '((expand-file-name "~/a")))`,
    good: `(defcustom my-paths nil "Paths." :type '(repeat file))\n(setopt my-paths \`(,(expand-file-name "~/a")))`,
  },
  setting(setting, { report }) {
    const own = ownNameUnderQuote(setting);
    if (own)
      report(own, `This is inside a quote, so \`${setting.name.name}\` gets its own name and loses its old entries.`);
  },
  value(typed, { text, report }) {
    const { expression } = typed;
    const call = callUnderQuote(typed);
    if (!call || !expression) return;
    if (call.kind === "symbol") {
      report(call, STRAY_COMMA, {
        fix: useBackquote(expression, []),
      });
      return;
    }
    const fix =
      argumentOf(expression, "quote") === call
        ? removeQuote(text, expression, call)
        : useBackquote(expression, [insert(call.start, ",")]);
    report(
      call,
      `This is inside a quote, so \`${headName(call)}\` is never called and the option gets the list itself.`,
      { fix },
    );
  },
});

/** Where the old value was meant: in a list that is joined to others, or at the end of one that has no other names. */
export function ownNameUnderQuote({ name, value, via }: Setting): Datum | undefined {
  const isJoined = /^(?:append|nconc)$/.test(headName(value) ?? "");
  const parts = isJoined ? itemsOf(value) : [value];
  const isOwn = (item: Datum | undefined): boolean => symbolName(item) === name.name;
  if (via === "element" || parts.some(isOwn)) return undefined;
  for (const part of parts) {
    const items = childrenOf(argumentOf(part, "quote") ?? argumentOf(part, "`") ?? name);
    const others = items.slice(0, -1);
    // `(a . ,name)` reads as `(a \, name)`.
    const isEvaluated = /^,@?$/.test(symbolName(others.at(-1)) ?? "");
    if (isOwn(items.at(-1)) && others.length > 0 && !isEvaluated && (isJoined || !others.some(isName)))
      return items.at(-1);
  }
  return undefined;
}

/** The call or comma, under the value's quote, in which the mismatch lies. */
export function callUnderQuote({ verdict, expression, option, type }: TypedValue): Datum | undefined {
  const data = argumentOf(expression, "quote") ?? argumentOf(expression, "`");
  if (!isMismatch(verdict) || !data || (option.shape && type !== option.shape)) return undefined;
  const { start, end } = verdict.value;
  // In `(key . (concat ...))` the reader has merged the call into the pair.
  const around = pathTo(data, start).flatMap((datum) =>
    datum.kind === "list" && datum.dot ? [datum, datum.dot.cdr] : [datum],
  );
  // Many small languages have these connectives, so they are code only around code.
  const givesValue = (datum: Datum): boolean =>
    /^(?:or|and)$/.test(headName(datum) ?? "")
      ? itemsOf(datum).some((part) => isCons(part) && givesValue(part))
      : isValueOfCall(evaluate(datum, option.scope));
  const isCall = (datum: Datum): boolean => {
    const head = headName(datum);
    if (
      head === undefined ||
      datum.start > start ||
      datum.end < end ||
      ["quote", "function", "lambda", "`", ","].includes(head)
    )
      return false;
    return itemsOf(datum).length > 1 && givesValue(datum);
  };
  const isEvaluated = around.some((datum) => /^,@?$/.test(headName(datum) ?? ""));
  return strayComma(expression) ?? (isEvaluated ? undefined : around.find(isCall));
}
