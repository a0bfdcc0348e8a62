/** Turns the spans of a finding and its fixes, which count from the start of a form, into those of the file. */

import { fitEdit } from "../source/org/fit-edits";
import type { Form, SourceFile } from "../source/source-file";
import { type Span, shift } from "../syntax/datum";
import type { Edit } from "../syntax/text";
import { lineEnd } from "../syntax/text";
import type { Finding, Fix } from "./rule";

/** An edit may reach beyond its form, unless other blocks' text comes there. */
function placeSpan(span: Span, form: Form | undefined): Span {
  return form?.borrowedFrom.length ? form.inFile(span) : shift(span, form?.start ?? 0);
}

function placeEdit(edit: Edit, form: Form | undefined, file: SourceFile, lineBreak: string): Edit | undefined {
  const { start, end } = placeSpan(edit, form);
  if (end - start !== edit.end - edit.start) return undefined;
  const placed = { start, end, text: edit.text.replace(/\r?\n/g, lineBreak) };
  // A rule about the whole file may mean Org's own text.
  return form || file.org?.blockAt(start)?.isLisp ? fitEdit(file, placed) : placed;
}

/** With the file's line ends. None when an edit cannot be made where its text came from. */
export function placeFix(fix: Fix, form: Form | undefined, file: SourceFile, lineBreak: string): Fix[] {
  const edits = fix.edits.flatMap((edit) => placeEdit(edit, edit.form ?? form, file, lineBreak) ?? []);
  if (edits.length < fix.edits.length) return [];
  // Other forms may borrow the same block, and read it otherwise.
  const isShared = form?.borrowedFrom.length && fix.edits.some(({ start }) => start > form.length);
  return [isShared ? { ...fix, edits, isSafe: false } : { ...fix, edits }];
}

export function placeFinding(finding: Finding, form: Form | undefined, file: SourceFile, lineBreak: string): Finding {
  const { start, end } = placeSpan(finding, form);
  return { ...finding, start, end, fixes: finding.fixes.flatMap((fix) => placeFix(fix, form, file, lineBreak)) };
}

/** For a finding about what a file lacks. */
export function firstLineOf({ text }: SourceFile): Span {
  return { start: 0, end: lineEnd(text, 0) };
}
