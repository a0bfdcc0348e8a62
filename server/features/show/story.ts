/** What a configuration does, as plain data. `show --format json` prints this, so a field keeps its meaning. */
import type { Outcome } from "../../startup/results";
import type { LoadStory, Phase } from "../../startup/steps";

export interface Line {
  /** Absolute. It is the Org file, for code that is tangled from one. */
  readonly file: string;
  readonly line: number;
}

export interface Remark extends Line {
  readonly text: string;
}

export interface Timing {
  readonly phase: Phase;
  /** The libraries that it waits for; "" stands for a time that we cannot name. */
  readonly awaits: readonly string[];
  /** In words: "if (display-graphic-p)". */
  readonly conditions: readonly string[];
}

export interface Value {
  /** As Lisp prints it; or, unless it `isKnown`, the expression that gives it. */
  readonly value: string;
  readonly isKnown: boolean;
}

export interface Change extends Line, Timing, Value {
  /** The form that writes: `setq`, `add-hook`. */
  readonly form: string;
  readonly outcome: Outcome;
  readonly replacedBy?: Line & Value;
}

/** An option, mode, key, hook or face that the configuration changes, or its themes. The line is the last that counts. */
export interface Entry extends Line, Timing, Value {
  readonly kind: "option" | "mode" | "key" | "hook" | "face" | "theme";
  readonly name: string;
  /** Of a key; absent if we cannot tell. */
  readonly keymap?: string;
  readonly library: string;
  /** The value lists only what the configuration adds: to a hook, or to a list whose start we do not know. */
  readonly isAddition: boolean;
  /** The value is Emacs's, once what it awaits has loaded. */
  readonly isDefinite: boolean;
  /** No write reaches further than one buffer, or applies to this system. */
  readonly isIdle: boolean;
  readonly isMasked?: true;
}

export interface Overview {
  readonly initFiles: readonly string[];
  readonly entries: readonly Entry[];
  /** Each library that a line loads for certain during start-up. */
  readonly loads: readonly (Line & { readonly name: string })[];
  readonly unfollowed: readonly Remark[];
}

/** What Emacs has before the configuration runs. */
export interface Standard {
  readonly value?: string;
  readonly type?: string;
  readonly declared?: Line;
}

export interface Story {
  readonly kind: Entry["kind"];
  readonly name: string;
  /** Absent if the configuration leaves it alone. */
  readonly result?: Entry;
  readonly standard: Standard;
  readonly changes: readonly Change[];
  /** What else may change it afterwards. */
  readonly doubts: readonly Remark[];
  /** For a hook, its functions in the order in which they run; for a face, the themes. */
  readonly parts: readonly Change[];
}

export interface LibraryStory {
  readonly kind: "library";
  readonly name: string;
  readonly loading: LoadStory["answer"];
  /** From the init file's line down to the one that loads it, or may. */
  readonly chain: readonly Remark[];
  /** The libraries from that line to this one, each requiring the next. */
  readonly requires: readonly string[];
  /** What would load it later. */
  readonly triggers: readonly Remark[];
  readonly waiting: readonly Remark[];
}
