import { analysisOf } from "../../effects/analysis";
import { isGiven } from "../../effects/dialects/loading";
import { type Effect, isEffect } from "../../effects/effect";
import { slotsOf } from "../../effects/key-events";
import { bufferModeFor, isMajorModeHook, reachOf } from "../../facts/modes";
import { evaluate } from "../../lisp/evaluate";
import { lambdaOf } from "../../lisp/functions";
import type { Scope } from "../../lisp/scope";
import type { Form } from "../../source/source-file";
import { changesKeymap } from "../../startup/key-writes";
import { type HookedSetting, rivalOf } from "../../startup/shared-option";
import type { HookWrite } from "../../startup/steps";
import { timelineOf } from "../../startup/timeline";
import { type Datum, isName, isNumber, type List, quoted, symbolName } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { wordSet } from "../../syntax/text";
import { isLive } from "../overrides/contest";
import { lineWords } from "../related";
import { defineRule, type Severity } from "../rule";

/** What is on these acts on the current buffer, whichever that is. */
const BUFFERS_HOOKS = wordSet(`before-save-hook after-save-hook write-file-functions kill-buffer-hook
  after-change-functions before-change-functions post-self-insert-hook completion-at-point-functions
  eldoc-documentation-functions flymake-diagnostic-functions xref-backend-functions`);

const GLOBAL_MAP = /^(?:global|evil-(?:normal|insert|visual|motion)-state)-map$/;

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
    what: "Finds a major mode's hook that changes a global key or the face `default`, turns a global mode off, or gives a global option another value than it has elsewhere. Adding to the global value of a hook such as `before-save-hook`, setting a default, loading a theme, and turning on a global mode that has a local one are advice.",
    why: "Once one buffer has had the mode, the change holds in all of them.",
    fileName: "init.el",
    bad: `(add-hook 'text-mode-hook\n          (lambda () (keymap-global-set "C-c k" #'calendar)))`,
    good: `(add-hook 'text-mode-hook\n          (lambda () (keymap-local-set "C-c k" #'calendar)))`,
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const timeline = timelineOf(scope);
    const settings: HookedSetting[] = [];
    for (const added of withinAllowance(timeline.steps)) {
      if (added.kind !== "hook" || added.removes || !isLive(added)) continue;
      const body = bodyOf(added, scope);
      const isHere = added.place.form.file === scope.file;
      if (!(body || isHere) || !isMajorModeHook(added.name, scope)) continue;
      const mode = isHere && added.effect.kind === "hook" ? quoted(added.effect.function) : undefined;
      const direct = mode && spillOfMode(mode, false, scope);
      if (direct) report(added.place.form.inFile(direct.at), sentence(added, direct), { severity: direct.severity });
      if (!body) continue;
      const effects = analysisOf(body.form, scope).steps.filter(isEffect);
      const spills = effects.map((effect) => {
        const { within, status, conditional, after } = effect.context;
        const isPlain = within === body.list && status === "live" && after.length <= added.awaits.length;
        // A test may well see to it that this happens once, or in the right buffers.
        if (!isPlain || conditional !== added.effect.context.conditional) return undefined;
        if (effect.kind === "setting" && effect.via === "plain") settings.push({ added, effect, form: body.form });
        return spillOf(effect, scope);
      });
      for (const spill of spills.filter((each) => each !== undefined))
        report(body.form.inFile(spill.at), sentence(added, spill), {
          severity: spill.severity,
          related: body.form === added.place.form ? [] : [{ ...added.place, message: "It goes on the hook here." }],
        });
    }
    for (const setting of withinAllowance(settings)) {
      const { added, effect, form } = setting;
      const rival = rivalOf(setting, settings, timeline, scope);
      if (!rival) continue;
      const message = `\`${effect.name.name}\` is global, so it replaces the value of ${lineWords(rival, scope.file)} in all of them; use \`setq-local\``;
      report(form.inFile(effect.name), sentence(added, { message }), {
        related: [{ ...rival, message: "This value is replaced." }],
      });
    }
  },
});

function sentence(added: HookWrite, { message }: Pick<Spill, "message">): string {
  return `\`${added.name}\` runs this for one buffer, but ${message}.`;
}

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
    const slots = changesKeymap(effect)
      ? slotsOf(effect, symbolName(effect.map), [], (keys) => evaluate(keys, scope))
      : [];
    const message = `it ${effect.binds ? "binds" : "unbinds"} the key in all of them; use the mode's keymap`;
    return slots.some(({ map }) => GLOBAL_MAP.test(map))
      ? { at: effect.keys, message, severity: "warning" }
      : undefined;
  }
  if (effect.kind === "hook") {
    const hook = quoted(effect.hook);
    const message = `it adds to \`${symbolName(hook)}\` in all of them; give \`add-hook\` the further arguments \`nil t\``;
    const isGlobal = head === "add-hook" && !isGiven(args[3]) && isName(hook) && BUFFERS_HOOKS.has(hook.name);
    return isGlobal ? { at: hook, message, severity: "information" } : undefined;
  }
  if (effect.kind === "setting") {
    const isDefault =
      head === "setq-default" ||
      (/^(?:checked|customize)$/.test(effect.via) && scope.stock.local.has(effect.name.name));
    const message = "it sets the default of all; use `setq-local`";
    return isDefault ? { at: effect.name, message, severity: "information" } : undefined;
  }
  if (effect.kind === "face" && effect.name.name === "default")
    return {
      at: effect.name,
      message: "it changes the face in all of them; use `face-remap-add-relative`",
      severity: "warning",
    };
  if (effect.kind !== "load") return undefined;
  if (effect.how === "theme")
    return { at: effect.target, message: "a theme holds in all of them", severity: "information" };
  const isOff = isNumber(args[0]) && args[0].value <= 0;
  return effect.how === "mode" ? spillOfMode(quoted(effect.target), isOff, scope) : undefined;
}

function spillOfMode(mode: Datum | undefined, isOff: boolean, scope: Scope): Spill | undefined {
  if (!isName(mode) || reachOf(mode.name, scope) !== "global") return undefined;
  const local = bufferModeFor(mode.name, scope);
  const message = `it turns \`${mode.name}\` ${isOff ? "off" : "on"} in all of them${local ? `; use \`${local}\`` : ""}`;
  return isOff || local ? { at: mode, message, severity: isOff ? "warning" : "information" } : undefined;
}
