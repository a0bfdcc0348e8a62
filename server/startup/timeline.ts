/** The ordered list of what start-up loads and writes, and what follows from the order. */

import { optionOf } from "../facts/options";
import { installedMentioning } from "../facts/symbols";
import { mayBeReadOnLoading } from "../facts/variables";
import { UNRECORDED } from "../lisp/changes";
import { Scope, type World } from "../lisp/scope";
import { baseNameOf, featureOf } from "../source/language";
import type { Form, SourceFile } from "../source/source-file";
import { type Datum, equal, mentions, quoted, symbolName } from "../syntax/datum";
import { charged } from "../syntax/effort";
import { remember } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";
import { type Entry, placeOf } from "./frame";
import { libraryWrites } from "./library-writes";
import type { Doubt } from "./possibilities";
import { reachOf } from "./reach";
import { type Startup, startupOf, startupsOf } from "./startup";
import {
  type Condition,
  type Final,
  type Happened,
  type HookWrite,
  isCertain,
  type KeyWrite,
  type Loading,
  type LoadStory,
  type Place,
  type Step,
  type VariableWrite,
  type Write,
} from "./steps";
import { isKnown } from "./values";
import { subjectOf, writesOf } from "./writes";

const TIMELINES = new WeakMap<Startup, Timeline>();
/** Emacs heeds these whatever it loads or runs, so that a value for a part of start-up has its use. */
const STEERS_LOADING =
  /^(?:gc-|garbage-|load-|inhibit-(?!startup|splash)|debug-|max-(?:lisp|specpdl)-|byte-compile-|warning-|package-|use-package-|straight-|elpaca-|coding-system-|file-name-|process-|url-|gnutls-)|^(?:message-log-max|user-emacs-directory|default-directory|exec-path|custom-file|lexical-binding|enable-local-\w+|ad-redefinition-action|auto-mode-case-fold|vc-(?:handled-backends|follow-symlinks)|force-load-messages)$/;

export function isWrite(step: Step): step is Write {
  return step.kind !== "load" && step.kind !== "cloud";
}

function isSameCondition(one: Condition, other: Condition): boolean {
  return (
    one === other || (one.truth !== undefined && one.truth === other.truth && equal(one.code, other.code) === true)
  );
}

/** Where the user wrote the datum, if that is in the call. */
function placeIn(entry: Entry, datum: Datum | undefined): Place {
  const whole = placeOf(entry);
  const isWritten = datum && datum.start < datum.end && whole.span.start <= datum.start && datum.end <= whole.span.end;
  return isWritten ? { form: entry.form, span: { start: datum.start, end: datum.end } } : whole;
}

export class Timeline {
  readonly steps: Step[] = [];
  readonly #entries = new Map<Step, Entry>();
  readonly #loads = new Map<Entry, Loading>();
  readonly #bySubject = new Map<string, Write[]>();
  readonly #byFile = new Map<SourceFile, Write[]>();
  readonly #byForm = new Map<Form, Write[]>();

  constructor(readonly startup: Startup) {
    const { entries, world } = startup.trace;
    const { doubts } = startup.possibilities.finish();
    const scopes = new Map<SourceFile, Scope>();
    for (const entry of entries) {
      const { event, form, loads } = entry;
      if (event.is === "write") {
        const scope = remember(scopes, form.file, () => new Scope(form.file, world, UNRECORDED));
        for (const own of writesOf(event.effect, entry, scope, startup))
          this.#addWrite(Object.assign(this.#step(entry, subjectOf(event), own), { effect: event.effect }), entry);
      }
      if (loads !== undefined) {
        const [target, by] =
          event.is === "load" ? [quoted(event.target) ?? event.target] : [event.call.list.items[0], event.call.head];
        const step: Loading = this.#step(entry, target, { kind: "load", feature: loads, by });
        this.#loads.set(entry, step);
        this.#add(step, entry);
      }
      const doubt = doubts.get(entry) ?? this.#ownDoubt(entry);
      if (doubt) this.#add(this.#step(entry, undefined, { kind: "cloud", ...doubt }), entry);
    }
  }

  /** It is followed from the init files, and not from some other file alone. */
  get isFromInit(): boolean {
    return this.startup.isFromInit;
  }

