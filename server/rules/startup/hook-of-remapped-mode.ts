import { ancestorsOf } from "../../facts/modes";
import type { HookWrite, VariableWrite } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import { cdr, elements, equal, isCons, isName, symbolName } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { lineWords } from "../related";
import { defineRule } from "../rule";

export const hookOfRemappedMode = defineRule({
  code: "hook-of-remapped-mode",
  severity: "information",
  doc: {
    what: "Finds a function on the hook of a mode that the configuration's `major-mode-remap-alist` replaces with one that does not run that hook.",
    why: "Files open in the other mode, so the function never runs for them.",
    fileName: "init.el",
    bad: '(setq major-mode-remap-alist \'((notes-mode . memo-mode)))\n(define-derived-mode notes-mode nil "Notes")\n(define-derived-mode memo-mode nil "Memo")\n(add-hook \'notes-mode-hook #\'ignore)',
    good: '(setq major-mode-remap-alist \'((notes-mode . memo-mode)))\n(define-derived-mode notes-mode nil "Notes")\n(define-derived-mode memo-mode nil "Memo")\n(add-hook \'memo-mode-hook #\'ignore)',
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const timeline = timelineOf(scope);
    for (const [mode, { successor, write: remap }] of withinAllowance(remapsIn(timeline))) {
      const added = timeline
        .writesTo(`hook ${mode}-hook`)
        .filter((write): write is HookWrite => write.kind === "hook" && !write.removes)
        .filter(({ place }) => place.form.file === scope.file);
      const running = added.length > 0 ? ancestorsOf(successor, scope) : undefined;
      if (!running || running.includes(mode) || timeline.writesTo(`variable ${successor}-hook`).length > 0) continue;
      const served = running.flatMap((each) => timeline.writesTo(`hook ${each}-hook`));
      for (const { place, value } of added) {
        // A lambda on the successor's own hook may do the same, or run this hook.
        const isServed = served.some(
          (other) =>
            other.kind === "hook" &&
            (equal(other.value, value) === true || (!isName(other.value) && other.name === `${successor}-hook`)),
        );
        if (isServed) continue;
        report(
          place.form.inFile(place.span),
          `Files open in \`${successor}\` (${lineWords(remap.place, scope.file)}), which does not run \`${mode}-hook\`; use \`${successor}-hook\`.`,
          { related: [{ ...remap.place, message: `This replaces \`${mode}\`.` }] },
        );
      }
    }
  },
});

function remapsIn(timeline: Timeline): Map<string, { successor: string; write: VariableWrite }> {
  const remaps = new Map<string, { successor: string; write: VariableWrite }>();
  for (const write of timeline.writesTo("variable major-mode-remap-alist")) {
    if (write.kind !== "variable" || write.isLocal) continue;
    if (!write.buildsOn) remaps.clear();
    // The first entry for a mode counts.
    for (const entry of (write.element ? [write.element] : (elements(write.value) ?? [])).toReversed()) {
      const [mode, successor] = isCons(entry) ? [entry.items[0], cdr(entry)].map(symbolName) : [];
      if (mode && successor && successor !== "nil") remaps.set(mode, { successor, write });
    }
  }
  return remaps;
}
