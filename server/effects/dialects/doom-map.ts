/** Doom's `map!`. */
import { findBinding } from "../../lisp/context";
import { type Datum, headName, isKeyword, isName, itemsOf, makeSymbol, quoted } from "../../syntax/datum";
import type { Emitter } from "../emitter";
import { bindGeneralKey } from "./general";
import { awaited, oneOrMany } from "./idioms";

/** A property holds for the rest of its list, and for the lists inside that. */
export function readMap(args: readonly Datum[], outer: Emitter, outerMaps: readonly Datum[] = []): void {
  let [emit, maps] = [outer, outerMaps];
  let inherited = outerMaps;
  const rest = args.toReversed();
  const bind = (keys: Datum | undefined, definition: Datum | undefined): void => {
    emit.run([keys, definition]);
    // Doom unbinds whatever stands in the way of a longer sequence.
    if (keys) bindGeneralKey(keys, definition, { maps, isGlobal: false }, emit);
  };
  for (let item = rest.pop(); item; item = rest.pop()) {
    if (isCall(item, emit)) {
      emit.key({ notation: "kbd", keys: item, isTakenForGroup: true });
      // What follows is meant as the definition, unless this is one that lacks its keys.
      if (!quoted(item)) rest.pop();
    } else if (item.kind === "list") readMap(item.items, emit, maps);
    else if (!isKeyword(item)) bind(item, rest.pop());
    else if (!/^:(?:local)?leader$/.test(item.name)) {
      const value = rest.pop();
      if (item.name === ":map") maps = [...inherited, ...oneOrMany(value)];
      else if (item.name === ":mode")
        maps = [
          ...inherited,
          ...oneOrMany(value)
            .filter(isName)
            .map((mode) => makeSymbol(`${mode.name}-map`, mode)),
        ];
      else if (item.name === ":after") [emit, inherited] = [awaited(oneOrMany(value), emit), maps];
      else if (item.name === ":when" || item.name === ":unless")
        [emit, inherited] = [emit.when(value, item.name === ":when"), maps];
      else if (item.name === ":prefix" || item.name === ":prefix-map") readPrefix(item.name, value, emit);
      else if (item.name === ":textobj") for (const definition of [rest.pop(), rest.pop()]) bind(value, definition);
      else if (/^:[nvieomrg]+$/.test(item.name)) bind(value, rest.pop());
      else if (item.name !== ":desc") return;
    }
  }
}

/** A group may start with a variable that holds keys, but not with what is only a function. */
function isCall(item: Datum, { scope, context }: Emitter): boolean {
  const head = headName(item);
  if (head === undefined || findBinding(context.bindings, head)) return false;
  return (
    head === "kbd" ||
    quoted(item) !== undefined ||
    (scope?.isFunction(head) === true && !scope.mayExist("variable", head))
  );
}

/** KEYS, or `(KEYS . DESCRIPTION)`. */
function readPrefix(keyword: string, value: Datum | undefined, emit: Emitter): void {
  const keys = itemsOf(value)[0] ?? value;
  const description = value?.kind === "list" ? value.tail : undefined;
  if (keys?.kind === "string" && keys.value !== "") emit.key({ notation: "kbd", keys });
  if (keyword === ":prefix-map" && description?.kind === "string")
    emit.define("variable", makeSymbol(`doom-leader-${description.value}-map`, description), description);
}
