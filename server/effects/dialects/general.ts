/** general.el. */
import {
  argumentOf,
  type Datum,
  headName,
  isKeyword,
  isName,
  isNil,
  itemsOf,
  makeList,
  makeQuote,
  makeSymbol,
  makeUnknown,
  pairs,
  quoted,
  type Sym,
  symbolName,
} from "../../syntax/datum";
import { keyByWord, words } from "../../syntax/text";
import { defineDialect, type ReadCall } from "../dialect";
import type { KeyUse, Route } from "../effect";
import type { Emitter } from "../emitter";
import { notationOf } from "./bind-key";
import { generalRoutes } from "./general-routes";
import { callOf, eachOf, ending, oneOrMany, postponed, shorthandFor } from "./idioms";
import { settingPairs } from "./variables";

const DEFAULTS = words("prefix non-normal-prefix global-prefix states keymaps").map(
  (part) => `general-default-${part}`,
);

/** Anyone may add keywords, so only these are known to be none: each with the one that it is written for. */
const MISTAKEN_KEYWORDS: ReadonlyMap<string, string> = keyByWord({
  ":keymaps": ":map :maps :keymap :mode :modes",
  ":states": ":state :evil-state :evil-states",
  ":prefix": ":prefixes :prefix-key :leader",
});

/** Where keys are bound. */
export interface Place {
  /** The names of the keymaps, or of their aliases. */
  readonly maps: readonly Datum[];
  /** Nothing stands before the keys, and they go into the global map. */
  readonly isGlobal: boolean;
  readonly routes: readonly Route[];
  readonly ignored?: KeyUse["ignored"];
}

/** The command of an extended definition, such as `'(find-file :which-key "Open")`. Undefined when it binds nothing. */
function targetOf(definition: Datum | undefined, emit: Emitter): Datum | undefined {
  const data = argumentOf(definition, "quote") ?? argumentOf(definition, "`");
  const items = data ? itemsOf(data) : headName(definition) === "list" ? itemsOf(definition).slice(1) : [];
  if (!definition || !items.some(isKeyword) || /^(?:menu-item|lambda|keymap)$/.test(symbolName(items[0]) ?? ""))
    return symbolName(definition) === ":ignore" ? undefined : definition;
  const properties = pairs(isKeyword(items[0]) ? items : [makeSymbol(":def", definition), ...items]);
  const property = (name: string): Datum | undefined => properties.find(([key]) => symbolName(key) === name)?.[1];
  if (data) for (const name of [":prefix-command", ":prefix-map"]) definePrefix(name, property(name), emit);
  const command = property(":def");
  if (property(":ignore")) return undefined;
  if (!command || !data) return command ?? makeUnknown(definition);
  if (headName(command) === "lambda") emit.run([command]);
  return isName(command) ? makeQuote(command) : command.kind === "list" ? makeUnknown(command) : command;
}

function definePrefix(keyword: string, name: Datum | undefined, emit: Emitter): void {
  emit.define("variable", name, name);
  if (keyword === ":prefix-command") emit.define("function", name);
}

/** One key with its definition, both expressions. Returns the target. */
export function bindGeneralKey(
  keys: Datum,
  definition: Datum | undefined,
  place: Place,
  emit: Emitter,
): Datum | undefined {
  const target = targetOf(definition, emit);
  // The empty key stands for the prefix itself.
  if (keys.kind === "string" && keys.value === "") return target;
  // An alias such as `normal` or `override` is a single word.
  const maps = place.maps.filter((map) => isName(map) && map.name.includes("-"));
  const notation = notationOf(keys);
  const names = maps.map(symbolName);
  for (const [index, map] of (maps.length > 0 ? maps : [undefined]).entries()) {
    // The first also takes those that no variable names.
    const isOwn = ({ keymap }: Route): boolean => Math.max(0, names.indexOf(keymap)) === index;
    const routes = place.routes.filter(isOwn);
    emit.key({
      notation,
      keys,
      map,
      routes,
      target,
      isGlobal: place.isGlobal,
      ignored: place.ignored,
      awaitsMap: true,
    });
  }
  return target;
}

