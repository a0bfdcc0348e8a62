import { packageOf } from "../../effects/package";
import { isSavedByCustomize } from "../../effects/saved";
import { majorVersion, OLDEST_EMACS } from "../../emacs/versions";
import { obsolescenceOf } from "../../facts/variables";
import { findBinding } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { appearancesIn } from "../../names/appearances";
import { statedMinimum } from "../../names/stated-minimum";
import { type Datum, equal, isName, type Span } from "../../syntax/datum";
import { shorten } from "../../syntax/phrases";
import { firstLine, replace } from "../../syntax/text";
import { match } from "../../types/match";
import { findOption, type Option } from "../../types/option";
import { isMismatch } from "../../types/verdict";
import { isTest } from "../audience";
import { type Check, defineRule, type Fix } from "../rule";

export const obsoleteOption = defineRule({
  code: "obsolete-option",
  severity: "warning",
  doc: {
    what: "Finds a setting or a local variable that uses an obsolete name.",
    why: "It may do nothing, or stop working in a later release. An alias that does all that the new name would gets only advice; but it has neither the setter nor the safe predicate. A variable that is no option gets advice, in a configuration.",
    fileName: "init.el",
    bad: "(setq tab-bar-new-button-show nil)",
    good: "(setq tab-bar-format '(tab-bar-format-tabs))",
  },
  setting({ name, call, context, via, value }, check) {
    const { scope } = check;
    if (context.quiet || !scope.has("obsolete", name.name)) return;
    // A package sets other variables for reasons of its own, which are the compiler's to judge.
    const isOption = scope.has("option", scope.resolveAlias(name.name));
    if (!isOption && (scope.role !== "configuration" || findBinding(context.bindings, name.name))) return;
    const given = via === "element" ? undefined : value && evaluate(value, scope, context);
    // Under a condition it is probably there for an older version. A theme serves many, and Customize saves its values.
    const isSaved = isSavedByCustomize(call, check.form);
    const isGuarded = context.conditional || call.head === "custom-theme-set-variables" || isSaved || isTest(scope);
    const isPlain = via === "plain" || via === "element";
    const needs = via === "checked" || via === "customize" ? "setter" : undefined;
    checkName({ name: name.name, span: name, value: given, isGuarded, isPlain, needs, isAdvice: !isOption }, check);
  },
  local({ name, nameSpan, value }, check) {
    checkName({ name, span: nameSpan, value, isGuarded: false, isPlain: false, needs: "safety" }, check);
  },
});

interface OldSetting {
  readonly name: string;
  readonly span: Span;
  readonly value: Datum | undefined;
  readonly isGuarded: boolean;
  readonly isAdvice?: boolean;
  /** It only stores the value: no setter, type check or safe predicate depends on the name. */
  readonly isPlain: boolean;
  /** What Emacs looks up under the name as it is written, and so does not find through an alias. */
  readonly needs: "setter" | "safety" | undefined;
}

function hasSetter(option: Option | undefined): boolean {
  return !option || option.isMode || option.argument(":set") !== undefined;
}

/** The name is an alias, through which this setting does all that it would under the new one. */
function worksAsWell({ name, needs }: OldSetting, scope: Scope): boolean {
  const real = scope.resolveAlias(name);
  if (real === name || scope.has("obsolete", real)) return false;
  const option = findOption(real, scope);
  // What was once a plain flag may now be a mode, which a stored value does not turn on.
  if (option?.isMode) return false;
  if (needs === "setter") return !hasSetter(option);
  return needs === undefined || scope.has("safe", name) || !scope.has("safe", real);
}

function checkName(setting: OldSetting, { scope, report }: Check): void {
  const { name, span, isGuarded, isAdvice } = setting;
  const obsolete = obsolescenceOf(name, scope);
  // A package may keep its own old names working.
  if (!obsolete || obsolete.home.file === scope.file) return;
  const { instead, release } = obsolete.fact;
  // The oldest Emacs that the package or the configuration supports has only the old name.
  const isOfEmacs = scope.world.has("obsolete", name, ["emacs"]);
  if (isOfEmacs && (statedMinimum(scope) ?? Infinity) < (majorVersion(release ?? "") ?? 0)) return;
  const advice = isName(instead)
    ? `; use \`${instead.name}\``
    : instead?.kind === "string"
      ? `: ${shorten(firstLine(instead.value).replace(/\.$/, ""), 100)}`
      : "";
  report(span, `\`${name}\` is obsolete${release === undefined ? "" : ` since ${release}`}${advice}.`, {
    fix: isName(instead) && !isGuarded ? rename(setting, instead.name, release, scope) : undefined,
    severity: isGuarded ? "hint" : isAdvice || worksAsWell(setting, scope) ? "information" : "warning",
  });
}

function rename(setting: OldSetting, successor: string, release: string | undefined, scope: Scope): Fix | undefined {
  const { name, span, value, isPlain } = setting;
  const count = (symbol: string): number => [...appearancesIn(scope, symbol)].length;
  // A file that has both names serves several versions.
  if (count(successor) > 0) return undefined;
  const isAlias = scope.resolveAlias(name) === scope.resolveAlias(successor);
  const [old, next] = [name, successor].map((each) => findOption(each, scope));
  const type = next?.type();
  if (!isAlias && !(old && next && areAlike(old, next))) return undefined;
  if (!isPlain && type && value && isMismatch(match(type, value, true).verdict)) return undefined;
  // A package's users may have an older version of what it depends on.
  const { hasRequirements } = packageOf(scope);
  const isDated = scope.world.has("obsolete", name, ["emacs"]) && (majorVersion(release ?? "") ?? 0) >= OLDEST_EMACS;
  const runsSetter = !isPlain && hasSetter(next);
  const isSafe = isAlias && !runsSetter && count(name) === 1 && (isDated || !hasRequirements);
  return { title: `Write ${successor}`, isSafe, edits: [replace(span, successor)] };
}

/** The same values mean the same to both, as far as their declarations show. */
function areAlike(old: Option, next: Option): boolean {
  const same = (a: Datum | undefined, b: Datum | undefined): boolean => Boolean(a && b && equal(a, b));
  const isSameThing = old.name.split("-")[0] === next.name.split("-")[0];
  return isSameThing && same(old.bareType()?.source, next.bareType()?.source) && same(old.default(), next.default());
}
