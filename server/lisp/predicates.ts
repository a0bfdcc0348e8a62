/** Emacs's type predicates, answering yes, no or undefined. */
import { isValidKey } from "../emacs/keys";
import { type Datum, elements, headName, isNil, possibleValues, type Shape } from "../syntax/datum";
import { MAX_CHARACTER } from "../syntax/escapes";
import { words } from "../syntax/text";
import type { Scope } from "./scope";

export type Answer = boolean | undefined;

/** Every value is in exactly one class. */
const CLASSES = words(
  "nil t keyword symbol integer float string cons vector closure byte-code record hash-table char-table bool-vector",
);
const SYMBOLS = "nil t keyword symbol";
const ARRAYS = "string vector char-table bool-vector";

const SHAPE_CLASSES: Readonly<Record<Shape, readonly string[]>> = {
  string: ["string"],
  integer: ["integer"],
  float: ["float"],
  number: ["integer", "float"],
  symbol: words(SYMBOLS),
  list: ["nil", "cons"],
  cons: ["cons"],
  vector: ["vector"],
  // Without lexical binding, a lambda is a list.
  function: ["closure", "cons"],
};

interface Predicate {
  /** The classes whose values all pass. */
  readonly always: readonly string[];
  /** The classes for which `test` decides. */
  readonly sometimes: readonly string[];
  readonly test?: (value: Datum, scope: Scope) => Answer;
}

function predicate(always: string, sometimes = "", test?: Predicate["test"]): Predicate {
  return { always: words(always), sometimes: words(sometimes), test };
}

function integerWithin(min: number, max: number): Predicate {
  return predicate("", "integer", (value) => value.kind === "integer" && value.value >= min && value.value <= max);
}

export function all(answers: readonly Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

export function any(answers: readonly Answer[]): Answer {
  return answers.includes(true) ? true : answers.includes(undefined) ? undefined : false;
}

/** The answer that all agree on. */
export function unanimous<T>(answers: readonly T[]): T | undefined {
  return answers.every((answer) => answer === answers[0]) ? answers[0] : undefined;
}

function isProper(value: Datum): Answer {
  return value.kind === "list" && value.tail?.kind === "unknown" ? undefined : elements(value) !== undefined;
}

function isFace(value: Datum, scope: Scope): Answer {
  const name = value.kind === "symbol" ? value.name : value.kind === "string" ? value.value : undefined;
  if (name === undefined) return undefined;
  return scope.has("face", name) || (name === "" || /[\s#]/.test(name) ? false : undefined);
}

const PREDICATES = new Map<string, Predicate>(
  Object.entries({
    null: predicate("nil"),
    not: predicate("nil"),
    booleanp: predicate("nil t"),
    symbolp: predicate(SYMBOLS),
    keywordp: predicate("keyword"),
    integerp: predicate("integer"),
    "integer-or-marker-p": predicate("integer"),
    fixnump: integerWithin(-(2 ** 61), 2 ** 61 - 1),
    natnump: integerWithin(0, Infinity),
    wholenump: integerWithin(0, Infinity),
    characterp: integerWithin(0, MAX_CHARACTER),
    floatp: predicate("float"),
    numberp: predicate("integer float"),
    "number-or-marker-p": predicate("integer float"),
    stringp: predicate("string"),
    "string-or-null-p": predicate("string nil"),
    "char-or-string-p": { ...integerWithin(0, MAX_CHARACTER), always: ["string"] },
    consp: predicate("cons"),
    listp: predicate("nil cons"),
    atom: predicate(CLASSES.filter((name) => name !== "cons").join(" ")),
    "proper-list-p": predicate("nil", "cons", isProper),
    "list-of-strings-p": predicate("nil", "cons", (value, scope) =>
      all([isProper(value), ...(elements(value) ?? []).map((item) => testPredicate("stringp", item, scope))]),
    ),
    vectorp: predicate("vector"),
    arrayp: predicate(ARRAYS),
    sequencep: predicate(`nil cons ${ARRAYS}`),
    "hash-table-p": predicate("hash-table"),
    "char-table-p": predicate("char-table"),
    functionp: predicate("closure byte-code", "symbol cons", (value, scope) => {
      if (value.kind === "symbol") return scope.isFunction(value.name);
      return value.kind === "list" && (value.items[0]?.kind === "unknown" || headName(value) === "closure")
        ? undefined
        : headName(value) === "lambda";
    }),
    facep: predicate("", "symbol string", isFace),
    keymapp: predicate("", "symbol cons", (value) =>
      value.kind === "symbol" ? undefined : headName(value) === "keymap",
    ),
    "key-valid-p": predicate("", "string", (value) => value.kind === "string" && isValidKey(value.value)),
    always: predicate(CLASSES.join(" ")),
    ignore: predicate(""),
  }),
);

export function isTypePredicate(name: string): boolean {
  return PREDICATES.has(name);
}

export function classesOf(value: Datum): readonly string[] {
  if (value.kind === "unknown") return value.shape ? SHAPE_CLASSES[value.shape] : CLASSES;
  if (isNil(value)) return ["nil"];
  if (value.kind === "list") return ["cons"];
  if (value.kind !== "symbol") return [value.kind];
  return [value.name === "t" ? "t" : value.name.startsWith(":") ? "keyword" : "symbol"];
}

export function testPredicate(name: string, datum: Datum, scope: Scope): Answer {
  const known = PREDICATES.get(name);
  if (!known) return undefined;
  const test = (value: Datum): Answer[] => {
    if (name === "functionp" && value.kind === "unknown" && value.shape === "function") return [true];
    return classesOf(value).map((valueClass) => {
      if (!known.sometimes.includes(valueClass)) return known.always.includes(valueClass);
      return value.kind === "unknown" ? undefined : known.test?.(value, scope);
    });
  };
  return unanimous(possibleValues(datum).flatMap(test));
}

/** Whether a value counts as true. */
export function isTruthy(datum: Datum): Answer {
  return unanimous(
    possibleValues(datum)
      .flatMap((value) => (value.kind === "unknown" && value.lambda ? ["closure"] : classesOf(value)))
      .map((name) => name !== "nil"),
  );
}

/** False when the two cannot be of one kind, as an unknown string and a symbol cannot. */
export function couldShareClass(a: Datum, b: Datum): boolean {
  return classesOf(a).some((name) => classesOf(b).includes(name));
}
