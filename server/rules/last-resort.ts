/** One mistake, one finding: "there is no such name" gives way to a rule that knows more about the same text. */
import { once } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";
import { RULES } from "./all";
import { type Finding, isAdvice } from "./rule";

const LAST_RESORTS = once(() => new Set(RULES.flatMap(({ code, isLastResort }) => (isLastResort ? [code] : []))));

export function withoutLastResorts(findings: Finding[]): Finding[] {
  const isLastResort = ({ code }: Finding): boolean => LAST_RESORTS().has(code);
  if (!findings.some(isLastResort)) return findings;
  const others = findings
    .filter((each) => !isLastResort(each) && !isAdvice(each.severity))
    .sort((a, b) => a.start - b.start);
  const reaches: number[] = [];
  for (const { end } of others) reaches.push(Math.max(reaches.at(-1) ?? 0, end));
  const isCovered = ({ start, end }: Finding): boolean =>
    (reaches[partitionPoint(others, (other) => other.start < end) - 1] ?? 0) > start;
  return findings.filter((each) => !isLastResort(each) || !isCovered(each));
}
