/** Types are often narrower than the code. What shows that a value which a type rejects works all the same. */
import { quotesSymbol } from "../facts/symbols";
import { evidenceOfUses } from "../facts/uses";
import { lambdaOf } from "../lisp/functions";
import { classesOf } from "../lisp/predicates";
import type { Scope } from "../lisp/scope";
import { type Datum, isCons, isName, isNumber, mentions, symbolName } from "../syntax/datum";
import { alternativesOf } from "./describe";
import { familyOf } from "./infer";
import type { Option } from "./option";
import type { Mismatch } from "./verdict";

export type SlipKind = "quote" | "spelling" | "variable" | "no-dot" | "dot" | "no-brackets" | "brackets";

/** How a docstring speaks of each family of values. */
const WORDS: Readonly<Record<string, RegExp>> = {
  string: /\b(?:strings?|regexps?|regular expression)\b/i,
  number: /\b(?:numbers?|integers?|numeric|seconds)\b/i,
  list: /\b(?:[ap]?lists?|cons|forms?|construct|expression)\b/i,
  symbol: /\b(?:symbols?|variable (?:whose|name))\b/i,
  function: /\b(?:functions?|predicate)\b/i,
  vector: /\bvectors?\b/i,
};

/** As in "can also be a string" or "If a number, ...". A docstring that only has the word may mean anything by it. */
function offersAsValue(doc: string, family: string): boolean {
  const lead = String.raw`(?:\b(?:be|or|if|also|either|when|value is|this is|it is|set to|value of))\s+(?:(?:an?|any|some)\s+(?:[\w-]+\s+)?)?|(?:^|[.,;:-])\s*an?\s+`;
  return WORDS[family] !== undefined && new RegExp(`(?:${lead})${WORDS[family].source}`, "im").test(doc);
}

function familiesOf(value: Datum, option: Option): string[] {
  if (lambdaOf(value)) return ["function"];
  if (isName(value)) return option.scope.isFunction(value.name) === false ? ["symbol"] : ["symbol", "function"];
  return classesOf(value).map((name) => familyOf(name));
}

/** The docstring or the code that reads the option, in its own file or in that of `user`, knows of this kind of value. */
export function knowsKindOf(value: Datum, option: Option, user = option.scope): boolean {
  const used = [option.scope, user].flatMap((scope) => [...evidenceOfUses(scope, option.name).types].map(familyOf));
  return familiesOf(value, option).some((family) => used.includes(family) || offersAsValue(option.doc, family));
}

/** The option's library has this very symbol, in its code or in a docstring. */
export function knowsSymbol(name: string, { scope }: Option): boolean {
  return quotesSymbol(scope, name);
}

/** A function's name, for an option that its code only compares with other symbols. One word may be either. */
export function isNeverCalled(name: string, option: Option, user: Scope): boolean {
  if (!name.includes("-") || !user.isFunction(name) || offersAsValue(option.doc, "function")) return false;
  const { comparedOnlyWith } = evidenceOfUses(option.scope, option.name);
  return comparedOnlyWith !== undefined && !comparedOnlyWith.has(name) && !option.doc.includes(name);
}

export function isEvaluatedLater(option: Option): boolean {
  return evidenceOfUses(option.scope, option.name).runs.some(({ way }) => way === "form");
}

/** Emacs itself takes more than these types say, wherever they are used. */
export function isAlwaysTaken({ value, expected }: Mismatch, whole: Datum, option: Option): boolean {
  if (option.type()?.matching() === "hook" && lambdaOf(whole)) return true;
  return expected
    .flatMap((type) => alternativesOf(type))
    .some(({ widget }) => {
      if (widget?.syntax === "face") return isCons(value);
      if (widget?.name === "float") return isNumber(value);
      // A string that goes into the mode line may be any construct of it.
      if (widget?.name === "string") return mentions(value, ":eval") || mentions(value, ":propertize");
      return widget?.name === "function" && symbolName(value) === "t" && value !== whole;
    });
}

function isTestedWith(tests: string, option: Option): boolean {
  const pattern = new RegExp(`^(?:${tests})$`);
  return [...evidenceOfUses(option.scope, option.name).takers].some((head) => pattern.test(head));
}

/** The library's own words speak for the value as it is written, and against the type. */
export function speaksAgainst(kind: SlipKind, value: Datum, option: Option): boolean {
  const { doc } = option;
  switch (kind) {
    case "quote":
      return isEvaluatedLater(option);
    case "spelling":
      return isName(value) && (knowsSymbol(value.name, option) || option.scope.has("function", value.name));
    case "variable":
      return (
        /\b(?:symbols?|a variable|variables|functions?|forms?|expressions?)\b/i.test(doc) ||
        isEvaluatedLater(option) ||
        isTestedWith("symbolp|boundp|symbol-value", option)
      );
    case "no-dot":
      return /\([A-Z"][^\s()]*(?:\s+[A-Z"[][^\s()]*)+\)|\bcadr\b|\blist of (?:two|lists)|\b(?:two|2)-element/.test(doc);
    case "dot":
      return /\s\.\s|\bcons\b/.test(doc);
    case "no-brackets":
      return (
        /\bor (?:as )?(?:an? )?list\b|\bsingle\b|\balso be\b/i.test(doc.replace(/\s+/g, " ")) ||
        isTestedWith("ensure-list|flatten-tree|list|listp|consp|stringp|symbolp|functionp", option)
      );
    case "brackets":
      return /\blists? of\b/i.test(doc.replace(/^\W*(?:An? |The )?a?list of/i, ""));
  }
}
