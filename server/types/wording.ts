/** What a place in a value takes, for a message: by name, in words or by example, and never as a type's skeleton. */
import { type Datum, isCons, isNil, walk } from "../syntax/datum";
import { listOf, shorten } from "../syntax/phrases";
import { brief, print } from "../syntax/printer";
import { firstLine } from "../syntax/text";
import { alternativesOf } from "./describe";
import { match } from "./match";
import type { Type } from "./type";

const MOST_NAMED = 7;
const LONGEST = 100;
const LONGEST_EXAMPLE = 56;
const MOST_SAMPLED = 60;

const COMPOSITES: Readonly<Record<string, readonly [one: string, several: string]>> = {
  cons: ["a pair", "pairs"],
  list: ["a list", "lists"],
  repeat: ["a list", "lists"],
  set: ["a list", "lists"],
  vector: ["a vector", "vectors"],
  alist: ["a list of pairs", "lists of pairs"],
  plist: ["a property list", "property lists"],
  hook: ["a list of functions", "lists of functions"],
};

/** `sample` is a value that is right, such as the default. */
export function inWords(types: readonly Type[], sample?: Datum): string {
  const alternatives = types.flatMap((type) => alternativesOf(type));
  const composites = alternatives.filter((type) => type.matching() in COMPOSITES);
  const example = composites.length > 0 ? exampleFor(types, composites, sample) : undefined;
  const phrases = (some: readonly Type[]): string[] => [...new Set(some.map((type) => phrase(type, !example)))];
  const simple = phrases(alternatives.filter((type) => !composites.includes(type)));
  if (!example) return fitted([...simple, ...phrases(composites)]);
  // Beside an example, the nil that any list of entries may hold is not worth naming.
  const others = simple.filter((text) => text !== "nil");
  return fitted([...others, `${listOf(phrases(composites))} such as \`${print(example)}\``]);
}

/** Constants give way first: there may be dozens, and a kind of value says more. */
function fitted(phrases: readonly string[]): string {
  const kinds = phrases.filter((text) => text.includes(" "));
  const constants = phrases.filter((text) => !text.includes(" "));
  for (let shown = MOST_NAMED; ; shown--) {
    if (phrases.length <= MOST_NAMED + 1 && listOf(phrases).length <= LONGEST) return listOf(phrases);
    const hidden = constants.length - shown;
    const all = hidden > 1 ? [...constants.slice(0, shown), ...kinds, `one of ${hidden} more`] : phrases;
    const text = listOf(all, "or", MOST_NAMED + 3);
    if (text.length <= LONGEST || shown === 1) return text;
  }
}

function phrase(type: Type, mayUseTag: boolean): string {
  const matching = type.matching();
  if (matching === "const") return brief(type.constant, 32);
  const tag = type.tag && shorten(firstLine(type.tag).replace(/(?<![\s:])[\s:]+$/, ""), 40);
  // Such a tag is a phrase already; Customize's labels start with a capital.
  if (tag && /^(?:an?|the|its) /.test(tag)) return tag;
  const noun = nounOf(type, 0);
  const [element] = matching === "repeat" ? type.children() : [];
  const members = new Set(element ? alternativesOf(element).map((each) => nounOf(each, 1)) : []);
  if (members.size > 0 && members.size <= 2 && !members.has(undefined))
    return `a list of ${listOf([...members].map(String))}`;
  if (noun && !(matching in COMPOSITES)) return noun;
  const length = matching === "list" && !type.children().some((part) => part.has(":inline")) && type.children().length;
  const kind = length && mayUseTag ? `a list of ${length} element${length === 1 ? "" : "s"}` : noun;
  if (tag && mayUseTag) return `${kind ?? "a value"} for "${tag}"`;
  return kind ?? "a value that passes its test";
}

function nounOf(type: Type, number: 0 | 1): string | undefined {
  if (type.get(":match") || type.get(":match-alternatives")) return undefined;
  return (COMPOSITES[type.matching()] ?? type.widget?.noun)?.[number];
}

/** The `:value` that Customize would start with, or else a part of the sample. */
function exampleFor(types: readonly Type[], composites: readonly Type[], sample?: Datum): Datum | undefined {
  const found = [...types, ...composites].flatMap((type) => [type, ...type.children()].map((t) => t.own(":value")));
  if (sample) walk(sample, (part) => found.length < MOST_SAMPLED && found.push(part));
  const isShort = (part: Datum): boolean => {
    const text = print(part, LONGEST_EXAMPLE + 1);
    return text.length <= LONGEST_EXAMPLE && !/…|""/.test(text);
  };
  return found.find(
    (part) =>
      part &&
      !isNil(part) &&
      (isCons(part) || part.kind === "vector") &&
      isShort(part) &&
      composites.some((type) => match(type, part).verdict === true),
  );
}
