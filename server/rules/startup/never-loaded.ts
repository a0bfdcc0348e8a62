import { analysisOf } from "../../effects/analysis";
import { type Effect, isEffect } from "../../effects/effect";
import { featureOf } from "../../effects/emitter";
import { reachOf } from "../../facts/modes";
import type { Call } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { libraryFile } from "../../names/requests";
import { Libraries } from "../../startup/libraries";
import { autoloadsOf, loadersOf, mayBeLoadedByConfiguration } from "../../startup/prospects";
import { cdr, isCons, isName, isNumber, quoted, symbolName } from "../../syntax/datum";
import { defineRule } from "../rule";

export const neverLoaded = defineRule({
  code: "never-loaded",
  severity: "warning",
  doc: {
    what: "Finds code that waits for a library which nothing can load, or which only that same code would load: by a mode, a hook, a global key or `auto-mode-alist`. The first is advice, and so is the second where another library may load it.",
    why: "The code never runs, or only once you have called one of the library's commands by name, and Emacs says nothing.",
    fileName: "init.el",
    bad: "(use-package autorevert\n  :defer t\n  :config (global-auto-revert-mode 1))",
    good: "(use-package autorevert\n  :config (global-auto-revert-mode 1))",
  },
  load({ how, target, context }, { scope, form, report }) {
    const name = quoted(target);
    if (how !== "wait" || !form || !isName(name) || !context.atLoad || scope.role !== "configuration") return;
    const feature = name.name;
    const library = context.after.includes(feature) ? undefined : libraryFile(feature, scope);
    if (!library || scope.isPreloaded(library)) return;
    const home = scope.inFile(library);
    const { steps } = analysisOf(form, scope);
    const waiting = steps.filter((step) => step.context.after.includes(feature));
    // A dialect's own key may load the package, whatever it is bound to.
    const isTrigger = (step: Call | Effect): boolean =>
      isEffect(step) && step.kind === "key" && step.context.package === feature && !waiting.includes(step);
    if (waiting.length === 0 || steps.some(isTrigger)) return;
    const autoloads = autoloadsOf(home);
    const occasion = waiting
      .filter(isEffect)
      .map((effect) => effect.context.atLoad && occasionOf(effect, feature, autoloads, scope))
      .find(Boolean);
    if (!occasion && autoloads.length > 0) return;
    const loaders = loadersOf(home);
    if (loaders === "libraries" && !occasion) return;
    if (scope.ask((now) => mayBeLoadedByConfiguration(feature, now.inFile(library), now))) return;
    const until = loaders === "none" ? "never takes effect" : "does nothing until something else loads that";
    report(
      name,
      occasion
        ? `${occasion} would load \`${feature}\`, but waits for it, and so ${until}; move it out of the wait.`
        : `Nothing loads \`${feature}\`, and it has no autoloads, so the code that waits for it never runs; require it.`,
      { severity: loaders === "libraries" || !occasion ? "information" : "warning" },
    );
  },
});

/** In words, how the effect would have the library loaded. */
function occasionOf(effect: Effect, feature: string, autoloads: readonly string[], scope: Scope): string | undefined {
  const libraries = Libraries.of(scope.world);
  const enters = (callee: string | undefined): boolean => callee !== undefined && autoloads.includes(callee);
  if (effect.kind === "load") {
    const { how, argument } = effect;
    const name = symbolName(quoted(effect.target)) ?? "";
    if (how === "require") return name === feature && !effect.context.conditional ? "The `require`" : undefined;
    if (how === "autoload") return featureOf(argument) === feature ? `The autoload of \`${name}\`` : undefined;
    if (how === "theme") return libraries.closureOf(`${name}-theme`).has(feature) ? `The theme \`${name}\`` : undefined;
    const isOff = isNumber(argument) && argument.value < 1;
    return how === "mode" && !isOff && enters(name) && reachOf(name, scope) === "global" ? `\`${name}\`` : undefined;
  }
  if (effect.kind === "key")
    return effect.isGlobal && enters(symbolName(quoted(effect.target))) ? "The global key" : undefined;
  if (effect.kind === "hook") {
    const hook = symbolName(quoted(effect.hook)) ?? feature;
    // Such a hook cannot run before the library has loaded.
    const isItsOwn =
      hook.startsWith(feature) ||
      libraries.holders("variable", hook).some((each) => libraries.closureOf(each).has(feature));
    return !effect.removes && !isItsOwn && enters(symbolName(quoted(effect.function)))
      ? `The function for \`${hook}\``
      : undefined;
  }
  const entry = effect.kind === "setting" && effect.name.name === "auto-mode-alist" ? quoted(effect.value) : undefined;
  return isCons(entry) && enters(symbolName(cdr(entry))) ? "The entry of `auto-mode-alist`" : undefined;
}
