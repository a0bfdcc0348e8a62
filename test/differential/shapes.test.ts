// Holds each shape to Emacs: its default fits, a value that we accept works, and one that we reject does not.
import { describe, expect, test } from "vitest";
import { removedFunctions, removedVariables } from "../../server/emacs/removed";
import { SHAPES } from "../../server/emacs/shapes";
import { read } from "../../server/syntax/reader";
import { match } from "../../server/types/match";
import { shapeOf } from "../../server/types/option";
import { isMismatch } from "../../server/types/verdict";
import { askEmacs, EMACS } from "../support/emacs";
import { scopeOf } from "../support/workspace";

const PRELUDE = String.raw`;; -*- lexical-binding: t -*-
(setq user-emacs-directory (expand-file-name "home/"))
(mapc #'require '(package bytecomp warnings treesit hippie-exp savehist compile elec-pair imenu eglot face-remap
                  org org-capture org-agenda org-refile org-src ob-core))
(defun oracle-default (name) (let (print-length print-level) (prin1-to-string (default-value name))))
(defun oracle-exists (name) (if (or (boundp name) (get name 'custom-autoload)) "yes" "no"))
(defun oracle-callable (name) (if (fboundp name) "yes" "no"))
(defun oracle-works (trial)
  (save-window-excursion
    (with-temp-buffer
      (if (ignore-errors (cl-progv (list (nth 0 trial)) (list (nth 1 trial)) (eval (nth 2 trial) t))) "yes" "no"))))
(defun mode-for (file text)
  (insert text) (let ((buffer-file-name (expand-file-name file))) (set-auto-mode)) major-mode)
(defun in-org (text) (insert text) (org-mode) (goto-char (point-min)) t)
(make-directory "here" t)
(dolist (file '("here/probe.el" "here/probe-theme.el" "notes.org")) (write-region "" nil file))
(write-region "* TODO Task\n" nil "tasks.org")
(set-file-modes "here/probe.el" #o755)
(setq org-directory default-directory org-agenda-files (list (expand-file-name "tasks.org")))`;

const IS_TEXT = (file, text = "") => `(eq (mode-for "${file}" "${text}") 'text-mode)`;
const SHOWS_HERE = `(eq (display-buffer (get-buffer-create "probe")) (selected-window))`;

