/** An entry of the trace as a write. */

import type { Effect, Load, Setting } from "../effects/effect";
import { describeKeys } from "../emacs/keys";
import { localModeOf, optionOf } from "../facts/options";
import { alwaysBufferLocal } from "../facts/variables";
import type { Scope } from "../lisp/scope";
import {
  type Datum,
  isNil,
  isNumber,
  makeBoolean,
  makeSymbol,
  makeUnknown,
  pairs,
  quoted,
  symbolName,
} from "../syntax/datum";
import type { WriteEvent } from "./events";
import type { Entry } from "./frame";
import { depthOf } from "./hooks";
import { eventsWritten, mapWritten } from "./key-writes";
import type { Startup } from "./startup";
import type { Happened, VariableWrite, Write } from "./steps";

type Own<Each> = Each extends Write ? Omit<Each, keyof Happened | "effect"> : never;

/** The datum that says what the effect is about, as the user wrote it. */
export function subjectOf({ effect, inputs: [first] }: WriteEvent): Datum | undefined {
  return effect.kind === "key" ? effect.keys : (quoted(first) ?? first);
}

/** A library's variable becomes local to buffers only once that has loaded. */
function becomesLocal(name: string, scope: Scope, isLoaded: (feature: string) => boolean): boolean {
  const always = scope.has("buffer-local", name) ? alwaysBufferLocal(name, scope) : undefined;
  return scope.stock.local.has(name) || (always?.fact === true && isLoaded(always.home.file.feature));
}

function settingOf(
  name: string,
  { via, value }: Setting,
  entry: Entry,
  scope: Scope,
  startup: Startup,
): Own<VariableWrite> | undefined {
  if (!entry.result) return undefined;
  const isLoaded = (feature: string): boolean => startup.loadedOf([feature], entry) !== undefined;
  return {
    kind: "variable",
    subject: `variable ${name}`,
    name,
    via,
    expression: value,
    ...entry.result,
    element: via === "element" ? entry.values?.[1] : undefined,
    isLocal: via === "local" || ((via === "plain" || via === "element") && becomesLocal(name, scope, isLoaded)),
  };
}

/** A major mode writes nothing that lasts. */
function modeOf(
  name: string,
  { argument, target }: Load,
  given: Datum | undefined,
  scope: Scope,
): Own<VariableWrite> | undefined {
  const isOption = scope.has("option", name);
  if (!isOption && !scope.has("variable", name)) return undefined;
  const mode = (isOption ? optionOf(name, scope) : localModeOf(name, scope))?.fact;
  const isToggled = given?.kind === "unknown" || symbolName(given) === "toggle";
  const isOn = isToggled || !mode?.isMode ? undefined : !isNumber(given) || given.value >= 1;
  return {
    kind: "variable",
    subject: `variable ${name}`,
    name,
    via: "mode",
    expression: argument,
    value: isOn === undefined ? makeUnknown(target) : makeBoolean(isOn, target),
    buildsOn: isToggled,
    isLocal: mode?.isMode === true && !mode.definesOption,
  };
}

export function writeOf(effect: Effect, entry: Entry, scope: Scope, startup: Startup): Own<Write> | undefined {
  const { name, values = [] } = entry;
  const [first, second, third, fourth] = values;
  if (effect.kind === "key") {
    const [map, events] = [mapWritten(effect), eventsWritten(effect, first)];
    const subject = map && events ? `key ${map} ${describeKeys(events)}` : `key ${entry.index}`;
    return { kind: "key", subject, map, events, value: second ?? makeSymbol("nil", effect.keys) };
  }
  if (effect.kind === "load" && effect.how === "theme")
    return { kind: "theme", subject: "theme", name, enables: effect.call.head !== "disable-theme" };
  if (name === undefined) return undefined;
  switch (effect.kind) {
    case "setting":
      return settingOf(name, effect, entry, scope, startup);
    case "load":
      return modeOf(name, effect, second, scope);
    case "hook": {
      const [value, isLocal] = [second ?? makeUnknown(effect.hook, "function"), fourth !== undefined && !isNil(fourth)];
      return {
        kind: "hook",
        subject: `hook ${name}`,
        name,
        value,
        removes: effect.removes,
        depth: depthOf(third),
        isLocal,
      };
    }
    case "face": {
      const given = pairs(values.slice(1).flatMap((value) => value ?? []));
      const attributes = new Map(
        given.flatMap(([key, value]) => (value ? [[symbolName(key) ?? "", value] as const] : [])),
      );
      // A theme's entries are the theme's.
      if (effect.call.head === "custom-theme-set-faces") return undefined;
      return {
        kind: "face",
        subject: `face ${name}`,
        name,
        ...(effect.attributes ? { attributes } : { spec: second }),
      };
    }
    default:
      return undefined;
  }
}
