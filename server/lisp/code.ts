/** Writes the plain Lisp that a derived form stands for. */
import { type Datum, makeList, makeSymbol, NOWHERE, type Sym } from "../syntax/datum";

/** A string stands for a symbol, an array for a list, and nothing for nil. */
export type Code = Datum | string | undefined | readonly Code[];

export function build(code: Code): Datum {
  if (code === undefined || typeof code === "string") return makeSymbol(code ?? "nil", NOWHERE);
  return "kind" in code ? code : makeList(code.map(build), NOWHERE);
}

let temporaries = 0;

/** A variable that no user's code names. */
export function temporary(): Sym {
  return { ...makeSymbol(` ${temporaries++}`, NOWHERE), uninterned: true };
}
