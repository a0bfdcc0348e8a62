/** A text sketch of the editor that Customize builds from a type. */
import { type Datum, elements, isNil, makeUnknown } from "../syntax/datum";
import { capitalize } from "../syntax/phrases";
import { brief } from "../syntax/printer";
import { match } from "./match";
import type { Type } from "./type";
import { isMismatch } from "./verdict";

const MOST_LINES = 24;
const DEPTH = 5;

/** Customize labels the outermost part with the option's name. */
export function sketch(type: Type, optionName: string, value: Datum | undefined): string {
  const lines = layout(type, value, DEPTH, optionName.split("-").map(capitalize).join(" "));
  return (lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), "…"] : lines).join("\n");
}

function labelOf(type: Type): string {
  if (type.tag) return type.tag;
  return type.matching() === "const"
    ? brief(type.constant)
    : (type.widget?.label ?? capitalize(type.widget?.name ?? type.name?.name ?? "value"));
}

function marked(mark: string, [first = "", ...rest]: readonly string[]): string[] {
  return [mark + first, ...rest.map((line) => " ".repeat(mark.length) + line)];
}

function layout(type: Type, value: Datum | undefined, depth: number, label = labelOf(type)): string[] {
  if (depth === 0) return [`${label}: …`];
  const children = type.children().slice(0, MOST_LINES);
  const inner = (child: Type, part?: Datum): string[] => layout(child, part, depth - 1);
  const under = (rows: readonly string[]): string[] => [
    `${label}:`,
    ...rows.slice(0, MOST_LINES).map((row) => `  ${row}`),
  ];
  const entries = (row: readonly string[]): string[] => under([...marked("[INS] [DEL] ", row), "[INS]"]);
  const chosen =
    value && value.kind !== "unknown" ? children.find((child) => !isMismatch(match(child, value).verdict)) : undefined;
  const items = value?.kind === "vector" ? value.items : elements(value);
  switch (type.matching()) {
    case "const":
      return [depth === DEPTH ? `${label}: ${labelOf(type)}` : label];
    case "choice":
      if (type.widget?.name.startsWith("radio")) {
        return under(
          children.flatMap((child) =>
            marked(child === chosen ? "(*) " : "( ) ", inner(child, child === chosen ? value : undefined)),
          ),
        );
      }
      return [
        ...marked(`${label}: [Value Menu] `, chosen ? inner(chosen, value) : ["…"]),
        ...(depth === DEPTH ? children.map((child) => `  - ${labelOf(child)}`) : []),
      ];
    case "set": {
      const isTicked = (child: Type): boolean => items?.some((item) => match(child, item).verdict === true) ?? false;
      return under(children.flatMap((child) => marked(isTicked(child) ? "[X] " : "[ ] ", inner(child))));
    }
    case "repeat":
      return entries(children[0] ? inner(children[0], items?.[0]) : []);
    case "hook":
      return entries(["Function: ____"]);
    case "alist":
    case "plist": {
      const part = (child: Type, keyword: string, standard: string): string[] =>
        layout(child, undefined, depth - 1, type.get(keyword) ? undefined : standard);
      return entries([...part(type.keyType(), ":key-type", "Key"), ...part(type.valueType(), ":value-type", "Value")]);
    }
    case "list":
    case "vector":
    case "cons":
      return under(
        children.flatMap((child, index) => inner(child, type.matching() === "cons" ? undefined : items?.[index])),
      );
    case "lazy":
      return type.target ? layout(type.target, value, depth - 1, label) : [label];
    default:
      if (type.widget?.name === "boolean")
        return [`${label}: [Toggle] ${value && !isNil(value) ? "on (non-nil)" : "off (nil)"}`];
      if (type.widget?.name === "other") return [label];
      return [`${label}: ${fieldText(value ?? makeUnknown(type.source))}`];
  }
}

function fieldText(value: Datum): string {
  if (value.kind === "unknown") return "____";
  return value.kind === "string" ? brief(value).replace(/^"|"$/g, "") : brief(value);
}
