/** Lisp data, as read from text or worked out from it. */
import { charged } from "./effort";
import type { Budget } from "./limits";

/** UTF-16 offsets. Data read from a form count from the start of that form, so they survive edits elsewhere. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The span of data that stands in no text. */
export const NOWHERE: Span = { start: 0, end: 0 };

interface Node extends Span {
  /** The span holds the expression that gave this value, not the value itself: never edit it as one. */
  readonly computed?: boolean;
}

export interface Sym extends Node {
  readonly kind: "symbol";
  readonly name: string;
  readonly uninterned?: boolean;
}

/** Narrower than `Sym`, so that failing `isName` does not rule out a symbol. */
export type Name = Sym & { readonly name: string & { readonly isName: true } };

export interface Integer extends Node {
  readonly kind: "integer";
  /** A bigint only past the safe range, so `===` compares any two. */
  readonly value: number | bigint;
  readonly character?: boolean;
}

export interface Float extends Node {
  readonly kind: "float";
  readonly value: number;
}

export interface Str extends Node {
  readonly kind: "string";
  /** Raw bytes stand as the lone surrogates U+DC80 to U+DCFF. */
  readonly value: string;
  /** The literal as written, with its quotes. */
  readonly literal?: string;
}

/** Flattened as Emacs does: `(a . (b))` has two items and no tail. */
export interface List extends Node {
  readonly kind: "list";
  readonly items: readonly Datum[];
  /** The last cdr, unless that is nil. */
  readonly tail?: Datum;
  /** What was written after a dot, and how many items precede it. */
  readonly dot?: { readonly index: number; readonly cdr: Datum };
}

export interface Vector extends Node {
  readonly kind: "vector";
  readonly items: readonly Datum[];
}

/** An object whose contents no type looks into. */
export interface Opaque extends Node {
  readonly kind: "record" | "hash-table" | "byte-code" | "char-table" | "bool-vector";
}

export type Shape = "string" | "integer" | "float" | "number" | "symbol" | "list" | "cons" | "vector" | "function";

/** A value that we cannot work out, with whatever we do know of it. */
export interface Unknown extends Node {
  readonly kind: "unknown";
  readonly shape?: Shape;
  /** It is one of these. */
  readonly alternatives?: readonly Datum[];
  /** The `lambda` form that made this function. */
  readonly lambda?: List;
}

export type Datum = Sym | Integer | Float | Str | List | Vector | Opaque | Unknown;

export function makeSymbol(name: string, { start, end }: Span): Sym {
  return { kind: "symbol", name, start, end, computed: true };
}

export function makeString(value: string, { start, end }: Span): Str {
  return { kind: "string", value, start, end, computed: true };
}

export function makeInteger(value: number, { start, end }: Span): Integer {
  return { kind: "integer", value, start, end, computed: true };
}

export function makeUnknown({ start, end }: Span, shape?: Shape): Unknown {
  return { kind: "unknown", shape, start, end, computed: true };
}

export function makeBoolean(value: boolean | undefined, at: Span): Datum {
  if (value !== undefined) return makeSymbol(value ? "t" : "nil", at);
  return makeOneOf([makeSymbol("t", at), makeSymbol("nil", at)], at);
}

export function makeOneOf(values: readonly Datum[], { start, end }: Span): Datum {
  const alternatives = values.flatMap(possibleValues);
  if (alternatives.length === 1 && alternatives[0]) return alternatives[0];
  return { kind: "unknown", alternatives, start, end, computed: true };
}

export function makeList(items: readonly Datum[], { start, end }: Span, last?: Datum): Datum {
  if (last && items.length === 0) return last;
  if (last?.kind === "list") {
    return { kind: "list", items: items.concat(last.items), tail: last.tail, start, end, computed: true };
  }
  return { kind: "list", items, tail: last && !isNil(last) ? last : undefined, start, end, computed: true };
}