/** For each variable: a value that works, one that does not, and a form that is non-nil if it has worked. */
const TRIALS = {
  "auto-mode-alist": ['(("x" . text-mode))', `(("x" . 'text-mode))`, IS_TEXT("x")],
  "interpreter-mode-alist": ['(("zz" . text-mode))', '(("zz" text-mode))', IS_TEXT("x", "#!/bin/zz")],
  "magic-mode-alist magic-fallback-mode-alist": ['(("zz" . text-mode))', '(("zz" text-mode))', IS_TEXT("x", "zz")],
  "major-mode-remap-alist": ["((c-mode . text-mode))", "((c-mode text-mode))", IS_TEXT("x.c")],
  "auto-coding-alist": [
    '(("x" . latin-1))',
    '(("x" latin-1))',
    `(coding-system-p (or (auto-coding-alist-lookup "x") 0))`,
  ],
  "file-coding-system-alist": [
    '(("x" . latin-1))',
    '(("x" . "latin-1"))',
    `(find-operation-coding-system 'insert-file-contents "x")`,
  ],
  "process-coding-system-alist": [
    '(("x" . latin-1))',
    '(("x" . "latin-1"))',
    `(find-operation-coding-system 'call-process "x")`,
  ],
  "file-name-handler-alist": [
    '(("zz" . always))',
    '(("zz" always))',
    `(functionp (find-file-name-handler "/zz" 'load))`,
  ],
  "default-frame-alist initial-frame-alist minibuffer-frame-alist": [
    "((menu-bar-lines . 1))",
    "((menu-bar-lines 1))",
    `(progn (modify-frame-parameters nil '((menu-bar-lines . 0))) (modify-frame-parameters nil NAME)
            (eq (frame-parameter nil 'menu-bar-lines) 1))`,
  ],
  "display-buffer-alist": [
    '(((or "zz" "probe") display-buffer-same-window))',
    '(("probe" . display-buffer-same-window))',
    SHOWS_HERE,
  ],
  "display-buffer-base-action": ["(display-buffer-same-window)", "display-buffer-same-window", SHOWS_HERE],
  "face-remapping-alist": [
    "((default . bold))",
    "(default . bold)",
    "(progn (face-remap-add-relative 'default 'italic) (memq 'bold (flatten-tree (assq 'default NAME))))",
  ],
  "prettify-symbols-alist": [
    '(("zz" . ?z))',
    "((zz . ?z))",
    `(progn (insert "zz") (prettify-symbols-mode) (font-lock-default-fontify-buffer) (get-text-property 1 'composition))`,
  ],
  "load-path": ['("here")', '(("here"))', '(locate-library "probe")'],
  "exec-path": ['("here")', '"here"', '(executable-find "probe.el")'],
  "custom-theme-load-path": ['("here")', '(("here"))', "(memq 'probe (custom-available-themes))"],
  "package-archives": [
    '(("a" . "here"))',
    '(("a" "here"))',
    `(file-exists-p (package-archive-base (package-desc-create :archive "a")))`,
  ],
  "package-archive-priorities": ['(("a" . 1))', '(("a" 1))', '(> (package-archive-priority "a") 0)'],
  "package-pinned-packages": [
    '((zz . "a"))',
    '((zz "a"))',
    `(let (package-archive-contents) (package--add-to-archive-contents '(zz . [(1) nil "" single nil]) "a")
          package-archive-contents)`,
  ],
  "treesit-language-source-alist": [
    '((c "here"))',
    '((c . "here"))',
    `(let (given) (cl-letf (((symbol-function 'treesit--install-language-grammar-1) (lambda (&rest all) (setq given all))))
       (ignore-errors (treesit-install-language-grammar 'c))) (member "here" given))`,
  ],
  "byte-compile-warnings": ["(not obsolete)", "(not obsolte)", "(not (byte-compile-warning-enabled-p 'obsolete))"],
  "warning-suppress-types warning-suppress-log-types": ["((zz))", "(zz)", "(warning-suppress-p '(zz) NAME)"],
  "safe-local-variable-values": ["((zz . 1))", "(zz . 1)", "(safe-local-variable-p 'zz 1)"],
  "backup-directory-alist": ['(("." . "here"))', '("." . "here")', '(make-backup-file-name (expand-file-name "x"))'],
  "auto-save-file-name-transforms": [
    '((".*" "/zz/" t))',
    '((".*" . "/zz/"))',
    '(let ((buffer-file-name "/x")) (make-auto-save-file-name))',
  ],
  "lock-file-name-transforms": ['((".*" "/zz/" t))', '(".*" "/zz/" t)', '(make-lock-file-name "/x")'],
  "completion-ignored-extensions": [
    '("-theme.el")',
    "(-theme.el)",
    '(equal (file-name-completion "pro" "here") "probe.el")',
  ],
  "completion-styles": ["(substring)", "substring", `(completion-try-completion "b" '("abc") nil 1)`],
  "completion-category-overrides completion-category-defaults": [
    "((zz (styles substring)))",
    "((zz (styles . substring)))",
    `(completion-try-completion "b" '("abc") nil 1 '(metadata (category . zz)))`,
  ],
  "hippie-expand-try-functions-list": ["(always)", "always", "(progn (hippie-expand nil) t)"],
  "savehist-additional-variables": [
    "(kill-ring)",
    '("kill-ring")',
    "(progn (make-directory user-emacs-directory t) (savehist-save) t)",
  ],
  "compile-command": ['(concat "a")', "1", "(stringp (eval compile-command))"],
  "ring-bell-function": ["ignore", '"ignore"', "(progn (funcall ring-bell-function) t)"],
  "initial-major-mode": [
    "text-mode",
    '"text-mode"',
    '(progn (kill-buffer (get-buffer-create "*scratch*")) (get-scratch-buffer-create))',
  ],
  "electric-pair-pairs": ["((?a . ?b))", '((?a . "b"))', "(eq (nth 1 (electric-pair-syntax-info ?a)) ?b)"],
  "electric-pair-text-pairs": [
    "((?a . ?b))",
    "((?a ?b))",
    `(progn (emacs-lisp-mode) (insert "; x") (eq (nth 1 (electric-pair-syntax-info ?a)) ?b))`,
  ],
  "imenu-generic-expression": [
    '((nil "zz" 0))',
    '(nil "zz" 0)',
    '(progn (insert "zz") (imenu--generic-function NAME))',
  ],
  "eglot-server-programs": [
    '((text-mode "zz"))',
    '((text-mode . "zz"))',
    `(progn (text-mode) (let ((buffer-file-name (expand-file-name "x"))) (equal (nth 3 (eglot--guess-contact)) '("zz"))))`,
  ],
  "org-capture-templates": [
    '(("m" "M" entry (file+headline "notes.org" "In") "* x" :immediate-finish t))',
    '(("m" "M" entry (file+heading "notes.org" "In") "* x" :immediate-finish t))',
    '(progn (org-capture nil "m") t)',
  ],
  "org-agenda-custom-commands": [
    '(("x" "X" ((todo "TODO" ((org-agenda-span 1))))))',
    '(("x" "X" ((todo "TODO" (org-agenda-span 1)))))',
    '(progn (org-agenda nil "x") t)',
  ],
  "org-todo-keywords": [
    '((sequence "A" "B"))',
    '(sequence "A" "B")',
    `(and (in-org "") (equal org-todo-keywords-1 '("A" "B")))`,
  ],
  "org-todo-keyword-faces": ['(("A" . "red"))', '((A . "red"))', '(member "red" (org-get-todo-face "A"))'],
  "org-tag-faces": ['(("a" . "red"))', '((a . "red"))', '(member "red" (org-get-tag-face "a"))'],
  "org-agenda-prefix-format": ['((todo . " "))', '((todo " "))', "(progn (org-compile-prefix-format 'todo) t)"],
  "org-refile-targets": ["((nil :maxlevel 2))", "(nil :maxlevel . 2)", '(and (in-org "* a") (org-refile-get-targets))'],
  "org-babel-load-languages": ["((awk . t))", "(awk . t)", "(progn (org-babel-do-load-languages 'NAME NAME) t)"],
  "org-src-lang-modes": ['(("zz" . text))', "((zz . text))", `(eq (org-src-get-lang-mode "zz") 'text-mode)`],
  "org-structure-template-alist": [
    '(("z" . "src"))',
    '(("z" "#+begin_src"))',
    "(progn (require 'org-tempo) (org-tempo-add-templates) t)",
  ],
  "org-babel-default-header-args": [
    '((:results . "output"))',
    '(:results "output")',
    String.raw`(and (in-org "#+begin_src sh\n#+end_src") (member '(:results . "output") (nth 2 (org-babel-get-src-block-info))))`,
  ],
};

