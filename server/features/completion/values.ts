/** What a type allows at one position in a value. */
import { STOCK } from "../../emacs/stock";
import { type Datum, equal, itemsOf, pathTo } from "../../syntax/datum";
import { print, printString } from "../../syntax/printer";
import { alternativesOf } from "../../types/describe";
import { typesAt } from "../../types/match";
import type { Type } from "../../types/type";
import { type Item, nameItems, withQuote } from "./items";
import { type Probe, withHole } from "./probe";

export function colorItems(): Item[] {
  return STOCK.colors.names().map((name) => ({ label: name, kind: "color", insert: printString(name) }));
}

export function valueItems(
  type: Type | undefined,
  value: Datum | undefined,
  probe: Pick<Probe, "symbol" | "typed" | "scope">,
): Item[] {
  const holed = value && withHole(value, probe);
  if (!type || !holed) return [];
  const siblings = itemsOf(pathTo(holed.value, holed.hole.start + 1).at(-2));
  // A set takes each member once, wherever in the list the others stand.
  const isUsed = ({ parent, constant }: Type): boolean =>
    parent?.matching() === "set" && siblings.some((sibling) => equal(sibling, constant));
  const items = typesAt(type, holed.value, holed.hole).flatMap((each) =>
    each.matching() === "const" && isUsed(each) ? [] : itemsOfType(each, probe),
  );
  return holed.isEvaluated ? withQuote(items, "'") : items;
}

function itemsOfType(type: Type, { typed, scope }: Pick<Probe, "typed" | "scope">): Item[] {
  const { widget, tag, constant } = type;
  if (type.matching() === "const" || (type.name?.name === "other" && type.value)) {
    const doc = type.get(":doc");
    const label = print(constant);
    return label.includes("…")
      ? []
      : [
          {
            label,
            kind: "value",
            detail: tag,
            documentation: doc?.kind === "string" ? [{ text: doc.value }] : undefined,
          },
        ];
  }
  if (widget?.name === "boolean") return ["t", "nil"].map((label) => ({ label, kind: "value", detail: tag }));
  if (widget?.syntax === "face") return nameItems("face", typed, scope);
  if (widget?.syntax === "color") return colorItems();
  // An entry that starts with a constant: offer the entry, with the rest left to fill in.
  const [first] = type.matching() === "cons" || type.matching() === "list" ? type.children() : [];
  const keys = first ? alternativesOf(first).filter((key) => key.matching() === "const") : [];
  return keys
    .flatMap((key) => itemsOfType(key, { typed, scope }))
    .map((item) => {
      const opening = `(${item.label} ${type.matching() === "cons" ? ". " : ""}`;
      return { ...item, insert: `${opening})`, around: [opening, ")"], detail: item.detail ?? tag };
    });
}
