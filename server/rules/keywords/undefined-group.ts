import { isName } from "../../syntax/datum";
import { absenceOf } from "../absence";
import { didYouMean, rewrite } from "../fixes";
import { defineRule } from "../rule";

export const undefinedGroup = defineRule({
  code: "undefined-group",
  severity: "warning",
  doc: {
    what: "Finds a `:group` that no `defgroup` declares.",
    why: "Emacs makes up an empty group without a parent, so the item is missing from where people look for it.",
    bad: `(defcustom my-width 40 "Width." :type 'integer :group 'convneience)`,
    good: `(defcustom my-width 40 "Width." :type 'integer :group 'convenience)`,
  },
  argument({ keyword, value }, { scope, report }) {
    if (keyword.argument !== "group" || !isName(value)) return;
    const absence = absenceOf("group", value.name, scope);
    if (!absence) return;
    const { isCertain, suggestion } = absence;
    const message = isCertain
      ? `No \`defgroup\` declares \`${value.name}\`, so this is missing from the Customize tree.${didYouMean(suggestion)}`
      : `Found no \`defgroup\` for \`${value.name}\`; it may be in a library that is not installed here.`;
    report(value, message, { severity: isCertain ? "warning" : "hint", fix: rewrite(value, suggestion) });
  },
});
