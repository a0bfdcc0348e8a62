import { writtenAnalysisOf } from "../../effects/analysis";
import { bindLet, findBinding } from "../../lisp/context";
import { formsWith } from "../../names/appearances";
import { isUnknown } from "../../names/kinds";
import { isName } from "../../syntax/datum";
import { defineRule } from "../rule";
import { firstUses, severityAt } from "./reporting";

export const closedLet = defineRule({
  code: "closed-let",
  severity: "error",
  doc: {
    what: "Finds a variable that is used after the `let` which binds it has closed, or in a theme's quoted entry, which is evaluated later.",
    why: "A bracket in the wrong place ends a theme's palette early, and loading or enabling it signals void-variable.",
    fileName: "my-theme.el",
    bad: "(deftheme my)\n(let ((ink \"#222222\"))\n  (custom-theme-set-faces 'my `(default ((t :foreground ,ink)))))\n(custom-theme-set-faces 'my `(cursor ((t :background ,ink))))\n(provide-theme 'my)",
    good: "(deftheme my)\n(let ((ink \"#222222\"))\n  (custom-theme-set-faces 'my `(default ((t :foreground ,ink))))\n  (custom-theme-set-faces 'my `(cursor ((t :background ,ink)))))\n(provide-theme 'my)",
  },
  file(_, { scope, report }) {
    const said = new Set<unknown>();
    for (const { entry, use, span } of firstUses(scope, "nowhere", (_, { kind, symbol, context }) =>
      kind === "variable" && context.atLoad ? symbol.name : undefined,
    )) {
      const { name } = use.symbol;
      const closed = formsWith(name, scope)
        .filter(({ start, head }) => start <= entry.form.start && !head.startsWith("def"))
        .flatMap((form) =>
          writtenAnalysisOf(form).callsAtLoad.filter(({ list }) => form.start + list.end <= span.start),
        )
        .findLast(({ head, list }) => /^let\*?$/.test(head) && findBinding(bindLet(list, undefined), name));
      if (!closed || said.has(closed)) continue;
      said.add(closed);
      report(
        span,
        `The \`let\` that binds \`${name}\` has closed before this, so loading signals void-variable; move its last bracket.`,
        { severity: severityAt(entry) },
      );
    }
  },
  setting({ call, context, value }, { scope, report }) {
    if (call.head !== "custom-theme-set-variables" || !isName(value) || !findBinding(context.bindings, value.name))
      return;
    if (isUnknown("variable", value.name, scope))
      report(
        value,
        `The entry is evaluated when the theme is enabled, after the \`let\` of \`${value.name}\` has closed; use a backquote and a comma.`,
      );
  },
});
