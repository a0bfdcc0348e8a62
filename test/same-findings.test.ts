// Findings never depend on the cache, the seed or the number of threads.
import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { isAdvice } from "../server/rules/rule";
import { readText } from "../server/workspace/disk/read-text";
import { seatsFor, Team } from "../server/workspace/index/team";
import { EMACS } from "./support/emacs";
import { BIN, checked, folderWith, GROUP, run } from "./support/files";
import { workspaceWith } from "./support/workspace";

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each file rests on a name that a macro makes in the next. */
const PROJECT = Object.fromEntries(
  repeat(12, (index) => [
    `my-${index}.el`,
    `(require 'defs)\n${GROUP}(my-option my-${index}-size)\n(setopt my-${(index + 1) % 12}-size "big")
${repeat(8, (other) => `(defcustom my-${index}-${other} 1 "Doc." :type '(choice integer string) :group 'my)`).join("\n")}
(setopt recentf-max-saved-items "x" recentf-max-menu-itemz 1 theirs-size 'big)
(add-hook 'recentf-mode-hook #'recentf-cleanupp)\n`,
  ]),
);
PROJECT["defs.el"] =
  `(defmacro my-option (name) \`(defcustom ,name 1 "Doc." :type 'integer :group 'my))\n(provide 'defs)\n`;
/** Start-up rests on facts of its own, and on searches of the installed names. */
PROJECT["config/init.el"] = `(add-to-list 'recentf-exclude "x")
(setq scroll-margin 6)
(setq scroll-margin 2)
(recentf-mode 1)
(setopt theirs-sizes 1)\n`;
const PACKAGE = `(defmacro their-option (name) \`(defcustom ,name 1 "Doc." :type 'integer))\n(their-option theirs-size)\n`;

/** Holds the leader until helpers have checked half of the files, or it would be done before they start. */
const LET_HELPERS_CHECK = `const threads = require("node:worker_threads");
const checked = threads.getEnvironmentData("checked") ?? new Int32Array(new SharedArrayBuffer(4));
threads.setEnvironmentData("checked", checked);
const { postMessage } = threads.MessagePort.prototype;
threads.MessagePort.prototype.postMessage = function (note, ...rest) {
  postMessage.call(this, note, ...rest);
  if (note?.[0] !== "findings") return;
  if (!threads.isMainThread) return note[2] && Atomics.add(checked, 0, 1);
  for (let waits = 0; Atomics.load(checked, 0) < 6; Atomics.wait(checked, 0, Atomics.load(checked, 0), 20))
    if (++waits > 5000) process.exit(3);
};`;
const fileWith = (code) => join(folderWith({ "spy.cjs": code }), "spy.cjs");

/** With Emacs at hand: files that the seed knows, one of them changed. */
function library() {
  if (!EMACS) return process.env.DEFCUSTOM_LS_EMACS;
  const text = (name) =>
    readText(join(EMACS, readdirSync(EMACS).find((each) => each.startsWith(`${name}.el.`)) ?? `${name}.el`)).text;
  const files = ["simple", "custom", "tree-widget", "loadup", "skeleton", "autoinsert"].map((name) => [
    `${name}.el`,
    text(name),
  ]);
  return folderWith({ ...Object.fromEntries(files), "recentf.el": `(defvar recentf-new 1)\n${text("recentf")}` });
}

