/** Whether a mode's hook sets an option that all buffers share, and that is meant to be different elsewhere. */
import type { Setting } from "../effects/effect";
import { isShared } from "../facts/sharing";
import { findBinding } from "../lisp/context";
import { evaluate } from "../lisp/evaluate";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import { type Datum, equal, isName } from "../syntax/datum";
import type { HookWrite, Place } from "./steps";
import type { Timeline } from "./timeline";

export interface HookedSetting {
  readonly added: HookWrite;
  readonly effect: Setting;
  readonly form: Form;
}

/** A line that gives it another value, for another mode or for all. Without one, the hook only puts the setting off. */
export function rivalOf(
  setting: HookedSetting,
  all: readonly HookedSetting[],
  timeline: Timeline,
  scope: Scope,
): Place | undefined {
  const { name } = setting.effect.name;
  const given = ({ effect: { value, context } }: HookedSetting): Datum | undefined =>
    value && !isName(value) && !findBinding(context.bindings, name) ? evaluate(value, scope, context) : undefined;
  const own = given(setting);
  const differs = (value: Datum | undefined): boolean => !!own && !!value && equal(own, value) === false;
  const hooked = all.find(
    (other) => other.effect.name.name === name && other.added.name !== setting.added.name && differs(given(other)),
  );
  const last = timeline.writesTo(`variable ${name}`).at(-1);
  const general = last?.kind === "variable" && differs(last.value) ? last.place : undefined;
  const rival = hooked ? { form: hooked.form, span: hooked.effect.name } : general;
  return rival && isShared(name, scope) ? rival : undefined;
}
