/** Comments that silence rules. */

import { type Span, touches } from "../syntax/datum";
import { remember } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";
import { skim } from "../syntax/skimmer";
import { lineEnd, lineStart, nextLine } from "../syntax/text";
import type { Form, SourceFile } from "./source-file";

export interface Suppression extends Span {
  /** None means every rule. */
  readonly codes: readonly (Span & { readonly code: string })[];
  /** A finding that starts in here is silenced. */
  readonly covers: Span;
}

export const SUPPRESSION_MARK = "defcustom-ls:";
const MARK = new RegExp(SUPPRESSION_MARK, "g");
const TEXINFO_COMMENT = /^@c(?:omment)? /;
const DIRECTIVE = /defcustom-ls:[ \t]*ignore(-form|-file)?(?![\w-])((?:[ \t,]+[a-z][\w-]*)*)/y;

export function silences({ codes, covers }: Suppression, code: string, offset: number): boolean {
  return touches(covers, offset) && (codes.length === 0 || codes.some((named) => named.code === code));
}

function lastUpTo<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  return spans[partitionPoint(spans, ({ start }) => start <= offset) - 1];
}

function commentsIn({ file, start, end }: Form): Span[] {
  const comments: Span[] = [];
  skim(file.code, start, end, { comment: (from, to) => comments.push({ start: from, end: to }) });
  return comments;
}

/** Where the comment that holds `offset` starts. */
function commentStart(file: SourceFile, offset: number, comments: Map<Form, Span[]>): number | undefined {
  const { text } = file;
  const form = lastUpTo(file.forms, offset);
  if (file.language === "other" || !form || offset >= form.end)
    return Math.max(lineStart(text, offset), form?.end ?? 0);
  const comment = lastUpTo(
    remember(comments, form, () => commentsIn(form)),
    offset,
  );
  return comment && offset < comment.end ? comment.start : undefined;
}

export function suppressionsOf(file: SourceFile): Suppression[] {
  const { text } = file;
  const suppressions: Suppression[] = [];
  const comments = new Map<Form, Span[]>();
  let below: Span | undefined;
  for (const start of file.offsetsOf(MARK)) {
    DIRECTIVE.lastIndex = start;
    const [matched, reach, list = ""] = DIRECTIVE.exec(text) ?? [];
    const comment = matched ? commentStart(file, start, comments) : undefined;
    if (!matched || comment === undefined || /[\w`'"]/.test(text.slice(comment, start).replace(TEXINFO_COMMENT, "")))
      continue;
    const end = start + matched.length;
    const codes = [...list.matchAll(/[\w-]+/g)].map(({ 0: code, index }) => {
      const from = end - list.length + index;
      return { code, start: from, end: from + code.length };
    });
    const isAlone = text.slice(lineStart(text, start), comment).trim() === "";
    const isAbove = isAlone && !reach;
    // All that stand in one run of comments are for the same line.
    if (isAbove && (!below || below.start <= start)) below = lineBelow(file, start);
    suppressions.push({ start, end, codes, covers: isAbove && below ? below : coverage(file, start, reach, isAlone) });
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
  return { start: lineStart(text, offset), end: lineEnd(text, offset) };
}

/** Further comments, such as an autoload cookie, may stand between a suppression and its line. */
function lineBelow({ text, language }: SourceFile, offset: number): Span {
  let start = offset;
  do start = nextLine(text, start);
  while (/^\s*;/.test(text.slice(start, lineEnd(text, start))) && language !== "other");
  return { start, end: lineEnd(text, start) };
}
