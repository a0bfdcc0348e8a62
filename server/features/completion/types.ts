/** Completion inside a `:type`. */
import { TYPE_KEYWORDS } from "../../emacs/type-keywords";
import { takesTypes, WIDGETS } from "../../emacs/widgets";
import { makeUnknown } from "../../syntax/datum";
import { Type, typeSyntax } from "../../types/type";
import { type Item, nameItems, topicItem, withQuote } from "./items";
import { isAt, type Probe } from "./probe";
import { valueItems } from "./values";

export function typeNameItems({ typed, scope }: Probe, isBare: boolean): Item[] {
  const standard = [...WIDGETS.values()]
    .filter(({ lowLevel }) => !lowLevel)
    .map((widget) => {
      const needsList = isBare && (takesTypes(widget.matching) || widget.matching === "const");
      return topicItem(widget, "type", needsList ? { around: [`(${widget.name} `, ")"] } : {});
    });
  return [...standard, ...nameItems("widget", typed, scope).filter(({ label }) => !WIDGETS.has(label))];
}

export function typeKeywordItems(type: Type, used: readonly string[]): Item[] {
  const { widget } = type;
  const free = [...TYPE_KEYWORDS.values()].filter(
    ({ name, appliesTo }) => !used.includes(name) && (!appliesTo || (widget !== undefined && appliesTo(widget))),
  );
  return free.map((keyword) => topicItem(keyword, "keyword"));
}

/** Undefined when the marker is not in this type. */
export function itemsInType(whole: Type, probe: Probe): Item[] | undefined {
  const { symbol, typed } = probe;
  const isKeywordTyped = typed.startsWith(":");
  for (const type of whole.written()) {
    if (type.rest[0] === symbol) {
      const used = [...type.keywords.map(({ key }) => key), ...type.rest].flatMap((item) =>
        item.kind === "symbol" ? [item.name] : [],
      );
      const keywords = isKeywordTyped || typed === "" ? typeKeywordItems(type, used) : [];
      return [...(type.holdsTypes && !isKeywordTyped ? typeNameItems(probe, true) : []), ...keywords];
    }
    if (isAt(type.source, probe) || type.name === symbol) {
      const names = isKeywordTyped ? [] : typeNameItems(probe, type.source.kind !== "list");
      return type.source.kind === "unknown" ? withQuote(names, "'") : names;
    }
    const items = argumentItems(type, probe);
    if (items) return items;
  }
  return undefined;
}

function argumentItems(type: Type, probe: Probe): Item[] | undefined {
  const { symbol, typed, scope } = probe;
  const given = type.keywords.find(({ value }) => value.start <= symbol.start && symbol.end <= value.end);
  const { name, argument } = TYPE_KEYWORDS.get(given?.key.name ?? "") ?? {};
  if (name === ":value") return type.matching() === "const" ? [] : valueItems(type, given?.value, probe);
  if (argument === "face") return nameItems("face", typed, scope);
  if (name !== ":inline" && name !== ":must-match" && name !== ":greedy") return undefined;
  return valueItems(new Type(typeSyntax(makeUnknown(symbol), "boolean"), scope), given?.value, probe);
}
