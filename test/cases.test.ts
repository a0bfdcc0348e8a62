// Model-written and model-labelled faults, each with a bad and a good side.
import { describe, expect, test } from "vitest";
import { fixFile } from "../server/workspace/fixer";
import { EMACS } from "./support/emacs";
import { archivesIn } from "./support/files";
import { expectFixesToWork } from "./support/fixes";
import { problemsIn, workspaceWith } from "./support/workspace";

function side(files, name) {
  return Object.fromEntries(
    Object.entries(files).flatMap(([path, text]) =>
      path.startsWith(`${name}/`) ? [[path.slice(name.length + 1), text]] : [],
    ),
  );
}

function paragraphAround(text, line) {
  const offset = text
    .split("\n")
    .slice(0, line - 1)
    .join("\n").length;
  return { start: text.lastIndexOf("\n\n", offset) + 1, end: text.indexOf("\n\n", offset + 1) + 1 || text.length };
}

describe.each([
  ["the fixture library", process.env.DEFCUSTOM_LS_EMACS],
  ["the installed Emacs", EMACS],
])("with %s", (_, emacs) => {
  test.skipIf(!emacs).each(archivesIn("test/cases"))("$name", ({ header, files }) => {
    const good = workspaceWith(side(files, "good"), emacs);
    expect(good.files.flatMap((file) => problemsIn(good.workspace, file))).toEqual([]);

    const [, faultFile, faultLine] = /^Fault: (\S+):(\d+)$/m.exec(header) ?? [];
    if (!faultFile) return;
    const bad = workspaceWith(side(files, "bad"), emacs);
    const file = bad.files.find(({ baseName }) => baseName === faultFile);
    const { start, end } = paragraphAround(file.text, Number(faultLine));
    const foundIn = (each) =>
      /^Level: advice$/m.test(header) ? bad.workspace.findings(each) : problemsIn(bad.workspace, each);
    const problems = bad.files.flatMap(foundIn);
    // One mistake, one finding; a case may make its mistake in each of several elements.
    expect(new Set(problems.map(({ code }) => code)).size, problems.map(({ message }) => message).join("\n")).toBe(1);
    expect(foundIn(file).some((problem) => problem.start <= end && problem.end >= start)).toBe(true);
    expectFixesToWork(bad.workspace, file);

    const never = /^Never: (.+)$/m.exec(header)?.[1];
    if (!never) return;
    fixFile(bad.workspace, file, true);
    expect(file.text).not.toContain(never);
  });
});
