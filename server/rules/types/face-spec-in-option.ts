import { clauseAttributes, FACE_ATTRIBUTES, startsWithDisplay } from "../../emacs/faces";
import { evidenceOfUses } from "../../facts/uses";
import { type Datum, elements, symbolName } from "../../syntax/datum";
import { isMismatch } from "../../types/verdict";
import { defineRule } from "../rule";

const PUTS_FACE = /^(?:propertize|overlay-put|put-text-property|add-face-text-property)$/;

export const faceSpecInOption = defineRule({
  code: "face-spec-in-option",
  severity: "information",
  doc: {
    what: "Finds a `defcustom` whose default is a face spec, where nothing makes a face from it.",
    why: "Only `defface` defines a face. Neither the option's name nor its value is one, so text that is given it is not highlighted.",
    bad: `(defcustom my-alarm '((t :weight bold)) "Face of alarms." :type 'sexp)`,
    good: `(defface my-alarm '((t :weight bold)) "Face of alarms.")`,
  },
  value({ declaration, option, value, verdict }, { scope, report }) {
    const clauses = elements(value) ?? [];
    const head = declaration?.call.list.items[0];
    if (!head || isMismatch(verdict) || clauses.length === 0 || !clauses.every(isClause)) return;
    // Code that takes the value apart, or makes a face from it, knows what it has.
    const { takers } = evidenceOfUses(scope, option.name);
    if (scope.has("face", option.name) || ![...takers].every((head) => PUTS_FACE.test(head))) return;
    report(head, `The default is a face spec, but this defines no face \`${option.name}\`; write \`defface\`.`);
  },
});

function isClause(clause: Datum): boolean {
  return startsWithDisplay(clause) && FACE_ATTRIBUTES.has(symbolName(clauseAttributes(clause)?.[0]) ?? "");
}
