import { defineRule } from "../rule";

export const malformedLocalVariables = defineRule({
  code: "malformed-local-variables",
  severity: "error",
  doc: {
    what: "Finds a `-*-` line, Local Variables block or .dir-locals.el whose structure Emacs cannot follow.",
    why: "One slip costs all the settings, with an error on opening the file or without a word.",
    fileName: ".dir-locals.el",
    bad: "((nil . (fill-column . 72)))",
    good: "((nil . ((fill-column . 72))))",
  },
  file({ problems }, { report }) {
    for (const problem of problems) {
      if (problem.kind === "malformed")
        report(problem, problem.message, { severity: problem.signals ? "error" : "warning", fix: problem.fix });
    }
  },
});
