/** Types in plain words. */

import { listOf } from "../syntax/phrases";
import { brief } from "../syntax/printer";
import { listedItems, type Type } from "./type";

const DEPTH = 4;

/** The alternatives of nested choices, and of the named types among them, in order. */
export function alternativesOf(type: Type, seen: readonly string[] = []): Type[] {
  const name = type.ancestors[0]?.name;
  if (type.get(":match") || seen.length > DEPTH || (name && seen.includes(name))) return [type];
  const inner =
    type.matching() === "choice" ? type.children() : type.matching() === "lazy" && type.target ? [type.target] : [];
  return inner.length > 0 ? inner.flatMap((child) => alternativesOf(child, name ? [...seen, name] : seen)) : [type];
}

/** What several types allow between them. */
function describeEither(types: readonly Type[], depth = DEPTH, several = false): string {
  const isOpen = types.some((type) => type.matching() === "choice" && !type.args());
  const parts = [
    ...new Set(types.flatMap((type) => alternativesOf(type)).map((type) => describeOne(type, depth, several))),
  ];
  if (isOpen) parts.push("others");
  const hasPhrases = parts.length > 1 && parts.some((part) => /\b(?:of|or)\b/.test(part));
  return hasPhrases ? listOf(parts).replace(` or ${parts.at(-1)}`, () => `, or ${parts.at(-1)}`) : listOf(parts);
}

export function describe(type: Type): string {
  return describeEither([type]);
}

function describeOne(type: Type, depth: number, several: boolean): string {
  const noun = (one: string, many: string): string => (several ? many : one);
  const name = type.name?.name;
  const named = name
    ? noun(`a value of type ${name}`, `values of type ${name}`)
    : noun("a computed type's value", "values of a computed type");
  if (type.get(":match") && type.ancestors.length > 0) return named;
  const [first] = type.children();
  const list = noun("a list", "lists");
  switch (type.matching()) {
    case "anything":
      return type.name?.name === "other" && type.value
        ? `${brief(type.value)} (or anything else)`
        : noun("anything", "any values");
    case "const":
      return brief(type.constant);
    case "repeat":
      return first && depth > 1 ? `${list} of ${describeEither([first], depth - 1, true)}` : list;
    case "set":
      return first && depth > 1
        ? `${list} of any of ${listOf(
            type.children().map((child) => pattern(child, depth - 1)),
            "and",
          )}`
        : list;
    case "alist":
      return `${list} of ${pair(type.keyType(), type.valueType(), depth)} pairs`;
    case "plist":
      return `${noun("a property list", "property lists")} ${pattern(type, depth)}`;
    case "hook":
      return `${list} of functions`;
    case "cons":
      return noun(`a ${pattern(type, depth)} pair`, `${pattern(type, depth)} pairs`);
    case "list":
      return noun(`a list ${pattern(type, depth)}`, `${pattern(type, depth)} lists`);
    case "vector":
      return noun(`a vector ${pattern(type, depth)}`, `${pattern(type, depth)} vectors`);
    default: {
      const tests = type.matching() === "alternatives" ? listedItems(type.get(":match-alternatives")) : [];
      if (tests.length > 0)
        return `${noun("a value that fits", "values that fit")} ${listOf(tests.map((test) => brief(test, 24)))}`;
      const words = type.widget?.noun?.[several ? 1 : 0];
      return words ? words + (type.get(":match") ? " that its :match accepts" : "") : named;
    }
  }
}

function pair(car: Type | undefined, cdr: Type | undefined, depth: number): string {
  return `(${pattern(car, depth - 1)} . ${pattern(cdr, depth - 1)})`;
}

/** The shape of a value, with type names in place of its parts. */
function pattern(type: Type | undefined, depth: number): string {
  if (!type || depth < 0) return "…";
  if (type.ancestors.length > 0 && depth < DEPTH) return type.name?.name ?? "…";
  const parts = (): string[] => type.children().map((child) => pattern(child, depth - 1));
  const some = (separator: string): string =>
    [...parts().slice(0, 6), ...(type.children().length > 6 ? ["…"] : [])].join(separator);
  const enclose = (inside: string): string => (type.has(":inline") ? inside : `(${inside})`);
  switch (type.matching()) {
    case "const":
      return brief(type.constant, 24);
    case "anything":
      return "anything";
    case "choice":
      return some("|");
    case "cons":
      return pair(type.children()[0], type.children()[1], depth);
    case "list":
      return enclose(some(" "));
    case "vector":
      return `[${some(" ")}]`;
    case "repeat":
    case "set":
      return enclose(`${some("|")}…`);
    case "alist":
      return enclose(`${pair(type.keyType(), type.valueType(), depth)}…`);
    case "plist":
      return enclose(`${pattern(type.keyType(), depth - 1)} ${pattern(type.valueType(), depth - 1)}…`);
    default:
      return type.name?.name ?? "…";
  }
}
