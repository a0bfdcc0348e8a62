import { oldestRelease } from "../../effects/served-releases";
import { didYouMean, nearest } from "../../emacs/spelling";
import { confusedType, WIDGETS } from "../../emacs/widgets";
import { isTypePredicate } from "../../lisp/predicates";
import { absenceOf } from "../../names/missing";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";
import { variableHoldingType } from "./missing-backquote";

export const unknownType = defineRule({
  code: "unknown-type",
  severity: "error",
  doc: {
    what: "Finds a name in a type, at any depth, that is no built-in type and that no `define-widget` defines.",
    why: "Loading is silent, but Customize and `setopt` signal void-function as soon as they reach it.",
    bad: `(defcustom my-flag t "Flag." :type 'booleanp)`,
    good: `(defcustom my-flag t "Flag." :type 'boolean)`,
  },
  type({ type, declaration }, { scope, report }) {
    const { name } = type;
    if (!name || type.widget || scope.has("widget", name.name) || variableHoldingType(type)) return;
    const confusion =
      confusedType(name.name) ??
      nearest(
        name.name,
        [...WIDGETS.values()].flatMap((widget) => (widget.lowLevel ? [] : [widget.name])),
      );
    const isPredicate = isTypePredicate(name.name) || name.name === "and";
    const absence =
      confusion || isPredicate ? { isCertain: true, suggestion: confusion } : absenceOf("widget", name.name, scope);
    if (!absence) return;
    // Among bare names that are no types, this is one more value.
    const siblings = type.parent?.matching() === "choice" ? type.parent.children() : [];
    const isAmongValues = siblings.some(
      (other) =>
        other !== type &&
        other.source === other.name &&
        !other.widget &&
        absenceOf("widget", other.name.name, scope)?.isCertain,
    );
    if (!absence.isCertain && !(isAmongValues && type.source === name)) {
      report(name, `Found no type \`${name.name}\`; it may be in a library that is not installed here.`, {
        severity: "hint",
      });
      return;
    }
    const isBare = type.source === name;
    const { suggestion } = absence;
    const needsArguments = isBare && ["list", "cons", "vector", "choice", "repeat", "set"].includes(suggestion ?? "");
    const isTooNew = (WIDGETS.get(suggestion ?? "")?.since ?? 0) > oldestRelease(scope);
    const replacement = needsArguments
      ? { list: "(repeat sexp)", cons: "(cons sexp sexp)" }[suggestion ?? ""]
      : isTooNew
        ? undefined
        : suggestion;
    // What else stands bare among alternatives is a value.
    const isAlternative =
      isBare && !suggestion && !isPredicate && declaration.kind !== "widget" && type.parent?.matching() === "choice";
    const advice = isAlternative ? ` For the value itself write \`(const ${name.name})\`.` : didYouMean(replacement);
    const fix = rewrite(name, isAlternative ? `(const ${name.name})` : replacement);
    report(
      name,
      `\`${name.name}\` is ${isPredicate ? "a function, not a type" : "no type"}, so Customize and \`setopt\` signal an error.${advice}`,
      { fix },
    );
  },
});
