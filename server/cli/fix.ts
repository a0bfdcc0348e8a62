/** `check --fix` and `check --diff`. */

import type * as Diff from "diff";
import { overwrite } from "../workspace/disk/overwrite";
import { readText } from "../workspace/disk/read-text";
import { fixFile } from "../workspace/fixer";
import type { Workspace } from "../workspace/workspace";
import type { Target } from "./targets";
import { printable, showProgress, stdout } from "./terminal";

/** A fix in one file can uncover one in another. */
const MOST_PASSES = 5;

/** Fixes the texts in memory, and returns the changed targets with their counts of fixes. */
export function fixAll(
  workspace: Workspace,
  targets: readonly Target[],
  includeUnsafe: boolean,
  codes: ReadonlySet<string>,
): Map<Target, number> {
  const counts = new Map<Target, number>();
  for (let pass = 0, isSettled = false; !isSettled && pass < MOST_PASSES; pass++) {
    isSettled = true;
    for (const [done, target] of targets.entries()) {
      showProgress("Fixing", done, targets.length);
      const count = fixFile(workspace, target.file, includeUnsafe, codes);
      workspace.release(target.file);
      if (count === 0) continue;
      counts.set(target, (counts.get(target) ?? 0) + count);
      isSettled = targets.length === 1;
    }
  }
  return counts;
}

/** With the lone CRs that the model reads as LFs put back. */
function fixedText({ file }: Target): string {
  return file.endsLinesWithCr ? file.text.replaceAll("\n", "\r") : file.text;
}

function encoded({ content }: Target, text: string): Buffer {
  const bytes = content.encode(text);
  if (!bytes) throw new Error("it could not be written back byte for byte");
  return bytes;
}

export function fixedBytes(target: Target): Buffer {
  return encoded(target, fixedText(target));
}

export function save(target: Target): void {
  const { path } = target.file;
  const bytes = fixedBytes(target);
  const { text } = readText(path);
  // Another name of a hard link has had its turn.
  if (text === fixedText(target)) return;
  if (text !== target.content.text) throw new Error("it changed during the run");
  overwrite(path, bytes);
}

/** A program that applies the patch compares bytes, while a terminal shows characters. */
export function diffOf(target: Target, name: string): string | Buffer {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY }: typeof Diff = require("diff");
  const patch = (before: string, after: string): string =>
    createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
  const [before, after] = [target.content.text, fixedText(target)];
  if (stdout.isTerminal()) return patch(before, after).replace(/[^\t\n]+/g, printable);
  const asBytes = (text: string): string => encoded(target, text).toString("latin1");
  return Buffer.from(patch(asBytes(before), asBytes(after)), "latin1");
}
