import { expect } from "vitest";
import { isAdvice } from "../../server/rules/rule";
import { applyEdits } from "../../server/syntax/text";

/** Applies each fix alone: its finding must go, and no new problem come but those with an `ignored` code. */
export function expectFixesToWork(workspace, file, ignored: readonly string[] = []) {
  const original = file.text;
  const before = workspace.findings(file);
  for (const finding of before) {
    for (const fix of finding.fixes) {
      workspace.edit(file, applyEdits(original, fix.edits));
      const left = before.filter((other) => other !== finding).map(({ code }) => code);
      const added = workspace.findings(file).filter(({ code, severity }) => {
        if (ignored.includes(code)) return false;
        if (left.includes(code)) return !left.splice(left.indexOf(code), 1);
        return !isAdvice(severity) || code === finding.code;
      });
      expect(added, `after "${fix.title}":\n${file.text}`).toEqual([]);
    }
  }
  workspace.edit(file, original);
}
