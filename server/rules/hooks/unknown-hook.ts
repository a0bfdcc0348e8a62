import type { HookUse } from "../../effects/effect";
import { HOOK_ENDING, UNDECLARED_HOOK } from "../../emacs/calls";
import { didYouMean } from "../../emacs/spelling";
import { aliasTarget } from "../../facts/functions";
import { findBinding } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { isName } from "../../syntax/datum";
import { escapeRegExp } from "../../syntax/text";
import { mayBeDerived, mayBeOfMissingPackage, wholeLibraryOf } from "../absence";
import { rewriteSpan, textOf } from "../fixes";
import { slipFor } from "../meant-name";
import { defineRule } from "../rule";
import { isBuiltByProject, projectMatches } from "../text-evidence";
import { writtenName } from "./callee";
import { isDeclaredHook } from "./hook-names";

interface Mistake {
  readonly reason: string;
  readonly meant?: string;
}

export const unknownHook = defineRule({
  code: "unknown-hook",
  severity: "warning",
  doc: {
    what: "Finds a function that is added to no hook: to a mode's name, a slip, or a name that its library does not have.",
    why: "`add-hook` makes a new variable without a word, and nothing ever runs it.",
    bad: "(add-hook 'text-mode #'auto-fill-mode)",
    good: "(add-hook 'text-mode-hook #'auto-fill-mode)",
  },
  hook(use, { scope, text, report }) {
    const hook = writtenName(use.hook, scope, use.context);
    // Code that tidies up after several versions removes its functions from the hooks of all.
    if (!isName(hook) || (use.removes && scope.role !== "configuration") || use.context.guards.includes(hook.name))
      return;
    const mistake = mistakeIn(hook.name, use, scope);
    if (!mistake || isRunByProject(hook.name, scope) || isBuiltByProject(hook.name, scope)) return;
    const written = mistake.meant && asWritten(mistake.meant, use.suffix);
    const outcome = use.removes ? "this removes nothing" : "the function never runs";
    const { start, end } = hook;
    report({ start, end }, `${mistake.reason}, so ${outcome}.${didYouMean(written ?? mistake.meant)}`, {
      fix: textOf(text, hook) + use.suffix === hook.name ? rewriteSpan(hook, written) : undefined,
    });
  },
});

function asWritten(hook: string, suffix: string): string | undefined {
  return hook.endsWith(suffix) ? hook.slice(0, hook.length - suffix.length) : undefined;
}

function isRunByProject(name: string, scope: Scope): boolean {
  return projectMatches(name, `\\([^\\s()]{0,99}run-[^()]*'${escapeRegExp(name)}[\\s)]`, scope);
}

function mistakeIn(name: string, { context, suffix }: HookUse, scope: Scope): Mistake | undefined {
  const exists = (other: string): boolean => isDeclaredHook(other, scope);
  if (name.endsWith("-mode") && (exists(`${name}-hook`) || scope.has("function", name) || !exists(name)))
    return { reason: `\`${name}\` names the mode and not its hook`, meant: `${name}-hook` };
  if (exists(name) || scope.mayExist("variable", name) || mayBeDerived(name, scope)) return undefined;
  // The dialect has added its suffix to a hook's whole name, which a rule of that dialect judges.
  if (suffix !== "" && HOOK_ENDING.test(name.slice(0, -suffix.length)) && name.endsWith("-hook-hook")) {
    const slip = slipFor(name.slice(0, -suffix.length), ["variable", "option"], scope, context);
    if (!slip || exists(name.slice(0, -suffix.length))) return undefined;
    return { reason: `There is no hook \`${name.slice(0, -suffix.length)}\``, meant: slip };
  }
  if (UNDECLARED_HOOK.test(name)) return undefined;
  const reason = `There is no hook \`${name}\``;
  const stem = name.replace(HOOK_ENDING, "");
  if (stem !== name && stem.endsWith("-mode") && scope.mayExist("function", stem) && name.endsWith("-hook")) {
    // A mode that is written by hand may run its hook without declaring it.
    const real = aliasTarget(stem, scope);
    // AUCTeX takes over the names that differ from those of Emacs's modes only in case.
    return real && real !== stem.toLowerCase() && exists(`${real}-hook`)
      ? { reason: `\`${stem}\` is another name for \`${real}\`, and has no hook of its own`, meant: `${real}-hook` }
      : undefined;
  }
  const variants = [
    ...["-hook", "-functions", "-mode-hook"].map((ending) => stem + ending),
    name.replace(/-mode-hook$/, "-hook").replace(/^(?:\w+-hook)$/, ""),
    name.replace(/-hook$/, ""),
    name.replaceAll("_", "-"),
  ];
  const variant = variants.find((other) => HOOK_ENDING.test(other) && exists(other));
  if (variant && !mayBeOfMissingPackage(name, variant, scope, context)) return { reason, meant: variant };
  const slip = slipFor(name, ["variable", "option"], scope, context, (other) => HOOK_ENDING.test(other));
  if (slip) return { reason, meant: slip };
  // A package also serves other versions of the libraries that it works with.
  const isJudged = scope.role === "configuration" || name.startsWith(`${scope.file.feature}-`);
  const library = isJudged ? wholeLibraryOf(name, scope, context) : undefined;
  if (library) return { reason: `\`${library}\` has no hook \`${name}\`` };
  const written = name.slice(0, name.length - suffix.length);
  if (suffix !== "" && findBinding(context.bindings, written))
    return { reason: `\`${written}\` is not evaluated here, and is taken for the hook \`${name}\`` };
  return suffix !== "" &&
    !written.endsWith("-mode") &&
    scope.has("function", written) &&
    scope.role === "configuration" &&
    scope.world.has("function", written, ["workspace"])
    ? { reason: `\`${written}\` is a function, and here it is taken for the hook \`${name}\`` }
    : undefined;
}
