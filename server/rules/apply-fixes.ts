/** Chooses the fixes that can be applied together. */
import type { Edit } from "../syntax/text";
import type { Finding } from "./checker";
import { isAdvice } from "./rule";

/** Each fix is taken whole or not at all; one that touches an earlier one waits for the next round. */
export function compatibleEdits(
  findings: readonly Finding[],
  includeUnsafe: boolean,
): { edits: Edit[]; count: number } {
  const edits: Edit[] = [];
  let count = 0;
  for (const { fixes, severity } of findings) {
    const fix = fixes.find(({ isSafe }) => isSafe || includeUnsafe);
    if (!fix || isAdvice(severity)) continue;
    if (fix.edits.some((edit) => edits.some((taken) => edit.start <= taken.end && taken.start <= edit.end))) continue;
    edits.push(...fix.edits);
    count++;
  }
  return { edits, count };
}
