/** What may be loaded by each point of a trace. Only what is not among it is certainly not loaded. */

import { KNOWN_FORMS } from "../effects/dialects/all";
import { ALSO_LOADED, LOADING_ANYTHING, LOADING_NO_LIBRARY } from "../emacs/start-up";
import { primitive } from "../emacs/stock";
import { isAutoloads } from "../source/language";
import { remember } from "../syntax/memo";
import { type Reach, reachOf } from "./reach";
import type { Entry, Trace } from "./trace";

function mayLoad({ event }: Entry): boolean {
  return event.is === "give" ? event.runsSetter === true : event.is !== "use" && event.is !== "autoload";
}

/** Each time is the index of the entry from which on it holds; -1 for the start. */
export class Possibilities {
  /** Anything may be loaded from here on. */
  #openSince = Infinity;
  #since = new Map<string, number>();
  /** Entries that wait for a feature, and hooks that no mode has run. */
  #waiting: Entry[] = [];
  #next = 0;
  readonly #later = new Map<string, Possibilities>();

  /** `atStart` may be loaded from the first; without it, anything may be. */
  constructor(
    private readonly trace: Trace,
    atStart: readonly string[] | undefined,
  ) {
    if (atStart) for (const feature of atStart) this.#load(feature, -1, false);
    else this.#openSince = -1;
  }

  /** Whether something that we cannot follow has happened before the entry at `index`. */
  isOpen(index: number): boolean {
    this.#advance(index);
    return this.#openSince < index;
  }

  mayBeLoaded(feature: string, index: number): boolean {
    return this.isOpen(index) || this.isNamed(feature, index);
  }

  /** Something that we could follow may have loaded it. */
  isNamed(feature: string, index: number): boolean {
    this.#advance(index);
    const family = `${feature.slice(0, feature.indexOf("-") + 1)}*`;
    return (
      [feature, family].some((each) => (this.#since.get(each) ?? Infinity) < index) ||
      this.trace.libraries.isPreloaded(feature)
    );
  }

  /** What may be loaded once start-up is over, its hooks have run and these features have loaded as well. */
  later(features: readonly string[]): Possibilities {
    return remember(this.#later, features.join(" "), () => this.#afterStartUp(features));
  }

  #afterStartUp(features: readonly string[]): Possibilities {
    const end = this.trace.entries.length;
    this.#advance(end);
    const later = new Possibilities(this.trace, []);
    [later.#openSince, later.#since, later.#waiting, later.#next] = [
      this.#openSince,
      new Map(this.#since),
      [...this.#waiting],
      end,
    ];
    for (const feature of features) later.#load(feature, -1, true);
    for (const hook of ["after-init", "emacs-startup", "window-setup"]) later.#runHook(hook, -1);
    later.#wake(-1);
    return later;
  }

  #advance(index: number): void {
    for (; this.#next < index && this.#openSince === Infinity; this.#next++) {
      const entry = this.trace.entries[this.#next];
      if (!entry || !mayLoad(entry)) continue;
      const known = this.#since.size;
      if (entry.event.is === "hook" || !this.#isDue(entry)) this.#waiting.push(entry);
      else this.#happen(entry, entry.index);
      if (this.#since.size > known) this.#wake(entry.index);
    }
  }

  #isDue({ time }: Entry): boolean {
    const { libraries } = this.trace;
    const mayBeLoaded = (feature: string): boolean => this.#since.has(feature) || libraries.isPreloaded(feature);
    return time.after.every(
      (feature) => feature === "" || mayBeLoaded(feature) || libraries.providersOf(feature).some(mayBeLoaded),
    );
  }

  #wake(now: number): void {
    for (let due = this.#take(); due.length > 0; due = this.#take()) for (const entry of due) this.#happen(entry, now);
  }

  #take(): Entry[] {
    const due = new Set(this.#waiting.filter((entry) => entry.event.is !== "hook" && this.#isDue(entry)));
    if (due.size > 0) this.#waiting = this.#waiting.filter((entry) => !due.has(entry));
    return [...due];
  }

  #open(now: number): void {
    this.#openSince = Math.min(this.#openSince, now);
  }

  #happen({ event, isFollowed }: Entry, now: number): void {
    if (this.#openSince <= now) return;
    if (event.is === "load") {
      if (event.feature === undefined) this.#open(now);
      else if (isFollowed) this.#since.set(event.feature, this.#since.get(event.feature) ?? now);
      else this.#load(event.feature, now, true);
    } else if (event.is === "call" && !isFollowed) this.#call(event.name, now);
    else if (event.is === "give" && event.runsSetter) this.#set(event.name, now);
  }

  /** A library that `isNeeded` and not here may load anything. An optional one that is not here loads nothing. */
  #load(first: string, now: number, isNeeded: boolean): void {
    const { libraries } = this.trace;
    const queue = [{ feature: first, isNeeded }];
    for (const { feature, isNeeded } of queue) {
      if (this.#since.has(feature)) continue;
      if (feature.endsWith("*")) this.#since.set(feature, now);
      const loads = libraries.loads(feature);
      if (!loads && isNeeded) this.#open(now);
      if (!loads) continue;
      this.#since.set(feature, now);
      // Emacs's own libraries require what only other builds have.
      const isStrict = isNeeded && !this.trace.world.has("feature", feature, ["emacs"]);
      for (const next of loads.certain) queue.push({ feature: next, isNeeded: isStrict });
      for (const next of libraries.possiblyLoads(feature)) queue.push({ feature: next, isNeeded: false });
    }
  }

  #call(name: string, now: number): void {
    const { world, libraries, given } = this.trace;
    const autoload = given.get(name)?.event;
    if (autoload?.is === "autoload" && autoload.feature) this.#load(autoload.feature, now, true);
    const also = ALSO_LOADED.get(name) ?? [];
    for (const feature of [...libraries.autoloadedFrom(name), ...also]) this.#load(feature, now, false);
    if (LOADING_ANYTHING.has(name)) this.#open(now);
    if (primitive(name) || LOADING_NO_LIBRARY.has(name)) return;
    // A dialect has told what its form loads.
    if (!KNOWN_FORMS.has(name)) this.#run(reachOf("function", name, world), now);
    if (name.endsWith("-mode")) this.#runHook(name, now);
  }

  /** The setter runs if the library is loaded, and Customize loads it for an option that is autoloaded. */
  #set(name: string, now: number): void {
    const { world, libraries } = this.trace;
    const holders = libraries.holders("variable", name);
    const isThere = holders.some((feature) => this.#since.has(feature) || libraries.isPreloaded(feature));
    if (!isThere && !world.has("option", name, ["workspace"])) return;
    for (const feature of holders) if (!isAutoloads(feature)) this.#load(feature, now, false);
    this.#run(reachOf("option", name, world), now);
  }

  #run({ features, isAnything }: Reach, now: number): void {
    if (isAnything) this.#open(now);
    for (const feature of features) this.#load(feature, now, false);
  }

  #runHook(mode: string, now: number): void {
    const hooks = [mode, mode.replace(/(^|-)global-/, "$1")].map((name) => `${name}-hook`);
    const added = this.#waiting.filter(({ event }) => event.is === "hook" && hooks.includes(event.hook));
    this.#waiting = this.#waiting.filter((entry) => !added.includes(entry));
    for (const { event } of added) {
      if (event.is === "hook" && event.name) this.#call(event.name, now);
      else this.#open(now);
    }
  }
}
