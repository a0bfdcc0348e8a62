/** Doom Emacs. Its `use-package!` is read with use-package. */
import { bindPattern } from "../../lisp/special-forms";
import {
  argumentOf,
  type Datum,
  headName,
  isKeyword,
  isName,
  itemsOf,
  makeList,
  makeQuote,
  makeSymbol,
  makeUnknown,
  quoted,
  symbolName,
} from "../../syntax/datum";
import { defineDialect, type ReadCall } from "../dialect";
import type { Emitter } from "../emitter";
import { readMap } from "./doom-map";
import { defWith, generalDef, generalUnbind } from "./general";
import { addAll, awaited, callOf, eachOf, inFunction, oneOrMany, postponed } from "./idioms";
import { isGiven } from "./loading";
import { settingPairs } from "./variables";

/** A quoted name is a hook's, and a bare one a mode's. */
function addToHooks(hooks: Datum | undefined, callee: Datum | undefined, removes: boolean, emit: Emitter): void {
  const areWhole = headName(hooks) === "quote";
  for (const each of oneOrMany(quoted(hooks) ?? hooks)) {
    const whole = areWhole ? each : argumentOf(each, "quote");
    if (whole) emit.hook(makeQuote(whole), callee, { removes });
    else if (isName(each))
      emit.hook(makeQuote(makeSymbol(`${each.name}-hook`, each)), callee, { suffix: "-hook", removes });
  }
}

const addHook: ReadCall = ({ head, args: [hooks, ...args] }, emit) => {
  let from = 0;
  while (isKeyword(args[from])) from += symbolName(args[from]) === ":depth" ? 2 : 1;
  const removes = head === "remove-hook!" || args.slice(0, from).some((arg) => symbolName(arg) === ":remove");
  for (const [index, form] of args.slice(from).entries()) {
    const name = /^(?:cl-)?defun$/.test(headName(form) ?? "") ? itemsOf(form)[1] : undefined;
    if (!name && form.kind === "list" && !quoted(form)) {
      // From here on the forms are the body of one function.
      addToHooks(hooks, undefined, removes, emit);
      return emit.later(args.slice(from + index));
    }
    emit.run([form]);
    for (const callee of name ? [makeQuote(name, "function")] : eachOf(form)) addToHooks(hooks, callee, removes, emit);
  }
};

/** Each spec is `(FACES ATTRIBUTES...)` or `(FACES DISPLAY-ENTRIES...)`. */
const setFaces: ReadCall = ({ head, args }, outer) => {
  const isThemed = head === "custom-theme-set-faces!";
  // They are set whenever a theme has loaded.
  const emit = postponed(outer);
  emit.run(args);
  for (const spec of args.slice(Number(isThemed))) {
    const quote = headName(spec);
    const data = quote === "quote" || quote === "`" ? itemsOf(spec)[1] : undefined;
    const [faces, ...rest] = itemsOf(data);
    const [first] = rest;
    if (data?.kind !== "list" || !first || argumentOf(faces, ",")) continue;
    const given = makeList(rest, { start: first.start, end: data.end - 1 }, data.tail);
    const entries = isKeyword(first) ? makeList([callOf("t", given, given)], given) : given;
    const isFilledIn = /^,/.test(headName(first) ?? symbolName(first) ?? "");
    for (const face of oneOrMany(faces))
      emit.face(face, { spec: isFilledIn ? makeUnknown(given) : makeQuote(entries, quote), isThemed });
  }
};

const defadvice: ReadCall = ({ args: [name, parameters, ...body] }, emit) => {
  emit.define("function", name);
  emit.later(body, parameters);
};

/** Its bindings are places with values, or definitions that last for its body. */
const letf: ReadCall = ({ list, args: [first, ...body], context }, emit) => {
  let inner = context;
  for (const binding of headName(first) === undefined || !first ? itemsOf(first) : [first]) {
    const [place, value, parameters, ...code] = itemsOf(binding);
    if (/^def/.test(symbolName(place) ?? "") && parameters) emit.later(code, parameters);
    else emit.run([value]);
    if (isName(place) && !parameters) inner = bindPattern(place, list, inner);
  }
  emit.with(inner).run(body);
};

export const doom = defineDialect({
  // `themes` is a file of its library.
  home: /^(?:doom|core)(?:-|$)|^themes$/,
  configures: true,
  macros: {
    "after!": ({ args: [features, ...body] }, emit) => awaited(oneOrMany(features), emit).run(body),
    "setq!": settingPairs("customize"),
    "setq-hook!": (call, emit) => {
      addToHooks(call.args[0], undefined, false, emit);
      settingPairs("local")({ ...call, args: call.args.slice(1) }, inFunction(emit));
    },
    "unsetq-hook!": ({ args: [hooks] }, emit) => addToHooks(hooks, undefined, true, emit),
    "add-hook! remove-hook!": addHook,
    // What it is given may be a hook or a function.
    "add-transient-hook! use-package-hook!": ({ args }, emit) => emit.later(args.slice(1)),
    "pushnew!": ({ args: [place, ...values] }, emit) => {
      emit.run(values);
      for (const value of values) emit.set("element", place, value);
    },
    "appendq! prependq!": ({ args: [name, ...lists] }, emit) => {
      emit.run(lists);
      for (const list of lists) addAll(name, list, emit);
    },
    "delq!": ({ args: [, name] }, emit) => emit.define("assignment", name),
    "map!": ({ args }, emit) => readMap(args, emit),
    "define-key!": generalDef,
    "define-leader-key!": defWith(":keymaps", "doom-leader-map"),
    "define-localleader-key!": defWith(":prefix"),
    "undefine-key!": generalUnbind,
    "custom-set-faces! custom-theme-set-faces!": setFaces,
    "load!": ({ list, args: [file, folder, noError] }, emit) => {
      const here = callOf("file-name-directory", list, makeSymbol("load-file-name", list));
      emit.run([file, folder]);
      if (file)
        emit.load({
          how: "file",
          target: callOf("expand-file-name", file, file, folder && isGiven(folder) ? folder : here),
          isOptional: isGiven(noError),
        });
    },
    "defadvice!": defadvice,
    "cmd! λ! fn! cmds!": ({ args }, emit) => emit.later(args),
    "lambda!": ({ args: [parameters, ...body] }, emit) => emit.later(body, parameters),
    "letf!": letf,
    "quiet! quiet!! cmd!! λ!! add-load-path!": ({ args }, emit) => emit.run(args),
    "defer-until!": ({ args: [test, ...body] }, emit) => postponed(emit.when(test)).run(body),
    // No argument of these is code that concerns us. A test of a module is never decided.
    "modulep! featurep! doom! package! unpin! disable-packages!": () => {},
  },
});
