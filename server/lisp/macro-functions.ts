/** The pure functions that macros use to take their arguments apart, beyond those that values need. */
import {
  type Datum,
  elements,
  isCons,
  isName,
  isNil,
  itemsOf,
  makeBoolean,
  makeInteger,
  makeList,
  makeString,
  makeSymbol,
  pairs,
  type Span,
} from "../syntax/datum";
import { byWords, words } from "../syntax/text";
import { consOnto, restOf, sharing } from "./cells";
import { temporary } from "./code";
import { isTruthy } from "./predicates";
import { isEqual, isSame, keyIndex, member, PURE_FUNCTIONS, type PureFunction, stringOf } from "./pure-functions";
import { exit } from "./signatures";

function nil(at: Span): Datum {
  return makeSymbol("nil", at);
}

/** `cadr` and its kin, from the letters between `c` and `r`. */
function accessor(path: string): PureFunction {
  return ([list]) =>
    [...path].reduceRight<Datum | undefined>((value, letter) => {
      if (!isCons(value)) return !value || value.kind === "unknown" ? undefined : isNil(value) ? value : exit();
      return letter === "a" ? value.items[0] : restOf(value);
    }, list);
}

/** Only for text whose characters are each one of JavaScript's, and whose case is plain. */
function isAscii(text: string | undefined): text is string {
  return text !== undefined && /^\p{ASCII}*$/u.test(text);
}

function changeCase(change: (text: string) => string): PureFunction {
  return ([text], { at }) =>
    text?.kind === "string" && isAscii(text.value) ? makeString(change(text.value), at) : undefined;
}

function onStrings(operate: (...texts: string[]) => string | boolean): PureFunction {
  return (args, { at }) => {
    const texts = args.map(stringOf).filter((text) => text !== undefined);
    if (texts.length !== operate.length || texts.length !== args.length) return undefined;
    const result = operate(...texts);
    return typeof result === "string" ? makeString(result, at) : makeBoolean(result, at);
  };
}

function association(same: typeof isSame): PureFunction {
  return ([key, list], { at }) => {
    const entries = elements(list);
    const found = entries?.find(
      (entry) => entry.kind === "unknown" || (isCons(entry) && same(key, entry.items[0]) !== false),
    );
    return entries && (found ? (same(key, itemsOf(found)[0]) ? found : undefined) : nil(at));
  };
}

function without(same: typeof isSame): PureFunction {
  return ([item, list], { at }) => {
    const items = elements(list);
    const answers = items?.map((other) => same(item, other));
    if (!items || !answers || answers.includes(undefined)) return undefined;
    const kept = items.filter((_, index) => !answers[index]);
    return kept.length === items.length ? list : makeList(kept, at);
  };
}

/** The result may share cells with the list. */
function shared(pure: PureFunction): PureFunction {
  return (args, invocation) => {
    const result = pure(args, invocation);
    return result && sharing(result, args[1]);
  };
}

function filter(keeps: boolean): PureFunction {
  return ([test, list], { at, apply }) => {
    const items = elements(list);
    const answers = test && items?.map((item) => isTruthy(apply(test, [item])));
    if (!items || !answers || answers.includes(undefined)) return undefined;
    return makeList(
      items.filter((_, index) => answers[index] === keeps),
      at,
    );
  };
}

/** A function that works on the list which `mapcar` would give. */
function mapped(
  finish: (results: readonly Datum[], ...rest: Parameters<PureFunction>) => Datum | undefined,
): PureFunction {
  return (args, invocation) => {
    const [callee, list] = args;
    const results = callee && elements(list)?.map((item) => invocation.apply(callee, [item]));
    return results && finish(results, args, invocation);
  };
}

function step(by: number): PureFunction {
  return ([number], invocation) => number && PURE_FUNCTIONS.get("+")?.([number, makeInteger(by, number)], invocation);
}

function restFrom(list: Datum | undefined, index: (items: readonly Datum[]) => number | undefined): Datum | undefined {
  const items = elements(list);
  const count = items && index(items);
  if (!items || count === undefined) return undefined;
  return isCons(list) ? restOf(list, Math.max(0, Math.min(count, items.length))) : list;
}

