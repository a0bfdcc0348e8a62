/** What customization comes down to, in whichever dialect it is written. Declarations are in declarations.ts. */
import type { Call, Context } from "../lisp/context";
import type { Datum, Sym } from "../syntax/datum";

/**
 * Each datum of an effect has the span that the user wrote. One that a dialect has derived from it, such as the
 * quotation of a bare symbol or a hook's full name, is `computed`.
 */
export interface Placed {
  /** The form that has the effect. */
  readonly call: Call;
  /** When it takes place. */
  readonly context: Context;
}

export interface Setting extends Placed {
  readonly kind: "setting";
  /**
   * "checked" makes Emacs check the type, and "customize" goes through the setter unchecked. "plain", "default" and
   * "local" do neither, and set the current, the default and the buffer's own value. "element" adds to a list.
   */
  readonly via: "checked" | "customize" | "plain" | "default" | "local" | "element";
  readonly name: Sym;
  /** An expression. */
  readonly value: Datum | undefined;
}

export interface HookUse extends Placed {
  readonly kind: "hook";
  /** An expression for the hook's name. */
  readonly hook: Datum;
  /** What the dialect has added to the name as it is written. */
  readonly suffix: string;
  /** An expression; absent where the dialect takes a body. */
  readonly function: Datum | undefined;
  readonly removes: boolean;
  /** Expressions, as `add-hook` takes them. */
  readonly depth?: Datum;
  readonly local?: Datum;
}

/** "raw": each character of a string is one key. "strict": what `key-valid-p` accepts. */
export type Notation = "raw" | "kbd" | "strict";

/** Where a dialect puts a binding. */
export interface Route {
  /** The keymap's variable, in place of `map`. With neither, the global map. */
  readonly keymap?: string;
  /** One of Evil's. */
  readonly state?: string;
  /** Expressions for the keys that stand before those written, as `kbd` reads them. */
  readonly prefix?: readonly Datum[];
}

export interface KeyUse extends Placed {
  readonly kind: "key";
  readonly notation: Notation;
  /** As written: a string, a vector or a call of `kbd`. */
  readonly keys: Datum;
  /** The keys are a whole sequence in the global map. */
  readonly isGlobal: boolean;
  /** It gives the keys a command, as opposed to naming or unbinding them. */
  readonly binds: boolean;
  /** An expression, where the form names a keymap. */
  readonly map?: Datum;
  /** Where `map` and `isGlobal` do not tell all. Empty if we cannot tell. */
  readonly routes?: readonly Route[];
  /** The dialect also takes the keymap's name for the keymap. */
  readonly takesMapName?: boolean;
  /** The dialect puts the binding off until the keymap exists; with a feature, only until that has loaded. */
  readonly awaitsMap?: true | string;
  /** A keyword that was to say where the keys go, and that the dialect passes over. */
  readonly ignored?: { readonly keyword: Sym; readonly meant: string };
  /** `keys` is a call, in a place where the dialect reads any list as more bindings. */
  readonly isTakenForGroup?: boolean;
  /** An expression. */
  readonly target?: Datum;
}

export interface FaceSetting extends Placed {
  readonly kind: "face";
  readonly name: Sym;
  /** An expression for a whole face spec. */
  readonly spec?: Datum;
  /** Expressions for keywords and values, set on a face that must exist by then. */
  readonly attributes?: readonly Datum[];
  /** It is an entry of a theme. */
  readonly isThemed?: boolean;
}

export interface Load extends Placed {
  readonly kind: "load";
  /**
   * "require" and "file" load a feature and a file. "wait" puts code off until a feature has loaded. "autoload" makes
   * a function load one. "mode" calls a mode's function, and "theme" loads or enables a theme.
   */
  readonly how: "require" | "file" | "wait" | "autoload" | "mode" | "theme";
  /** An expression for the feature, file, function or theme. */
  readonly target: Datum;
  /** An expression: a mode's argument, or the file of an autoload. */
  readonly argument?: Datum;
  /** Its absence is no error. */
  readonly isOptional?: boolean;
}

/** A bare symbol where a dialect wants an option in some wrapping: most often a name that is being typed. */
export interface Blank extends Placed {
  readonly kind: "blank";
  readonly datum: Datum;
  /** `'NAME`, `(NAME VALUE)` or `(NAME . VALUE)`. */
  readonly lacks: "quote" | "list" | "pair";
}

export type Effect = Setting | HookUse | KeyUse | FaceSetting | Load | Blank;
export type EffectOf<Kind extends Effect["kind"]> = Extract<Effect, { kind: Kind }>;

export function isEffect(step: Call | Effect): step is Effect {
  return "kind" in step;
}
