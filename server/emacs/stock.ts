/** What a stock Emacs starts with, for the names that no Lisp source defines and for machines without the sources. */
import { once, remember } from "../syntax/memo";
import type { Arity } from "./arity";
import calls from "./calls.json";
import graphical from "./graphical.json";
import { CURRENT_RELEASE, type Difference, differenceOf, type TableName, witnessesOf } from "./releases";
import tables from "./stock.json";

/** A search costs less than building a map, up to about this many. */
const SEARCHES_BEFORE_MAP = 30;

/** Lines of `NAME` or `NAME<tab>VALUE`. */
class Table {
  readonly #map = once(() => new Map(entriesOf(this.lines())));
  readonly names = once(() => [...this.#map().keys()]);
  #searches = 0;

  constructor(private readonly lines: () => string) {}

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get(name: string): string | undefined {
    if (++this.#searches > SEARCHES_BEFORE_MAP) return this.#map().get(name);
    const text = `\n${this.lines()}\n`;
    const index = text.indexOf(`\n${name}\t`);
    if (index < 0) return text.includes(`\n${name}\n`) ? "" : undefined;
    return text.slice(index + name.length + 2, text.indexOf("\n", index + 1));
  }
}

const LINES: Readonly<Record<TableName, string>> = { ...tables, ...calls };

function entriesOf(lines: string): (readonly [name: string, value: string])[] {
  return (lines === "" ? [] : lines.split("\n"))
    .map((line) => line.split("\t") as [string, string?])
    .map(([name, value = ""]) => [name, value]);
}

function withDifference(lines: string, difference: Difference | undefined): Map<string, string> {
  const entries = new Map([...entriesOf(lines), ...entriesOf(difference?.has ?? "")]);
  for (const [name] of entriesOf(difference?.lacks ?? "")) entries.delete(name);
  return entries;
}

/** Where the release's witnesses disagree, the value is `?`, or with `onlyCertain` the name is left out. */
function linesIn(release: number, table: TableName, onlyCertain: boolean): string {
  if (release === CURRENT_RELEASE) return LINES[table];
  const views = witnessesOf(release).map((witness) => withDifference(LINES[table], differenceOf(witness, table)));
  return [...new Set(views.flatMap((view) => [...view.keys()]))]
    .flatMap((name) => {
      const [value, other] = [...new Set(views.map((view) => view.get(name)))].map((each) => each ?? "?");
      return other === undefined ? [`${name}\t${value}`] : onlyCertain ? [] : [`${name}\t?`];
    })
    .join("\n");
}

function makeStock(release: number) {
  const table = (name: TableName, onlyCertain = false): Table =>
    new Table(once(() => linesIn(release, name, onlyCertain)));
  const withGraphical = (name: TableName, more: string): Table =>
    new Table(once(() => `${linesIn(release, name, false)}\n${more}`));
  return {
    /** The value is the least and the most arguments. */
    primitives: table("primitives"),
    /** The primitives that are commands. */
    commands: table("commands"),
    variables: table("variables"),
    /** What only other builds define in C, such as the graphical ones. */
    otherVariables: withGraphical("otherVariables", graphical.variables),
    otherPrimitives: withGraphical("otherPrimitives", graphical.primitives),
    /** The hooks that Lisp code runs. The value is the number of arguments, or `?`. */
    hooks: table("hooks"),
    /** The value is the predicate's name, or `?` for an unnamed one. */
    safe: table("safe"),
    risky: table("risky", true),
    /** The variables that become local to the buffer when set. The value is the default, or `?` for a complex one. */
    local: table("local", true),
    /** The options that C defines, if their default is a symbol or a number. That is the value. */
    standards: table("standards", true),
    faces: table("faces"),
    groups: table("groups"),
    colors: table("colors"),
    /** Global keys. The value is the command, or `prefix`. */
    bindings: table("bindings", true),
  } as const;
}

export type Stock = ReturnType<typeof makeStock>;

const STOCKS = new Map<number, Stock>();

export function stockOf(release: number): Stock {
  return remember(STOCKS, release, () => makeStock(release));
}

/** For what is the same in every release. Otherwise go by a scope's `stock`. */
export const STOCK = stockOf(CURRENT_RELEASE);

interface Primitive {
  readonly arity: Arity;
  readonly isSpecialForm: boolean;
}

/** By their values in the table, of which there are few. */
const PRIMITIVES = new Map<string, Primitive | undefined>();

function readPrimitive(value: string): Primitive | undefined {
  const [min, max] = value.split(" ");
  if (!max) return undefined;
  return {
    arity: { min: Number(min), max: Number(max) >= 0 ? Number(max) : Infinity },
    isSpecialForm: max === "unevalled",
  };
}

export function primitive(name: string, stock = STOCK): Primitive | undefined {
  const value = stock.primitives.get(name);
  return value === undefined ? undefined : remember(PRIMITIVES, value, () => readPrimitive(value));
}
