/** Runs the release rules, and adds what they find to a file's other findings. */

import type { Comparison } from "../../releases/comparison";
import type { SourceFile } from "../../source/source-file";
import { silences, suppressionsOf } from "../../source/suppressions";
import { shift } from "../../syntax/datum";
import { remember } from "../../syntax/memo";
import { shorten } from "../../syntax/phrases";
import { lineBreakOf } from "../../syntax/text";
import type { OnCrash } from "../checker";
import { fitToExpansions, isAddedByMacro } from "../expansions";
import { placeFix } from "../placing";
import type { Finding } from "../rule";
import type { RuleLevels } from "../silencing";
import { applyLevels } from "../silencing";
import { RELEASE_RULES } from "./all";
import type { ReleaseCheck } from "./release-rule";

export type ReleaseFindings = ReadonlyMap<SourceFile, readonly Finding[]>;

export function compare(comparison: Comparison, onCrash: OnCrash): ReleaseFindings {
  const found = new Map<SourceFile, Finding[]>();
  const since = shorten(comparison.before.revision.replace(/^([\da-f]{12})[\da-f]{28,}$/, "$1"), 40);
  for (const rule of RELEASE_RULES) {
    const report: ReleaseCheck["report"] = (where, span, message, { severity = rule.severity, fix } = {}) => {
      const [file, form] = "form" in where ? [where.form.file, where.form] : [where, undefined];
      const macroCall = "form" in where ? where.declaration.call.context.expansion : undefined;
      // A package's own macro need not take what we would add to it.
      const offered = [fix]
        .flat()
        .flatMap((each) => (each && fitToExpansions(each, new Set(macroCall && [macroCall]))) ?? []);
      const fixes = offered.flatMap((each) => placeFix(each, form, file, lineBreakOf(file.text)));
      const shown = macroCall && isAddedByMacro(span, new Set([macroCall])) ? (macroCall.items[0] ?? span) : span;
      remember(found, file, () => []).push({
        ...shift(shown, form?.start ?? 0),
        code: rule.code,
        severity,
        message,
        fixes,
      });
    };
    try {
      for (const entry of comparison.now.entries) rule.entry?.(entry, { comparison, since, report });
      rule.project?.({ comparison, since, report });
    } catch (error) {
      onCrash(rule.code, error);
    }
  }
  return found;
}

export function withReleaseFindings(
  usual: Finding[],
  added: readonly Finding[],
  file: SourceFile,
  levels: RuleLevels,
): Finding[] {
  if (added.length === 0 && !usual.some(({ code }) => code === "unused-suppression")) return usual;
  const suppressions = suppressionsOf(file);
  const silencers = ({ code, start }: Finding): typeof suppressions =>
    suppressions.filter((each) => silences(each, code, start));
  // A comment that names a release rule is needed on the runs with `--since`.
  const needed = [
    ...added.flatMap(silencers).filter(({ codes }) => codes.length === 0),
    ...suppressions.flatMap((suppression) => {
      const named = suppression.codes.filter(({ code }) => RELEASE_RULES.some((rule) => rule.code === code));
      return named.length > 0 ? [suppression, ...named] : [];
    }),
  ];
  const kept = usual.filter(
    ({ code, start }) => code !== "unused-suppression" || !needed.some((span) => span.start === start),
  );
  const shown = applyLevels(added, levels).filter((finding) => silencers(finding).length === 0);
  return [...kept, ...shown].sort((a, b) => a.start - b.start);
}
