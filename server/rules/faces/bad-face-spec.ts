import { analysisOf } from "../../effects/analysis";
import { sectionsNamed } from "../../effects/dialects/use-package-form";
import { clauseAttributes, DISPLAY_CONDITIONS, startsWithDisplay } from "../../emacs/faces";
import { didYouMean, soleNearest } from "../../emacs/spelling";
import {
  type Datum,
  headName,
  isCons,
  isKeyword,
  isName,
  isNil,
  isNumber,
  itemsOf,
  quoted,
  symbolName,
} from "../../syntax/datum";
import { listOf } from "../../syntax/phrases";
import { insert } from "../../syntax/text";
import { removeQuote, rewrite, safe } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";

const SIGNALS = "Emacs signals an error";

export const badFaceSpec = defineRule({
  code: "bad-face-spec",
  severity: "error",
  doc: {
    what: "Checks that a face spec is a list of `(DISPLAY . ATTRIBUTES)` clauses with valid display conditions.",
    why: "A missing level of parentheses makes loading fail, and a misspelled condition never holds.",
    bad: `(defface my-face '(t :inherit bold) "Face.")`,
    good: `(defface my-face '((t :inherit bold)) "Face.")`,
  },
  faceSpec(spec, check) {
    if (isTakenWithSpecType(spec, check)) {
      const message =
        "A face spec is a list of clauses, as in `((t :weight bold))`; with this, the face stays as it is.";
      check.report(spec, message, { severity: "warning" });
      return;
    }
    if (!isWellShaped(spec)) {
      const inner = quoted(spec);
      const fix = inner
        ? safe(removeQuote(check.text, spec, inner))
        : isKeyword(itemsOf(spec)[0])
          ? wrap(spec, "((t ", "))")
          : startsWithDisplay(spec)
            ? wrap(spec, "(", ")")
            : undefined;
      check.report(spec, `A face spec is a list of clauses, as in \`((t :weight bold))\`; with this, ${SIGNALS}.`, {
        fix,
      });
      return;
    }
    for (const clause of itemsOf(spec)) if (isCons(clause)) checkClause(clause, itemsOf(spec).length === 1, check);
  },
});

/** Under `:custom-face`, `(FACE KEYWORD VALUE)` passes VALUE as SPEC-TYPE, and Emacs ignores a spec of an unknown type. */
function isTakenWithSpecType(spec: Datum, { form, scope }: Check): boolean {
  if (!form || !isKeyword(spec)) return false;
  return analysisOf(form, scope)
    .calls.flatMap((call) => sectionsNamed(call, ":custom-face"))
    .flatMap(({ forms }) => forms.map(itemsOf))
    .some((entry) => entry.length === 3 && entry[1]?.start === spec.start && !isNil(entry[2]));
}

function wrap(datum: Datum, before: string, after: string, last = datum): Fix | undefined {
  return datum.computed || last.computed
    ? undefined
    : {
        title: "Add the missing parentheses",
        isSafe: true,
        edits: [insert(datum.start, before), insert(last.end, after)],
      };
}

function isListLike(datum: Datum): boolean {
  return datum.kind === "list" || datum.kind === "unknown" || isNil(datum);
}

export function isWellShaped(spec: Datum): boolean {
  return isListLike(spec) && itemsOf(spec).every(isListLike);
}

function checkClause(clause: Datum & { kind: "list" }, isOnly: boolean, check: Check): void {
  const { report } = check;
  const [display] = clause.items;
  if (!display || display.kind === "unknown") return;
  if (isKeyword(display)) {
    report(display, `A clause starts with its display, such as t; here ${SIGNALS}.`, {
      // Beside other clauses, it is as likely the attributes of one that closed too early.
      fix:
        clause.computed || !isOnly ? undefined : { title: "Add t", isSafe: true, edits: [insert(display.start, "t ")] },
    });
  } else if (DISPLAY_CONDITIONS.has(headName(display) ?? "")) {
    const last = clause.items.findLast((item) => DISPLAY_CONDITIONS.has(headName(item) ?? ""));
    report(display, `A display is a list of conditions, as in \`((class color))\`; here ${SIGNALS}.`, {
      fix: wrap(display, "(", ")", last),
    });
  } else if (display.kind !== "list" && !["t", "default", "nil"].includes(symbolName(display) ?? "")) {
    report(display, `A display is t, \`default\` or a list of conditions; with this, ${SIGNALS}.`);
  } else if (!clauseAttributes(clause) && clause.items[1]?.kind !== "unknown") {
    report(clause.items[1] ?? clause, `A property list of attributes belongs here; ${SIGNALS}.`);
  } else for (const condition of itemsOf(display)) checkCondition(condition, check);
}

function checkCondition(condition: Datum, { report }: Check): void {
  const [name, ...values] = itemsOf(condition);
  if (condition.kind === "unknown" || name?.kind === "unknown") return;
  const known = DISPLAY_CONDITIONS.get(symbolName(name) ?? "");
  if (!known) {
    const suggestion = isName(name) ? soleNearest(name.name, DISPLAY_CONDITIONS.keys(), 2) : undefined;
    const message = `A display condition starts with ${listOf([...DISPLAY_CONDITIONS.keys()])}; with this, ${SIGNALS}.${didYouMean(suggestion)}`;
    report(name ?? condition, message, { fix: name && rewrite(name, suggestion) });
  } else if (condition.kind === "list" && condition.tail && condition.tail.kind !== "unknown") {
    report(condition, `A display condition is a list, without a dot; ${SIGNALS}.`);
  } else if (known.name === "min-colors" && !isNumber(values[0]) && values[0]?.kind !== "unknown") {
    report(values[0] ?? condition, `\`min-colors\` takes a number; ${SIGNALS}.`);
  }
  if (!known || known.values.length === 0) return;
  for (const value of values) {
    if (value.kind === "unknown" || known.values.includes(symbolName(value) ?? "")) continue;
    const suggestion = soleNearest(symbolName(quoted(value) ?? value) ?? "", known.values, 2);
    // New window systems keep coming.
    if (known.name === "type" && value.kind === "symbol" && (!suggestion || value.name.length < 5)) continue;
    report(value, `This never holds: \`${known.name}\` is ${listOf(known.values, "or", 4)}.`, {
      severity: "warning",
      fix: rewrite(value, suggestion),
    });
  }
}