/** The arguments of `general-define-key`. Returns the targets. */
function readKeys(args: readonly Datum[], positional: readonly Datum[], emit: Emitter): Datum[] {
  const options = pairs(args).filter(([key]) => isKeyword(key));
  const option = (name: string): Datum | undefined => options.find(([key]) => symbolName(key) === name)?.[1];
  for (const name of [":prefix-command", ":prefix-map"]) definePrefix(name, quoted(option(name)), emit);
  const last = positional.at(-1);
  const named = oneOrMany(last ? (quoted(last) ?? last) : quoted(option(":keymaps")));
  const isPlain = !last && options.length === 0 && !emit.scope?.has("call", "general-auto-unbind-keys");
  const hasOtherDefaults = DEFAULTS.some((name) => emit.scope?.has("assignment", name, ["workspace"]));
  const routes = hasOtherDefaults ? [] : generalRoutes(positional, option);
  const [ignored] = options.flatMap(([keyword]) => {
    const meant = MISTAKEN_KEYWORDS.get(symbolName(keyword) ?? "");
    return meant && isKeyword(keyword) ? [{ keyword, meant }] : [];
  });
  // With `:definer 'minor-mode` the names are those of modes.
  const place = {
    maps: option(":definer") ? [] : named,
    isGlobal: isPlain && !emit.call.head.endsWith("!"),
    routes,
    ignored,
  };
  emit.run(args);
  // The prefix itself gets a keymap, or what the empty key is given.
  const bindPrefix = ({ start, end }: Datum, definition: Datum | undefined): Datum | undefined =>
    bindGeneralKey({ kind: "vector", items: [], start, end, computed: true }, definition, place, emit);
  const ownMap = option(":prefix") && (option(":prefix-command") ?? option(":prefix-map"));
  if (ownMap) bindPrefix(ownMap, makeUnknown(ownMap));
  return pairs(args).flatMap(([keys, definition]) => {
    if (isKeyword(keys)) return [];
    const isEmpty = keys.kind === "string" && keys.value === "";
    return (isEmpty ? bindPrefix(keys, definition) : bindGeneralKey(keys, definition, place, emit)) ?? [];
  });
}

function isPositional(arg: Datum): boolean {
  return !isNil(arg) && !isKeyword(arg) && (arg.kind === "symbol" || arg.kind === "list");
}

/** The arguments of `general-def`: states and keymaps may come first. */
function readDef(args: readonly Datum[], emit: Emitter, count = args.findIndex((arg) => !isPositional(arg))): Datum[] {
  return count < 0 || count > 2 ? [] : readKeys(args.slice(count), args.slice(0, count), emit);
}

export const generalDef: ReadCall = ({ args }, emit) => void readDef(args, emit);

/** For a definer with a default of its own: these names for the keyword, or without any, a value that we do not know. */
export function defWith(keyword: string, names?: string): ReadCall {
  return ({ list, args }, emit) => {
    const value =
      names === undefined
        ? makeUnknown(list)
        : makeQuote(
            makeList(
              words(names).map((word) => makeSymbol(word, list)),
              list,
            ),
          );
    readDef([...args, makeSymbol(keyword, list), value], emit);
  };
}

export const generalUnbind: ReadCall = ({ args }, emit) => {
  for (const [index, keys] of args.entries())
    if (keys.kind === "string" && !isKeyword(args[index - 1])) emit.key({ notation: "kbd", keys });
};

/** Each run of states, keymaps and keywords starts the arguments of another `general-def`. */
const generalDefs: ReadCall = ({ args }, emit) => {
  const startsAnew = (arg: Datum | undefined): boolean => arg !== undefined && (isKeyword(arg) || isPositional(arg));
  for (let from = 0, to = 0; from < args.length; from = to) {
    while (startsAnew(args[to])) to += isKeyword(args[to]) ? 2 : 1;
    while (to < args.length && !startsAnew(args[to])) to += 2;
    readDef(args.slice(from, to), emit);
  }
};

function addHooks(hooks: Datum | undefined, functions: Datum | undefined, emit: Emitter, removes = false): void {
  // A variable may hold a list of either.
  const certain = (each: Datum): Datum => (each.kind === "symbol" ? makeUnknown(each) : each);
  for (const hook of eachOf(hooks))
    for (const callee of eachOf(functions)) emit.hook(certain(hook), certain(callee), { removes });
}

