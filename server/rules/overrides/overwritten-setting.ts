import { optionOf } from "../../facts/options";
import type { Scope } from "../../lisp/scope";
import type { HookWrite, Step, VariableWrite } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";
import { isKnown } from "../../startup/values";
import { isName, isNil, itemsOf } from "../../syntax/datum";
import { partitionPoint } from "../../syntax/search";
import { defineRule } from "../rule";
import { type Defeat, follows, isFromCustomize, isSameValue, reportDefeats, shown } from "./contest";
import { reportNeighbours } from "./neighbours";

export const overwrittenSetting = defineRule({
  code: "overwritten-setting",
  severity: "warning",
  doc: {
    what: "Finds a value, a list's element or a hook's function that start-up replaces before anything has read it: by another line, the Customize block, or code that waits for the option's library. In a function that start-up does not call, only settings in a row count.",
    why: "Editing the line changes nothing. A mere repeat is advice, and so is a stale entry of the Customize block.",
    fileName: "init.el",
    bad: "(setq scroll-margin 6)\n(setq scroll-margin 2)",
    good: "(setq scroll-margin 6)\n(when (eq system-type 'darwin)\n  (setq scroll-margin 2))",
  },
  file(_, check) {
    reportDefeats(check, (write, timeline, scope) => {
      if (write.kind === "hook") return defeatOfFunction(write, timeline, scope);
      return write.kind === "variable" ? defeatOfValue(write, timeline, scope) : undefined;
    });
    reportNeighbours(check, "setting");
  },
});

/** The first write that takes no account of the value, if nothing may have used that by then. */
function replacementOf(loser: VariableWrite | HookWrite, timeline: Timeline, scope: Scope): VariableWrite | undefined {
  const writes = timeline.writesTo(`variable ${loser.name}`);
  const later = writes.slice(partitionPoint(writes, ({ index }) => index <= loser.index));
  if (loser.isLocal || later.length === 0) return undefined;
  const home = optionOf(loser.name, scope)?.home.file.feature;
  const winner = later.find(
    (write): write is VariableWrite =>
      write.kind === "variable" &&
      !write.isLocal &&
      !write.buildsOn &&
      follows(timeline, loser, write, home ? [home] : []),
  );
  if (!winner || timeline.mayBeRead(loser, winner)) return undefined;
  // A variable that is no option may tell the configuration's other files which stage start-up is in.
  const loads = ({ kind }: Step): boolean => kind === "load" || kind === "cloud";
  const isState = !home && !scope.stock.variables.has(loser.name);
  return isState && timeline.between(loser, winner).some(loads) ? undefined : winner;
}

function subjectOf(winner: VariableWrite, where: string): string {
  return isFromCustomize(winner) ? `The Customize block (${where})` : `${where.replace(/^line/, "Line")}`;
}

function defeatOfValue(loser: VariableWrite, timeline: Timeline, scope: Scope): Defeat | undefined {
  const winner = loser.restoredBy ? undefined : replacementOf(loser, timeline, scope);
  if (!winner) return undefined;
  const { name } = loser;
  // A call among Customize's entries is another mistake.
  if (scope.isFunction(name) && !scope.has("variable", name) && !scope.has("option", name)) return undefined;
  if (loser.via === "element") return lostElement(loser, winner);
  if (loser.via === "mode" || winner.via === "mode") return defeatOfMode(loser, winner);
  if (isSameValue(loser.value, winner.value) || isSameValue(loser.expression, winner.expression))
    return isFromCustomize(loser) || winner.restoredBy || writtenName(loser) !== writtenName(winner)
      ? undefined
      : repeat(winner, `sets \`${name}\` to the same value`);
  const value = shown(winner.value);
  const when = winner.restoredBy
    ? " when the theme is enabled"
    : winner.awaits.some((feature) => !loser.awaits.includes(feature))
      ? ` once \`${winner.awaits.at(-1)}\` has loaded`
      : "";
  return {
    winner,
    message: (where) =>
      `${subjectOf(winner, where)} sets \`${name}\` ${value ? `to ${value}` : "again"}${when}, so this value is lost.`,
    note: "This value wins.",
    severity: isFromCustomize(loser) ? "information" : "warning",
    also: winner.restoredBy && { ...winner.restoredBy, message: "Enabling a theme puts Customize's values back." },
  };
}

/** An option's old and new name may both be set, for the sake of two releases. */
function writtenName({ effect }: VariableWrite): string | undefined {
  return effect.kind === "setting" ? effect.name.name : undefined;
}

function repeat(winner: VariableWrite | HookWrite, does: string): Defeat {
  return {
    winner,
    message: (where) => `${where.replace(/^line/, "Line")} ${does} again; one of the two can go.`,
    note: "The same again.",
    severity: "hint",
  };
}

/** Setting a mode's variable is another matter than calling it, and people turn a mode off and on to restart it. */
function defeatOfMode(loser: VariableWrite, winner: VariableWrite): Defeat | undefined {
  const calls = ({ via }: VariableWrite): boolean => via === "mode" || via === "customize" || via === "checked";
  if (![loser, winner].every((write) => calls(write) && isKnown(write.value) && !write.restoredBy)) return undefined;
  const state = isNil(winner.value) ? "off" : "on";
  if (isNil(loser.value) === isNil(winner.value))
    return isFromCustomize(loser) ? undefined : repeat(winner, `turns \`${loser.name}\` ${state}`);
  if (state === "on" && loser.place.form === winner.place.form) return undefined;
  return {
    winner,
    message: (where) => `${subjectOf(winner, where)} turns \`${loser.name}\` ${state} again, so this is undone.`,
    note: `This turns it ${state}.`,
    severity: isFromCustomize(loser) ? "information" : "warning",
  };
}

function lostElement(loser: VariableWrite | HookWrite, winner: VariableWrite): Defeat | undefined {
  const added = loser.kind === "hook" ? loser.value : loser.element;
  if (itemsOf(winner.value).some((item) => isSameValue(item, added))) return undefined;
  // What we cannot read of either may be the same.
  if (!isKnown(winner.value) || (!isNil(winner.value) && added && !isKnown(added) && isFromCustomize(winner)))
    return undefined;
  return {
    winner,
    message: (where) => `${subjectOf(winner, where)} sets the whole of \`${loser.name}\`, so what this adds is lost.`,
    note: "This replaces the whole list.",
  };
}

function defeatOfFunction(loser: HookWrite, timeline: Timeline, scope: Scope): Defeat | undefined {
  if (loser.removes || loser.isLocal) return undefined;
  const whole = replacementOf(loser, timeline, scope);
  if (whole) return lostElement(loser, whole);
  const { value, name } = loser;
  const next = timeline
    .writesTo(loser.subject)
    .find((write) => write.kind === "hook" && write.index > loser.index && isSameValue(write.value, value));
  return next?.kind === "hook" && isName(value) && !next.removes && !next.isLocal && follows(timeline, loser, next)
    ? repeat(next, `adds \`${value.name}\` to \`${name}\``)
    : undefined;
}
