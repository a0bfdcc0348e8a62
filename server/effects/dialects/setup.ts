/** setup.el. Within a `setup` form, keywords are macros that know which feature, mode, hook and keymap it is about. */

import { KEYWORD_READER } from "../../lisp/calls";
import { type Binding, findBinding } from "../../lisp/context";
import { applyDefinition } from "../../lisp/macros";
import type { Definition } from "../../lisp/names";
import {
  type Datum,
  headName,
  isCons,
  isKeyword,
  isName,
  isNil,
  itemsOf,
  makeList,
  makeQuote,
  makeSymbol,
  makeUnknown,
  mentions,
  pairs,
  quoted,
  type Sym,
  symbolName,
} from "../../syntax/datum";
import { defineDialect, type ReadCall } from "../dialect";
import type { Setting } from "../effect";
import type { Emitter } from "../emitter";
import { asFunction, notationOf } from "./bind-key";
import { addAll, autoload, callOf, ending, inFunction, oneOrMany } from "./idioms";
import { setupFile } from "./setup-by-file";

type Subject = "feature" | "mode" | "func" | "hook" | "map";

/** It may give the emitter for the forms that follow, as some keywords end the `setup` form early. */
type ReadKeyword = Read<Emitter> | Read<void>;
type Read<Result> = (args: readonly Datum[], emit: Emitter) => Result;

/** The head under which the walker hands us the keywords. */
const KEYWORD_CALL = "setup:keyword";

/** What the form is about stands among the lexical variables, under names that no symbol has. */
function about(subjects: Partial<Record<Subject, readonly Datum[]>>, emit: Emitter): Emitter {
  const owner = emit.call.list;
  const bindings = Object.entries(subjects).reduce<Binding | undefined>(
    (outer, [subject, names]) => ({ name: `setup ${subject}`, owner, outer, value: makeList(names, owner) }),
    emit.context.bindings,
  );
  return emit.with({ bindings });
}

function current(subject: Subject, { context }: Emitter): Sym[] {
  return itemsOf(findBinding(context.bindings, `setup ${subject}`)?.value).filter(isName);
}

function aboutModes(mode: readonly Sym[], emit: Emitter): Emitter {
  const derived = (suffix: string): Sym[] => mode.map((each) => makeSymbol(each.name + suffix, each));
  return about({ mode, func: mode, hook: derived("-hook"), map: derived("-map") }, emit);
}

function aboutFeatures(given: Datum | undefined, emit: Emitter): Emitter {
  const feature = oneOrMany(given).filter(isName);
  if (feature.length === 0) return emit;
  const modes = feature.map((each) => makeSymbol(ending(each, "-mode").name, each));
  return aboutModes(modes, about({ feature }, emit.with({ package: feature[0]?.name })));
}

function whenLoaded(emit: Emitter): Emitter {
  const features = current("feature", emit);
  return emit.afterLoading(
    features.length === 1 ? features.map((each) => makeQuote(each)) : [makeUnknown(emit.call.list)],
  );
}

function readBody(body: readonly Datum[], first: Emitter): Emitter {
  return body.reduce((emit, form) => {
    if (isCons(form) && isKeyword(form.items[0])) return readKeyword(form.items[0], form.items.slice(1), emit);
    emit.run([form]);
    return emit;
  }, first);
}

function within(narrow: (given: Datum | undefined, emit: Emitter) => Emitter): ReadKeyword {
  return ([given, ...body], emit) => void readBody(body, narrow(given, emit));
}

function bind(keys: Datum, target: Datum | undefined, map: Datum | undefined, emit: Emitter): void {
  emit.run([keys, target]);
  emit.key({ notation: notationOf(keys), keys, map, target: target && asFunction(target), isGlobal: !map });
}

const bindInMaps: ReadKeyword = (args, outer) => {
  const emit = whenLoaded(outer);
  for (const [keys, target] of pairs(args)) for (const map of current("map", emit)) bind(keys, target, map, emit);
};

function addToHooks(callee: Datum | undefined, emit: Emitter): void {
  for (const hook of current("hook", emit)) emit.hook(makeQuote(hook), callee);
}

