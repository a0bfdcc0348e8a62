import { globalModeFor, reachOf } from "../../facts/modes";
import type { Scope } from "../../lisp/scope";
import type { VariableWrite, Write } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import { isNil, symbolName } from "../../syntax/datum";
import { rewriteSpan } from "../fixes";
import { defineRule, type Severity } from "../rule";
import { choosesBuffer } from "./current-buffer";

interface Narrow {
  /** What is only for one buffer. */
  readonly what: string;
  readonly remedy: string;
  readonly severity?: Severity;
  readonly globalMode?: string;
}

export const reachesOneBuffer = defineRule({
  code: "reaches-one-buffer",
  severity: "warning",
  doc: {
    what: "Finds a buffer's minor mode, a local hook, a local key or `setq-local` in code that runs once, at start-up or when a library loads.",
    why: "Only the buffer that happens to be current gets it. It is advice where the other buffers get the same by another line, or have it anyway.",
    fileName: "init.el",
    bad: "(auto-revert-mode 1)",
    good: "(global-auto-revert-mode 1)",
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const timeline = timelineOf(scope);
    for (const write of timeline.writesIn(scope.file)) {
      // A function may also be run in the buffers that it is meant for.
      const found = write.effect.context.atLoad ? narrowed(write, timeline, scope) : undefined;
      if (!found || [write.place, ...write.through].some(choosesBuffer)) continue;
      const { what, remedy, severity, globalMode } = found;
      const span = write.place.form.inFile(write.place.span);
      const isCalled = write.kind === "variable" && write.effect.call.head === write.name;
      report(span, `${what} is for one buffer, and here that is whichever happens to be current; ${remedy}.`, {
        severity,
        fix: isCalled && globalMode ? rewriteSpan(span, globalMode) : undefined,
      });
    }
  },
});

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

function narrowMode({ name, value }: VariableWrite, timeline: Timeline, scope: Scope): Narrow | undefined {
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
      (step.kind === "hook" && symbolName(step.value) === name) ||
      (step.kind === "variable" && (step.name === globalMode || (step.name === name && !step.isLocal))),
  );
  return isSpread
    ? { what, remedy: "another line turns it on elsewhere, so this one can go", severity: "information" }
    : { what, remedy, globalMode };
}
