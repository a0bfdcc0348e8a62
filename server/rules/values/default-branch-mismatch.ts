import { possibleValues } from "../../syntax/datum";
import { match } from "../../types/match";
import { isMismatch } from "../../types/verdict";
import { defineRule } from "../rule";
import { allowNil } from "./default-mismatch";
import { explain } from "./explain";

export const defaultBranchMismatch = defineRule({
  code: "default-branch-mismatch",
  severity: "information",
  doc: {
    what: "Finds a default that fits the type on some machines and not on others.",
    why: "`executable-find` and `getenv` can give nil, and each branch of an `if` is somebody's default.",
    bad: `(defcustom my-program (executable-find "my") "Program." :type 'file)`,
    good: `(defcustom my-program (executable-find "my") "Program." :type '(choice (const nil) file))`,
  },
  value(typed, { report }) {
    const { verdict, value, type, setting, entry } = typed;
    if (verdict !== undefined || setting || entry || possibleValues(value).length < 2) return;
    const mismatch = possibleValues(value)
      .map((branch) => match(type, branch, true).verdict)
      .find(isMismatch);
    if (!mismatch) return;
    const { span, problem } = explain(mismatch, mismatch.value);
    report(span, `In some cases the default does not fit the type: ${problem}.`, { fix: allowNil(mismatch, typed) });
  },
});