/** What stands under use-package's `:general`. Returns the commands, which it autoloads. */
export function readGeneralSection(forms: readonly Datum[], emit: Emitter): Datum[] {
  return forms.flatMap((form) => {
    const [first, ...rest] = itemsOf(form);
    const name = symbolName(first) ?? "";
    // It starts with a definer, or else with states or a keymap.
    const isCall = isName(first) && (!/(?:-|key)map$|^[a-z]+$/.test(name) || emit.scope?.has("macro", name));
    if (!isCall) return commandsOf(readDef(itemsOf(form), emit), itemsOf(form));
    emit.run([form]);
    const definitions = pairs(
      rest.slice(
        Math.max(
          0,
          rest.findIndex((arg) => !isPositional(arg)),
        ),
      ),
    );
    return commandsOf(
      definitions.flatMap(([keys, value]) => (isKeyword(keys) ? [] : (targetOf(value, emit) ?? []))),
      rest,
    );
  });
}

function commandsOf(targets: readonly Datum[], args: readonly Datum[]): Datum[] {
  return args.some((arg) => symbolName(arg) === ":no-autoload")
    ? []
    : targets.flatMap((target) => quoted(target) ?? []);
}

/** What stands under `:ghook`, or with `takesFunctions` under `:gfhook`. Returns the functions. */
export function readGeneralHooks(forms: readonly Datum[], name: Sym, takesFunctions: boolean, emit: Emitter): Datum[] {
  const mode = ending(name, "-mode");
  const [ownHook, ownMode] = [makeQuote(ending(mode, "-hook")), makeQuote(mode)];
  const given = (part: Datum | undefined): Datum | undefined => (part && isPositional(part) ? part : undefined);
  return forms.flatMap((form) => {
    const isAlone = form.kind !== "list" || quoted(form) !== undefined;
    const [hooks, functions] = isAlone ? (takesFunctions ? [undefined, form] : [form]) : itemsOf(form);
    emit.run([hooks, functions]);
    addHooks(given(hooks) ?? ownHook, given(functions) ?? ownMode, emit);
    return eachOf(given(functions) ?? ownMode).flatMap((callee) => quoted(callee) ?? []);
  });
}

const STATE_DEFINERS = Object.fromEntries([
  ...words("i e n v m o r ie nv").map((states) => [`general-${states}map`, defWith(":states", [...states].join(" "))]),
  ["general-itomap", defWith(":keymaps", "inner")],
  ["general-otomap", defWith(":keymaps", "outer")],
  ["general-tomap", defWith(":keymaps", "inner outer")],
]);

export const general = defineDialect({
  home: /^general$/,
  configures: true,
  functions: {
    "general-add-hook general-remove-hook": ({ head, args: [hooks, functions] }, emit) =>
      addHooks(hooks, functions, emit, head === "general-remove-hook"),
  },
  macros: {
    // A function, whose reader visits its arguments.
    "general-define-key": ({ args }, emit) => void readKeys(args, [], emit),
    "general-def": generalDef,
    "general-defs": generalDefs,
    "general-emacs-define-key": ({ args }, emit) => void readDef(args, emit, 1),
    "general-evil-define-key": ({ args }, emit) => void readDef(args, emit, 2),
    ...STATE_DEFINERS,
    "general-unbind": generalUnbind,
    "general-create-definer": ({ list, args: [name, ...rest] }, emit) => {
      const isWrapping = ([key]: [Datum, unknown]): boolean => symbolName(key) === ":wrapping";
      const defaults = pairs(rest).flatMap((pair) => (isWrapping(pair) || !pair[1] ? [] : [pair[0], pair[1]]));
      for (const [key, value] of pairs(rest))
        if (/^:prefix-(?:command|map)$/.test(symbolName(key) ?? ""))
          definePrefix(symbolName(key) ?? "", quoted(value), emit);
      emit.define(
        "macro",
        name,
        shorthandFor(pairs(rest).find(isWrapping)?.[1] ?? makeSymbol("general-def", list), defaults),
      );
    },
    "general-setq": settingPairs("customize"),
    "general-setq-default": settingPairs("default"),
    "general-setq-local": settingPairs("local"),
    "general-pushnew": ({ args }, emit) => {
      emit.run(args);
      emit.set("element", args[1], args[0]);
    },
    "general-with-eval-after-load general-after general-with-package general-with": (
      { args: [feature, ...body] },
      emit,
    ) => emit.afterLoading(feature ? [feature] : []).run(body),
    "general-after-init": ({ args }, emit) => postponed(emit).run(args),
    "general-after-gui general-after-tty": ({ list, args }, emit) =>
      postponed(emit.when(callOf("display-graphic-p", list))).run(args),
    "general-lambda general-l": ({ args }, emit) => emit.later(args),
  },
});
