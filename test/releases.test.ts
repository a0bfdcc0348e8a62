// `check --since`.
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { RELEASE_RULES } from "../server/rules/releases/all";
import { checked, folderWith, GROUP, run } from "./support/files";
import { git, lacksGit } from "./support/git";

const header = (version) => `;;; my.el --- Mine\n;; Version: ${version}\n${GROUP}`;
const since = (version) => `:package-version '(my . "${version}")`;
const option = (name, value, type, more = "") =>
  `(defcustom ${name} ${value} "Doc of ${name}." :type '${type} ${more})\n`;
const MARKED = option("my-old", 1, "integer", since("1.0"));

/** `before` is tagged v1.0, and `after` is then written over it. Null deletes a file. */
function repository(before, after = {}, tag = "v1.0") {
  const folder = folderWith(before);
  git(folder, "init", "-q");
  git(folder, "add", ".");
  git(folder, "commit", "-qm", "First");
  if (tag) git(folder, "tag", "-am", "Release", tag);
  for (const [name, text] of Object.entries(after)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (text === null) rmSync(join(folder, name));
    else writeFileSync(join(folder, name), text);
  }
  return folder;
}

const changed = (before, after) => repository({ "my.el": header("1.0") + before }, { "my.el": header("1.1") + after });

function findings(folder, ...args) {
  const { stdout, stderr } = run(folder, [
    "check",
    "--since",
    "HEAD",
    "--select",
    "releases",
    "--format",
    "json",
    ...args,
  ]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}
const messages = (folder, ...args) => findings(folder, ...args).map(({ message }) => message);
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));

