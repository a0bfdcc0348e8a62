import { SPECIAL_THEMES } from "../../emacs/faces";
import { makesOrChoosesTheme } from "../../facts/files";
import type { Scope } from "../../lisp/scope";
import { fileHas, projectHas } from "../../names/appearances";
import { type Datum, isName, itemsOf, mapSpans, quoted, type Sym, shift } from "../../syntax/datum";
import { rewrite } from "../fixes";
import { type Check, defineRule } from "../rule";

export const themeNameMismatch = defineRule({
  code: "theme-name-mismatch",
  severity: "error",
  doc: {
    what: "Checks that a theme's file name, its `deftheme`, its settings and its `provide-theme` all name the same theme.",
    why: "`load-theme` offers each file NAME-theme.el, and signals an error unless that file declares NAME.",
    fileName: "dusk-theme.el",
    bad: `(deftheme dusk "Dim.")\n(provide-theme 'dusky)`,
    good: `(deftheme dusk "Dim.")\n(provide-theme 'dusk)`,
  },
  file(_, check) {
    const { scope } = check;
    const ofFile = themeOfFile(scope);
    const declared = scope.localNames("theme");
    if (ofFile === undefined && declared.length === 0) return;
    for (const { head, words, datum, start } of scope.file.forms.filter(({ head }) =>
      /^(?:deftheme|provide)/.test(head),
    )) {
      const [, first] = itemsOf(datum);
      const name = first && mapSpans(quoted(first) ?? first, (span) => shift(span, start));
      if (!isName(name) || words.isQuoted === (head === "deftheme")) continue;
      if (head === "provide-theme") checkUse(name, false, check);
      else if (ofFile === undefined) continue;
      else if (head === "deftheme" && declared.length === 1) checkDeclaration(name, ofFile, check);
      else if (name.name === scope.file.feature && declared.length === 0) checkThemeless(name, ofFile, check);
    }
  },
  call({ head, args: [first], context }, check) {
    const name = quoted(first);
    if (context.atLoad && head.startsWith("custom-theme-set-") && isName(name)) checkUse(name, true, check);
  },
});

function themeOfFile({ file }: Scope): string | undefined {
  return /^(.+)-theme$/.exec(file.feature)?.[1];
}

function checkDeclaration(name: Sym, ofFile: string, { scope, report }: Check): void {
  // Such a file is loaded as a library.
  if (name.name === ofFile || fileHas("enable-theme", scope)) return;
  const isAloneInThat =
    fileHas(ofFile, scope, ({ before }) => before === "provide-theme") &&
    !fileHas(name.name, scope, ({ isQuoted }) => isQuoted);
  report(
    name,
    `This file is loaded as the theme \`${ofFile}\` and declares \`${name.name}\`, so \`load-theme\` signals an error.`,
    {
      fix: isAloneInThat ? rewrite(name, ofFile) : undefined,
    },
  );
}

/** `mayBeAnother`: a file may add settings to a theme that it has loaded. */
function checkUse(name: Sym, mayBeAnother: boolean, { scope, report }: Check): void {
  const declared = scope.localNames("theme");
  if (declared.length === 0 || declared.includes(name.name) || SPECIAL_THEMES.has(name.name)) return;
  // Where this agrees with the file's name, it is the declaration that is wrong.
  if (name.name === themeOfFile(scope)) return;
  if (mayBeAnother && (scope.localNames("requirement").length > 0 || fileHas("load-theme", scope)))
    if (scope.has("theme", name.name) || scope.has("feature", `${name.name}-theme`) || themeOfFile(scope) === undefined)
      return;
  report(name, `This file declares \`${declared[0]}\` and no theme \`${name.name}\`, so Emacs signals an error.`, {
    fix: rewrite(name, declared.length === 1 ? declared[0] : undefined),
  });
}

/** The name may also be that of a module which chooses a theme, or of the part of a package that is about its looks. */
function checkThemeless(feature: Datum, theme: string, { scope, report }: Check): void {
  if (scope.role !== "package" || makesOrChoosesTheme(scope) || scope.has("theme", theme)) return;
  const isOffered = projectHas("custom-theme-load-path", scope, ({ isQuoted }) => isQuoted);
  const isAlone = scope.localNames("function").length === 0 && !scope.has("feature", theme.split("-")[0] ?? theme);
  if (isOffered || isAlone)
    report(
      feature,
      `By this file's name \`load-theme\` offers a theme \`${theme}\`, and signals an error as the file declares none.`,
      {
        severity: "warning",
      },
    );
}
