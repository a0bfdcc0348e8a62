/** Plain Lisp: setting variables, and adding to lists and hooks. */
import type { Call } from "../../lisp/context";
import {
  argumentOf,
  type Datum,
  headName,
  isName,
  isNil,
  itemsOf,
  makeList,
  makeSymbol,
  makeUnknown,
  mentions,
  pairs,
  quoted,
} from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import { defineDialect, type ReadCall } from "../dialect";
import type { Setting } from "../effect";
import { type Emitter, namedBy } from "../emitter";

export const ASSIGNING_FORMS = wordSet("setq setq-default setq-local setopt");

/** The arguments of `custom-set-variables` or `custom-set-faces`, or their theme's variants. */
export function themeEntries({ head, args }: Call, subject: "variables" | "faces"): readonly Datum[] {
  return head === `custom-set-${subject}` ? args : head === `custom-theme-set-${subject}` ? args.slice(1) : [];
}

/** The name and the value of a quoted or backquoted entry. */
export function readThemeEntry(entry: Datum): { name?: Datum; value?: Datum; isTemplate: boolean } {
  const template = argumentOf(entry, "`");
  const [name, value] = itemsOf(template ?? argumentOf(entry, "quote"));
  return { name, value, isTemplate: template !== undefined };
}

/** `(HEAD NAME VALUE NAME VALUE...)`. */
export function settingPairs(via: Setting["via"]): ReadCall {
  return ({ args }, emit) => {
    for (const [name, value] of pairs(args)) {
      emit.run([value]);
      emit.set(via, name, value);
    }
  };
}

/** `(HEAD 'NAME VALUE)`. */
function byName(via: Setting["via"]): ReadCall {
  return ({ args: [name, value], context }, emit) => {
    const madeLocal = argumentOf(name, "make-local-variable");
    for (const each of namedBy(madeLocal ?? name, context)) emit.set(madeLocal ? "local" : via, each, value);
  };
}

export function setPlace(place: Datum, value: Datum | undefined, emit: Emitter): void {
  const [, first, second, , remove] = itemsOf(place);
  const head = headName(place);
  if (place.kind !== "list") emit.set("plain", place, value);
  else if (head === "default-value" || head === "symbol-value")
    emit.set(head === "default-value" ? "default" : "plain", quoted(first), value);
  else if (head === "alist-get" && first && isName(second) && value && (!remove || isNil(remove))) {
    emit.set(
      "element",
      second,
      makeList([makeSymbol("cons", place), first, value], { start: place.start, end: value.end }),
    );
  } else emit.define("assignment", place.items.findLast(isName));
}

export const variables = defineDialect({
  macros: {
    setq: settingPairs("plain"),
    "setq-default": settingPairs("default"),
    "setq-local setopt-local": settingPairs("local"),
    setopt: settingPairs("checked"),
    setf: ({ args }, emit) => {
      emit.run(args);
      for (const [place, value] of pairs(args)) setPlace(place, value, emit);
    },
    "push cl-pushnew": ({ args }, emit) => {
      emit.run(args);
      emit.set("element", args[1], args[0]);
    },
    "setq-mode-local setq-connection-local": (call, emit) =>
      settingPairs("local")({ ...call, args: call.args.slice(call.args.length % 2) }, emit),
  },
  functions: {
    "set set-variable": byName("plain"),
    "set-default set-default-toplevel-value custom-set-default": byName("default"),
    "customize-set-variable customize-save-variable customize-set-value": (call, emit) => {
      byName("customize")(call, emit);
      if (call.args[0]?.kind === "symbol") emit.blank(call.args[0], "quote");
    },
    "add-to-list add-to-ordered-list": byName("element"),
    "custom-set-variables custom-theme-set-variables": (call, emit) => {
      for (const { name, value, isTemplate } of themeEntries(call, "variables").map(readThemeEntry)) {
        // What a comma puts into an entry is evaluated a second time.
        const isFilledIn = isTemplate && value && (mentions(value, ",") || mentions(value, ",@"));
        if (!isFilledIn) emit.run([value]);
        emit.set("customize", name, isFilledIn ? makeUnknown(value) : value);
      }
    },
    "add-hook remove-hook": ({ head, args: [hook, callee, third, local] }, emit) =>
      emit.hook(hook, callee, head === "add-hook" ? { depth: third, local } : { removes: true, local: third }),
  },
});
