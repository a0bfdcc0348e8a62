/** bind-key, which is part of Emacs and stands behind use-package's `:bind`. */
import {
  cdr,
  type Datum,
  elements,
  headName,
  isCons,
  isKeyword,
  isName,
  isNil,
  makeQuote,
  quoted,
  symbolName,
} from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import { defineDialect } from "../dialect";
import type { Notation, Route } from "../effect";
import type { Emitter } from "../emitter";
import { isGlobalMap } from "./keys";

const WITHOUT_VALUE = wordSet(":continue :continue-only :exit");
const OVERRIDING: readonly Route[] = [{ keymap: "override-global-map" }];

/** A string is read as `kbd` reads it, and anything else as it stands. */
export function notationOf(keys: Datum): Notation {
  return keys.kind === "string" ? "kbd" : "raw";
}

/** The expression for a function where a dialect takes it unquoted, and forgives a quote. */
export function asFunction(written: Datum): Datum {
  return isName(written) ? makeQuote(written, "function") : written;
}

export function isKeyPair(datum: Datum | undefined): boolean {
  return isCons(datum) && (datum.items[0].kind === "string" || datum.items[0].kind === "vector");
}

/** Pairs and keywords in any nesting, as one list. */
function flatten(forms: readonly Datum[]): Datum[] {
  return forms.flatMap((form, index) => {
    const isValue = isKeyword(forms[index - 1]) && !WITHOUT_VALUE.has(symbolName(forms[index - 1]) ?? "");
    return form.kind === "list" && !isValue && !isKeyPair(form) ? flatten(form.items) : [form];
  });
}

/** The arguments of `bind-keys`. Returns the names of the commands. `feature` defines the maps that do not exist yet. */
export function readBindings(forms: readonly Datum[], emit: Emitter, isOverriding: boolean, feature?: string): Datum[] {
  const commands: Datum[] = [];
  const items = flatten(forms);
  let maps: readonly (Datum | undefined)[] = [undefined];
  let [isWholeSequence, awaitsMap] = [!isOverriding, feature];
  /** It holds for the pairs up to the next keyword. */
  let prefixMap: string | undefined;
  const bind = (keys: Datum, target: Datum | undefined): void => {
    for (const map of maps) {
      const isGlobal = isWholeSequence && prefixMap === undefined && (!map || isGlobalMap(map));
      const routes = prefixMap !== undefined ? [{ keymap: prefixMap }] : isOverriding && !map ? OVERRIDING : undefined;
      emit.key({ notation: notationOf(keys), keys, map, routes, target, isGlobal, takesMapName: true, awaitsMap });
    }
  };
  for (let index = 0; index < items.length; index++) {
    const [item, value] = [items[index], items[index + 1]];
    if (isKeyPair(item) && isCons(item)) {
      const target = cdr(item);
      bind(item.items[0], asFunction(target));
      if (headName(target) === "lambda" || quoted(target)) emit.run([target]);
      commands.push(quoted(target) ?? target);
    }
    if (isKeyword(item) && isKeyPair(items[index - 1])) prefixMap = undefined;
    if (!isKeyword(item) || WITHOUT_VALUE.has(item.name) || !value) continue;
    index++;
    if (item.name === ":map") [maps, isWholeSequence] = [quoted(value) ? [value] : (elements(value) ?? [value]), true];
    else if (item.name === ":package") awaitsMap = symbolName(value);
    else if (item.name === ":filter") emit.later([value]);
    else if (item.name === ":prefix")
      emit.key({ notation: notationOf(value), keys: value, isGlobal: maps.every((map) => !map) });
    else if (item.name === ":prefix-map" || item.name === ":repeat-map") {
      emit.define("variable", value, value);
      if (item.name === ":prefix-map") {
        emit.define("function", value);
        prefixMap = symbolName(value);
      } else maps = [value];
      isWholeSequence = false;
    }
  }
  return commands.filter(isName);
}

export const bindKey = defineDialect({
  macros: {
    "bind-key bind-key* unbind-key": ({ head, args }, emit) => {
      const [keys, target, map] = head === "unbind-key" ? [args[0], undefined, args[1]] : args;
      const given = head === "bind-key*" || isNil(map) ? undefined : map;
      emit.run(args);
      const isGlobal = head !== "bind-key*" && (!given || isGlobalMap(given));
      const routes = head === "bind-key*" ? OVERRIDING : undefined;
      if (keys)
        emit.key({ notation: notationOf(keys), keys, map: given, routes, target, isGlobal, takesMapName: true });
    },
    "bind-keys bind-keys*": ({ head, args }, emit) => void readBindings(args, emit, head === "bind-keys*"),
  },
});
