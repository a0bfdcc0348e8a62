// What the rules about documentation find, beside what real Emacs does with the same text.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { badExample } from "../../server/rules/documents/bad-example";
import { staleName } from "../../server/rules/documents/stale-name";
import { EMACS } from "../support/emacs";
import { folderWith, GROUP } from "../support/files";

function holds(code, probe) {
  const args = ["-Q", "--batch", "-l", "./my.el", "--eval", `(kill-emacs (if ${probe} 0 1))`];
  return spawnSync("emacs", args, { cwd: folderWith({ "my.el": GROUP + code }) }).status === 0;
}

describe.skipIf(!EMACS)("in real Emacs", () => {
  test("Help links only the name of the good example of stale-name", () => {
    const isLinked = `(progn (describe-function 'my-move) (set-buffer "*Help*") (search-forward "side that")
      (search-forward "my-") (button-at (point)))`;
    expect([staleName.doc.bad, staleName.doc.good].map((code) => holds(code, isLinked))).toEqual([false, true]);
  });

  test("only the good example of bad-example can be copied without a warning", () => {
    const { beside, bad, good } = badExample.doc;
    const copied = (readme) => `${beside}\n${readme.split("\n").at(-1)}`;
    const isQuiet = `(not (get-buffer "*Warnings*"))`;
    expect([bad, good].map((readme) => holds(copied(readme), isQuiet))).toEqual([false, true]);
  });
});
