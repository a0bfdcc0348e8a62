/** Plain Lisp: setting faces. */
import { makeQuote, makeSymbol, makeUnknown } from "../../syntax/datum";
import { defineDialect, type ReadCall } from "../dialect";
import { namedBy } from "../emitter";
import { readThemeEntry, themeEntries } from "./variables";

/** `(set-face-ATTRIBUTE FACE VALUE)`. Without `isExact`, it takes values that the attribute does not. */
function oneAttribute(isExact: boolean): ReadCall {
  return ({ head, args: [face, value], context }, emit) => {
    // A symbol is left unchecked, as some of these turn nil into `unspecified` themselves.
    const given = value && (isExact && value.kind !== "symbol" ? value : makeUnknown(value));
    const attributes = given ? [makeSymbol(head.replace(/^set-face-|-p$/g, "").replace(/^/, ":"), given), given] : [];
    for (const name of namedBy(face, context)) emit.face(name, { attributes: isExact ? attributes : [] });
  };
}

/** `(set-PART-color COLOR)` sets a parameter of the frame, and with it a face. */
function frameColour(face: string, attribute: string): ReadCall {
  return ({ args: [colour] }, emit) => {
    if (colour)
      emit.face(
        { ...makeSymbol(face, colour), computed: true },
        { attributes: [makeSymbol(attribute, colour), makeUnknown(colour)] },
      );
  };
}

export const faces = defineDialect({
  functions: {
    "set-face-attribute": ({ args: [face, , ...attributes], context }, emit) => {
      for (const name of namedBy(face, context)) emit.face(name, { attributes });
    },
    "set-face-foreground set-face-background set-face-underline set-face-extend": oneAttribute(true),
    "set-face-font set-face-bold set-face-italic set-face-inverse-video set-face-stipple invert-face make-face-bold make-face-italic make-face-unbold make-face-unitalic":
      oneAttribute(false),
    "set-cursor-color": frameColour("cursor", ":background"),
    "set-background-color": frameColour("default", ":background"),
    "set-foreground-color": frameColour("default", ":foreground"),
    "face-spec-set": ({ args: [face, spec], context }, emit) => {
      for (const name of namedBy(face, context)) emit.face(name, { spec });
    },
    "custom-set-faces custom-theme-set-faces": (call, emit) => {
      for (const { name, value, isTemplate } of themeEntries(call, "faces").map(readThemeEntry)) {
        emit.face(name, {
          spec: value && makeQuote(value, isTemplate ? "`" : "quote"),
          isThemed: call.head !== "custom-set-faces",
        });
      }
    },
  },
});