/** Only a window system or a compiled library reads these, so only their defaults are tried. */
const BEYOND_BATCH = ["cursor-type", "face-font-rescale-alist", "native-comp-eln-load-path", "treesit-extra-load-path"];

const trials = Object.entries(TRIALS).flatMap(([names, [good, bad, probe]]) =>
  names.split(" ").map((name) => ({ name, good, bad, probe: probe.replaceAll("NAME", name) })),
);

function rejects(name, text, scope) {
  return isMismatch(match(shapeOf(name, scope), read(text).datum, true).verdict);
}

test("every shape has a trial, which it decides", () => {
  const scope = scopeOf();
  expect([...trials.map(({ name }) => name), ...BEYOND_BATCH].sort()).toEqual([...SHAPES.keys()].sort());
  const misjudged = trials.filter(({ name, good, bad }) => rejects(name, good, scope) || !rejects(name, bad, scope));
  expect(misjudged).toEqual([]);
});

test("each shape is a sound type, whose examples fit it", () => {
  const scope = scopeOf();
  const types = [...SHAPES.keys()].flatMap((name) => shapeOf(name, scope).written());
  expect(types.filter((type) => !type.widget || type.fault).map(({ source }) => source)).toEqual([]);
  const examples = types.filter((type) => type.own(":value"));
  expect(examples.filter((type) => isMismatch(match(type, type.own(":value")).verdict))).toEqual([]);
});

describe.skipIf(!EMACS)("in Emacs", () => {
  test("each default fits its shape", () => {
    const scope = scopeOf();
    const names = [...SHAPES.keys()];
    const defaults = askEmacs("default", names, PRELUDE);
    expect(names.filter((name, index) => rejects(name, defaults[index], scope))).toEqual([]);
  });

  test("what a shape accepts works, and what it rejects does not", () => {
    const inputs = trials.flatMap(({ name, good, bad, probe }) =>
      [good, bad].map((value) => `(${name} ${value} ${probe})`),
    );
    const answers = askEmacs("works", inputs, PRELUDE);
    expect(inputs.filter((_, index) => answers[index] !== (index % 2 ? "no" : "yes"))).toEqual([]);
  });

  test("a removed variable is gone", () => {
    const names = [...removedVariables().keys()];
    const answers = askEmacs("exists", names, PRELUDE);
    expect(names.filter((_, index) => answers[index] === "yes")).toEqual([]);
  });

  test("a removed function is gone, and its successor is there", () => {
    const names = [...removedFunctions()].flatMap(([name, { successor }]) => (successor ? [name, successor] : [name]));
    const answers = askEmacs("callable", names, `${PRELUDE}(mapc #'require '(subword python shell timeclock))`);
    expect(names.filter((name, index) => (answers[index] === "yes") === removedFunctions().has(name))).toEqual([]);
  });
});
