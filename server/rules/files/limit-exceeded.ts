import { LIMITS } from "../../syntax/limits";
import { listOf } from "../../syntax/phrases";
import { defineRule, type Finding } from "../rule";

export const limitExceeded = defineRule({
  code: "limit-exceeded",
  severity: "warning",
  doc: {
    what: "Says that a file or a form is past one of the checker's limits, and was not checked.",
    why: "A clean result must not be mistaken for a complete one. See [limits](limits.md).",
    bad: `(setq my-list ${"'".repeat(LIMITS.nesting + 1)}deep)`,
    good: "(setq my-list 'shallow)",
  },
  file(_, { scope, report }) {
    const { forms, abandonedAt, obstacle } = scope.file;
    if (obstacle?.kind === "too-large") report({ start: 0, end: 0 }, obstacle.message);
    for (const { start, chunk } of forms) {
      if (chunk.imbalance?.kind === "too-deep")
        report({ start, end: start + 1 }, `This form nests more than ${LIMITS.nesting} deep and was not checked.`);
    }
    const reference = scope.file.org?.brokenReferences.find(({ trouble }) => trouble === "limit");
    if (reference)
      report(reference, "The noweb references expand to too much text, so not all that they give was checked.");
    if (abandonedAt === undefined) return;
    report(
      { start: abandonedAt, end: abandonedAt + 1 },
      `After ${LIMITS.unclosedForms} unclosed forms, the rest of this file was not checked.`,
    );
  },
});

const SUBJECTS = new Map([
  ["argument", "keywords"],
  ["type", "types"],
  ["value", "values"],
  ["faceSpec", "face specs"],
]);

/** One finding for all the rules and subjects that the checker gave up on, each from some offset on. */
export function reportSkipped(skippedFrom: ReadonlyMap<string, number>): Finding[] {
  if (skippedFrom.size === 0) return [];
  const start = Math.min(...skippedFrom.values());
  const tasks = [...skippedFrom.keys()].map((task) => SUBJECTS.get(task) ?? `\`${task}\``);
  const message = `Checking ${listOf(tasks, "and")} takes too much work in this file, and is incomplete from here on.`;
  return [{ code: limitExceeded.code, severity: limitExceeded.severity, message, start, end: start + 1, fixes: [] }];
}
