import { HOOK_ENDING, isRunByEmacs } from "../../emacs/calls";
import { functionOf } from "../../facts/functions";
import { anyVariableOf } from "../../facts/variables";
import { type Context, findBinding } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { isDefined, isUnboundSymbol } from "../../names/kinds";
import { type Datum, isName } from "../../syntax/datum";
import { addQuote, safe } from "../fixes";
import { type Check, defineRule } from "../rule";

export const unquotedName = defineRule({
  code: "unquoted-name",
  severity: "error",
  doc: {
    what: "Finds the name of a hook, function, face, theme or feature that lacks its quote.",
    why: "Emacs takes it for a variable. It signals an error, or goes on with the variable's value in place of the name.",
    bad: "(add-hook text-mode-hook #'auto-fill-mode)",
    good: "(add-hook 'text-mode-hook #'auto-fill-mode)",
  },
  hook({ hook, function: callee, context }, check) {
    if (isFree(hook, context) && HOOK_ENDING.test(hook.name) && holdsFunctions(hook.name, check.scope))
      reportName(hook, "hook", check);
    checkFunction(callee, context, check);
  },
  key({ target, context }, check) {
    checkFunction(target, context, check);
  },
  load({ how, target, context }, check) {
    const { scope } = check;
    if (!isFree(target, context) || !isVoid(target, context, scope)) return;
    if (how === "theme" ? scope.has("feature", `${target.name}-theme`) : scope.has("feature", target.name))
      if (how !== "file" && how !== "autoload") reportName(target, how === "theme" ? "theme" : "feature", check);
  },
  call({ head, args: [face], context }, check) {
    const { scope } = check;
    if (!/^(?:set-face-|face-spec-set$)/.test(head) || !isFree(face, context)) return;
    if (scope.has("face", face.name) && isVoid(face, context, scope)) reportName(face, "face", check);
  },
});

function isFree(expression: Datum | undefined, { bindings }: Context): expression is Datum & { name: string } {
  return isName(expression) && !expression.computed && !findBinding(bindings, expression.name);
}

/** In a function, a caller may have bound a name that is a plain word. */
function isVoid(name: Datum & { name: string }, context: Context, scope: Scope): boolean {
  return (
    (context.atLoad || name.name.includes("-")) &&
    isUnboundSymbol(name, context, scope) &&
    !scope.has("variable", name.name)
  );
}

/** A variable whose name ends like a hook's may also hold the name of one. */
function holdsFunctions(name: string, scope: Scope): boolean {
  if (name.endsWith("-mode-hook") && !scope.has("variable", name, ["workspace"])) return true;
  if (scope.role !== "configuration" && !isRunByEmacs(name, scope.stock)) return false;
  return (
    isDefined("hook", name, scope) &&
    !anyVariableOf(name, scope)?.fact.startsAsName &&
    scope.local("assignment", name).every(({ call }) => call.head.endsWith("-hook"))
  );
}

function checkFunction(callee: Datum | undefined, context: Context, check: Check): void {
  const { scope } = check;
  if (!isFree(callee, context) || !scope.has("function", callee.name)) return;
  // A minor mode's variable holds t or nil, and never the function.
  const isMode = functionOf(callee.name, scope)?.isDeclared === true;
  if (isMode || isVoid(callee, context, scope)) reportName(callee, "function", check, !isMode);
}

function reportName(name: Datum & { name: string }, noun: string, { report }: Check, signals = true): void {
  const outcome = signals ? "Emacs signals an error" : "this gets its value, t or nil";
  report(name, `Without a quote \`${name.name}\` is a variable and not the ${noun}, so ${outcome}.`, {
    severity: signals ? "error" : "warning",
    fix: safe(addQuote(name, noun === "function" ? "#'" : "'"), signals),
  });
}
