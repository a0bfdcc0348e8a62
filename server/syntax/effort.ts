/**
 * Counts work, the same on every machine. A rule that looks through the whole file for each of its forms is fine on
 * real files and takes minutes on a generated one. Whatever hands out much charges for it, and the checker stops asking
 * a rule that has used up its allowance.
 */

/** What a look-up is charged, for its time and for the dependency that it leaves. */
export const LOOKUP_STEPS = 30;
/** How many of each can be looked through in the time of a step. */
const [ITEMS_PER_STEP, CHARACTERS_PER_STEP] = [8, 32];
/** Work that is done once for all, such as indexing a library, falls on one task, and must not use up its allowance. */
const FEWEST_ATTEMPTS = 20;

/** A field, which V8 changes in place: a variable would have a new number made for each charge. */
const taken = { steps: 0 };

export function charge(steps: number): void {
  taken.steps += steps;
}

/** For work that is kept between runs, and must cost the same whether it was or not. */
export function uncharged<T>(work: () => T): T {
  const { steps } = taken;
  try {
    return work();
  } finally {
    taken.steps = steps;
  }
}

/** For what the caller is going to look through. */
export function charged<T extends string | readonly unknown[]>(all: T): T {
  charge(all.length / (typeof all === "string" ? CHARACTERS_PER_STEP : ITEMS_PER_STEP));
  return all;
}

/** Books what the running attempt has spent so far, and tells whether it may go on. */
let mayGoOn: () => boolean = () => true;

/** For one attempt that goes through a whole file: each item counts as an attempt, and they end with the allowance. */
export function* withinAllowance<T>(items: Iterable<T>): Generator<T> {
  for (const item of items) {
    if (!mayGoOn()) return;
    yield item;
  }
}

/** What each of several tasks may spend on one file. */
export class Allowances {
  readonly #spent = new Map<string, number>();
  #usedUp: ReadonlySet<string> | undefined;

  constructor(private readonly steps: number) {}

  /** Does the work, unless the task has used up its allowance; tells whether it did all of it. */
  attempt(task: string, work: () => void): boolean {
    if (this.#usedUp?.has(task)) return false;
    const outer = mayGoOn;
    let booked = taken.steps;
    let isWhole = true;
    mayGoOn = () => {
      this.#book(task, taken.steps - booked);
      booked = taken.steps;
      isWhole = !this.#usedUp?.has(task);
      return isWhole;
    };
    try {
      work();
    } finally {
      mayGoOn = outer;
    }
    this.#book(task, taken.steps - booked);
    return isWhole;
  }

  #book(task: string, steps: number): void {
    if (steps === 0) return;
    const spent = (this.#spent.get(task) ?? 0) + Math.min(steps, this.steps / FEWEST_ATTEMPTS);
    this.#spent.set(task, spent);
    if (spent >= this.steps) this.#usedUp = new Set(this.#usedUp).add(task);
  }
}
