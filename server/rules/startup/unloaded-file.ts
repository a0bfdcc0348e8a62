import type { Scope } from "../../lisp/scope";
import { expandName } from "../../startup/own-files";
import { isLeftOut, isWhole } from "../../startup/prospects";
import { timelineOf } from "../../startup/timeline";
import { itemsOf } from "../../syntax/datum";
import { type Check, defineRule } from "../rule";

export const unloadedFile = defineRule({
  code: "unloaded-file",
  severity: "information",
  doc: {
    what: "Finds a file of a configuration that start-up does not come to and that no other file names, and a `custom-file` with saved settings that nothing loads.",
    why: "Emacs only loads the init file by itself, so the other file's settings never take effect.",
    fileName: "init.el",
    beside: "(custom-set-variables\n '(fill-column 80)\n '(tab-width 4))",
    bad: '(setq custom-file (locate-user-emacs-file "my.el"))',
    good: '(setq custom-file (locate-user-emacs-file "my.el"))\n(load custom-file t)',
  },
  file(_, check) {
    const { scope, report } = check;
    if (scope.role !== "configuration" || scope.file.org) return;
    checkCustomFile(check);
    const [first] = scope.file.forms;
    const head = itemsOf(first?.datum)[0];
    if (first && head && isModule(scope) && isLeftOut(scope))
      report(
        first.inFile(head),
        `Nothing loads ${scope.file.baseName}, so none of this takes effect; load it, or delete it.`,
      );
  },
});

/** Libraries keep their state in files of Lisp too, but those only set variables. */
function isModule(scope: Scope): boolean {
  const timeline = timelineOf(scope);
  const isHidden = scope.file.baseName.startsWith(".");
  return (
    !timeline.isFromInit &&
    !isHidden &&
    timeline
      .writesIn(scope.file)
      .some(({ kind, effect }) => kind === "key" || kind === "hook" || effect.context.package)
  );
}

function checkCustomFile({ scope, report }: Check): void {
  const timeline = timelineOf(scope);
  const write = timeline.writesTo("variable custom-file").at(-1);
  if (write?.kind !== "variable" || write.value.kind !== "string" || write.place.form.file !== scope.file) return;
  const path = expandName(write.value.value) ?? "";
  if (!isWhole(timeline.startup) || timeline.startup.trace.programs.has(path)) return;
  // The list of packages is all that Customize saves for those who do not use it.
  const saved = scope.world.fileAt(path)?.forms.filter(({ head }) => head.startsWith("custom-set-")) ?? [];
  const entries = saved.flatMap(({ datum }) => itemsOf(datum).slice(1));
  if (entries.length > 1)
    report(
      write.place.form.inFile(write.place.span),
      "Nothing loads this file, so what Customize has saved there never takes effect; add `(load custom-file t)`.",
    );
}
