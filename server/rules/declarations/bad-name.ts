import { hasAllRequired } from "../../names/home";
import { isUnboundSymbol } from "../../names/kinds";
import { isName, quoted } from "../../syntax/datum";
import { addQuote, removeQuote, rewrite, safe } from "../fixes";
import { defineRule } from "../rule";

export const badName = defineRule({
  code: "bad-name",
  severity: "error",
  doc: {
    what: "Finds a declaration's name that is quoted where it must be bare, bare where it must be quoted, or no symbol.",
    why: "The macros take the name as it stands; `define-widget` and the `custom-declare-` functions evaluate it.",
    bad: `(defcustom 'my-width 40 "Width." :type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)`,
  },
  declaration({ call, evaluatesName, isWrapped, kind }, { scope, text, report }) {
    const [name, parent] = call.args;
    if (!name || isWrapped) return;
    const inner = quoted(name);
    if (evaluatesName) {
      for (const argument of kind === "widget" ? [name, parent] : [name]) {
        if (!argument || !isUnboundSymbol(argument, call.context, scope)) continue;
        report(argument, `\`${call.head}\` evaluates this, and no such variable exists; quote it.`, {
          fix: safe(addQuote(argument), hasAllRequired(scope)),
        });
      }
    } else if (inner) {
      report(name, `\`${call.head}\` does not evaluate its name, so the quote makes loading fail.`, {
        fix: safe(removeQuote(text, name, inner)),
      });
    } else if (!isName(name)) {
      const fix =
        name.kind === "string" && /^[a-z][\w-]*$/i.test(name.value) ? safe(rewrite(name, name.value)) : undefined;
      report(name, "The name must be a symbol; loading signals an error.", { fix });
    }
  },
});
