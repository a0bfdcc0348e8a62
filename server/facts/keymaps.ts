/** What a keymap's definition binds. */
import { analysisOf } from "../effects/analysis";
import { eventsOf } from "../effects/key-events";
import { describeKeys } from "../emacs/keys";
import { quoted, symbolName } from "../syntax/datum";
import { defineDefinitionFact } from "./fact";

/** The name that each key is given for certain, in the keymap itself: a parent's keys are no obstacle to a binding. */
export const keymapOf = defineDefinitionFact("keymap", "variable", (all, home): ReadonlyMap<string, string> => {
  const names = new Map<string, string>();
  const [definition, other] = all.filter(({ value, call }) => value ?? call.head === "defvar-keymap");
  const uses = definition && !other ? analysisOf(definition.form, home).effects("key") : [];
  const bindings = uses.filter(({ target }) => target);
  // Where the form fills several keymaps, we cannot say which of them is the variable's.
  const maps = new Set(bindings.map(({ map, call }) => symbolName(map) ?? call.list));
  for (const { notation, keys, target, context, routes } of maps.size === 1 ? bindings : []) {
    const events = routes ? undefined : eventsOf(notation, keys);
    const name = context.conditional ? undefined : symbolName(quoted(target));
    if (events && name) names.set(describeKeys(events), name);
    else if (events) names.delete(describeKeys(events));
  }
  return names;
});
