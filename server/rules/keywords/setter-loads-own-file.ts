import type { CertainStep } from "../../lisp/certain";
import type { Scope } from "../../lisp/scope";
import { symbolName } from "../../syntax/datum";
import { defineRule } from "../rule";
import {
  definedLater,
  faultOnLoading,
  IF_CHANGED,
  isUnprovided,
  type Moment,
  requirementOf,
} from "./setter-on-loading";

export const setterLoadsOwnFile = defineRule({
  code: "setter-loads-own-file",
  severity: "error",
  doc: {
    what: "Finds a `:set` function that runs while its file loads and loads that file again: by name, through a library that requires it, or through an autoloaded function further down.",
    why: "Each load calls the setter once more, until Emacs signals a recursive load.",
    bad: `(defcustom my-keys 'wide "Layout." :type 'symbol\n  :set (lambda (symbol value) (set-default symbol value) (load "my")))`,
    good: `(defcustom my-keys 'wide "Layout." :type 'symbol\n  :initialize #'custom-initialize-default\n  :set (lambda (symbol value) (set-default symbol value) (load "my")))`,
  },
  argument(argument, check) {
    const fault = faultOnLoading(argument, check, (step, moment) =>
      moment.setsAgain ? wayBack(step, moment, check.scope) : undefined,
    );
    if (!fault) return;
    const { found, span, isAlways, fix } = fault;
    check.report(
      span,
      `The setter runs on loading and loads this file again${found}; Emacs signals a recursive load${isAlways ? "" : IF_CHANGED}.`,
      { fix, severity: isAlways ? "error" : "warning" },
    );
  },
});

/** The words for how the step loads the file. */
function wayBack(step: CertainStep, moment: Moment, scope: Scope): string | undefined {
  const { kind, symbol, args } = step;
  const { feature } = scope.file;
  if (kind !== "function") return undefined;
  if (definedLater(step, moment, scope)?.form.chunk.autoloaded) return `, to autoload \`${symbol.name}\``;
  if (!/^(?:require|load|load-library)$/.test(symbol.name)) return undefined;
  const [target] = args?.() ?? [];
  const library = target?.kind === "string" ? target.value.replace(/\.elc?$/, "") : (symbolName(target) ?? "");
  if (library === feature) return symbol.name !== "require" || isUnprovided(scope, moment) ? "" : undefined;
  const [other] = scope.has("feature", library) ? scope.world.filesWith("feature", library, ["workspace"]) : [];
  return other && requirementOf(scope, scope.inFile(other), moment) ? `, as \`${library}\` requires it` : undefined;
}
