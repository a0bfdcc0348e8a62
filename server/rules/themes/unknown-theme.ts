import { SPECIAL_THEMES } from "../../emacs/faces";
import type { Context } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import { packagesNotHere } from "../../names/home";
import { isDefined, THEME_ENDING } from "../../names/kinds";
import { missingName } from "../../names/missing";
import { type Datum, isName, itemsOf, quoted } from "../../syntax/datum";
import { rewrite, safe } from "../fixes";
import { reportMissing } from "../missing";
import { type Check, defineRule } from "../rule";

const SIGNALS = "Emacs signals an error";

export const unknownTheme = defineRule({
  code: "unknown-theme",
  severity: "error",
  doc: {
    what: "Finds a theme that is loaded by a slip, by its file's name or by a string, or that is [nowhere](configuration.md#names-that-do-not-exist).",
    why: 'Emacs signals "Unable to find theme file", and the rest of the init file does not load.',
    bad: "(load-theme 'wombat-theme t)",
    good: "(load-theme 'wombat t)",
  },
  load({ how, target, call, context }, check) {
    if (how !== "theme") return;
    if (target.kind === "string") {
      check.report(target, "A theme is named by a symbol; with a string, Emacs signals an error.", {
        fix: /^[\w-]+$/.test(target.value) ? safe(rewrite(target, `'${target.value}`)) : undefined,
      });
    } else checkTheme(quoted(target), call.head, context, check);
  },
  setting({ name, value, context, via }, check) {
    if (name.name !== "custom-enabled-themes" || !value || (via !== "customize" && via !== "checked")) return;
    for (const theme of itemsOf(evaluate(value, check.scope, context))) checkTheme(theme, name.name, context, check);
  },
});

function checkTheme(theme: Datum | undefined, loader: string, context: Context, check: Check): void {
  const { scope, report } = check;
  if (!isName(theme) || isDefined("theme", theme.name, scope) || SPECIAL_THEMES.has(theme.name)) return;
  const { name } = theme;
  const missing = missingName("theme", name, scope, context);
  // The option's setter only prints a message.
  if (missing?.evidence === "installation" && loader === "custom-enabled-themes")
    reportMissing(theme, missing, "it is not enabled", check, { severity: "warning" });
  else if (missing) reportMissing(theme, missing, SIGNALS, check);
  else if (
    loader !== "enable-theme" &&
    name.endsWith(THEME_ENDING) &&
    packagesNotHere("missing", scope).includes(name)
  ) {
    const meant = name.slice(0, -THEME_ENDING.length);
    report(theme, `There is no theme \`${name}\`, so ${SIGNALS}. Did you mean \`${meant}\`?`, {
      fix: rewrite(theme, meant),
    });
  }
}
