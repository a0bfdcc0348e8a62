/** Applies suppression comments and configured levels to findings, and writes new comments. */

import type { World } from "../lisp/scope";
import { propLineReach } from "../locals/prop-line";
import type { SourceFile } from "../source/source-file";
import { SUPPRESSION_MARK, silences, suppressionsOf } from "../source/suppressions";
import { partitionPoint } from "../syntax/search";
import { skim } from "../syntax/skimmer";
import { insert, lineBreakOf, lineStart, nextLine } from "../syntax/text";
import { reportUnused, unusedSuppression } from "./files/unused-suppression";
import type { Finding, Fix, Severity } from "./rule";

export function applySuppressions(file: SourceFile, world: World, findings: Finding[]): Finding[] {
  const suppressions = suppressionsOf(file).map((suppression) => ({ ...suppression, used: new Set<string>() }));
  if (suppressions.length === 0) return findings;
  // One pass along the text, as a file may have thousands of each.
  const unsilenced = (all: readonly Finding[]): Finding[] => {
    const ahead = suppressions.toSorted((a, b) => b.covers.start - a.covers.start);
    let open: typeof suppressions = [];
    return all
      .toSorted((a, b) => a.start - b.start)
      .filter(({ code, start }) => {
        open = open.concat(ahead.splice(partitionPoint(ahead, ({ covers }) => covers.start > start)));
        open = open.filter(({ covers }) => start <= covers.end);
        const covering = open.filter(
          (each) => silences(each, code, start) && (each.codes.length > 0 || code !== unusedSuppression.code),
        );
        for (const { used } of covering) used.add(code);
        return covering.length === 0;
      });
  };
  const remaining = unsilenced(findings);
  // Without Emacs's library many rules are silent, and a comment may be needed where it is installed.
  const unused =
    world.hasEmacs && file.language !== "other"
      ? suppressions.flatMap((suppression) => reportUnused(file.text, suppression, suppression.used))
      : [];
  return [...remaining, ...unsilenced(unused)];
}

export type RuleLevels = Readonly<Record<string, Severity | "off" | undefined>>;

export function applyLevels(findings: readonly Finding[], levels: RuleLevels): Finding[] {
  return findings.flatMap((finding) => {
    const severity = levels[finding.code] ?? finding.severity;
    return severity === "off" ? [] : [{ ...finding, severity }];
  });
}

/** The comments that would silence a finding, narrowest first. */
export function suppressionFixes(file: SourceFile, { code, start }: Finding): Fix[] {
  const { text } = file;
  if (file.language === "other") return [];
  const comment = (reach: string, where: string, offset: number, sign = ";;"): Fix => {
    const indent = /^[ \t]*/.exec(text.slice(offset, offset + 200))?.[0] ?? "";
    const opening = offset === lineStart(text, offset) ? "" : lineBreakOf(text);
    return {
      title: `Ignore ${code} ${where}`,
      edits: [
        insert(offset, `${opening}${indent}${sign} ${SUPPRESSION_MARK} ignore${reach} ${code}${lineBreakOf(text)}`),
      ],
    };
  };
  // The `-*-` line must stay first.
  const isTopTaken = (file.org ? /^.*-\*-/ : /^\ufeff?(?:;|#!)/).test(text);
  const top = isTopTaken ? nextLine(text, propLineReach(text)) : Number(text.startsWith("\ufeff"));
  const inFile = comment("-file", "in this file", top, file.org ? "#" : ";;");
  const form = file.formAt(start);
  if (!form || start >= form.end || form.chunk.inCookie) return [inFile];
  const line = lineStart(text, start);
  let isInString = false;
  skim(file.code, form.start, form.end, {
    string(from, to) {
      isInString ||= from < line && line < to;
    },
  });
  // A block that is a part of another form may be put into a string.
  if (!form.standing.isChecked) return [inFile];
  const inForm = comment("-form", "in this form", lineStart(text, form.start));
  return isInString ? [inForm, inFile] : [comment("", "on this line", line), inForm, inFile];
}
