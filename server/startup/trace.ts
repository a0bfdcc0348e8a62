/** Follows start-up through the project's files, and notes what is loaded for certain by each point. */

import type { Context } from "../lisp/context";
import { PLAIN_DEFINERS } from "../lisp/functions";
import type { Definition } from "../lisp/names";
import type { World } from "../lisp/scope";
import { type Program, programsOf } from "../source/programs";
import type { Form, SourceFile } from "../source/source-file";
import { charged } from "../syntax/effort";
import { LIMITS } from "../syntax/limits";
import { once, remember } from "../syntax/memo";
import { type Event, eventsOf, type Use } from "./events";
import { Libraries } from "./libraries";
import { runsCode } from "./loads";

/** When something happens, with what the files and functions that lead to it add. */
export type Time = Pick<Context, "conditional" | "after" | "guards" | "caught">;

export interface Entry {
  readonly index: number;
  readonly event: Event;
  readonly form: Form;
  readonly time: Time;
  /** The trace goes on in the file that it loads, or the function that it calls. */
  isFollowed: boolean;
  /** The feature that it loads for certain, if it happens. */
  loads: string | undefined;
}

interface Callee {
  /** The project's. */
  readonly definitions: readonly Definition[];
  /** The one library that it is autoloaded from. */
  readonly source: string | undefined;
}

const NONE: readonly Program[] = [];
const AT_ONCE: Time = { conditional: false, after: [], guards: [], caught: false };

function within(outer: Time, context: Context): Time {
  const { conditional, after, guards, caught, status } = context;
  if (outer === AT_ONCE && status === "live") return context;
  return {
    conditional: outer.conditional || conditional || status !== "live",
    after: outer.after.length > 0 ? [...outer.after, ...after] : after,
    guards: outer.guards.length > 0 ? [...outer.guards, ...guards] : guards,
    caught: outer.caught || caught,
  };
}

function isUse(entry: Entry): entry is Entry & { readonly event: Use } {
  return entry.event.is === "use";
}

