/** Where start-up stands while it follows some code, and what it notes of each event. */
import type { Context } from "../lisp/context";
import type { Form } from "../source/source-file";
import type { Datum } from "../syntax/datum";
import type { FormBlocks } from "./blocks";
import type { Event } from "./events";
import type { Condition, Phase, Place } from "./steps";

/** When something happens, with what the files and functions that lead to it add. */
export type Time = Pick<Context, "conditional" | "after" | "guards" | "caught">;

/** The value of a lexical variable, in a chain that ends at the outermost. */
export interface Local {
  readonly owner: Datum;
  readonly name: string;
  readonly value: Datum;
  readonly outer: Local | undefined;
}

export interface Frame extends Time {
  readonly form: Form;
  /** Those of the form, or of the code that it has computed. */
  readonly blocks: FormBlocks | undefined;
  /** `load-file-name`. */
  readonly path: string | undefined;
  readonly conditions: readonly Condition[];
  readonly through: readonly Place[];
  /** For code that has waited: the index at which it began to. */
  readonly since: number | undefined;
  /** The index of the load that ended its wait. */
  readonly wokenBy: number | undefined;
  /** We only guess that the code runs now, so what it uses is not judged. */
  readonly isGuess: boolean;
  /** It is followed once, and may run many times. */
  readonly repeats: boolean;
  /** The variables that a `let` around one of its callers binds. */
  readonly shadowed: readonly string[];
  /** What the tests of this run of the code gave. */
  readonly decided: Map<Datum, Decision>;
  locals: Local | undefined;
}

export interface Decision {
  readonly anywhere: boolean | undefined;
  readonly here: boolean | undefined;
}

export interface Entry {
  readonly index: number;
  readonly event: Event;
  readonly form: Form;
  readonly frame: Frame;
  readonly time: Time;
  readonly phase: Phase;
  /** The trace goes on in the file that it loads, or the function that it calls. */
  isFollowed: boolean;
  /** The feature that it loads for certain, if it happens. */
  loads: string | undefined;
  /** For a write: the variable, hook, face or theme. */
  name: string | undefined;
  /** For a write: those of its inputs. */
  values: readonly (Datum | undefined)[] | undefined;
  /** For a setting: what the variable holds afterwards, and whether that rests on what it held. */
  result: { readonly value: Datum; readonly buildsOn: boolean; readonly restoredBy?: Place } | undefined;
}

export function firstFrame(form: Form): Frame {
  return {
    form,
    blocks: undefined,
    path: undefined,
    conditional: false,
    after: [],
    guards: [],
    caught: false,
    conditions: [],
    through: [],
    since: undefined,
    wokenBy: undefined,
    isGuess: false,
    repeats: false,
    shadowed: [],
    decided: new Map(),
    locals: undefined,
  };
}

export function under(frame: Frame, ...conditions: readonly Condition[]): Frame {
  const added = conditions.filter((condition) => !frame.conditions.includes(condition));
  return added.length > 0 ? { ...frame, conditional: true, conditions: [...frame.conditions, ...added] } : frame;
}

/** For code that `code` may or may not run. */
export function inDoubt(frame: Frame, code: Datum): Frame {
  return under(frame, { code, truth: undefined });
}

export function timeAt(frame: Frame, { guards, caught, status }: Context): Time {
  if (guards.length === 0 && !caught && status === "live") return frame;
  return {
    conditional: frame.conditional || status !== "live",
    after: frame.after,
    guards: frame.guards.length > 0 ? [...frame.guards, ...guards] : guards,
    caught: frame.caught || caught,
  };
}

/** Whenever code in `frame` runs, the conditions and waits of `other` are met. */
export function covers(frame: Frame, other: Pick<Frame, "conditions" | "after">): boolean {
  return (
    other.conditions.every((condition) => frame.conditions.includes(condition)) &&
    other.after.every((feature) => frame.after.includes(feature))
  );
}

export function placeOf({ form, event }: Pick<Entry, "form" | "event">): Place {
  return { form, span: event.context.expansion ?? event.call.list };
}

/** For the code of a file or a function that an entry leads to. */
export function frameBelow(entry: Entry, form: Form): Frame {
  const { frame, time, event } = entry;
  const shadowed = [...frame.shadowed];
  for (let binding = event.context.bindings; binding; binding = binding.outer)
    if (binding.initial) shadowed.push(binding.name);
  return {
    ...frame,
    form,
    guards: time.guards,
    caught: time.caught,
    through: [...frame.through, placeOf(entry)],
    isGuess: frame.isGuess || event.context.status === "hidden",
    shadowed,
    decided: new Map(),
    locals: undefined,
  };
}
