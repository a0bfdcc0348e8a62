/** Which keys of which keymap a binding changes. */
import type { KeyUse } from "../effects/effect";
import { eventsOf } from "../effects/key-events";
import type { KeyEvent } from "../emacs/keys";
import { findBinding } from "../lisp/context";
import { type Datum, isName, quoted } from "../syntax/datum";
import { remember } from "../syntax/memo";

/** These put the keys, as they are, into the keymap that they name. */
const PLAIN_BINDERS = /^(?:define-key(?:-after)?|org-defkey|keymap-(?:set|set-after|unset)|(?:un)?bind-key)$/;
const WRITTEN_EVENTS = new WeakMap<KeyUse, readonly KeyEvent[] | undefined>();

/** As opposed to only naming keys, or making a new keymap. */
export function changesKeymap({ target, call }: KeyUse): boolean {
  return target ? !/^def(?:ine|var)-keymap$/.test(call.head) : /unset|unbind-key/.test(call.head);
}

function writtenEvents(key: KeyUse): readonly KeyEvent[] | undefined {
  return remember(WRITTEN_EVENTS, key, () => eventsOf(key.notation, key.keys));
}

/** Keys that are written out need no evaluation. */
export function keyInputs(key: KeyUse): (Datum | undefined)[] {
  return [writtenEvents(key) ? undefined : key.keys, key.target];
}

/** `keys` is the value of the first input. */
export function eventsWritten(key: KeyUse, keys: Datum | undefined): readonly KeyEvent[] | undefined {
  return keys ? eventsOf(keys.kind === "string" ? key.notation : "raw", keys) : writtenEvents(key);
}

export function mapWritten({ isGlobal, map, takesMapName, awaitsMap, call, context }: KeyUse): string | undefined {
  if (isGlobal) return "global-map";
  const hasPrefix = takesMapName && call.args.some((arg) => arg.kind === "symbol" && arg.name.startsWith(":prefix"));
  const isPlain = PLAIN_BINDERS.test(call.head) || (takesMapName && awaitsMap !== true && !hasPrefix);
  const name = (takesMapName && quoted(map)) || map;
  return isPlain && isName(name) && !findBinding(context.bindings, name.name) ? name.name : undefined;
}
