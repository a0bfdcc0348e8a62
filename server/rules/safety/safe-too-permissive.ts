import { evidenceOfUses, type Way } from "../../facts/uses";
import { holds } from "../../lisp/evaluate";
import { type Datum, makeList, makeString, makeSymbol, symbolName } from "../../syntax/datum";
import { alternativesOf } from "../../types/describe";
import { harmlessPredicate } from "../../types/infer";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";

const CHOICES: Readonly<Record<Way, string>> = {
  shell: "part of a shell command",
  program: "the program",
  function: "the function",
  form: "the code",
};

export const safeTooPermissive = defineRule({
  code: "safe-too-permissive",
  severity: "warning",
  doc: {
    what: "Finds a safe predicate that lets a visited file choose code or a program to run: the value reaches a shell, a process, `funcall` or `eval`, or its type is a function.",
    why: "Emacs sets safe values without asking, even for a name that it deems risky. Opening a stranger's file is then enough.",
    bad: `(defcustom my-function #'upcase "Function." :type 'function :safe #'functionp)`,
    good: `(defcustom my-function #'upcase "Function." :type 'function :risky t)`,
  },
  safety({ definition: { name }, expression, predicate, option }, { scope, report }) {
    const type = option?.type();
    const anyFunction = makeSymbol("call-process", expression);
    const anyText = makeString("./any program", expression);
    const anyForm = makeList([anyFunction], expression);
    const passes = (value: Datum): boolean => holds(predicate, [value], scope) === true;
    const [takesFunction, takesForm] = [passes(anyFunction), passes(anyForm)];
    const takesText = passes(anyText) || passes(makeList([anyText], expression));
    if (!takesFunction && !takesForm && !takesText) return;
    const isHarmful = { shell: takesText, program: takesText, function: takesFunction, form: takesForm };
    const run = evidenceOfUses(scope, name).runs.find(({ way }) => isHarmful[way]);
    const holdsFunctions = type
      ? alternativesOf(type).some(({ widget }) => widget?.name === "function" || widget?.name === "hook")
      : /-hooks?$/.test(name);
    const say = (what: string): void =>
      report(expression, `This lets any file that you open choose ${what}, and Emacs will not ask.`);
    if (run) say(`${CHOICES[run.way]} that \`${run.head}\` runs`);
    else if (takesFunction && (holdsFunctions || symbolName(predicate) === "functionp")) say("a function to run");
    else if (takesFunction && takesForm && passes(anyText)) {
      // The type tells what the value is for; without a narrow one, it may be code.
      const narrower = type && harmlessPredicate(name, type, scope);
      report(expression, "This accepts any value at all from any file that you open, code included.", {
        fix: rewrite(expression, narrower),
        severity: narrower ? "information" : "warning",
      });
    }
  },
});
