import { expect, test } from "vitest";
import { RULES } from "../server/rules/all";
import { decode } from "../server/workspace/disk/decode";
import { GROUP } from "./support/files";
import { expectFixesToWork } from "./support/fixes";
import { workspaceWith } from "./support/workspace";

function open({ fileName, beside }, text) {
  const { workspace, file } = workspaceWith({ [fileName ?? "my.el"]: "", ...(beside && { "my.el": beside }) });
  return { workspace, file: workspace.open(file.path, decode(Buffer.from(fileName ? text : GROUP + text))) };
}

// Those that compare two revisions are in releases.test.ts.
test.each(RULES.filter(({ doc }) => !doc.before))("the examples of $code", ({ code, severity, doc }) => {
  const bad = open(doc, doc.bad);
  expect(bad.workspace.findings(bad.file)).toMatchObject([{ code, severity }]);
  expectFixesToWork(bad.workspace, bad.file);
  const good = open(doc, doc.good);
  expect(good.workspace.findings(good.file)).toEqual([]);
});
