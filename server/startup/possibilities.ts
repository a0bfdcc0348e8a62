/** What may be loaded by each point of a trace. Only what is not among it is certainly not loaded. */

import { KNOWN_FORMS } from "../effects/dialects/all";
import { ALSO_LOADED, LOADED_BY_CUSTOMIZE, LOADING_ANYTHING, LOADING_NO_LIBRARY } from "../emacs/start-up";
import { primitive } from "../emacs/stock";
import { isAutoloads } from "../source/language";
import type { Form } from "../source/source-file";
import { elements, symbolName } from "../syntax/datum";
import { remember } from "../syntax/memo";
import type { Entry } from "./frame";
import { onceLoaded } from "./loads";
import { reachOf } from "./reach";
import type { Cloud } from "./steps";
import type { Trace } from "./trace";

export type Doubt = Pick<Cloud, "reach" | "reason">;

/** A function or a setter that may run, and that the trace does not go into. */
export interface LibraryCall {
  readonly entry: Entry;
  readonly kind: "function" | "option";
  readonly name: string;
}

function runsSetter({ event }: Entry): boolean {
  return event.is === "write" && event.effect.kind === "setting" && /^(?:checked|customize)$/.test(event.effect.via);
}

function mayLoad(entry: Entry): boolean {
  const { is } = entry.event;
  return is === "load" || is === "call" || is === "unknown" || runsSetter(entry);
}

/** Each time is the index of the entry from which on it holds; -1 for the start. */
export class Possibilities {
  /** The entries that we cannot follow to their end. */
  readonly doubts = new Map<Entry, Doubt>();
  readonly calls: LibraryCall[] = [];
  /** Any library may be loaded from here on. */
  #openSince = Infinity;
  /** And from here on any file of the configuration. */
  #ownOpenSince = Infinity;
  #since = new Map<string, number>();
  /** What the libraries so far may load once another has loaded. */
  #following = new Map<string, readonly string[]>();
  /** The entries that have begun to wait, and may happen before their place in the trace. */
  #waiting: Entry[] = [];
  /** Those that have yet to begin, the first last. */
  #coming: Entry[] = [];
  /** The forms that start-up has yet to come to, with their indexes, the first last. */
  #forms: [Form, number][] = [];
  #next = 0;
  #current: Entry | undefined;
  readonly #later = new Map<string, Possibilities>();

  /** `atStart` may be loaded from the first. "framework" stands for all but the project's packages, and undefined for anything. */
  constructor(
    private readonly trace: Trace,
    private readonly atStart: readonly string[] | "framework" | undefined,
  ) {
    if (atStart === undefined) this.#openSince = this.#ownOpenSince = -1;
    else if (atStart !== "framework") for (const feature of atStart) this.#load(feature, -1, false);
    // Up to Emacs 28, `kbd` loads it.
    if (atStart !== undefined && trace.world.release < 29) this.#load("edmacro", -1, false);
    if (atStart !== undefined) this.#forms = [...trace.formIndexes].reverse();
    this.#coming = trace.entries
      .filter((entry) => entry.frame.since !== undefined && mayLoad(entry))
      .sort((a, b) => (b.frame.since ?? 0) - (a.frame.since ?? 0) || b.index - a.index);
  }

  /** Whether something that we cannot follow has happened before the entry at `index`. */
  isOpen(index: number): boolean {
    this.#advance(index, true);
    return this.#openSince < index || this.atStart === "framework";
  }

  mayBeLoaded(feature: string, index: number): boolean {
    this.#advance(index, true);
    return this.#firstTime(feature) < index;
  }

  /** Something that we could follow may have loaded it. */
  isNamed(feature: string, index: number): boolean {
    this.#advance(index, false);
    return this.#namedSince(feature) < index;
  }

  /** The index of the first entry that may load it; Infinity if start-up does not. */
  firstTimeOf(feature: string): number {
    this.finish();
    return this.#firstTime(feature);
  }

