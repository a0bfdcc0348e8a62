/** Doom's `map!`. */
import { findBinding } from "../../lisp/context";
import { type Datum, headName, isKeyword, isName, itemsOf, makeSymbol, quoted } from "../../syntax/datum";
import type { Route } from "../effect";
import type { Emitter } from "../emitter";
import { bindGeneralKey } from "./general";
import { routesFor, stateNamed } from "./general-routes";
import { awaited, oneOrMany } from "./idioms";

/** What the properties so far say of where keys go. */
interface Properties {
  readonly maps: readonly Datum[];
  readonly prefix: readonly Datum[];
  readonly leader?: ":leader" | ":localleader";
}

/** `letters` are those of a keyword such as `:nv`. */
function routesOf({ maps, prefix, leader }: Properties, letters: string): Route[] {
  if (leader === ":leader") return [{ keymap: "doom-leader-map", prefix }];
  if (!maps.every(isName)) return [];
  // The local leader has keymaps of its own, whatever the state.
  if (leader) return maps.map(({ name }) => ({ keymap: `${name} under the local leader`, prefix }));
  const states = [...letters].map((letter) => (letter === "g" ? undefined : stateNamed(letter)));
  return routesFor(
    maps.map(({ name }) => name),
    states,
  ).map((route) => ({ ...route, prefix }));
}

/** A property holds for the rest of its list, and for the lists inside that. */
export function readMap(args: readonly Datum[], outer: Emitter, around: Properties = { maps: [], prefix: [] }): void {
  let emit = outer;
  let [inherited, own] = [around, around];
  const rest = args.toReversed();
  const bind = (keys: Datum | undefined, definition: Datum | undefined, routes = routesOf(own, "")): void => {
    emit.run([keys, definition]);
    // Doom unbinds whatever stands in the way of a longer sequence.
    if (keys) bindGeneralKey(keys, definition, { maps: own.maps, isGlobal: false, routes }, emit);
  };
  for (let item = rest.pop(); item; item = rest.pop()) {
    if (isCall(item, emit)) {
      emit.key({ notation: "kbd", keys: item, isTakenForGroup: true });
      // What follows is meant as the definition, unless this is one that lacks its keys.
      if (!quoted(item)) rest.pop();
    } else if (item.kind === "list") readMap(item.items, emit, own);
    else if (!isKeyword(item)) bind(item, rest.pop());
    else if (item.name === ":leader" || item.name === ":localleader") own = { ...own, leader: item.name };
    else {
      const value = rest.pop();
      if (item.name === ":map") own = { ...own, maps: [...inherited.maps, ...oneOrMany(value)] };
      else if (item.name === ":mode")
        own = {
          ...own,
          maps: [
            ...inherited.maps,
            ...oneOrMany(value)
              .filter(isName)
              .map((mode) => makeSymbol(`${mode.name}-map`, mode)),
          ],
        };
      else if (item.name === ":after") [emit, inherited] = [awaited(oneOrMany(value), emit), own];
      else if (item.name === ":when" || item.name === ":unless")
        [emit, inherited] = [emit.when(value, item.name === ":when"), own];
      else if (item.name === ":prefix" || item.name === ":prefix-map")
        own = { ...own, prefix: [...inherited.prefix, ...readPrefix(item.name, value, emit)] };
      else if (item.name === ":textobj")
        for (const map of ["inner", "outer"]) bind(value, rest.pop(), routesFor([map], []));
      else if (/^:[nvieomrg]+$/.test(item.name)) bind(value, rest.pop(), routesOf(own, item.name.slice(1)));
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

/** KEYS, or `(KEYS . DESCRIPTION)`. Returns the keys, if any. */
function readPrefix(keyword: string, value: Datum | undefined, emit: Emitter): Datum[] {
  const keys = itemsOf(value)[0] ?? value;
  const description = value?.kind === "list" ? value.tail : undefined;
  if (keys?.kind === "string" && keys.value !== "") emit.key({ notation: "kbd", keys });
  if (keyword === ":prefix-map" && description?.kind === "string")
    emit.define("variable", makeSymbol(`doom-leader-${description.value}-map`, description), description);
  return keys ? [keys] : [];
}
