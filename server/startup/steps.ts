/** What start-up does, as plain data: loads, writes, and what we could not follow. timeline.ts puts them in order. */
import type { Effect, Setting } from "../effects/effect";
import type { KeyEvent } from "../emacs/keys";
import type { Form } from "../source/source-file";
import type { Datum, Span } from "../syntax/datum";

/** The span counts from the start of the form. */
export interface Place {
  readonly form: Form;
  readonly span: Span;
}

/** One that we could not decide for every machine. */
export interface Condition {
  /** The test; or else the loop, handler or call whose code may not run. */
  readonly code: Datum;
  /** What the test must give. Undefined where `code` is no test. */
  readonly truth: boolean | undefined;
  /** Whether it is met on this machine, for a test of `system-type`. */
  readonly isMetHere?: boolean;
}

/** "later": it waits for a library that start-up does not load for certain. */
export type Phase = "early-init" | "init" | "after-init" | "later";

export interface Happened {
  /** Of the name, keys or feature as written; of the whole call where a macro or a loop supplies them. */
  readonly place: Place;
  /** The loads, calls and hooks of the configuration that lead to it, outermost first. */
  readonly through: readonly Place[];
  readonly phase: Phase;
  /** The libraries that it had to wait for; "" stands for a time that we cannot name. */
  readonly awaits: readonly string[];
  /** With none, it happens for certain once those have loaded. */
  readonly conditions: readonly Condition[];
  /** Its place in the order: by then it has happened, if it does at all. */
  readonly index: number;
  /** The index from which on it may happen. Lower than `index` if something may load the awaited libraries sooner. */
  readonly earliest: number;
}

interface Written extends Happened {
  /** What the writes that replace each other share: "variable NAME", "hook NAME", "key MAP KEYS", "face NAME" or "theme". */
  readonly subject: string;
  /** The call and its context, and the expressions as written. */
  readonly effect: Effect;
}

export interface VariableWrite extends Written {
  readonly kind: "variable";
  /** With aliases resolved. */
  readonly name: string;
  /** "mode" calls the function of a mode. */
  readonly via: Setting["via"] | "mode";
  readonly expression: Datum | undefined;
  /** The variable's whole value afterwards, also for "element". It may be, or hold, an unknown: see `isKnown`. */
  readonly value: Datum;
  /** For "element". */
  readonly element?: Datum;
  /** It adds to the value before it, or its expression reads that. */
  readonly buildsOn: boolean;
  /** It reaches only the buffer that is current. */
  readonly isLocal: boolean;
  /** This is Customize's value once more: enabling a theme, here, puts those back. */
  readonly restoredBy?: Place;
}

export interface KeyWrite extends Written {
  readonly kind: "key";
  /** As in a `Slot`. Undefined if we cannot tell. */
  readonly map: string | undefined;
  /** A loop or a caller has supplied this symbol, where a keymap is wanted. */
  readonly nameForMap?: string;
  readonly events: readonly KeyEvent[] | undefined;
  /** The definition; nil unbinds. */
  readonly value: Datum;
}

export interface HookWrite extends Written {
  readonly kind: "hook";
  readonly name: string;
  /** A symbol, or an unknown that may have a `lambda`. */
  readonly value: Datum;
  readonly removes: boolean;
  /** As `add-hook` takes it, with t as 90. */
  readonly depth: number | undefined;
  readonly isLocal: boolean;
}

export interface FaceWrite extends Written {
  readonly kind: "face";
  readonly name: string;
  /** One of these two. */
  readonly spec?: Datum;
  readonly attributes?: ReadonlyMap<string, Datum>;
}

export interface ThemeWrite extends Written {
  readonly kind: "theme";
  readonly name: string | undefined;
  /** False for `disable-theme`. */
  readonly enables: boolean;
}

export type Write = VariableWrite | KeyWrite | HookWrite | FaceWrite | ThemeWrite;

/** A line that loads a library or a file of the configuration, itself or by calling an autoloaded function. */
export interface Loading extends Happened {
  readonly kind: "load";
  readonly feature: string;
  /** The autoloaded function. */
  readonly by?: string;
}

/** Code that we could not follow. */
export interface Cloud extends Happened {
  readonly kind: "cloud";
  /** A library that is not here may load others, a computed name may be any variable's, and unknown code may do anything. */
  readonly reach: "loads" | "variables" | "anything";
  /** A phrase, such as "we do not have the library `magit`". */
  readonly reason: string;
}

export type Step = Write | Loading | Cloud;

/** What start-up leaves of a variable or a key. */
export interface Final {
  /** The last in the order. */
  readonly write: VariableWrite | KeyWrite;
  /** It wins for certain, once what it awaits has loaded, and all of its value is known. */
  readonly isDefinite: boolean;
  /** The steps that may come after it and change the value. */
  readonly rivals: readonly Step[];
}

export type LoadStory =
  | { readonly answer: "preloaded" }
  /** `chain` runs from the library that the step loads to the one in question, each requiring the next. */
  | { readonly answer: "loaded"; readonly step: Loading; readonly chain: readonly string[] }
  /** `place` is the first line that may load it. */
  | { readonly answer: "perhaps"; readonly place: Place | undefined }
  | { readonly answer: "not-loaded" };

export function isCertain({ conditions, awaits }: Step): boolean {
  return conditions.every(({ isMetHere }) => isMetHere) && !awaits.includes("");
}