  finish(): this {
    this.#advance(this.trace.end, false);
    return this;
  }

  /** What may be loaded once start-up is over and these features have loaded as well. */
  later(features: readonly string[]): Possibilities {
    return remember(this.#later, features.join(" "), () => {
      this.finish();
      const later = new Possibilities(this.trace, this.atStart);
      [later.#openSince, later.#ownOpenSince] = [this.#openSince, this.#ownOpenSince];
      [later.#since, later.#waiting, later.#coming] = [new Map(this.#since), [...this.#waiting], []];
      [later.#following, later.#next] = [new Map(this.#following), Infinity];
      for (const feature of features) later.#load(feature, -1, true);
      later.#wake(-1);
      return later;
    });
  }

  #namedSince(feature: string): number {
    const { libraries } = this.trace;
    if (feature === "" || libraries.isPreloaded(feature)) return -1;
    const since = (each: string): number => this.#since.get(each) ?? Infinity;
    return Math.min(since(feature), ...libraries.providersOf(feature).map(since));
  }

  #firstTime(feature: string): number {
    const { libraries } = this.trace;
    if (this.atStart === "framework" && !libraries.isCopied(feature)) return -1;
    // No library knows of the configuration's own files.
    const open = libraries.isPersonal(feature) ? this.#ownOpenSince : this.#openSince;
    return Math.min(open, this.#namedSince(feature));
  }

  /** With `mayStop`, only until anything may be loaded. */
  #advance(index: number, mayStop: boolean): void {
    const { entries, end } = this.trace;
    for (; this.#next <= Math.min(index, end) && !(mayStop && this.#ownOpenSince < Infinity); this.#next++) {
      const now = this.#next - 1;
      const [known, open, waiting] = [this.#since.size, this.#openSince, this.#waiting.length];
      const entry = entries[now];
      if (entry && mayLoad(entry)) this.#happen(entry, now);
      for (; (this.#forms.at(-1)?.[1] ?? Infinity) <= this.#next; this.#forms.pop())
        this.#expand(this.#forms.at(-1)?.[0], now);
      while ((this.#coming.at(-1)?.frame.since ?? Infinity) <= this.#next)
        this.#waiting.push(...this.#coming.splice(-1));
      if (this.#since.size > known || this.#openSince < open) this.#wake(now);
      else if (this.#waiting.length > waiting) this.#wake(now, waiting);
    }
  }

  /** An entry that is woken for certain by now happens in its own place. */
  #wake(now: number, from = 0): void {
    const due = new Map<readonly string[], boolean>();
    const mayBeThere = (feature: string): boolean => this.#firstTime(feature) < this.#next + 1;
    const isDue = ({ frame: { after } }: Entry): boolean => remember(due, after, () => after.every(mayBeThere));
    const [known, open] = [this.#since.size, this.#openSince];
    for (const entry of this.#waiting.splice(from)) {
      if (!isDue(entry)) this.#waiting.push(entry);
      else if (now < (entry.frame.wokenBy ?? entry.index)) this.#happen(entry, now);
    }
    if (this.#since.size > known || this.#openSince < open) this.#wake(now);
  }

  /** Loading a source file expands its macros, also those in its functions. */
  #expand(form: Form | undefined, now: number): void {
    if (form && this.trace.world.roleOf(form.file) === "configuration")
      for (const feature of this.trace.libraries.ofMacrosIn(form)) this.#load(feature, now, false);
  }

  #open(now: number, reach: Doubt["reach"], reason: string): void {
    this.#openSince = Math.min(this.#openSince, now);
    if (reach === "anything") this.#ownOpenSince = Math.min(this.#ownOpenSince, now);
    if (this.#current && !this.doubts.has(this.#current)) this.doubts.set(this.#current, { reach, reason });
  }

  #happen(entry: Entry, now: number): void {
    const { event, isFollowed, loads, name } = entry;
    this.#current = entry;
    if (event.is === "unknown") this.#open(now, "anything", event.reason);
    else if (loads !== undefined && isFollowed) {
      if (this.trace.libraries.isOwn(loads) && !this.#since.has(loads)) this.#since.set(loads, now);
    } else if (loads !== undefined) this.#load(loads, now, !(event.is === "load" && event.how === "theme"));
    if (event.is === "call" && !isFollowed) this.#call(event.name, now);
    else if (event.is === "write" && name !== undefined) this.#set(name, entry, now);
    this.#current = undefined;
  }

  /** A library that `isNeeded` and not here may load any other. An optional one that is not here loads nothing. */
  #load(first: string, now: number, isNeeded: boolean): void {
    if (this.#since.has(first)) return;
    const { libraries, world } = this.trace;
    const queue = [{ feature: first, isNeeded }];
    for (const { feature, isNeeded } of queue) {
      if (this.#since.has(feature)) continue;
      const [awaited, name] = onceLoaded(feature);
      if (awaited !== undefined) {
        if (this.#since.has(awaited) || libraries.isPreloaded(awaited)) queue.push({ feature: name, isNeeded: false });
        else this.#following.set(awaited, [...(this.#following.get(awaited) ?? []), name]);
        continue;
      }
      if (feature.includes("*")) {
        this.#since.set(feature, now);
        for (const member of libraries.matching(feature)) queue.push({ feature: member, isNeeded: false });
        continue;
      }
      const loads = libraries.loads(feature);
      if (!loads && isNeeded) this.#open(now, "loads", `we do not have the library \`${feature}\``);
      if (!loads) continue;
      this.#since.set(feature, now);
      // Emacs's own libraries require what only other builds have.
      const isStrict = isNeeded && !world.has("feature", feature, ["emacs"]);
      for (const next of loads.certain) queue.push({ feature: next, isNeeded: isStrict });
      for (const next of this.#following.get(feature) ?? []) queue.push({ feature: next, isNeeded: false });
      for (const next of libraries.possiblyLoads(feature))
        if (!this.#since.has(next)) queue.push({ feature: next, isNeeded: false });
    }
  }

  #call(name: string, now: number): void {
    const { libraries } = this.trace;
    for (const feature of [...libraries.autoloadedFrom(name), ...(ALSO_LOADED.get(name) ?? [])])
      this.#load(feature, now, false);
    if (LOADING_ANYTHING.has(name))
      this.#open(now, name.startsWith("eval") ? "anything" : "loads", `\`${name}\` may load any library`);
    // A dialect has told what its form loads.
    if (primitive(name) || LOADING_NO_LIBRARY.has(name) || KNOWN_FORMS.has(name)) return;
    this.#reach("function", name, now);
  }

  /** The setter runs if the library is loaded, and Customize loads it for an option that is autoloaded. */
  #set(name: string, { result }: Entry, now: number): void {
    const { world, libraries } = this.trace;
    for (const feature of LOADED_BY_CUSTOMIZE) this.#load(feature, now, false);
    if (name === "custom-enabled-themes") {
      const themes = elements(result?.value)?.map(symbolName) ?? [undefined];
      for (const theme of themes) this.#load(`${theme ?? "*"}-theme`, now, false);
      return;
    }
    const holders = libraries.holders("variable", name);
    const isThere = holders.some((feature) => this.#since.has(feature) || libraries.isPreloaded(feature));
    if (!isThere && !world.has("option", name, ["workspace"])) return;
    for (const feature of holders) if (!isAutoloads(feature)) this.#load(feature, now, false);
    this.#reach("option", name, now);
  }

  #reach(kind: LibraryCall["kind"], name: string, now: number): void {
    const features = reachOf(kind, name, this.trace.world);
    if (!features) this.#open(now, "loads", `we do not have the function \`${name}\``);
    else if (this.#current) this.calls.push({ entry: this.#current, kind, name });
    for (const feature of features ?? []) this.#load(feature, now, false);
  }
}
