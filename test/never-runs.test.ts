// Code that start-up never comes to, and settings that come after they were read.
import { expect, test } from "vitest";
import { STARTUP_RULES } from "../server/rules/startup/all";
import { timelinesOf } from "../server/startup/timeline";
import { print } from "../server/syntax/printer";
import { workspaceWith } from "./support/workspace";

const CODES = new Set(STARTUP_RULES.map(({ code }) => code));
const HEADER = `;; Version: 1.0\n;; Package-Requires: ((emacs "27.1"))\n`;
const QUILL = {
  "elpa/quill-1.0/quill.el": `${HEADER}
(defcustom quill-prefix "C-c q" "The prefix." :type 'string)
(defcustom quill-erases t "Whether to erase." :type 'boolean)
(defcustom quill-nibs 3 "How many." :type 'integer)
(defvar quill-map (make-sparse-keymap))
(defun quill-bind () (define-key quill-map (kbd quill-prefix) #'quill-write))
(quill-bind)
(require 'quill-keys)
;;;###autoload
(defun quill-write () (interactive) quill-nibs)
;;;###autoload
(define-minor-mode quill-mode "Write." :global t)
(provide 'quill)`,
  "elpa/quill-1.0/quill-keys.el": `${HEADER}(when quill-erases (define-key quill-map "w" #'ignore))\n(provide 'quill-keys)`,
  "elpa/quill-1.0/quill-extra.el": `${HEADER}(defvar quill-extra-depth 1)\n(provide 'quill-extra)`,
};
const MODES = `(define-derived-mode base-mode nil "")
(define-derived-mode old-mode base-mode "")
(define-derived-mode new-mode base-mode "")
(define-derived-mode child-mode old-mode "")\n`;
const remap = (mode) => `${MODES}(setq major-mode-remap-alist '((old-mode . ${mode})))\n`;
const ELPACA = "(elpaca elpaca-use-package (elpaca-use-package-mode))\n(elpaca-wait)\n(use-package org :ensure t)\n";
const KEY = `(global-set-key (kbd "C-c k") #'ignore)`;

function findingsIn(init, others) {
  const { workspace, files } = workspaceWith({ "init.el": init, ...QUILL, ...others });
  return files.flatMap((file) =>
    workspace.findings(file).flatMap(({ code, severity }) => (CODES.has(code) ? `${code} ${severity}` : [])),
  );
}

const NEVER = "never-loaded warning";

