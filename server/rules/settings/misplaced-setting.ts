import { customEntries, sectionsNamed } from "../../effects/dialects/use-package-form";
import { canUse } from "../../effects/served-releases";
import type { Scope } from "../../lisp/scope";
import { isUnknown } from "../../names/kinds";
import { type Datum, elements, isCons, isName, itemsOf, type List, type Sym } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { type Check, defineRule } from "../rule";

export const misplacedSetting = defineRule({
  code: "misplaced-setting",
  severity: "error",
  doc: {
    what: "Finds what stands under the wrong keyword of use-package: a pair or an entry under `:init` or `:config`, or a call without arguments under `:custom`.",
    why: "Each keyword reads its forms in its own way. Emacs calls the option as a function and signals an error, or sets a variable in place of making the call.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(use-package my\n  :config (my-width 60))`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(use-package my\n  :custom (my-width 60))`,
  },
  call(call, check) {
    for (const { keyword, forms } of sectionsNamed(call, ":init", ":config", ":preface"))
      for (const form of forms.filter(isCons)) checkCode(form, keyword, check);
    for (const entry of sectionsNamed(call, ":custom").flatMap(customEntries)) checkCustom(entry, check);
  },
});

function checkCode(form: List, keyword: Sym, { scope, report }: Check): void {
  const [name] = form.items;
  if (
    isName(name) &&
    form.items.length === 2 &&
    scope.has("option", name.name) &&
    isUnknown("function", name.name, scope)
  ) {
    const hasSetopt = canUse("setopt", scope);
    const fix = hasSetopt ? { title: "Set it with setopt", edits: [insert(name.start, "setopt ")] } : undefined;
    report(
      name,
      `\`${name.name}\` is an option, and under \`${keyword.name}\` it is called as a function; move this to \`:custom\`.`,
      { fix },
    );
    return;
  }
  const home = form.computed ? undefined : homeOf(form, scope);
  if (home) report(form, `Under \`${keyword.name}\` this is code, and Emacs signals an error; move it to \`${home}\`.`);
}

/** The keyword for an entry that cannot be a call. */
function homeOf(form: List, scope: Scope): string | undefined {
  const [first] = form.items;
  if (isCons(first)) return first.dot ? homeOf(first, scope) : undefined;
  if (first?.kind === "vector") return ":bind";
  if (first?.kind === "string") return first.value.includes("\\.") ? ":mode" : ":bind";
  if (!isName(first)) return first?.kind === "symbol" && first.name === ":map" ? ":bind" : undefined;
  if (form.tail) return scope.has("option", first.name) && !first.name.endsWith("-mode") ? ":custom" : ":hook";
  return isFaceEntry(form, scope) && isUnknown("function", first.name, scope) ? ":custom-face" : undefined;
}

function isFaceEntry({ items: [name, spec] }: List, scope: Scope): boolean {
  return isName(name) && isCons(itemsOf(spec)[0]) && scope.has("face", name.name);
}

/** With a value, `unknown-option` tells that a function is set as a variable. */
function checkCustom(entry: Datum, { scope, report }: Check): void {
  const [name, value] = elements(entry) ?? [];
  if (!isName(name) || value) return;
  const severity = "warning";
  if (name.name.endsWith("-mode"))
    report(name, `Under \`:custom\` this sets \`${name.name}\` to nil, and does not turn the mode on.`, {
      severity,
      fix: scope.has("option", name.name) ? { title: "Add t", edits: [insert(name.end, " t")] } : undefined,
    });
  else if (scope.has("function", name.name) && isUnknown("variable", name.name, scope))
    report(
      name,
      `Under \`:custom\` this sets a variable, and does not call \`${name.name}\`; move it to \`:config\`.`,
      { severity },
    );
}
