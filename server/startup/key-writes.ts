/** Which keys of which keymap a binding changes. */
import type { KeyUse } from "../effects/effect";
import { eventsOf, type Slot, slotsOf } from "../effects/key-events";
import type { KeyEvent } from "../emacs/keys";
import { findBinding } from "../lisp/context";
import { type Datum, isName, quoted } from "../syntax/datum";
import { remember } from "../syntax/memo";

const WRITTEN_EVENTS = new WeakMap<KeyUse, readonly KeyEvent[] | undefined>();

/** As opposed to only naming keys, or making a new keymap. */
export function changesKeymap({ target, call }: KeyUse): boolean {
  return target ? !/^def(?:ine|var)-keymap$/.test(call.head) : /unset|unbind-key/.test(call.head);
}

function writtenEvents(key: KeyUse): readonly KeyEvent[] | undefined {
  return remember(WRITTEN_EVENTS, key, () => eventsOf(key.notation, key.keys));
}

function prefixesOf({ routes = [] }: KeyUse): Datum[] {
  return [...new Set(routes.flatMap(({ prefix = [] }) => prefix))];
}

/** A loop or a caller supplies it. */
function lexicalMapOf({ map, context }: KeyUse): Datum | undefined {
  return isName(map) && findBinding(context.bindings, map.name) ? map : undefined;
}

/** The name that stands where the keymap should. */
export function nameForMap(
  { takesMapName, routes }: KeyUse,
  [, , map]: readonly (Datum | undefined)[],
): string | undefined {
  return isName(map) && !takesMapName && !routes ? map.name : undefined;
}

/** Keys that are written out need no evaluation. */
export function keyInputs(key: KeyUse): (Datum | undefined)[] {
  return [writtenEvents(key) ? undefined : key.keys, key.target, lexicalMapOf(key), ...prefixesOf(key)];
}

/** One for each keymap, Evil state and prefix, and one more if we cannot tell them all. `values` are the inputs'. */
export function slotsWritten(key: KeyUse, values: readonly (Datum | undefined)[]): Partial<Slot>[] {
  const { map, takesMapName, context, routes } = key;
  const [keys, , , ...prefixes] = values;
  const events = keys ? eventsOf(keys.kind === "string" ? key.notation : "raw", keys) : writtenEvents(key);
  const name = (takesMapName && quoted(map)) || map;
  const given = isName(name) && !findBinding(context.bindings, name.name) ? name.name : undefined;
  const evaluated = (prefix: Datum): Datum => prefixes[prefixesOf(key).indexOf(prefix)] ?? prefix;
  const slots = slotsOf(key, given, events ?? [], evaluated);
  const isWhole = slots.length > 0 && slots.length >= (routes?.length ?? 0);
  return [...slots.map((slot) => (events ? slot : { map: slot.map })), ...(isWhole ? [] : [{}])];
}
