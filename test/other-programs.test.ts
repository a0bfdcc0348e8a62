// What git, GitHub and an old Node make of the command line.
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { isTooOld } from "../server/cli/old-node";
import { folderWith, GROUP, run } from "./support/files";

const BROKEN = `${GROUP}(defcustom my-size 1 "Size." :type 'integer :link "https://example.org")\n`;

describe("--diff", () => {
  test.each([
    ["a linked file", "", ["link.el"]],
    ["a subfolder", "lisp", []],
  ])("gives git a patch for %s", (_, below, args) => {
    const top = folderWith({ "lisp/my.el": BROKEN });
    spawnSync("git", ["init", "-q"], { cwd: top });
    symlinkSync("lisp/my.el", join(top, "link.el"));
    const cwd = join(top, below);
    spawnSync("git", ["apply"], { cwd, input: run(cwd, ["check", "--diff", ...args]).stdout });
    expect(readFileSync(join(top, "lisp/my.el"), "utf8")).toContain("url-link");
  });

  test("leaves out a file that cannot be patched, and says so", () => {
    const folder = folderWith({ "a.el.gz": gzipSync(BROKEN.replaceAll("my", "our")), "b.el": BROKEN });
    const { status, stdout, stderr } = run(folder, ["check", "--diff"]);
    expect([status, stdout.match(/^--- .*/gm)]).toEqual([2, ["--- a/b.el"]]);
    expect(stderr).toContain("a.el.gz: not fixed");
  });
});

test.each([
  ["a clone", { ".git/HEAD": "" }, () => ({ GITHUB_WORKSPACE: undefined }), "my.el"],
  ["a clone under GitHub Actions", { ".git/HEAD": "" }, (top) => ({ GITHUB_WORKSPACE: top }), "lisp/my.el"],
  ["a checkout without git", {}, (top) => ({ GITHUB_WORKSPACE: top }), "lisp/my.el"],
])("from a subfolder of %s, GitHub gets paths from the top", (_, more, envFor, uri) => {
  const top = folderWith({ "lisp/my.el": BROKEN, ...more });
  const output = (format) => run(join(top, "lisp"), ["check", "--format", format], { env: envFor(top) }).stdout;
  expect(output("github")).toContain(" file=lisp/my.el,");
  expect(output("sarif")).toContain(`"uri": "${uri}"`);
  expect(output("text")).toMatch(/^my\.el:/);
});

test("SARIF gets every brace doubled", () => {
  const folder = folderWith({ "my.el": `${GROUP}(defcustom my-size "{0}" "Size." :type 'integer)` });
  const [{ results, tool }] = JSON.parse(run(folder, ["check", "--format", "sarif"]).stdout).runs;
  expect(results[0].message.text).toContain('"{{0}}"');
  const texts = tool.driver.rules.flatMap(({ help, fullDescription }) => [
    ...Object.values(help),
    fullDescription.text,
  ]);
  expect(texts.filter((text) => /[{}]/.test(text.replace(/\{\{|\}\}/g, "")))).toEqual([]);
});

describe("an old Node", () => {
  const onOldNode = (args, input) =>
    run(folderWith({ "old.cjs": `Object.defineProperty(process.versions, "node", { value: "18.19.0" });` }), args, {
      nodeArgs: ["--require", "./old.cjs"],
      input,
    });
  const LINE = `defcustom-ls: Node 22.2 or later (or 20.15 to 20.x) is needed, and ${process.execPath} is 18.19.0`;

  test("is one before 20.15, or from 21 to 22.1", () => {
    const old = ["12.22.9", "20.14.0", "21.7.3", "22.1.0"];
    expect([...old, "20.15.0", "22.2.0", "24.0.0"].filter(isTooOld)).toEqual(old);
  });

  test.each(["check", "doctor", "--stdio"])("gets one line for %s", (command) => {
    expect(onOldNode([command], "")).toMatchObject({ status: 2, stdout: "", stderr: `${LINE}\n` });
  });

  test("is shown in the editor", () => {
    const request = JSON.stringify({ jsonrpc: "2.0", id: 7, method: "initialize", params: { rootPath: "/thé" } });
    const { status, stdout } = onOldNode(
      ["--stdio"],
      `Content-Length: ${Buffer.byteLength(request)}\r\n\r\n${request}`,
    );
    const [, ...bodies] = stdout.split(/Content-Length: \d+\r\n\r\n/);
    expect([status, ...bodies.map((body) => JSON.parse(body))]).toMatchObject([
      2,
      { method: "window/showMessage", params: { type: 1, message: LINE } },
      { id: 7, error: { message: LINE } },
    ]);
  });
});
