/** Which of a configuration's code is known to run: that of start-up, and what its hooks and keys lead to. */
import { analysisOf } from "../effects/analysis";
import { KNOWN_FORMS } from "../effects/dialects/all";
import { type Context, isTested } from "../lisp/context";
import { lambdaOf, PLAIN_DEFINERS } from "../lisp/functions";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import { headName, type List, quoted, symbolName } from "../syntax/datum";
import { projectHas } from "./appearances";
import { isAtHome } from "./home";

/** How many functions may lie between a hook or a key and the code. */
const MOST_CALLERS = 4;

function functionRuns(owner: List, form: Form, scope: Scope, callersLeft: number): boolean {
  const head = headName(owner) ?? "";
  const leadsHere = (context: Context | undefined, from: Form): boolean =>
    context !== undefined &&
    !isTested(context) &&
    !context.caught &&
    runs(context, from, scope.inFile(from.file), callersLeft - 1);
  if (PLAIN_DEFINERS.has(head)) {
    const name = symbolName(owner.items[1]) ?? "";
    return projectHas(
      name,
      scope,
      ({ manner, context, form: from }) =>
        (manner === "called" || manner === "handler") &&
        context?.within !== owner &&
        isAtHome(scope.inFile(from.file)) &&
        leadsHere(context, from),
    );
  }
  const analysis = analysisOf(form, scope);
  const handlers = [
    ...analysis.effects("hook").flatMap((use) => (use.removes ? [] : [{ use, handler: use.function }])),
    ...analysis.effects("key").map((use) => ({ use, handler: use.target })),
  ];
  // A dialect may take the function's body in place of the function.
  return handlers.some(
    ({ use, handler }) =>
      (KNOWN_FORMS.has(head)
        ? use.call.list === owner && use.kind === "hook"
        : lambdaOf(quoted(handler) ?? handler) === owner) &&
      use.context.within !== owner &&
      leadsHere(use.context, form),
  );
}

function runs({ status, within }: Context, form: Form, scope: Scope, callersLeft: number): boolean {
  if (status !== "live" || form.standing.isExample) return false;
  return within === undefined || (callersLeft > 0 && functionRuns(within, form, scope, callersLeft));
}

export function isKnownToRun(context: Context, form: Form, scope: Scope): boolean {
  return runs(context, form, scope, MOST_CALLERS);
}
