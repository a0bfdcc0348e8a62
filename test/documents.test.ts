import { describe, expect, test } from "vitest";
import { rename } from "../server/features/rename";
import { applyEdits } from "../server/syntax/text";
import { eventually, startServer } from "./support/client";
import { folderWith, run } from "./support/files";
import { expectFixesToWork } from "./support/fixes";
import { workspaceWith } from "./support/workspace";

const PACKAGE = `;;; pane.el --- A side panel -*- lexical-binding: t -*-
;; Package-Requires: ((emacs "29.1"))
(defgroup pane nil "A side panel." :group 'tools)
(define-obsolete-variable-alias 'pane-edge 'pane-side "2.0")
(defcustom pane-side 'left "Side." :type '(choice (const left) (const right)))
(defcustom pane-names nil "Names." :type '(repeat string))
(defcustom pane-open-hook nil "Run on opening." :type 'hook)
(defcustom pane-width 30 "Width." :type 'integer)
(defun pane-width () "The width." pane-width)
(defun pane-open () "Open it." (interactive))
(define-obsolete-function-alias 'pane-show #'pane-open "2.0")
(define-minor-mode pane-follow-mode "Follow point.")
(provide 'pane)
`;

const fenced = (code) => `\`\`\`elisp\n${code}\n\`\`\`\n`;
const FORMATS = {
  "README.md": { name: (name) => `\`${name}\``, example: fenced, heading: (title) => `## ${title}\n` },
  "README.org": {
    name: (name) => `~${name}~`,
    example: (code) => `#+begin_src emacs-lisp\n${code}\n#+end_src\n`,
    heading: (title) => `* ${title}\n`,
  },
  "doc/pane.texi": {
    name: (name) => `@code{${name}}`,
    example: (code) => `@lisp\n${code}\n@end lisp\n`,
    heading: (title) => `@section ${title}\n`,
  },
};

/** As `check` finds them in a folder, each as its code and the text that it marks. */
function found(name, text, others = { "pane.el": PACKAGE }) {
  const { workspace, file } = workspaceWith({ [name]: text, ...others });
  if (!name.endsWith(".el")) file.checks = "documentation";
  return workspace.findings(file).map(({ code, start, end }) => `${code} ${text.slice(start, end)}`);
}

function renamed(name, text, from = "pane-side", to = "pane-place") {
  const { workspace, files } = workspaceWith({ "pane.el": PACKAGE, [name]: text });
  const places = rename(workspace.scopeOf(files[0]), PACKAGE.indexOf(`defcustom ${from}`) + 11, to, [files[1]]);
  return applyEdits(
    text,
    places.filter(({ file }) => file === files[1]),
  );
}

