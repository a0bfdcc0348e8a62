/**
 * Threads that run the same code and divide its long loops among them. None ever waits for another: what a thread has
 * not been sent, it works out itself. So a slow, late or dead one costs time and nothing else.
 */
import type * as Threads from "node:worker_threads";
import { crc32 } from "node:zlib";
import { remember } from "../../syntax/memo";

export type OnProgress = (done: number, total: number) => void;

/** A thread's place in its team. The leader's number is 0. */
export interface Seat {
  readonly number: number;
  /** To each of the others. */
  readonly ports: readonly Threads.MessagePort[];
}

/** Without a result, it says that the sender has started on the item. */
type Note = readonly [job: string, item: string, result?: unknown];

/** Roughly, on one thread. */
const BYTES_PER_MS = { indexing: 20_000, checking: 2000 } as const;
export type Work = keyof typeof BYTES_PER_MS;

/** Few runs need it, and it takes a while to load. */
export function threads(): typeof Threads {
  return require("node:worker_threads");
}

export function seatsFor(size: number): Seat[] {
  const seats = Array.from({ length: size }, (_, number) => ({ number, ports: [] as Threads.MessagePort[] }));
  for (const seat of seats) {
    for (const other of seats.slice(0, seat.number)) {
      const { port1, port2 } = new (threads().MessageChannel)();
      seat.ports.push(port1);
      other.ports.push(port2);
    }
  }
  return seats;
}

export class Team {
  /** For each job, the items that some thread has started on, with their results once they have come. */
  readonly #jobs = new Map<string, Map<string, unknown>>();

  constructor(
    private seat: Seat = { number: 0, ports: [] },
    /** Starts as many helpers as so much work is worth. */
    private readonly hire?: (work: Work, milliseconds: number) => Seat | undefined,
  ) {}

  get isLeader(): boolean {
    return this.seat.number === 0;
  }

  get size(): number {
    return this.seat.ports.length + 1;
  }

  /** Tells of work to come, by the bytes of Lisp that it has to get through. */
  expect(work: Work, bytes: number): void {
    if (this.size === 1) this.seat = this.hire?.(work, bytes / BYTES_PER_MS[work]) ?? this.seat;
  }

  /** Like `items.map(work)`. Under one name of a job, `work` must give every thread the same plain data for an item. */
  map<Result extends object | string>(
    job: string,
    items: readonly string[],
    work: (item: string) => Result,
    onProgress?: OnProgress,
  ): Result[] {
    const results = this.#resultsOf(job) as Map<string, Result | undefined>;
    this.contribute(job, items, (item) => {
      onProgress?.(Math.min(results.size, items.length), items.length);
      return work(item);
    });
    const all = items.map((item) => {
      if (results.get(item) === undefined) this.#listen();
      return results.get(item) ?? this.#workOn(job, item, work);
    });
    this.#jobs.delete(job);
    return all;
  }

  /** For a thread that has no use for the results: it works on the items that no other has started on. */
  contribute(job: string, items: readonly string[], work: (item: string) => object | string): void {
    for (const item of this.#inOrderOfChoice(items)) {
      this.#listen();
      if (!this.#resultsOf(job).has(item)) this.#workOn(job, item, work);
    }
  }

  #workOn<Result>(job: string, item: string, work: (item: string) => Result): Result {
    this.#tell([job, item]);
    const result = work(item);
    this.#resultsOf(job).set(item, result);
    this.#tell([job, item, result]);
    return result;
  }

  /** Its own share, which is the same in every job so that a file stays where it was parsed. Then the others', from the end. */
  #inOrderOfChoice(items: readonly string[]): string[] {
    const isOwn = (item: string): boolean => this.size === 1 || crc32(item) % this.size === this.seat.number;
    return items.filter(isOwn).concat(items.filter((item) => !isOwn(item)).reverse());
  }

  #resultsOf(job: string): Map<string, unknown> {
    return remember(this.#jobs, job, () => new Map());
  }

  #tell(note: Note): void {
    for (const port of this.seat.ports) port.postMessage(note);
  }

  #listen(): void {
    for (const port of this.seat.ports) {
      const { receiveMessageOnPort } = threads();
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const [job, item, result]: Note = received.message;
        const results = this.#resultsOf(job);
        if (results.get(item) === undefined) results.set(item, result);
      }
    }
  }
}
