import { analysisOf } from "../../effects/analysis";
import { isEffect } from "../../effects/effect";
import { optionOf } from "../../facts/options";
import type { Scope } from "../../lisp/scope";
import { startupOf } from "../../startup/startup";
import { isNumber, quoted, symbolName } from "../../syntax/datum";
import { defineRule } from "../rule";

export const deferredMode = defineRule({
  code: "deferred-mode",
  severity: "information",
  doc: {
    what: "Finds a global mode that is turned on only once its own package has loaded, where nothing but a key loads that package.",
    why: "`:bind` defers the package and its `:config`, so the mode stays off until one of the keys is pressed.",
    fileName: "init.el",
    bad: `(use-package autorevert\n  :bind ("C-c r" . auto-revert-tail-mode)\n  :config (global-auto-revert-mode 1))`,
    good: `(use-package autorevert\n  :bind ("C-c r" . auto-revert-tail-mode)\n  :demand t\n  :config (global-auto-revert-mode 1))`,
  },
  load({ how, target, argument, context }, { scope, form, report }) {
    const mode = quoted(target);
    const name = symbolName(mode) ?? "";
    const feature = context.package;
    const isTurnedOn = !argument || symbolName(argument) === "t" || (isNumber(argument) && argument.value > 0);
    if (
      how !== "mode" ||
      !form ||
      !mode ||
      !isTurnedOn ||
      !context.atLoad ||
      !feature ||
      context.after.join() !== feature
    )
      return;
    if (optionOf(name, scope)?.home.file.feature !== feature) return;
    const own = analysisOf(form, scope)
      .steps.filter(isEffect)
      .filter((effect) => effect.context.package === feature);
    const triggers = own.filter((effect) => effect.context.after.length === 0 && effect.context.atLoad);
    const waiter = triggers.find((effect) => effect.kind === "load" && effect.how === "wait")?.call;
    const keys = triggers.filter((effect) => effect.kind === "key");
    const commands = keys.map((key) => symbolName(quoted(key.target)));
    const hasOtherTrigger = triggers.some(
      (effect) =>
        effect.kind === "hook" ||
        (effect.kind === "load" &&
          effect.how === "autoload" &&
          !commands.includes(symbolName(quoted(effect.target)))) ||
        (effect.kind === "setting" && effect.via === "element"),
    );
    // A number among the arguments is a delay after which the package loads anyway.
    if (!waiter || waiter.args.some(isNumber) || hasOtherTrigger || keys.length === 0 || commands.includes(name))
      return;
    const isLoadedAnyway = (now: Scope): boolean => {
      const { possibilities, trace } = startupOf(now);
      return trace.isLoaded(feature) || possibilities.later([]).isNamed(feature, Infinity);
    };
    if (scope.ask(isLoadedAnyway)) return;
    report(
      mode,
      `Only a key loads \`${feature}\`, so \`${name}\` stays off until that is pressed; turn it on before the package loads, or load that at once.`,
    );
  },
});
