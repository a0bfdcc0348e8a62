import { PSEUDO_VARIABLES } from "../../emacs/local-variables";
import { quoted } from "../../syntax/datum";
import { brief } from "../../syntax/printer";
import { replace } from "../../syntax/text";
import { fits, undottedValue } from "../../types/local-values";
import { textOf } from "../fixes";
import { defineRule } from "../rule";

export const missingDot = defineRule({
  code: "missing-dot",
  severity: "warning",
  doc: {
    what: "Finds `(VARIABLE VALUE)` in .dir-locals.el where `(VARIABLE . VALUE)` was meant.",
    why: "Without the dot the value is a list of one element.",
    fileName: ".dir-locals.el",
    bad: "((nil . ((fill-column 72))))",
    good: "((nil . ((fill-column . 72))))",
  },
  local(entry, { scope, text, report }) {
    const meant = undottedValue(entry, scope);
    if (!meant) return;
    const fix = {
      title: "Add the dot",
      // Code that has never run would begin to, and a variable that we cannot test may take the list.
      isSafe:
        entry.name !== "eval" &&
        (PSEUDO_VARIABLES.has(entry.name) || fits(entry, quoted(meant) ?? meant, scope) === true),
      edits: [replace(meant, `. ${textOf(text, quoted(meant) ?? meant)}`)],
    };
    report(meant, `Without a dot, \`${entry.name}\` gets the list \`${brief(entry.value)}\`.`, { fix });
  },
});