export function makeQuote(datum: Datum, head = "quote"): Datum {
  return makeList([makeSymbol(head, datum), datum], datum);
}

export function possibleValues(datum: Datum): readonly Datum[] {
  return (datum.kind === "unknown" && datum.alternatives) || [datum];
}

export function isNil(datum: Datum | undefined): boolean {
  return datum?.kind === "list" ? datum.items.length === 0 : symbolName(datum) === "nil";
}

export function isCons(datum: Datum | undefined): datum is List & { readonly items: readonly [Datum, ...Datum[]] } {
  return datum?.kind === "list" && datum.items.length > 0;
}

/** Also "nil" for `()`. */
export function symbolName(datum: Datum | undefined): string | undefined {
  if (datum?.kind === "symbol") return datum.uninterned ? `#:${datum.name}` : datum.name;
  return datum?.kind === "list" && datum.items.length === 0 ? "nil" : undefined;
}

export function isKeyword(datum: Datum | undefined): datum is Sym & { readonly name: `:${string}` } {
  return datum?.kind === "symbol" && datum.name.startsWith(":");
}

/** A symbol that can name something: not nil, t or a keyword. */
export function isName(datum: Datum | undefined): datum is Name {
  return datum?.kind === "symbol" && datum.name !== "nil" && datum.name !== "t" && !datum.name.startsWith(":");
}

export function isNumber(datum: Datum | undefined): datum is Integer | Float {
  return datum?.kind === "integer" || datum?.kind === "float";
}

/** The items of a proper list, nil included. */
export function elements(datum: Datum | undefined): readonly Datum[] | undefined {
  if (datum?.kind === "list") return datum.tail ? undefined : datum.items;
  return isNil(datum) ? [] : undefined;
}

const NO_DATA: readonly Datum[] = [];

/** The items of a list, whatever ends it; none for anything else. */
export function itemsOf(datum: Datum | undefined): readonly Datum[] {
  return datum?.kind === "list" ? datum.items : NO_DATA;
}

export function headName(datum: Datum | undefined): string | undefined {
  return datum?.kind === "list" ? symbolName(datum.items[0]) : undefined;
}

export function cdr(list: List): Datum {
  if (list.dot?.index === 1) return list.dot.cdr;
  const rest = list.items.slice(1);
  const start = rest[0]?.start ?? list.start;
  const end = (list.tail ?? rest.at(-1) ?? list).end;
  return makeList(rest, start <= end ? { start, end } : list, list.tail);
}

/** X, of `(HEAD X)`. */
export function argumentOf(datum: Datum | undefined, head: string): Datum | undefined {
  return datum?.kind === "list" && datum.items.length === 2 && !datum.tail && headName(datum) === head
    ? datum.items[1]
    : undefined;
}

/** X, of `'X` or `#'X`. */
export function quoted(datum: Datum | undefined): Datum | undefined {
  return argumentOf(datum, "quote") ?? argumentOf(datum, "function");
}

export function childrenOf(datum: Datum): readonly Datum[] {
  if (datum.kind !== "list" && datum.kind !== "vector") return NO_DATA;
  return charged(datum.kind === "list" && datum.tail ? [...datum.items, datum.tail] : datum.items);
}

/** Visits `datum` and all inside it; `visit` returns false to skip what is inside. */
export function walk(datum: Datum, visit: (datum: Datum) => unknown): void {
  if (visit(datum) === false) return;
  for (const child of childrenOf(datum)) walk(child, visit);
}

export function mentions(datum: Datum, name: string | undefined): boolean {
  return datum.kind === "symbol" ? datum.name === name : childrenOf(datum).some((child) => mentions(child, name));
}

export function stringsIn(datum: Datum): string[] {
  return datum.kind === "string" ? [datum.value] : childrenOf(datum).flatMap(stringsIn);
}

export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

