import { KNOWN_FORMS } from "../../effects/dialects/all";
import { isEffect, type Placed } from "../../effects/effect";
import { didYouMean } from "../../emacs/spelling";
import { isCommand } from "../../facts/functions";
import type { Call } from "../../lisp/context";
import { SPECIAL_FORMS } from "../../lisp/special-forms";
import { isOfProject } from "../../names/existence";
import { isDefined, isUnknown } from "../../names/kinds";
import { isEmacsForm } from "../../names/meant";
import { missingName, type Seeking } from "../../names/missing";
import { missingAround } from "../../names/requests";
import { isKnownToRun } from "../../names/running";
import { type Datum, isKeyword, isName, makeSymbol, symbolName } from "../../syntax/datum";
import { rewriteSpan } from "../fixes";
import { commandOf, takesCommands } from "../keys/targets";
import { rejoined, reportMissing } from "../missing";
import { type Check, defineRule } from "../rule";
import { writtenName } from "./callee";

const SIGNALS = "Emacs signals an error";

export const unknownFunction = defineRule({
  code: "unknown-function",
  severity: "warning",
  isLastResort: true,
  doc: {
    what: "Finds a function that is a slip for another or is [nowhere](configuration.md#names-that-do-not-exist): on a hook or a key, in a value, or called in code that start-up, a hook or a key of a configuration runs.",
    why: "Emacs accepts any name, and signals an error only when the hook runs or the key is pressed. A call stops the loading of the file.",
    bad: "(add-hook 'text-mode-hook #'auto-fil-mode)",
    good: "(add-hook 'text-mode-hook #'auto-fill-mode)",
  },
  hook(use, check) {
    const { function: callee, context, removes } = use;
    if (!removes) checkHandler(writtenName(callee, check.scope, context), use, "when the hook runs", check);
  },
  key(use, check) {
    const { scope } = check;
    const command = commandOf(use, scope);
    if (!isName(command) || !isUnknown("function", command.name, scope) || takesCommands(use, check) === false) return;
    // A keymap's name has a finding of its own.
    if (/map$/.test(command.name) && !isUnknown("keymap", command.name, scope)) return;
    const isUseful = (other: string): boolean => isCommand(makeSymbol(other, command), scope) !== false;
    checkHandler(command, use, "when the key is pressed", check, { isUseful });
  },
  value({ verdict, pairings, setting }, check) {
    if (verdict !== undefined || !setting) return;
    for (const { type, value, isCertain } of pairings) {
      if (isCertain || type.widget?.predicate !== "functionp" || !isName(value)) continue;
      if (pairings.some((other) => other.value === value && other.isCertain)) continue;
      // The rules about values have the slips.
      const missing = missingName("function", value.name, check.scope, setting.context);
      if (missing?.evidence === "installation") reportMissing(value, missing, `${SIGNALS} on calling it`, check);
    }
  },
  step(step, check) {
    if (!isEffect(step) && !KNOWN_FORMS.has(step.head) && !SPECIAL_FORMS.has(step.head)) checkCall(step, check);
  },
});

function checkHandler(callee: Datum | undefined, use: Placed, when: string, check: Check, seeking?: Seeking): void {
  const { call, context } = use;
  if (!isName(callee) || !isUnknown("function", callee.name, check.scope)) return;
  // Only the package's own form says that the function is the package's; code within it may bind an extension's.
  const isInOwnForm = symbolName(call.args[0]) === context.package || missingAround(context, check.scope).length > 0;
  const place = isInOwnForm ? context : { ...context, package: undefined };
  const missing = missingName("function", callee.name, check.scope, place, seeking);
  if (missing) reportMissing(callee, missing, `${SIGNALS} ${when}`, check);
}

function checkCall({ list, head, context }: Call, check: Check): void {
  const { scope, form, report } = check;
  const [name] = list.items;
  if (!form || !name || name.computed || context.caught || !isUnknown("function", head, scope)) return;
  if (isKeyword(name) && list === form.datum && !form.standing.isExample)
    report(name, `At top level \`${head}\` is called as a function, so ${SIGNALS}; it lacks the form around it.`);
  if (!isName(name) || context.guards.includes(head) || !(context.atLoad || isKnownToRun(context, form, scope))) return;
  // Other people's variants of Emacs's forms differ by a sign at the end or a letter in front.
  const isSlip = (other: string): boolean =>
    context.atLoad && /^[a-z-]+$/.test(head) && other[0] === head[0] && (isEmacsForm(other) || other.endsWith("-mode"));
  const missing = missingName("function", head, scope, context, { isSlip });
  const shorter = { name: head.replace(/-(?:to|a|the)(?=-)/, ""), span: name };
  const mended =
    rejoined("function", name, check) ?? (isDefined("function", shorter.name, scope) ? shorter : undefined);
  if (mended && (missing?.isAtHome || (isEmacsForm(mended.name) && !isOfProject("function", head, scope))))
    report(mended.span, `There is no function \`${head}\`, so ${SIGNALS}.${didYouMean(mended.name)}`, {
      fix: rewriteSpan(mended.span, mended.name),
    });
  else if (missing?.isAtHome && scope.has("option", head))
    report(name, `\`${head}\` is an option and no function, so ${SIGNALS}; set it with \`setq\`.`);
  else if (missing && (missing.isAtHome || missing.evidence === "slip")) reportMissing(name, missing, SIGNALS, check);
}
