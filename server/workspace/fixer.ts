/** Applies fixes to an open file until none is left. */
import type { SourceFile } from "../model/source-file";
import { compatibleEdits } from "../rules/apply-fixes";
import type { Finding } from "../rules/checker";
import { applyEdits } from "../syntax/text";
import type { Workspace } from "./workspace";

/** One fix can uncover the next, but not for ever. */
const MOST_ROUNDS = 20;

function syntaxErrors(findings: readonly Finding[]): number {
  return findings.filter(({ code }) => code === "syntax-error").length;
}

/** Changes the text in memory only, and returns the number of fixes. */
export function fixFile(workspace: Workspace, file: SourceFile, includeUnsafe: boolean): number {
  let total = 0;
  let findings = workspace.findings(file);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { edits, count } = compatibleEdits(findings, includeUnsafe);
    if (count === 0) break;
    const before = file.text;
    workspace.edit(file, applyEdits(before, edits));
    const after = workspace.findings(file);
    if (syntaxErrors(after) > syntaxErrors(findings)) {
      workspace.edit(file, before);
      break;
    }
    findings = after;
    total += count;
  }
  return total;
}

/** The text that `check --fix` would write. The file stays as it is. */
export function previewSafeFixes(workspace: Workspace, file: SourceFile): string {
  const original = file.text;
  try {
    fixFile(workspace, file, false);
    return file.text;
  } finally {
    workspace.edit(file, original);
  }
}
