import type { Suppression } from "../../source/suppressions";
import { lineEnd, lineStart, nextLine, replace } from "../../syntax/text";
import type { Finding } from "../rule";
import { defineRule } from "../rule";

export const unusedSuppression = defineRule({
  code: "unused-suppression",
  severity: "hint",
  doc: {
    what: "Finds a comment that silences nothing.",
    why: "It would hide a later mistake, or it misspells the code that it was meant to name.",
    bad: `;; defcustom-ls: ignore missing-type\n(defcustom my-width 40 "Width." :type 'integer)`,
    good: `;; defcustom-ls: ignore missing-type\n(defcustom my-width 40 "Width.")`,
  },
});

/** It has no visitor, as it runs after all other rules. `used` holds the codes that the comment did silence. */
export function reportUnused(text: string, suppression: Suppression, used: ReadonlySet<string>): Finding[] {
  const { code, severity } = unusedSuppression;
  const { start, end, codes } = suppression;
  if (codes.some((named) => named.code === code)) return [];
  if (used.size > 0) {
    const idle = codes.filter((named) => !used.has(named.code));
    return idle.map((named) => ({
      ...named,
      code,
      severity,
      message: `There is no \`${named.code}\` finding to silence here.`,
      fixes: [],
    }));
  }
  const line = lineStart(text, start);
  const before = text.slice(line, start).replace(/(?<!\s)\s*(?<!;);+\s*$/, "");
  const comment =
    before === ""
      ? { start: line, end: nextLine(text, start) }
      : { start: line + before.length, end: lineEnd(text, start) };
  const fixes = comment.start < start ? [{ title: "Remove the comment", edits: [replace(comment, "")] }] : [];
  return [{ start, end, code, severity, message: "This comment silences nothing.", fixes }];
}
