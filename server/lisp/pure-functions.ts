/** The standard functions whose results we work out, or at least know the kind of. */

import { parseKbd } from "../emacs/keys";
import {
  type Datum,
  elements,
  equal,
  isCons,
  isNil,
  isNumber,
  itemsOf,
  makeBoolean,
  makeInteger,
  makeList,
  makeOneOf,
  makeString,
  makeSymbol,
  makeUnknown,
  type Shape,
  type Span,
  symbolName,
} from "../syntax/datum";
import { type Budget, LIMITS } from "../syntax/limits";
import { countCodePoints, keyByWord } from "../syntax/text";
import { consOnto, restOf } from "./cells";
import { type Answer, couldShareClass, isTruthy, testPredicate } from "./predicates";
import type { Scope } from "./scope";
import { exit } from "./signatures";

export interface Invocation {
  readonly at: Span;
  readonly budget: Budget;
  apply(callee: Datum, args: readonly Datum[]): Datum;
}

/** Returns undefined when the arguments are not known well enough. */
export type PureFunction = (args: readonly Datum[], invocation: Invocation) => Datum | undefined;

export function append(parts: readonly Datum[], { at, budget }: Pick<Invocation, "at" | "budget">): Datum {
  const items: Datum[] = [];
  for (const part of parts.slice(0, -1)) {
    const known = part.kind === "vector" ? part.items : elements(part);
    budget.spend((known ?? itemsOf(part)).length / 4);
    if (!known && part.kind !== "string" && (part.kind === "list" ? part.tail : part)?.kind !== "unknown") exit();
    for (const item of known ?? (part.kind === "list" ? part.items : [])) items.push(item);
    // Whatever follows a list of unknown length has no known place.
    if (!known) return makeList(items, at, makeUnknown(part, isList(parts.at(-1)) ? "list" : undefined));
  }
  const last = parts.at(-1);
  if (last?.kind === "list") budget.spend(last.items.length / 4);
  return consOnto(items, last, at);
}

function isList(datum: Datum | undefined): boolean {
  return elements(datum) !== undefined || (datum?.kind === "unknown" && datum.shape === "list");
}

export function isEqual(a: Datum | undefined, b: Datum | undefined): Answer {
  return a && b && couldShareClass(a, b) && equal(a, b);
}

/** `eq` and `equal` agree on symbols and small integers; two other equal objects may or may not be the same one. */
export function isSame(a: Datum | undefined, b: Datum | undefined): Answer {
  const hasIdentity = symbolName(a) === undefined && !(a?.kind === "integer" && typeof a.value === "number");
  // Their contents are not compared: they may be vast, or have changed.
  if (a && b && a.kind === b.kind && "items" in a && hasIdentity)
    return a.kind === "list" && isNil(b) ? false : undefined;
  const answer = isEqual(a, b);
  return answer && hasIdentity ? undefined : answer;
}

export function member(same: typeof isEqual): PureFunction {
  return ([item, list], { at }) => {
    const items = elements(list);
    const index = items?.findIndex((candidate) => same(item, candidate) !== false) ?? -1;
    if (!items || (index >= 0 && !same(item, items[index]))) return undefined;
    return index >= 0 && isCons(list) ? restOf(list, index) : makeList([], at);
  };
}

function arithmetic(operate: (a: number, b: number) => number): PureFunction {
  return (args, { at }) => {
    if (args.some((arg) => arg.kind === "float")) return makeUnknown(at, "float");
    if (args.length < 2 || !args.every(isNumber)) return undefined;
    const exact = (value: number): number => (Number.isSafeInteger(value) ? value + 0 : Number.NaN);
    const value = args.map((arg) => exact(Number(arg.value))).reduce((a, b) => exact(operate(a, b)));
    return Number.isSafeInteger(value) ? makeInteger(value, at) : makeUnknown(at, "integer");
  };
}

function comparison(holds: (a: number, b: number) => boolean): PureFunction {
  return (args, { at }) => {
    const values =
      args.every(isNumber) && args.every(({ value }) => typeof value === "number")
        ? args.map((arg) => Number(arg.value))
        : undefined;
    return makeBoolean(
      values?.every((value, index) => index === 0 || holds(values[index - 1] ?? value, value)),
      at,
    );
  };
}

function nth(index: number, list: Datum | undefined, at: Span): Datum | undefined {
  if (list?.kind === "list" && list.items[index]) return list.items[index];
  return elements(list) && index >= 0 ? makeSymbol("nil", at) : undefined;
}

