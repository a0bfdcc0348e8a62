import { isAtMargin } from "../../source/org/fit-edits";
import type { Form } from "../../source/source-file";
import { shift } from "../../syntax/datum";
import { closerOf, missingCloser } from "../../syntax/repair";
import { partitionPoint } from "../../syntax/search";
import { symbolEnd } from "../../syntax/skimmer";
import { insert, lineEnd, replace } from "../../syntax/text";
import { type Check, defineRule } from "../rule";

export const syntaxError = defineRule({
  code: "syntax-error",
  severity: "error",
  doc: {
    what: "Finds text that Emacs cannot read: an unclosed bracket or string, a stray bracket, a bad literal.",
    why: "Loading stops there, and a .dir-locals.el is ignored whole. The forms after it are still checked.",
    bad: `(defcustom my-width 40 "Width." :type 'integer`,
    good: `(defcustom my-width 40 "Width." :type 'integer)`,
  },
  file(_, check) {
    for (const form of check.scope.file.forms) {
      if (!form.standing.isChecked) continue;
      if (form.chunk.imbalance) reportImbalance(form, check);
      else if (form.chunk.doubtful && form.reading.error)
        check.report(
          form.borrowedFrom.length > 0 ? form.inFile(form.reading.error) : shift(form.reading.error, form.start),
          form.reading.error.message,
        );
    }
  },
});

function reportImbalance(form: Form, { report, text, scope }: Check): void {
  const { start } = form.inFile({ start: form.imbalanceAt, end: form.imbalanceAt });
  const bracket = { start, end: start + 1 };
  const outcome = scope.file.language === "dir-locals" ? "Emacs ignores the whole file" : "Emacs stops loading here";
  switch (form.chunk.imbalance?.kind) {
    case "stray-bracket": {
      const stray = { start, end: form.end };
      // After indented pieces, the bracket too many is an earlier one.
      const { forms } = scope.file;
      const before = forms[partitionPoint(forms, (other) => other.start < start) - 1];
      const isSurplus = !before || isAtMargin(scope.file, before.start);
      const fix = isSurplus ? { title: "Remove it", edits: [replace(stray, "")] } : undefined;
      report(
        stray,
        `This \`${text[start]}\` closes nothing${isSurplus ? "" : ", as an earlier one has ended the form"}.`,
        { fix },
      );
      break;
    }
    case "wrong-bracket":
      report(bracket, `This \`${text[start]}\` closes a bracket of the other kind; ${outcome}.`);
      break;
    case "unclosed-string":
      report({ start, end: lineEnd(text, start) }, `This string is never closed; ${outcome}.`);
      break;
    case "unclosed-bracket": {
      const missing = form.borrowedFrom.length > 0 ? undefined : missingCloser(form.text);
      const fix = missing && {
        title: `Insert the missing ${missing.closer}`,
        edits: [insert(form.start + missing.offset, missing.closer)],
      };
      report(
        { start, end: symbolEnd(text, start + 1) },
        `This form lacks a \`${missing?.closer ?? closerOf(text[start])}\`; ${outcome}.`,
        { fix },
      );
    }
  }
}
