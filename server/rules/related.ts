/** The other places that a finding is about. */
import type { Definition } from "../lisp/names";
import type { Form, SourceFile } from "../source/source-file";
import type { Span } from "../syntax/datum";
import { lineNumberAt } from "../syntax/text";

export interface Related {
  /** It may be of another file. By default, the one being checked. */
  readonly form?: Form;
  /** From the start of that form, so that it follows edits above; without one, from the start of the file. */
  readonly span: Span;
  /** What happens there, in a short sentence. */
  readonly message: string;
}

export function definedAt({ form, symbol }: Definition, message: string): Related {
  return { form, span: symbol, message };
}

/** `file` is that of the finding. */
export function whereIs({ form, span }: Omit<Related, "message">, file: SourceFile): Span & { file: SourceFile } {
  return form ? { file: form.file, ...form.inFile(span) } : { file, start: span.start, end: span.end };
}

/** "line 12", or "custom.el:12". Only for a rule on the whole file: a form's findings outlast edits above it. */
export function lineWords(place: Omit<Related, "message">, from: SourceFile): string {
  const { file, start } = whereIs(place, from);
  return `${file === from ? "line " : `${file.baseName}:`}${lineNumberAt(file.text, start)}`;
}
