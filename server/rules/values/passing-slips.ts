/** Misspelled symbols that a type lets through, because one of its alternatives takes any symbol or function. */

import type { Setting } from "../../effects/effect";
import { soleNearest } from "../../emacs/spelling";
import { keysAddedTo } from "../../facts/variables";
import type { Scope } from "../../lisp/scope";
import { existence } from "../../names/existence";
import { isAtHome } from "../../names/home";
import { isUnknown } from "../../names/kinds";
import { slipFor } from "../../names/meant";
import { type Datum, isName, symbolName } from "../../syntax/datum";
import { alternativesOf } from "../../types/describe";
import { knowsSymbol } from "../../types/tolerance";
import type { Type } from "../../types/type";
import type { TypedValue } from "../rule";

export interface PassingSlip {
  readonly part: Datum;
  readonly meant?: string;
}

/** Shorter words are one letter apart by chance. */
const SHORTEST = 5;

export function passingSlips(typed: TypedValue, setting: Setting, scope: Scope): PassingSlip[] {
  const { option, pairings, value: whole } = typed;
  const other = alternativesOf(typed.type).find((type) => type.name?.name === "other");
  const taken = other && pairings.length === 0 ? [{ type: other, value: whole, isCertain: true }] : pairings;
  return taken.flatMap(({ type, value: part, isCertain }): PassingSlip[] => {
    const kind = type === other ? "other" : type.widget?.name;
    const takesAny = kind === "other" || (kind === "function" && !isCertain) || (kind === "symbol" && option.shape);
    const name = isName(part) ? part.name : kind === "other" && part.kind === "string" ? part.value : undefined;
    if (!takesAny || name === undefined || part.computed) return [];
    if (pairings.some((each) => each.value === part && each.type.matching() === "const")) return [];
    if (part.kind === "symbol" && (!isUnknown("function", name, scope) || name === setting.context.package)) return [];
    const slip =
      kind === "function" && name.length >= SHORTEST ? slipFor("function", name, scope, setting.context) : undefined;
    // In a whole value, that is for `undefined-name` to report.
    if (slip && setting.via !== "element") return [];
    const choices = choicesBeside(type, scope);
    const meant = choices.includes(name) ? name : (soleNearest(name, choices, 1) ?? slip);
    if (meant === undefined) return type.has(":key-of") && isNowhere(name, setting, scope) ? [{ part }] : [];
    if (Math.max(name.length, meant.length) < SHORTEST) return [];
    const isSlip = meant === name ? part.kind === "string" : option.shape || !knowsSymbol(name, option);
    return isSlip ? [{ part, meant }] : [];
  });
}

/** No code that this Emacs can load has the symbol, so none adds it to an alist. */
function isNowhere(name: string, { context }: Setting, scope: Scope): boolean {
  return isAtHome(scope) && existence("function", name, scope, context).answer === "nowhere";
}

function choicesBeside(type: Type, scope: Scope): string[] {
  const alist = symbolName(type.own(":key-of"));
  const siblings = type.parent?.matching() === "choice" ? alternativesOf(type.parent) : [];
  const written = [...siblings.map(({ value }) => value), ...type.options].filter(isName).map(({ name }) => name);
  return [...new Set([...written, ...(alist ? keysAddedTo(alist, scope) : [])])];
}
