/** The values of `if`, `cond` and their kin, for the evaluator and the macro interpreter. A test may be undecided. */
import {
  type Datum,
  isNil,
  itemsOf,
  makeOneOf,
  makeSymbol,
  makeUnknown,
  possibleValues,
  type Span,
} from "../syntax/datum";
import type { Budget } from "../syntax/limits";
import { isTruthy } from "./predicates";
import { exit } from "./signatures";

export interface Chooser {
  readonly at: Span;
  readonly mostAlternatives: number;
  /** Follows a branch that may not be the one taken. */
  perhaps(branch: () => Datum): Datum;
}

export interface Follower extends Chooser {
  readonly budget: Budget;
  value(expression: Datum | undefined): Datum;
  body(forms: readonly Datum[]): Datum;
}

export function choose(test: Datum, then: () => Datum, otherwise: () => Datum, chooser: Chooser): Datum {
  const truth = isTruthy(test);
  if (truth !== undefined) return truth ? then() : otherwise();
  const either = makeOneOf([chooser.perhaps(then), chooser.perhaps(otherwise)], chooser.at);
  return possibleValues(either).length > chooser.mostAlternatives ? makeUnknown(chooser.at) : either;
}

function ifElse(
  test: Datum | undefined,
  then: readonly Datum[],
  otherwise: readonly Datum[],
  follower: Follower,
): Datum {
  return choose(
    follower.value(test),
    () => follower.body(then),
    () => follower.body(otherwise),
    follower,
  );
}

function cond([clause, ...rest]: readonly (readonly Datum[])[], follower: Follower): Datum {
  follower.budget.spend(rest.length / 16);
  if (!clause) return follower.body([]);
  const [condition, ...body] = clause;
  const test = follower.value(condition);
  if (body.length === 0 && rest.length === 0) return test;
  const then = (): Datum =>
    body.length > 0
      ? follower.body(body)
      : makeOneOf(
          possibleValues(test).filter((value) => !isNil(value)),
          test,
        );
  return choose(test, then, () => follower.budget.nested(() => cond(rest, follower)), follower);
}

function and([first, ...rest]: readonly Datum[], follower: Follower): Datum {
  if (!first) return makeSymbol("t", follower.at);
  follower.budget.spend(rest.length / 16);
  const value = follower.value(first);
  if (rest.length === 0) return value;
  return choose(
    value,
    () => follower.budget.nested(() => and(rest, follower)),
    () => follower.body([]),
    follower,
  );
}

type Conditional = (args: readonly Datum[], follower: Follower) => Datum;

export const CONDITIONALS: ReadonlyMap<string, Conditional> = new Map<string, Conditional>([
  ["if", (args, follower) => ifElse(args[0], [args[1] ?? exit()], args.slice(2), follower)],
  ["when", ([test, ...body], follower) => ifElse(test, body, [], follower)],
  ["unless", ([test, ...body], follower) => ifElse(test, [], body, follower)],
  ["cond", (clauses, follower) => cond(clauses.map(itemsOf), follower)],
  [
    "or",
    (args, follower) =>
      cond(
        args.map((arg) => [arg]),
        follower,
      ),
  ],
  ["and", and],
]);
