import { BUILT_IN_THEMES } from "../../emacs/faces";
import { didYouMean, nearest, nearMiss } from "../../emacs/spelling";
import { evaluate } from "../../lisp/evaluate";
import { stemsOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { type Datum, isName, itemsOf, quoted } from "../../syntax/datum";
import { rewrite, safe } from "../fixes";
import { namesLike } from "../known-names";
import { type Check, defineRule } from "../rule";
import { isNamedAsPackage } from "../text-evidence";

const ENDING = "-theme";

export const unknownTheme = defineRule({
  code: "unknown-theme",
  severity: "error",
  doc: {
    what: "Finds a theme that is loaded by a slip, by its file's name or by a string.",
    why: 'Emacs signals "Unable to find theme file", and the rest of the init file does not load.',
    bad: "(load-theme 'wombat-theme t)",
    good: "(load-theme 'wombat t)",
  },
  load({ how, target, call }, check) {
    if (how !== "theme") return;
    if (target.kind === "string") {
      check.report(target, "A theme is named by a symbol; with a string, Emacs signals an error.", {
        fix: /^[\w-]+$/.test(target.value) ? safe(rewrite(target, `'${target.value}`)) : undefined,
      });
    } else checkTheme(quoted(target), call.head !== "enable-theme", check);
  },
  setting({ name, value, context, via }, check) {
    if (name.name !== "custom-enabled-themes" || !value || (via !== "customize" && via !== "checked")) return;
    for (const theme of itemsOf(evaluate(value, check.scope, context))) checkTheme(theme, true, check);
  },
});

function exists(theme: string, scope: Scope): boolean {
  return BUILT_IN_THEMES.includes(theme) || scope.has("theme", theme) || scope.has("feature", theme + ENDING);
}

/** `needsFile`: the theme is loaded by its name, and not only enabled. */
function checkTheme(theme: Datum | undefined, needsFile: boolean, { scope, report }: Check): void {
  if (!isName(theme) || exists(theme.name, scope)) return;
  const { name } = theme;
  const stem = name.replace(/-theme(?:\.el)?$/, "");
  const meant =
    stem !== name && (exists(stem, scope) || (needsFile && isNamedAsPackage(name, scope)))
      ? stem
      : slipAmongThemes(name, scope);
  if (meant)
    report(theme, `There is no theme \`${name}\`, so Emacs signals an error.${didYouMean(meant)}`, {
      fix: rewrite(theme, meant),
    });
}

function slipAmongThemes(name: string, scope: Scope): string | undefined {
  const files = namesLike(name + ENDING, ["feature"], scope).filter((feature) => feature.endsWith(ENDING));
  const installed = files.map((feature) => feature.slice(0, -ENDING.length));
  // Emacs's own themes are few and well known, so one slip from them is no other theme.
  const builtIn = /\d/.test(name) ? undefined : nearest(name, BUILT_IN_THEMES, 1);
  const meant = builtIn ?? nearMiss(name, [...BUILT_IN_THEMES, ...installed]);
  const packages = [name, ...stemsOf(name)].flatMap((stem) => [stem + ENDING, `${stem}-themes`]);
  const isMissing = (feature: string): boolean =>
    !scope.has("feature", feature) &&
    !meant?.startsWith(feature.replace(/themes?$/, "")) &&
    isNamedAsPackage(feature, scope);
  return meant && !packages.some(isMissing) ? meant : undefined;
}
