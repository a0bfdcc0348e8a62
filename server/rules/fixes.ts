/**
 * Edits that many rules share. The span of a computed value holds other text, so `rewrite` gives nothing for one.
 *
 * A fix is safe only if it cannot change what working code does, nor reject a value that fitted. Any other needs
 * evidence that it is what was meant; with none, or with two readings, there is no fix.
 */

import type { Declaration } from "../lisp/names";
import { type Datum, headName, mentions, pathTo, quoted, type Span } from "../syntax/datum";
import { type Edit, insert, lineStart, replace } from "../syntax/text";
import type { Check, Fix } from "./rule";

export function textOf(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

export function rewrite(
  datum: Datum,
  replacement: string | undefined,
  title = `Write ${replacement}`,
): Fix | undefined {
  return datum.computed ? undefined : rewriteSpan(datum, replacement, title);
}

/** For a span that the caller knows to hold the text in question, computed or not. */
export function rewriteSpan(
  span: Span,
  replacement: string | undefined,
  title = `Write ${replacement}`,
): Fix | undefined {
  return replacement === undefined ? undefined : { title, edits: [replace(span, replacement)] };
}

/** Like `rewrite`, for a symbol or a list: where the old value was evaluated, the new one gets a quote. */
export function rewriteAsData(datum: Datum, replacement: string | undefined, { form }: Check): Fix | undefined {
  const needsQuote = replacement !== undefined && !/^(?:[":\d]|t$|nil$)/.test(replacement);
  return rewrite(datum, needsQuote && isEvaluated(datum, form?.datum) ? `'${replacement}` : replacement);
}

function isEvaluated(datum: Datum, whole: Datum | undefined): boolean {
  const around = (whole ? pathTo(whole, datum.start) : []).filter(({ start }) => start < datum.start);
  // Only a list that some call builds can have evaluated parts; macros quote theirs in ways of their own.
  const nearestHead = around.map(headName).findLast((head) => /^(?:quote|`|,@?|list|cons|vector)$/.test(head ?? ""));
  const isUnderQuote = around.some((outer) => headName(outer) === "quote");
  return nearestHead !== undefined && nearestHead !== "`" && !isUnderQuote;
}

export function safe(fix: Fix | undefined, isSafe = true): Fix | undefined {
  return fix && { ...fix, isSafe };
}

/** Replaces what lies between two data, unless a comment does. */
export function replaceGap(text: string, start: number, end: number, filler: string): Edit | undefined {
  return text.slice(start, end).includes(";") ? undefined : replace({ start, end }, filler);
}

export function addQuote(expression: Datum, quote = "'"): Fix {
  return { title: "Add a quote", edits: [insert(expression.start, quote)] };
}

/** For a list that is evaluated by mistake. With a comma or a quote inside, more than the quote is in doubt. */
export function quoteData(expression: Datum): Fix | undefined {
  if (mentions(expression, ",") || mentions(expression, ",@")) return addQuote(expression, "`");
  if (!mentions(expression, "quote")) return safe(addQuote(expression));
  return /^(?:list|cons|vector)$/.test(headName(expression) ?? "") ? undefined : addQuote(expression);
}

/** The expression spells the value out, so that rewriting it loses no code. */
export function isLiteral(expression: Datum, value: Datum): boolean {
  return !value.computed && (expression === value || quoted(expression) === value);
}

/** Where the comments that belong to a form begin. A heading such as `;;; Code:` does not belong to it. */
export function startWithComments(text: string, formStart: number): number {
  let start = lineStart(text, formStart);
  while (start > 0 && /^;(?:;?\s|;;#)/.test(text.slice(lineStart(text, start - 1), start)))
    start = lineStart(text, start - 1);
  return start;
}

/** What parts a new item from the one at `offset`: a line break if that one begins its line, or else a space. */
export function separatorAt(text: string, offset: number): string {
  const before = text.slice(lineStart(text, offset), offset);
  return before.trim() === "" ? `\n${before}` : " ";
}

/** Replaces `'X` by X. */
export function removeQuote(text: string, quotation: Datum, inner: Datum): Fix | undefined {
  const dropped = text.slice(quotation.start, inner.start) + text.slice(inner.end, quotation.end);
  if (inner.computed || dropped.includes(";")) return undefined;
  return rewrite(quotation, textOf(text, inner), "Remove the quote");
}

/** Takes the space before the span too, unless that would pull what follows into a comment. */
export function removal(text: string, span: Span): Edit {
  const start = text.slice(0, span.start).trimEnd().length;
  const followsComment =
    text.slice(start, span.start).includes("\n") && text.slice(lineStart(text, start), start).includes(";");
  return replace({ start: followsComment ? span.start : start, end: span.end }, "");
}

/** Puts `addition` after the other keywords: on a line of its own, unless the form has only one. */
export function appendKeyword(text: string, declaration: Declaration, addition: string): Edit {
  const { list } = declaration.call;
  const last = declaration.keywords.at(-1);
  const anchor = last?.key ?? declaration.doc ?? list;
  const end = declaration.body.length > 0 ? (last?.value ?? anchor).end : (list.items.at(-1) ?? list).end;
  if (!textOf(text, list).includes("\n")) return insert(end, ` ${addition}`);
  const indent = /^[ \t]*/.exec(text.slice(lineStart(text, anchor.start)))?.[0] || "  ";
  return insert(end, `\n${indent}${addition}`);
}
