/** The steps of start-up as places, values and words. */

import { lambdaOf } from "../../lisp/functions";
import type { Condition, Place, Step, Write } from "../../startup/steps";
import { isKnown } from "../../startup/values";
import { type Datum, headName, isKeyword } from "../../syntax/datum";
import { listOf, shorten } from "../../syntax/phrases";
import { brief, print } from "../../syntax/printer";
import { lineNumberAt } from "../../syntax/text";
import type { Line, Remark, Timing, Value } from "./story";

const LONGEST_VALUE = 20_000;
const LONGEST_CODE = 200;

export function lineOf({ form, span }: Place): Line {
  return { file: form.file.path, line: lineNumberAt(form.file.text, form.inFile(span).start) };
}

export function remarkAt(place: Place, text: string): Remark {
  return { ...lineOf(place), text };
}

/** Why a step could not be followed. Names stand bare, as everywhere in a story. */
export function reasonIn({ reason }: { readonly reason: string }): string {
  return reason.replace(/`([^`]+)`/g, "$1");
}

export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** The code at a place, on one line. */
export function codeAt({ form, span }: Place): string {
  return shorten(
    form.text.slice(span.start, Math.min(span.end, span.start + 2 * LONGEST_CODE)).replace(/\s+/g, " "),
    LONGEST_CODE,
  );
}

function inWords({ code, truth }: Condition): string {
  if (truth !== undefined) return `${truth ? "if" : "unless"} ${brief(code, LONGEST_CODE)}`;
  return `if ${headName(code) ?? "the code around it"} gets that far`;
}

export function timingOf({ phase, awaits, conditions }: Step): Timing {
  const open = conditions.filter(({ isMetHere }) => isMetHere !== true);
  return { phase, awaits: [...new Set(awaits)], conditions: [...new Set(open.map(inWords))] };
}

/** "once org has loaded". */
export function whenOf({ phase, awaits }: Timing): string {
  const named = awaits.filter((feature) => feature !== "");
  const once = `once ${listOf(named, "and")} ${named.length > 1 ? "have" : "has"} loaded`;
  if (phase === "later") return named.length > 0 ? once : "at a time that we cannot tell";
  const during = {
    "early-init": "in the early init file",
    init: "during start-up",
    "after-init": "after the init file",
  }[phase];
  return named.length > 0 ? `${during}, ${once}` : during;
}

/** What is not wholly known stands as the expression that gives it, and a lambda as its code. */
export function shown(value: Datum, expression: Datum | undefined): Value {
  const known = lambdaOf(value) ?? (isKnown(value) ? value : undefined);
  const text = print(known ?? expression ?? value, LONGEST_VALUE).replace(/^\(lambda nil /, "(lambda () ");
  return { value: shorten(text, LONGEST_VALUE), isKnown: known !== undefined && text.length <= LONGEST_VALUE };
}

export function joined(parts: readonly Value[], around = ["", ""]): Value {
  return {
    value: `${around[0]}${parts.map(({ value }) => value).join(" ")}${around[1]}`,
    isKnown: parts.every((part) => part.isKnown),
  };
}

export function shownAttributes(attributes: ReadonlyMap<string, Datum>, writes: readonly Write[]): Value {
  const written = writes.flatMap(({ effect }) => (effect.kind === "face" ? (effect.attributes ?? []) : []));
  const expressionOf = (name: string): Datum | undefined =>
    written[written.findLastIndex((each) => isKeyword(each) && each.name === name) + 1];
  return joined(
    [...attributes].flatMap(([name, value]) => [{ value: name, isKnown: true }, shown(value, expressionOf(name))]),
  );
}

/** What one write gives: for `add-to-list`, the element. */
export function givenBy(write: Write): Value {
  const { effect } = write;
  switch (write.kind) {
    case "variable":
      // The argument of a mode is not its value.
      return shown(write.element ?? write.value, (write.via !== "mode" && write.expression) || effect.call.list);
    case "key":
      return shown(write.value, effect.kind === "key" ? effect.target : undefined);
    case "hook":
      return shown(write.value, (effect.kind === "hook" && effect.function) || effect.call.list);
    case "face":
      if (write.attributes?.size) return shownAttributes(write.attributes, [write]);
      return write.spec
        ? shown(write.spec, effect.kind === "face" ? effect.spec : undefined)
        : { value: print(effect.call.list, LONGEST_VALUE), isKnown: false };
    case "theme":
      return { value: write.name ?? print(effect.call.list, LONGEST_VALUE), isKnown: write.name !== undefined };
  }
}
