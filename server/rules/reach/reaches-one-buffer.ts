import { analysisOf } from "../../effects/analysis";
import { isGiven } from "../../effects/dialects/loading";
import { globalModeFor, reachOf } from "../../facts/modes";
import type { Scope } from "../../lisp/scope";
import { choosesBuffer } from "../../startup/current-buffer";
import type { VariableWrite, Write } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import { headName, isNil, symbolName } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { words } from "../../syntax/text";
import { rewriteSpan } from "../fixes";
import { isLive, mayRunAgain } from "../overrides/contest";
import { defineRule, type Severity } from "../rule";

interface Narrow {
  /** What is only for one buffer. */
  readonly what: string;
  readonly remedy: string;
  readonly severity?: Severity;
  readonly globalMode?: string;
}

const ON_HOOK = "call it from a mode's hook";
/** Emacs's functions that change the current buffer's settings, `unless` the argument at that index is given. */
const BUFFER_FUNCTIONS = new Map<string, { readonly remedy: string; readonly unless?: number }>([
  ["toggle-truncate-lines", { remedy: "set `truncate-lines` with `setq-default`" }],
  ["toggle-word-wrap", { remedy: "set `word-wrap` with `setq-default`" }],
  ["set-fill-column", { remedy: "set `fill-column` with `setq-default`" }],
  ["set-buffer-file-coding-system", { remedy: "set `buffer-file-coding-system` with `setq-default`" }],
  ["c-set-style", { remedy: "set `c-default-style`" }],
  ["text-scale-set", { remedy: "set the `:height` of the face `default`" }],
  ["text-scale-increase", { remedy: "set the `:height` of the face `default`" }],
  ["face-remap-add-relative", { remedy: "use `set-face-attribute`, or a mode's hook" }],
  ["font-lock-add-keywords", { remedy: "name the mode", unless: 0 }],
  ["modify-syntax-entry", { remedy: "name the mode's syntax table", unless: 2 }],
  ...words("turn-on-auto-fill turn-on-flyspell turn-on-visual-line-mode flyspell-prog-mode buffer-face-set").map(
    (name) => [name, { remedy: ON_HOOK }] as const,
  ),
]);

export const reachesOneBuffer = defineRule({
  code: "reaches-one-buffer",
  severity: "warning",
  doc: {
    what: "Finds a buffer's minor mode, a local hook, a local key, `setq-local` or a function such as `toggle-truncate-lines` in code that runs once, at start-up or when a library loads.",
    why: "Only the buffer that happens to be current gets it. It is advice where the other buffers get the same by another line, or have it anyway.",
    fileName: "init.el",
    bad: "(auto-revert-mode 1)",
    good: "(global-auto-revert-mode 1)",
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const timeline = timelineOf(scope);
    for (const write of withinAllowance(timeline.writesIn(scope.file))) {
      const found = isLive(write) && runsOnce(write) ? narrowed(write, timeline, scope) : undefined;
      if (!found || [write.place, ...write.through].some(choosesBuffer) || mayRunAgain(write, timeline)) continue;
      if (standsForFunction(write, scope)) continue;
      const { what, remedy, severity, globalMode } = found;
      const span = write.place.form.inFile(write.place.span);
      const isCalled = write.kind === "variable" && write.effect.call.head === write.name;
      report(span, sentence(what, remedy), {
        severity,
        fix: isCalled && globalMode ? rewriteSpan(span, globalMode) : undefined,
      });
    }
  },
  call({ head, args, list, context }, { scope, form, report }) {
    const { remedy, unless } = BUFFER_FUNCTIONS.get(head) ?? {};
    if (!remedy || !form || !context.atLoad || scope.role !== "configuration" || isGiven(args[unless ?? -1])) return;
    if (!choosesBuffer({ form, span: list }) && !scope.has("function", head, ["workspace"]))
      report(list.items[0] ?? list, sentence(`\`${head}\``, remedy));
  },
});

/** A call in the place of a hook's function or a key's command is another mistake, with its own finding. */
function standsForFunction({ place, effect: { call } }: Write, scope: Scope): boolean {
  const analysis = analysisOf(place.form, scope);
  return (
    analysis.effects("hook").some((use) => use.function === call.list) ||
    analysis.effects("key").some((use) => use.target === call.list)
  );
}

function sentence(what: string, remedy: string): string {
  return `${what} is for one buffer, and here that is whichever happens to be current; ${remedy}.`;
}

/** A function with a name may also be run in the buffers that it is meant for. */
function runsOnce({ effect: { context }, phase, place, through }: Write): boolean {
  const isOnHook = phase === "after-init" && through.at(-1)?.form === place.form;
  return context.atLoad || (isOnHook && headName(context.within) === "lambda");
}

function narrowed(write: Write, timeline: Timeline, scope: Scope): Narrow | undefined {
  const { head } = write.effect.call;
  if (write.kind === "hook" && write.isLocal && !write.removes)
    return { what: "A local hook", remedy: "add it from the mode's hook" };
  if (write.kind === "key" && /^(?:local-(?:un)?set-key|keymap-local-(?:un)?set|evil-local-set-key)$/.test(head))
    return { what: `\`${head}\``, remedy: "name the mode's keymap" };
  if (write.kind !== "variable") return undefined;
  if (write.via === "mode") return narrowMode(write, timeline, scope);
  return head === "setq-local" ? { what: "`setq-local`", remedy: "use `setq-default`, or the mode's hook" } : undefined;
}

function narrowMode({ name, value, through }: VariableWrite, timeline: Timeline, scope: Scope): Narrow | undefined {
  if (reachOf(name, scope) !== "buffer" || value.kind === "unknown") return undefined;
  const globalMode = globalModeFor(name, scope);
  const what = `\`${name}\``;
  const remedy = globalMode ? `use \`${globalMode}\`` : "put it on a mode's hook";
  if (isNil(value)) {
    const isOnByDefault = (scope.stock.local.get(name) ?? "nil") !== "nil";
    return isOnByDefault &&
      !timeline.writesTo(`variable ${name}`).some((write) => write.kind === "variable" && !write.isLocal)
      ? { what, remedy: `use \`(setq-default ${name} nil)\`` }
      : { what, remedy: globalMode ? remedy : "leave it out", severity: "information", globalMode };
  }
  const isSpread = timeline.steps.some(
    (step) =>
      (step.kind === "hook" &&
        symbolName(step.value) === name &&
        !through.some(({ form }) => form === step.place.form)) ||
      (step.kind === "key" && symbolName(step.value) === name) ||
      (step.kind === "variable" && (step.name === globalMode || (step.name === name && !step.isLocal))),
  );
  return isSpread
    ? { what, remedy: "another line sees to the others, so this one can go", severity: "information" }
    : { what, remedy, globalMode };
}
