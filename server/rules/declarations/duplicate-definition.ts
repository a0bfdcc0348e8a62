import { VARIABLE_DEFINERS } from "../../effects/definitions";
import { evaluate } from "../../lisp/evaluate";
import type { Definition } from "../../lisp/names";
import { offsetOf } from "../../lisp/names";
import { fileHas } from "../../names/appearances";
import type { Form } from "../../source/source-file";
import { equal, isName, isNil } from "../../syntax/datum";
import { definedAt } from "../related";
import { defineRule } from "../rule";

export const duplicateDefinition = defineRule({
  code: "duplicate-definition",
  severity: "warning",
  doc: {
    what: "Finds an option or a face that a file defines twice, or an option that a `defvar` defines too.",
    why: "The second default or spec is never applied, so editing it does nothing.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(defcustom my-width 60 "Width." :type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(defcustom my-height 60 "Height." :type 'integer)`,
  },
  call({ head, args: [name, value, doc], context, list }, { scope, form, report }) {
    if (!VARIABLE_DEFINERS.has(head) || !isName(name) || !value || !form || !context.atLoad || context.conditional)
      return;
    const option = scope.local("option", name.name).find((other) => isPlainDeclaration(other, form));
    if (option?.declaration?.kind !== "option" || form.chunk.inCookie) return;
    const isAbove = form.order + list.start < offsetOf(option);
    if (isAbove && fileHas(name.name, scope, ({ before }) => before === "makunbound")) return;
    const { value: usual, doc: usualDoc } = option.declaration;
    const isSame = usual && (equal(value, usual) || equal(evaluate(value, scope), evaluate(usual, scope)));
    const addsNoDoc = !doc || (usualDoc !== undefined && equal(doc, usualDoc));
    // This only tells the compiler that the variable exists.
    if (head !== "defconst" && addsNoDoc && (isSame || (!isAbove && isNil(value)))) return;
    const outcome = isAbove
      ? "this value wins, and the option's default is never applied"
      : head === "defconst"
        ? "this overwrites whatever the user has set"
        : `this value is never applied${doc ? ", and its docstring replaces the option's" : ""}`;
    report(name, `\`${name.name}\` is an option of this file, so ${outcome}.`, {
      related: [definedAt(option, "The option is declared here.")],
    });
  },
  declaration({ kind, name, call }, { scope, form, report }) {
    if ((kind !== "option" && kind !== "face") || !name || call.context.conditional) return;
    const first = scope
      .local(kind, name.name)
      .find((other) => other.declaration?.kind === kind && isPlainDeclaration(other, form));
    if (!first || first.call === call) return;
    report(
      name,
      `\`${name.name}\` is already defined above, so this ${kind === "face" ? "spec" : "default"} is never applied.`,
      { related: [definedAt(first, "This definition counts.")] },
    );
  },
});

/** The files that one Org file is tangled to may be meant for different machines. */
function isPlainDeclaration({ declaration, call, form }: Definition, beside: Form | undefined): boolean {
  if (form.tangled?.path !== beside?.tangled?.path) return false;
  return !declaration?.name?.computed && !call.context.conditional && !form.chunk.inCookie;
}
