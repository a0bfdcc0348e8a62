/** Types that Emacs accepts, though they plainly do not say what their author meant. */
import { type Datum, quoted } from "../syntax/datum";
import type { Type } from "./type";

/** X, of `(const 'X)`. */
export function quotedConstant(type: Type): Datum | undefined {
  // Code that builds a quotation does so on purpose.
  const isConstant = (type.matching() === "const" || type.name?.name === "other") && !type.value?.computed;
  return isConstant ? quoted(type.value) : undefined;
}

/** X, of `(const :tag X "Label")`. */
export function swappedConstant(type: Type): Datum | undefined {
  const tag = type.own(":tag");
  const isSwapped =
    type.matching() === "const" && type.rest[0]?.kind === "string" && tag?.kind !== "string" && tag?.kind !== "unknown";
  return isSwapped ? tag : undefined;
}

/** A type that is nothing without arguments, and has none. */
export function isEmptyType(type: Type): boolean {
  if (type.get(":match") || type.matching() === "undecidable") return false;
  if (type.holdsTypes) return type.args()?.length === 0;
  if (type.matching() === "lazy") return !type.get(":type");
  return type.widget?.name === "restricted-sexp" && !type.get(":match-alternatives");
}
