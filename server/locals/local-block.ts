/** The Local Variables block at the end of a file. */
import { BLOCK_REACH } from "../emacs/local-variables";
import type { Span } from "../syntax/datum";
import { insert, lineEnd, lineStart, nextLine, replace } from "../syntax/text";
import { ASSIGNMENT_START, readAssignment } from "./local-assignment";
import { ignored, type LocalEntry, type LocalVariables, malformed, NO_LOCALS } from "./local-entries";

export interface BlockHeader extends Span {
  readonly prefix: string;
  readonly suffix: string;
}

/** Tells whether text at an offset could be a real block: in Lisp, whether it lies between the forms. */
export type IsOutsideCode = (offset: number) => boolean;

export const HEADER = /local variables:/gi;
const MOST_HEADERS = 100;

function headerFrom(text: string, from: number): BlockHeader | undefined {
  HEADER.lastIndex = from;
  const found = HEADER.exec(text);
  if (!found) return undefined;
  const [start, end] = [found.index, HEADER.lastIndex];
  const prefix = text.slice(lineStart(text, start), start).replace(/^\ufeff/, "");
  return { start, end, prefix, suffix: text.slice(end, lineEnd(text, end)).replace(/^[ \t]+/, "") };
}

/** `BLOCK_REACH` characters before the end, counting a CRLF or a surrogate pair as one. */
function reachStart(text: string): number {
  const tail = text.slice(-2 * BLOCK_REACH);
  if (!/[\r\ud800-\udbff]/.test(tail)) return Math.max(0, text.length - BLOCK_REACH);
  let start = text.length;
  for (let count = 0; count < BLOCK_REACH && start > 0; count++)
    start -= start > 1 && (text.startsWith("\r\n", start - 2) || (text.codePointAt(start - 2) ?? 0) > 0xffff) ? 2 : 1;
  return start;
}

/** The header that Emacs takes, be it a real one or a mere mention. */
export function effectiveHeader(text: string): BlockHeader | undefined {
  const start = reachStart(text);
  return headerFrom(text, start + Math.max(0, text.slice(start).lastIndexOf("\n\f")));
}

function* linesAfter(text: string, offset: number): Generator<Span & { text: string }> {
  for (let start = nextLine(text, offset); start < text.length; start = nextLine(text, start)) {
    const end = lineEnd(text, start);
    yield { start, end, text: text.slice(start, end) };
  }
}

/** The line without the header's prefix and suffix; undefined when it lacks either. */
function stripped(line: string, { prefix, suffix }: BlockHeader): string | undefined {
  const folded = line.toLowerCase();
  const fits =
    line.length >= prefix.length + suffix.length &&
    folded.startsWith(prefix.toLowerCase()) &&
    folded.endsWith(suffix.toLowerCase());
  return fits ? line.slice(prefix.length, line.length - suffix.length) : undefined;
}

/** The start of the `End:` line. */
export function blockEnd(text: string, header: BlockHeader): number | undefined {
  let count = 0;
  for (const line of linesAfter(text, header.end)) {
    if (/^[ \t]*End:[ \t]*$/i.test(stripped(line.text, header) ?? "")) return line.start;
    if (++count > BLOCK_REACH) break;
  }
  return undefined;
}

