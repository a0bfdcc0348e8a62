import { definedAt } from "../related";
import { defineRule } from "../rule";
import { definedLater, faultOnLoading, IF_CHANGED } from "./setter-on-loading";

export const setterCallsLaterFunction = defineRule({
  code: "setter-calls-later-function",
  severity: "error",
  doc: {
    what: "Finds a `:set` function that runs while the file loads and needs a function or variable that is defined later.",
    why: "`defcustom` calls the setter at once, so loading signals void-function or void-variable.",
    bad: `(defcustom my-width 40 "Width." :type 'integer\n  :set (lambda (symbol value) (set-default symbol value) (my-redraw)))\n(defun my-redraw () (redisplay))`,
    good: `(defun my-redraw () (redisplay))\n(defcustom my-width 40 "Width." :type 'integer\n  :set (lambda (symbol value) (set-default symbol value) (my-redraw)))`,
  },
  argument(argument, check) {
    const { scope, report } = check;
    const fault = faultOnLoading(argument, check, (step, moment) => definedLater(step, moment, scope));
    if (!fault || fault.found.form.chunk.autoloaded) return;
    const { found, span, isAlways, fix } = fault;
    const where = found.form.file === scope.file ? "further down" : `in ${found.form.file.baseName}`;
    const signal = found.kind === "function" ? "void-function" : "void-variable";
    report(
      span,
      `The setter runs on loading, before \`${found.name}\` is defined ${where}; loading signals ${signal}${isAlways ? "" : IF_CHANGED}.`,
      { fix, severity: isAlways ? "error" : "warning", related: [definedAt(found, "It is defined here.")] },
    );
  },
});
