/** Where the project's code has a symbol, and what it does with it there. Comments and prose do not count. */
import { type Analysis, analysisOf } from "../effects/analysis";
import { KNOWN_FORMS } from "../effects/dialects/all";
import { type Effect, isEffect } from "../effects/effect";
import { evaluatedIn } from "../lisp/arguments";
import { type Call, type Context, findBinding } from "../lisp/context";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import { childrenOf, type Datum, headName, isName, itemsOf, quoted, type Sym, symbolName, walk } from "../syntax/datum";
import { charge, LOOKUP_STEPS } from "../syntax/effort";
import { remember } from "../syntax/memo";
import { symbolEnd } from "../syntax/skimmer";

/**
 * "added": an element joins its list. "hooked": a function joins it. "handler": it is what a hook or a key runs.
 * "named": it is given to Emacs as data, in a value or as a face or a library. "other" is all that we cannot tell, and
 * may define the name, test for it or bind it.
 */
export type Manner = "set" | "added" | "hooked" | "read" | "called" | "handler" | "named" | "other";

export interface Appearance {
  readonly form: Form;
  /** The symbol, or a string that is just its name. */
  readonly datum: Datum;
  readonly manner: Manner;
  /** Absent where the manner is "other". */
  readonly context: Context | undefined;
  /** That of the list that it stands in, a quotation aside. */
  readonly head: string | undefined;
  /** The symbol that stands before it there; empty where it is the first. */
  readonly before: string | undefined;
  readonly isLast: boolean;
  readonly isQuoted: boolean;
}

type Manners = Map<number, Pick<Appearance, "manner" | "context">>;

const MANNERS = new WeakMap<Analysis, Manners>();

/** The variables that a step reads for certain. */
export function variablesReadBy(step: Call | Effect, scope: Scope): Sym[] {
  const isFree = (datum: Datum | undefined): datum is Sym =>
    isName(datum) && !datum.computed && !datum.uninterned && !findBinding(step.context.bindings, datum.name);
  if (!isEffect(step)) return KNOWN_FORMS.get(step.head)?.isMacro ? [] : evaluatedIn(step, scope).filter(isFree);
  return [step.kind === "setting" ? step.value : undefined].filter(isFree);
}

function findManners({ steps }: Analysis, scope: Scope): Manners {
  const manners: Manners = new Map();
  const values: [Datum, Context][] = [];
  const mark = (datum: Datum | undefined, manner: Manner, context: Context): void => {
    if (datum?.kind === "symbol" && !manners.has(datum.start)) manners.set(datum.start, { manner, context });
  };
  for (const effect of steps.filter(isEffect)) {
    const { context } = effect;
    const give = (value: Datum | undefined): unknown => value && values.push([value, context]);
    if (effect.kind === "setting") {
      mark(effect.name, effect.via === "element" ? "added" : "set", context);
      // The project may make names from a list of its own.
      const isForEmacs = (["option", "variable"] as const).some((kind) =>
        scope.world.has(kind, effect.name.name, ["package", "emacs"]),
      );
      if (isForEmacs) give(effect.value);
    } else if (effect.kind === "hook") {
      mark(quoted(effect.hook), "hooked", context);
      mark(quoted(effect.function), "handler", context);
    } else if (effect.kind === "key") {
      mark(quoted(effect.map) ?? effect.map, "read", context);
      mark(quoted(effect.target), "handler", context);
      give(effect.target);
    } else if (effect.kind === "face") {
      mark(effect.name, "named", context);
      for (const value of [effect.spec, ...(effect.attributes ?? [])]) give(value);
    } else if (effect.kind === "load" && effect.how !== "mode" && effect.how !== "autoload")
      mark(quoted(effect.target), "named", context);
  }
  for (const step of steps) {
    if (step.context.status === "hidden") continue;
    for (const variable of variablesReadBy(step, scope)) mark(variable, "read", step.context);
    if (!isEffect(step) && !step.list.items[0]?.computed) mark(step.list.items[0], "called", step.context);
  }
  for (const [value, context] of values) {
    if (!/^(?:quote|function|`)$/.test(headName(value) ?? "")) continue;
    walk(value, (part) => {
      mark(part, "named", context);
      return !/^(?:,@?|lambda)$/.test(headName(part) ?? "");
    });
  }
  return manners;
}

/** A datum, with where it stands among the children of the one around it. */
interface Step {
  readonly datum: Datum;
  readonly index: number;
  readonly outer: Step | undefined;
}

function stepsTo(name: string, step: Step, found: Step[] = []): Step[] {
  const { datum } = step;
  if ((datum.kind === "symbol" && datum.name === name) || (datum.kind === "string" && datum.value === name))
    found.push(step);
  for (const [index, child] of childrenOf(datum).entries()) stepsTo(name, { datum: child, index, outer: step }, found);
  return found;
}

function appearancesInForm(form: Form, name: string, scope: Scope): Appearance[] {
  const found = form.datum ? stepsTo(name, { datum: form.datum, index: 0, outer: undefined }) : [];
  if (found.length === 0) return [];
  charge(LOOKUP_STEPS * found.length);
  const analysis = analysisOf(form, scope);
  const manners = remember(MANNERS, analysis, () => findManners(analysis, scope));
  return found.map((step) => {
    const { datum } = step;
    const isQuoted = quoted(step.outer?.datum) === datum;
    const { manner = "other", context } = manners.get(datum.start) ?? {};
    const { index, outer } = (isQuoted && step.outer) || step;
    const items = itemsOf(outer?.datum);
    const previous = items[index - 1];
    const [head, before] = [symbolName(items[0]), previous ? symbolName(previous) : ""];
    const isLast = previous !== undefined && previous === items.at(-2);
    return { form, datum, manner, context, head, before, isQuoted, isLast };
  });
}

/** The forms of the scope's file whose text has the name as a whole word. It parses none. */
export function formsWith(name: string, scope: Scope): Form[] {
  const code = scope.textAround(name);
  const forms = new Set<Form | undefined>();
  for (const at of scope.file.offsetsInCode(name)) {
    const end = at + name.length;
    if (!/[\w-]/.test(code[at - 1] ?? "") && symbolEnd(code, end) === end) forms.add(scope.file.formAt(at));
  }
  const found = [...forms].filter((form) => form !== undefined);
  // An edit anywhere in a form may change what it does with the name.
  if (found.length > 0) scope.answers.push(() => found.every((form) => form.file.formAt(form.start) === form));
  return found;
}

/** In the scope's file, which is one of the project's. */
export function* appearancesIn(scope: Scope, name: string): Generator<Appearance> {
  for (const form of formsWith(name, scope)) yield* appearancesInForm(form, name, scope);
}

/** In the whole project, the scope's file first. */
export function* appearancesOf(name: string, scope: Scope): Generator<Appearance> {
  for (const file of scope.filesMentioning(name)) yield* appearancesIn(scope.inFile(file), name);
}

function some(appearances: Iterable<Appearance>, test: (appearance: Appearance) => boolean): boolean {
  for (const appearance of appearances) if (test(appearance)) return true;
  return false;
}

export function projectHas(name: string, scope: Scope, test: (each: Appearance) => boolean = () => true): boolean {
  return some(appearancesOf(name, scope), test);
}

export function fileHas(name: string, scope: Scope, test: (each: Appearance) => boolean = () => true): boolean {
  return some(appearancesIn(scope, name), test);
}

/** It stands first in a list, or under a quote. */
export function isCalledOrQuoted({ before, isQuoted }: Appearance): boolean {
  return isQuoted || before === "";
}
