import { KNOWN_FORMS } from "../../effects/dialects/all";
import type { Placed } from "../../effects/effect";
import { didYouMean } from "../../emacs/spelling";
import type { Context } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { SPECIAL_FORMS } from "../../lisp/special-forms";
import { type Datum, isName, symbolName } from "../../syntax/datum";
import { escapeRegExp } from "../../syntax/text";
import { isUnknownCallee, mayBeDerived, missingAround, wholeLibraryOf } from "../absence";
import { rewrite, rewriteSpan } from "../fixes";
import { commandOf, takesCommands } from "../keys/targets";
import { libraryNamesUnder, projectNames } from "../known-names";
import { reordered, slipFor } from "../meant-name";
import { type Check, defineRule } from "../rule";
import { isBuiltByProject, projectMatches } from "../text-evidence";
import { writtenName } from "./callee";

/** With fewer functions under it, a prefix may be that of a file which is not here. */
const FEWEST_OWN_FUNCTIONS = 3;

export const unknownFunction = defineRule({
  code: "unknown-function",
  severity: "warning",
  doc: {
    what: "Finds a function on a hook or a key that is a slip for another, or that its library or the project does not have; and a slip in a configuration's call of a mode, or of a form such as `add-hook`.",
    why: "Emacs accepts any name, and signals an error only when the hook runs or the key is pressed. A call stops the loading of the file.",
    bad: "(add-hook 'text-mode-hook #'auto-fil-mode)",
    good: "(add-hook 'text-mode-hook #'auto-fill-mode)",
  },
  hook(use, check) {
    const { function: callee, context, removes } = use;
    if (!removes) checkName(writtenName(callee, check.scope, context), use, "when the hook runs", check);
  },
  call({ list, head, context }, { scope, report }) {
    const [name, second] = list.items;
    if (!context.atLoad || context.caught || context.guards.includes(head) || !isName(name) || name.computed) return;
    if (
      scope.role !== "configuration" ||
      KNOWN_FORMS.has(head) ||
      SPECIAL_FORMS.has(head) ||
      !isUnknownCallee(head, scope)
    )
      return;
    const joined = isName(second) && isEmacsForm(`${head}-${second.name}`) ? `${head}-${second.name}` : undefined;
    const meant = joined ?? formMeant(head, context, scope);
    if (meant === undefined || mayBeDerived(head, scope) || mayBeMadeByProject(head, scope)) return;
    const span = { start: name.start, end: (joined && second ? second : name).end };
    report(span, `There is no function \`${head}\`, so Emacs signals an error.${didYouMean(meant)}`, {
      fix: rewriteSpan(span, meant),
    });
  },
  key(use, check) {
    const command = commandOf(use, check.scope);
    // A keymap's name has a finding of its own.
    if (
      isName(command) &&
      !/map$/.test(command.name) &&
      isUnknownCallee(command.name, check.scope) &&
      takesCommands(use, check) !== false
    )
      checkName(command, use, "when the key is pressed", check);
  },
});

function isEmacsForm(head: string): boolean {
  const form = KNOWN_FORMS.get(head);
  return form !== undefined && !form.home && /^[a-z-]+$/.test(head);
}

/** Only calls that customize are our business: of a mode, or of one of Emacs's forms that set, bind and load. */
function formMeant(head: string, context: Context, scope: Scope): string | undefined {
  // Other people's variants of these forms differ by a sign at the end or a letter in front.
  if (!/^[a-z][a-z-]+$/.test(head) || !scope.world.hasEmacs) return undefined;
  const shorter = head.replace(/-(?:to|a|the)(?=-)/, "");
  if (isEmacsForm(shorter)) return shorter;
  const isMeant = (other: string): boolean => other[0] === head[0] && (isEmacsForm(other) || other.endsWith("-mode"));
  return slipFor(head, ["function", "macro"], scope, context, isMeant);
}

function checkName(callee: Datum | undefined, { call, context }: Placed, when: string, { scope, report }: Check): void {
  if (!isName(callee) || !isUnknownCallee(callee.name, scope) || context.guards.includes(callee.name)) return;
  const { name } = callee;
  if (mayBeDerived(name, scope)) return;
  const slip = slipFor(name, ["function"], scope, context);
  // Only the package's own form says that the function is the package's; code within it may bind an extension's.
  const isInOwnForm = symbolName(call.args[0]) === context.package || missingAround(context, scope).length > 0;
  const library = slip
    ? undefined
    : wholeLibraryOf(name, scope, isInOwnForm ? context : { ...context, package: undefined });
  if (
    (!slip && !library && !hasProjectsPrefix(name, context, scope)) ||
    mayBeMadeByProject(name, scope, slip !== undefined)
  )
    return;
  const subject = library ? `\`${library}\` has` : slip ? "There is" : "The project defines";
  const { start, end } = callee;
  const rival = reordered(name, ["function"], scope);
  report(
    { start, end },
    `${subject} no function \`${name}\`, so Emacs signals an error ${when}.${didYouMean(rival, slip)}`,
    {
      fix: rival ? undefined : rewrite(callee, slip),
    },
  );
}

/** A personal prefix, such as `my/`: the configuration has functions under it, and no library has. */
function hasProjectsPrefix(name: string, context: Context, scope: Scope): boolean {
  const prefix = /^(?:my[-/:]|\w+[/:])/.exec(name)?.[0];
  if (
    !prefix ||
    scope.role !== "configuration" ||
    missingAround(context, scope).some((feature) => feature.startsWith(prefix.slice(0, -1)))
  )
    return false;
  const hasEnough = (now: Scope): boolean =>
    new Set(projectNames("function", now).filter((other) => other.startsWith(prefix))).size >= FEWEST_OWN_FUNCTIONS;
  return scope.ask(hasEnough) && libraryNamesUnder(prefix, ["function"], scope).length === 0;
}

/** It stands first in a form that may define, declare or test for it, or the project builds names like it. */
function mayBeMadeByProject(name: string, scope: Scope, isSlip = false): boolean {
  const heads = String.raw`[^\s()]{0,99}(?:def(?!ine-key|key)|fset|fboundp|declare-function|autoload|make|create)[^\s()]*`;
  const pattern = String.raw`(?:\(${heads}|:prefix(?:-command)?)\s+(?:#?')?${escapeRegExp(name)}[\s()]`;
  return projectMatches(name, pattern, scope) || isBuiltByProject(name, scope, isSlip);
}
