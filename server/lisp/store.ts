/** The variables and data of a macro that is being followed, and what has become unknown of them. */

import { childrenOf, type Datum, isCons, isName, makeUnknown, NOWHERE } from "../syntax/datum";
import { type Budget, giveUp } from "../syntax/limits";
import { cellsOf, sharing, upToGap } from "./cells";
import { lambdaOf } from "./functions";
import { classesOf } from "./predicates";
import { Reach, reachOfForm } from "./reach";
import type { Scope } from "./scope";

export interface Variable {
  /** A local function is named `#'NAME`. */
  readonly name: string;
  readonly outer: Variable | undefined;
  /** How many undecided tests stood around its binding. Setting it under more makes it unknown. */
  readonly doubt: number;
  value: Datum;
  /** Code that we do not follow can, now or at any later time, read it; change its data; set it. */
  isRead?: boolean;
  isChanged?: boolean;
  isSet?: boolean;
}

export interface Environment {
  /** That of the file which holds the code. */
  readonly scope: Scope;
  readonly variables: Variable | undefined;
}

/**
 * A value is "lost" once an unknown value may hold it, and "spoiled" once it may have been changed in place.
 * A change to an unknown value spoils all that is lost.
 */
export class Store {
  readonly closures = new Map<Datum, Environment>();
  /** How many undecided tests stand around the code being followed. */
  doubt = 0;
  /** The bindings in force, innermost last: what a name means if it is bound dynamically. */
  readonly #live: Variable[] = [];
  readonly #constants = new Map<string, Variable>();
  readonly #spoiled = new Set<Datum>();
  readonly #released = new Set<Datum>();
  readonly #lost: Datum[] = [];
  #hasSetGlobal = false;
  /** We do not keep track of which. */
  #hasChangedText = false;