describe.skipIf(lacksGit)("--since", () => {
  test.each(RELEASE_RULES)("the examples of $code", ({ code, severity, doc }) => {
    expect(findings(changed(doc.before, doc.bad))).toMatchObject([{ code, severity }]);
    expect(checked(changed(doc.before, doc.good), ["--since", "v1.0", "--advice"])).toEqual([]);
  });

  test("a submodule's options are neither new nor gone", () => {
    const inner = repository({ "my-sub.el": option("my-sub", 1, "integer") });
    const folder = changed(MARKED, MARKED);
    git(folder, "submodule", "add", inner, "sub");
    expect(messages(folder)).toEqual([]);
    git(folder, "commit", "-qam", "Second");
    expect(messages(folder)).toEqual([]);
    writeFileSync(join(folder, "sub/my-sub.el"), "");
    expect(messages(folder)).toEqual([]);
    expect(messages(folder, "sub")).toEqual(saying("`my-sub` is gone"));
  });

  test.each(["--sparse-index", "--no-sparse-index"])("what a checkout with %s lacks is not gone", (kind) => {
    const [far, moved, dropped] = ["my-far", "my-moved", "my-dropped"].map((name) => option(name, 1, "integer"));
    const folder = repository(
      { "my.el": header("1.0") + MARKED + moved + dropped, "far/my-a.el": far, "far/my-b.el": "" },
      { "my.el": header("1.1") + MARKED, "far/my-b.el": moved },
    );
    git(folder, "commit", "-qam", "Second");
    git(folder, "sparse-checkout", "set", kind, "near");
    expect(existsSync(join(folder, "far"))).toBe(false);
    expect(messages(folder, "--since", "v1.0")).toEqual(saying("`my-dropped` is gone"));
  });

  test.each([{}, { "init.el": "" }])("a link to a subfolder, beside %j, leads to its repository", (beside) => {
    const folder = repository(
      { "lisp/my.el": header("1.0") + MARKED, "lisp/my-more.el": option("my-gone", "nil", "boolean") },
      { "lisp/my.el": header("1.1") + MARKED + option("my-new", 2, "integer"), "lisp/my-more.el": null },
    );
    const outside = folderWith(beside);
    symlinkSync(join(folder, "lisp"), join(outside, "link"));
    expect(messages(folder)).toEqual(saying("my-gone", "new"));
    for (const path of ["link", "link/my.el"]) expect(messages(outside, path)).toEqual(messages(folder));
  });

  test("moving, reformatting, respelling and widening are no change", () => {
    const face = (spec) => `(defface my-face '${spec} "Face.")`;
    const before = MARKED + option("my-f", "'car", "function") + option("my-l", "(list 1 2)", "(repeat integer)");
    const after = `${option("my-f", "\n  #'car ; Why not.\n", "(choice (const nil) function)")}(defconst my-ones '(1 2))\n${option("my-l", "my-ones", "(repeat number)")}`;
    const folder = repository(
      { "my.el": header("1.0") + before + face("((t (:weight bold :slant italic)))") },
      {
        "my.el": header("1.1") + MARKED,
        "lisp/my-more.el": after + face("((t :slant italic :weight bold))"),
        "test/my-test.el": option("my-new", 1, "integer"),
      },
    );
    expect(messages(folder, "--advice")).toEqual([]);
  });

  test("what is new or changed gets the next version from --fix, once", () => {
    const added = `${option("my-new", 1, "integer")}${option("my-copy", 1, "integer", since("1.0"))}(defface my-face nil "Face.")\n(defgroup my-more nil "More." :group 'my)\n`;
    const folder = changed(
      MARKED,
      MARKED.replace(" 1 ", " 2 ") + added + option("my-fine", 1, "integer", `:group 'my ${since("1.1")}`),
    );
    expect(messages(folder)).toEqual(
      saying("`my-old` has changed", "`my-new` is new", "is no newer", "my-face", "my-more"),
    );
    expect(checked(folder, ["--since", "v1.0", "--fix"])).toEqual([]);
    expect(readFileSync(join(folder, "my.el"), "utf8").split(since("1.1"))).toHaveLength(7);
  });

  test("a new group answers for its members, and a package without versions is left alone", () => {
    const group = (more) =>
      `(defgroup my-more nil "More." :group 'my ${more})\n${["a", "b", "c"].map((name) => option(`my-${name}`, 1, "integer")).join("")}`;
    expect(messages(changed(MARKED, MARKED + group("")))).toEqual(saying("`my-more`, with 3 members"));
    expect(messages(changed(MARKED, MARKED + group(since("1.1"))))).toEqual([]);
    expect(messages(changed("", group("")), "--advice")).toEqual([]);
  });

  test("the header's version is still to come, unless the revision is a release", () => {
    const [before, after] = [MARKED, MARKED + option("my-new", 1, "integer", since("1.1"))].map((text) => ({
      "my.el": header("1.1") + text,
    }));
    expect(messages(repository(before, after, ""))).toEqual([]);
    expect(messages(repository(before, after, "v1.1"))).toEqual(saying("no newer"));
  });

  test("an evident successor gets an alias, above its cookie", () => {
    const width = (name) =>
      `;;;###autoload\n(defcustom ${name} 1 "How wide a line is." :type 'integer)\n(defface ${name}-face nil "For long lines.")\n`;
    const folder = changed(width("my-width"), width("my-columns"));
    expect(checked(folder, ["--since", "v1.0", "--fix", "--unsafe-fixes"])).toEqual([]);
    const text = readFileSync(join(folder, "my.el"), "utf8");
    expect(text).toContain(`(define-obsolete-variable-alias 'my-width\n  'my-columns "1.1")\n\n;;;###autoload\n`);
    expect(text).toContain("(define-obsolete-face-alias 'my-width-face\n  'my-columns-face");
  });

  test("what is gone is reported, unless users were told or it still works", () => {
    const names = ["gone", "told", "plain", "made", "-private"];
    const before = `${names.map((name) => option(`my-${name}`, 1, "integer")).join("")}${option("my-stale", 1, "integer")}(make-obsolete-variable 'my-stale nil "0.9")`;
    const after = `(make-obsolete-variable 'my-told nil "1.1")\n(defvar my-plain 1)\n(their-option my-made 1)\n;; my-gone is gone.\n${option("my-other", 1, "integer")}`;
    expect(messages(changed(before, after))).toEqual(saying("`my-gone` is gone"));
    const files = { "my.el": header("1.0"), "my-more.el": option("my-a", 1, "integer") + option("my-b", 1, "integer") };
    expect(findings(repository(files, { "my-more.el": null }))).toMatchObject([
      { file: "my.el", message: expect.stringContaining("`my-a` and `my-b`") },
    ]);
  });

  test("a narrowed type is shown a value that it has lost", () => {
    const types = [
      ["1", "number", "integer", "`1.5`"],
      ["1", "integer", "natnum", "`-1`"],
      ["nil", "(repeat (choice string (const all)))", "(repeat string)", "`(all)`"],
      [
        "nil",
        "(alist :key-type symbol :value-type number)",
        "(alist :key-type symbol :value-type integer)",
        " . 1.5))`",
      ],
      ["nil", "(set (const a) (const b))", "(set (const a))", "`(b)`"],
      ["nil", "(choice (const nil) (const 'a))", "(choice (const nil) (const a))"],
      ["nil", "(repeat sexp)", "(repeat string)"],
      ["nil", "boolean", "(choice (const nil) (const t) (const ask))"],
    ];
    const [before, after] = [1, 2].map((side) =>
      types.map((row, index) => option(`my-${index}`, row[0], row[side])).join(""),
    );
    expect(messages(changed(before, after), "--advice")).toEqual(saying(...types.flatMap((row) => row[3] ?? [])));
  });

  test("what a package's own macro declares is compared too", () => {
    const macro =
      '(defmacro my-option (name value &rest keys) `(defcustom ,name ,value "Doc." :type \'integer ,@keys))\n';
    const folder = changed(
      `${macro}${MARKED}(my-option my-a 1)(my-option my-b 1)`,
      `${macro}${MARKED}(my-option my-a 2)`,
    );
    expect(messages(folder)).toEqual(saying("`my-b` is gone", "`my-a` has changed"));
    expect(run(folder, ["check", "--since", "v1.0", "--diff"]).stdout).toBe("");
  });

  test("the configuration sets its severity", () => {
    const folder = changed(MARKED, "");
    writeFileSync(join(folder, ".defcustom-ls.json"), '{ "rules": { "removed-without-alias": "error" } }');
    expect(findings(folder)).toMatchObject([{ severity: "error" }]);
  });

  test("a comment silences it, and is not called unused on other runs", () => {
    const folder = changed(MARKED, `;; defcustom-ls: ignore-form unversioned-change\n${MARKED.replace(" 1 ", " 2 ")}`);
    expect([checked(folder, ["--advice", "--since", "v1.0"]), checked(folder, ["--advice"])]).toEqual([[], []]);
  });

  test("packs, relative revisions, work trees and subfolders are read", () => {
    const folder = repository({ "lisp/my.el": header("1.0") + MARKED }, { "lisp/my.el": header("1.1") });
    git(folder, "commit", "-qam", "Second");
    git(folder, "gc", "-q");
    const other = join(folderWith(), "tree");
    git(folder, "worktree", "add", "-q", "--detach", other);
    expect(checked(join(other, "lisp"), ["--since", "HEAD~1", "my.el"])).toEqual(["my.el:3:11 removed-without-alias"]);
  });

  test("an unknown revision, a shallow clone and no repository each get one line and status 2", () => {
    const folder = changed(MARKED, "");
    git(folder, "commit", "-qam", "Second");
    const shallow = folderWith();
    git(shallow, "clone", "-q", "--depth=1", `file://${folder}`, ".");
    for (const [where, revision, reason] of [
      [folder, "v9", "no such revision"],
      [folder, "--output=x", "no such revision"],
      [folder, "HEAD:my.el", "no such revision"],
      [shallow, "v1.0", "shallow clone"],
      [folderWith({ "my.el": "" }), "v1.0", "not in a git repository"],
    ]) {
      const { status, stdout, stderr } = run(where, ["check", `--since=${revision}`]);
      expect([status, stdout, stderr.trimEnd().split("\n")]).toEqual([2, "", saying(reason)]);
    }
  });

  test.skipIf(process.platform === "win32")("nothing that the repository chooses is run", () => {
    const origin = repository(
      { "my.el": header("1.0") + MARKED, ".gitattributes": "* filter=x diff=x" },
      { "my.el": header("1.1") },
    );
    git(origin, "commit", "-qam", "Second");
    git(origin, "config", "uploadpack.allowFilter", "true");
    const partial = folderWith();
    git(partial, "clone", "-q", "--filter=blob:none", `file://${origin}`, ".");
    const witness = join(folderWith(), "ran");
    const outcomes = [origin, partial].map((folder) => {
      const program = join(folder, "git");
      const hooks = ["post-checkout", "reference-transaction", "post-index-change"].map((name) =>
        join(folder, ".git/hooks", name),
      );
      for (const path of [program, ...hooks]) {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, `#!/bin/sh\necho > ${witness}\n`);
        chmodSync(path, 0o755);
      }
      const settings =
        "filter.x.smudge filter.x.clean diff.x.textconv core.pager remote.origin.uploadpack core.fsmonitor";
      git(folder, "config", "protocol.file.allow", "always");
      for (const name of settings.split(" ")) git(folder, "config", name, program);
      const env = { PATH: `.:${folder}:${process.env.PATH}` };
      run(folder, ["check", "--since", ":my.el"], { env });
      return run(folder, ["check", "--since", "v1.0"], { env });
    });
    expect(outcomes).toMatchObject([
      { status: 1, stderr: "" },
      { status: 2, stderr: expect.stringMatching(/^[^\n]*clone lacks[^\n]*\n$/) },
    ]);
    expect(existsSync(witness)).toBe(false);
  });
});
