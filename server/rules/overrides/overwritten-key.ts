import { describeKeys } from "../../emacs/keys";
import { isCommand } from "../../facts/functions";
import type { Scope } from "../../lisp/scope";
import { bindingsOf, prefixesOf } from "../../startup/key-bindings";
import type { KeyWrite } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";
import { isKnown } from "../../startup/values";
import { isName, isNil } from "../../syntax/datum";
import { defineRule } from "../rule";
import { type Defeat, follows, isSameValue, reportDefeats, shown } from "./contest";
import { reportNeighbours } from "./neighbours";

export const overwrittenKey = defineRule({
  code: "overwritten-key",
  severity: "warning",
  doc: {
    what: "Finds a key that is bound again in the same keymap and Evil state, by start-up or by the next lines of a function, or whose prefix start-up gives to something else.",
    why: "The first command is out of reach, and Emacs says nothing. A mere repeat is advice.",
    fileName: "init.el",
    bad: `(keymap-global-set "C-c k" #'calendar)\n(keymap-global-set "C-c k" #'dired)`,
    good: `(keymap-global-set "C-c k" #'calendar)\n(keymap-global-set "C-c d" #'dired)`,
  },
  file(_, check) {
    reportDefeats(check, (write, timeline, scope) =>
      write.kind === "key" && write.effect.kind === "key" && write.effect.binds && isPlain(write)
        ? (rebinding(write, timeline) ?? takenPrefix(write, timeline, scope))
        : undefined,
    );
    reportNeighbours(check, "key");
  },
});

/** Of what else a dialect makes, such as a label for a prefix, we cannot say whether it binds the key. */
function isPlain({ value, effect }: KeyWrite): boolean {
  const isLambda = value.kind === "unknown" && value.lambda !== undefined;
  return isKnown(value) || isLambda || (effect.kind === "key" && isName(effect.target));
}

function replaces(loser: KeyWrite, winner: KeyWrite, timeline: Timeline): boolean {
  if (!isPlain(winner) || !follows(timeline, loser, winner)) return false;
  // Waiting for a keymap and waiting for its library are two queues.
  const awaitsMap = ({ effect }: KeyWrite): boolean => effect.kind === "key" && effect.awaitsMap === true;
  const isRace = awaitsMap(loser) !== awaitsMap(winner) && (awaitsMap(loser) ? winner : loser).awaits.length > 0;
  return !isRace || loser.map === "global-map";
}

function inMap({ map }: KeyWrite): string {
  return map === "global-map" ? "" : ` in ${map?.replace(/^\S+/, "`$&`")}`;
}

function rebinding(loser: KeyWrite, timeline: Timeline): Defeat | undefined {
  const keys = describeKeys(loser.events ?? []);
  const winners = bindingsOf(timeline, loser.map, keys).filter((write) => replaces(loser, write, timeline));
  // People unbind a key before they bind it anew.
  const winner = winners.find(({ value }) => !isNil(value)) ?? winners[0];
  if (!winner) return undefined;
  const subject = `\`${keys}\`${inMap(loser)}`;
  const targetOf = ({ effect }: KeyWrite) => (effect.kind === "key" ? effect.target : undefined);
  if (isSameValue(loser.value, winner.value) || isSameValue(targetOf(loser), targetOf(winner)))
    return {
      winner,
      message: (where) => `${subject} gets the same binding again at ${where}; one of the two can go.`,
      note: "The same again.",
      severity: "hint",
    };
  const command = shown(winner.value);
  const fate = isNil(winner.value) ? "unbound" : `bound ${command ? `to ${command}` : "again"}`;
  return {
    winner,
    message: (where) => `${subject} is ${fate} at ${where}, so this binding is lost.`,
    note: "This binding wins.",
  };
}

function takenPrefix(loser: KeyWrite, timeline: Timeline, scope: Scope): Defeat | undefined {
  for (const prefix of prefixesOf(loser)) {
    const writes = bindingsOf(timeline, loser.map, prefix);
    // A keymap that the configuration has put there itself may be in reach elsewhere, or be put there again.
    if (writes.some((write) => write.index < loser.index && !isNil(write.value))) continue;
    const winner = writes.find((write) => replaces(loser, write, timeline));
    if (!winner || (scope.stock.bindings.has(prefix) && !isNil(winner.value) && !isCommand(winner.value, scope)))
      continue;
    const fate = isNil(winner.value) ? "unbound" : `bound to ${shown(winner.value) ?? "something else"}`;
    return {
      winner,
      message: (where) => `The prefix \`${prefix}\`${inMap(loser)} is ${fate} at ${where}, so this binding is lost.`,
      note: "This takes the prefix.",
    };
  }
  return undefined;
}
