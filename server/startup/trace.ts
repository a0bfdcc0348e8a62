/** What following start-up has found: its events in the order in which they happen, and what is loaded for certain. */

import type { World } from "../lisp/scope";
import type { Program } from "../source/programs";
import type { Form } from "../source/source-file";
import { charged } from "../syntax/effort";
import { once, remember } from "../syntax/memo";
import type { Event, Use } from "./events";
import { type Entry, type Frame, timeAt } from "./frame";
import { Libraries } from "./libraries";
import type { Phase, Place } from "./steps";

/** A package manager puts its own version of a library on the load path. */
export interface Activation {
  readonly feature: string;
  readonly manager: string;
  /** The declaration that asks for it. */
  readonly place: Place;
  /** Of the first entry after it. */
  readonly index: number;
}

export class Trace {
  readonly entries: Entry[] = [];
  /** The index of the first entry from each form on. */
  readonly formIndexes = new Map<Form, number>();
  /** Those in which a name is used. */
  readonly uses: (Entry & { readonly event: Use })[] = [];
  /** The entry that first loads each feature for certain. */
  readonly loaded = new Map<string, Entry>();
  /** The first entry that may give each name a value or an autoload. */
  readonly given = new Map<string, Entry>();
  /** The files that it has followed, by their paths. */
  readonly programs = new Map<string, Program>();
  readonly activations: Activation[] = [];
  readonly libraries: Libraries;
  /** It has met code of the configuration's that it could not follow. */
  hasUnknown = false;
  /** Where it has come to. */
  phase: Phase = "init";
  /** The index of the first entry whose phase is "later". */
  end = Infinity;
  readonly #byForm = once(() => {
    const byForm = new Map<Form, Entry[]>();
    for (const entry of this.entries) remember(byForm, entry.form, () => []).push(entry);
    return byForm;
  });

  constructor(readonly world: World) {
    this.libraries = Libraries.of(world);
  }

  entriesOf(form: Form): readonly Entry[] {
    return charged(this.#byForm().get(form) ?? []);
  }

  isLoaded(feature: string): boolean {
    return this.loaded.has(feature) || this.libraries.isPreloaded(feature);
  }

  note(event: Event, frame: Frame): Entry {
    const entry: Entry = {
      index: this.entries.length,
      event,
      form: frame.form,
      frame,
      time: timeAt(frame, event.context),
      phase: this.phase,
      isFollowed: false,
      loads: undefined,
      name: undefined,
      values: undefined,
      result: undefined,
    };
    this.entries.push(entry);
    this.hasUnknown ||= event.is === "unknown";
    if (isUse(entry) && !frame.isGuess) this.uses.push(entry);
    return entry;
  }

  give(name: string, entry: Entry): void {
    const first = this.given.get(name);
    if (!first || (entry.frame.since ?? entry.index) < (first.frame.since ?? first.index)) this.given.set(name, entry);
  }

  /** It may have been given a value or an autoload by then, if only by code that waits. */
  isGivenBefore(name: string, { index, frame }: Entry): boolean {
    const first = this.given.get(name);
    if (!first || first.index < index) return first !== undefined;
    return (first.frame.since ?? Infinity) <= index && first.frame.after !== frame.after;
  }
}

function isUse(entry: Entry): entry is Entry & { readonly event: Use } {
  return entry.event.is === "use";
}
