/** In which keymaps, Evil states and under which prefixes general.el binds keys. */
import { type Datum, isNil, makeQuote, quoted } from "../../syntax/datum";
import { words } from "../../syntax/text";
import type { Route } from "../effect";
import { constantNames } from "./evil";

const STATES = words("insert emacs hybrid normal visual motion operator replace");
const NON_NORMAL = /^(?:evil-)?(?:insert|replace|emacs|hybrid|iedit-insert)(?:-state-map)?$/;

/** A state also goes by its first letter. */
export function stateNamed(name: string): string {
  return STATES.find((state) => state[0] === name) ?? name;
}

/** Undefined for the global map. */
function keymapNamed(name: string): string | undefined {
  if (STATES.includes(stateNamed(name))) return `evil-${stateNamed(name)}-state-map`;
  if (/^(?:in|inner|out|outer)$/.test(name)) return `evil-${name[0] === "i" ? "inner" : "outer"}-text-objects-map`;
  return name === "override" ? "general-override-mode-map" : name === "global" ? undefined : name;
}

/** Each of the keymaps in each of the states. Without keymaps, the global one. */
export function routesFor(keymaps: readonly string[], states: readonly (string | undefined)[]): Route[] {
  return (keymaps.length > 0 ? keymaps : ["global"])
    .filter((name) => name !== "local")
    .flatMap((name) =>
      (states.length > 0 ? states : [undefined]).map((state) => ({ keymap: keymapNamed(name), state })),
    );
}

/** `positional` are the states and keymaps that come before the keywords, which need no quote. */
export function generalRoutes(positional: readonly Datum[], option: (keyword: string) => Datum | undefined): Route[] {
  const given = (keyword: string): Datum | undefined => (isNil(option(keyword)) ? undefined : option(keyword));
  const [maps = option(":keymaps"), inStates = option(":states")] = positional
    .map((arg) => (quoted(arg) ? arg : makeQuote(arg)))
    .toReversed();
  const [prefix, nonNormal, everywhere] = [":prefix", ":non-normal-prefix", ":global-prefix"].map(given);
  const keymaps = constantNames(maps ?? (prefix ? undefined : (given(":prefix-map") ?? given(":prefix-command"))));
  const states = constantNames(inStates);
  if (!keymaps || !states || given(":definer")) return [];
  return routesFor(keymaps, states.map(stateNamed)).flatMap((route) => {
    const isApart = NON_NORMAL.test(route.state ?? route.keymap ?? "") && (nonNormal ?? everywhere) !== undefined;
    const starts = isApart ? [nonNormal ?? []].flat() : [prefix];
    return [...starts, ...(everywhere ? [everywhere] : [])].map((start) => ({
      ...route,
      prefix: [start, given(":infix")].filter((keys) => keys !== undefined),
    }));
  });
}
