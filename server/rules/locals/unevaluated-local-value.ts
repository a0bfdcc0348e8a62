import { headName, quoted } from "../../syntax/datum";
import { isUnevaluated } from "../../types/local-values";
import { removeQuote } from "../fixes";
import { defineRule } from "../rule";

export const unevaluatedLocalValue = defineRule({
  code: "unevaluated-local-value",
  severity: "warning",
  doc: {
    what: "Finds a quoted or computed value of a local variable.",
    why: "Emacs reads these values and never evaluates them, so the variable gets the quote or the call itself.",
    fileName: ".dir-locals.el",
    bad: "((nil . ((tab-stop-list . '(4 8)))))",
    good: "((nil . ((tab-stop-list . (4 8)))))",
  },
  local(entry, { scope, text, report }) {
    if (!isUnevaluated(entry, scope)) return;
    const { value, name } = entry;
    const inner = quoted(value);
    if (inner)
      report(value, `Local values are not evaluated, so the quote becomes part of \`${name}\`.`, {
        fix: removeQuote(text, value, inner),
      });
    else
      report(
        value,
        `Local values are not evaluated, so \`${name}\` gets this \`${headName(value)}\` form itself; use an \`eval\` entry.`,
      );
  },
});
