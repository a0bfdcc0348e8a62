/** What the variables hold as start-up goes on, and so what its expressions give. */

import { isGiven } from "../effects/dialects/loading";
import type { Setting } from "../effects/effect";
import { featureOf } from "../effects/emitter";
import { optionOf } from "../facts/options";
import type { Dependent } from "../lisp/changes";
import { type Binding, type Call, type Context, findBinding, TOP_LEVEL } from "../lisp/context";
import { evaluate, type Moment } from "../lisp/evaluate";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import { isTruthy } from "../lisp/predicates";
import { unknownVariable } from "../lisp/pure-functions";
import { Scope } from "../lisp/scope";
import {
  argumentOf,
  childrenOf,
  type Datum,
  elements,
  equal,
  headName,
  isCons,
  isName,
  itemsOf,
  makeList,
  makeSymbol,
  makeUnknown,
  pairs,
  quoted,
  type Span,
  symbolName,
  walk,
} from "../syntax/datum";
import { LIMITS } from "../syntax/limits";
import { remember } from "../syntax/memo";
import { wordSet } from "../syntax/text";
import { changedBy } from "./events";
import { covers, type Decision, type Entry, type Frame } from "./frame";
import { MOMENT_FUNCTIONS, type Surroundings, SYSTEM_TYPE, startingValue } from "./moment";

/** What a variable was last given. */
interface Held {
  readonly value: Datum;
  /** Where `system-type` decides it. */
  readonly here?: Datum;
  /** The feature of the file that it names, which we may know without the folder. */
  readonly file?: string;
  readonly index: number;
  readonly frame: Frame | undefined;
}

const PATH_MAKERS = wordSet("concat file-name-concat");
const PATH_WRAPPERS = wordSet("expand-file-name locate-user-emacs-file file-truename convert-standard-filename");
const ASSIGNED = new WeakMap<Datum, ReadonlySet<string>>();
/** Those that rest on nothing of start-up outlive it. */
const TIMELESS = new WeakMap<Datum, Dependent & { readonly value: Datum }>();
/** Stands for the form that binds a variable, once we have seen that nothing there changes it. */
const UNCHANGING: Datum = { kind: "list", items: [], start: 0, end: 0 };

/** Nothing in it is left unknown. */
export function isKnown(value: Datum): boolean {
  return value.kind !== "unknown" && childrenOf(value).every(isKnown);
}

/** A value that is built from itself again and again shares its parts, and may be too large to look through. */
function partsLeft(value: Datum, most: number): number {
  let left = most - 1;
  for (const part of value.kind === "unknown" ? (value.alternatives ?? []) : childrenOf(value))
    if (left > 0) left = partsLeft(part, left);
  return left;
}

/** The variables that some code inside the form may give another value. */
function assignedIn(owner: Datum): ReadonlySet<string> {
  return remember(ASSIGNED, owner, () => {
    const names = new Set<string>();
    walk(owner, (part) => {
      const [head = "", args] = [headName(part), itemsOf(part).slice(1)];
      const places = /^(?:cl-)?p?set[qf]/.test(head) ? pairs(args).map(([place]) => place) : [];
      if (/push|^(?:set|add-to-list)$/.test(head))
        places.push(...args.flatMap((arg, at) => quoted(arg) ?? (at === 1 && head.includes("push") ? arg : [])));
      for (const place of [...places, ...changedBy({ head, args })]) if (isName(place)) names.add(place.name);
    });
    return names;
  });
}

/** The list once `add-to-list` or its kin has put the element in. */
function withElement(list: Datum, element: Datum, { head, args }: Call): Datum {
  const items = elements(list);
  const isPlain = head === "push" || (head === "add-to-list" && args.length <= 3);
  if (!items || !isPlain || partsLeft(list, LIMITS.startUpValueParts) <= 0) return makeUnknown(element, "list");
  const matches = head === "push" ? [] : items.map((item) => equal(item, element));
  if (matches.includes(undefined)) return makeUnknown(element, "list");
  if (matches.includes(true)) return list;
  return makeList(head !== "push" && isGiven(args[2]) ? [...items, element] : [element, ...items], element);
}

export class Values {
  readonly #held = new Map<string, Held>();
  /** How many writes of each variable are waiting, and may have happened. */
  readonly #waiting = new Map<string, number>();
  /** The index from which on the values hold: the configuration's unknown code may change any. */
  #trustedFrom = 0;
  #asksForSystem = false;

  /** Without `isEvaluating`, only constants have values. */
  constructor(
    private readonly around: Surroundings,
    private readonly isEvaluating: boolean,
  ) {}