  constructor(
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {}

  /** The variables that `work` binds end with it. */
  binding<T>(work: () => T): T {
    const { length } = this.#live;
    try {
      return work();
    } finally {
      this.#live.length = length;
    }
  }

  bind(name: string, value: Datum, { scope, variables: outer }: Environment): Environment {
    const variables = { name, value, outer, doubt: this.doubt };
    this.#live.push(variables);
    return { scope, variables };
  }

  lexical(name: string, { variables }: Environment): Variable | undefined {
    let variable = variables;
    let steps = 0;
    for (; variable && variable.name !== name; steps++) variable = variable.outer;
    this.budget.spend(steps / 256);
    return variable;
  }

  /** What the name means with lexical binding and with dynamic, or the one variable if they agree. */
  #meanings(name: string, environment: Environment): (Variable | undefined)[] {
    const lexical = this.lexical(name, environment);
    const index = this.#live.findLastIndex((variable) => variable.name === name);
    this.budget.spend((this.#live.length - index) / 256);
    const dynamic = this.#live[index];
    return lexical === dynamic ? [lexical] : [lexical, dynamic];
  }

  /** `constant` gives the value of a variable that nothing has bound or set. */
  get(symbol: Datum & { name: string }, environment: Environment, constant: () => Datum): Datum {
    const { name } = symbol;
    const meanings = this.#meanings(name, environment);
    if (meanings.length > 1) {
      for (const variable of meanings) if (variable) this.lose([variable.value]);
      return makeUnknown(symbol);
    }
    const variable = meanings[0] ?? this.#constants.get(name);
    if (variable) return variable.value;
    const value = constant();
    this.#constants.set(name, { name, value, outer: undefined, doubt: 0 });
    this.lose([value]);
    return value;
  }

  set(name: string, value: Datum, environment: Environment): void {
    const meanings = this.#meanings(name, environment);
    for (const meaning of meanings) {
      const variable = meaning ?? this.#global(name, value);
      this.#hasSetGlobal ||= !meaning;
      const isCertain = meaning && meanings.length === 1 && variable.doubt === this.doubt && !variable.isSet;
      if (!isCertain || variable.isRead) this.lose([variable.value, value]);
      variable.value = isCertain ? value : makeUnknown(value);
      if (variable.isChanged) this.release([value]);
    }
  }

  #global(name: string, at: Datum): Variable {
    const variable = this.#constants.get(name) ?? { name, value: makeUnknown(at), outer: undefined, doubt: 0 };
    this.#constants.set(name, variable);
    return variable;
  }

  lose(values: readonly Datum[]): void {
    this.budget.spend(values.length / 16);
    for (const value of values) if (value.kind !== "symbol" && value.kind !== "string") this.#lost.push(value);
  }

  isSpoiled(value: Datum): boolean {
    if (value.kind === "string") return this.#hasChangedText;
    return this.#spoiled.size > 0 && this.#spoiled.has(cellsOf(value));
  }

  /** The value as it may be now, as far as its own cells go. */
  current(value: Datum): Datum {
    if (this.isSpoiled(value))
      return makeUnknown(value, value.kind === "vector" || value.kind === "string" ? value.kind : "cons");
    if (value.kind !== "unknown" || !value.alternatives) return value;
    return { ...value, alternatives: value.alternatives.map((each) => this.current(each)) };
  }

  /** The same, for a function that counts on the places of the items. */
  opened(value: Datum): Datum {
    const now = this.current(value);
    const known = now.kind === "list" ? upToGap(now) : now;
    if (known !== now) this.lose([now]);
    return known;
  }

  /** The same, at every depth. */
  whole(value: Datum): Datum {
    const now = this.opened(value);
    if (now.kind !== "list" && now.kind !== "vector") return now;
    this.budget.spend(now.items.length / 16);
    const inner = (item: Datum): Datum => this.budget.nested(() => this.whole(item));
    const items = now.items.map((item) => ("items" in item ? inner(item) : this.current(item)));
    const tail = now.kind === "list" && now.tail ? inner(now.tail) : undefined;
    if (items.every((item, index) => item === now.items[index]) && (now.kind !== "list" || tail === now.tail))
      return now;
    return now.kind === "list" ? sharing({ ...now, items, tail, dot: undefined }, now) : makeUnknown(now, "vector");
  }

  /** The list's own cells have been changed. */
  spoilCells(list: Datum): void {
    if (isCons(list) || list.kind === "vector") {
      if (this.isSpoiled(list)) this.release([list]);
      this.#spoiled.add(cellsOf(list));
      this.lose([list]);
    }
    const last = list.kind === "list" ? list.tail : list;
    if (last?.kind === "unknown") this.release([last]);
  }

  /** Hands values to code that we do not follow, which may change them at any depth and call the functions in them. */
  release(values: readonly Datum[]): void {
    const waiting = [...values];
    for (let value = waiting.pop(); value; value = waiting.pop()) {
      this.budget.spend(1 / 16);
      const lambda = lambdaOf(value);
      const mayHoldLost =
        value.kind === "unknown" ? !lambda && classesOf(value).some(isContainer) : this.isSpoiled(value);
      if (mayHoldLost) for (const lost of this.#lost.splice(0)) waiting.push(lost);
      if (this.#released.has(value)) continue;
      this.#released.add(value);
      if (isCons(value) || value.kind === "vector") this.#spoiled.add(cellsOf(value));
      if (isCons(value) && cellsOf(value) !== value) this.lose([cellsOf(value)]);
      for (const part of value.kind === "unknown" ? (value.alternatives ?? []) : childrenOf(value)) waiting.push(part);
      if (lambda && value.kind === "unknown") this.skip(this.reachOf(value), this.environmentOf(value), true);
    }
  }

  environmentOf(callee: Datum): Environment {
    return this.closures.get(callee) ?? { scope: this.scope, variables: undefined };
  }

  /** Of calling a value. */
  reachOf(callee: Datum, scope = this.environmentOf(callee).scope): Reach {
    const lambda = lambdaOf(callee);
    if (lambda) return reachOfForm(lambda, scope, this.budget);
    const reach = new Reach(scope, this.budget);
    if (isName(callee)) return reach.ofFunction(callee.name);
    reach.changesData = !classesOf(callee).every((name) => name === "string");
    return reach;
  }

  /** A function that we do not follow is called. A symbol that it is given may name a variable or a function. */
  call(callee: Datum, given: readonly Datum[], environment: Environment): void {
    const reach = new Reach(environment.scope, this.budget);
    const args = [callee, ...given];
    for (const arg of args.flatMap((each) => (each.kind === "unknown" ? (each.alternatives ?? []) : each))) {
      if (isName(arg)) reach.ofName(arg.name);
      if (arg.kind === "list" && lambdaOf(arg)) reach.ofCode([arg]);
    }
    this.skip(reach, environment);
    this.release(this.#hasSetGlobal ? [...args, ...this.#lost.splice(0)] : args);
    this.#forgetSpecial();
  }

  /** Code is not followed. `isKept`: it is a function, whose result goes to unknown code too. */
  skip(reach: Reach, environment: Environment, isKept = false): void {
    if (reach.isBoundless) giveUp();
    this.#hasChangedText ||= reach.changesText;
    const changes = reach.changesData || isKept;
    for (const name of new Set([...reach.read, ...reach.assigned])) {
      const isFunction = name.startsWith("#'");
      for (const meaning of isFunction ? [this.lexical(name, environment)] : this.#meanings(name, environment)) {
        const isAssigned = reach.assigned.has(name);
        const variable = meaning ?? (isAssigned ? this.#global(name, NOTHING) : this.#constants.get(name));
        if (variable) this.#expose(variable, changes || isFunction, isAssigned);
      }
    }
    if (!reach.changesData) return;
    this.release(this.#lost.splice(0));
    this.#forgetSpecial();
  }

  #expose(variable: Variable, isChanged: boolean, isSet: boolean): void {
    const { value } = variable;
    variable.isRead = true;
    variable.isChanged ||= isChanged;
    variable.isSet ||= isSet;
    if (isSet) variable.value = makeUnknown(value);
    if (isChanged) this.release([value]);
    else this.lose([value]);
  }

  /** Any function can reach a variable that has a global definition. */
  #forgetSpecial(): void {
    this.budget.spend(this.#live.length / 16);
    for (const variable of this.#live)
      if (!variable.isSet && isSpecial(variable.name, this.scope)) this.#expose(variable, true, true);
  }
}

/** Where a library has a name with no prefix, it is from a `(defvar NAME)`, which holds in that file alone. */
function isSpecial(name: string, scope: Scope): boolean {
  if (!name.includes("-")) return scope.stock.variables.has(name) || scope.local("variable", name).length > 0;
  return scope.has("variable", name) || scope.has("option", name);
}

const NOTHING = makeUnknown(NOWHERE);

function isContainer(valueClass: string): boolean {
  return valueClass === "cons" || valueClass === "vector";
}