export class Trace {
  readonly entries: Entry[] = [];
  /** The index of the first entry from each form on. */
  readonly formIndexes = new Map<Form, number>();
  /** Those in which a name is used. */
  readonly uses: (Entry & { readonly event: Use })[] = [];
  /** The entry that first loads each feature for certain. */
  readonly loaded = new Map<string, Entry>();
  /** The first entry that gives each name a value or an autoload. */
  readonly given = new Map<string, Entry>();
  readonly libraries: Libraries;
  readonly #followed = new Set<string | Definition>();
  /** Followed only on a guess, so that a real call is still judged. */
  readonly #guessed = new Set<Definition>();
  readonly #fileVariables = new Map<string, string | undefined>();
  readonly #callees = new Map<string, Callee>();
  readonly #programs = new Map<string, readonly Program[]>();
  readonly #byForm = once(() => {
    const byForm = new Map<Form, Entry[]>();
    for (const entry of this.entries) remember(byForm, entry.form, () => []).push(entry);
    return byForm;
  });
  #depth = 0;
  /** We are in a function whose call stands among the arguments of an unknown macro, and so may never happen. */
  #isGuessing = false;

  /** `home` is the folder of a configuration, whose other files are followed too. */
  constructor(
    roots: readonly Program[],
    readonly world: World,
    private readonly home?: string,
  ) {
    this.libraries = Libraries.of(world);
    for (const root of roots) this.#file(root, AT_ONCE);
  }

  entriesOf(form: Form): readonly Entry[] {
    return charged(this.#byForm().get(form) ?? []);
  }

  isLoaded(feature: string): boolean {
    return this.loaded.has(feature) || this.libraries.isPreloaded(feature);
  }

  #file({ path, forms, hasUnknownCode }: Program, time: Time): void {
    if (this.#followed.has(path)) return;
    this.#followed.add(path);
    this.#depth++;
    let isSound = !hasUnknownCode;
    for (const form of forms) {
      this.formIndexes.set(form, this.entries.length);
      if (form.chunk.inCookie || !runsCode(form)) continue;
      const events = eventsOf(form, this.world, this.libraries).atLoad;
      // What a broken form loads, or code that we cannot see, is anyone's guess.
      isSound &&= !form.chunk.imbalance && !form.reading.error;
      const first = isSound ? undefined : events[0];
      if (first) this.#add({ is: "load", feature: undefined, call: first.call, context: first.context }, form, time);
      for (const event of events) this.#add(event, form, time);
    }
    this.#depth--;
  }

  #add(written: Event, form: Form, outer: Time): void {
    const event =
      written.is === "load" && written.variable
        ? { ...written, feature: this.#fileVariables.get(written.variable) }
        : written;
    const entry: Entry = {
      index: this.entries.length,
      event,
      form,
      time: within(outer, event.context),
      isFollowed: false,
      loads: undefined,
    };
    this.entries.push(entry);
    if (isUse(entry) && !this.#isGuessing) this.uses.push(entry);
    if ((event.is === "give" || event.is === "autoload") && !this.given.has(event.name))
      this.given.set(event.name, entry);
    if (event.is === "give") this.#fileVariables.set(event.name, event.file);
    else if (event.is === "load" && event.feature) this.#load(event.feature, entry);
    else if (event.is === "call") this.#call(event.name, entry);
  }

  #load(feature: string, entry: Entry): void {
    const { time } = entry;
    const own = this.#programs.get(feature) ?? this.#findPrograms(feature);
    entry.loads = feature;
    entry.isFollowed = own.length > 0;
    for (const program of own) this.#file(program, own.length > 1 ? { ...time, conditional: true } : time);
    if (time.conditional || this.loaded.has(feature)) return;
    for (const awaited of time.after) if (!this.isLoaded(awaited)) return;
    if (entry.isFollowed) this.loaded.set(feature, entry);
    else if (!this.libraries.isPreloaded(feature))
      for (const each of this.libraries.closureOf(feature)) if (!this.loaded.has(each)) this.loaded.set(each, entry);
  }

  /** The configuration's own. A package among its files is a library like any other. */
  #findPrograms(feature: string): readonly Program[] {
    const { world, home } = this;
    if (home === undefined || this.#depth > LIMITS.loadDepth) return NONE;
    const programs = [...world.filesWith("feature", feature, ["workspace"])]
      .filter((file) => world.roleOf(file) === "configuration")
      .flatMap(programsOf)
      .filter((program, _, all) => program.feature === feature || !all.some((other) => other.feature === feature));
    this.#programs.set(feature, programs);
    return programs;
  }

  #call(name: string, entry: Entry): void {
    const callee = this.#callees.get(name) ?? this.#findCallee(name, entry.form.file);
    if (callee.definitions.length > 0 && this.#enter(callee.definitions, entry)) return;
    const autoload = this.given.get(name)?.event;
    const source = (autoload?.is === "autoload" && autoload.feature) || callee.source;
    if (source === undefined) return;
    this.#load(source, entry);
    entry.isFollowed = false;
  }

  #findCallee(name: string, caller: SourceFile): Callee {
    const { world, libraries, home } = this;
    const files = new Set([caller, ...(home === undefined ? [] : world.filesWith("function", name, ["workspace"]))]);
    const definitions = [...files].flatMap((file) => world.outlineOf(file).definitions("function", name));
    const sources = libraries.autoloadedFrom(name);
    const callee = { definitions, source: sources.length === 1 ? sources[0] : undefined };
    this.#callees.set(name, callee);
    return callee;
  }

  /** Goes on in the function's body, if start-up has come by exactly one plain definition of it. */
  #enter(definitions: readonly Definition[], entry: Entry): boolean {
    const [own, other] = definitions.filter(({ form }) => this.formIndexes.has(form));
    if (!own || other || !PLAIN_DEFINERS.has(own.call.head) || this.#depth > LIMITS.loadDepth) return false;
    entry.isFollowed = true;
    const wasGuessing = this.#isGuessing;
    const isGuess = wasGuessing || entry.event.context.status === "hidden";
    if (this.#followed.has(own) || (isGuess && this.#guessed.has(own))) return true;
    (isGuess ? this.#guessed : this.#followed).add(own);
    this.#depth++;
    const events = eventsOf(own.form, this.world, this.libraries).inBody(own.call.list);
    this.#isGuessing = isGuess;
    for (const event of events) this.#add(event, own.form, entry.time);
    this.#isGuessing = wasGuessing;
    this.#depth--;
    return true;
  }
}
