import type { Setting } from "../../effects/effect";
import { canUse } from "../../effects/served-releases";
import { functionOf } from "../../facts/functions";
import { callsAtLoad, callsOnLoading } from "../../facts/loading";
import { localModeOf } from "../../facts/options";
import { isStoppedByVariable, otherDoers, type Work, workOf } from "../../facts/setters";
import { evaluate } from "../../lisp/evaluate";
import { offsetOf } from "../../lisp/names";
import { isTruthy } from "../../lisp/predicates";
import type { Scope } from "../../lisp/scope";
import { fileHas, isCalledOrQuoted, projectHas } from "../../names/appearances";
import type { Form } from "../../source/source-file";
import { isLoadedBy } from "../../startup/loaded";
import { equal, isNumber, symbolName } from "../../syntax/datum";
import { match } from "../../types/match";
import { findOption, Option } from "../../types/option";
import { isMismatch } from "../../types/verdict";
import { rewrite } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";

export const setqSkipsSetter = defineRule({
  code: "setq-skips-setter",
  severity: "warning",
  doc: {
    what: "Finds `setq` on a minor mode's variable, and on an option whose `:set` function has work to do that nothing else does.",
    why: "Only the variable changes: the mode stays as it was, or what the setter derives from the value is stale. `setq` is fine before an option's library loads, while its setter waits for a mode that is still off, and where the library reads the variable anyway.",
    fileName: "init.el",
    bad: "(setq global-auto-revert-mode t)",
    good: "(global-auto-revert-mode 1)",
  },
  setting(setting, check) {
    const { via, name, call, context } = setting;
    const { scope, form } = check;
    if ((via !== "plain" && via !== "default") || !context.atLoad || !/^setq/.test(call.head) || !form) return;
    const option = findOption(name.name, scope) ?? localMode(name.name, scope);
    if (!option) return;
    // A library knows what it is doing with its own options.
    if (option.scope.file === scope.file && scope.localNames("feature").length > 0) return;
    const isModeLike = option.isMode || symbolName(option.argument(":set")) === "custom-set-minor-mode";
    if (isModeLike) checkMode(setting, option, check);
    else if (option.argument(":set")) checkSetter(setting, option, form, check);
  },
});

function localMode(name: string, scope: Scope): Option | undefined {
  const found = name.endsWith("-mode") ? localModeOf(name, scope) : undefined;
  return found?.fact && new Option(found.fact, found.home);
}

function checkMode(setting: Setting, option: Option, check: Check): void {
  const { name, call, context, value } = setting;
  const { scope, report } = check;
  const { facts, name: mode, scope: home } = option;
  const given = value && evaluate(value, scope, context);
  const isOn = given && isTruthy(given);
  const isEmpty = facts.kind === "minor-mode" && !facts.hasBody;
  if (!given || isOn === undefined || isEmpty) return;
  // What is not named as a mode is an option that happens to have a toggle, and its library reads it.
  if (!mode.endsWith("-mode")) return;
  const standard = option.argument(":init-value") ?? option.default();
  const wasOn = standard && isTruthy(standard);
  const meansOn = isOn && !(isNumber(given) && given.value <= 0);
  if (isOn === wasOn || (wasOn === undefined && isOn && meansOn)) return;
  // A mode that is on by default turns itself on as its library loads, and looks at the variable then.
  if (!isOn && !scope.isPreloaded(home.file)) return;
  if (!isOn && isStoppedByVariable(home, mode)) return;
  if (isForFirstFrame(mode, home, scope)) return;
  // A library may turn its mode on as it loads.
  const initializer = symbolName(option.argument(":initialize")) ?? "custom-initialize-default";
  if (!/-(?:default|delay)$/.test(initializer) || callsOnLoading(home, mode)) return;
  if (projectHas(mode, scope, isCalledOrQuoted)) return;

  const instead = `(${mode} ${meansOn ? 1 : -1})`;
  const advice = facts.definesOption ? `write \`${instead}\`` : "call it from a hook";
  const isCallable = scope.isPreloaded(home.file) || functionOf(mode, scope)?.isAutoloaded === true;
  const hasFix = facts.definesOption && call.args.length === 2;
  report(name, `\`${call.head}\` does not turn \`${name.name}\` ${meansOn ? "on" : "off"}; ${advice}.`, {
    fix: [
      hasFix && isCallable && !given.computed ? rewrite(call.list, instead) : undefined,
      hasFix ? useSetopt(setting, option, scope) : undefined,
    ],
  });
}

