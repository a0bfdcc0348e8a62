import { sectionsOf } from "../../effects/dialects/use-package-form";
import { didYouMean, soleNearest } from "../../emacs/spelling";
import {
  BIND_KEYWORDS,
  EXTENSION_KEYWORDS,
  MISTAKEN_KEYWORDS,
  USE_PACKAGE_KEYWORDS,
} from "../../emacs/use-package-keywords";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import { packagesNotHere } from "../../names/home";
import { mentions } from "../../syntax/datum";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";
import { DROPS } from "./shapes";

export const unknownUsePackageKeyword = defineRule({
  code: "unknown-use-package-keyword",
  severity: "error",
  doc: {
    what: "Finds a keyword that neither use-package nor an extension has. It is advice where a package that is not installed here may add the keyword.",
    why: "use-package warns that it failed to parse the form, and does nothing of what the form says.",
    bad: "(use-package simple\n  :confg (column-number-mode 1))",
    good: "(use-package simple\n  :config (column-number-mode 1))",
  },
  call(call, { scope, report }) {
    let isUnderBind = false;
    for (const { keyword, forms } of sectionsOf(call)) {
      const { name } = keyword;
      const wasStray = isUnderBind && BIND_KEYWORDS.includes(name);
      isUnderBind = BIND_KEYWORDS.includes(name);
      if (USE_PACKAGE_KEYWORDS.has(name) || EXTENSION_KEYWORDS.includes(name) || wasStray || isAdded(name, scope))
        continue;
      if (isUnderBind) {
        report(keyword, `\`${name}\` belongs inside the brackets after \`:bind\`; out here, ${DROPS}.`);
        continue;
      }
      const slip = soleNearest(name.toLowerCase(), [...USE_PACKAGE_KEYWORDS.keys(), ...EXTENSION_KEYWORDS]);
      const folded = USE_PACKAGE_KEYWORDS.has(name.toLowerCase()) ? name.toLowerCase() : undefined;
      const meant = folded ?? MISTAKEN_KEYWORDS.get(name) ?? slip;
      // `:require t` is another macro's word for `:demand t`.
      const isEvident = (folded !== undefined || meant === slip) && !(name === ":require" && forms.length < 2);
      if (meant || !usesMissingPackage(call.args[0]?.kind === "symbol" ? call.args[0].name : "", scope))
        report(keyword, `There is no keyword \`${name}\`, so ${DROPS}.${didYouMean(meant)}`, {
          fix: isEvident ? rewrite(keyword, meant) : undefined,
        });
      else
        report(keyword, `Found no keyword \`${name}\`; unless a package adds it, ${DROPS}.`, {
          severity: "information",
        });
    }
  },
});

function isAdded(keyword: string, scope: Scope): boolean {
  const handlers = ["handler", "normalize"].map((part) => `use-package-${part}/${keyword}`);
  return (
    handlers.some((name) => scope.has("function", name) || projectHas(name, scope)) ||
    projectHas("use-package-keywords", scope, ({ form: { datum } }) => datum !== undefined && mentions(datum, keyword))
  );
}

/** A package cannot add a keyword for the form that loads it. */
function usesMissingPackage(own: string, scope: Scope): boolean {
  return !scope.world.hasEmacs || packagesNotHere("missing", scope).some((feature) => feature !== own);
}
