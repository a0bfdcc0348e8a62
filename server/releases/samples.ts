/** Values that a type may accept: enough of them to try each of its alternatives once. */
import { type Datum, itemsOf, makeInteger, makeList, makeString, makeSymbol, NOWHERE, quoted } from "../syntax/datum";
import { match } from "../types/match";
import type { Type } from "../types/type";

export interface Sample {
  readonly value: Datum;
  /** Only a part that takes anything lets it in, so the author may never have meant it. */
  readonly isArbitrary: boolean;
}

const DEPTH = 6;
const MOST = 300;
const NIL = makeSymbol("nil", NOWHERE);
const ATOMS: readonly Datum[] = [
  makeString("text", NOWHERE),
  ...[1, 0, -1].map((value) => makeInteger(value, NOWHERE)),
  { kind: "float", value: 1.5, ...NOWHERE },
  ...["other", "ignore", "default"].map((name) => makeSymbol(name, NOWHERE)),
];

function plain(value: Datum): Sample {
  return { value, isArbitrary: false };
}

/** The first sample of every part, and then each part's others in turn. */
function combine(parts: readonly (readonly Sample[])[], build: (values: Datum[]) => Datum): Sample[] {
  const firsts = parts.flatMap((samples) => samples.slice(0, 1));
  if (firsts.length < parts.length) return [];
  const rows = [
    firsts,
    ...parts.flatMap((samples, index) => samples.slice(1).map((sample) => firsts.with(index, sample))),
  ];
  return rows.slice(0, MOST).map((row) => ({
    value: build(row.map(({ value }) => value)),
    isArbitrary: row.some(({ isArbitrary }) => isArbitrary),
  }));
}

function candidates(type: Type, inner: (type: Type) => Sample[]): Sample[] {
  // An inline part stands for its elements.
  const sequence = (types: readonly Type[]): Sample[] =>
    combine(types.map(inner), (values) =>
      makeList(
        values.flatMap((value, index) => (types[index]?.has(":inline") ? itemsOf(value) : [value])),
        NOWHERE,
      ),
    );
  const pair = ([car = NIL, cdr]: Datum[]): Datum => makeList([car], NOWHERE, cdr);
  const children = type.children();
  switch (type.matching()) {
    case "const":
      // `(const #'f)` and `(const "Tag" x)` are slips, and hold what nobody meant.
      return quoted(type.constant) || type.rest.length > 1 ? [] : [plain(type.constant)];
    case "choice":
      return children.flatMap(inner);
    case "set":
    case "repeat":
      return [...children.flatMap((child) => sequence([child])), plain(NIL)];
    case "list":
      return sequence(children);
    case "vector":
      return combine(children.map(inner), (items) => ({ kind: "vector", items, ...NOWHERE }));
    case "cons":
      return combine(children.map(inner), pair);
    case "alist":
      return [
        ...combine([type.keyType(), type.valueType()].map(inner), (both) => makeList([pair(both)], NOWHERE)),
        plain(NIL),
      ];
    case "plist":
      return [...sequence([type.keyType(), type.valueType()]), plain(NIL)];
    case "hook":
      return [plain(makeList([makeSymbol("ignore", NOWHERE)], NOWHERE)), plain(NIL)];
    case "lazy":
      return type.target ? inner(type.target) : [];
  }
  if (type.widget?.name === "other") return [plain(type.value ?? makeSymbol("other", NOWHERE))];
  if (/^(?:boolean|toggle|checkbox)$/.test(type.widget?.name ?? ""))
    return [plain(makeSymbol("t", NOWHERE)), plain(NIL)];
  const fitting = ATOMS.filter((value) => match(type, value).verdict === true);
  return fitting.map((value) => ({ value, isArbitrary: fitting.length === ATOMS.length }));
}

export function samplesOf(type: Type): Sample[] {
  // A type that refers to itself has no end.
  let steps = MOST * DEPTH;
  const visit = (part: Type, depth: number): Sample[] =>
    depth > DEPTH || steps-- < 0 ? [] : candidates(part, (child) => visit(child, depth + 1)).slice(0, MOST);
  return visit(type, 0);
}
