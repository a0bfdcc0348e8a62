/** Which declarations have straight or Elpaca install and activate a package. */
import { type Section, sectionsNamed } from "../effects/dialects/use-package-form";
import type { Call } from "../lisp/context";
import { type Datum, headName, isNil, itemsOf, quoted, symbolName } from "../syntax/datum";
import type { Entry } from "./frame";

export interface Managed {
  readonly manager: "Elpaca" | "straight";
  readonly feature: string;
  /** Elpaca comes to its queue at once. */
  readonly waits: boolean;
}

function managed(
  manager: Managed["manager"],
  name: string | undefined,
  recipe: Datum | undefined,
): Managed | undefined {
  const words = itemsOf(recipe).map(symbolName);
  const own = symbolName(recipe) ?? headName(recipe);
  const feature = own === undefined || own === "t" || own.startsWith(":") ? name : own;
  const isDeclined = isNil(recipe) || words.includes("built-in");
  return feature === undefined || isDeclined ? undefined : { manager, feature, waits: words.includes(":wait") };
}

/** `last` has the last write of each variable and mode. */
export function managerOf(call: Call, last: ReadonlyMap<string, Entry>): Managed | undefined {
  const [first] = call.args;
  if (call.head === "elpaca") return managed("Elpaca", "", isNil(first) ? undefined : first);
  if (call.head === "straight-use-package")
    return call.args[1] ? undefined : managed("straight", undefined, quoted(first));
  const isOn = (name: string): boolean => {
    const value = last.get(name)?.result?.value;
    return value !== undefined && !isNil(value);
  };
  const by = (manager: Managed["manager"], section: Section | undefined, isDefault: boolean): Managed | undefined =>
    section || isDefault ? managed(manager, symbolName(first), section?.forms[0]) : undefined;
  if (!last.has("elpaca-use-package-mode"))
    return by("straight", sectionsNamed(call, ":straight").at(-1), isOn("straight-use-package-by-default"));
  const isDefault = isOn("use-package-always-ensure") || isOn("elpaca-use-package-by-default");
  return by("Elpaca", sectionsNamed(call, ":ensure", ":elpaca").at(-1), isDefault);
}
