/** Go to definition, and references. */

import type { Definition } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { SourceFile } from "../source/source-file";
import type { Span } from "../syntax/datum";
import { lineNumberAt } from "../syntax/text";
import { definitionsOf, homonymsOf, occurrencesOf, refersTo, subjectAt } from "./occurrences";

export interface Place extends Span {
  readonly file: SourceFile;
}

export function placeOf({ form, symbol }: Definition): Place {
  return { file: form.file, ...form.inFile(symbol) };
}

/** As `FILE:LINE`. */
export function describePlace({ file, start }: Place): string {
  return `${file.baseName}:${lineNumberAt(file.text, start)}`;
}

export function definitionsAt(scope: Scope, offset: number): Place[] {
  const subject = subjectAt(scope, offset);
  return subject ? definitionsOf(subject, scope).map(placeOf) : [];
}

/** A doubtful occurrence is listed: the reader can tell. */
export function referencesAt(scope: Scope, offset: number, withDefinition: boolean): Place[] {
  const subject = subjectAt(scope, offset);
  if (!subject) return [];
  const homonyms = homonymsOf(subject, scope);
  return occurrencesOf(subject.name, scope).filter(
    (found) => refersTo(found, subject, homonyms) !== false && (withDefinition || !found.isDefinition),
  );
}
