/** Evil's key functions, with that of evil-collection. Those of evil-leader are in spacemacs.ts. */
import { argumentOf, type Datum, isName, isNil, pairs, quoted, symbolName } from "../../syntax/datum";
import { defineDialect, type ReadCall } from "../dialect";
import type { KeyUse, Route } from "../effect";
import type { Emitter } from "../emitter";
import { oneOrMany } from "./idioms";

/** KEYS TARGET KEYS TARGET... */
export function bindPairs(
  bindings: readonly Datum[],
  emit: Emitter,
  details: Pick<KeyUse, "notation" | "map" | "awaitsMap" | "routes">,
): void {
  for (const [keys, target] of pairs(bindings)) emit.key({ ...details, keys, target });
}

/** The names in an expression for one name or a list of them. Undefined unless it is a constant. */
export function constantNames(expression: Datum | undefined): string[] | undefined {
  if (!expression || isNil(expression)) return [];
  const data = argumentOf(expression, "quote");
  const items = isNil(data) ? [] : oneOrMany(data);
  return data && items.every(isName) ? items.map(({ name }) => name) : undefined;
}

/** With no state, the keymap itself. */
function routesIn(states: Datum | undefined, keymap?: string): Route[] {
  const names = constantNames(states);
  return names?.length === 0 ? [{ keymap }] : (names ?? []).map((state) => ({ keymap, state }));
}

/** Evil keeps keymaps of its own for a minor mode. */
function routesOfMode(states: Datum | undefined, mode: Datum | undefined): Route[] {
  const name = symbolName(quoted(mode));
  return name === undefined || name === "local" ? [] : routesIn(states, name === "global" ? undefined : name);
}

/** A quoted name in place of the keymap is `global`, `local` or a minor mode. */
const defineKey: ReadCall = ({ head, args: [states, given, ...bindings] }, emit) => {
  const map = quoted(given) ? undefined : given;
  const routes = map ? routesIn(states) : routesOfMode(states, given);
  bindPairs(bindings, emit, { notation: "raw", map, routes, awaitsMap: head === "evil-define-key" || undefined });
};

export const evil = defineDialect({
  home: /^evil/,
  functions: {
    // The first is a macro, which evaluates all its arguments once the keymap exists.
    "evil-define-key evil-define-key*": defineKey,
    "evil-define-minor-mode-key": ({ args }, emit) =>
      bindPairs(args.slice(2), emit, { notation: "raw", routes: routesOfMode(args[0], args[1]) }),
    "evil-global-set-key evil-local-set-key": ({ head, args }, emit) =>
      bindPairs(args.slice(1, 3), emit, { notation: "raw", routes: head.includes("global") ? routesIn(args[0]) : [] }),
    "evil-collection-define-key": ({ args: [states, name, ...bindings] }, emit) =>
      bindPairs(bindings, emit, {
        notation: "raw",
        map: quoted(name),
        routes: quoted(name) ? routesIn(states) : [],
        awaitsMap: true,
      }),
  },
  macros: {
    "evil-define-command evil-define-motion evil-define-operator evil-define-text-object": (
      { args: [name, parameters, ...body] },
      emit,
    ) => {
      if (isName(name)) emit.define("macro-made", name);
      emit.later(body, parameters);
    },
  },
});
