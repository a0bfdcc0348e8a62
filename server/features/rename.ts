/** Renaming an option, group, face or widget throughout the workspace. */

import { analysisOf } from "../effects/analysis";
import { isMode } from "../effects/declarations";
import { WIDGETS } from "../emacs/widgets";
import type { Call } from "../lisp/context";
import type { Definition } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { Form, SourceFile } from "../source/source-file";
import type { Span } from "../syntax/datum";
import { listOf } from "../syntax/phrases";
import { printSymbol } from "../syntax/printer";
import { escapeRegExp } from "../syntax/text";
import { occurrencesInDocument } from "./documented";
import { describePlace, type Place } from "./navigation";
import {
  definitionsOf,
  homonymsOf,
  KIND_OF,
  occurrencesOf,
  refersTo,
  type Subject,
  shortestSpelling,
  subjectAt,
} from "./occurrences";

/** Its message is for the user. */
export class Refusal extends Error {}

export function renameSubject(scope: Scope, offset: number): Subject & Span {
  const subject = subjectAt(scope, offset);
  const definitions = subject ? definitionsOf(subject, scope) : [];
  if (!subject || definitions.length === 0) throw new Refusal("Only an option, group, face or widget can be renamed.");
  const { name, namespace } = subject;
  if (definitions.some((definition) => definition.name !== name))
    throw new Refusal(`${name} is an alias; rename the option that it stands for.`);
  if (scope.local(KIND_OF[namespace], name).length === 0 && !scope.world.has(KIND_OF[namespace], name, ["workspace"]))
    throw new Refusal(`${name} is defined outside the workspace.`);
  if (
    definitions.some(
      ({ declaration, symbol, call, form }) =>
        symbol.computed || derivesNames(call, form, scope) || (declaration && isMode(declaration)),
    )
  ) {
    throw new Refusal(`${name} comes from a minor mode or another macro, which derives further names from it.`);
  }
  return subject;
}

/** A macro made the declaration, and other names besides. */
function derivesNames({ context }: Call, form: Form, scope: Scope): boolean {
  const isDerived = ({ symbol, call, kind }: Definition): boolean =>
    call.context.expansion === context.expansion &&
    symbol.computed === true &&
    (kind === "option" || kind === "variable");
  return context.expansion !== undefined && analysisOf(form, scope).definitions.some(isDerived);
}

/** The places to change, each with its new text. Throws a `Refusal` rather than guess. */
export function rename(
  scope: Scope,
  offset: number,
  newName: string,
  documents: readonly SourceFile[] = [],
): (Place & { readonly text: string })[] {
  const subject = renameSubject(scope, offset);
  const { name, namespace } = subject;
  if (printSymbol(newName) !== newName || /^(?:nil$|t$|:)/.test(newName))
    throw new Refusal(`"${newName}" is not a plain symbol.`);
  const isTaken =
    scope.has(KIND_OF[namespace], newName) ||
    (namespace === "variable" ? scope.has("variable", newName) : namespace === "widget" && WIDGETS.has(newName));
  if (isTaken && newName !== name) throw new Refusal(`There already is a ${namespace} ${newName}.`);
  const captor =
    namespace === "variable" && newName !== name
      ? occurrencesOf(newName, scope).find((other) => other.namespace === "variable" && !other.isMention)
      : undefined;
  if (captor) throw new Refusal(`${newName} is already used as a variable at ${describePlace(captor)}.`);

  const homonyms = homonymsOf(subject, scope);
  const occurrences = occurrencesOf(name, scope);
  for (const occurrence of occurrences) {
    const { file, start, isMention } = occurrence;
    if (file.formAt(start)?.chunk.imbalance)
      throw new Refusal(`The form at ${describePlace(occurrence)} has a syntax error; mend that first.`);
    if (refersTo(occurrence, subject, homonyms) !== undefined) continue;
    const rivals = homonyms.length > 0 ? `the ${listOf(homonyms)}` : "something else";
    const advice = isMention ? ` Write "${namespace}" or "${homonyms[0]}" before it.` : "";
    throw new Refusal(
      `Cannot tell whether ${name} at ${describePlace(occurrence)} means the ${namespace} or ${rivals}.${advice}`,
    );
  }
  for (const file of scope.projectFiles()) {
    const start = file.text.search(new RegExp(`\\(intern(?:-soft)?\\s+"${escapeRegExp(name)}"`));
    if (start >= 0)
      throw new Refusal(`${name} is made from a string at ${describePlace({ file, start, end: start })}.`);
  }
  // What a document leaves in doubt stays as it is: no code depends on it.
  const documented = documents
    .filter(({ text }) => text.includes(shortestSpelling(name)))
    .flatMap((file) => occurrencesInDocument(name, file, scope))
    .filter(({ suffix = "" }) => newName.endsWith(suffix) && newName !== suffix)
    .filter(({ file, start }) => !occurrences.some((other) => other.file.path === file.path && other.start === start));
  return [...occurrences, ...documented]
    .filter((occurrence) => refersTo(occurrence, subject, homonyms))
    .map(({ suffix = "", ...place }) => {
      if (!newName.endsWith(suffix) || newName === suffix)
        throw new Refusal(`The new name must end in ${suffix}, which is implied at ${describePlace(place)}.`);
      return { ...place, text: newName.slice(0, newName.length - suffix.length) };
    });
}
