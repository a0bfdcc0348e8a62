/** The rules that are worth running on a file: those that could give a finding which is shown. */

import type { SourceFile } from "../source/source-file";
import { suppressionsOf } from "../source/suppressions";
import { remember } from "../syntax/memo";
import { RULES } from "./all";
import { DOCUMENT_RULES } from "./documents/all";
import { unusedSuppression } from "./files/unused-suppression";
import { isAdvice, type Rule, type Severity, type Subjects, type Visitors } from "./rule";
import type { RuleLevels } from "./silencing";

/** Where it holds for a severity, it holds for the graver ones. */
export type IsShown = (code: string, severity: Severity) => boolean;

type VisitorsOf<Kind extends keyof Subjects> = readonly { rule: Rule; visit: NonNullable<Visitors[Kind]> }[];

const SETS = new Map<string, RuleSet>();

/** A rule of advice gives nothing graver, or its findings would depend on whether advice is shown. */
export function severityWithin(rule: Rule, wanted = rule.severity): Severity {
  return isAdvice(rule.severity) && !isAdvice(wanted) ? rule.severity : wanted;
}

export function isWorthRunning({ code, severity }: Rule, levels: RuleLevels, isShown: IsShown): boolean {
  const level = levels[code] ?? severity;
  return level !== "off" && isShown(code, level);
}

export class RuleSet {
  readonly #visitors = new Map<keyof Subjects, unknown>();

  private constructor(private readonly rules: readonly Rule[]) {}

  /** The same object for the same rules. */
  static for(file: SourceFile, levels: RuleLevels, isShown: IsShown = () => true): RuleSet {
    const isWanted = (rule: Rule): boolean => isWorthRunning(rule, levels, isShown);
    // Only a rule's own findings tell whether a comment that silences it is needed.
    const needsAll = !RULES.every(isWanted) && isWanted(unusedSuppression) && suppressionsOf(file).length > 0;
    const rules =
      file.checks === "documentation" ? DOCUMENT_RULES.filter(isWanted) : needsAll ? RULES : RULES.filter(isWanted);
    return remember(SETS, rules.map(({ code }) => code).join(), () => new RuleSet(rules));
  }

  visitorsOf<Kind extends keyof Subjects>(kind: Kind): VisitorsOf<Kind> {
    return remember(this.#visitors, kind, () =>
      this.rules.flatMap((rule) => (rule[kind] ? [{ rule, visit: rule[kind] }] : [])),
    ) as VisitorsOf<Kind>;
  }
}
