/** Which names are hooks, and how each is run. */

import { argumentsFromEmacs, isRunByEmacs } from "../../emacs/calls";
import { callsIn } from "../../lisp/calls";
import { unanimous } from "../../lisp/predicates";
import type { Scope } from "../../lisp/scope";
import { quoted, symbolName } from "../../syntax/datum";
import { isKnownVariable } from "../absence";

const RUNNING = /\(run-/g;

export function isDeclaredHook(name: string, scope: Scope): boolean {
  return isKnownVariable(name, scope) || isRunByEmacs(name, scope.stock);
}

/** The function that this one is another name for. */
export function aliasTarget(name: string, scope: Scope): string | undefined {
  const [definition, other] = scope.definitions("function", name);
  return other ? undefined : symbolName(quoted(definition?.value));
}

/** How many arguments its functions get, where every run of it agrees. */
export function argumentCount(hook: string, scope: Scope): number | undefined {
  const name = scope.resolveAlias(hook);
  if (isRunByEmacs(name, scope.stock)) return argumentsFromEmacs(name, scope.stock);
  if (name.endsWith("-mode-hook")) return 0;
  const home = scope.find("option", name) ?? scope.find("variable", name);
  if (!home || !scope.of(home).text.includes(`'${name}`)) return undefined;
  const counts = home.form.file
    .formsMatching(RUNNING)
    .filter(({ text }) => text.includes(`'${name}`))
    .flatMap(({ datum }) => callsIn(datum))
    .filter(({ head, args }) => head.startsWith("run-") && args.some((arg) => symbolName(quoted(arg)) === name))
    .map(({ head, args }) =>
      /^run-(?:mode-)?hooks$/.test(head) ? 0 : head.startsWith("run-hook-with-args") ? args.length - 1 : undefined,
    );
  return unanimous(counts);
}
