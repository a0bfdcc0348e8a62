// The examples of the rules about setters, what an option promises and slips in values, run in Emacs.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { RULES } from "../../server/rules/all";
import { once } from "../../server/syntax/memo";
import { EMACS } from "../support/emacs";
import { folderWith, GROUP } from "../support/files";
import { problemsIn, workspaceWith } from "../support/workspace";

const LOAD = '(load "my")';
const TAKES = (option, value) =>
  `(progn ${LOAD} (require 'wid-edit) (widget-apply (widget-convert (get '${option} 'custom-type)) :match ${value}))`;

/** For each rule, a form that is non-nil when Emacs has done what the example's author meant. */
const INTENTS = {
  "setter-calls-later-function": LOAD,
  "setter-loads-own-file": LOAD,
  "setter-overwrites-option": `(progn (setq my-sides '(left)) ${LOAD} (equal my-sides '(left)))`,
  "option-read-only-on-loading": `(progn ${LOAD} (setopt my-key "C-c n") (commandp (keymap-lookup my-map "C-c n")))`,
  "face-spec-in-option": `(progn ${LOAD} (facep 'my-alarm))`,
  "symbol-for-function": TAKES("my-filter", "(lambda (line) line)"),
  "mode-list-matches-nothing": `(progn ${LOAD} (my-wrap-mode 1) (with-temp-buffer (text-mode) visual-line-mode))`,
};

function isMet(intent, text) {
  const args = ["-Q", "--batch", "-L", ".", "--eval", `(kill-emacs (if ${intent} 0 1))`];
  return spawnSync("emacs", args, { cwd: folderWith({ "my.el": GROUP + text }) }).status === 0;
}

test.skipIf(!EMACS).each(Object.entries(INTENTS))("the examples of %s in Emacs", (code, intent) => {
  const { bad, good } = RULES.find((rule) => rule.code === code).doc;
  expect([bad, good].map((text) => isMet(intent, text))).toEqual([false, true]);
});

const configuration = once(() => workspaceWith({ "init.el": "" }, EMACS));

/** The code, a text with `{bad|good}` in it, and the intent. */
const SLIPS = [
  ["misread-key", `(keymap-global-set "{<F5>|<f5>}" #'ignore)`, "(commandp (key-binding [f5]))"],
  [
    "bad-key-target",
    `(keymap-global-set "<f8>" #'{mouse-delete-other-windows|delete-other-windows})`,
    "(progn (execute-kbd-macro [f8]) t)",
  ],
  ["value-mismatch", "(setq completion-styles '({basik|basic}))", `(completion-try-completion "a" '("ab") nil 1)`],
  [
    "value-mismatch",
    "(setq org-agenda-window-setup '{pop-to-buffer|other-window})",
    `(progn (require 'org-agenda) (org-agenda-list) (get-buffer-window "*scratch*"))`,
  ],
  ["malformed-setting", "(use-package simple :custom (fill-column 60{ |) (}kill-ring-max 9))", "(= kill-ring-max 9)"],
  [
    "malformed-setting",
    "(use-package simple :custom (fill-column 60{ (kill-ring-max 9))|) (kill-ring-max 9)})",
    "(= kill-ring-max 9)",
  ],
  [
    "call-in-quoted-value",
    `(setq auto-mode-alist (append '(("memo" . text-mode){ auto-mode-alist)|) auto-mode-alist}))`,
    "(rassq 'c-mode auto-mode-alist)",
  ],
  [
    "bad-face-attribute",
    "(setq org-priority-faces '((?A :weight {'bold|bold})))",
    "(progn (require 'org) (apply #'set-face-attribute 'italic nil (org-get-priority-face ?A)) t)",
  ],
  [
    "bad-face-attribute",
    "(custom-set-faces '(italic ((t :inherit {t|bold}))))",
    "(face-attribute (face-attribute 'italic :inherit) :weight)",
  ],
];

test.skipIf(!EMACS).each(SLIPS)("%s: %s", (code, both, intent) => {
  const { workspace, file } = configuration();
  const outcomes = ["$1", "$2"].map((side) => {
    const text = both.replace(/\{(.*?)\|(.*?)\}/, side);
    workspace.edit(file, text);
    return [isMet(`(progn ${LOAD} ${intent})`, text), ...problemsIn(workspace, file).map((finding) => finding.code)];
  });
  expect(outcomes).toEqual([[false, code], [true]]);
});

const INITIALIZERS = ["reset", "default", "set", "changed", "delay"];
const USERS = ["nil", "(setq my-a 2)", "(custom-set-variables '(my-a 2))"];
const NEEDS = ["(my-later)", "(1+ my-count)", "(require 'my)", "(my-autoloaded)"];

test.skipIf(!EMACS)("a setter gets an error if loading fails for everyone, and a warning if for some", () => {
  const texts = INITIALIZERS.flatMap((initializer) =>
    NEEDS.map(
      (need) => `${GROUP}(defcustom my-a 1 "A." :type 'integer :initialize #'custom-initialize-${initializer}
  :set (lambda (symbol value) (set-default symbol value) ${need}))
(defun my-later () nil)\n(defvar my-count 0)\n;;;###autoload\n(defun my-autoloaded () nil)\n(provide 'my)\n`,
    ),
  );
  const files = Object.fromEntries(texts.map((text, index) => [`${index}/my.el`, text]));
  const script = `(dotimes (index ${texts.length})
    (dolist (user '(${USERS.join(" ")}))
      (dolist (name '(my-a my-later my-count my-autoloaded)) (makunbound name) (fmakunbound name) (setplist name nil))
      (setq features (delq 'my features))
      (autoload 'my-autoloaded "my")
      (eval user t)
      (let ((load-path (cons (expand-file-name (number-to-string index)) load-path)))
        (princ (condition-case nil (progn (require 'my) 0) (error 1))))))`;
  const { stdout } = spawnSync("emacs", ["-Q", "--batch", "--eval", script], {
    cwd: folderWith(files),
    encoding: "utf8",
  });
  const inEmacs = stdout
    .match(/.../g)
    .map((fails) => (fails === "000" ? [] : [fails[0] === "1" ? "error" : "warning"]));
  const { workspace, file } = workspaceWith({ "my.el": "" });
  const ours = texts.map((text) => {
    workspace.edit(file, text);
    return workspace.findings(file).map(({ severity }) => severity);
  });
  expect(ours).toEqual(inEmacs);
});
