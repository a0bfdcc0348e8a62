/** The text format as a terminal shows it: with the offending lines, and a summary. */
import { isAdvice, type Severity } from "../rules/rule";
import type { SourceFile } from "../source/source-file";
import { listOf, plural } from "../syntax/phrases";
import { noteLine, textLine } from "./formats";
import type { DetailedReport, Quoted } from "./report";
import { colors, printable } from "./terminal";

const CONTEXT_BEFORE = 80;
const CONTEXT_WIDTH = 140;
const WIDE = /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}]/gu;

function painter(severity: Severity): (text: string) => string {
  return severity === "error" ? colors().red : severity === "warning" ? colors().yellow : colors().cyan;
}

function excerpt({ sourceLine, line, column, endLine, endColumn }: Quoted, severity: Severity): string {
  const from = Math.max(0, column - 1 - CONTEXT_BEFORE);
  const characters = [...sourceLine].slice(from, from + CONTEXT_WIDTH);
  const shown = (start: number, end?: number): string =>
    printable(characters.slice(start, end).join("").replaceAll("\t", "    "));
  const width = (text: string): number => [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
  const marked = shown(column - 1 - from, endLine === line ? endColumn - 1 - from : undefined);
  const gutter = ` ${line} | `;
  const carets = painter(severity)("^".repeat(Math.max(1, width(marked))));
  return `${colors().dim(gutter)}${shown(0)}\n${colors().dim("| ".padStart(gutter.length))}${" ".repeat(width(shown(0, column - 1 - from)))}${carets}\n`;
}

/** A clean result must not pass for more than it is. */
function withoutLisp(files: readonly SourceFile[], isDocument: (file: SourceFile) => boolean): string | undefined {
  const names = files
    .filter((file) => !isDocument(file))
    .flatMap(({ language, org, baseName }) =>
      language === "other" || (org && !org.blocks.some(({ isLisp }) => isLisp)) ? [printable(baseName)] : [],
    );
  return names.length > 0 ? `Only the local variables of ${listOf(names, "and", 4)} were checked.` : undefined;
}

export function pretty(
  reports: readonly DetailedReport[],
  files: readonly SourceFile[],
  hiddenAdvice: number,
  isDocument: (file: SourceFile) => boolean = () => false,
): string {
  const count = (test: (report: DetailedReport) => boolean): number => reports.filter(test).length;
  const totals = [
    [count(({ severity }) => severity === "error"), "error"],
    [count(({ severity }) => severity === "warning"), "warning"],
    [count(({ severity }) => isAdvice(severity)), "suggestion"],
  ] as const;
  const found = totals.filter(([total]) => total > 0).map(([total, noun]) => plural(total, noun));
  const [safe, unsafe] = (["safe", "unsafe"] as const).map((kind) => count(({ fix }) => fix === kind));
  const summary = [
    `${found.length > 0 ? listOf(found, "and") : "No problems"} in ${plural(files.length, "file")}.`,
    withoutLisp(files, isDocument),
    safe && `--fix mends ${safe}.`,
    unsafe && `--fix --unsafe-fixes mends ${unsafe}${safe ? " more" : ""}.`,
    hiddenAdvice && `--advice shows ${plural(hiddenAdvice, "suggestion")}.`,
  ];
  const details = reports.map((report) => {
    const notes = report.related.map((each) => noteLine(each) + excerpt(each, "hint"));
    return `${textLine(report, painter(report.severity))}${excerpt(report, report.severity)}${notes.join("")}\n`;
  });
  return `${details.join("")}${summary.filter(Boolean).join(" ")}\n`;
}
