import { isDisabled, sectionsOf, splitAtKeywords, USE_PACKAGE_HEADS } from "../../effects/dialects/use-package-form";
import { USE_PACKAGE_KEYWORDS } from "../../emacs/use-package-keywords";
import { type Datum, isCons, isKeyword, isName, mentions, quoted, walk } from "../../syntax/datum";
import { removeQuote, safe } from "../fixes";
import { type Check, defineRule } from "../rule";
import { DROPS, faultIn, lackOfColon } from "./shapes";

export const malformedUsePackage = defineRule({
  code: "malformed-use-package",
  severity: "error",
  doc: {
    what: "Checks that each form in `use-package` stands under a keyword, and has the shape that this keyword takes.",
    why: "use-package warns that it failed to parse the form and does nothing of what it says, or reads it as something else.",
    bad: "(use-package simple\n  :defer t\n  (column-number-mode 1))",
    good: "(use-package simple\n  :defer t\n  :config (column-number-mode 1))",
  },
  call(call, check) {
    const [name, first] = call.args;
    if (!USE_PACKAGE_HEADS.includes(call.head) || !name || isDisabled(splitAtKeywords(call.args))) return;
    const inner = quoted(name);
    if (isName(inner))
      check.report(name, `The package's name takes no quote; with one, ${DROPS}.`, {
        fix: safe(removeQuote(check.text, name, inner)),
      });
    else if (isKeyword(name)) check.report(name, "The package's name comes before the keywords.");
    if (first && !isKeyword(first) && !isKeyword(name) && isWritten(first)) reportKeywordless(first, check);
    for (const section of sectionsOf(call)) {
      const keyword = USE_PACKAGE_KEYWORDS.get(section.keyword.name);
      const fault =
        keyword && !section.keyword.computed && section.forms.every(isWritten) && faultIn(section, keyword, check);
      if (fault) check.report(fault.at, fault.message, fault);
    }
  },
});

/** A macro's template may put anything in the place of the rest. */
function isWritten(form: Datum): boolean {
  let isKnown = !form.computed && (!mentions(form, ",@") || mentions(form, "`"));
  walk(form, ({ kind }) => {
    isKnown &&= kind !== "unknown";
  });
  return isKnown;
}

function reportKeywordless(form: Datum, { scope, report }: Check): void {
  if (isName(form) && USE_PACKAGE_KEYWORDS.has(`:${form.name}`)) {
    const { message, fix } = lackOfColon(form);
    report(form, message, { fix: safe(fix) });
    return;
  }
  const [head] = isCons(form) ? form.items : [];
  const isSetting = isName(head) && scope.has("option", head.name) && !scope.has("function", head.name);
  report(form, `This stands under no keyword, so ${DROPS}; put \`${isSetting ? ":custom" : ":config"}\` before it.`);
}
