// Hostile input, under a cap on memory and time. The sound file beside it must still be checked.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { LIMITS } from "../server/syntax/limits";
import { startServer } from "./support/client";
import { checked, folderWith, GROUP, run } from "./support/files";

const CAPS = { nodeArgs: ["--max-old-space-size=400"], timeout: 60_000 };
const SOUND = { "z.el": `(defcustom z-size 1 "Size." :group 'tools)` };
const SOUND_FINDING = "z.el:1:12 missing-type";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const option = (value, type) => `(defcustom my-option ${value} "" :type ${type})`;
const doubling = (first, double) =>
  `(defconst my-0 ${first})\n${times(60, (index) => `(defconst my-${index + 1} ${double(`my-${index}`)})`)}\n`;

const SET_BY_MACRO = `(defmacro my-set (name value &rest keys) \`(defcustom ,name ,value "" ,@keys))\n(my-set my-size "8" :type 'integer)`;

const INPUTS = {
  "200,000 nested parens": ["(".repeat(200_000) + ")".repeat(200_000), ["limit-exceeded"]],
  "200,000 parens that never close": ["(".repeat(200_000), ["limit-exceeded"]],
  "200,000 quotes": [`${"'".repeat(200_000)}a`, ["limit-exceeded"]],
  "200,000 closing parens": [")".repeat(200_000), ["syntax-error"]],
  "nesting just within the limit": [
    option(`'${"(".repeat(490)}${")".repeat(490)}`, `'${"(repeat ".repeat(490)}sexp${")".repeat(490)}`),
    [],
  ],
  "20,000 unclosed forms": [
    "(a\n".repeat(20_000),
    [...Array(LIMITS.unclosedForms).fill("syntax-error"), "limit-exceeded"],
  ],
  "circular data": [option("'#1=(a . #1#)", "'#2=(repeat #2#)"), []],
  "shared data that doubles sixty times": [
    option(`'(#0=(a) ${times(60, (index) => `#${index + 1}=(#${index}# #${index}#)`)})`, "'(repeat sexp)"),
    [],
  ],
  "widgets that refer to themselves": [
    `(define-widget 'my-a 'my-b "") (define-widget 'my-b 'my-a "") (define-widget 'my-c 'lazy "" :type '(choice my-c my-c))
     (define-widget 'my-d 'list "" :args '(my-d my-d) :inline t)\n${option("'(1)", "'(choice my-a my-c (list my-d))")}`,
    [],
  ],
  "groups and aliases that refer to themselves": [
    `(defgroup my-a nil "" :group 'my-b) (defgroup my-b nil "" :group 'my-a) (defvaralias 'my-x 'my-y) (defvaralias 'my-y 'my-x) (setopt my-x 1)`,
    ["group-cycle", "group-cycle"],
  ],
  "lists that double sixty times": [
    doubling("'(a)", (name) => `(append ${name} ${name})`) + option("my-60", "'(repeat symbol)"),
    [],
  ],
  "trees that double sixty times": [
    doubling("'(choice string)", (name) => `(list 'choice ${name} ${name})`) + option("1", "my-60"),
    [],
  ],
  "strings that double sixty times": [
    doubling('"a"', (name) => `(concat ${name} ${name})`) + option("my-60", "'string"),
    [],
  ],
  "local variables that double sixty times": [
    option(`(let* ((a 1) ${times(60, () => "(a (list a a))")}) a)`, "'(repeat sexp)"),
    [],
  ],
  "functions and macros that never return": [
    `(defun my-f (x) (my-f (list x x))) (defmacro my-m (x) \`(progn (defcustom ,x 1 "") (my-m ,x))) (my-m my-y)\n${option("(my-f (funcall (lambda (f) (funcall f f)) (lambda (f) (funcall f f))))", "'string")}`,
    ["missing-type"],
  ],
  "a macro that doubles a list forty times and runs it as code": [
    `(defmacro my-double () (let ((code '(ignore))) ${times(40, () => "(setq code (list 'with-temp-buffer code code))")} code))
     (defmacro my-m () (my-double)) (my-m) (my-double)`,
    [],
  ],
  "a macro that compares lists which it has doubled": [
    `(defmacro my-m (a b) ${times(60, () => "(setq a (list a a) b (list b b))")} (list (memq a (list b)) (equal a b))) (my-m 1 1)`,
    [],
  ],
  "a macro that doubles its argument for itself": ["(defmacro my-m (x) `(my-m (progn ,x ,x))) (my-m (ignore))", []],
  "a macro that nests a list 10,000 deep": [
    `(defmacro my-m (x) (dolist (_ '(${"1 ".repeat(100)})) (setq x \`${"(".repeat(100)},x${")".repeat(100)})) (equal x x)) (my-m a)`,
    [],
  ],
  "200 calls of a macro that expands to two calls of itself": [
    `(defmacro my-m () '(progn (my-m) (my-m)))\n${times(200, () => "(my-m)")}\n${SET_BY_MACRO}`,
    ["default-mismatch"],
  ],
  "200 calls of a macro that does so thirty times": [
    `(defmacro my-m (n) (when (> n 0) \`(progn (my-m ,(1- n)) (my-m ,(1- n)))))\n${times(200, () => "(my-m 30)")}\n${SET_BY_MACRO}`,
    ["default-mismatch"],
  ],
  "a format that repeats a long constant 20,000 times": [
    `(defconst my-a "${"a".repeat(30_000)}") (defun my-f (a) (format "${"%s".repeat(20_000)}" ${"a ".repeat(20_000)}))
     (defmacro my-m () (mapconcat #'ignore '(${"1 ".repeat(20_000)}) my-a)) (my-m)\n${option("(my-f my-a)", "'string")}\n${SET_BY_MACRO}`,
    ["default-mismatch"],
  ],
  "500 settings to a list that doubles sixty times": [
    doubling("'(a)", (name) => `(append ${name} ${name})`) +
      times(500, (index) => `(defcustom my-option-${index} my-60 "" :type 'sexp)`),
    ["limit-exceeded"],
  ],
  "a repeat that matches nothing for ever": [option("'(1)", "'(repeat (repeat :inline t string))"), []],
  "a set with too many ways to match": [
    option(`(list ${times(40, () => "(my-guess)")})`, `'(set ${times(40, (index) => `(const ${index})`)})`),
    [],
  ],
  "a key repeated a billion times": [`(global-set-key (kbd "999999999*a") #'ignore)`, []],
  "a regexp of a million brackets": [option(`"${"[:".repeat(500_000)}"`, "'regexp"), ["default-mismatch"]],
  "a regexp of 100,000 lost backslashes": [option(`"${"\\.".repeat(100_000)}"`, "'regexp"), ["suspicious-regexp"]],
  "a list of 200,000 elements": [option(`'(${"1 ".repeat(200_000)}a)`, "'(repeat integer)"), ["default-mismatch"]],
};

test.each(Object.entries(INPUTS))("%s", (_, [text, codes]) => {
  const findings = checked(folderWith({ "my.el": GROUP + text, ...SOUND }), [], CAPS);
  expect(findings.map((finding) => finding.split(" ")[1])).toEqual([...codes, "missing-type"]);
});

test.each(Object.entries(INPUTS))("%s, in the editor", async (_, [text]) => {
  const client = await startServer({ "my.el": GROUP + text }, { env: { NODE_OPTIONS: CAPS.nodeArgs[0] } });
  await client.open("my.el");
  const lines = (GROUP + text).split("\n");
  for (const character of [13, lines.at(-1).indexOf(":type") + 1, lines.at(-1).length - 2]) {
    const position = { line: lines.length - 1, character: Math.max(character, 0) };
    for (const method of ["hover", "completion", "definition"]) await client.ask(method, "my.el", { position });
    await client.ask("codeAction", "my.el", {
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
  }
  await client.ask("documentSymbol", "my.el");
  expect(client.heard("window/logMessage")).toEqual([]);
});

test("a binary file, a file past the size limit, and a gzip that expands without end", () => {
  const member = gzipSync(Buffer.alloc(2 ** 24, " "));
  const files = {
    "a.el": randomBytes(50_000),
    "b.el": Buffer.alloc(LIMITS.fileBytes + 1, " "),
    "c.el.gz": Buffer.concat(Array(500).fill(member)),
    ...SOUND,
  };
  expect(checked(folderWith(files), [], CAPS)).toEqual([
    "a.el:1:1 unreadable-file",
    "b.el:1:1 limit-exceeded",
    "c.el.gz:1:1 limit-exceeded",
    SOUND_FINDING,
  ]);
});

test.skipIf(process.platform === "win32")("symlink loops and a named pipe", () => {
  const folder = folderWith({ ...SOUND, "sub/keep": "" });
  symlinkSync("..", join(folder, "sub/up"));
  symlinkSync("self.el", join(folder, "self.el"));
  execFileSync("mkfifo", [join(folder, "pipe.el")]);
  expect(checked(folder, [], CAPS)).toEqual([SOUND_FINDING]);
  const { status, stdout, stderr } = run(folder, ["check", "pipe.el", "self.el", "z.el"], CAPS);
  expect([status, stdout.includes("missing-type"), stderr.trim().split("\n").length]).toEqual([2, true, 2]);
});

test("a file that vanishes between the walk and the read", () => {
  const vanish = `const fs = require("fs"), open = fs.openSync;
    fs.openSync = (path, ...rest) => { if (String(path).endsWith("a.el")) fs.rmSync(path); return open(path, ...rest); };`;
  const folder = folderWith({ "a.el": GROUP, "vanish.cjs": vanish, ...SOUND });
  expect(run(folder, ["check"], { nodeArgs: ["-r", "./vanish.cjs"] })).toMatchObject({
    status: 2,
    stderr: "defcustom-ls: a.el: no such file or directory\n",
    stdout: expect.stringContaining("missing-type"),
  });
});
