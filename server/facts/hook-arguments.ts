/** How each hook is run. */

import { argumentsFromEmacs, isRunByEmacs } from "../emacs/calls";
import type { Scope } from "../lisp/scope";
import { argumentsOfRuns } from "./hooks";
import { anyVariableOf } from "./variables";

/** How many arguments its functions get, where every run of it agrees. */
export function argumentCount(hook: string, scope: Scope): number | undefined {
  const name = scope.resolveAlias(hook);
  if (isRunByEmacs(name, scope.stock)) return argumentsFromEmacs(name, scope.stock);
  if (name.endsWith("-mode-hook")) return 0;
  const home = anyVariableOf(name, scope)?.home;
  return home && argumentsOfRuns(home, name);
}
