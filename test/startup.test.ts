// Load order across a configuration's files. The comparison with real start-ups is in differential/start-up.test.ts.
import { expect, test } from "vitest";
import { applyEdits } from "../server/syntax/text";
import { workspaceWith } from "./support/workspace";

const USE = `(add-to-list 'eglot-server-programs '(text-mode "prose"))`;
const LOAD_ORDER = /^(?:used-before|set-after-load|closed-let|loaded-by-chance|deferred-mode)/;

function findingsIn({ workspace, files }) {
  return files.flatMap((file) =>
    workspace
      .findings(file)
      .filter(({ code }) => LOAD_ORDER.test(code))
      .map(({ code, severity }) => `${file.baseName} ${code} ${severity}`),
  );
}

const ERROR = "init.el used-before-load error";

test.each([
  ["early-init.el comes first", { "init.el": USE, "early-init.el": "(require 'eglot)" }, []],
  ["a module has loaded it", { "init.el": `(require 'mine)\n${USE}`, "lisp/mine.el": "(require 'eglot)" }, []],
  ["a module loads it too late", { "init.el": `${USE}\n(require 'mine)`, "lisp/mine.el": "(require 'eglot)" }, [ERROR]],
  [
    "a loaded file uses it",
    { "init.el": `(load (locate-user-emacs-file "mine.el"))`, "mine.el": USE },
    ["mine.el used-before-load error"],
  ],
  ["a file that start-up does not reach", { "init.el": "(setq fill-column 80)", "mine.el": USE }, []],
  ["a module's own init.el", { "init.el": "", "modules/a/init.el": USE }, []],
  ["a package that is not here", { "init.el": `(require 'absent)\n${USE}` }, []],
  ["one that is deferred", { "init.el": `(use-package absent :defer t :config (absent-setup))\n${USE}` }, [ERROR]],
  ["a computed file", { "init.el": `(load (getenv "MINE"))\n${USE}` }, []],
  ["an unknown function", { "init.el": `(absent-setup)\n${USE}` }, []],
  ["one named like a member of every object", { "init.el": `(constructor)\n${USE}` }, []],
  ["a function that loads it", { "init.el": `(defun my-go () (require 'eglot))\n(my-go)\n${USE}` }, []],
  ["a function that uses it", { "init.el": `(defun my-go () ${USE})\n(my-go)` }, [ERROR]],
  ["a function that is not called", { "init.el": `(defun my-go () ${USE})` }, []],
  [
    "one that an unknown macro is given",
    { "init.el": `(defun my-go () ${USE})\n(defun my-run () (my-go))\n(my-macro (my-run))` },
    [],
  ],
  [
    "and that is then called",
    { "init.el": `(defun my-go () (my-late))\n(my-macro (my-go))\n(my-go)\n(defun my-late ())` },
    ["init.el used-before-definition error"],
  ],
  ["Doom's init file", { "init.el": `${USE}\n(doom! :editor evil)` }, []],
  ["Spacemacs's init file", { "init.el": `(defun dotspacemacs/init ())\n${USE}` }, []],
  ["the last :defer is nil", { "init.el": `(use-package eglot :defer 2 :defer nil)\n${USE}` }, []],
  ["the last :defer is t", { "init.el": `(use-package eglot :defer nil :defer t)\n${USE}` }, [ERROR]],
  [":load names the package", { "init.el": `(use-package eglot :load t :commands eglot)\n${USE}` }, []],
  [":load names another", { "init.el": `(use-package dired :load eglot :commands dired)\n${USE}` }, [ERROR]],
  ["a value of the user's", { "init.el": `(setq eglot-server-programs nil)\n${USE}` }, []],
  ["a guard", { "init.el": `(when (boundp 'eglot-server-programs) ${USE})` }, []],
  ["a condition", { "init.el": `(when noninteractive ${USE})` }, ["init.el used-before-load warning"]],
  ["caught errors", { "init.el": `(ignore-errors ${USE})` }, []],
  [":init comes before loading", { "init.el": `(use-package eglot :init ${USE})` }, [ERROR]],
  [":config comes after it", { "init.el": `(use-package eglot :defer t :config ${USE})` }, []],
  [
    ":hook with a lambda defers nothing",
    { "init.el": `(use-package eglot :hook text-mode . (lambda ()))\n${USE}` },
    [],
  ],
  ["use-package loads", { "init.el": `(use-package eglot)\n${USE}` }, []],
  [
    "use-package-always-defer",
    { "init.el": `(setq use-package-always-defer t)\n(use-package eglot)\n${USE}` },
    [ERROR],
  ],
  [
    "a stored value waits for its option",
    { "init.el": "(use-package org :defer t :custom (org-log-done my-later))\n(defvar my-later nil)" },
    [],
  ],
  ["the wrong library", { "init.el": `(require 'org)\n(with-eval-after-load 'org ${USE})` }, [ERROR]],
  [
    "a definition further down",
    { "init.el": "(my-go)\n(defun my-go () nil)" },
    ["init.el used-before-definition error"],
  ],
  [
    "a package, from its first line",
    { "my.el": `;; Package-Requires: ((emacs "29.1"))\n${USE}\n(provide 'my)` },
    ["my.el used-before-load error"],
  ],
  [
    "a cycle of requires",
    { "init.el": "(require 'a)", "a.el": "(require 'b)", "b.el": `(require 'a)\n${USE}` },
    ["b.el used-before-load error"],
  ],
  ["a file that loads itself", { "init.el": `(load "init")\n${USE}` }, [ERROR]],
])("%s", (_, files, expected) => {
  expect(findingsIn(workspaceWith(files))).toEqual(expected);
});

test("a thousand modules, side by side and in a chain", () => {
  const names = Array.from({ length: 1000 }, (_, index) => `m${index}`);
  const wide = Object.fromEntries(names.map((name) => [`${name}.el`, `(defvar ${name}-x (list 1))`]));
  const requires = names.map((name) => `(require '${name})`).join("\n");
  expect(findingsIn(workspaceWith({ "init.el": `${requires}\n${USE}`, ...wide }))).toEqual([ERROR]);
  const chain = Object.fromEntries(
    names.map((name, index) => [`${name}.el`, `(require '${names[index + 1] ?? "eglot"})`]),
  );
  expect(findingsIn(workspaceWith({ "init.el": `(require 'm0)\n${USE}`, ...chain }))).toEqual([]);
});

test("an edit in one file changes the findings in another", () => {
  const opened = workspaceWith({ "init.el": `(require 'mine)\n${USE}`, "mine.el": "(require 'eglot)" });
  expect(findingsIn(opened)).toEqual([]);
  opened.workspace.edit(opened.files[1], "(require 'calendar)");
  expect(findingsIn(opened)).toEqual([ERROR]);
  opened.workspace.edit(opened.files[1], "(require 'eglot)");
  expect(findingsIn(opened)).toEqual([]);
});

test.each([
  [USE, `(with-eval-after-load 'eglot\n  ${USE})`],
  [`(after! org)\n${USE}`, `(after! org)\n(after! eglot\n  ${USE})`],
  [
    "(use-package org\n  :config\n  (setq org-replace-disputed-keys t))",
    "(use-package org\n  :init\n  (setq org-replace-disputed-keys t)\n  :config)",
  ],
])("the fix for %s", (text, fixed) => {
  const { workspace, file } = workspaceWith({ "init.el": text });
  const { fixes } = workspace.findings(file).find(({ code }) => LOAD_ORDER.test(code));
  expect(applyEdits(text, fixes[0].edits)).toBe(fixed);
});