describe.each(Object.entries(FORMATS))("%s", (path, { name, example, heading }) => {
  test("names that are gone or obsolete", () => {
    const text = `Set ${name("pane-position")} or ${name("pane-edge")}, then run ${name("M-x pane-show")}.\n\n${example("(setq pane-colour 1 pane-side 'left)")}`;
    const expected = ["pane-position", "pane-edge", "pane-show", "pane-colour"].map((each) => `stale-name ${each}`);
    expect(found(path, text)).toEqual(expected);
    expect(found(path, text.replaceAll("\n", "\r\n"))).toEqual(expected);
  });

  test.each([
    [`(setq pane-names "build")`, `"build"`],
    ["(use-package pane\n  :custom (pane-side 'top))", "top"],
    ["(setq pane-side 'left", "("],
    [`(progn (message "Wait...")`, "("],
    [`(setq pane-names '("README" 3))`, "3"],
    ["(setq pane-side 'left))", ")"],
  ])("the faulty example %j", (code, marked) => {
    expect(found(path, example(code))).toEqual([`bad-example ${marked}`]);
    const { workspace, file } = workspaceWith({
      [path]: `Try:\n\n${example(`(pane-open)\n${code}`)}`,
      "pane.el": PACKAGE,
    });
    expectFixesToWork(workspace, file);
  });

  test.each([
    "(use-package pane\n  ...\n  :hook (pane-open . my-setup))",
    `(setq pane-names '("build" ...))`,
    "(setq pane-side SIDE)",
    "(setq pane-side <side>)",
    "(add-to-list 'other-rules '(pane-arrows (modes . nil)))",
    "(add-hook 'pane-follow-mode-on-hook #'pane-open)",
    "(add-to-list 'other-checkers 'pane-lint)",
    "(setq pane-side 'your-side)",
    `(setq pane-width "WIDTH")`,
    "(setq pane-side [VALUE])",
    "(use-package pane\n  :custom\n  ;; Yours go here.\n  )",
    "(pane-width)\n=> 30)",
    `(setq recentf-max-saved-items "many" other-thing 1)`,
    "(defun pane-tidy () nil)\n(add-hook 'pane-open-hook #'pane-tidy)",
    "(require 'pane-mail)\n(setq pane-mail-folder 1)",
  ])("the fragment %j is no fault", (code) => {
    expect(found(path, example(code))).toEqual([]);
  });

  test("history, patterns and other packages are no faults", () => {
    const text = `${name("pane-position")} was renamed.\n\nSee ${name("pane-open/close")}, ${name("pane-NAME-show")} and the ${name("pane-extras")} package.\n\n${heading("Changelog")}\nSet ${name("pane-colour")}.\n\n${heading("Command history")}\nSet ${name("pane-depth")}.\n`;
    expect(found(path, text)).toEqual(["stale-name pane-depth"]);
  });

  test("rename changes prose and examples, and leaves history, addresses and longer names", () => {
    const text = (side) =>
      `Set ${name(side)}, not ${name("pane-side-x")} (https://example.org/a?pane-side, pane-side.el).\n\n${example(`(setq ${side} 'left) ; ${side}`)}\n${heading("News")}\n${name("pane-side")}\n`;
    expect(renamed(path, text("pane-side"))).toBe(text("pane-place"));
  });

  test("rename tells a variable from a function, and knows what a dialect adds", () => {
    const text = (width) =>
      `The option ${name(width)}, or ${name("pane-width")}.\n\n${example(`(setq ${width} (pane-width))`)}`;
    expect(renamed(path, text("pane-width"), "pane-width", "pane-size")).toBe(text("pane-size"));
    const hooked = (hook) => example(`(use-package pane :hook (${hook} . pane-open))`);
    expect(renamed(path, hooked("pane-open"), "pane-open-hook", "pane-start-hook")).toBe(hooked("pane-start"));
  });
});

test("a document's findings follow edits of the document and of the package", () => {
  const text = `Set \`pane-depth\`.\n\n${fenced(`(setq pane-width "wide")`)}`;
  const { workspace, files } = workspaceWith({ "README.md": text, "pane.el": PACKAGE });
  const [readme, code] = files;
  const marked = () => workspace.findings(readme).map(({ start, end }) => readme.text.slice(start, end));
  expect(marked()).toEqual(["pane-depth", `"wide"`]);
  expectFixesToWork(workspace, readme);
  workspace.edit(readme, `# Pane\n\n${text}`);
  expect(marked()).toEqual(["pane-depth", `"wide"`]);
  workspace.edit(code, PACKAGE.replace("pane-names", "pane-depth"));
  expect(marked()).toEqual([`"wide"`]);
  workspace.edit(code, PACKAGE.replace(`30 "Width." :type 'integer`, `"" "Width." :type 'string`));
  expect(marked()).toEqual(["pane-depth"]);
  workspace.edit(readme, `${text}\nThe pane-depth package has more.\n`.replace("`pane-depth`", "`pane-depth-limit`"));
  expect(marked()).toEqual([]);
  workspace.edit(readme, readme.text.replace("The pane-depth package", "It"));
  expect(marked()).toEqual(["pane-depth-limit"]);
});

test("Texinfo's placeholders and results", () => {
  const text =
    "@lisp\n(setq pane-side @var{side})\n(setq pane-names '(@dots{}))\n(pane-width)\n  @result{} 30\n@end lisp\n";
  expect(found("pane.texi", text)).toEqual([]);
});

test("Texinfo's tables and Org's example blocks", () => {
  expect(found("pane.texi", "@vtable @code\n@item pane-depth\nDepth.\n@end vtable\n")).toEqual([
    "stale-name pane-depth",
  ]);
  expect(found("README.org", "#+begin_example\n(setq pane-depth 1)\n#+end_example\n")).toEqual([
    "stale-name pane-depth",
  ]);
});

test("docstrings", () => {
  const code = `${PACKAGE}(defun pane-move ()\n  "Move to \`pane-position', as \\\\[pane-show] and \`pane-open' do.")\n`;
  expect(found("pane.el", code, {})).toEqual(["stale-name pane-position", "stale-name pane-show"]);
});

test("a docstring may tell of an obsolete variable that its file still reads", () => {
  const code = (body) =>
    `${PACKAGE}(defvar pane-slow nil)\n(make-obsolete-variable 'pane-slow nil "2.0")\n(defun pane-move () "Heed \`pane-slow'." ${body})\n`;
  expect(found("pane.el", code("(if pane-slow 1 2)"), {})).toEqual([]);
  expect(found("pane.el", code("1"), {})).toEqual(["stale-name pane-slow"]);
});

test("only today's documents of a package that is whole", () => {
  const text = "Set `pane-position`.\n";
  expect(found("README.md", text)).toHaveLength(1);
  expect(found("CHANGELOG.md", text)).toEqual([]);
  expect(found("README.md", text, { "pane.el": `${PACKAGE}(require 'pane-module)` })).toEqual([]);
  expect(found("README.md", text, { "init.el": "(defvar pane-side nil)" })).toEqual([]);
  expect(found("README.md", `<!-- defcustom-ls: ignore stale-name -->\n${text}`)).toEqual([]);
  expect(found("pane.texi", "@c defcustom-ls: ignore stale-name\nSet @code{pane-position}.\n")).toEqual([]);
});

test("an Org example that is checked as code gets one finding for one mistake", () => {
  const text = FORMATS["README.org"].example(`(setq pane-names "build")`);
  const { workspace, file } = workspaceWith({ "README.org": text, "pane.el": PACKAGE });
  expect(workspace.findings(file).map(({ code }) => code)).toEqual(["value-mismatch"]);
});

test("the server checks an open document, and renames in closed ones", async () => {
  const client = await startServer({
    "pane.el": PACKAGE,
    "README.md": "Set `pane-side` or `pane-position`.\n",
    "doc/pane.texi": "@vindex pane-side\n",
    "doc/guide.org": "Set =pane-side=.\n",
    "CHANGELOG.md": "Add `pane-side`.\n",
  });
  await client.indexed();
  await client.open("README.md");
  await eventually(async () => expect(await client.codes("README.md")).toEqual(["stale-name"]));
  const { changes } = await client.ask("rename", "README.md", {
    position: { line: 0, character: 7 },
    newName: "pane-place",
  });
  expect(Object.keys(changes).sort()).toEqual(
    ["README.md", "doc/guide.org", "doc/pane.texi", "pane.el"].map((name) => client.uri(name)),
  );
});

test("`check` takes a folder's documents for advice alone", () => {
  const folder = folderWith({
    "lisp/pane.el": PACKAGE,
    "README.md": `${fenced(`(setq pane-names "build")`)}\n<!-- Local Variables: -->\n<!-- fill-column: "wide" -->\n`,
    "doc/guide.org": FORMATS["README.org"].example(`(setopt pane-width "wide")`),
    "doc/pane.texi": "\\input texinfo    @c -*- texinfo -*-\n@code{pane-edge}\n",
  });
  expect(run(folder, ["check"])).toMatchObject({ stdout: "", status: 0 });
  const { stdout, status } = run(folder, ["check", "--advice"]);
  expect(stdout.match(/^[^:]+|\[.*\]$/gm)).toEqual(["README.md", "[bad-example]", "doc/guide.org", "[bad-example]"]);
  expect(status).toBe(0);
});