/** The data around `offset`, outermost first. */
export function pathTo(datum: Datum, offset: number): Datum[] {
  if (!touches(datum, offset)) return [];
  const child = childrenOf(datum).findLast((candidate) => touches(candidate, offset));
  return child ? [datum, ...pathTo(child, offset)] : [datum];
}

/** A copy that stands wholly at `at`: a value from elsewhere, as seen from the name that refers to it. */
export function relocate(datum: Datum, at: Span, budget: Budget): Datum {
  const place = { start: at.start, end: at.end, computed: true };
  const move = (inner: Datum): Datum => budget.nested(() => relocate(inner, at, budget));
  switch (datum.kind) {
    case "list":
      return { kind: "list", items: datum.items.map(move), tail: datum.tail && move(datum.tail), ...place };
    case "vector":
      return { kind: "vector", items: datum.items.map(move), ...place };
    case "string":
      // The copy is cheap, but each is searched and printed in full.
      budget.spend(datum.value.length >> 6);
      return { ...datum, ...place };
    case "unknown":
      return { ...datum, alternatives: datum.alternatives?.map(move), ...place };
    default:
      return { ...datum, ...place };
  }
}

/** A copy whose spans count in another text. */
export function mapSpans(datum: Datum, move: (span: Span) => Span): Datum {
  const { start, end } = move(datum);
  const map = (inner: Datum): Datum => mapSpans(inner, move);
  if (datum.kind === "vector") return { ...datum, items: datum.items.map(map), start, end };
  if (datum.kind === "string" && end - start !== datum.end - datum.start)
    return { ...datum, literal: undefined, start, end };
  if (datum.kind !== "list") return { ...datum, start, end };
  const { dot } = datum;
  const before = datum.items.slice(0, dot?.index).map(map);
  if (!dot) return { ...datum, items: before, tail: datum.tail && map(datum.tail), start, end };
  return dottedList(before, map(dot.cdr), { start, end });
}

/** `(ITEMS . LAST)`, as written. */
export function dottedList(items: readonly Datum[], last: Datum, { start, end }: Span): List {
  const dot = { index: items.length, cdr: last };
  if (last.kind === "list") return { kind: "list", items: items.concat(last.items), tail: last.tail, dot, start, end };
  return { kind: "list", items, tail: isNil(last) ? undefined : last, dot, start, end };
}

export function shift({ start, end }: Span, by: number): Span {
  return { start: start + by, end: end + by };
}

/** The first of each two items, with the second if there is one. */
export function pairs(items: readonly Datum[]): [Datum, Datum | undefined][] {
  return items.flatMap((item, index): [Datum, Datum | undefined][] => (index % 2 ? [] : [[item, items[index + 1]]]));
}

/** Emacs's `equal`; undefined when that depends on something unknown. */
export function equal(a: Datum, b: Datum): boolean | undefined {
  if (a.kind === "unknown" || b.kind === "unknown") return undefined;
  if (symbolName(a) !== undefined || symbolName(b) !== undefined) return symbolName(a) === symbolName(b);
  if (a.kind !== b.kind) return false;
  if ("value" in a && "value" in b) return Object.is(a.value, b.value);
  if (!("items" in a && "items" in b)) return undefined;
  const [tailA, tailB] = [a, b].map((datum) => (datum.kind === "list" ? datum.tail : undefined));
  let result: boolean | undefined = true;
  if (a.items.length !== b.items.length || !tailA !== !tailB) {
    if (tailA?.kind !== "unknown" && tailB?.kind !== "unknown") return false;
    result = undefined;
  } else if (tailA && tailB) result = equal(tailA, tailB);
  for (const [index, item] of a.items.entries()) {
    const other = b.items[index];
    const same = other && equal(item, other);
    if (same === false || result === false) return false;
    if (same === undefined) result = undefined;
  }
  return result;
}

/** As code, it reads no variable and calls nothing. */
export function isConstant(form: Datum | undefined): boolean {
  return form !== undefined && (quoted(form) !== undefined || (form.kind !== "list" && !isName(form)));
}
