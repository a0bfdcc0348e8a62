/** An entry of the trace as a write. */

import type { Effect, Load, Setting } from "../effects/effect";
import { describeKeys } from "../emacs/keys";
import { reachOf } from "../facts/modes";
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
import { nameForMap, slotsWritten } from "./key-writes";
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
  const reach = reachOf(name, scope);
  if (reach === "major" || (!reach && !scope.has("option", name) && !scope.has("variable", name))) return undefined;
  const isToggled = given?.kind === "unknown" || symbolName(given) === "toggle";
  const isOn = isToggled || !reach ? undefined : !isNumber(given) || given.value >= 1;
  return {
    kind: "variable",
    subject: `variable ${name}`,
    name,
    via: "mode",
    expression: argument,
    value: isOn === undefined ? makeUnknown(target) : makeBoolean(isOn, target),
    buildsOn: isToggled,
    isLocal: reach !== undefined && reach !== "global",
  };
}

export function writesOf(effect: Effect, entry: Entry, scope: Scope, startup: Startup): Own<Write>[] {
  if (effect.kind !== "key") {
    const own = writeOf(effect, entry, scope, startup);
    return own ? [own] : [];
  }
  const { values = [], index } = entry;
  return slotsWritten(effect, values).map(({ map, events }) => ({
    kind: "key",
    subject: map && events ? `key ${map} ${describeKeys(events)}` : `key ${index}`,
    map,
    events,
    nameForMap: nameForMap(effect, values),
    value: values[1] ?? makeSymbol("nil", effect.keys),
  }));
}

function writeOf(effect: Effect, entry: Entry, scope: Scope, startup: Startup): Own<Write> | undefined {
  const { name, values = [] } = entry;
  const [, second, third, fourth] = values;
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
