import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { BIN, checked, folderWith, GROUP, run } from "./support/files";

const FAULTY = `${GROUP}(defcustom my-size 1 "Size.")\n`;
const BARE_URL = `${GROUP}(defcustom my-size 1 "Size." :link "https://example.org")\n`;
const ADVISED = `${GROUP}(defcustom my-tool (getenv "X") "Tool." :type 'string)\n`;

describe("check", () => {
  test("the demo has the findings that the README shows", () => {
    const { stdout, status } = run(".", ["check", "client-samples/demo"], { env: { DEFCUSTOM_LS_EMACS: "none" } });
    expect(status).toBe(1);
    expect(stdout.trim().split("\n")).toHaveLength(4);
    expect(readFileSync("README.md", "utf8")).toContain(stdout.split("\n")[0]);
  });

  test("text and json", () => {
    const folder = folderWith({ "lisp/my.el": FAULTY });
    expect(run(folder, ["check"]).stdout).toMatch(/^lisp\/my\.el:2:12: warning: .+ \[missing-type\]\n$/);
    expect(JSON.parse(run(folder, ["check", "--format", "json"]).stdout)).toEqual([
      {
        file: "lisp/my.el",
        line: 2,
        column: 12,
        endLine: 2,
        endColumn: 19,
        severity: "warning",
        code: "missing-type",
        message: expect.any(String),
      },
    ]);
    expect(run(folderWith({ "my.el": GROUP }), ["check", "--format", "json"])).toMatchObject({
      status: 0,
      stdout: "[]\n",
      stderr: "",
    });
  });

  test("advice is hidden unless asked for and never fails a run; --fail-on error lets warnings pass", () => {
    const folder = folderWith({ "advised.el": ADVISED, "faulty.el": FAULTY, "broken.el": "(" });
    expect(run(folder, ["check", "advised.el"])).toMatchObject({ status: 0, stdout: "" });
    expect(run(folder, ["check", "--advice", "advised.el"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("information"),
    });
    expect(run(folder, ["check", "--fail-on", "error", "faulty.el"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("warning"),
    });
    expect(run(folder, ["check", "--fail-on", "error", "broken.el"]).status).toBe(1);
  });

  test("a missing path costs one line and status 2, and the rest is checked", () => {
    expect(run(folderWith({ "my.el": FAULTY }), ["check", "gone.el", "my.el"])).toMatchObject({
      status: 2,
      stderr: "defcustom-ls: gone.el: no such file or directory\n",
      stdout: expect.stringContaining("missing-type"),
    });
  });

  test.each([
    [["check", "--format", "xml"]],
    [["check", "--nope"]],
    [["nope"]],
    [[]],
    [["check", "--unsafe-fixes"]],
    [["explain", "nope"]],
    [["check", "--load-path", "gone"]],
  ])("%j is refused", (args) => {
    expect(run(folderWith(), args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/\w/) });
  });

  test("a folder's walk honours .gitignore and leaves installed packages out; a named file is always checked", () => {
    const names = ["a.el", "build/b.el", "sub/c.el", "sub/d.el", "elpa/e-1/e.el", ".#f.el", "g.txt"];
    const folder = folderWith({
      ...Object.fromEntries(names.map((name) => [name, FAULTY])),
      ".gitignore": "build/\n",
      "sub/.gitignore": "*.el\n!d.el\n",
    });
    expect(checked(folder)).toEqual(["a.el:2:12 missing-type", "sub/d.el:2:12 missing-type"]);
    expect(checked(folder, ["build/b.el", "g.txt"])).toEqual(["build/b.el:2:12 missing-type"]);
  });

  test("standard input stands in for the named file, within its project", () => {
    const folder = folderWith({ "init.el": "(", "my.el": `${GROUP}(defcustom my-size 1 "" :type 'integer)` });
    expect(checked(folder, ["--stdin-filename", "init.el"], { input: '(setopt my-size "1")' })).toEqual([
      "init.el:1:17 value-mismatch",
    ]);
    expect(run(folder, ["check", "--fix", "-"], { input: BARE_URL }).stdout).toContain("'(url-link");
  });

  test("github annotations and terminal text keep users' text as text", () => {
    const folder = folderWith({ "a,b:%.el": `${GROUP}(defcustom my-x 'a\\\n::error\\ \\\x1b%0A "" :type 'string)` });
    const { stdout } = run(folder, ["check", "--format", "github"]);
    expect(stdout).toMatch(
      /^::warning file=a%2Cb%3A%25\.el,line=2,endLine=3,title=default-mismatch::[^\n]*%0A::error[^\n]*\n$/,
    );
    expect(stdout + run(folder, ["check"]).stdout).not.toContain("\x1b");
    expect(run(folder, ["check"]).stdout.split("\n")).toHaveLength(2);
  });

  test("sarif is valid against the 2.1.0 schema", () => {
    const load = createRequire(import.meta.url);
    const ajv = new Ajv({ schemaId: "auto" }).addMetaSchema(load("ajv/lib/refs/json-schema-draft-04.json"));
    const validate = ajv.compile(load("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
    const log = JSON.parse(
      run(folderWith({ "é x.el": BARE_URL + ADVISED }), ["check", "--advice", "--format", "sarif"]).stdout,
    );
    expect(validate(log) || validate.errors).toBe(true);
    expect(log.runs[0].results.map(({ level }) => level)).toEqual(["warning", "error", "note"]);
    expect(validate({ ...log, version: "3" })).toBe(false);
  });

  test.runIf(process.platform === "linux")(
    "a terminal gets the line, a summary, and colour unless NO_COLOR is set",
    () => {
      const onTerminal = (NO_COLOR) =>
        spawnSync("script", ["-qc", `${process.execPath} ${BIN} check`, "/dev/null"], {
          cwd: folderWith({ "my.el": FAULTY }),
          encoding: "utf8",
          env: { ...process.env, TERM: "xterm", NO_COLOR },
        }).stdout;
      expect(onTerminal("1")).toContain(
        ` 2 | (defcustom my-size 1 "Size.")\r\n   |            ^^^^^^^\r\n\r\n1 warning in 1 file.`,
      );
      expect(onTerminal("")).toContain("\x1b[33mwarning");
    },
  );
});

describe("--fix", () => {
  const textOf = (folder) => readFileSync(join(folder, "my.el"), "utf8");

  test("applies safe fixes only, keeps the mode, writes through links, and then has nothing to do", () => {
    const folder = folderWith({ "my.el": BARE_URL });
    chmodSync(join(folder, "my.el"), 0o751);
    symlinkSync("my.el", join(folder, "link.el"));
    expect(checked(folder, ["--fix", "link.el"])).toEqual(["link.el:2:12 missing-type"]);
    expect(textOf(folder)).toBe(BARE_URL.replace('"https://example.org"', `'(url-link "https://example.org")`));
    expect(statSync(join(folder, "my.el")).mode & 0o777).toBe(0o751);
    expect(run(folder, ["check", "--diff", "my.el"])).toMatchObject({ status: 0, stdout: "" });
    expect(checked(folder, ["--fix", "--unsafe-fixes", "my.el"])).toEqual([]);
    expect(textOf(folder)).toContain(":type 'integer)");
  });

  test("--diff writes nothing, and its patch applies", () => {
    const folder = folderWith({ "my.el": BARE_URL });
    const { stdout, status } = run(folder, ["check", "--diff"]);
    expect([status, textOf(folder)]).toEqual([1, BARE_URL]);
    spawnSync("git", ["apply"], { cwd: folder, input: stdout });
    expect(textOf(folder)).toContain("'(url-link");
  });

  test("a fix that would make the type reject the default is left out", () => {
    const text = `${GROUP}(defcustom my-a '((1 . 2)) "" :type '(alist string string))\n(defcustom my-b '(("a" . "b")) "" :type '(alist string string))\n`;
    expect(checked(folderWith({ "my.el": text }), ["--fix", "--unsafe-fixes"])).toEqual(["my.el:2:45 malformed-type"]);
  });
});

test("explain, --version and --help", () => {
  expect(run(".", ["explain", "missing-type"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(":type 'integer"),
  });
  expect(run(".", ["explain", "mising-type"]).stderr).toContain("did you mean missing-type");
  expect(run(".", ["--version"]).stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  expect(run(".", ["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--stdio") });
});
