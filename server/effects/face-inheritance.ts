/** The faces that a spec or a call makes a face inherit from. */

import { clauseAttributes, NEUTRAL_FACE_VALUES } from "../emacs/faces";
import { evaluate } from "../lisp/evaluate";
import type { Scope } from "../lisp/scope";
import { type Datum, isName, itemsOf, pairs, quoted, type Sym, symbolName } from "../syntax/datum";
import type { FaceSetting } from "./effect";

function facesIn(value: Datum | undefined): Sym[] {
  const faces = value?.kind === "list" && !quoted(value) ? value.items : [value];
  return faces.filter(isName).filter(({ name }) => !NEUTRAL_FACE_VALUES.includes(name));
}

function inheritIn(attributes: readonly Datum[] | undefined): Datum | undefined {
  return pairs(attributes ?? []).find(([key]) => symbolName(key) === ":inherit")?.[1];
}

/** On any display. */
export function parentsInSpec(spec: Datum | undefined): Sym[] {
  return itemsOf(spec).flatMap((clause) => facesIn(inheritIn(clauseAttributes(clause))));
}

/** On every display that the spec has a clause for. */
export function certainParentsInSpec(spec: Datum | undefined): Sym[] {
  const clauses = itemsOf(spec).map((clause) => ({
    isDefault: symbolName(itemsOf(clause)[0]) === "default",
    inherit: inheritIn(clauseAttributes(clause)),
  }));
  const fallback = clauses.find(({ isDefault }) => isDefault)?.inherit;
  const [first = [], ...others] = clauses.map(({ inherit }) => facesIn(inherit ?? fallback));
  return first.filter(({ name }) => others.every((faces) => faces.some((face) => face.name === name)));
}

export function parentsInAttributes({ attributes, context }: FaceSetting, scope: Scope): Sym[] {
  const expression = inheritIn(attributes);
  return facesIn(expression && evaluate(expression, scope, context));
}
