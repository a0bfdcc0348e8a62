/** The output formats, each a function of the findings alone. */

import { RULES } from "../rules/all";
import { isAdvice, type Severity } from "../rules/rule";
import { VERSION } from "../workspace/bundle/build";
import type { Remark, Report } from "./report";
import { printable } from "./terminal";

function json(reports: readonly Report[]): string {
  const place = ({ file, line, column, endLine, endColumn }: Remark) => ({ file, line, column, endLine, endColumn });
  const plain = reports.map((report) => {
    const { severity, code, message } = report;
    const related = report.related.map((each) => ({ ...place(each), message: each.message }));
    return { ...place(report), severity, code, message, ...(related.length > 0 && { related }) };
  });
  return `${JSON.stringify(plain, undefined, 2)}\n`;
}

/** As compilers write it, so that `next-error` goes there too. */
export function noteLine({ file, line, column, message }: Remark): string {
  return `${printable(file)}:${line}:${column}: note: ${printable(message)}\n`;
}

export function textLine(
  { file, line, column, severity, message, code }: Report,
  paint = (word: Severity): string => word,
): string {
  return `${printable(file)}:${line}:${column}: ${paint(severity)}: ${printable(message)} [${code}]\n`;
}

function github(reports: readonly Report[]): string {
  const data = (text: string): string => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
  const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);
  const annotation = ({ file, line, column, endLine, endColumn, severity, code, message, related }: Report): string => {
    // An annotation has one place, and a step only a few annotations.
    const text = [message, ...related.map((each) => `${each.file}:${each.line}: ${each.message}`)].join("\n");
    // GitHub only takes columns within one line.
    const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
    return `::${isAdvice(severity) ? "notice" : severity} file=${property(file)},line=${line},endLine=${endLine}${columns},title=${code}::${data(text)}\n`;
  };
  return reports.map(annotation).join("");
}

function sarif(reports: readonly Report[]): string {
  const level = (severity: Severity): string => (isAdvice(severity) ? "note" : severity);
  // A single brace would start a placeholder.
  const literal = (text: string): string => text.replace(/[{}]/g, "$&$&");
  const block = (code: string): string => `\`\`\`elisp\n${code.trimEnd()}\n\`\`\``;
  const rules = RULES.map(({ code, severity, doc }) => ({
    id: code,
    shortDescription: { text: literal(doc.what) },
    fullDescription: { text: literal(`${doc.what} ${doc.why}`) },
    help: {
      text: literal(`${doc.what} ${doc.why}\n\nWrong:\n${doc.bad.trimEnd()}\n\nRight:\n${doc.good.trimEnd()}`),
      markdown: literal(`${doc.what} ${doc.why}\n\nWrong:\n\n${block(doc.bad)}\n\nRight:\n\n${block(doc.good)}`),
    },
    defaultConfiguration: { level: level(severity) },
  }));
  // In SARIF text, brackets make links.
  const prose = (text: string): string => literal(text).replace(/[[\]]/g, "\\$&");
  const location = ({ file, line, column, endLine, endColumn }: Remark) => ({
    physicalLocation: {
      artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/") },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const results = reports.map(({ severity, code, related, ...remark }) => ({
    ruleId: code,
    ruleIndex: rules.findIndex(({ id }) => id === code),
    level: level(severity),
    // GitHub shows a related location only where the message links to it.
    message: {
      text: [prose(remark.message), ...related.map((each, id) => `[${prose(each.message)}](${id + 1})`)].join(" "),
    },
    locations: [location(remark)],
    ...(related.length > 0 && {
      relatedLocations: related.map((each, id) => ({
        id: id + 1,
        ...location(each),
        message: { text: prose(each.message) },
      })),
    }),
  }));
  const run = {
    tool: { driver: { name: "defcustom-ls", version: VERSION, rules } },
    columnKind: "unicodeCodePoints",
    results,
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}

export const FORMATS = {
  text: (reports: readonly Report[]): string =>
    reports.map((report) => textLine(report) + report.related.map(noteLine).join("")).join(""),
  json,
  github,
  sarif,
} as const;
