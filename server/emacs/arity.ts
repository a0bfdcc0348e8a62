/** Argument lists. */
import { type Datum, elements, symbolName } from "../syntax/datum";
import { plural } from "../syntax/phrases";

export interface Arity {
  readonly min: number;
  readonly max: number;
}

export function arityOf(parameters: Datum | undefined): Arity | undefined {
  const names = elements(parameters)?.map(symbolName);
  if (!names) return undefined;
  const marker = names.findIndex((name) => name?.startsWith("&"));
  if (marker < 0) return { min: names.length, max: names.length };
  const open = names.some((name) => name?.startsWith("&") && name !== "&optional");
  return { min: marker, max: open ? Infinity : names.length - 1 };
}

export function accepts({ min, max }: Arity, count: number): boolean {
  return min <= count && count <= max;
}

export function describeArity({ min, max }: Arity): string {
  if (max === Infinity) return `at least ${plural(min, "argument")}`;
  return min === max ? plural(min, "argument") : `${min} to ${max} arguments`;
}
