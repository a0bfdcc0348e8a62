import { hasKeyword } from "../../effects/declarations";
import { isPublished } from "../../effects/package";
import { isOnlyCopied, isReadOnlyOnLoading } from "../../facts/loading";
import { defineRule } from "../rule";

/** Any way of telling the user that a change takes more than setting it. */
const WARNS = /load|restart|\brequir|\bbefore\b|\beffect\b|\bstart-?up\b|\binit\b|\bsession\b|\bcompil/i;

export const optionReadOnlyOnLoading = defineRule({
  code: "option-read-only-on-loading",
  severity: "information",
  doc: {
    what: "Finds an option that is only read while its file loads, into another variable or a keymap, and has neither a `:set` nor a word about that in its docstring.",
    why: "Customize loads the file to show the option, so a change made there does nothing, and nor does one under `:config`.",
    bad: `(defcustom my-key "C-c m" "Key that shows the panel." :type 'string)\n(defvar my-map (define-keymap my-key #'ignore))`,
    good: `(defvar my-map (make-sparse-keymap))\n(defcustom my-key "C-c m" "Key that shows the panel." :type 'string\n  :set (lambda (symbol key) (set-default symbol key) (keymap-set my-map key #'ignore)))`,
  },
  declaration(declaration, { scope, report }) {
    const { kind, name, doc } = declaration;
    if (kind !== "option" || !name || doc?.kind !== "string" || hasKeyword(declaration, ":set")) return;
    if (WARNS.test(doc.value) || !isPublished(scope) || scope.has("obsolete", name.name)) return;
    if (!isReadOnlyOnLoading(scope, name.name) || !isOnlyCopied(name.name, scope)) return;
    report(
      name,
      `\`${name.name}\` is only read while this file loads, so a later change does nothing; add a \`:set\`, or say so in the docstring.`,
    );
  },
});