/** NAME VALUE..., where a name may be `(append NAME)` and the like. */
function set(via: Setting["via"], args: readonly Datum[], emit: Emitter): void {
  for (const [place, value] of pairs(args)) {
    const [verb, name] = [headName(place) ?? "", itemsOf(place)[1]];
    emit.run([value]);
    if (place.kind !== "list") emit.set(via, place, value);
    else if (/^(?:ap|pre)pend$/.test(verb)) emit.set("element", name, value);
    else addAll(name, verb.startsWith("remove") ? undefined : value, emit);
  }
}

function onlyIf(test: (arg: Datum) => Datum): ReadKeyword {
  return (args, first) => args.reduce((emit, arg) => emit.when(test(arg)), first);
}

const KEYWORDS: Readonly<Record<string, ReadKeyword>> = {
  ":with-feature": within(aboutFeatures),
  ":with-mode": within((given, emit) => aboutModes(oneOrMany(given).filter(isName), emit)),
  ":with-map": within((given, emit) => about({ map: oneOrMany(given) }, emit)),
  ":with-hook": within((given, emit) => about({ hook: oneOrMany(given) }, emit)),
  ":with-function": within((given, emit) =>
    about({ func: oneOrMany(quoted(given) ?? given).map((each) => quoted(each) ?? each) }, emit),
  ),
  ":when-loaded": (body, emit) => void readBody(body, whenLoaded(emit)),
  ":option": (args, emit) => set("customize", args, emit),
  ":local-set": (args, emit) => {
    addToHooks(undefined, emit);
    set("local", args, inFunction(emit));
  },
  ":global": (args, emit) => {
    for (const [keys, target] of pairs(args)) bind(keys, target, undefined, emit);
  },
  ":bind": bindInMaps,
  ":rebind": bindInMaps,
  ":unbind": (args, emit) =>
    bindInMaps(
      args.flatMap((keys) => [keys, makeSymbol("nil", keys)]),
      emit,
    ),
  ":bind-into": ([given, ...args], emit) =>
    bindInMaps(
      args,
      given && symbolName(given)?.endsWith("-map") ? about({ map: [given] }, emit) : aboutFeatures(given, emit),
    ),
  ":bind-to": (args, emit) => {
    for (const keys of args) for (const callee of current("func", emit)) bind(keys, callee, undefined, emit);
  },
  ":hook": (args, emit) => {
    emit.run(args);
    for (const callee of args) addToHooks(asFunction(callee), emit);
  },
  ":hook-into": (args, emit) => {
    for (const given of args.filter(isName)) {
      const hook = ending(given, "-hook");
      for (const callee of current("func", emit))
        emit.hook(makeQuote(hook), asFunction(callee), { suffix: hook === given ? "" : "-hook" });
    }
  },
  ":local-hook": ([hook, ...functions], emit) => {
    addToHooks(undefined, emit);
    emit.run(functions);
    for (const callee of functions) inFunction(emit).hook(hook && makeQuote(hook), asFunction(callee));
  },
  ":file-match": (args, emit) => {
    emit.run(args);
    for (const regexp of args)
      for (const mode of current("mode", emit))
        emit.set("element", makeSymbol("auto-mode-alist", regexp), callOf("cons", regexp, regexp, makeQuote(mode)));
  },
  ":require": (args, emit) => {
    for (const feature of args) emit.load({ how: "require", target: makeQuote(feature), isOptional: true });
    return emit.with({ guards: [...emit.context.guards, ...args.flatMap((feature) => symbolName(feature) ?? [])] });
  },
  ":also-load": (args, outer) => {
    const emit = whenLoaded(outer);
    for (const feature of args) emit.load({ how: "require", target: makeQuote(feature) });
  },
  ":autoload-this": (_, emit) => {
    const [feature] = current("feature", emit);
    for (const callee of current("func", emit)) if (feature) autoload(callee, feature, emit);
  },
  ":package": () => {},
  ":if-package": onlyIf((name) => callOf("package-installed-p", name, makeQuote(name))),
  ":if-feature": onlyIf((name) => callOf("featurep", name, makeQuote(name))),
  ":only-if": onlyIf((test) => test),
  ":and": (args, emit) =>
    readBody(
      args.slice(-1),
      args.slice(0, -1).reduce((inner, test) => inner.when(test), emit),
    ),
};

