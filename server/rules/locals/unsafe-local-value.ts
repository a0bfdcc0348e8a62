import { safePredicateOf, treatmentOf, variableOf } from "../../locals/locals";
import { isMisreadLocal } from "../../types/local-values";
import { match } from "../../types/match";
import { findOption } from "../../types/option";
import { isMismatch } from "../../types/verdict";
import { defineRule } from "../rule";

export const unsafeLocalValue = defineRule({
  code: "unsafe-local-value",
  severity: "warning",
  doc: {
    what: "Finds a local value that the variable's safe predicate rejects.",
    why: "Everyone who opens the file is asked whether to apply it. A value that is valid by the option's type only gets advice.",
    fileName: "notes.txt",
    bad: "-*- no-update-autoloads: yes -*-",
    good: "-*- no-update-autoloads: t -*-",
  },
  local(entry, { scope, report }) {
    const name = variableOf(entry, scope);
    const { action, reason } = treatmentOf(entry, scope);
    if (!action.startsWith("ask") || !safePredicateOf(name, scope) || isMisreadLocal(entry, scope)) return;
    const type = findOption(name, scope)?.type();
    const verdict = type && match(type, entry.value, true).verdict;
    // A mismatch has its own finding.
    if (!isMismatch(verdict))
      report(entry.value, `Emacs asks before setting \`${entry.name}\`, as ${reason}.`, {
        severity: type ? "information" : "warning",
      });
  },
});
