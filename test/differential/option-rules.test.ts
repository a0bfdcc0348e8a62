// The examples of the rules about setters and about what an option promises, run in Emacs.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { RULES } from "../../server/rules/all";
import { EMACS } from "../support/emacs";
import { folderWith, GROUP } from "../support/files";
import { workspaceWith } from "../support/workspace";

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