  of(expression: Datum, frame: Frame, context: Context, isHere = false, own?: string): Datum {
    if (!isName(expression) && !isCons(expression)) return expression;
    const constant = argumentOf(expression, "quote") ?? (isName(quoted(expression)) ? quoted(expression) : undefined);
    if (constant) return constant;
    if (!this.isEvaluating) return makeUnknown(expression);
    const { world } = this.around.trace;
    const timeless = TIMELESS.get(expression);
    if (timeless && world.changes.holds(timeless)) return timeless.value;
    let isTimeless = context.bindings === undefined;
    const variable = (name: string, at: Span = expression): Datum => {
      isTimeless = false;
      return this.#read(name, at, frame, isHere, name === own);
    };
    const moment: Moment = {
      variable: (symbol) => variable(symbol.name, symbol),
      function: (name) => {
        const answer = MOMENT_FUNCTIONS.get(name);
        if (answer) isTimeless = false;
        return answer && ((args, at) => answer(args, { ...this.around, at, variable }));
      },
    };
    const scope = new Scope(frame.form.file, world);
    const found = evaluate(expression, scope, { ...TOP_LEVEL, bindings: this.#bindings(context, frame) }, moment);
    const value = partsLeft(found, LIMITS.startUpValueParts) > 0 ? found : makeUnknown(expression);
    if (isTimeless)
      TIMELESS.set(expression, { value, dependencies: scope.dependencies, revision: world.changes.revision });
    return value;
  }

  decide(test: Datum, frame: Frame, context: Context): Decision {
    const [anywhere, here] = this.#anywhereAndHere(test, frame, context).map((value) => value && isTruthy(value));
    return { anywhere, here };
  }

  /** The feature of the file that an expression names, as far as we know the end of the name. */
  fileNamedBy(expression: Datum | undefined, frame: Frame, context: Context): string | undefined {
    const value = expression && this.of(expression, frame, context);
    if (value?.kind === "string") return featureOf(value)?.replace(/\.org$/, "");
    if (isName(expression))
      return findBinding(context.bindings, expression.name) ? undefined : this.#held.get(expression.name)?.file;
    const head = headName(expression) ?? "";
    const parts = itemsOf(expression).slice(1);
    if (PATH_WRAPPERS.has(head)) return this.fileNamedBy(parts[0], frame, context);
    const last = PATH_MAKERS.has(head) ? parts.at(-1) : undefined;
    const end = last && this.of(last, frame, context);
    const isWhole =
      end?.kind === "string" &&
      (head !== "concat" || end.value.includes("/") || /dir/.test(symbolName(parts.at(-2)) ?? ""));
    return (isWhole && this.fileNamedBy(end, frame, context)) || undefined;
  }

  /** Gives the variables of a `let` their values. */
  bind({ list, head, args, context }: Call, frame: Frame): void {
    if (!this.isEvaluating) return;
    let { bindings } = context;
    const outer = { ...frame };
    for (const spec of itemsOf(args[0])) {
      const name = headName(spec) ?? symbolName(spec) ?? "";
      const expression = itemsOf(spec)[1] ?? makeSymbol("nil", spec);
      const value = this.of(expression, head === "let" ? outer : frame, { ...context, bindings });
      frame.locals = { owner: list, name, value, outer: frame.locals };
      if (head !== "let") bindings = { name, owner: list, outer: bindings };
    }
  }

  /** A `defvar` leaves a variable as it is if that has a value, which only a start from the init file can rule out. */
  declare({ event, frame, index }: Entry, name: string): void {
    const { head, args } = event.call;
    const { files, trace } = this.around;
    const isFresh =
      files && !this.#held.has(name) && this.#trustedFrom === 0 && !trace.world.has("option", name, LIBRARY_ORIGINS);
    if (args[1] && (head === "defconst" || isFresh)) this.#hold(name, args[1], index, frame, event.context);
  }

  /** Notes what a setting leaves in the variable, and returns that. */
  set(entry: Entry, name: string, { via, value, call, context }: Setting): [given: Datum, whole: Datum] {
    const { frame, index } = entry;
    const expression = value ?? makeUnknown(call.list);
    if (via !== "element") {
      const given = this.#hold(name, expression, index, frame, context);
      if (via === "local") this.forget(name, entry);
      return [given, given];
    }
    const element = this.of(expression, frame, context);
    const whole = this.isEvaluating
      ? withElement(this.#read(name, element, frame, false, true), element, call)
      : makeUnknown(element);
    this.#held.set(name, { value: whole, index, frame });
    return [element, whole];
  }

  restore(name: string, value: Datum, { index, frame }: Entry): void {
    this.#held.set(name, { value, index, frame });
  }

  forget(name: string, { index, event }: Entry): void {
    this.#held.set(name, { value: makeUnknown(event.call.list), index, frame: undefined });
  }

  forgetAll(index: number): void {
    this.#trustedFrom = index + 1;
  }

  /** A write of the variable begins to wait, or with -1 has done so. */
  expect(name: string, count: number): void {
    this.#waiting.set(name, (this.#waiting.get(name) ?? 0) + count);
  }

  #anywhereAndHere(expression: Datum, frame: Frame, context: Context, own?: string): [Datum, Datum | undefined] {
    this.#asksForSystem = false;
    const value = this.of(expression, frame, context, false, own);
    return [value, this.#asksForSystem ? this.of(expression, frame, context, true, own) : undefined];
  }

  #hold(name: string, expression: Datum, index: number, frame: Frame, context: Context): Datum {
    const [value, here] = this.#anywhereAndHere(expression, frame, context, name);
    const isPath = value.kind === "string" || (value.kind === "unknown" && value.shape === "string");
    const file =
      isPath || !this.isEvaluating
        ? this.fileNamedBy(value.kind === "string" ? value : expression, frame, context)
        : undefined;
    this.#held.set(name, { value, here, file, index, frame });
    return value;
  }

  #bindings({ bindings }: Context, frame: Frame): Binding | undefined {
    let known: Binding | undefined;
    const all: Binding[] = [];
    for (let binding = bindings; binding; binding = binding.outer) all.push(binding);
    for (const { name, owner } of all.reverse()) {
      let local = frame.locals;
      while (local && (local.owner !== owner || local.name !== name)) local = local.outer;
      const value = local && !assignedIn(owner).has(name) ? local.value : undefined;
      known = { name, owner: UNCHANGING, outer: known, value };
    }
    return known;
  }

  /** `isBuiltOn`: the value goes back into the same variable, and so a library's default will do. */
  #read(name: string, at: Span, frame: Frame, isHere: boolean, isBuiltOn: boolean): Datum {
    const unknown = unknownVariable(name, at);
    if (frame.shadowed.includes(name) || this.#waiting.get(name)) return unknown;
    const held = this.#held.get(name);
    if (name === "system-type" || held?.here) this.#asksForSystem = true;
    if (name === "system-type") return isHere && SYSTEM_TYPE ? makeSymbol(SYSTEM_TYPE, at) : unknown;
    if (held) return this.#isCurrent(held, frame) ? (isHere && held.here) || held.value : unknown;
    const starting = startingValue(name, at, frame, this.around);
    if (starting || !this.around.files || this.#trustedFrom > 0 || frame.repeats) return starting ?? unknown;
    return this.#declared(name) ?? (isBuiltOn ? this.#standard(name, frame) : undefined) ?? unknown;
  }

  /** Code that has waited may have run before a write that came after it began to. */
  #isCurrent({ index, frame: written }: Held, frame: Frame): boolean {
    if (!written || index < this.#trustedFrom || frame.repeats) return false;
    const isEarlier = index < (frame.since ?? Infinity) && written.since === undefined;
    return isEarlier ? covers(frame, { ...written, after: [] }) : written.since !== undefined && covers(frame, written);
  }

  /** The trace skips a `defvar` of a constant, and so we look for one only when its variable is read. */
  #declared(name: string): Datum | undefined {
    const { world } = this.around.trace;
    const files = [...world.filesWith("variable", name, ["workspace"])];
    const [own, other] = files.flatMap((file) => world.outlineOf(file).definitions("variable", name));
    if (!own?.value || other || !this.around.trace.formIndexes.has(own.form) || own.call.list !== own.form.datum)
      return undefined;
    if (world.has("option", name, LIBRARY_ORIGINS) || !/^def(?:var|const)$/.test(own.call.head)) return undefined;
    return quoted(own.value) ?? (isName(own.value) || isCons(own.value) ? undefined : own.value);
  }

  #standard(name: string, { form }: Frame): Datum | undefined {
    const { world } = this.around.trace;
    if (world.has("assignment", name, LIBRARY_ORIGINS) || !world.has("option", name, LIBRARY_ORIGINS)) return undefined;
    const option = optionOf(name, new Scope(form.file, world))?.fact;
    return option?.arguments[":set"] ? undefined : option?.default;
  }
}
