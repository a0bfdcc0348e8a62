/** What the code that reads a variable, in one file, shows of its values. */

import { typeWanted, wayToRun } from "../emacs/arguments";
import { childrenOf, type Datum, headName, isName, itemsOf, quoted, symbolName } from "../syntax/datum";
import { defineFact } from "./fact";
import { type Use, usesOf } from "./tracer";

export interface Evidence {
  /** The types that the code needs the value to have, or tests it for. */
  readonly types: ReadonlySet<string>;
  /** The symbols that the code compares it with. */
  readonly constants: readonly string[];
  /** Where the code does nothing but compare it: every symbol that it may be compared with. */
  readonly comparedOnlyWith: ReadonlySet<string> | undefined;
  /** Some code asks whether it is nil. */
  readonly isTested: boolean;
  /** Some code does more with it than that. */
  readonly isPassedOn: boolean;
  /** The functions and forms that are given the value itself. */
  readonly takers: ReadonlySet<string>;
  /** What is called as a function, and never treated as a name: the value, or each of its elements. */
  readonly onlyCalled: "whole" | "element" | undefined;
  /** The ways in which the value is run, each with the function that does it. */
  readonly runs: readonly { readonly way: Way; readonly head: string }[];
}

/** They hand their argument on, so what counts is the use around them. */
const TRANSPARENT = /^(?:and|or|if|when|unless|progn|setq|let\*?)$/;

export const evidenceOfUses = defineFact("uses", (home, name: string): Evidence => {
  const all = usesOf(name, home);
  const uses = all.filter(({ share }) => share === "whole");
  const wanted = uses.map(({ head, index, call }) =>
    head === "and" && index < call.items.length - 2 ? "flag" : typeWanted(head, index),
  );
  const passed = uses.filter(({ head }, index) => wanted[index] !== "flag" && !TRANSPARENT.test(head));
  const constants = uses.flatMap(({ head, call }) =>
    /^(?:eq|eql|equal)$/.test(head) ? call.items.map(quoted).filter(isName) : [],
  );
  return {
    types: new Set(wanted.flatMap((type) => (type === undefined || type === "flag" ? [] : [type]))),
    constants: [...new Set(constants.map((constant) => constant.name))],
    comparedOnlyWith: symbolsCompared(passed),
    isTested: wanted.includes("flag"),
    isPassedOn: passed.length > 0,
    takers: new Set(uses.map(({ head }) => head)),
    onlyCalled: (["whole", "element"] as const).find((share) => isOnlyCalled(all.filter((use) => use.share === share))),
    runs: waysToRun(all.filter(({ share }) => share !== "element")),
  };
});

function symbolsCompared(uses: readonly Use[]): Set<string> | undefined {
  const against = uses.flatMap(({ head, call: { items } }) => {
    const patterns = items.slice(2).map((clause) => itemsOf(clause)[0]);
    if (head === "pcase") return patterns.map((pattern) => (isLiteralPattern(pattern) ? pattern : undefined));
    if (/^cl-e?case$/.test(head)) return patterns;
    return [/^(?:eq|eql|equal|memq|member)$/.test(head) ? items.map(quoted).find(Boolean) : undefined];
  });
  const symbolsIn = (datum: Datum): string[] => (isName(datum) ? [datum.name] : childrenOf(datum).flatMap(symbolsIn));
  return against.length > 0 && against.every((each) => each !== undefined)
    ? new Set(against.flatMap(symbolsIn))
    : undefined;
}

/** Any other may bind the value, or test it in a way of its own. */
function isLiteralPattern(pattern: Datum | undefined): boolean {
  if (headName(pattern) === "or") return itemsOf(pattern).slice(1).every(isLiteralPattern);
  return quoted(pattern) !== undefined || symbolName(pattern) === "_";
}

function isOnlyCalled(uses: readonly Use[]): boolean {
  const others = uses.filter(({ head, index }) => wayToRun(head, index) !== "function");
  return (
    others.length < uses.length &&
    others.every(
      ({ head, index }) => TRANSPARENT.test(head) || head === "functionp" || typeWanted(head, index) === "flag",
    )
  );
}

export type Way = NonNullable<ReturnType<typeof wayToRun>>;

function waysToRun(uses: readonly Use[]): Evidence["runs"] {
  return uses.flatMap((use) => {
    const way = wayOf(use);
    // Any part of a shell command or a form can do harm, but only the first word names a program.
    const runs = way === "function" ? use.share === "whole" : way !== "program" || use.share !== "part";
    return way && runs ? [{ way, head: appliedFunction(use) ?? use.head }] : [];
  });
}

function wayOf(use: Use): Way | undefined {
  const { head, index, call } = use;
  if (head === "make-process") return symbolName(call.items[index]) === ":command" ? "program" : undefined;
  // A mode hands Font Lock only the name of such a variable.
  if (/^(?:def|setq)/.test(head) && /font-lock-keywords(?:-\d)?$/.test(symbolName(call.items[index]) ?? ""))
    return "form";
  const applied = appliedFunction(use);
  return applied === undefined ? wayToRun(head, index) : wayToRun(applied, index - 1);
}

/** NAME, for an argument of `(apply #'NAME ...)`. */
function appliedFunction({ head, index, call }: Use): string | undefined {
  return index > 0 && (head === "apply" || head === "funcall") ? symbolName(quoted(call.items[1])) : undefined;
}
