import { takesWholeHookNames, USE_PACKAGE_HEADS } from "../../effects/dialects/use-package-form";
import { TOP_LEVEL } from "../../lisp/context";
import { stemsOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import { isDefined } from "../../names/kinds";
import { missingName } from "../../names/missing";
import { isAutoloads } from "../../source/language";
import type { Form } from "../../source/source-file";
import { isLoadedAt } from "../../startup/startup";
import { isName, quoted } from "../../syntax/datum";
import { rewriteSpan, textOf } from "../fixes";
import { defineRule } from "../rule";

const SUFFIX = "-hook";

export const hookSuffixTwice = defineRule({
  code: "hook-suffix-twice",
  severity: "warning",
  doc: {
    what: "Finds a hook under use-package's `:hook` that is written with its `-hook`, and is not yet defined at that point. Where that cannot be told, it is advice.",
    why: "use-package adds `-hook` once more, so the function never runs. From Emacs 30 on it leaves the name of a defined variable alone, and `use-package-hook-name-suffix` can be nil.",
    fileName: "init.el",
    bad: "(use-package simple\n  :hook (conf-mode-hook . auto-fill-mode))",
    good: "(use-package simple\n  :hook (conf-mode . auto-fill-mode))",
  },
  hook({ hook, call, suffix, context }, { scope, form, text, report }) {
    const name = quoted(hook);
    if (!form || !USE_PACKAGE_HEADS.includes(call.head) || !isName(name)) return;
    const written = textOf(text, name);
    if (!written.endsWith(SUFFIX) || written + suffix !== name.name) return;
    if (scope.has("preference", "use-package-hook-name-suffix", ["workspace"])) return;
    // A name that is no hook has its own finding.
    if (!isDefined("hook", written, scope) && missingName("hook", written, scope, context)) return;
    const isBound = takesWholeHookNames(scope) && isBoundAt(written, form, scope);
    if (isBound || (isBound === undefined && !isDefined("hook", written, scope))) return;
    const short = written.slice(0, -SUFFIX.length);
    const outcome = `use-package adds the function to \`${written}-hook\`, which never runs`;
    const cause =
      isBound === undefined
        ? "Unless this hook is defined by now"
        : takesWholeHookNames(scope)
          ? "As this hook is not yet defined"
          : "In this older version";
    report({ start: name.start, end: name.end }, `${cause}, ${outcome}; write \`${short}\`.`, {
      severity: isBound === undefined ? "information" : "warning",
      fix: rewriteSpan(name, short),
    });
  },
});

/** When the form is expanded, which is before any of it runs. */
function isBoundAt(hook: string, form: Form, scope: Scope): boolean | undefined {
  if (scope.stock.variables.has(hook)) return true;
  const homes = (["option", "variable", "alias"] as const).flatMap((kind) =>
    scope.has(kind, hook) ? [...scope.world.filesWith(kind, hook)] : [],
  );
  const isAlwaysThere = homes.some(
    (file) => scope.isPreloaded(file) || isAutoloads(file.feature) || scope.inFile(file).role === "configuration",
  );
  // `add-hook` defines the variable too.
  if (isAlwaysThere || projectHas(hook, scope, ({ isQuoted, manner }) => isQuoted || manner === "set")) return true;
  const features = homes.length > 0 ? homes.map(({ feature }) => feature) : stemsOf(hook);
  return isLoadedAt(features, form, 0, TOP_LEVEL, scope);
}
