/** Names, and the calls that define them. */
import type { DeclarationKind } from "../emacs/keywords";
import type { Form } from "../source/source-file";
import type { Datum, Sym } from "../syntax/datum";
import type { Call } from "./context";

export type NameKind =
  | "option"
  | "variable"
  | "function"
  | "macro"
  | "group"
  | "face"
  | "widget"
  | "feature"
  /** Another name for a variable; the value is the real one. */
  | "alias"
  /** The variable is obsolete; the value is its replacement, or advice. */
  | "obsolete"
  /** The value is the variable's `safe-local-variable` or `risky-local-variable` property. */
  | "safe"
  | "risky"
  /** The value joins the option's `:options`. */
  | "suggestion"
  /** The first argument of a macro that we cannot expand: it may be any kind of name. */
  | "macro-made"
  | "theme"
  /** The file is part of this module of Doom, such as "lang/python". */
  | "module"
  /** The file provides the feature that it is named after. */
  | "provided"
  /** The variable becomes local to the buffer whenever it is set. */
  | "buffer-local"
  /** A macro whose expansion may define something. */
  | "definer"
  /** The file calls this function or macro while it loads. */
  | "call"
  /** The same, with arguments that look as if they defined something. */
  | "wrapping-call"
  /** An option of a dialect's, which changes what its forms mean; the value is what the file sets it to. */
  | "preference"
  /** The file only marks the variable as special, with a `defvar` that has no value. */
  | "forward"
  /** Marks the forms of a library's file in which macros make names. The name is always "file". */
  | "expanded"
  /** What loading a library may load, all in one name: see startup/load-facts.ts. */
  | "loads"
  /** The file loads this feature; `?` when it loads something that we cannot name. */
  | "requirement"
  /** The file changes this variable while it loads. */
  | "assignment";

export interface Named {
  readonly kind: NameKind;
  readonly name: string;
}

export interface Fact extends Named {
  readonly symbol: Sym;
  readonly call: Call;
  readonly declaration?: Declaration;
  /** An expression. */
  readonly value?: Datum;
}

export interface Definition extends Fact {
  readonly form: Form;
}

export interface KeywordArgument {
  readonly key: Sym;
  /** The key's name, with the colon that it may lack. */
  readonly name: string;
  readonly value: Datum | undefined;
}

export interface Declaration {
  readonly kind: DeclarationKind;
  readonly call: Call;
  /** The macro evaluates the name, or is a function. */
  readonly evaluatesName: boolean;
  /** Written through a project's own macro, which may take further keywords. */
  readonly isWrapped: boolean;
  readonly name: Sym | undefined;
  /** An expression: an option's default, a group's members, a face's spec or a widget's parent. */
  readonly value: Datum | undefined;
  readonly doc: Datum | undefined;
  readonly keywords: readonly KeywordArgument[];
  /** What stands where a keyword should. */
  readonly strays: readonly Datum[];
  /** A minor mode's obsolete INIT-VALUE, LIGHTER and KEYMAP. */
  readonly positional: readonly Datum[];
  readonly body: readonly Datum[];
  readonly definesOption: boolean;
}

/** Where a definition comes in the loading of its file. */
export function offsetOf({ form, call }: Pick<Definition, "form" | "call">): number {
  return form.order + call.list.start;
}

/** The name up to each of its separators, longest first. */
export function stemsOf(name: string): string[] {
  return [...name.matchAll(/(?<=[^-/:])[-/:]/g)].map(({ index }) => name.slice(0, index)).reverse();
}

/** A `defvar` without a value defines nothing: it only tells the compiler of the variable. */
export function isAnnouncement({ value, call }: Definition): boolean {
  return call.head === "defvar" && value === undefined;
}