/** Frames are made from these variables after the early init file, or from a parameter that the file sets too. */
function isForFirstFrame(mode: string, home: Scope, scope: Scope): boolean {
  const parameter = mode.startsWith("scroll") ? "vertical-scroll-bars" : mode.replace(/mode$/, "lines");
  return (
    scope.isPreloaded(home.file) &&
    (scope.file.feature === "early-init" || (mode.endsWith("-bar-mode") && fileHas(parameter, scope)))
  );
}

function checkSetter(setting: Setting, option: Option, form: Form, { scope, report }: Check): void {
  const { name, call, value, context } = setting;
  const { scope: home } = option;
  const given = value && evaluate(value, scope, context);
  const standard = option.default();
  if (given && standard && equal(given, standard)) return;
  const work = workOf(home, option.name, given);
  if (work.length === 0) return;

  const offset = offsetOf({ form, call });
  const [firstWord = ""] = name.name.split("-");
  const modeCalls = home
    .localNames("option")
    .filter((other) => other.endsWith("-mode") && other.includes(firstWord) && fileHas(other, scope))
    .flatMap((mode) => callsAtLoad(mode, scope))
    .filter(
      ({
        call: {
          args: [argument],
        },
      }) => !(isNumber(argument) && argument.value <= 0),
    );
  const running = modeCalls.every((each) => each.offset < offset)
    ? modeCalls.find(
        ({ call: { context: own } }) =>
          !own.conditional && own.after.every((feature) => context.after.includes(feature)),
      )
    : undefined;
  const isAbove = scope.local("option", name.name).some((defined) => offsetOf(defined) < offset);
  if (!running && !isAbove && !isLoadedBy(setting, form, home.file, scope)) return;
  if (!isAbove && work.some((each) => isDoneByHand(each, scope))) return;
  const due = work.filter(({ isIdle }) => running || !isIdle);
  const isLost = (each: Work): boolean => {
    const { inFunction, inMode } = otherDoers(home, option.name, each.name);
    // What the mode does on being turned on, it has done with the old value.
    return running && (inMode || each.isIdle) ? inMode : !inFunction && !inMode;
  };
  // A mode that is written out by hand is as it was until its function or its setter runs.
  const isHandMadeMode = name.name.endsWith("-mode") && scope.has("function", name.name);
  if (isHandMadeMode && (isForFirstFrame(name.name, home, scope) || callsAtLoad(name.name, scope).length > 0)) return;
  if (due.length === 0 || !(isHandMadeMode || (due.every(isLost) && (running || work.every(isLost))))) return;
  const loaded = scope.isPreloaded(home.file) ? "" : `\`${home.file.feature}\` is loaded by now, and `;
  const setter = canUse("setopt", scope) ? "setopt" : "customize-set-variable";
  const state = running ? `\`${running.call.head}\` is on by now, and ` : loaded;
  report(
    name,
    `${state}\`${call.head}\` skips the \`:set\` function that applies \`${name.name}\`; use \`${setter}\`.`,
    {
      fix: call.args.length === 2 ? useSetopt(setting, option, scope) : undefined,
    },
  );
}

/** The file calls the function, names it, or sets the variable itself. */
function isDoneByHand({ name, isGeneric }: Work, scope: Scope): boolean {
  if (isGeneric) return false;
  return scope.has("function", name)
    ? fileHas(name, scope, isCalledOrQuoted)
    : scope.local("assignment", name).length > 0;
}

/** `setopt` checks the value, which `setq` did not. */
function useSetopt({ value, context, call }: Setting, option: Option, scope: Scope): Fix | undefined {
  const [head] = call.list.items;
  const type = option.bareType();
  const wouldWarn = type && value && isMismatch(match(type, evaluate(value, scope, context)).verdict);
  return head && canUse("setopt", scope) && !wouldWarn ? rewrite(head, "setopt", "Use setopt") : undefined;
}
