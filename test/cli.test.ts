import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { EMACS } from "./support/emacs";
import { BIN, checked, folderWith, GROUP, run } from "./support/files";

const TWICE = `${GROUP}(defcustom my-z 1 "" :type 'integer)\n(defcustom my-z 2 "" :type 'integer)\n`;
const FAULTY = `${GROUP}(defcustom my-size 1 "Size.")\n`;
const BARE_URL = `${GROUP}(defcustom my-size 1 "Size." :link "https://example.org")\n`;
const ADVISED = `${GROUP}(defcustom my-tool (getenv "X") "Tool." :type 'string)\n`;

describe("check", () => {
  test("the demo has the findings that the README shows", () => {
    const { stdout, status } = run(".", ["check", "client-samples/demo"], { env: { DEFCUSTOM_LS_EMACS: "none" } });
    expect(status).toBe(1);
    expect(stdout.trim().split("\n")).toHaveLength(4);
    expect(readFileSync("README.md", "utf8")).toContain(stdout);
  });

  test.skipIf(!EMACS)("so has the sample configuration", () => {
    const { stdout } = run(".", ["check", "client-samples/configuration"], { env: { DEFCUSTOM_LS_EMACS: EMACS } });
    expect(stdout.trim().split("\n")).toHaveLength(4);
    expect(readFileSync("README.md", "utf8")).toContain(stdout);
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
    [["check", "--select", "nope"]],
    [["check", "--statistics", "--format", "sarif"]],
    [["doctor", "gone"]],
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

  test("each format leads to the other place that a finding is about", () => {
    const folder = folderWith({ "my.el": TWICE });
    const output = (format) => run(folder, ["check", "--format", format]).stdout;
    const message = "This definition counts.";
    expect(output("text").split("\n")[1]).toBe(`my.el:2:12: note: ${message}`);
    expect(JSON.parse(output("json"))[0].related).toEqual([
      { file: "my.el", line: 2, column: 12, endLine: 2, endColumn: 16, message },
    ]);
    expect(output("github")).toContain(`%0Amy.el:2: ${message}\n`);
    const [result] = JSON.parse(output("sarif")).runs[0].results;
    expect(result.message.text).toContain(`[${message}](1)`);
    expect(result.relatedLocations).toMatchObject([{ id: 1, physicalLocation: { region: { startLine: 2 } } }]);
  });

  test("sarif is valid against the 2.1.0 schema", () => {
    const load = createRequire(import.meta.url);
    const ajv = new Ajv({ schemaId: "auto" }).addMetaSchema(load("ajv/lib/refs/json-schema-draft-04.json"));
    const validate = ajv.compile(load("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
    const log = JSON.parse(
      run(folderWith({ "é x.el": BARE_URL + ADVISED, "z.el": TWICE }), ["check", "--advice", "--format", "sarif"])
        .stdout,
    );
    expect(validate(log) || validate.errors).toBe(true);
    expect(log.runs[0].results.map(({ level }) => level)).toEqual(["warning", "warning", "error", "note"]);
    expect(log.runs[0].tool.driver.rules.filter(({ help }) => !help.text.includes("Wrong:"))).toEqual([]);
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

test.runIf(process.platform === "linux")("a terminal sees the progress of a run that is no longer young", () => {
  const cwd = folderWith({ "my.el": BARE_URL, "aged.cjs": "process.uptime = () => 1;" });
  const command = `${process.execPath} --require ./aged.cjs ${BIN} check --fix`;
  const { stdout } = spawnSync("script", ["-qc", command, "/dev/null"], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, TERM: "xterm" },
  });
  expect(stdout).toMatch(/Reading: 0 of 1 files.*Fixing: 0 of 1 files.*Checking: 0 of 1 files/s);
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

describe("--select, --ignore and --statistics", () => {
  const files = { "a.el": BARE_URL, "b.el": FAULTY, "c.el": `;; defcustom-ls: ignore\n${GROUP}` };
  const codes = (args, more = {}) => checked(folderWith({ ...files, ...more }), args).map((line) => line.split(" ")[1]);

  test.each([
    ["--select bad-link", ["bad-link"]],
    ["--ignore bad-link", ["missing-type", "missing-type"]],
    ["--select keywords", ["bad-link"]],
    ["--select bad-link,missing-type --ignore missing-type", ["bad-link"]],
    ["--ignore ALL --select bad-link --select syntax-error", ["bad-link"]],
    ["--select unused-suppression", ["unused-suppression"]],
    ["--fix --unsafe-fixes --select missing-type", []],
  ])("%s", (args, expected) => {
    expect(codes(args.split(" "))).toEqual(expected);
  });

  test("what is left out neither fails the run nor is fixed, and a named rule outranks the configuration", () => {
    expect(run(folderWith(files), ["check", "--ignore", "bad-link,missing-type"])).toMatchObject({
      status: 0,
      stdout: "",
    });
    expect(run(folderWith(files), ["check", "--diff", "--ignore", "bad-link"])).toMatchObject({
      status: 0,
      stdout: "",
    });
    const off = { ".defcustom-ls.json": '{ "rules": { "bad-link": "off" } }' };
    expect([codes(["--select", "keywords"], off), codes(["--select", "bad-link"], off)]).toEqual([[], ["bad-link"]]);
  });

  test("the counts come most first", () => {
    const counts = (...args) => run(folderWith(files), ["check", "--statistics", ...args]);
    expect(counts()).toMatchObject({ status: 1, stdout: "2\tmissing-type\n1\tbad-link\t--fix mends 1\n" });
    expect(JSON.parse(counts("--format", "json").stdout)[1]).toEqual({
      code: "bad-link",
      count: 1,
      fixable: 1,
      unsafelyFixable: 0,
    });
  });
});

test("doctor says what it found, what is missing and what to do", () => {
  const folder = folderWith({ "init.el": "(require 'dash)", "elpa/dash-2/dash.el": "", ".defcustom-ls.json": "{}" });
  const { status, stdout } = run(folder, ["doctor"]);
  const found = [
    process.env.DEFCUSTOM_LS_EMACS,
    `${folder}/elpa (1 package)`,
    `${folder} (1 file)`,
    `${folder}/.defcustom-ls.json`,
    process.env.DEFCUSTOM_LS_CACHE,
  ];
  expect([status, found.filter((part) => !stdout.includes(part))]).toEqual([0, []]);
  expect(run(folderWith({ "init.el": "(require 'dash)" }), ["doctor"]).stdout).toMatch(
    /not found: dash\..*--load-path/,
  );
  const env = { DEFCUSTOM_LS_EMACS: folder.concat("/gone"), DEFCUSTOM_LS_CACHE: join(folder, "init.el", "cache") };
  expect(run(folder, ["doctor"], { env })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/no Emacs library.*\n.*cache cannot be used/),
  });
});

test.each([
  [["chekc", "--fix", "."], "check?"],
  [["docter"], "doctor?"],
  [["README.md"], "check README.md?"],
  [["--stdoi"], "--stdio?"],
])("%j gets a suggestion", (args, meant) => {
  expect(run(".", args)).toMatchObject({ status: 2, stderr: expect.stringContaining(`did you mean ${meant}`) });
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
