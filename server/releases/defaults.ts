/** Whether a default is still what it was, however it is now written. */
import { evaluate } from "../lisp/evaluate";
import { type Datum, elements, equal, itemsOf, pairs } from "../syntax/datum";
import { print } from "../syntax/printer";
import { Option } from "../types/option";
import type { Entry } from "./edition";

function defaultOf({ kind, declaration, scope }: Entry): Datum | undefined {
  if (kind === "option") return new Option(declaration, scope).default();
  return declaration.value && evaluate(declaration.value, scope, declaration.call.context);
}

/** `(t (:a 1 :b 2))` and `(t :b 2 :a 1)` say the same. */
function faceSpecText(spec: Datum): string | undefined {
  const clauses = elements(spec)?.map((clause) => {
    const [display, ...rest] = itemsOf(clause);
    const attributes = pairs(rest.length === 1 ? itemsOf(rest[0]) : rest).map((pair) =>
      pair.map((part) => part && print(part)).join(" "),
    );
    return [display && print(display), ...attributes.sort()].join(" ");
  });
  return clauses?.join("\n");
}

export function expressionText(expression: Datum | undefined): string {
  return expression ? print(expression).replaceAll("#'", "'") : "nil";
}

/** Undefined when the expressions differ and we cannot work out their values. */
export function hasSameDefault(old: Entry, entry: Entry): boolean | undefined {
  if (entry.kind === "group" || old.isAmbiguous || entry.isAmbiguous) return true;
  const [was, is] = [defaultOf(old), defaultOf(entry)];
  if (!was || !is) return true;
  const isEqual = equal(was, is);
  if (isEqual === undefined)
    return expressionText(old.declaration.value) === expressionText(entry.declaration.value) || undefined;
  return (
    isEqual || (entry.kind === "face" && faceSpecText(was) !== undefined && faceSpecText(was) === faceSpecText(is))
  );
}
