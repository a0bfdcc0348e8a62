/** leaf. Its keywords take effect in a fixed order, and it loads nothing unless it is told to. */
import { fillTemplate } from "../../lisp/template";
import {
  argumentOf,
  cdr,
  type Datum,
  headName,
  isCons,
  isKeyword,
  isName,
  isNil,
  itemsOf,
  type List,
  makeInteger,
  makeList,
  makeQuote,
  makeString,
  makeSymbol,
  makeUnknown,
  quoted,
  type Sym,
  symbolName,
} from "../../syntax/datum";
import { Budget, LIMITS, withinLimits } from "../../syntax/limits";
import { wordSet } from "../../syntax/text";
import { defineDialect, type ReadCall } from "../dialect";
import type { Setting } from "../effect";
import type { Emitter } from "../emitter";
import { asFunction, notationOf } from "./bind-key";
import { associate, atomsIn, autoload, callOf, ending, oneOrMany, postponed } from "./idioms";
import { splitAtKeywords } from "./use-package-form";
import { setPlace } from "./variables";

/** Reads all the forms under one keyword. It may give the emitter for the keywords that follow. */
type ReadKeyword = Read<Emitter> | Read<void>;
type Read<Result> = (forms: readonly Datum[], name: Sym, emit: Emitter) => Result;

/** A form that is quoted or backquoted as a whole is evaluated first. */
function unquote(form: Datum): Datum {
  const template = argumentOf(form, "`");
  if (!template) return argumentOf(form, "quote") ?? form;
  return withinLimits(
    () => fillTemplate(template, (part) => makeUnknown(part ?? form), new Budget(LIMITS.evaluationSteps)),
    () => makeUnknown(form),
  );
}