/** It has a line to itself, and an entry follows. */
function looksReal(text: string, header: BlockHeader): boolean {
  const [next] = linesAfter(text, header.end);
  const isBare =
    /^[^\w"'`]*(?:(?:REM|dnl|@c|@comment|c)\s+)?$|^[.']\\" *$/i.test(header.prefix) && !/[\w"'`]/.test(header.suffix);
  ASSIGNMENT_START.lastIndex = 0;
  return isBare && ASSIGNMENT_START.test(next?.text.replace(/^\W*(?:(?:REM|dnl|c|comment)\s+)?/i, "") ?? "");
}

/** `headers` has the offset of each `HEADER`, for finding a block that Emacs overlooks. */
export function readLocalBlock(text: string, headers: readonly number[], isOutsideCode: IsOutsideCode): LocalVariables {
  const header = effectiveHeader(text);
  const end = header && blockEnd(text, header);
  if (header && end !== undefined) return readEntries(text, header, end);
  if (header && looksReal(text, header) && isOutsideCode(header.start)) return unterminated(text, header);
  return overlookedBlock(text, headers, header, isOutsideCode);
}

function unterminated(text: string, header: BlockHeader): LocalVariables {
  const ending = `${header.prefix}End:${header.suffix && ` ${header.suffix}`}`;
  const outcome = "so Emacs ignores the whole block";
  let last = lineEnd(text, header.end);
  let isInside = true;
  for (const line of linesAfter(text, header.end)) {
    if (/^\W*End\W*$/i.test(line.text)) {
      return malformed(line, false, `The last line must be exactly \`${ending}\`, ${outcome}.`, {
        title: `Write ${ending}`,
        edits: [replace(line, ending)],
      });
    }
    isInside &&= stripped(line.text, header)?.includes(":") === true;
    if (isInside) last = line.end;
  }
  return malformed(header, false, `No \`${ending}\` line follows, ${outcome}.`, {
    title: "End the block",
    edits: [insert(last, `\n${ending}`)],
  });
}

function readEntries(text: string, header: BlockHeader, end: number): LocalVariables {
  const outcome = "so Emacs signals an error and sets none of the file's variables";
  const segments: { from: number; to: number }[] = [];
  let content = "";
  for (const line of linesAfter(text, header.end)) {
    if (line.start >= end) break;
    const inner = stripped(line.text, header);
    if (inner === undefined) {
      const missing = line.text.startsWith(header.prefix)
        ? `end with \`${header.suffix}\``
        : `start with \`${header.prefix}\``;
      return malformed(line, true, `This line does not ${missing} as the block's first does, ${outcome}.`);
    }
    segments.push({ from: content.length, to: line.start + header.prefix.length });
    content += `${inner}\n`;
  }
  const locateOffset = (offset: number): number => {
    const { from, to } = segments.findLast((segment) => segment.from <= offset) ?? { from: 0, to: 0 };
    return to + offset - from;
  };
  const locate = (span: Span): Span => ({ start: locateOffset(span.start), end: locateOffset(span.end) });

  const entries: LocalEntry[] = [];
  for (let position = 0; position < content.length; ) {
    const assignment = readAssignment(content, position, "block", locate);
    if (!assignment.entry) return malformed(assignment.span, true, `${assignment.fault}, ${outcome}.`);
    entries.push(assignment.entry);
    position = nextLine(content, assignment.end);
  }
  return { entries, problems: [] };
}

/** An example in a comment or a manual is indented, quoted, fenced, or introduced by the text before it. */
function isExample(text: string, header: BlockHeader, end: number): boolean {
  const [following] = linesAfter(text, end);
  if (/^\s*[`"']/.test(following?.text ?? "")) return true;
  const before = text.slice(0, lineStart(text, header.start));
  if (before.trim() === "") return false;
  const previous = before.trimEnd().slice(lineStart(before, before.trimEnd().length));
  const isFenced =
    (before.match(/^(?:```|~~~)/gm)?.length ?? 0) % 2 === 1 ||
    /^(?:@\w*(?:example|group|verbatim)|#\+begin)/i.test(previous);
  const continuesComment =
    before.endsWith(`${previous}\n`) && previous.startsWith(header.prefix.trim()) && !/ends here/.test(previous);
  const isInCommentary = /^;;; Commentary/m.test(before) && !/^;;; Code|^\(/m.test(before);
  return !/^[^\w\s]+ ?$/.test(header.prefix) || isFenced || continuesComment || isInCommentary || /:$/.test(previous);
}

function overlookedBlock(
  text: string,
  headers: readonly number[],
  mention: BlockHeader | undefined,
  isOutsideCode: IsOutsideCode,
): LocalVariables {
  const found: LocalVariables[] = [];
  const lines = new Set(headers.slice(0, MOST_HEADERS).map((offset) => lineStart(text, offset)));
  for (const header of [...lines].flatMap((start) => headerFrom(text, start) ?? [])) {
    const end = looksReal(text, header) && isOutsideCode(header.start) ? blockEnd(text, header) : undefined;
    if (end === undefined || isExample(text, header, end) || readEntries(text, header, end).entries.length === 0)
      continue;
    const reason =
      mention && mention.start < header.start
        ? "it takes the earlier mention of these words for the header"
        : header.start < reachStart(text)
          ? `it starts more than ${BLOCK_REACH} characters before the end of the file`
          : "a form feed follows it, and only the last page counts";
    found.push(ignored(header, `Emacs ignores this block: ${reason}.`));
  }
  // Several such blocks are a collection of examples.
  return (found.length === 1 && found[0]) || NO_LOCALS;
}
