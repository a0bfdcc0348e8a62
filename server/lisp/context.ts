/** A call, with when it runs and which lexical variables it sees. */
import { type Datum, headName, itemsOf, type List, symbolName } from "../syntax/datum";

/** A lexical variable, in a chain that ends at the outermost. */
export interface Binding {
  readonly name: string;
  readonly outer: Binding | undefined;
  /** The form that binds it. */
  readonly owner: Datum;
  /** Its first value, with the variables that this expression sees. */
  readonly initial?: { readonly expression: Datum | undefined; readonly bindings: Binding | undefined };
  /** The list that it loops over. */
  readonly each?: Datum;
  /** Its value, where that is already worked out. */
  readonly value?: Datum;
}

/**
 * Only live code is judged.
 * "foreign": it is for another Emacs, or for a package that is not here, and may run.
 * "dead": it never runs in this Emacs.
 * "hidden": it is an argument of a macro that we cannot see through, and may not be code at all.
 */
const STATUSES = ["live", "foreign", "dead", "hidden"] as const;
export type Status = (typeof STATUSES)[number];

/** Why code may not run, in a chain that ends at the outermost. */
export interface Branch {
  /** The test; or else the loop, handler or call that holds the code. */
  readonly code: Datum;
  /** What the test must give. Undefined where `code` is no test. */
  readonly truth: boolean | undefined;
  /** The test cannot go the other way in this Emacs. */
  readonly isSettled: boolean;
  /** That of `code`. */
  readonly context: Context;
}

export interface Context {
  /** It runs because a file is loaded, not because a function is called. */
  readonly atLoad: boolean;
  /** The innermost `lambda` or definition whose body it is in. */
  readonly within: List | undefined;
  readonly conditional: boolean;
  /** The innermost reason for that. */
  readonly branch: Branch | undefined;
  /** The variables, functions, faces and features that the tests around it have found to exist. */
  readonly guards: readonly string[];
  readonly status: Status;
  /** The author has switched the compiler's warnings off here. */
  readonly quiet: boolean;
  /** The author catches its errors. */
  readonly caught: boolean;
  /** The features that it waits for; "" stands for one that we cannot name. */
  readonly after: readonly string[];
  /** The package that the enclosing form configures. */
  readonly package: string | undefined;
  /** The macro call, as the user wrote it, whose expansion it is in. */
  readonly expansion: List | undefined;
  readonly bindings: Binding | undefined;
}

export interface Call {
  readonly list: List;
  readonly head: string;
  readonly args: readonly Datum[];
  readonly context: Context;
}

export const TOP_LEVEL: Context = {
  atLoad: true,
  within: undefined,
  conditional: false,
  branch: undefined,
  guards: [],
  status: "live",
  quiet: false,
  caught: false,
  after: [],
  package: undefined,
  expansion: undefined,
  bindings: undefined,
};

/** Code never becomes more alive than what is around it. */
export function demote(context: Context, status: Status): Context {
  return STATUSES.indexOf(status) > STATUSES.indexOf(context.status) ? { ...context, status } : context;
}

const LOOPS = /^(?:(?:cl-|pcase-)?do(?:list|times)|seq-doseq|mapc)$/;

/** A test may keep it from running here. A loop does not, and nor does the question whether there is a window system. */
export function isTested({ branch }: Context): boolean {
  if (!branch) return false;
  const { code, truth, isSettled, context } = branch;
  const isGraphical =
    truth === true && (headName(code) === "display-graphic-p" || symbolName(code) === "window-system");
  return !(isSettled || isGraphical || LOOPS.test(headName(code) ?? "")) || isTested(context);
}

/** For code that `code` may or may not run. */
export function perhaps(context: Context, code: Datum, truth?: boolean, isSettled = false): Context {
  return { ...context, conditional: true, branch: { code, truth, isSettled, context } };
}

export function findBinding(bindings: Binding | undefined, name: string): Binding | undefined {
  let binding = bindings;
  while (binding && binding.name !== name) binding = binding.outer;
  return binding;
}

export function bindLet(list: List, outer: Binding | undefined): Binding | undefined {
  let bindings = outer;
  for (const spec of itemsOf(list.items[1])) {
    const name = headName(spec) ?? symbolName(spec);
    const initial = { expression: itemsOf(spec)[1], bindings: headName(list) === "let" ? outer : bindings };
    if (name) bindings = { name, owner: list, outer: bindings, initial };
  }
  return bindings;
}
