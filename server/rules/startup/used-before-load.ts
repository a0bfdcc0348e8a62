import { libraryAt } from "../../source/language";
import { startupOf } from "../../startup/startup";
import { listOf } from "../../syntax/phrases";
import { defineRule } from "../rule";
import { deferral, firstUses, requireFirst, SIGNAL, severityAt } from "./reporting";

export const usedBeforeLoad = defineRule({
  code: "used-before-load",
  severity: "error",
  doc: {
    what: "Finds a list, keymap, face, variable or function that is used while its library is certainly not loaded, also in code that waits for another library.",
    why: "It works when you evaluate it in a running Emacs, and stops start-up with an error. Under a condition it is a warning.",
    fileName: "init.el",
    bad: `(add-to-list 'eglot-server-programs '(text-mode "harper-ls"))`,
    good: `(with-eval-after-load 'eglot\n  (add-to-list 'eglot-server-programs '(text-mode "harper-ls")))`,
  },
  file(_, { scope, report }) {
    for (const { entry, use, verdict, span } of firstUses(
      scope,
      "not-loaded",
      ({ definition }) => definition.form.file.feature,
    )) {
      const feature = libraryAt(verdict.definition.form.file.path);
      const { after } = entry.time;
      const name = `\`${use.symbol.name}\``;
      const defer = use.kind === "function" ? undefined : deferral(entry, span, feature, scope);
      // A package has to load what it needs, and a configuration should not have to.
      const fix =
        after.length > 0
          ? [defer]
          : scope.role === "configuration"
            ? [defer, requireFirst(entry, feature)]
            : [requireFirst(entry, feature)];
      if (!verdict.isLate) {
        const remedy =
          use.kind === "function" || scope.role !== "configuration"
            ? `require \`${feature}\` first`
            : `wait for \`${feature}\`, or require it first`;
        report(
          span,
          `${name} is defined in \`${feature}\`, which is not loaded yet, so Emacs signals ${SIGNAL[use.kind]}; ${remedy}.`,
          {
            severity: severityAt(entry),
            fix,
          },
        );
        continue;
      }
      // A library that requires the awaited one can never be loaded before it.
      const below = startupOf(scope).trace.libraries.closureOf(feature);
      const isHopeless = after.every((awaited) => below.has(awaited));
      const awaited = listOf(
        [...new Set(after)].map((each) => `\`${each}\``),
        "and",
      );
      const outcome = `Emacs signals ${SIGNAL[use.kind]}${isHopeless ? "" : " unless that happens to be loaded first"}`;
      report(
        span,
        `This waits for ${awaited}, but ${name} is defined in \`${feature}\`, so ${outcome}; wait for \`${feature}\`.`,
        {
          severity: isHopeless ? "warning" : "information",
          fix,
        },
      );
    }
  },
});
