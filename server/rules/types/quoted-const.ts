import { itemsOf } from "../../syntax/datum";
import { brief } from "../../syntax/printer";
import { quotedConstant } from "../../types/slips";
import { removeQuote } from "../fixes";
import { defineRule } from "../rule";

export const quotedConst = defineRule({
  code: "quoted-const",
  severity: "warning",
  doc: {
    what: "Finds a quoted value in a `const`.",
    why: "The type is quoted already, so `(const 'fast)` stands for the list `(quote fast)` and not for `fast`.",
    bad: `(defcustom my-pace 'fast "Pace." :type '(choice (const 'fast) (const slow)))`,
    good: `(defcustom my-pace 'fast "Pace." :type '(choice (const fast) (const slow)))`,
  },
  type({ type }, { text, report }) {
    const inner = quotedConstant(type);
    const { value } = type;
    if (!inner || !value || type.ancestors.length > 0) return;
    report(
      value,
      `The type is quoted already, so this matches a list that starts with \`${brief(itemsOf(value)[0] ?? value)}\`, not \`${brief(inner)}\`.`,
      { fix: removeQuote(text, value, inner) },
    );
  },
});