/** The keys of a list and the value after its dot, which leaf can tell only if that is an atom, a quotation or a lambda. */
function splitAtDot(list: List): [keys: readonly Datum[], value: Datum | undefined] {
  const { items, tail, dot } = list;
  const lambda = items.findIndex((item) => symbolName(item) === "lambda");
  const isQuotation = /^(?:quote|function|`)$/.test(symbolName(items.at(-2)) ?? "");
  const at = tail ? items.length : lambda >= 0 ? lambda : isQuotation ? items.length - 2 : dot?.index;
  if (at === undefined || (at === dot?.index && !isNil(dot.cdr) && !tail && lambda < 0 && !isQuotation))
    return [items, undefined];
  return [items.slice(0, at), tail ?? (at === dot?.index ? dot.cdr : makeList(items.slice(at), items[at] ?? list))];
}

/** A value after a dot goes to every key before it, however deeply nested. */
function entriesOf(forms: readonly Datum[], shared?: Datum): [key: Datum, value: Datum | undefined][] {
  return forms.flatMap((form) => {
    if (form.kind !== "list") return [[form, shared]];
    const [keys, value] = splitAtDot(form);
    return entriesOf(keys, value ?? shared);
  });
}

function settings(via: Setting["via"]): ReadKeyword {
  return (forms, _, emit) => {
    for (const [name, value] of entriesOf(forms)) {
      emit.run([value]);
      if (value) emit.set(via, name, value);
      else if (isName(name)) emit.blank(name, "pair");
    }
  };
}

/** The values come from a store of secrets. */
function secrets(via: Setting["via"]): ReadKeyword {
  return (forms, _, emit) => {
    for (const [name] of entriesOf(forms)) emit.set(via, name, makeUnknown(name));
  };
}

function places(change: (place: Datum, value: Datum, emit: Emitter) => void): ReadKeyword {
  return (forms, _, emit) => {
    for (const entry of forms.flatMap(itemsOf)) {
      if (!isCons(entry)) continue;
      emit.run([cdr(entry)]);
      change(entry.items[0], cdr(entry), emit);
    }
  };
}

function withFunctions(use: (key: Datum, callee: Datum, emit: Emitter) => void): ReadKeyword {
  return (forms, name, emit) => {
    for (const [key, value] of entriesOf(forms)) {
      const callee = value && !isNil(value) ? value : makeSymbol(ending(name, "-mode").name, key);
      if (isName(callee)) autoload(callee, name, emit);
      emit.run([callee]);
      use(key, callee, emit);
    }
  };
}

function associations(alist: string): ReadKeyword {
  return withFunctions((key, callee, emit) =>
    associate(makeSymbol(alist, emit.call.list.items[0] ?? key), key, callee, emit),
  );
}

interface Binder {
  readonly emit: Emitter;
  /** That of the `leaf` form, for which the keymaps wait unless they name another. */
  readonly feature?: Sym;
  readonly isOverriding: boolean;
  /** The targets are keymaps. */
  readonly takesKeymaps?: boolean;
}

/** Pairs, and lists that start with a keymap's name, in any nesting. */
function bindKeys(form: Datum, binder: Binder, map?: Datum): void {
  if (!isCons(form)) return;
  const { emit, feature, isOverriding, takesKeymaps } = binder;
  const [first, second, third] = form.items;
  if (first.kind === "symbol") {
    const hasPackage = symbolName(second) === ":package";
    const features = takesKeymaps ? [] : oneOrMany(hasPackage ? third : feature);
    const inner = { ...binder, emit: emit.afterLoading(features.map((each) => makeQuote(each))) };
    const name = isKeyword(first) ? makeSymbol(first.name.slice(1), first) : first;
    for (const item of form.items.slice(hasPackage ? 3 : 1)) bindKeys(item, inner, name);
  } else if (first.kind !== "list" || /^(?:kbd|concat|vector)$/.test(headName(first) ?? "")) {
    const target = cdr(form);
    if (isName(target) && feature && !takesKeymaps) autoload(target, feature, emit);
    emit.run([target]);
    emit.key({
      notation: notationOf(first),
      keys: first,
      map,
      target: takesKeymaps ? makeUnknown(target) : asFunction(target),
      isGlobal: map ? symbolName(map) === "global-map" : !isOverriding,
    });
  } else for (const item of form.items) bindKeys(item, binder, map);
}

function keys(isOverriding: boolean, takesKeymaps = false): ReadKeyword {
  return (forms, feature, emit) => {
    if (takesKeymaps) emit.load({ how: "require", target: makeQuote(feature) });
    for (const form of forms) bindKeys(form, { emit, feature, isOverriding, takesKeymaps });
  };
}

function version(comparison: string, isReversed = false): ReadKeyword {
  return ([given], name, emit) => {
    const text = given?.kind === "integer" || given?.kind === "float" ? makeString(String(given.value), given) : given;
    const sides = [makeSymbol("emacs-version", name), text ?? name];
    return emit.when(callOf(comparison, name, ...(isReversed ? sides.toReversed() : sides)));
  };
}

function condition(truth: boolean): ReadKeyword {
  return (forms, name, emit) => emit.when(callOf("and", name, ...forms), truth);
}

/** `t` stands for the form's own name. */
function featuresIn(forms: readonly Datum[], name: Sym): Datum[] {
  return atomsIn(forms).flatMap((atom) => (isNil(atom) ? [] : makeQuote(symbolName(atom) === "t" ? name : atom)));
}

const code: ReadKeyword = (forms, _, emit) => emit.run(forms);
const setf = places(setPlace);
const push = places((place, value, emit) => emit.set("element", place, value));

/** In the order in which they take effect. */
const BEFORE_DEFERRAL: Readonly<Record<string, ReadKeyword>> = {
  ":disabled": ([test], _, emit) => (test && !isNil(test) ? emit.when(test, false) : emit),
  ":load-path": (forms, name, emit) => {
    for (const folder of atomsIn(forms)) emit.set("element", makeSymbol("load-path", name), folder);
  },
  ":preface": code,
  ":when": condition(true),
  ":unless": condition(false),
  ":if": condition(true),
  ":emacs<": version("version<"),
  ":emacs<=": version("version<="),
  ":emacs=": version("version="),
  ":emacs>": version("version<", true),
  ":emacs>=": version("version<=", true),
  ":after": (forms, name, emit) => emit.afterLoading(featuresIn(forms, name)),
  ":commands": (forms, name, emit) => {
    for (const command of atomsIn(forms).filter(isName)) autoload(command, name, emit);
  },
  ":bind": keys(false),
  ":bind*": keys(true),
  ":bind-keymap": keys(false, true),
  ":bind-keymap*": keys(true, true),
  ":mode": associations("auto-mode-alist"),
  ":interpreter": associations("interpreter-mode-alist"),
  ":magic": associations("magic-mode-alist"),
  ":magic-fallback": associations("magic-fallback-mode-alist"),
  ":hook": withFunctions((hook, callee, emit) => emit.hook(makeQuote(hook), asFunction(callee))),
  ":advice": (forms, _, emit) =>
    emit.run(
      forms.flatMap((form) => (isCons(itemsOf(form)[0]) ? itemsOf(form) : [form])).map((entry) => itemsOf(entry)[2]),
    ),
  ":pre-setq": settings("plain"),
  ":pre-setf": setf,
  ":pre-push": push,
  ":pl-pre-setq": secrets("plain"),
  ":auth-pre-setq": secrets("plain"),
  ":custom": settings("customize"),
  ":custom*": (forms, _, emit) => {
    for (const [name, value] of forms.flatMap(itemsOf).map(itemsOf)) {
      emit.run([value]);
      emit.set("customize", name, value);
    }
  },
  ":pl-custom": secrets("customize"),
  ":auth-custom": secrets("customize"),
  ":custom-face": (forms, _, emit) => {
    for (const [face, spec] of entriesOf(forms)) emit.face(face, { spec: quoted(spec) ? spec : undefined });
  },
  ":init": code,
  ":require": (forms, name, emit) => {
    if (!isNil(forms[0])) for (const target of featuresIn(forms, name)) emit.load({ how: "require", target });
  },
  ":global-minor-mode": (forms, name, emit) => {
    for (const [key, feature] of entriesOf(forms)) {
      const given = symbolName(key) === "t" ? makeSymbol(name.name, key) : key;
      if (!isName(given)) continue;
      const mode = feature ? given : ending(given, "-mode");
      autoload(mode, isName(feature) ? feature : name, emit);
      emit.load({ how: "mode", target: makeQuote(mode), argument: makeInteger(1, key) });
    }
  },
};

const AFTER_DEFERRAL: Readonly<Record<string, ReadKeyword>> = {
  ":setq": settings("plain"),
  ":setq-default": settings("default"),
  ":setf": setf,
  ":push": push,
  ":pl-setq": secrets("plain"),
  ":auth-setq": secrets("plain"),
  ":pl-setq-default": secrets("default"),
  ":auth-setq-default": secrets("default"),
  ":config": code,
  ":defer-config": (forms, name, emit) => emit.afterLoading([makeQuote(name)]).run(forms),
};

const DEFERRING = wordSet(":bind :bind* :mode :interpreter :magic :magic-fallback :hook :commands");
/** These have no say in when anything runs. Other keywords come from extensions, and may. */
const INERT =
  wordSet(`:leaf-defer :leaf-protect :leaf-autoload :leaf-defun :leaf-defvar :leaf-path :load-path* :defun :defvar
  :doc :req :tag :file :url :added :package :ensure :vc :advice-remove :straight :el-get :feather :diminish :delight :blackout`);

const readLeaf: ReadCall = ({ args: [name, ...args] }, outer) => {
  if (!isName(name)) return;
  const sections = new Map<string, Datum[]>();
  for (const { keyword, forms } of splitAtKeywords(args))
    sections.set(keyword.name, [...(sections.get(keyword.name) ?? []), ...forms.map(unquote)]);
  const readAll = (readers: Readonly<Record<string, ReadKeyword>>, first: Emitter): Emitter =>
    Object.entries(readers).reduce((emit, [keyword, read]) => {
      const forms = sections.get(keyword);
      return (forms && read(forms, name, emit)) || emit;
    }, first);

  const emit = readAll(BEFORE_DEFERRAL, outer.with({ package: name.name }));
  const hasDefaults = (emit.scope?.definitions("preference", "leaf-defaults", ["workspace"]) ?? []).some(({ value }) =>
    atomsIn(value ? [value] : []).some((atom) => symbolName(atom) === ":require"),
  );
  if (hasDefaults && !sections.has(":require")) emit.perhaps().load({ how: "require", target: makeQuote(name) });
  const keywords = [...sections.keys()];
  const isFollowed = keywords.every((key) => key in BEFORE_DEFERRAL || key in AFTER_DEFERRAL || INERT.has(key));
  const mayDefer = !isNil(sections.get(":leaf-defer")?.[0]);
  const hasBody = keywords.some((key) => key in AFTER_DEFERRAL);
  if (mayDefer && hasBody && keywords.some((key) => DEFERRING.has(key)))
    readAll(AFTER_DEFERRAL, emit.afterLoading([makeQuote(name)]));
  else readAll(AFTER_DEFERRAL, mayDefer && !isFollowed ? postponed(emit) : emit);
};

export const leaf = defineDialect({
  home: /^leaf$/,
  configures: true,
  macros: {
    leaf: readLeaf,
    "leaf-keys leaf-keys*": ({ head, args: [form] }, emit) =>
      form && bindKeys(form, { emit, isOverriding: head.endsWith("*") }),
    "leaf-key leaf-key*": ({ head, args }, emit) => {
      const [keys, target, map] = args;
      emit.run(args);
      const isGlobal = head === "leaf-key" && !map;
      if (keys) emit.key({ notation: notationOf(keys), keys, target, map: quoted(map), isGlobal });
    },
  },
});
