/** What a stock Emacs starts with, for the names that no Lisp source defines and for machines without the sources. */
import { once } from "../syntax/memo";
import type { Arity } from "./arity";
import tables from "./stock.json";

/** Lines of `NAME` or `NAME<tab>VALUE`. Searched in place: most runs need a few entries, not a map of thousands. */
class Table {
  readonly names = once(() => this.lines.split("\n").map((line) => line.split("\t")[0] ?? line));
  readonly #padded = once(() => `\n${this.lines}\n`);

  constructor(private readonly lines: string) {}

  has(name: string): boolean {
    return this.#padded().includes(`\n${name}\n`) || this.get(name) !== undefined;
  }

  get(name: string): string | undefined {
    const text = this.#padded();
    const index = text.indexOf(`\n${name}\t`);
    return index < 0 ? undefined : text.slice(index + name.length + 2, text.indexOf("\n", index + 1));
  }
}

export const STOCK = {
  version: tables.version,
  primitives: new Table(tables.primitives),
  variables: new Table(tables.variables),
  /** The value is the predicate's name, or `?` for an unnamed one. */
  safe: new Table(tables.safe),
  risky: new Table(tables.risky),
  faces: new Table(tables.faces),
  groups: new Table(tables.groups),
  colors: new Table(tables.colors),
  /** Global keys. The value is the command, or `prefix`. */
  bindings: new Table(tables.bindings),
} as const;

export function primitive(name: string): { arity: Arity; isSpecialForm: boolean } | undefined {
  const [min, max] = STOCK.primitives.get(name)?.split(" ") ?? [];
  if (!max) return undefined;
  return {
    arity: { min: Number(min), max: Number(max) >= 0 ? Number(max) : Infinity },
    isSpecialForm: max === "unevalled",
  };
}
