/** Guesses a type from an option's default, uses, docstring and name, and a safe predicate from a type. */
import { isColor } from "../emacs/faces";
import { riskySuffix } from "../emacs/local-variables";
import { checkRegexp } from "../emacs/regexp";
import { evidenceOfUses } from "../facts/uses";
import { classesOf, testPredicate } from "../lisp/predicates";
import type { Scope } from "../lisp/scope";
import {
  cdr,
  type Datum,
  elements,
  isCons,
  isKeyword,
  isNil,
  makeSymbol,
  makeUnknown,
  possibleValues,
  type Shape,
} from "../syntax/datum";
import { print } from "../syntax/printer";
import { alternativesOf } from "./describe";
import { nilOffered, typeDescribed } from "./evidence";
import type { Type } from "./type";

const BY_ENDING: readonly (readonly [RegExp, string])[] = [
  [/-(?:hook|functions)$/, "hook"],
  [/-(?:function|predicate|fn)$/, "function"],
  [/-(?:regexp?|re)$/, "regexp"],
  [/-(?:dir|directory|folder|root)$/, "directory"],
  [/-(?:file|file-?name)$/, "file"],
  [/-face$/, "face"],
  [/-colou?r$/, "color"],
  [/-alist$/, "alist"],
  [/-plist$/, "plist"],
  [/-(?:program|executable|command|name|format|string|url|prefix|suffix)$/, "string"],
  [/-(?:width|height|size|count|limit|length|offset|max)$/, "integer"],
  [/-(?:delay|timeout|interval|seconds)$/, "number"],
  [/-(?:list|modes)$/, "(repeat sexp)"],
];

/** The text of a type that `value` fits: `sexp` when nothing says more. */
export function inferType(name: string, value: Datum, doc: string, scope: Scope): string {
  return evidentType(name, value, doc, scope) ?? "sexp";
}

