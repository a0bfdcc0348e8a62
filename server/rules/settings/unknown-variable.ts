import { didYouMean } from "../../emacs/spelling";
import type { Context } from "../../lisp/context";
import { variablesReadBy } from "../../names/appearances";
import { isOfProject } from "../../names/existence";
import { isDefined, isUnknown } from "../../names/kinds";
import { missingName } from "../../names/missing";
import { isKnownToRun } from "../../names/running";
import type { Sym } from "../../syntax/datum";
import { addQuote, rewrite, rewriteSpan } from "../fixes";
import { rejoined, reportMissing } from "../missing";
import { type Check, defineRule } from "../rule";

const SIGNALS = "Emacs signals void-variable";
const OF_OTHER_LANGUAGES = new Map([
  ["true", "t"],
  ["t", "t"],
  ["false", "nil"],
  ["null", "nil"],
  ["nil", "nil"],
]);

export const unknownVariable = defineRule({
  code: "unknown-variable",
  severity: "warning",
  isLastResort: true,
  doc: {
    what: "Finds a variable that is [nowhere](configuration.md#names-that-do-not-exist), in code that start-up, a hook or a key of a configuration runs: also `false`, a typographic quote, or a space in place of a hyphen.",
    why: "Emacs signals void-variable, and the rest of the init file, or of the function, does not run.",
    fileName: "init.el",
    bad: "(setq create-lockfiles false)",
    good: "(setq create-lockfiles nil)",
  },
  step(step, check) {
    const { scope, form } = check;
    for (const variable of variablesReadBy(step, scope))
      if (form && isUnknown("variable", variable.name, scope) && isKnownToRun(step.context, form, scope))
        checkVariable(variable, step.context, check);
  },
});

function checkVariable(variable: Sym, context: Context, check: Check): void {
  const { name } = variable;
  const { scope, report } = check;
  const truth = OF_OTHER_LANGUAGES.get(name.toLowerCase());
  if (/^#?[‘’´“”„]/.test(name)) {
    const plain = name.replace(/[‘’´]/, "'").replace(/[“”„]/g, '"');
    report(variable, `A typographic quote is part of the name, so ${SIGNALS}; type a plain one.`, {
      fix: /^#?'[^'’"]+$|^"[^"]*"$/.test(plain) ? rewrite(variable, plain) : undefined,
    });
  } else if (truth && !context.caught && !isOfProject("variable", name, scope))
    report(variable, `Lisp has no \`${name}\`, so ${SIGNALS}; write \`${truth}\`.`, { fix: rewrite(variable, truth) });
  // `let-alist` binds the names that begin with a dot.
  else if (!name.startsWith(".")) {
    const missing = missingName("variable", name, scope, context, { isSlip: () => false });
    const joined = missing && rejoined("variable", variable, check);
    if (!missing?.isAtHome) return;
    if (joined)
      report(joined.span, `There is no variable \`${name}\`, so ${SIGNALS}.${didYouMean(joined.name)}`, {
        fix: rewriteSpan(joined.span, joined.name),
      });
    else if (name.includes("-") && isDefined("function", name, scope))
      report(variable, `\`${name}\` is a function and no variable, so ${SIGNALS}; quote it, or call it.`, {
        fix: addQuote(variable, "#'"),
      });
    else reportMissing(variable, missing, SIGNALS, check);
  }
}