const TABLE: Record<string, PureFunction | undefined> = {
  ...Object.fromEntries(
    words("aa da dd add ddd ada dad daa aad addd dddd").map((path) => [`c${path}r`, accessor(path)]),
  ),
  "cl-first": accessor("a"),
  "cl-second": accessor("ad"),
  "cl-third": accessor("add"),
  "cl-rest": accessor("d"),
  "cdr-safe": ([list], { at }) => (isCons(list) ? restOf(list) : list?.kind === "unknown" ? undefined : nil(at)),
  nreverse: PURE_FUNCTIONS.get("reverse"),
  "seq-map -map cl-mapcar": PURE_FUNCTIONS.get("mapcar"),
  "make-symbol gensym cl-gensym": (_, { at }) => ({ ...temporary(), start: at.start, end: at.end }),
  nthcdr: ([count, list]) => restFrom(list, () => (count?.kind === "integer" ? Number(count.value) : undefined)),
  last: ([list, count]) => restFrom(list, (items) => (count ? undefined : items.length - 1)),
  butlast: ([list, count], { at }) => (elements(list) && !count ? makeList(itemsOf(list).slice(0, -1), at) : undefined),
  "ensure-list": ([value], { at }) =>
    !value || value.kind === "unknown"
      ? undefined
      : value.kind === "list" || isNil(value)
        ? value
        : makeList([value], at),
  "cl-list*": (args, invocation) =>
    PURE_FUNCTIONS.get("append")?.([makeList(args.slice(0, -1), invocation.at), ...args.slice(-1)], invocation),
  "macroexp-progn": ([body], { at }) => {
    if (!isCons(body)) return isNil(body) ? body : undefined;
    if (body.items.length > 1) return consOnto([makeSymbol("progn", at)], body, at);
    return body.tail ? undefined : body.items[0];
  },
  "macroexp-quote": ([value], { at }) => {
    if (!value || value.kind === "unknown") return undefined;
    return isName(value) || isCons(value) ? makeList([makeSymbol("quote", at), value], at) : value;
  },
  "seq-partition": ([list, size], { at }) =>
    size?.kind === "integer" && size.value === 2 && elements(list)
      ? makeList(
          pairs(itemsOf(list)).map(([a, b]) => makeList(b ? [a, b] : [a], at)),
          at,
        )
      : undefined,
  assq: association(isSame),
  assoc: association(isEqual),
  delq: without(isSame),
  delete: without(isEqual),
  remq: shared(without(isSame)),
  remove: shared(without(isEqual)),
  "seq-filter cl-remove-if-not -filter": shared(filter(true)),
  "seq-remove cl-remove-if -remove": shared(filter(false)),
  "mapc seq-do": mapped((_, [, list]) => list),
  "mapcan cl-mapcan": mapped((results, _, { at, apply }) => apply(makeSymbol("nconc", at), results)),
  "seq-mapcat": mapped((results, _, { at, apply }) => apply(makeSymbol("append", at), [...results, nil(at)])),
  mapconcat: mapped((results, [, , separator], { at, budget }) => {
    const textOf = (part: Datum): string | undefined =>
      part.kind === "string" ? part.value : isNil(part) ? "" : undefined;
    const texts = results.map(textOf);
    const between = separator ? textOf(separator) : "";
    for (const text of texts) budget.spend(((text?.length ?? 0) + (between?.length ?? 0)) / 4);
    return between === undefined || texts.includes(undefined) ? undefined : makeString(texts.join(between), at);
  }),
  apply: ([callee, ...args], { apply }) => {
    const spread = elements(args.at(-1));
    return callee && spread && apply(callee, [...args.slice(0, -1), ...spread]);
  },
  "plist-member": ([list, key]) => restFrom(list, (items) => keyIndex(items, key)),
  "plist-put": ([list, key, value], { at }) => {
    const items = elements(list);
    const index = items && items.length % 2 === 0 ? keyIndex(items, key) : undefined;
    return items && key && value && index !== undefined
      ? makeList(items.toSpliced(index, 2, key, value), at)
      : undefined;
  },
  "#remf": ([list, key], { at }) => {
    const items = elements(list);
    const index = items && items.length % 2 === 0 ? keyIndex(items, key) : undefined;
    return items && index !== undefined ? makeList(items.toSpliced(index, 2), at) : undefined;
  },
  eql: PURE_FUNCTIONS.get("eq"),
  memql: member(isSame),
  "1+": step(1),
  "1-": step(-1),
  zerop: ([number], { at }) => (number?.kind === "integer" ? makeBoolean(number.value === 0, at) : undefined),
  "format-message": (args, invocation) =>
    /[`']/.test(stringOf(args[0]) ?? "") ? undefined : PURE_FUNCTIONS.get("format")?.(args, invocation),
  "string= string-equal": onStrings((a, b) => a === b),
  "string-prefix-p": onStrings((prefix, text) => text.startsWith(prefix)),
  "string-suffix-p": onStrings((suffix, text) => text.endsWith(suffix)),
  "string-remove-prefix": onStrings((prefix, text) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  "string-remove-suffix": onStrings((suffix, text) =>
    suffix && text.endsWith(suffix) ? text.slice(0, -suffix.length) : text,
  ),
  downcase: changeCase((text) => text.toLowerCase()),
  upcase: changeCase((text) => text.toUpperCase()),
  substring: ([text, ...ends], { at }) => {
    const [from, to] = ends.map((end) => (end.kind === "integer" ? Number(end.value) : undefined));
    const areKnown = ends.every((end) => end.kind === "integer" || isNil(end));
    if (text?.kind !== "string" || !areKnown || !isAscii(text.value)) return undefined;
    const { length } = text.value;
    const [start = 0, end = length] = [from, to].map((place) =>
      place !== undefined && place < 0 ? place + length : place,
    );
    return start >= 0 && start <= end && end <= length ? makeString(text.value.slice(start, end), at) : exit();
  },
};

export const MACRO_FUNCTIONS: ReadonlyMap<string, PureFunction | undefined> = new Map([
  ...PURE_FUNCTIONS,
  ...byWords(TABLE),
]);
