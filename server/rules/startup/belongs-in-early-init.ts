import { ACTIVATING_PACKAGES, READ_BEFORE_INIT } from "../../emacs/start-up";
import { timelineOf } from "../../startup/timeline";
import { defineRule } from "../rule";

export const belongsInEarlyInit = defineRule({
  code: "belongs-in-early-init",
  severity: "information",
  doc: {
    what: "Finds an option that Emacs reads before the init file, such as `package-enable-at-startup` or `package-user-dir`, set there or later with no `package-initialize` after it.",
    why: "Emacs has acted on the old value by then.",
    fileName: "init.el",
    bad: '(setq package-user-dir "~/packages")',
    good: '(setq package-user-dir "~/packages")\n(package-initialize)',
  },
  file(_, { scope, report }) {
    const timeline = scope.role === "configuration" ? timelineOf(scope) : undefined;
    if (!timeline?.isFromInit || timeline.startup.isUnderFramework) return;
    for (const [name, deed] of READ_BEFORE_INIT) {
      const [first] = timeline.writesTo(`variable ${name}`);
      if (!first || first.phase === "early-init" || first.place.form.file !== scope.file) continue;
      const isDoneAgain =
        name.startsWith("package-") &&
        timeline.startup.trace.entries.some(({ event }) => event.is === "call" && ACTIVATING_PACKAGES.has(event.name));
      if (!isDoneAgain)
        report(
          first.place.form.inFile(first.place.span),
          `Emacs has ${deed} before it comes to this; set \`${name}\` in early-init.el.`,
        );
    }
  },
});
