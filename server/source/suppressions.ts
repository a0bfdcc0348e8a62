/** Comments that silence rules. */
import { type Span, touches } from "../syntax/datum";
import { skim } from "../syntax/skimmer";
import { lineEnd, lineStart, nextLine } from "../syntax/text";
import type { SourceFile } from "./source-file";

export interface Suppression extends Span {
  /** None means every rule. */
  readonly codes: readonly (Span & { readonly code: string })[];
  /** A finding that starts in here is silenced. */
  readonly covers: Span;
}

export const SUPPRESSION_MARK = "defcustom-ls:";
const MARK = new RegExp(SUPPRESSION_MARK, "g");
const DIRECTIVE = /defcustom-ls:[ \t]*ignore(-form|-file)?(?![\w-])((?:[ \t,]+[a-z][\w-]*)*)/y;

export function silences({ codes, covers }: Suppression, code: string, offset: number): boolean {
  return touches(covers, offset) && (codes.length === 0 || codes.some((named) => named.code === code));
}

/** Where the comment that holds `offset` starts. */
function commentStart(file: SourceFile, offset: number): number | undefined {
  const { text } = file;
  const form = file.forms.findLast(({ start }) => start <= offset);
  if (file.language === "other" || !form || offset >= form.end)
    return Math.max(lineStart(text, offset), form?.end ?? 0);
  let found: number | undefined;
  skim(file.code, form.start, form.end, {
    comment(start, end) {
      if (start <= offset && offset < end) found = start;
    },
  });
  return found;
}

export function suppressionsOf(file: SourceFile): Suppression[] {
  const { text } = file;
  const suppressions: Suppression[] = [];
  for (const start of file.offsetsOf(MARK)) {
    DIRECTIVE.lastIndex = start;
    const [matched, reach, list = ""] = DIRECTIVE.exec(text) ?? [];
    const comment = matched ? commentStart(file, start) : undefined;
    if (!matched || comment === undefined || /[\w`'"]/.test(text.slice(comment, start))) continue;
    const end = start + matched.length;
    const codes = [...list.matchAll(/[\w-]+/g)].map(({ 0: code, index }) => {
      const from = end - list.length + index;
      return { code, start: from, end: from + code.length };
    });
    const isAlone = text.slice(lineStart(text, start), comment).trim() === "";
    suppressions.push({ start, end, codes, covers: coverage(file, start, reach, isAlone) });
  }
  return suppressions;
}

function coverage(file: SourceFile, offset: number, reach: string | undefined, isAlone: boolean): Span {
  const { text } = file;
  if (reach === "-file") return { start: 0, end: text.length };
  if (reach === "-form") {
    const from = isAlone ? offset : lineStart(text, offset);
    const form = file.forms.find(({ end }) => end > from);
    return { start: form?.start ?? offset, end: form?.end ?? offset };
  }
  let start = lineStart(text, offset);
  // Further comments, such as an autoload cookie, may stand between it and its line.
  if (isAlone)
    do start = nextLine(text, start);
    while (/^\s*;/.test(text.slice(start, lineEnd(text, start))) && file.language !== "other");
  return { start, end: lineEnd(text, start) };
}
