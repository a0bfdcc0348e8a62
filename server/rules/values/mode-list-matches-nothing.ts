import { evaluate } from "../../lisp/evaluate";
import { type Datum, elements, headName } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { type Check, defineRule } from "../rule";

export const modeListMatchesNothing = defineRule({
  code: "mode-list-matches-nothing",
  severity: "warning",
  doc: {
    what: "Finds a list of major modes, as a globalized mode takes it, that only says where the mode is not to be on.",
    why: "What no entry matches is left out too, so the mode is on in no buffer. A last `t` stands for all other modes.",
    bad: `(define-globalized-minor-mode my-wrap-mode visual-line-mode visual-line-mode\n  :predicate '((not prog-mode)))`,
    good: `(define-globalized-minor-mode my-wrap-mode visual-line-mode visual-line-mode\n  :predicate '((not prog-mode) t))`,
  },
  setting({ name, value, via, context }, check) {
    if (value && via !== "element" && name.name.endsWith("-modes"))
      checkModes(evaluate(value, check.scope, context), check);
  },
  argument({ keyword, value }, check) {
    if (keyword.name === ":predicate") checkModes(value, check);
  },
});

function checkModes(modes: Datum, { report }: Check): void {
  const entries = elements(modes) ?? [];
  const last = entries.at(-1);
  if (!last || !entries.every((entry) => headName(entry) === "not")) return;
  report(modes, "This list only excludes modes, so it matches no buffer; end it with `t` for all others.", {
    fix: modes.computed || last.computed ? undefined : { title: "Add t", edits: [insert(last.end, " t")] },
  });
}
