/** The further threads of a long `check`. Each runs the same check in silence, and shares the work through a `Team`. */

import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { attempt } from "../workspace/disk/access";
import { type Seat, seatsFor, Team, threads, type Work } from "../workspace/index/team";

/** The argument that tells the executable that it runs as one. */
export const HELPER = "--as-helper";

/** A thread starts with no optimized code, and has to read the project for itself. */
const LEAST_MS_PER_THREAD = 600;
const BYTES_PER_THREAD = 1e9;
export const MOST_THREADS = 16;

export interface Assignment<Task> {
  readonly task: Task;
  readonly seat: Seat;
  /** What it was started for. A check that was not worth a helper is left to the leader. */
  readonly work: Work;
}

function threadsFor(milliseconds: number): number {
  const worthwhile = Math.floor(milliseconds / LEAST_MS_PER_THREAD);
  if (worthwhile < 2) return 1;
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(worthwhile, availableParallelism(), Math.floor(memory / BYTES_PER_THREAD), MOST_THREADS);
}

function startHelper<Task>(assignment: Assignment<Task>): void {
  const worker = new (threads().Worker)(join(__dirname, "defcustom-ls.js"), {
    argv: ["check", HELPER],
    workerData: assignment,
    transferList: [...assignment.seat.ports],
  });
  // The leader does what a helper leaves undone, and so meets any fault that is not the thread's own.
  worker.on("error", () => {});
  worker.unref();
}

/** It stays alone until there is enough work, unless `size` is given. */
export function teamFor<Task>(task: Task, size: number | undefined): Team {
  return new Team(undefined, (work, milliseconds) => {
    const [own, ...others] = seatsFor(size ?? threadsFor(milliseconds));
    for (const seat of others) attempt(() => startHelper({ task, seat, work }));
    return own;
  });
}
