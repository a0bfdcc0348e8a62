/** What a name may be sought as, and whether an index has it. */
import { isRunByEmacs } from "../emacs/calls";
import { BUILT_IN_THEMES } from "../emacs/faces";
import { variableOf } from "../facts/variables";
import { type Context, findBinding } from "../lisp/context";
import type { NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { type Datum, isName } from "../syntax/datum";

const VARIABLES = ["option", "variable", "alias"] as const;

/** An "option" is a variable that the code sets for others to read; a "variable" is one that it reads itself. */
export const DEFINED_AS = {
  option: VARIABLES,
  variable: VARIABLES,
  hook: VARIABLES,
  keymap: VARIABLES,
  function: ["function", "macro"],
  face: ["face"],
  feature: ["feature"],
  theme: ["theme"],
  group: ["group"],
  widget: ["widget"],
} as const satisfies Record<string, readonly NameKind[]>;

export type Sought = keyof typeof DEFINED_AS;

export const THEME_ENDING = "-theme";
export const MAP_ENDING = /-(?:key)?map$/;

export function isVariableKind(kind: Sought): boolean {
  return DEFINED_AS[kind] === VARIABLES;
}

export function isDefined(kind: Sought, name: string, scope: Scope): boolean {
  if (kind === "theme" && (BUILT_IN_THEMES.includes(name) || scope.has("feature", name + THEME_ENDING))) return true;
  if (kind === "hook" && isRunByEmacs(name, scope.stock)) return true;
  return DEFINED_AS[kind].some((each) => scope.has(each, name));
}

/** No index has it, not even as the argument of a macro or as a name of another build. That alone proves nothing. */
export function isUnknown(kind: Sought, name: string, scope: Scope): boolean {
  return !scope.mayExist(DEFINED_AS[kind][0], name) && !isDefined(kind, name, scope);
}

/** A symbol that is evaluated, though we know of no such variable. */
export function isUnboundSymbol(expression: Datum | undefined, context: Context, scope: Scope): boolean {
  if (!isName(expression) || findBinding(context.bindings, expression.name)) return false;
  const { name } = expression;
  const isKnown =
    scope.has("option", name) ||
    scope.has("alias", name) ||
    (name.includes("-") && scope.has("macro-made", name)) ||
    scope.stock.variables.has(name);
  if (isKnown || scope.local("assignment", name).length > 0) return false;
  const variable = variableOf(name, scope);
  // A bare `(defvar name)` in another file only marks the name as special there.
  return !variable || !(variable.fact.isGiven || variable.home.file === scope.file);
}
