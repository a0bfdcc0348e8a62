/** Where a file stands in start-up, and whether a library is loaded at a point of it: yes, no or unknown. */
import { mainFileOf } from "../effects/package";
import { FRAMEWORK_NAMES, SOMETIMES_PRELOADED } from "../emacs/start-up";
import type { DependencyKey, Dependent } from "../lisp/changes";
import type { Context } from "../lisp/context";
import type { Scope, World } from "../lisp/scope";
import { isWithin } from "../source/paths";
import { programsOf } from "../source/programs";
import type { Form, SourceFile } from "../source/source-file";
import { follow } from "./follower";
import type { Entry, Frame, Time } from "./frame";
import { isPartOf, type Start, startsOf } from "./init-files";
import { OwnFiles } from "./own-files";
import { Possibilities } from "./possibilities";
import type { Trace } from "./trace";

export interface Point {
  /** The entries before this one have happened. */
  readonly index: number;
  readonly form: Form;
  readonly time: Time;
  /** Absent where the trace has no entry. */
  readonly frame?: Frame;
}

export type LoadState =
  /** Without a `cause`, it is preloaded, or the code waits or tests for it or for a library that requires it. */
  | { readonly answer: true; readonly feature: string; readonly cause?: Entry }
  /** `isLate`: the code waits for a library that start-up does not load, and only the user could load this one first. */
  | { readonly answer: false; readonly isLate: boolean }
  | { readonly answer: undefined };

export class Startup {
  #possibilities: Possibilities | undefined;

  constructor(
    readonly trace: Trace,
    private readonly atStart: readonly string[] | "framework" | undefined,
    /** It is a configuration's, followed from the init files. */
    readonly isFromInit = false,
  ) {}

  get isUnderFramework(): boolean {
    return this.isFromInit && !Array.isArray(this.atStart);
  }

  /** Most files use nothing that is not loaded for certain, and never need these. */
  get possibilities(): Possibilities {
    this.#possibilities ??= new Possibilities(this.trace, this.atStart);
    return this.#possibilities;
  }

  /** Where code of this form stands that comes after `offset` and runs in this context. */
  pointAt(form: Form, offset: number, context: Context): Point {
    const { end, formIndexes } = this.trace;
    const start = formIndexes.get(form) ?? end;
    const next = this.trace
      .entriesOf(form)
      .find(({ event }) => event.context === context && event.call.list.start >= offset);
    return next ?? { index: start, form, time: context };
  }

  /** The index from which on it may happen: waiting code runs as soon as anything has loaded its libraries. */
  earliest({ index, time, frame }: Point): number {
    const since = frame ? frame.since : time.after.length > 0 ? index : undefined;
    if (since === undefined) return index;
    const due = Math.max(since, ...time.after.map((feature) => this.possibilities.firstTimeOf(feature)));
    return Math.min(due, this.trace.end, frame?.wokenBy ?? (frame ? index : Infinity));
  }

  /** If both happen, the entry is certainly first. */
  precedes(entry: Entry, point: Point): boolean {
    const since = point.frame?.since ?? point.index;
    if (entry.index < since) return true;
    const { libraries } = this.trace;
    const isAwaited = (feature: string): boolean =>
      feature !== "" &&
      (point.time.after.some((own) => libraries.closureOf(own).has(feature)) ||
        (this.trace.loaded.get(feature)?.index ?? Infinity) < since ||
        libraries.isPreloaded(feature));
    // Code that waits for the same runs in the order in which it began to.
    const isInLine =
      entry.index < point.index &&
      point.frame !== undefined &&
      (entry.frame.since ?? Infinity) <= since &&
      (entry.time.after === point.time.after || entry.time.after.every(isAwaited));
    return isInLine || entry.index < this.earliest(point);
  }

  /** Undefined unless one of the features is loaded for certain, which is the cheaper half of the question. */
  loadedOf(features: readonly string[], point: Point): (LoadState & { answer: true }) | undefined {
    const { form, time } = point;
    const { libraries, loaded } = this.trace;
    const preloaded = features.find((feature) => libraries.isPreloaded(feature));
    if (preloaded) return { answer: true, feature: preloaded };
    const awaited = [...time.after, ...time.guards].map((each) => libraries.closureOf(each));
    const isSameTime = (other: Time): boolean =>
      (time.conditional || !other.conditional) && other.after.every((each) => time.after.includes(each));
    const nearby = this.trace
      .entriesOf(form)
      .filter((entry) => entry.loads && entry.index < point.index && isSameTime(entry.time));
    for (const feature of features) {
      const isAwaited = awaited.some((closure) => closure.has(feature));
      if (isAwaited && !time.after.includes(feature)) return { answer: true, feature };
      const cause = loaded.get(feature);
      if (cause && (isAwaited || this.precedes(cause, point))) return { answer: true, feature, cause };
      const near = nearby.find(({ loads = "" }) => libraries.closureOf(loads).has(feature));
      if (near || isAwaited) return { answer: true, feature, cause: near };
    }
    return undefined;
  }

