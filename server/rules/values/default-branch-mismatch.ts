import { isPublished } from "../../effects/package";
import { isNil, possibleValues } from "../../syntax/datum";
import { explain } from "../../types/explain";
import { match } from "../../types/match";
import { isMismatch } from "../../types/verdict";
import { defineRule } from "../rule";
import { allowNil, listToRepeat } from "./default-mismatch";

export const defaultBranchMismatch = defineRule({
  code: "default-branch-mismatch",
  severity: "warning",
  doc: {
    what: "Finds a default that fits the type on some machines and not on others.",
    why: "`executable-find` and `getenv` can give nil, and each branch of an `if` is somebody's default. A nil that does not fit is advice.",
    bad: `(defcustom my-limit (if (getenv "CI") 'none 10) "Limit." :type 'integer)`,
    good: `(defcustom my-limit (if (getenv "CI") 'none 10) "Limit." :type '(choice (const none) integer))`,
  },
  value(typed, { scope, text, report }) {
    const { verdict, value, type, setting, entry } = typed;
    if (verdict !== undefined || setting || entry || possibleValues(value).length < 2) return;
    const misfits = possibleValues(value).filter((each) => isMismatch(match(type, each, true).verdict));
    const branch = misfits.find((each) => !isNil(each)) ?? misfits[0];
    const mismatch = branch && match(type, branch, true).verdict;
    if (!branch || !isMismatch(mismatch)) return;
    // On its owner's machine a configuration takes the branch that works.
    if (!isPublished(scope)) return;
    const { span, problem } = explain(mismatch, mismatch.value);
    report(span, `In some cases the default does not fit the type: ${problem}.`, {
      // nil mostly says that something is not installed; any other value was written to be the default.
      severity: isNil(mismatch.value) && mismatch.reason === "wrong" ? "information" : "warning",
      fix: [listToRepeat(mismatch, { ...typed, value: branch }), allowNil(mismatch, typed, text)],
    });
  },
});
