/** What a name is, or was, when it is set as a variable and is none. */
import { propertyNamed } from "../emacs/builds";
import { type Removal, removedFunctions, removedVariables } from "../emacs/removed";
import { primitive } from "../emacs/stock";
import { functionsNamed } from "../facts/functions";
import { isUsedAsVariable } from "../facts/variables";
import type { Context } from "../lisp/context";
import type { Scope } from "../lisp/scope";
import { existence } from "./existence";
import { isDefined, isVariableKind, type Sought } from "./kinds";
import { missingAround } from "./requests";
import { statedMinimum } from "./stated-minimum";

export interface Meaning {
  readonly noun: string;
  /** What to do with that. */
  readonly how?: string;
}

export function removalOf(name: string, scope: Scope, kind: Sought = "option"): Removal | undefined {
  const removal = (
    kind === "function" ? removedFunctions() : isVariableKind(kind) ? removedVariables() : undefined
  )?.get(name);
  if (!removal || removal.release > scope.world.release) return undefined;
  // A package or a distribution may still serve the releases that have it.
  return (statedMinimum(scope) ?? Infinity) < removal.release ? undefined : removal;
}

function isOnlyFunction(name: string, scope: Scope): boolean {
  // One word is somebody's own variable, and a mode that we find no variable of may have one from its macro.
  if (!name.includes("-") || name.endsWith("-mode") || scope.has("function", name, ["workspace"])) return false;
  const found = functionsNamed(name, scope);
  return found ? found.fact[0]?.head === "defun" && !isUsedAsVariable(found.home, name) : Boolean(primitive(name));
}

/** For a name that no index has as a variable. */
export function otherMeaningOf(name: string, scope: Scope, context: Context): Meaning | undefined {
  if (missingAround(context, scope).length > 0) return undefined;
  if (isOnlyFunction(name, scope)) return { noun: "function", how: "call it instead" };
  if (scope.role !== "configuration") return undefined;
  const isOnlyFace = isDefined("face", name, scope) && existence("option", name, scope, context).answer === "nowhere";
  return propertyNamed(name) ?? (isOnlyFace ? { noun: "face", how: "use `set-face-attribute`" } : undefined);
}
