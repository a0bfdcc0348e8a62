import { isValidKey } from "../../emacs/keys";
import { argumentOf, isNil, quoted } from "../../syntax/datum";
import { print, printQuoted, printString } from "../../syntax/printer";
import { nearValues } from "../../types/explain";
import { match } from "../../types/match";
import type { Mismatch } from "../../types/verdict";
import { rewrite, textOf } from "../fixes";
import type { Fix, TypedValue } from "../rule";

/** Replaces the wrong part by something close to it that fits. */
export function mendValue(
  mismatch: Mismatch,
  { expression, value: whole, setting }: TypedValue,
  text: string,
): Fix | undefined {
  const { value, expected, reason } = mismatch;
  const keys = argumentOf(expression, "kbd");
  if (expression && keys?.kind === "string" && expected[0]?.widget?.syntax === "key" && isValidKey(keys.value))
    return rewrite(expression, printString(keys.value));
  if (reason === "missing" || reason === "extra" || value.computed || isNil(value)) return undefined;
  const meant = nearValues(mismatch).find((candidate) =>
    expected.some((type) => match(type, candidate).verdict === true),
  );
  if (!meant || (setting && meant.kind === "list" && value !== whole)) return undefined;
  if (expression && (expression === value || quoted(expression) === value))
    return rewrite(expression, printQuoted(meant));
  const isQuoted = !expression || (quoted(expression) !== undefined && !whole.computed);
  const needsNoQuote =
    meant.kind !== "list" && value.kind !== "list" && (meant.kind === "symbol") === (value.kind === "symbol");
  return isQuoted || needsNoQuote
    ? rewrite(value, meant === quoted(value) ? textOf(text, meant) : print(meant))
    : undefined;
}
