import { analysisOf } from "../../effects/analysis";
import type { Branch } from "../../lisp/context";
import { isLoadedAt, startupOf } from "../../startup/startup";
import { headName, isName, itemsOf, quoted } from "../../syntax/datum";
import { defineRule } from "../rule";

export const testedBeforeLoad = defineRule({
  code: "tested-before-load",
  severity: "warning",
  doc: {
    what: "Finds use-package's `:requires` of a library that is installed but not loaded by then, and a `featurep` of one that start-up only loads further down.",
    why: "Both only test, and neither loads nor waits, so the code is skipped without a word.",
    fileName: "init.el",
    bad: '(use-package dired\n  :requires calendar\n  :config (message "Ready"))',
    good: '(use-package dired\n  :after calendar\n  :config (message "Ready"))',
  },
  call({ list }, { scope, form, report }) {
    if (list !== form?.datum || scope.role !== "configuration") return;
    const tests = new Set<Branch>();
    for (const { context } of analysisOf(form, scope).steps)
      for (let { branch } = context; branch; branch = branch.context.branch)
        if (headName(branch.code) === "featurep") tests.add(branch);
    for (const { code, context } of tests) {
      const [, argument, subfeature] = itemsOf(code);
      const feature = quoted(argument);
      const hasOtherWay = [...tests].some((other) => other.code === code && !other.truth);
      if (!isName(feature) || subfeature || hasOtherWay || !context.atLoad || context.status !== "live") continue;
      const { name } = feature;
      if (context.after.length > 0 || !scope.has("feature", name)) continue;
      if (isLoadedAt([name], form, code.start, context, scope) !== false) continue;
      const loader = scope.ask((now) => startupOf(now).trace.loaded.get(name)?.form);
      const related = loader?.datum && [{ form: loader, span: loader.datum, message: `This loads \`${name}\`.` }];
      if (code.computed)
        report(
          feature,
          `\`:requires\` loads nothing, and \`${name}\` is not loaded by now, so the whole declaration is skipped; use \`:after\`, or require it first.`,
          { related },
        );
      else if (loader)
        report(feature, `Start-up only loads \`${name}\` later, so this test always fails; wait for it instead.`, {
          related,
        });
    }
  },
});
