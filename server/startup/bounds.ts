/** Keeps the following of start-up finite. */
import type { Datum } from "../syntax/datum";
import { LIMITS } from "../syntax/limits";
import type { Event } from "./events";

export class Bounds {
  /** The files, functions and hooks that we are in. */
  readonly #active: unknown[] = [];
  readonly #seen = new Set<Event>();
  #repeatsLeft: number = LIMITS.repeatedEvents;

  /** Whether we may go further in; `isRepeat` if that is into code that we have been through. */
  allows(isRepeat: boolean): boolean {
    return this.#active.length <= LIMITS.loadDepth && (!isRepeat || this.#repeatsLeft > 0);
  }

  inside(what: unknown, work: () => void): void {
    this.#active.push(what);
    work();
    this.#active.pop();
  }

  depthOf(what: unknown): number {
    return this.#active.filter((each) => each === what).length;
  }

  count(event: Event): void {
    if (this.#seen.has(event)) this.#repeatsLeft--;
    else this.#seen.add(event);
  }

  spend(events: number): void {
    this.#repeatsLeft -= events;
  }

  /** Tells whether it has come to the end of the items, which may not be known at all. */
  each(items: readonly Datum[] | undefined, work: (item: Datum) => void): boolean {
    for (const item of items ?? []) {
      if (this.#repeatsLeft-- <= 0) return false;
      work(item);
    }
    return items !== undefined;
  }
}
