/** Which declarations Elpaca puts off until it has activated their packages. */
import { sectionsNamed } from "../effects/dialects/use-package-form";
import type { Call } from "../lisp/context";
import { isNil, itemsOf, symbolName } from "../syntax/datum";
import type { Entry } from "./frame";

function isOn(entry: Entry | undefined): boolean {
  return entry?.result !== undefined && !isNil(entry.result.value);
}

/** `settings` has the last write of each variable and mode. */
export function isQueued(call: Call, settings: ReadonlyMap<string, Entry>): boolean {
  const waits = (recipe: Call["args"]): boolean => recipe.flatMap(itemsOf).some((item) => symbolName(item) === ":wait");
  if (call.head === "elpaca") return !waits(call.args.slice(0, 1));
  if (!settings.has("elpaca-use-package-mode")) return false;
  const section = sectionsNamed(call, ":ensure", ":elpaca").at(-1);
  if (section) return !isNil(section.forms[0]) && !waits(section.forms);
  return isOn(settings.get("use-package-always-ensure")) || isOn(settings.get("elpaca-use-package-by-default"));
}