  /** Whether any of the features is loaded. */
  stateOf(features: readonly string[], point: Point): LoadState {
    const loaded = this.loadedOf(features, point);
    if (loaded) return loaded;
    const { time, index, frame } = point;
    const { trace } = this;
    if (time.after.includes("") || !trace.world.hasEmacs) return { answer: undefined };
    const isLate = frame ? index >= trace.end : time.after.some((feature) => !trace.isLoaded(feature));
    const now = Math.max(index, ...time.after.map((feature) => (trace.loaded.get(feature)?.index ?? -1) + 1));
    const mayBe = (possibilities: Possibilities, at: number): boolean =>
      features.some((feature) => possibilities.mayBeLoaded(feature, at));
    const isPossible =
      mayBe(this.possibilities, now) || (isLate && mayBe(this.possibilities.later(time.after), Infinity));
    return isPossible ? { answer: undefined } : { answer: false, isLate };
  }
}

type Kept = WeakMap<SourceFile, Dependent & { readonly startup: Startup }>;

const FROM_INIT: Kept = new WeakMap();
const FROM_DOT_EMACS: Kept = new WeakMap();
const OF_FILE: Kept = new WeakMap();
/** It rests on every file that it reaches, but not on their comments and prose. */
const DEPENDENCIES = new Set<DependencyKey>(["forms", "header"]);
const PROVIDES = /^\(provide(?:-theme)?\s/gm;

function keep(kept: Kept, file: SourceFile, { changes }: World, anew: () => Startup): Startup {
  const known = kept.get(file);
  if (known && changes.holds(known)) return known.startup;
  const { revision } = changes;
  const startup = anew();
  kept.set(file, { dependencies: DEPENDENCIES, revision, startup });
  return startup;
}

function traced({ roots, home, dotEmacs, isUnderFramework }: Start, world: World): Startup | undefined {
  const owner = dotEmacs ?? roots[0];
  const anew = (): Startup => {
    const trace = follow(
      roots.map(({ program }) => program),
      world,
      new OwnFiles(home, isUnderFramework, world),
      true,
    );
    if (!isUnderFramework) return new Startup(trace, [...SOMETIMES_PRELOADED, ...trace.libraries.byActivation()], true);
    // A framework that lies in the project may load any of that.
    const isInProject = FRAMEWORK_NAMES.some(([kind, name]) => world.has(kind, name, ["workspace"]));
    return new Startup(trace, isInProject ? undefined : "framework", true);
  };
  return owner && keep(dotEmacs ? FROM_DOT_EMACS : FROM_INIT, owner.file, world, anew);
}

function fromInit({ file, world }: Scope): Startup | undefined {
  const starts = startsOf(world);
  const own = starts.filter(({ roots }) => roots.some((root) => root.file === file));
  const isOnlyHome = starts.every(({ home }) => home === starts[0]?.home);
  const mayReach = (start: Start): boolean =>
    own.length > 0
      ? own.some((each) => each === start || (!each.dotEmacs && each.home === start.home))
      : isOnlyHome || isPartOf(start, file);
  for (const start of starts.filter(mayReach)) {
    const startup = traced(start, world);
    if (!startup || file.forms.some((form) => startup.trace.formIndexes.has(form))) return startup;
    // The file that we cannot name may be init.el, which then does not start afresh.
    if (start.dotEmacs && isWithin(start.home, file.path) && startup.trace.hasUnknown) return undefined;
  }
  return undefined;
}

/** A package's file may be the first that a bare Emacs loads, or come after its main file. Any other, after anything. */
function alone(scope: Scope): Startup {
  const { file, world } = scope;
  const trace = follow(programsOf(file), world, undefined, scope.role === "configuration");
  const main = scope.role === "package" && file.formsMatching(PROVIDES).length > 0 ? mainFileOf(scope) : undefined;
  const starts = startsOf(world);
  // Beside an init file, a library may count on what that has loaded, whatever its headers say.
  const isPublished = main?.header.hasRequirements
    ? !starts.some((start) => isPartOf(start, file))
    : starts.length === 0;
  if (!isPublished) return new Startup(trace, undefined);
  return new Startup(trace, main && [...SOMETIMES_PRELOADED, ...(main === file ? [] : [main.feature])]);
}

export function startupOf(scope: Scope): Startup {
  for (const key of DEPENDENCIES) scope.dependencies.add(key);
  const anew = (): Startup => (scope.role === "configuration" ? fromInit(scope) : undefined) ?? alone(scope);
  return keep(OF_FILE, scope.file, scope.world, anew);
}

/** Those that begin at an init file. */
export function startupsOf(world: World): Startup[] {
  return startsOf(world).flatMap((start) => traced(start, world) ?? []);
}

/** It holds on to all that was parsed of the file. */
export function releaseStartupOf(file: SourceFile): void {
  OF_FILE.delete(file);
}

/** Whether any of the features is loaded for code at `offset` in the form. */
export function isLoadedAt(
  features: readonly string[],
  form: Form,
  offset: number,
  context: Context,
  scope: Scope,
): boolean | undefined {
  return scope.ask((now) => {
    const startup = startupOf(now);
    return startup.stateOf(features, startup.pointAt(form, offset, context)).answer;
  });
}

export function isCertainlyLoadedAt(
  feature: string,
  form: Form,
  offset: number,
  context: Context,
  scope: Scope,
): boolean {
  return scope.ask((now) => {
    const startup = startupOf(now);
    return startup.loadedOf([feature], startup.pointAt(form, offset, context)) !== undefined;
  });
}