/** The project's own `setup-define` of a keyword, if there is just one. */
function ownKeyword(keyword: string, { scope }: Emitter): Definition | undefined {
  const [definition, other] = scope?.definitions("preference", `setup${keyword}`, ["workspace"]) ?? [];
  return other || definition?.form.file.feature === "setup" ? undefined : definition;
}

function optionOf({ call }: Definition, name: string): Datum | undefined {
  const value = pairs(call.args.slice(2)).find(([key]) => symbolName(key) === name)?.[1];
  return isNil(value) ? undefined : value;
}

/** The arguments for each call of a keyword's function. */
function rounds(definition: Definition, args: readonly Datum[]): (readonly Datum[])[] {
  const repeatable = optionOf(definition, ":repeatable");
  const parameters = itemsOf(itemsOf(definition.value)[1]);
  const size = repeatable?.kind === "integer" ? Number(repeatable.value) : parameters.length;
  if (!repeatable || size < 1) return [args];
  const kinds = itemsOf(quoted(optionOf(definition, ":ensure"))).map(symbolName);
  const ensure = (arg: Datum, index: number): Datum =>
    kinds[index] === "func"
      ? asFunction(arg)
      : kinds[index] === "kbd" && arg.kind === "string"
        ? callOf("kbd", arg, arg)
        : arg;
  return args.flatMap((_, index) => (index % size ? [] : [args.slice(index, index + size).map(ensure)]));
}

function readOwn(keyword: Sym, definition: Definition, args: readonly Datum[], outer: Emitter): Emitter {
  const { scope, context } = outer;
  const emit = optionOf(definition, ":after-loaded") ? whenLoaded(outer) : outer;
  const setupGet = ([subject]: readonly Datum[]): Datum | undefined => {
    const [only, other] = current(symbolName(subject) as Subject, emit);
    return other ? undefined : only;
  };
  // One keyword may expand to another, but not for ever.
  const name = `setup${keyword.name}`;
  if (scope && !findBinding(context.bindings, name)) {
    const inner = emit.with({ bindings: { name, owner: outer.call.list, outer: context.bindings } });
    for (const round of rounds(definition, args)) {
      const code = applyDefinition(definition, round, keyword, scope, new Map([["setup-get", setupGet]]));
      if (code) inner.run([code]);
    }
  }
  return definition.value && mentions(definition.value, "setup-quit") ? outer.perhaps() : outer;
}

function readKeyword(keyword: Sym, args: readonly Datum[], emit: Emitter): Emitter {
  const own = ownKeyword(keyword.name, emit);
  const read = KEYWORDS[keyword.name];
  if (own && (headName(own.value) === "lambda" || !read)) return readOwn(keyword, own, args, emit);
  if (read) return read(args, emit) ?? emit;
  emit.as("hidden").run(args);
  return emit.perhaps();
}

/** The feature that a keyword's call names, where it stands in place of the form's name. */
function shorthand(form: Datum | undefined): Datum | undefined {
  if (!isCons(form)) return form;
  const given = headName(form) === ":and" ? form.items.at(-1) : form.items[1];
  return isKeyword(itemsOf(given)[0]) ? shorthand(given) : (itemsOf(given)[0] ?? given);
}

const readSetup: ReadCall = (call, outer) => {
  const { list, args } = call;
  const [name] = args;
  if (name?.kind === "string") return setupFile(call, outer);
  const isOurs = isCons(name) ? isKeyword(name.items[0]) : name?.kind === "symbol";
  if (!isOurs) return outer.as("hidden").run(args);
  const reader = {
    name: KEYWORD_READER,
    owner: list,
    outer: outer.context.bindings,
    value: makeSymbol(KEYWORD_CALL, list),
  };
  readBody(isCons(name) ? args : args.slice(1), aboutFeatures(shorthand(name), outer.with({ bindings: reader })));
};

export const setup = defineDialect({
  home: /^setup$/,
  configures: true,
  functions: {
    "setup-define": ({ args: [keyword, expander] }, emit) => {
      if (isKeyword(keyword))
        emit.define("preference", makeSymbol(`setup${keyword.name}`, keyword), quoted(expander) ?? expander);
    },
  },
  macros: {
    setup: readSetup,
    [KEYWORD_CALL]: (
      {
        list: {
          items: [keyword],
        },
        args,
      },
      emit,
    ) => isKeyword(keyword) && void readKeyword(keyword, args, emit),
  },
});
