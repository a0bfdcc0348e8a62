import { defineRule } from "../rule";

export const duplicateDefinition = defineRule({
  code: "duplicate-definition",
  severity: "warning",
  doc: {
    what: "Finds an option or a face that a file defines twice.",
    why: "The second default or spec is never applied, so editing it does nothing.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(defcustom my-width 60 "Width." :type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(defcustom my-height 60 "Height." :type 'integer)`,
  },
  declaration({ kind, name, call }, { scope, report }) {
    if ((kind !== "option" && kind !== "face") || !name || call.context.conditional) return;
    const first = scope
      .local(kind, name.name)
      .find(
        (other) =>
          other.declaration?.kind === kind &&
          !other.declaration.name?.computed &&
          !other.call.context.conditional &&
          !other.form.chunk.inCookie,
      );
    if (!first || first.call === call) return;
    report(
      name,
      `\`${name.name}\` is already defined above, so this ${kind === "face" ? "spec" : "default"} is never applied.`,
    );
  },
});