test.each(
  [
    ["(use-package quill :defer t :config (quill-mode 1))", NEVER],
    ["(setq use-package-always-defer t)\n(use-package quill :config (quill-mode))", NEVER],
    ["(use-package quill :after quill :hook (text-mode . quill-write))", NEVER],
    ["(with-eval-after-load 'quill (add-hook 'text-mode-hook #'quill-write))", NEVER],
    [`(with-eval-after-load 'quill (global-set-key (kbd "C-c w") #'quill-write))`, NEVER],
    ["(with-eval-after-load 'quill-extra (setq quill-extra-depth 2))", "never-loaded information"],
    ["(require 'absent)\n(use-package quill :defer t :config (quill-mode 1))"],
    ["(use-package quill :defer t :config (setq quill-nibs 1))"],
    ["(with-eval-after-load 'autorevert (global-auto-revert-mode))", NEVER],
    ["(use-package quill :defer 2 :config (quill-mode 1))"],
    ["(use-package quill :defer t :config (quill-mode -1))"],
    ["(use-package quill :defer t :config (quill-mode 1))\n(add-hook 'text-mode-hook (lambda () (quill-write)))"],
    ["(use-package quill :defer t :config (quill-mode 1))\n(defun my-go () (require 'quill))"],
    [`(use-package quill :defer t :config (quill-mode 1))\n(load (getenv "MINE"))`],
    ["(with-eval-after-load 'quill (add-hook 'quill-mode-hook #'quill-write))"],
    ["(with-eval-after-load 'quill-keys (setq quill-nibs 2))"],
    [
      "(with-eval-after-load 'quill-extra (setq quill-extra-depth 2))\n(with-eval-after-load 'calendar (require 'quill-extra))",
    ],

    ["(use-package dired :requires calendar)", "tested-before-load warning"],
    ["(when (featurep 'calendar) (setq my-x 1))\n(require 'org)", "tested-before-load warning"],
    ["(require 'org)\n(use-package dired :requires calendar)"],
    ["(use-package dired :requires absent)"],
    ["(when (featurep 'calendar) (setq my-x 1))"],
    ["(unless (featurep 'calendar) (require 'calendar))"],

    [`${remap("new-mode")}(add-hook 'old-mode-hook #'ignore)`, "hook-of-remapped-mode information"],
    [`${remap("new-mode")}(add-hook 'base-mode-hook #'ignore)`],
    [`${remap("new-mode")}(add-hook 'old-mode-hook #'ignore)\n(add-hook 'new-mode-hook #'ignore)`],
    [`${remap("child-mode")}(add-hook 'old-mode-hook #'ignore)`],
    [`${remap("absent-mode")}(add-hook 'old-mode-hook #'ignore)`],

    ["'(quill-nibs 4)", "discarded-quotation warning"],
    ["'(require 'quill)", "discarded-quotation information"],
    ["'(some notes)"],
    ["(custom-set-variables)\n '(quill-nibs 4))"],

    ["(setq package-enable-at-startup nil)", "belongs-in-early-init information"],
    ["(setq package-enable-at-startup nil)", undefined, { "early-init.el": "(setq package-enable-at-startup nil)" }],

    [`${ELPACA}(require 'org)`, "built-in-loaded-first warning"],
    [`${ELPACA}(elpaca-wait)\n(require 'org)`],
    ["(straight-use-package '(org :type built-in))\n(require 'org)\n(straight-use-package 'org)"],
    ["(straight-use-package 'org-roam)\n(require 'org)\n(straight-use-package 'org)"],
    ["(require 'dired)\n(straight-use-package 'dired)"],

    ["(setq fill-column 80)", "unloaded-file information", { "lisp/my-keys.el": KEY }],
    [";; (require 'my-keys)\n(setq fill-column 80)", undefined, { "lisp/my-keys.el": KEY }],
    [`(load (getenv "MINE"))`, undefined, { "lisp/my-keys.el": KEY }],
    ["(setq fill-column 80)", undefined, { "lisp/my-keys.el": `;;;###autoload\n(defun my-go () ())\n${KEY}` }],
    ["(setq fill-column 80)", undefined, { "my-state.el": "(setq my-last-file nil)" }],

    [`(require 'quill)\n(setq quill-prefix "C-c w")`, "set-after-load warning"],
    ["(require 'quill)\n(setq quill-erases nil)", "set-after-load warning"],
    [`(require 'quill)\n(setq quill-prefix "C-c w")\n(quill-bind)`],
    ["(require 'quill)\n(setq quill-nibs 1)"],
    ["(setq quill-erases nil)\n(require 'quill)"],
  ].map(([init, expected, others]) => ({ init, expected, others })),
)("$init", ({ init, expected, others }) => {
  expect(findingsIn(init, others)).toEqual(expected ? [expected] : []);
});

function valuesOfMargin(files) {
  const [timeline] = timelinesOf(workspaceWith(files).workspace.world);
  return timeline.writesTo("variable scroll-margin").map(({ value }) => print(value));
}

test("Doom loads init.el, config.el with what that loads, and custom.el", () => {
  const files = {
    "custom.el": "(custom-set-variables '(scroll-margin 5))",
    "config.el": `(setq scroll-margin 2)\n(load! "more")\n(setq scroll-margin 4)`,
    "more.el": "(setq scroll-margin 3)",
    "init.el": "(setq scroll-margin 1)\n(doom! :editor evil)",
  };
  expect(valuesOfMargin(files)).toEqual(["1", "2", "3", "4", "5"]);
});

test("a keyword of use-package that adds to a variable leaves its value in doubt", () => {
  const isDefinite = (more) => {
    const { workspace } = workspaceWith({ "init.el": `(setq package-pinned-packages nil)\n${more}` });
    return timelinesOf(workspace.world)[0].final("variable package-pinned-packages").isDefinite;
  };
  expect(["(use-package dired)", "(use-package dired :pin gnu)"].map(isDefinite)).toEqual([true, false]);
});
