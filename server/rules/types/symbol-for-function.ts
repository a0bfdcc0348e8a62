import { isPublished } from "../../effects/package";
import { evidenceOfUses } from "../../facts/uses";
import { isName, isNil, itemsOf, possibleValues } from "../../syntax/datum";
import { isMismatch } from "../../types/verdict";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";

export const symbolForFunction = defineRule({
  code: "symbol-for-function",
  severity: "information",
  doc: {
    what: "Finds the type `symbol` for a value, or for the elements of a list, that the code only ever calls.",
    why: "A lambda would work as well, but `setopt` warns of it, and Customize neither takes one nor completes the names of functions.",
    bad: `(defcustom my-filter #'upcase "What a line passes through." :type 'symbol)\n(defun my-show (line) (funcall my-filter line))`,
    good: `(defcustom my-filter #'upcase "What a line passes through." :type 'function)\n(defun my-show (line) (funcall my-filter line))`,
  },
  value({ type, option, declaration, verdict, value }, { scope, report }) {
    const isList = type.matching() === "repeat";
    const { name, rest = [] } = (isList ? type.children()[0] : type) ?? {};
    if (!declaration || name?.name !== "symbol" || name.computed || rest.length > 0 || isMismatch(verdict)) return;
    if (!isPublished(scope) || evidenceOfUses(scope, option.name).onlyCalled !== (isList ? "element" : "whole")) return;
    const given = isList ? itemsOf(value) : possibleValues(value);
    // `function` would reject a name that is not defined.
    if (given.some((each) => isName(each) && !scope.mayExist("function", each.name))) return;
    // `symbol` also takes the nil that stands for none.
    const wider = given.some(isNil) ? "(choice (const nil) function)" : "function";
    report(name, `The code calls this as a function, but the type rejects a lambda; write \`${wider}\`.`, {
      fix: wider === "function" || type.source === name ? rewrite(name, wider) : undefined,
    });
  },
});
