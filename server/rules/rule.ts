/** What a rule is: its documentation, and a method for each kind of thing that it looks at. */

import type { Effect, FaceSetting, HookUse, KeyUse, Load, Setting } from "../effects/effect";
import type { Keyword } from "../emacs/keywords";
import type { Call } from "../lisp/context";
import type { Declaration, Definition } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { LocalEntry, LocalVariables } from "../locals/local-entries";
import type { Form } from "../source/source-file";
import type { Datum, Span, Sym } from "../syntax/datum";
import type { Edit } from "../syntax/text";
import type { Match } from "../types/match";
import type { Option } from "../types/option";
import type { Type } from "../types/type";
import type { Related } from "./related";

export const SEVERITIES = ["error", "warning", "information", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

export function isAdvice(severity: Severity): boolean {
  return severity === "information" || severity === "hint";
}

export interface Fix {
  readonly title: string;
  /** It cannot change what the author meant. */
  readonly isSafe?: boolean;
  /** Each counts from the start of its `form`, which by default is the one being checked. */
  readonly edits: readonly (Edit & { readonly form?: Form })[];
}

/** Spans, those of the fixes too, count from the start of the file. */
export interface Finding extends Span {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly fixes: readonly Fix[];
  readonly related?: readonly Related[];
}

export interface Extras {
  /** In place of the rule's usual one. */
  readonly severity?: Severity;
  readonly fix?: Fix | readonly (Fix | undefined)[];
  readonly related?: readonly Related[];
}

export interface Check {
  readonly scope: Scope;
  /** Spans count from its start. Absent for the checks on a whole file. */
  readonly form: Form | undefined;
  /** The text that spans count in. */
  readonly text: string;
  report(span: Span, message: string, extras?: Extras): void;
}

/** A keyword of a declaration, with the argument that takes effect. */
export interface Argument {
  readonly declaration: Declaration;
  readonly keyword: Keyword;
  readonly key: Sym;
  readonly expression: Datum;
  readonly value: Datum;
}

/** An option's value, wherever it is given, matched against the option's type. */
export interface TypedValue extends Match {
  readonly option: Option;
  readonly type: Type;
  readonly value: Datum;
  /** Absent for a local variable, which is not evaluated. */
  readonly expression?: Datum;
  /** One of these; the declaration for a default. */
  readonly declaration?: Declaration;
  readonly setting?: Setting;
  readonly entry?: LocalEntry;
}

/** A `:safe`, or a `put` of `safe-local-variable`. */
export interface Safety {
  readonly definition: Definition;
  readonly expression: Datum;
  readonly predicate: Datum;
  readonly option: Option | undefined;
}

export interface Subjects {
  file: LocalVariables;
  local: LocalEntry;
  /** Each top-level form, before it is parsed. Most never are, so a rule should look only at its text. */
  form: Form;
  /** Each live call at load time, and each of a dialect's forms wherever it stands. */
  call: Call;
  /** In a configuration, each live call and effect, those in its functions too. */
  step: Call | Effect;
  declaration: Declaration;
  argument: Argument;
  /** Each type that is written in a declaration, at any depth. */
  type: { readonly type: Type; readonly declaration: Declaration };
  value: TypedValue;
  setting: Setting;
  /** The value of a face spec. */
  faceSpec: Datum;
  safety: Safety;
  key: KeyUse;
  hook: HookUse;
  face: FaceSetting;
  load: Load;
}

export type Visitors = { readonly [Subject in keyof Subjects]?: (subject: Subjects[Subject], check: Check) => void };

export interface Rule extends Visitors {
  /** Permanent: people name it in configuration and in comments. */
  readonly code: string;
  /** That of its gravest usual finding. If it is advice, all are: the rule is not run where advice is hidden. */
  readonly severity: Severity;
  /** It tells only that a name does not exist, and gives way to a rule that knows more about the same text. */
  readonly isLastResort?: boolean;
  readonly doc: {
    readonly what: string;
    readonly why: string;
    /** The tests run both. They stand below a `defgroup` named `my`, unless `fileName` is given. */
    readonly bad: string;
    readonly good: string;
    readonly fileName?: string;
    /** The text of a my.el that stands beside that file. */
    readonly beside?: string;
  };
}

export function defineRule(rule: Rule): Rule {
  return rule;
}
