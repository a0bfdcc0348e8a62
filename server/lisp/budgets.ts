/**
 * What one expansion or evaluation may spend. A little is free, and the rest is a share of the file's allowance. That
 * depends on the file's text alone, and not on what has been spent, so the order of work changes no answer.
 */

import type { Span } from "../syntax/datum";
import { Budget, LIMITS } from "../syntax/limits";
import { Slot } from "../syntax/memo";
import type { Scope } from "./scope";

const HEAD_COUNTS = new Slot<Map<string, number>>();

/** How often each word follows an opening bracket. */
function headCounts(scope: Scope): ReadonlyMap<string, number> {
  const { file } = scope;
  scope.dependencies.add(`text ${file.path}`);
  let counts = HEAD_COUNTS.get(file);
  if (!counts) {
    counts = HEAD_COUNTS.set(file, new Map());
    for (const [head] of file.code.matchAll(/(?<=\()[^\s()]+/g)) counts.set(head, (counts.get(head) ?? 0) + 1);
  }
  return counts;
}

function shareOf(
  allowance: number,
  most: number,
  at: Span,
  scope: Scope,
  isSharing: (head: string) => boolean,
): Budget {
  const free = Math.min(most, LIMITS.freeSteps + LIMITS.freeStepsPerCharacter * (at.end - at.start));
  return new Budget(free, () => {
    let calls = 1;
    for (const [head, count] of headCounts(scope)) if (isSharing(head)) calls += count;
    return Math.min(most - free, allowance / calls);
  });
}

/** Emacs's macros are seldom expanded. A keyword may be a dialect's own kind of macro. */
export function expansionBudget(at: Span, scope: Scope): Budget {
  const isSharing = (head: string): boolean =>
    head.startsWith(":") ||
    (scope.has("macro", head) && (!scope.world.has("macro", head, ["emacs"]) || scope.local("macro", head).length > 0));
  return shareOf(LIMITS.fileExpansionSteps, LIMITS.expansionSteps, at, scope, isSharing);
}

export function evaluationBudget(at: Span, scope: Scope): Budget {
  return shareOf(LIMITS.fileEvaluationSteps, LIMITS.evaluationSteps, at, scope, () => true);
}
