/** What the writes to one subject leave behind, and what becomes of each. */
import { type Datum, equal } from "../syntax/datum";
import { inRunningOrder } from "./hooks";
import { type FaceWrite, type HookWrite, isCertain, type Step, type Write } from "./steps";
import type { Timeline } from "./timeline";

/** "counts": it is, or is part of, the result. "local": it reaches one buffer. "elsewhere": it is for another system. */
export type Outcome = "counts" | "replaced" | "perhaps-replaced" | "local" | "elsewhere";

const MOST_RIVALS = 50;

function isForOtherSystem({ conditions }: Step): boolean {
  return conditions.some(({ isMetHere }) => isMetHere === false);
}

function isLocal(write: Write): boolean {
  return "isLocal" in write && write.isLocal;
}

/** If `later` comes after `write`, nothing of that is left. */
function undoes(later: Write, write: Write): boolean {
  if (later.kind === "variable") return !later.buildsOn;
  if (later.kind === "hook") return later.removes && write.kind === "hook" && equal(later.value, write.value) === true;
  if (later.kind === "theme") return !later.enables && write.kind === "theme" && later.name === write.name;
  if (later.kind !== "face" || write.kind !== "face" || !later.attributes) return true;
  return [...(write.attributes?.keys() ?? [""])].every((attribute) => later.attributes?.has(attribute));
}

export interface Judged {
  readonly write: Write;
  readonly outcome: Outcome;
  /** The write that replaces it, or may. */
  readonly by?: Write;
}

/** The writes to a subject, in order. */
export function outcomesOf(timeline: Timeline, subject: string): Judged[] {
  const writes = timeline.writesTo(subject);
  // Looking further for each of thousands of writes would be quadratic, and the last ones decide.
  const last = writes.filter((write) => !isLocal(write) && !isForOtherSystem(write)).slice(-MOST_RIVALS);
  return writes.map((write): Judged => {
    if (isForOtherSystem(write)) return { write, outcome: "elsewhere" };
    if (isLocal(write)) return { write, outcome: "local" };
    const rivals = last.filter((other) => other.index > write.index && undoes(other, write));
    const isSure = (other: Write): boolean =>
      timeline.precedes(write, other) &&
      (timeline.implies(write, other) || (isCertain(other) && other.phase !== "later"));
    const winner = rivals.findLast(isSure);
    if (winner) return { write, outcome: "replaced", by: winner };
    return rivals.length > 0 ? { write, outcome: "perhaps-replaced", by: rivals.at(-1) } : { write, outcome: "counts" };
  });
}

/** The functions that these add, each once. */
export function runningOrder(added: readonly HookWrite[]): HookWrite[] {
  const isRepeat = (write: HookWrite, index: number): boolean =>
    added.slice(0, index).some((other) => isCertain(other) && equal(other.value, write.value) === true);
  return inRunningOrder(
    added.filter((write, index) => !write.removes && !isRepeat(write, index)),
    ({ depth }) => depth,
  );
}

/** Each attribute that these set, with its last value. A spec starts afresh. */
export function attributesLeft(writes: readonly FaceWrite[]): Map<string, Datum> {
  const sinceSpec = writes.slice(writes.findLastIndex(({ attributes }) => !attributes) + 1);
  return new Map(sinceSpec.flatMap(({ attributes }) => [...(attributes ?? [])]));
}
