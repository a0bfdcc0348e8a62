import { headName, isCons, itemsOf, quoted } from "../../syntax/datum";
import { defineRule } from "../rule";

export const discardedQuotation = defineRule({
  code: "discarded-quotation",
  severity: "warning",
  doc: {
    what: "Finds a quoted list at the top level of a configuration. One that is no entry of an option or a face may be code that was switched off, and is advice.",
    why: "It is data that Emacs throws away. An entry that was copied from a Customize block needs the call around it.",
    fileName: "init.el",
    bad: '\'(region ((t (:background "navy"))))',
    good: '(custom-set-faces\n \'(region ((t (:background "navy")))))',
  },
  file(_, { scope, report }) {
    const { forms, language } = scope.file;
    const unheaded = scope.role === "configuration" && language === "lisp" ? forms.filter(({ head }) => !head) : [];
    // A bracket too many leaves the rest of a Customize block at top level, and has its own finding.
    if (unheaded.length === 0 || forms.some(({ chunk }) => chunk.imbalance)) return;
    for (const form of unheaded) {
      const { datum, standing } = form;
      const entry = quoted(datum);
      const name = headName(entry);
      if (!datum || name === undefined || !standing.isChecked || standing.isExample) continue;
      const [, value] = itemsOf(entry);
      const isSpec = isCons(itemsOf(value)[0]) && !scope.isFunction(name) && !scope.has("macro", name);
      const setter = scope.has("option", name) ? "custom-set-variables" : isSpec ? "custom-set-faces" : undefined;
      const span = form.inFile({ start: datum.start, end: itemsOf(entry)[0]?.end ?? datum.end });
      if (setter && value) report(span, `This is only data, and leaves \`${name}\` as it is; put it in \`${setter}\`.`);
      else if (scope.has("function", name) || scope.has("macro", name))
        report(span, `The quote makes this data, so \`${name}\` is never called; remove the quote, or the form.`, {
          severity: "information",
        });
    }
  },
});
