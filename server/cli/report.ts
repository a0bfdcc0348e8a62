/** Findings with lines and columns. */
import { whereIs } from "../rules/related";
import { type Finding, isAdvice, type Severity } from "../rules/rule";
import type { SourceFile } from "../source/source-file";
import { countCodePoints, lineEnd, lineStart } from "../syntax/text";

/** Lines and columns start at 1. Columns count characters, and the end is the first one after the finding. */
export interface Remark {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
}

export interface Report extends Remark {
  readonly severity: Severity;
  readonly code: string;
  readonly related: readonly Remark[];
}

export interface Quoted extends Remark {
  readonly sourceLine: string;
}

export interface DetailedReport extends Report, Quoted {
  readonly related: readonly Quoted[];
  /** What `--fix` can do about it. Advice is never fixed. */
  readonly fix: "safe" | "unsafe" | undefined;
}

interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

const TOP: Place = { offset: 0, line: 1, column: 1 };

function advance(text: string, from: Place, offset: number): Place {
  const passed = text.slice(from.offset, offset);
  const lastBreak = passed.lastIndexOf("\n");
  let { line } = from;
  for (let index = passed.indexOf("\n"); index >= 0; index = passed.indexOf("\n", index + 1)) line++;
  return { offset, line, column: (lastBreak < 0 ? from.column : 1) + countCodePoints(passed.slice(lastBreak + 1)) };
}

function quote(file: string, text: string, start: Place, endOffset: number, message: string): Quoted {
  const { line: endLine, column: endColumn } = advance(text, start, endOffset);
  const sourceLine = text.slice(lineStart(text, start.offset), lineEnd(text, start.offset));
  return { file, line: start.line, column: start.column, endLine, endColumn, message, sourceLine };
}

/** `findings` must be in the order of the text. */
export function locate(
  file: SourceFile,
  findings: readonly Finding[],
  nameOf: (path: string) => string,
): DetailedReport[] {
  const name = nameOf(file.path);
  let start = TOP;
  return findings.map(({ severity, code, message, fixes, related = [], ...span }) => {
    start = advance(file.text, start, span.start);
    const fix =
      isAdvice(severity) || fixes.length === 0 ? undefined : fixes.some(({ isSafe }) => isSafe) ? "safe" : "unsafe";
    const others = related.map((each) => {
      const { file: other, ...at } = whereIs(each, file);
      return quote(nameOf(other.path), other.text, advance(other.text, TOP, at.start), at.end, each.message);
    });
    return { ...quote(name, file.text, start, span.end, message), severity, code, fix, related: others };
  });
}