/** The type that the default, the code, the docstring and the name agree on. */
export function evidentType(name: string, value: Datum, doc: string, scope: Scope): string | undefined {
  const evidence = evidenceOfUses(scope, name);
  const used = agreed([...evidence.types]);
  const described = typeDescribed(doc)?.replace("seconds", "number");
  const named = BY_ENDING.find(([ending]) => ending.test(name))?.[1];
  // It has several forms, and the default shows only one.
  if ((evidence.types.size > 0 && !used) || evidence.constants.length > 0) return undefined;
  if (testPredicate("booleanp", value, scope) && !used) {
    const offersMore = /[`‘'][a-z]+['’]|\b(?:function|number|integer|string|list|symbol|regexp)\b/.test(
      doc.slice(doc.search(/[.\n]|$/)),
    );
    const saysFlag = described === "flag" || /-(?:p|flag)$|-(?:en|dis)abled?(?:-|$)/.test(name) || !isNil(value);
    const isFlag = evidence.isPassedOn ? described === "flag" && !named : saysFlag || (evidence.isTested && !described);
    if (isFlag) return offersMore ? undefined : "boolean";
    if (!isNil(value)) return undefined;
  }
  // What the code does outweighs what the words suggest.
  const hinted = agreed([used, described === "flag" ? undefined : described, named]) ?? used;
  if (isNil(value)) return hinted && orNil(hinted === "list" ? "(repeat sexp)" : hinted);
  const type = typeOfValue(value, hinted, scope, 3);
  if (type === "sexp" || (used && familyOf(used) !== familyOf(type))) return undefined;
  const mayBeNil = (evidence.isTested || nilOffered(doc) !== undefined) && !/^(?:symbol|\(choice)/.test(type);
  return mayBeNil ? orNil(type) : type;
}

/** Types of one family hold the same kind of Lisp object. */
export function familyOf(type: string): string {
  if (/^(?:regexp|file|directory|color|key)$/.test(type)) return "string";
  if (/^(?:integer|natnum|float|character)$/.test(type)) return "number";
  return /^\(?(?:hook|alist|plist|repeat|cons|set)\b/.test(type) ? "list" : type;
}

/** The first hint, or a more specific one of its family; undefined when another contradicts it. */
function agreed(hints: readonly (string | undefined)[]): string | undefined {
  const given = hints.filter((hint) => hint !== undefined);
  const [first] = given;
  if (first === undefined || given.some((hint) => familyOf(hint) !== familyOf(first))) return undefined;
  return given.find((hint) => hint !== familyOf(hint)) ?? first;
}

function orNil(type: string): string {
  return /^(?:hook|alist|plist|\(repeat)/.test(type) ? type : `(choice (const :tag "None" nil) ${type})`;
}

function either(types: readonly string[]): string {
  const distinct = [...new Set(types)];
  if (distinct.includes("sexp") || distinct.length > 3) return "sexp";
  return distinct.length === 1 ? distinct.join() : `(choice ${distinct.join(" ")})`;
}

function typeOfValue(value: Datum, hinted: string | undefined, scope: Scope, depth: number): string {
  const values = possibleValues(value);
  if (testPredicate("booleanp", value, scope)) return "boolean";
  if (values.length > 1)
    return either(values.map((one) => (isNil(one) ? "(const nil)" : typeOfValue(one, hinted, scope, depth))));
  const is = (predicate: string): boolean => testPredicate(predicate, value, scope) === true;
  if (is("stringp")) {
    const text = value.kind === "string" ? value.value : undefined;
    const fits =
      hinted === "regexp"
        ? !checkRegexp(text ?? "").error
        : hinted === "color"
          ? isColor(text ?? "#000")
          : hinted === "file" || hinted === "directory";
    return (fits && hinted) || "string";
  }
  if (is("integerp"))
    return value.kind === "integer" && value.character && is("characterp")
      ? "character"
      : hinted === "number"
        ? hinted
        : "integer";
  if (is("numberp")) return "number";
  if (is("symbolp")) {
    const isNamed =
      (hinted === "function" && testPredicate("functionp", value, scope) !== false) ||
      (hinted === "face" && testPredicate("facep", value, scope) !== false);
    return (isNamed && hinted) || "symbol";
  }
  if (is("functionp")) return "function";
  return isCons(value) && depth > 0
    ? typeOfList(value, hinted, (part) => typeOfValue(part, undefined, scope, depth - 1), scope)
    : "sexp";
}

function typeOfList(
  list: Datum & { kind: "list" },
  hinted: string | undefined,
  typeOf: (part: Datum) => string,
  scope: Scope,
): string {
  const items = elements(list);
  const [first] = list.items;
  if (!items) return first && list.items.length === 1 ? `(cons ${typeOf(first)} ${typeOf(cdr(list))})` : "sexp";
  if (hinted === "hook" && items.every((item) => testPredicate("functionp", item, scope) !== false)) return "hook";
  if (hinted === "regexp" && items.every((item) => item.kind === "string")) return "(repeat regexp)";
  if (items.every(isCons) && !items.every((item) => isKeyword(item.items[0]) && !item.tail)) {
    return `(alist :key-type ${either(items.map((item) => typeOf(item.items[0])))} :value-type ${either(items.map((item) => typeOf(cdr(item))))})`;
  }
  if (
    items.length % 2 === 0 &&
    items.every((item, index) => index % 2 === 1 || isKeyword(item)) &&
    !items.every(isKeyword)
  )
    return "plist";
  return `(repeat ${either(items.map(typeOf))})`;
}

const SHAPE_BY_PREDICATE: Readonly<Record<string, Shape>> = {
  stringp: "string",
  integerp: "integer",
  natnump: "integer",
  characterp: "integer",
  numberp: "number",
  floatp: "float",
  symbolp: "symbol",
};

/** Values, known or only known by kind, that between them cover all that a type allows. */
export function sampleValues(type: Type): Datum[] {
  return alternativesOf(type).flatMap((alternative) => {
    const { source, widget } = alternative;
    const matching = alternative.matching();
    if (
      alternative.get(":match") ||
      alternative.get(":match-alternatives") ||
      (type.matching() === "choice" && !type.args())
    )
      return [makeUnknown(source)];
    if (matching === "const") return [alternative.constant];
    if (widget?.predicate === "booleanp") return [makeSymbol("t", source), makeSymbol("nil", source)];
    if (matching === "cons" || matching === "vector") return [makeUnknown(source, matching)];
    if (["list", "repeat", "set", "alist", "plist"].includes(matching)) return [makeUnknown(source, "list")];
    if (matching === "hook") return [makeUnknown(source, "list"), makeUnknown(source, "symbol")];
    if (widget?.predicate === "functionp") return [makeUnknown(source, "function"), makeUnknown(source, "symbol")];
    if (widget?.syntax === "face") return [makeUnknown(source, "symbol"), makeUnknown(source, "string")];
    if (widget?.syntax === "key-sequence") return [makeUnknown(source, "string"), makeUnknown(source, "vector")];
    return [makeUnknown(source, SHAPE_BY_PREDICATE[widget?.predicate ?? ""])];
  });
}

/** Whether a type takes any value of this one's general kind: string, number, symbol, list and so on. */
export function takesKindOf(type: Type, value: Datum): boolean {
  const kindOf = (name: string): string => ({ float: "integer", t: "symbol", keyword: "symbol" })[name] ?? name;
  const kinds = possibleValues(value).flatMap(classesOf).map(kindOf);
  return sampleValues(type).some((sample) => classesOf(sample).some((name) => kinds.includes(kindOf(name))));
}

/** Like `inferSafePredicate`, but none that would let a visited file choose what the option's file runs. */
export function harmlessPredicate(name: string, type: Type, scope: Scope): string | undefined {
  const predicate = inferSafePredicate(type);
  const mayRun = /string/.test(predicate ?? "") && (riskySuffix(name) || evidenceOfUses(scope, name).runs.length > 0);
  return mayRun ? undefined : predicate;
}

/** An expression for a predicate that takes what the type does; undefined where that could name code to run. */
export function inferSafePredicate(type: Type): string | undefined {
  const alternatives = alternativesOf(type);
  if (alternatives.some((alternative) => alternative.get(":match") || alternative.get(":match-alternatives")))
    return undefined;
  const constants = alternatives
    .filter((alternative) => alternative.matching() === "const")
    .map(({ constant }) => constant);
  const tests = alternatives
    .filter((alternative) => alternative.matching() !== "const")
    .map((alternative) => {
      if (alternative.matching() === "repeat" && alternative.children()[0]?.widget?.predicate === "stringp")
        return "list-of-strings-p";
      return /^(?:boolean|string|integer|natnum|number|float|character)p$/.exec(
        alternative.widget?.predicate ?? "",
      )?.[0];
    });
  if (tests.includes(undefined) || constants.some((constant) => constant.kind === "unknown")) return undefined;
  const predicates = [...new Set(tests)];
  if (predicates.length === 1 && constants.length === 0) return `#'${predicates[0]}`;
  if (predicates.join() === "stringp" && constants.length === 1 && isNil(constants[0])) return "#'string-or-null-p";
  const clauses = predicates.map((predicate) => `(${predicate} value)`);
  if (constants.length > 0)
    clauses.unshift(`(member value '(${constants.map((constant) => print(constant)).join(" ")}))`);
  return `(lambda (value) ${clauses.length > 1 ? `(or ${clauses.join(" ")})` : clauses.join()})`;
}
