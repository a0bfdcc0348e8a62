/** The pure functions that macros use to take their arguments apart, beyond those that values need. */
import {
  cdr,
  type Datum,
  elements,
  isCons,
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
import { words } from "../syntax/text";
import { isTruthy } from "./predicates";
import { append, isEqual, isSame, PURE_FUNCTIONS, type PureFunction, stringOf } from "./pure-functions";

let symbolCount = 0;

function nil(at: Span): Datum {
  return makeSymbol("nil", at);
}

/** `cadr` and its kin, from the letters between `c` and `r`. */
function accessor(path: string): PureFunction {
  return ([list]) =>
    [...path].reduceRight<Datum | undefined>((value, letter) => {
      if (!isCons(value)) return isNil(value) ? value : undefined;
      return letter === "a" ? value.items[0] : cdr(value);
    }, list);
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
    // What we cannot work out stays in: it is as unknown there as it is gone.
    return (
      items &&
      makeList(
        items.filter((other) => same(item, other) !== true),
        at,
      )
    );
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
  return ([number], { at }) => (number?.kind === "integer" ? makeInteger(Number(number.value) + by, at) : undefined);
}

function keyIndex(items: readonly Datum[], key: Datum | undefined): number {
  return pairs(items).findIndex(([candidate]) => isSame(candidate, key)) * 2;
}

export const plistWithout: PureFunction = ([list, key], { at }) => {
  const items = elements(list);
  return items && makeList(keyIndex(items, key) < 0 ? items : items.toSpliced(keyIndex(items, key), 2), at);
};

const TABLE: Record<string, PureFunction | undefined> = {
  ...Object.fromEntries(
    words("aa da dd add ddd ada dad daa aad addd dddd").map((path) => [`c${path}r`, accessor(path)]),
  ),
  "cl-first": accessor("a"),
  "cl-second": accessor("ad"),
  "cl-third": accessor("add"),
  "cl-rest": accessor("d"),
  "cdr-safe": ([list], { at }) => (isCons(list) ? cdr(list) : list?.kind === "unknown" ? undefined : nil(at)),
  nreverse: PURE_FUNCTIONS.get("reverse"),
  "seq-map -map cl-mapcar": (args, invocation) =>
    args.length === 2 ? PURE_FUNCTIONS.get("mapcar")?.(args, invocation) : undefined,
  "intern-soft": PURE_FUNCTIONS.get("intern"),
  "make-symbol gensym cl-gensym": (_, { at }) => ({ ...makeSymbol(`g${symbolCount++}`, at), uninterned: true }),
  nthcdr: ([count, list], { at }) =>
    count?.kind === "integer" && elements(list) ? makeList(itemsOf(list).slice(Number(count.value)), at) : undefined,
  last: ([list, count], { at }) => (elements(list) && !count ? makeList(itemsOf(list).slice(-1), at) : undefined),
  butlast: ([list, count], { at }) => (elements(list) && !count ? makeList(itemsOf(list).slice(0, -1), at) : undefined),
  "ensure-list": ([value], { at }) =>
    !value || value.kind === "unknown"
      ? undefined
      : value.kind === "list" || isNil(value)
        ? value
        : makeList([value], at),
  "cl-list*": (args, { at }) => makeList(args.slice(0, -1), at, args.at(-1)),
  "macroexp-progn": ([body], { at }) => body && makeList([makeSymbol("progn", at)], at, body),
  "macroexp-quote": ([value], { at }) => value && makeList([makeSymbol("quote", at), value], at),
  "seq-partition": ([list, size], { at }) =>
    size?.kind === "integer" && size.value === 2 && elements(list)
      ? makeList(
          pairs(itemsOf(list)).map(([a, b]) => makeList(b ? [a, b] : [a], at)),
          at,
        )
      : undefined,
  assq: association(isSame),
  assoc: association(isEqual),
  "delq remq": without(isSame),
  "delete remove": without(isEqual),
  "seq-filter cl-remove-if-not -filter": filter(true),
  "seq-remove cl-remove-if -remove": filter(false),
  "mapc seq-do": mapped((_, [, list]) => list),
  "mapcan cl-mapcan seq-mapcat": mapped((results, _, invocation) =>
    append([...results, nil(invocation.at)], invocation),
  ),
  mapconcat: mapped((results, [, , separator], { at, budget }) => {
    const texts = results.map(stringOf);
    for (const text of texts) budget.spend(text?.length);
    const between = !separator || isNil(separator) ? "" : stringOf(separator);
    return between === undefined || texts.includes(undefined) ? undefined : makeString(texts.join(between), at);
  }),
  apply: ([callee, ...args], { apply }) => {
    const spread = elements(args.at(-1));
    return callee && spread && apply(callee, [...args.slice(0, -1), ...spread]);
  },
  "plist-member": ([list, key], { at }) => {
    const items = elements(list);
    return items && makeList(keyIndex(items, key) < 0 ? [] : items.slice(keyIndex(items, key)), at);
  },
  "plist-put": ([list, key, value], { at }) => {
    const items = elements(list);
    if (!items || !key || !value) return undefined;
    const index = keyIndex(items, key);
    return makeList(items.toSpliced(index < 0 ? items.length : index, 2, key, value), at);
  },
  eql: ([a, b], { at }) => makeBoolean(isSame(a, b), at),
  "1+": step(1),
  "1-": step(-1),
  zerop: ([number], { at }) => (number?.kind === "integer" ? makeBoolean(number.value === 0, at) : undefined),
  "format-message": PURE_FUNCTIONS.get("format"),
  "string= string-equal": onStrings((a, b) => a === b),
  "string-prefix-p": onStrings((prefix, text) => text.startsWith(prefix)),
  "string-suffix-p": onStrings((suffix, text) => text.endsWith(suffix)),
  "string-remove-prefix": onStrings((prefix, text) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  "string-remove-suffix": onStrings((suffix, text) =>
    suffix && text.endsWith(suffix) ? text.slice(0, -suffix.length) : text,
  ),
  downcase: onStrings((text) => text.toLowerCase()),
  upcase: onStrings((text) => text.toUpperCase()),
  substring: ([text, ...ends], { at }) => {
    const [from, to] = ends.map((end) => (end.kind === "integer" ? Number(end.value) : undefined));
    const areKnown = ends.every((end) => end.kind === "integer" || isNil(end));
    return text?.kind === "string" && areKnown ? makeString(text.value.slice(from, to), at) : undefined;
  },
};

export const MACRO_FUNCTIONS: ReadonlyMap<string, PureFunction | undefined> = new Map([
  ...PURE_FUNCTIONS,
  ...Object.entries(TABLE).flatMap(([names, pure]) => words(names).map((name) => [name, pure] as const)),
]);