describe("check prints the same", () => {
  const [folder, packages, warm] = [folderWith(PROJECT), folderWith({ "theirs.el": PACKAGE }), folderWith()];
  const emacs = library();
  const spy = fileWith(LET_HELPERS_CHECK);
  let expected = { stdout: "" };
  const output = ({ cache = folderWith(), bin = BIN, threads = 1 } = {}) =>
    new Promise((resolve) => {
      const args = ["-r", spy, bin, "check", "--advice", "--load-path", packages, "--threads", String(threads)];
      const env = { ...process.env, DEFCUSTOM_LS_CACHE: cache, DEFCUSTOM_LS_EMACS: emacs };
      execFile(process.execPath, args, { cwd: folder, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code, stdout, stderr }),
      );
    });

  beforeAll(async () => {
    expected = await output({ cache: warm });
    for (const name of ["my-0-size", "recentf-max-saved-items", "theirs-size"])
      expect(expected.stdout).toContain(`does not fit \`${name}\``);
    for (const code of ["overwritten-setting", "unknown-option"])
      expect(expected.stdout).toMatch(new RegExp(`init\\.el.*\\[${code}\\]`));
    expect(expected).toMatchObject({ status: 1, stderr: "" });
  });

  test("with a warm cache", async () => {
    expect(await output({ cache: warm })).toEqual(expected);
  });

  test("with a damaged cache", async () => {
    const cache = folderWith();
    for (const name of readdirSync(warm)) {
      const bytes = readFileSync(join(warm, name));
      writeFileSync(join(cache, name), bytes.fill("x", bytes.length >> 1));
    }
    expect(await output({ cache })).toEqual(expected);
  });

  test("without the seed, though the cache was made with it", async () => {
    const [dist, cache] = [folderWith(), folderWith()];
    cpSync(dirname(BIN), dist, { recursive: true });
    cpSync(warm, cache, { recursive: true });
    for (const seed of ["library-names", "library-symbols"]) rmSync(join(dist, seed));
    expect(await output({ cache, bin: join(dist, "defcustom-ls.js") })).toEqual(expected);
  });

  test("on several threads, in two runs that share an empty cache, and from what they leave there", async () => {
    const cache = folderWith();
    expect(await Promise.all([2, 3].map((threads) => output({ cache, threads })))).toEqual([expected, expected]);
    expect(await output({ cache })).toEqual(expected);
  });
});

describe("threads", () => {
  const items = repeat(20, String);

  test("do not repeat what another has finished, and finish what it has left", () => {
    const seats = seatsFor(2);
    const [leader, helper] = seats.map((seat) => new Team(seat));
    let done = 0;
    const dieAfterFive = (item) => {
      if (++done > 5) throw new Error("out of memory");
      return `${item} by the helper`;
    };
    expect(() => helper.map("job", items, dieAfterFive)).toThrow();
    const results = leader.map("job", items, (item) => `${item} by the leader`);
    for (const port of seats.flatMap(({ ports }) => ports)) port.close();
    expect(results.map((result) => result.split(" ")[0])).toEqual(items);
    expect(results.filter((result) => result.endsWith("helper"))).toHaveLength(5);
  });

  const FEW = { "a.el": `(setopt tab-width "8")`, "b.el": `(setopt tab-width "4")` };

  test("are not started for a small run", () => {
    const spy = `require("node:worker_threads").Worker = function () { process.exit(3); };`;
    const statusOf = (...args) => run(folderWith(FEW), ["check", ...args], { nodeArgs: ["-r", fileWith(spy)] }).status;
    expect([statusOf(), statusOf("--threads", "2")]).toEqual([1, 3]);
  });

  test("leave fixes and standard input as they are", () => {
    const input = `${GROUP}(defcustom my-size 1 "Size." :type integer)\n`;
    const [one, two] = ["1", "2"].map((count) =>
      run(folderWith(FEW), ["check", "--fix", "-", "--threads", count], { input }),
    );
    expect(one.stdout).toContain(":type 'integer");
    expect([two.stdout, two.stderr]).toEqual([one.stdout, one.stderr]);
  });

  test.each(["0", "many", "1.5", "1000"])("cannot be %s", (count) => {
    expect(run(folderWith(FEW), ["check", "--threads", count])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("a number from 1 to"),
    });
  });
});

describe("rules whose findings would not be shown", () => {
  const TEXT = `(setopt tab-width "8")\n(defface my-face '((t :bold t)) "Face." :group 'faces)\n`;
  const codesOf = (findings) => findings.map(({ code }) => code);

  test("are not run, until they are asked for", () => {
    const { workspace, file } = workspaceWith({ "my.el": TEXT });
    expect(codesOf(workspace.findings(file, (_, severity) => !isAdvice(severity)))).toEqual(["value-mismatch"]);
    expect(codesOf(workspace.findings(file))).toEqual(["value-mismatch", "obsolete-face-attribute"]);
  });

  test("include none that the configuration has made graver", () => {
    const config = JSON.stringify({ rules: { "obsolete-face-attribute": "error", "value-mismatch": "off" } });
    expect(checked(folderWith({ "my.el": TEXT, ".defcustom-ls.json": config }))).toEqual([
      expect.stringContaining("obsolete-face-attribute"),
    ]);
  });

  test("still tell whether a comment is needed", () => {
    const comment = ";; defcustom-ls: ignore value-mismatch\n";
    const folder = folderWith({ "my.el": `${comment}(setopt tab-width "8")\n${comment}(setopt tab-width 8)\n` });
    expect(checked(folder, ["--select", "unused-suppression"])).toEqual([expect.stringMatching(/^my.el:3:.*unused/)]);
  });
});
