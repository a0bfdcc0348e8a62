/** `alist`, `plist` and `hook` are lists whose element types Emacs builds from their keywords. */

import { type Datum, isCons, isNil, itemsOf, makeList, makeUnknown } from "../syntax/datum";
import { remember } from "../syntax/memo";
import { type Type, typeSyntax } from "./type";

const expansions = new WeakMap<Type, readonly Type[]>();

/** The types that a list-like type's elements must match in turn. */
export function elementTypes(type: Type): readonly Type[] {
  const matching = type.matching();
  if (matching !== "alist" && matching !== "plist" && matching !== "hook") return type.children();
  return remember(expansions, type, () => expand(type, matching).map((source) => type.subtype(source)));
}

function expand(type: Type, matching: "alist" | "plist" | "hook"): Datum[] {
  const syntax = (...parts: (string | Datum)[]): Datum => typeSyntax(type.source, ...parts);
  const entry = (key: Datum, value: Datum): Datum =>
    matching === "alist" ? syntax("cons", key, value) : syntax("group", ":inline", "t", key, value);
  const suggestion = (option: Datum): Datum => {
    if (option.kind === "unknown") return syntax("set", ":inline", "t", ":args", makeUnknown(option));
    if (matching === "hook") return syntax("function-item", option);
    if (!isCons(option) && !isNil(option)) return entry(syntax("const", option), type.valueType().source);
    const [key = option, value = option] = itemsOf(option);
    return entry(key.kind === "list" || isNil(key) ? key : syntax("const", key), value);
  };
  const others = syntax(
    "repeat",
    ":inline",
    "t",
    matching === "hook" ? "function" : entry(type.keyType().source, type.valueType().source),
  );
  const { options } = type;
  if (options.length === 0) return [others];
  const suggested = makeList(options.map(suggestion), type.source);
  const set = syntax("set", ":inline", "t", ":greedy", matching === "hook" ? "nil" : "t");
  return [makeList(itemsOf(set), type.source, suggested), others];
}