  subjects(): string[] {
    return [...this.#bySubject.keys()];
  }

  writesTo(subject: string): readonly Write[] {
    return charged(this.#bySubject.get(subject) ?? []);
  }

  writesIn(file: SourceFile): readonly Write[] {
    return charged(this.#byFile.get(file) ?? []);
  }

  writesOfForm(form: Form): readonly Write[] {
    return charged(this.#byForm.get(form) ?? []);
  }

  between(first: Step, last: Step): Step[] {
    const from = (start: number): number => partitionPoint(this.steps, ({ index }) => index < start);
    return charged(this.steps.slice(from(first.index + 1), from(last.index)));
  }

  /** The steps that wait for a library. */
  waitingFor(feature: string): Step[] {
    return charged(this.steps).filter(({ awaits }) => awaits.includes(feature));
  }

  /** If both happen, `one` is certainly first. */
  precedes(one: Step, other: Step): boolean {
    const [a, b] = [this.#entries.get(one), this.#entries.get(other)];
    return a !== undefined && b !== undefined && this.startup.precedes(a, b);
  }

  /** Whenever `one` happens, so does `other`. */
  implies(one: Step, other: Step): boolean {
    const { trace } = this.startup;
    const isMet = (feature: string): boolean =>
      feature !== "" &&
      (trace.isLoaded(feature) || one.awaits.some((own) => trace.libraries.closureOf(own).has(feature)));
    return (
      other.conditions.every((condition) => one.conditions.some((own) => isSameCondition(own, condition))) &&
      (other.phase !== "later" || other.awaits.every(isMet))
    );
  }

  /** Something between two writes of a variable may read what the first has left. */
  mayBeRead(first: VariableWrite | HookWrite, second: Step): boolean {
    const { entries, libraries, world } = this.startup.trace;
    const { name } = first;
    const holders = libraries.holders("variable", name);
    const home = optionOf(name, new Scope(first.place.form.file, world))?.home.file;
    const isOfHome = (callee: string): boolean =>
      home !== undefined && world.pathsWith("function", callee).includes(home.path);
    const readsOnLoading = (feature: string): boolean =>
      STEERS_LOADING.test(name) ||
      [...world.filesWith("feature", feature, ["workspace"])].some((file) => file.formsWith(name).length > 0) ||
      installedMentioning(name, world).some((path) => {
        const file = libraries.closureOf(feature).has(featureOf(baseNameOf(path))) ? world.fileAt(path) : undefined;
        return file !== undefined && mayBeReadOnLoading(new Scope(file, world), name);
      });
    const reads = (entry: Entry): boolean => {
      const { event, loads, isFollowed } = entry;
      const isCalling = event.is === "call" || (event.is === "use" && event.kind === "function");
      if (isCalling && isWrite(second) && event.call.list === second.effect.call.list) return false;
      if (event.is === "unknown" || (event.is === "use" && event.symbol.name === name)) return true;
      if (event.is === "write")
        return event.inputs.slice(1).some((input) => input && !quoted(input) && mentions(input, name));
      if (event.call.args.some((arg) => !quoted(arg) && mentions(arg, name)) && event.is !== "call") return true;
      if (loads !== undefined && !isFollowed && readsOnLoading(loads)) return true;
      // A mode's function is the write itself.
      if (event.is !== "call" || isFollowed || event.name === name) return false;
      if (event.call.args.some((arg) => arg.kind === "symbol" && arg.name === name)) return true;
      if (STEERS_LOADING.test(name) || isOfHome(event.name)) return true;
      const isEmacsOwn = libraries.hasFromStart("variable", name);
      return !isEmacsOwn && holders.some((holder) => reachOf("function", event.name, world)?.has(holder));
    };
    const tests = this.between(first, second).flatMap(({ conditions }) => conditions);
    return (
      charged(entries.slice(first.index + 1, second.index)).some(reads) ||
      tests.some(({ code }) => mentions(code, name))
    );
  }

  /** What start-up leaves of a variable or a key on this machine. Undefined if it writes none, or only one buffer's. */
  final(subject: string): Final | undefined {
    const applies = ({ conditions }: Step): boolean => conditions.every(({ isMetHere }) => isMetHere !== false);
    const writes = this.writesTo(subject).filter(
      (write): write is VariableWrite | KeyWrite =>
        applies(write) && (write.kind === "key" || (write.kind === "variable" && !write.isLocal)),
    );
    const write = writes.at(-1);
    if (!write) return undefined;
    const mayFollow = (step: Step): boolean => step !== write && applies(step) && !this.precedes(step, write);
    // A value that is built up rests on all that happens from the last write that starts afresh.
    const first = writes.findLast((each) => each.kind === "key" || !each.buildsOn);
    const rivals = [...[...writes, ...this.#mayChange(write)].filter(mayFollow), ...this.#byLibraries(write, first)];
    return {
      write,
      rivals,
      isDefinite: isCertain(write) && rivals.length === 0 && isKnown(write.value) && !this.#isCoerced(write),
    };
  }

  /** Whether start-up loads a library, and how. */
  loadOf(feature: string): LoadStory {
    const { libraries, loaded, entries } = this.startup.trace;
    if (libraries.isPreloaded(feature)) return { answer: "preloaded" };
    const cause = loaded.get(feature);
    const step = cause && this.#loads.get(cause);
    if (step) return { answer: "loaded", step, chain: libraries.chainFrom(step.feature, feature) };
    const index = this.startup.possibilities.firstTimeOf(feature);
    const entry = entries[index];
    return index === Infinity ? { answer: "not-loaded" } : { answer: "perhaps", place: entry && placeOf(entry) };
  }

  /** The steps that are no writes to the subject, and may change it all the same. */
  #mayChange(write: VariableWrite | KeyWrite): Step[] {
    return this.steps.filter((step) => {
      if (step.kind === "cloud") return step.reach !== "loads" && (step.phase !== "later" || write.phase === "later");
      if (step.kind !== "key" || write.kind !== "key" || step.map !== write.map || step.subject === write.subject)
        return false;
      return (
        !step.events || write.subject.startsWith(`${step.subject} `) || step.subject.startsWith(`${write.subject} `)
      );
    });
  }

  #byLibraries(write: VariableWrite | KeyWrite, first: Step | undefined): Step[] {
    const last = this.#entries.get(write);
    if (!last || write.kind === "key") return [];
    return libraryWrites(write.name, first && this.#entries.get(first), last, this.startup).map(({ entry, reason }) =>
      this.#step(entry, undefined, { kind: "cloud", reach: "variables", reason }),
    );
  }

  /** Some of the variables that Emacs defines in C turn any value into t. */
  #isCoerced(write: VariableWrite | KeyWrite): boolean {
    const scope = new Scope(write.place.form.file, this.startup.trace.world);
    if (
      write.kind === "key" ||
      /^(?:t|nil)$/.test(symbolName(write.value) ?? "") ||
      !scope.stock.variables.has(write.name)
    )
      return false;
    const type = optionOf(write.name, scope)?.fact?.arguments[":type"];
    return type === undefined ? !scope.has("option", write.name) : symbolName(type) === "boolean";
  }

  #ownDoubt({ event, name }: Entry): Doubt | undefined {
    if (event.is === "unknown") return { reach: "anything", reason: event.reason };
    const setsUnknown = event.is === "write" && event.effect.kind === "setting" && name === undefined;
    return setsUnknown ? { reach: "variables", reason: "it sets a computed variable" } : undefined;
  }

  /** Not by spreading: V8 would give each step a shape of its own, and every look at one would be slow. */
  #step<const Own extends object>(entry: Entry, subject: Datum | undefined, own: Own): Happened & Own {
    const { index, phase, frame } = entry;
    const { through, after: awaits, conditions } = frame;
    const happened = {
      place: placeIn(entry, subject),
      through,
      phase,
      awaits,
      conditions,
      index,
      earliest: this.startup.earliest(entry),
    };
    return Object.assign(happened, own);
  }

  #add(step: Step, entry: Entry): void {
    this.steps.push(step);
    this.#entries.set(step, entry);
  }

  #addWrite(write: Write, entry: Entry): void {
    this.#add(write, entry);
    remember(this.#bySubject, write.subject, () => []).push(write);
    remember(this.#byForm, entry.form, () => []).push(write);
    remember(this.#byFile, entry.form.file, () => []).push(write);
  }
}

function timelineFor(startup: Startup): Timeline {
  return remember(TIMELINES, startup, () => new Timeline(startup));
}

/** That of the start-up which the scope's file is part of, or else of that file alone. */
export function timelineOf(scope: Scope): Timeline {
  return timelineFor(startupOf(scope));
}

/** One for each way in which Emacs could start from the project's files. */
export function timelinesOf(world: World): Timeline[] {
  return startupsOf(world).map(timelineFor);
}
