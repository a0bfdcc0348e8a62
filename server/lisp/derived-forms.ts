/** Emacs's macros for control and binding, in terms of the few forms that the interpreter follows itself. */

import {
  type Datum,
  elements,
  headName,
  isCons,
  isKeyword,
  isName,
  itemsOf,
  type List,
  mentions,
  symbolName,
  walk,
} from "../syntax/datum";
import type { Budget } from "../syntax/limits";
import { byWords, wordSet } from "../syntax/text";
import { build, type Code, temporary } from "./code";
import { rewriteLoop } from "./loop";
import { destructure } from "./parameters";
import { rewritePcase, rewritePcaseLet } from "./patterns";
import { weigh } from "./signatures";

/** Undefined for a use that is not modelled. */
type Rewrite = (args: readonly Datum[], head: string) => Code;

/** These leave a block, which loops and `cl-defun` make without saying so. */
export const BLOCK_EXITS = wordSet("cl-return cl-return-from return return-from");

export function leavesBlock(code: Datum, ending = ""): boolean {
  let found = false;
  walk(code, (part) => {
    const head = headName(part) ?? "";
    found ||= BLOCK_EXITS.has(head) && head.endsWith(ending);
  });
  return found;
}

/** Each variable is bound in both branches: to nil, after the first that fails. */
function ifLet(spec: Datum | undefined, isStarred: boolean, then: Code, otherwise: readonly Code[]): Code {
  const written = elements(spec);
  const isSingle = !isStarred && written && written.length <= 2 && isName(written[0]);
  let last: Code = "t";
  const bindings = (isSingle && spec ? [spec] : written)?.map((each) => {
    const parts = isCons(each) ? each.items : [each, each];
    const [name, value] = parts.length === 1 ? [temporary(), parts[0]] : parts;
    const binding = parts.length <= 2 ? [name, ["and", last, value]] : undefined;
    last = name;
    return binding;
  });
  return bindings && ["let*", bindings, ["if", last, then, ...otherwise]];
}

const TABLE: Readonly<Record<string, Rewrite>> = {
  "eval-when-compile eval-and-compile save-match-data with-no-warnings": (body) => ["progn", ...body],
  prog1: ([first, ...body]) => {
    const value = temporary();
    return first && ["let", [[value, first]], ...body, value];
  },
  setf: (args) => (args.every((arg, index) => index % 2 === 1 || isName(arg)) ? ["setq", ...args] : undefined),
  push: ([item, place, other]) => (isName(place) && !other ? ["setq", place, ["cons", item, place]] : undefined),
  pop: ([place, other]) =>
    isName(place) && !other ? ["prog1", ["car", place], ["setq", place, ["cdr", place]]] : undefined,
  "cl-remf": ([place, key]) =>
    isName(place) && isKeyword(key)
      ? ["and", ["plist-member", place, key], ["progn", ["setq", place, ["#remf", place, key]], "t"]]
      : undefined,
  "cl-assert": ([test]) => ["unless", test, ["error"]],
  dolist: ([spec, ...body]) => {
    const [name, list, ...result] = itemsOf(spec);
    // Whether the result sees the variable depends on the kind of binding.
    if (!isName(name) || !list || result.length > 1 || result.some((form) => mentions(form, name.name)))
      return undefined;
    const rest = temporary();
    const round = ["let", [[name, ["car", rest]]], ...body, ["setq", rest, ["cdr", rest]]];
    return body.some((form) => leavesBlock(form))
      ? undefined
      : ["let", [[rest, list]], ["while", rest, round], ...result];
  },
  "cl-loop": (args) => (args.some((arg) => leavesBlock(arg)) ? undefined : rewriteLoop(args)),
  "if-let if-let*": ([spec, then, ...otherwise], head) => ifLet(spec, head.endsWith("*"), then, otherwise),
  "when-let when-let*": ([spec, ...body], head) => ifLet(spec, head.endsWith("*"), ["progn", ...body], []),
  "pcase pcase-exhaustive": ([subject, ...clauses], head) =>
    rewritePcase(subject, clauses, head === "pcase" ? "nil" : ["error"]),
  "pcase-let pcase-let*": ([specs, ...body], head) => rewritePcaseLet(itemsOf(specs), body, head.endsWith("*")),
  "cl-case cl-ecase": ([subject, ...clauses], head) => {
    const value = temporary();
    const branches = clauses.map(itemsOf).map(([keys, ...body]) => {
      const isDefault = /^(?:t|otherwise)$/.test(symbolName(keys) ?? "");
      const test = isDefault ? "t" : [elements(keys) ? "memql" : "eql", value, ["quote", keys]];
      return [test, ["progn", ...body]];
    });
    return ["let", [[value, subject]], ["cond", ...branches, ["t", head === "cl-case" ? "nil" : ["error"]]]];
  },
  "cl-destructuring-bind": ([pattern, value, ...body]) => {
    const bindings = destructure(pattern, value);
    return bindings && ["let*", bindings, ...body];
  },
};

const REWRITES = new Map(byWords(TABLE));
const REWRITTEN = new WeakMap<List, Datum | undefined>();

/** Undefined unless the form is one of these, in a use that is modelled. */
export function rewritten(form: List, budget: Budget): Datum | undefined {
  const head = headName(form) ?? "";
  const rewrite = REWRITES.get(head);
  if (!rewrite || form.tail) return undefined;
  // Code that a macro made may share its parts, and rewriting walks it. What is kept must not change what is paid.
  if (form.computed) weigh(form, budget);
  if (!REWRITTEN.has(form)) {
    const code = rewrite(form.items.slice(1), head);
    REWRITTEN.set(form, code === undefined ? undefined : build(code));
  }
  return REWRITTEN.get(form);
}
