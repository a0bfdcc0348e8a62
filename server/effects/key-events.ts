/** The events that written keys stand for, and where they are bound. */
import { isValidKey, type KeyEvent, parseKbd, rawEvents } from "../emacs/keys";
import { argumentOf, type Datum, isNil } from "../syntax/datum";
import type { KeyUse, Notation, Route } from "./effect";

export function eventsOf(notation: Notation, keys: Datum): readonly KeyEvent[] | undefined {
  const described = notation === "raw" ? argumentOf(keys, "kbd") : keys;
  if (!described) return rawEvents(keys);
  if (described.kind !== "string" || (notation === "strict" && !isValidKey(described.value))) return undefined;
  return parseKbd(described.value)?.events;
}

/** One place for a binding. Two bindings replace each other only if all of it is the same. */
export interface Slot {
  /** A keymap's variable; for the keymap that Evil keeps inside it for a state, with " in STATE state" after it. */
  readonly map: string;
  readonly events: readonly KeyEvent[];
}

function mapOf(keymap: string | undefined, state: string | undefined): string {
  if (state === undefined) return keymap ?? "global-map";
  return keymap === undefined ? `evil-${state}-state-map` : `${keymap} in ${state} state`;
}

function prefixEvents({ prefix = [] }: Route, evaluated: (expression: Datum) => Datum): KeyEvent[] | undefined {
  const parts = prefix.map((expression) => {
    const keys = argumentOf(expression, "kbd") ?? evaluated(expression);
    if (isNil(keys) || (keys.kind === "string" && keys.value === "")) return [];
    return eventsOf(keys.kind === "string" ? "kbd" : "raw", keys);
  });
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** `given` is the variable that `use.map` comes to, and `events` are those of `use.keys`. Empty if we cannot tell. */
export function slotsOf(
  use: KeyUse,
  given: string | undefined,
  events: readonly KeyEvent[],
  evaluated: (expression: Datum) => Datum,
): Slot[] {
  if (!use.routes) return use.isGlobal ? [{ map: "global-map", events }] : given ? [{ map: given, events }] : [];
  return use.routes.flatMap((route) => {
    const prefix = prefixEvents(route, evaluated);
    if (!prefix || (use.map && !given && route.keymap === undefined)) return [];
    return [{ map: mapOf(route.keymap ?? given, route.state), events: [...prefix, ...events] }];
  });
}
