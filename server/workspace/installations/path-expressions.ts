/** Works out the file names that an init file builds from its own place and Emacs's version. */

import { dirname, join, resolve, sep } from "node:path";
import { type Binding, findBinding } from "../../lisp/context";
import { emacsHome, expandEmacsHome } from "../../source/paths";
import { type Datum, headName, itemsOf, quoted } from "../../syntax/datum";
import { Budget, LIMITS, withinLimits } from "../../syntax/limits";

export interface Surroundings {
  /** The file that is being loaded. */
  readonly path: string;
  /** The values that a global variable may have: none, where we cannot tell. */
  variable(name: string): readonly string[];
}

type PathFunction = (args: readonly string[], surroundings: Surroundings) => string | undefined;

const MOST_VALUES = 100;
const MOST_LENGTH = 1000;

function asFolder(path: string): string {
  return /[\\/]$/.test(path) ? path : path + sep;
}

function within(folder: string | undefined, name: string): string | undefined {
  const path = folder === undefined ? undefined : resolve(expandEmacsHome(folder), expandEmacsHome(name));
  return path && name.endsWith("/") ? asFolder(path) : path;
}

const same: PathFunction = ([path]) => path;
const FUNCTIONS = new Map<string, PathFunction>([
  ["expand-file-name", ([name = "", folder], { path }) => within(folder ?? dirname(path), name)],
  ["locate-user-emacs-file", ([name = ""], { variable }) => within(variable("user-emacs-directory")[0], name)],
  ["concat", (parts) => parts.join("")],
  ["file-name-concat", (parts) => join(...parts)],
  ["file-name-directory", ([path = ""]) => path.replace(/[^\\/]*$/, "")],
  ["file-name-as-directory", ([path = ""]) => asFolder(path)],
  ["directory-file-name", ([path = ""]) => path.replace(/[\\/]+$/, "")],
  [
    "getenv",
    ([name = ""]) => (name === "HOME" ? emacsHome() : name.startsWith("XDG_") ? process.env[name] : undefined),
  ],
  ["format", ([template = "", ...values]) => template.replace(/%[sd]/g, () => values.shift() ?? "")],
  ...[
    "file-truename",
    "abbreviate-file-name",
    "convert-standard-filename",
    "number-to-string",
    "eval-when-compile",
  ].map((name): [string, PathFunction] => [name, same]),
]);

/** A list, and a variable that loops over one, give each of their elements. */
export function pathValues(
  expression: Datum | undefined,
  bindings: Binding | undefined,
  around: Surroundings,
): readonly string[] {
  const budget = new Budget(LIMITS.pathSteps);
  const values: Values = (part, inScope) => budget.nested(() => valuesOf(part, inScope, around, values));
  return withinLimits(
    () => values(expression, bindings),
    () => [],
  );
}

type Values = (expression: Datum | undefined, bindings: Binding | undefined) => readonly string[];

function valuesOf(
  expression: Datum | undefined,
  bindings: Binding | undefined,
  around: Surroundings,
  inner: Values,
): readonly string[] {
  if (expression?.kind === "string") return [expression.value];
  if (expression?.kind === "symbol") {
    const local = findBinding(bindings, expression.name);
    if (!local) return around.variable(expression.name);
    return inner(local.each ?? local.initial?.expression, local.each ? local.outer : local.initial?.bindings);
  }
  const head = headName(expression) ?? "";
  if (head === "quote")
    return itemsOf(quoted(expression)).flatMap((item) => (item.kind === "string" ? [item.value] : []));
  const args = itemsOf(expression)
    .slice(1)
    .map((arg) => inner(arg, bindings));
  if (["list", "cons", "append"].includes(head)) return args.flat().slice(0, MOST_VALUES);
  if (head === "or") return args.find((values) => values.length > 0) ?? [];
  const compute = FUNCTIONS.get(head);
  if (!compute) return [];
  const combinations = args.reduce<string[][]>(
    (earlier, values) => earlier.flatMap((some) => values.map((value) => [...some, value])).slice(0, MOST_VALUES),
    [[]],
  );
  return combinations.flatMap((values) => compute(values, around) ?? []).filter(({ length }) => length <= MOST_LENGTH);
}
