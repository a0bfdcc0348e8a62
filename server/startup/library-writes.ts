/** The libraries and their functions that may change a variable behind the configuration's back. */
import { sectionsNamed } from "../effects/dialects/use-package-form";
import { ADDED_TO_BY_KEYWORD } from "../emacs/start-up";
import { LIBRARY_ORIGINS } from "../lisp/installed";
import { libraryAt } from "../source/language";
import { type Datum, isNil, isNumber } from "../syntax/datum";
import type { Entry } from "./frame";
import { mayTurnItselfOff, variablesSetBy } from "./reach";
import type { Startup } from "./startup";

export interface LibraryWrite {
  readonly entry: Entry;
  readonly reason: string;
}

function isNegative(argument: Datum | undefined): boolean {
  return isNumber(argument) && argument.value < 1;
}

/** Those that may come after `from`, and before the end of start-up or else with what `last` waits for. */
export function libraryWrites(name: string, from: Entry | undefined, last: Entry, startup: Startup): LibraryWrite[] {
  const { world, entries, end, programs } = startup.trace;
  const mayFollow = (entry: Entry): boolean => from === undefined || (entry !== from && !startup.precedes(entry, from));
  const byLoading = world.pathsWith("assignment", name, LIBRARY_ORIGINS).flatMap((path) => {
    const feature = libraryAt(path);
    if (programs.has(path) || (from && startup.loadedOf([feature], from))) return [];
    const index = startup.possibilities.firstTimeOf(feature);
    const isLoaded =
      index < Infinity ||
      (last.index >= end && startup.possibilities.later(last.time.after).isNamed(feature, Infinity));
    return isLoaded ? [{ entry: entries[index] ?? last, reason: `\`${feature}\` may set it as it loads` }] : [];
  });
  const byCalling = [
    ...startup.possibilities.finish().calls,
    ...(last.index >= end ? startup.possibilities.later(last.time.after).calls : []),
  ].flatMap(({ entry, kind, name: callee }) => {
    const mayWrite = callee !== name && mayFollow(entry) && variablesSetBy(kind, callee, world).has(name);
    return mayWrite ? [{ entry, reason: `\`${callee}\` may set it` }] : [];
  });
  const isTurnedOn = name.endsWith("-mode") && !isNil(last.result?.value) && !isNegative(last.values?.[1]);
  const byItself =
    isTurnedOn && mayTurnItselfOff(name, world) ? [{ entry: last, reason: "it may turn itself off" }] : [];
  const keyword = ADDED_TO_BY_KEYWORD.get(name);
  const byKeyword = (keyword ? entries : [])
    .filter((entry) => entry.event.is === "call" && sectionsNamed(entry.event.call, keyword ?? "").length > 0)
    .flatMap((entry) => (mayFollow(entry) ? { entry, reason: `\`${keyword}\` adds to it` } : []));
  return [...byLoading, ...byCalling, ...byItself, ...byKeyword];
}
