/** Lists what there is to check in a form or a file, so that each rule need not find it again. */

import type { Analysis } from "../effects/analysis";
import { effectiveArguments } from "../effects/declarations";
import { KNOWN_FORMS } from "../effects/dialects/all";
import type { Effect } from "../effects/effect";
import { isEffect, type Setting } from "../effects/effect";
import { evaluate } from "../lisp/evaluate";
import type { Declaration } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { localVariablesOf, variableOf } from "../locals/locals";
import type { Form } from "../source/source-file";
import { makeList, makeUnknown, symbolName } from "../syntax/datum";
import { match } from "../types/match";
import { declaredType, findOption, Option } from "../types/option";
import type { Type } from "../types/type";
import { isMismatch } from "../types/verdict";
import { isShapedByCall, templateDeclarations } from "./expansions";
import type { Subjects, TypedValue } from "./rule";

/** Subjects that are costly to work out come from a function, which the checker may spare itself. */
export type Offer = <Subject extends keyof Subjects>(
  kind: Subject,
  subject: Subjects[Subject] | (() => readonly Subjects[Subject][]),
) => void;

export function offerForm(
  form: Form,
  { steps, declarations, definitions }: Analysis,
  scope: Scope,
  offer: Offer,
): void {
  for (const declaration of declarations) {
    if (declaration.call.context.status !== "live") continue;
    if (isShapedByCall(declaration, scope)) offer("declaration", declaration);
    offerParts(declaration, scope, offer);
  }
  const isConfiguration = scope.role === "configuration";
  for (const step of steps) {
    if (step.context.status !== "live") continue;
    if (isConfiguration) offer("step", step);
    if (isEffect(step)) offerEffect(step, scope, offer);
    else if (step.context.atLoad || KNOWN_FORMS.has(step.head)) {
      offer("call", step);
      for (const declaration of step.list.computed ? [] : templateDeclarations(step, form, scope)) {
        offer("declaration", declaration);
        offerParts(declaration, scope, offer);
      }
    }
  }
  for (const definition of definitions) {
    const { kind, value: expression, declaration, name, call } = definition;
    if (
      kind !== "safe" ||
      call.context.status !== "live" ||
      !expression ||
      (declaration && !declarations.includes(declaration))
    )
      continue;
    const option = declaration ? new Option(declaration, scope) : findOption(name, scope);
    offer("safety", { definition, expression, predicate: evaluate(expression, scope, call.context), option });
  }
}

function offerEffect(effect: Effect, scope: Scope, offer: Offer): void {
  if (effect.kind === "key") offer("key", effect);
  else if (effect.kind === "hook") offer("hook", effect);
  else if (effect.kind === "load") offer("load", effect);
  else if (effect.kind === "face") {
    offer("face", effect);
    const { spec, context } = effect;
    if (spec) offer("faceSpec", () => [evaluate(spec, scope, context)]);
  } else if (effect.kind === "setting") {
    offer("setting", effect);
    offer("value", () => [typedSetting(effect, scope) ?? []].flat());
  }
}

function offerParts(declaration: Declaration, scope: Scope, offer: Offer): void {
  const { context } = declaration.call;
  offer("argument", () =>
    effectiveArguments(declaration).map(({ keyword, key, value: expression }) => ({
      declaration,
      keyword,
      key,
      expression,
      value: keyword.unevaluated ? expression : evaluate(expression, scope, context),
    })),
  );
  if (declaration.kind === "face" && declaration.value) offer("faceSpec", evaluate(declaration.value, scope, context));
  const option = declaration.definesOption ? new Option(declaration, scope) : undefined;
  offer("type", () => {
    const whole = option ? option.type() : declaredType(declaration, scope);
    return whole?.written().map((type) => ({ type, declaration })) ?? [];
  });
  // Without a docstring, what stands first may be the docstring and not the default.
  if (!option || (!declaration.doc && declaration.kind === "option")) return;
  offer("value", () => {
    const [type, value] = [option.type(), option.isStoredConverted ? undefined : option.default()];
    const expression = declaration.value;
    return type && value ? [{ option, type, value, declaration, expression, ...match(type, value, true) }] : [];
  });
}

export function typedSetting(setting: Setting, scope: Scope): TypedValue | undefined {
  const option = findOption(setting.name.name, scope);
  const type = option?.type();
  if (!option || !type || !setting.value) return undefined;
  if (option.isStoredConverted && setting.via !== "checked" && setting.via !== "customize") return undefined;
  const given = evaluate(setting.value, scope, setting.context);
  const value =
    setting.via === "element" ? makeList([given], setting.value, makeUnknown(setting.value, "list")) : given;
  const against = (each: Type, asMeant: boolean): TypedValue => ({
    option,
    type: each,
    value,
    expression: setting.value,
    setting,
    ...match(each, value, asMeant),
  });
  // A slip in the type is the author's to mend; only `setopt` makes it the user's trouble.
  const bare = setting.via === "checked" ? option.bareType() : undefined;
  const checked = bare && against(bare, false);
  if (checked && !option.shape) return checked;
  const meant = against(type, true);
  return checked && isMismatch(checked.verdict) && !isMismatch(meant.verdict) ? checked : meant;
}

export function offerFile(scope: Scope, offer: Offer): void {
  const locals = localVariablesOf(scope.file);
  offer("file", locals);
  for (const entry of locals.entries) {
    // Every Lisp file has this one, and it needs no library to be right.
    if (entry.name === "lexical-binding" && symbolName(entry.value) === "t") continue;
    offer("local", entry);
    const option = findOption(variableOf(entry, scope), scope);
    const type = option?.type();
    if (option && type && !option.isStoredConverted)
      offer("value", { option, type, value: entry.value, entry, ...match(type, entry.value, true) });
  }
}
