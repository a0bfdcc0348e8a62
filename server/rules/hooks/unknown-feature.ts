import { analysisOf } from "../../effects/analysis";
import type { Load } from "../../effects/effect";
import { didYouMean } from "../../emacs/spelling";
import { callsProvide, reallyDefines } from "../../facts/files";
import type { NameKind } from "../../lisp/names";
import { ORIGINS, type Origin, type Scope } from "../../lisp/scope";
import { isAskedFor } from "../../names/home";
import { isUnknown } from "../../names/kinds";
import { type Missing, missingName } from "../../names/missing";
import type { SourceFile } from "../../source/source-file";
import { isName, quoted, symbolName } from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import { rewrite } from "../fixes";
import { type Check, defineRule, type Severity } from "../rule";

/** Features of well-known packages that are named like one of Emacs's own modes. */
const NAMESAKES = wordSet("python-mode scss-mode tex");

type Mistake = Pick<Missing, "statement" | "evident" | "help"> & { readonly severity?: Severity };

export const unknownFeature = defineRule({
  code: "unknown-feature",
  severity: "warning",
  doc: {
    what: "Finds code that waits for or requires a feature which nothing provides: a mode's name, a slip, or a file without `provide`; and a library to be loaded that is [nowhere](configuration.md#names-that-do-not-exist).",
    why: "Emacs waits for ever, without a word, and the code never runs. `require` signals an error. To wait for a package that is merely not installed is advice.",
    bad: "(with-eval-after-load 'org-mode\n  (setq org-log-done 'time))",
    good: "(with-eval-after-load 'org\n  (setq org-log-done 'time))",
  },
  load(load, check) {
    const { how, target, context, isOptional } = load;
    if (how === "autoload") return checkDeferred(load, check);
    const feature = quoted(target);
    const isOwn = isName(feature) && context.package === feature.name;
    if (
      !isName(feature) ||
      feature.name === "emacs" ||
      feature.name === "quote" ||
      context.guards.includes(feature.name)
    )
      return;
    if (
      how === "wait" ? !isAwaited(feature.name, check) : how !== "require" || (isOptional && !isOwn) || context.caught
    )
      return;
    const mistake = mistakeIn(feature.name, load, isOwn, check.scope);
    const outcome = how === "wait" ? "the code that waits for it never runs" : "Emacs cannot require it";
    if (mistake)
      check.report(feature, `${mistake.statement}, so ${outcome}.${mistake.help}`, {
        severity: mistake.severity,
        // A package's name also stands for the function that its form implies.
        fix: isOwn ? undefined : rewrite(feature, mistake.evident),
      });
  },
});

/** A package's form that only sets up autoloads. Once is enough, and a function that exists is not autoloaded. */
function checkDeferred(load: Load, check: Check): void {
  const { argument, context } = load;
  const { scope, form, report } = check;
  const name = context.package;
  if (!form || !name || argument?.kind !== "string" || argument.value !== name || scope.has("feature", name)) return;
  const calleeOf = ({ target }: Load): string => symbolName(quoted(target)) ?? "";
  const first = analysisOf(form, scope)
    .effects("load")
    .find(
      (each) =>
        each.how === "autoload" && each.context.package === name && isUnknown("function", calleeOf(each), scope),
    );
  if (first?.target.start !== load.target.start || name === "emacs" || isAwaited(name, check)) return;
  const missing = missingName("feature", name, scope, context);
  if (missing?.isAtHome)
    report(argument, `${missing.statement}, so Emacs cannot load \`${calleeOf(load)}\` from it.${missing.help}`, {
      severity: missing.mayCome ? "information" : undefined,
    });
}

/** A dialect may wait with nothing to do afterwards. */
function isAwaited(feature: string, { form, scope }: Check): boolean {
  return form !== undefined && analysisOf(form, scope).steps.some(({ context }) => context.after.includes(feature));
}

function mistakeIn(name: string, { how, context }: Load, isOwn: boolean, scope: Scope): Mistake | undefined {
  if (scope.has("feature", name)) {
    const isSilent = how === "wait" ? isNeverProvided(name, scope) : !isOwn && isModuleWithoutProvide(name, scope);
    return isSilent ? { statement: `${name}.el provides no feature`, evident: undefined, help: "" } : undefined;
  }
  if (!scope.world.hasEmacs) return undefined;
  // What the project installs or loads may be any package, however like another its name is.
  const isLoaded = isOwn || how === "require";
  const home = NAMESAKES.has(name) ? undefined : homeOf(name, isLoaded ? ["emacs"] : ORIGINS, scope);
  if (home) {
    const noun = name.endsWith("-mode") ? "mode" : "variable";
    const evident = callsProvide(scope.inFile(home)) ? home.feature : undefined;
    return { statement: `\`${name}\` is a ${noun} and no feature`, evident, help: didYouMean(evident) };
  }
  // Many packages are named by another's name and a letter more or less.
  const isSlip = (other: string): boolean =>
    name.includes("-") ||
    (other[0] === name[0] &&
      !other.startsWith(name) &&
      !name.startsWith(other) &&
      (name.length > 5 || [...name].sort().join() === [...other].sort().join()));
  const missing = missingName("feature", name, scope, isLoaded ? context : { ...context, after: [] }, { isSlip });
  if (isLoaded)
    return missing?.isAtHome ? { ...missing, severity: missing.mayCome ? "information" : undefined } : undefined;
  if (!missing || NAMESAKES.has(name) || isAskedFor(name, scope)) return undefined;
  // Code may well wait for a package that is not here.
  return missing.evidence === "slip" ? missing : missing.mayCome ? undefined : { ...missing, severity: "information" };
}

/** The library that defines a mode, a hook or a keymap of this name. */
function homeOf(name: string, origins: readonly Origin[], scope: Scope): SourceFile | undefined {
  const kinds: NameKind[] = name.endsWith("-mode")
    ? ["function"]
    : /-(?:hook|map)$/.test(name)
      ? ["variable", "option"]
      : [];
  for (const kind of kinds.filter((each) => scope.has(each, name))) {
    for (const file of scope.world.filesWith(kind, name, origins)) {
      const view = scope.inFile(file);
      if (view.role !== "configuration" && reallyDefines(view, kind, name)) return file;
    }
  }
  return undefined;
}

function isNeverProvided(feature: string, scope: Scope): boolean {
  if (scope.has("feature", feature, ["workspace", "package"])) return false;
  for (const file of scope.world.filesWith("feature", feature)) if (callsProvide(scope.inFile(file))) return false;
  return true;
}

/** A configuration's file that is named like a package is not what `require` loads, so this takes a personal prefix. */
function isModuleWithoutProvide(feature: string, scope: Scope): boolean {
  if (!/^(?:init|my|setup|config)-/.test(feature) || scope.world.has("feature", feature, ["package", "emacs"]))
    return false;
  const files = [...scope.world.filesWith("feature", feature, ["workspace"])];
  return files.length > 0 && files.every((file) => file.language === "lisp" && !callsProvide(scope.inFile(file)));
}
