import type { HookUse } from "../../effects/effect";
import { HOOK_ENDING } from "../../emacs/calls";
import { didYouMean } from "../../emacs/spelling";
import { aliasTarget } from "../../facts/functions";
import { findBinding } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import { existence } from "../../names/existence";
import { isDefined, isUnknown } from "../../names/kinds";
import { fileMentioning } from "../../names/made";
import { missingName } from "../../names/missing";
import { isName } from "../../syntax/datum";
import { rewriteSpan, textOf } from "../fixes";
import { defineRule, type Severity } from "../rule";
import { writtenName } from "./callee";

interface Mistake {
  readonly statement: string;
  readonly meant?: readonly string[];
  readonly evident?: string;
  readonly help?: string;
  readonly severity?: Severity;
}

export const unknownHook = defineRule({
  code: "unknown-hook",
  severity: "warning",
  doc: {
    what: "Finds a function that is added to no hook: to a mode's name, a slip, or a name that is [nowhere](configuration.md#names-that-do-not-exist).",
    why: "`add-hook` makes a new variable without a word, and nothing ever runs it. The hook of a known mode that is not installed is advice.",
    bad: "(add-hook 'text-mode #'auto-fill-mode)",
    good: "(add-hook 'text-mode-hook #'auto-fill-mode)",
  },
  hook(use, { scope, text, report }) {
    const hook = writtenName(use.hook, scope, use.context);
    // Code that tidies up after several versions removes its functions from the hooks of all.
    if (!isName(hook) || (use.removes && scope.role !== "configuration") || use.context.guards.includes(hook.name))
      return;
    const mistake = mistakeIn(hook.name, use, scope);
    if (!mistake) return;
    const { statement, evident, meant = evident ? [evident] : [], help = "", severity } = mistake;
    const asWritten = (name: string): string | undefined =>
      name.endsWith(use.suffix) ? name.slice(0, name.length - use.suffix.length) : undefined;
    const outcome = use.removes ? "this removes nothing" : "the function never runs";
    const advice = meant.length > 0 ? didYouMean(...meant.map((name) => asWritten(name) ?? name)) : help;
    const { start, end } = hook;
    report({ start, end }, `${statement}, so ${outcome}.${advice}`, {
      severity,
      fix: evident && textOf(text, hook) + use.suffix === hook.name ? rewriteSpan(hook, asWritten(evident)) : undefined,
    });
  },
});

function mistakeIn(name: string, { context, suffix }: HookUse, scope: Scope): Mistake | undefined {
  const exists = (other: string): boolean => isDefined("hook", other, scope);
  if (name.endsWith("-mode") && (exists(`${name}-hook`) || scope.has("function", name) || !exists(name))) {
    const isRun = projectHas(name, scope, ({ head, isQuoted }) => isQuoted && head?.includes("run-") === true);
    return isRun ? undefined : { statement: `\`${name}\` names the mode and not its hook`, evident: `${name}-hook` };
  }
  if (!isUnknown("hook", name, scope)) return undefined;
  const written = name.slice(0, name.length - suffix.length);
  // The dialect has added its suffix to a hook's whole name, which a rule of that dialect judges.
  if (suffix !== "" && HOOK_ENDING.test(written) && name.endsWith("-hook-hook"))
    return missingName("hook", written, scope, context);
  const found = existence("hook", name, scope, context);
  if (found.answer === "perhaps" && found.reason === "macro") return undefined;
  const mode = name.replace(/-hook$/, "");
  const real = mode.endsWith("-mode") ? aliasTarget(mode, scope) : undefined;
  if (real && exists(`${real}-hook`))
    return {
      statement: `\`${mode}\` is another name for \`${real}\`, and has no hook of its own`,
      evident: `${real}-hook`,
    };
  const missing = missingName("hook", name, scope, context);
  // A package also serves other versions of the libraries that it works with.
  if (missing?.library && scope.role !== "configuration" && !name.startsWith(`${scope.file.feature}-`))
    return undefined;
  // It does no harm to be ready for a real mode, of which installed code knows.
  if (missing?.evidence === "installation" && mode.endsWith("-mode") && fileMentioning("function", mode, scope)) {
    const meant = [name.replace(/-mode-hook$/, "-ts-mode-hook")].filter(exists);
    return { statement: `\`${mode}\` is not installed`, meant, severity: "information" };
  }
  if (suffix === "" || missing?.evidence === "slip") return missing;
  if (findBinding(context.bindings, written))
    return { statement: `\`${written}\` is not evaluated here, and is taken for the hook \`${name}\`` };
  const isOwnFunction =
    !written.endsWith("-mode") && scope.role === "configuration" && scope.world.has("function", written, ["workspace"]);
  return isOwnFunction && !projectHas(name, scope)
    ? { statement: `\`${written}\` is a function, and here it is taken for the hook \`${name}\`` }
    : missing;
}
