/** Cuts a file into forms, reusing those that an edit has left alone. */
import { LIMITS } from "../syntax/limits";
import { type Chunk, nextChunk } from "../syntax/splitter";
import { FormOf, type HasText } from "./form";

/** The forms of the text before an edit, which changed it from `prefix` to `suffixStart`. */
export interface Reuse<File extends HasText> {
  readonly forms: readonly FormOf<File>[];
  readonly prefix: number;
  readonly suffixStart: number;
  readonly growth: number;
  /** Forms of still earlier texts that are as they were, by how far from the end they start. */
  readonly swallowed?: ReadonlyMap<number, FormOf<File>>;
}

export interface Split<File extends HasText> {
  readonly forms: readonly FormOf<File>[];
  /** Where we stopped reading, after too many unclosed forms. */
  readonly abandonedAt?: number;
}

const NOTHING: Reuse<never> = { forms: [], prefix: 0, suffixStart: 0, growth: 0 };

/** For a chunk that starts with the form's text. */
function isSameChunk({ chunk: old, length }: FormOf<HasText>, chunk: Chunk): boolean {
  return (
    !old.imbalance &&
    !chunk.imbalance &&
    (["provisional", "autoloaded", "inCookie"] as const).every((mark) => old[mark] === chunk[mark]) &&
    length === chunk.end - chunk.start
  );
}

export function splitForms<File extends HasText>(
  file: File,
  { forms: old, prefix, suffixStart, growth, swallowed }: Reuse<File> = NOTHING,
): Split<File> {
  const { text } = file;
  // The character after a form decides where an atom or a line ends.
  const isUntouched = (form: FormOf<File>): boolean => form.end + 1 < prefix;
  const isUnclosed = (form: FormOf<File>): boolean => form.chunk.provisional;
  const firstToRead = old.findIndex((form) => !isUntouched(form) || isUnclosed(form));
  const forms = old.slice(0, firstToRead < 0 ? old.length : firstToRead);
  let next = forms.length;
  let unclosed = 0;
  for (let chunk = nextChunk(text, forms.at(-1)?.end ?? 0); chunk; chunk = nextChunk(text, chunk.end)) {
    if (chunk.provisional && ++unclosed > LIMITS.unclosedForms) return { forms, abandonedAt: chunk.start };
    const isBeforeEdit = chunk.end + 1 < prefix;
    const oldEnd = isBeforeEdit ? chunk.end : chunk.end - growth;
    while ((old[next]?.end ?? Infinity) < oldEnd) next++;
    const counterpart = old[next];
    const known =
      isBeforeEdit && counterpart?.start === chunk.start ? counterpart : swallowed?.get(text.length - chunk.start);
    const form = known && isSameChunk(known, chunk) ? known : new FormOf(file, chunk);
    form.start = chunk.start;
    forms.push(form);
    if (oldEnd <= suffixStart || counterpart?.end !== oldEnd) continue;

    // Back in step: the rest is as it was, only moved.
    const rest = old.slice(next + 1);
    if (unclosed + rest.filter(isUnclosed).length > LIMITS.unclosedForms) return splitForms(file);
    for (const form of rest) form.start += growth;
    return { forms: forms.concat(rest) };
  }
  return { forms };
}
