import { analysisOf } from "../../effects/analysis";
import { isGiven } from "../../effects/dialects/loading";
import { type Effect, isEffect } from "../../effects/effect";
import { slotsOf } from "../../effects/key-events";
import { bufferModeFor, isMajorModeHook, reachOf } from "../../facts/modes";
import { evaluate } from "../../lisp/evaluate";
import { lambdaOf } from "../../lisp/functions";
import type { Scope } from "../../lisp/scope";
import type { Form } from "../../source/source-file";
import type { HookWrite } from "../../startup/steps";
import { timelineOf } from "../../startup/timeline";
import { type Datum, isName, isNumber, type List, quoted, symbolName } from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import { defineRule, type Severity } from "../rule";

/** What is on these acts on the current buffer, whichever that is. */
const BUFFERS_HOOKS = wordSet(`before-save-hook after-save-hook write-file-functions kill-buffer-hook
  after-change-functions before-change-functions post-self-insert-hook completion-at-point-functions
  eldoc-documentation-functions flymake-diagnostic-functions xref-backend-functions`);

interface Spill {
  readonly at: Datum;
  /** What happens to every buffer, and what to write. */
  readonly message: string;
  readonly severity: Severity;
}

export const globalChangeInModeHook = defineRule({
  code: "global-change-in-mode-hook",
  severity: "warning",
  doc: {
    what: "Finds a major mode's hook that binds a global key or turns a global mode off. Adding to the global value of a hook such as `before-save-hook`, `setq-default`, and turning on a global mode that has a local one are advice.",
    why: "Once one buffer has had the mode, the change holds in all of them.",
    fileName: "init.el",
    bad: `(add-hook 'text-mode-hook\n          (lambda () (keymap-global-set "C-c k" #'calendar)))`,
    good: `(add-hook 'text-mode-hook\n          (lambda () (keymap-local-set "C-c k" #'calendar)))`,
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    for (const added of timelineOf(scope).steps) {
      if (added.kind !== "hook" || added.removes) continue;
      const body = bodyOf(added, scope);
      if (!body || !isMajorModeHook(added.name, scope)) continue;
      const effects = analysisOf(body.form, scope).steps.filter(isEffect);
      const spills = effects.map((effect) => {
        const { within, status, conditional, after } = effect.context;
        const isPlain = within === body.list && status === "live" && after.length <= added.awaits.length;
        // A test may well see to it that this happens once, or in the right buffers.
        return isPlain && conditional === added.effect.context.conditional ? spillOf(effect, scope) : undefined;
      });
      for (const { at, message, severity } of spills.filter((spill) => spill !== undefined))
        report(body.form.inFile(at), `\`${added.name}\` runs this for one buffer, but ${message}.`, {
          severity,
          related: body.form === added.place.form ? [] : [{ ...added.place, message: "It goes on the hook here." }],
        });
    }
  },
});

/** The definition of the hook's function, if that is in this file. */
function bodyOf({ value, effect, place }: HookWrite, scope: Scope): { form: Form; list: List } | undefined {
  if (isName(value)) {
    const [definition] = scope.local("function", value.name);
    return definition && { form: definition.form, list: definition.call.list };
  }
  const given = effect.kind === "hook" ? effect.function : undefined;
  const list = given ? lambdaOf(quoted(given) ?? given) : effect.call.list;
  return list && place.form.file === scope.file ? { form: place.form, list } : undefined;
}

function spillOf(effect: Effect, scope: Scope): Spill | undefined {
  const { head, args } = effect.call;
  if (effect.kind === "key") {
    const slots = effect.binds ? slotsOf(effect, undefined, [], (keys) => evaluate(keys, scope)) : [];
    const message = "it binds the key in all of them; bind it in the mode's keymap";
    return slots.some(({ map }) => map === "global-map")
      ? { at: effect.keys, message, severity: "warning" }
      : undefined;
  }
  if (effect.kind === "hook") {
    const hook = quoted(effect.hook);
    const message = `it adds to \`${symbolName(hook)}\` in all of them; give \`add-hook\` the further arguments \`nil t\``;
    const isGlobal = head === "add-hook" && !isGiven(args[3]) && isName(hook) && BUFFERS_HOOKS.has(hook.name);
    return isGlobal ? { at: hook, message, severity: "information" } : undefined;
  }
  if (effect.kind === "setting" && head === "setq-default")
    return { at: effect.name, message: "it sets the default of all; use `setq-local`", severity: "information" };
  const mode = effect.kind === "load" && effect.how === "mode" ? quoted(effect.target) : undefined;
  if (!isName(mode) || reachOf(mode.name, scope) !== "global") return undefined;
  const isOff = isNumber(args[0]) && args[0].value <= 0;
  const local = bufferModeFor(mode.name, scope);
  const message = `it turns \`${mode.name}\` ${isOff ? "off" : "on"} in all of them${local ? `; use \`${local}\`` : ""}`;
  return isOff || local ? { at: mode, message, severity: isOff ? "warning" : "information" } : undefined;
}