const kbd: PureFunction = ([keys], { at }) => {
  const events = keys?.kind === "string" ? parseKbd(keys.value)?.events : undefined;
  if (!events) return makeOneOf([makeUnknown(at, "string"), makeUnknown(at, "vector")], at);
  if (events.every((event): event is number => typeof event === "number" && event < 128))
    return makeString(String.fromCharCode(...events), at);
  const items = events.map((event) => (typeof event === "number" ? makeInteger(event, at) : makeSymbol(event, at)));
  return { kind: "vector", items, start: at.start, end: at.end, computed: true };
};

const every: PureFunction = ([test, list], { at, apply }) => {
  const items = elements(list);
  if (!test || !items) return undefined;
  for (const item of items) {
    const result = apply(test, [item]);
    // A call of which we only know the kind of result may as well signal.
    if (result.kind === "unknown") return undefined;
    if (!isTruthy(result)) return makeBoolean(false, at);
  }
  return makeBoolean(true, at);
};

/** We give uninterned symbols names of our own. */
export function stringOf(datum: Datum | undefined): string | undefined {
  if (datum?.kind === "symbol" && datum.uninterned) return undefined;
  return datum?.kind === "string" ? datum.value : symbolName(datum);
}

function formatted(letter: string, arg: Datum): string | undefined {
  if (arg.kind === "integer") return String(arg.value);
  const text = stringOf(arg);
  if (letter === "d") return text === undefined ? undefined : exit();
  if (letter === "s") return text;
  if (text === undefined || !/^[a-z:][\w:/*+-]*$/i.test(text)) return undefined;
  return arg.kind === "string" ? `"${text}"` : text;
}

const format: PureFunction = ([template, ...args], { at, budget }) => {
  if (template?.kind !== "string") return undefined;
  budget.spend(template.value.length / 16);
  let [text, next] = ["", 0];
  for (const [part, letter] of template.value.matchAll(/%(.?)|[^%]+/gs)) {
    if (letter !== undefined && !/^[sSd%]$/.test(letter)) return undefined;
    const piece = letter === undefined ? part : letter === "%" ? letter : formatted(letter, args[next++] ?? exit());
    if (piece === undefined) return undefined;
    budget.spend(piece.length / 4);
    text += piece;
  }
  return makeString(text, at);
};

/** Two of the predicates have more to say than t. */
export function applyPredicate(name: string, value: Datum, scope: Scope, at: Span): Datum {
  const answer = testPredicate(name, value, scope);
  const shape = name === "proper-list-p" ? "integer" : name === "facep" ? "vector" : undefined;
  if (!shape || answer === false) return makeBoolean(answer, at);
  const items = shape === "integer" ? elements(value) : undefined;
  const result = items ? makeInteger(items.length, at) : makeUnknown(at, shape);
  return answer ? result : makeOneOf([result, makeSymbol("nil", at)], at);
}

const identity: PureFunction = ([value]) => value;

const copy: PureFunction = ([value], { at }) =>
  value?.kind === "list" ? makeList(value.items, at, value.tail) : value;

/** Where the key stands in a property list: past the end if nowhere, and undefined if that is not known. */
export function keyIndex(items: readonly Datum[], key: Datum | undefined): number | undefined {
  const index = items.findIndex((item, place) => place % 2 === 0 && isSame(item, key) !== false);
  return index < 0 ? items.length : isSame(items[index], key) ? index : undefined;
}

export const PURE_FUNCTIONS = new Map<string, PureFunction>(
  Object.entries<PureFunction>({
    list: (args, { at }) => makeList(args, at),
    cons: ([head, tail], invocation) => head && append([makeList([head], invocation.at), tail ?? exit()], invocation),
    append,
    nconc: (lists, invocation) =>
      lists.slice(0, -1).every((list) => list.kind === "unknown" || elements(list))
        ? append(lists, invocation)
        : undefined,
    vector: (items, { at }) => ({ kind: "vector", items, start: at.start, end: at.end, computed: true }),
    identity,
    purecopy: identity,
    "copy-sequence": copy,
    // These share more than Emacs's copies do, which can only make more unknown.
    "copy-tree": identity,
    "copy-alist": ([list]) => (list?.kind === "unknown" || elements(list) ? list : undefined),
    reverse: ([list], { at }) => (elements(list) ? makeList(elements(list)?.toReversed() ?? [], at) : undefined),
    car: ([list], { at }) => nth(0, list, at),
    cadr: ([list], { at }) => nth(1, list, at),
    nth: ([index, list], { at }) => (index?.kind === "integer" ? nth(Number(index.value), list, at) : undefined),
    cdr: ([list]) => (isCons(list) ? restOf(list) : isNil(list) ? list : undefined),
    "car-safe": ([list], { at }) =>
      isCons(list) ? list.items[0] : list?.kind === "unknown" ? undefined : makeSymbol("nil", at),
    length: ([sequence], { at }) => {
      const length =
        sequence?.kind === "string"
          ? countCodePoints(sequence.value)
          : (sequence?.kind === "vector" ? sequence.items : elements(sequence))?.length;
      return length === undefined ? undefined : makeInteger(length, at);
    },
    concat: (args, { at, budget }) => {
      const parts = args.map((arg) => (arg.kind === "string" ? arg.value : isNil(arg) ? "" : undefined));
      for (const part of parts) budget.spend((part?.length ?? 0) / 4);
      return parts.includes(undefined) ? undefined : makeString(parts.join(""), at);
    },
    "symbol-name": ([symbol], { at }) =>
      symbol?.kind === "symbol" && !symbol.uninterned ? makeString(symbol.name, at) : undefined,
    intern: ([name], { at }) =>
      name?.kind === "string" && name.value.length <= LIMITS.symbolLength ? makeSymbol(name.value, at) : undefined,
    kbd,
    format,
    "plist-get": ([list, key], { at }) => {
      const items = elements(list);
      const index = items && keyIndex(items, key);
      return index === undefined ? undefined : (items?.[index + 1] ?? makeSymbol("nil", at));
    },
    mapcar: ([callee, list], { at, apply }) => {
      const items = list?.kind === "vector" ? list.items : elements(list);
      return (
        callee &&
        items &&
        makeList(
          items.map((item) => apply(callee, [item])),
          at,
        )
      );
    },
    funcall: ([callee, ...args], { apply }) => callee && apply(callee, args),
    "seq-every-p": every,
    "cl-every": every,
    eq: ([a, b], { at }) => makeBoolean(isSame(a, b), at),
    equal: ([a, b], { at }) => makeBoolean(isEqual(a, b), at),
    memq: member(isSame),
    member: member(isEqual),
    "+": arithmetic((a, b) => a + b),
    "-": arithmetic((a, b) => a - b),
    "*": arithmetic((a, b) => a * b),
    "/": arithmetic((a, b) => (b === 0 ? exit() : (a - (a % b)) / b)),
    "=": comparison((a, b) => a === b),
    "<": comparison((a, b) => a < b),
    ">": comparison((a, b) => a > b),
    "<=": comparison((a, b) => a <= b),
    ">=": comparison((a, b) => a >= b),
  }),
);

type Outcome = Shape | "string-or-nil" | "boolean";

const FUNCTION_OUTCOMES = keyByWord<Outcome>({
  string: `concat format format-message format-time-string string make-string char-to-string number-to-string symbol-name
    mapconcat string-join string-trim propertize replace-regexp-in-string substitute-command-keys prin1-to-string rx
    rx-to-string regexp-opt regexp-quote expand-file-name file-truename file-name-concat file-name-as-directory
    file-name-nondirectory directory-file-name abbreviate-file-name convert-standard-filename substitute-in-file-name
    locate-user-emacs-file temporary-file-directory system-name shell-quote-argument key-description`,
  "string-or-nil": "executable-find getenv locate-file locate-library file-name-directory",
  integer:
    "length string-width string-to-char round floor ceiling truncate ash logior logand frame-width frame-height window-width window-height",
  float: "float float-time",
  number: "+ - * / 1+ 1- max min abs expt mod string-to-number",
  symbol: "intern make-symbol",
  list: "mapcar split-string number-sequence make-list directory-files",
  cons: "make-sparse-keymap make-keymap",
  vector: "vconcat make-vector",
  function: "apply-partially",
  boolean:
    "featurep fboundp boundp file-exists-p file-directory-p file-executable-p file-readable-p version< version<= string= string-equal",
});

const VARIABLE_OUTCOMES = keyByWord<Outcome>({
  string:
    "user-emacs-directory temporary-file-directory data-directory exec-directory invocation-directory emacs-version shell-file-name null-device regexp-unmatchable",
  integer: "most-positive-fixnum most-negative-fixnum emacs-major-version emacs-minor-version",
  symbol: "system-type",
});

function unknownWith(outcome: Outcome | undefined, at: Span): Datum {
  if (outcome === "boolean") return makeBoolean(undefined, at);
  return outcome === "string-or-nil"
    ? makeOneOf([makeUnknown(at, "string"), makeSymbol("nil", at)], at)
    : makeUnknown(at, outcome);
}

export function unknownResult(functionName: string, at: Span): Datum {
  return unknownWith(FUNCTION_OUTCOMES.get(functionName), at);
}

export function unknownVariable(name: string, at: Span): Datum {
  return unknownWith(VARIABLE_OUTCOMES.get(name), at);
}
