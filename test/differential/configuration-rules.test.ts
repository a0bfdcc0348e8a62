// The rules about hooks, keys, faces, themes and use-package, beside what real Emacs does with the same text.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { FACE_RULES } from "../../server/rules/faces/all";
import { HOOK_RULES } from "../../server/rules/hooks/all";
import { KEY_RULES } from "../../server/rules/keys/all";
import { OVERRIDE_RULES } from "../../server/rules/overrides/all";
import { REACH_RULES } from "../../server/rules/reach/all";
import { THEME_RULES } from "../../server/rules/themes/all";
import { USE_PACKAGE_RULES } from "../../server/rules/use-package/all";
import { once } from "../../server/syntax/memo";
import { EMACS } from "../support/emacs";
import { folderWith } from "../support/files";
import { expectFixesToWork } from "../support/fixes";
import { problemsIn, workspaceWith } from "../support/workspace";

const FILLS = (mode) => `(with-temp-buffer (${mode}) auto-fill-function)`;
const RUNS = (keys, map = "global-map") => `(commandp (keymap-lookup ${map} "${keys}"))`;

/** For each rule, what is non-nil after its example has done what it is meant to. */
const PROBES = {
  "bad-hook-function": FILLS("text-mode"),
  "misquoted-after-load": "column-number-mode",
  "unknown-feature": "(progn (require 'org) org-log-done)",
  "unknown-function": FILLS("text-mode"),
  "unknown-hook": FILLS("text-mode"),
  "unquoted-name": FILLS("text-mode"),
  "bad-key": RUNS("M-<home>"),
  "bad-keymap": RUNS("C-c n", "text-mode-map"),
  "bad-key-target": RUNS("C-c n"),
  "key-under-non-prefix": RUNS("C-z s"),
  "misread-key": RUNS("C-c g", "(current-local-map)"),
  "overwritten-setting": "(= scroll-margin 6)",
  "overwritten-key": `(eq (keymap-lookup global-map "C-c k") 'calendar)`,
  "overwritten-face": `(equal (face-background 'region) "gold")`,
  "shadowed-entry": `(equal (mapcar (lambda (name) (assoc-default name auto-mode-alist #'string-match)) '("a.memo" "a.conf")) '(text-mode prog-mode))`,
  "reaches-one-buffer": "global-auto-revert-mode",
  "global-change-in-mode-hook": `(with-temp-buffer (text-mode) (and (key-binding "\\C-ck") (not (global-key-binding "\\C-ck"))))`,
  "loop-over-keymap-names": RUNS("C-c n", "prog-mode-map"),
  "bad-face-attribute": "(face-bold-p 'my-face)",
  "bad-face-spec": "(facep 'my-face)",
  "face-inherit-cycle": "(face-bold-p 'my-face nil t)",
  "unknown-face": "(facep (face-attribute 'italic :inherit))",
  "theme-name-mismatch": "(progn (push default-directory custom-theme-load-path) (load-theme 'dusk t))",
  "unknown-theme": "(custom-theme-enabled-p 'wombat)",
  "hook-suffix-twice": FILLS("conf-mode"),
  "malformed-use-package": "column-number-mode",
  "unknown-use-package-keyword": "column-number-mode",
};

/** Emacs signals or warns on use-package's behalf, unless this is set. */
const PRELUDE = "(setq use-package-verbose 'errors use-package-expand-minimally t)";

function emacs(files, ...args) {
  return spawnSync("emacs", ["-Q", "--batch", "--eval", PRELUDE, ...args], {
    cwd: folderWith(files),
    encoding: "utf8",
  });
}

function worksInEmacs(text, probe, name = "init.el") {
  return emacs({ [name]: text }, "-l", `./${name}`, "--eval", `(kill-emacs (if ${probe} 0 1))`).status === 0;
}

const shared = once(() => workspaceWith({ "init.el": "" }, EMACS));

function problemsWith(text) {
  const { workspace, file } = shared();
  workspace.edit(file, text);
  expectFixesToWork(workspace, file);
  return problemsIn(workspace, file);
}

describe.skipIf(!EMACS)("in real Emacs", () => {
  const rules = [HOOK_RULES, KEY_RULES, FACE_RULES, THEME_RULES, USE_PACKAGE_RULES, OVERRIDE_RULES, REACH_RULES].flat();
  test.each(rules.filter(({ code }) => code in PROBES))("only the good example of $code works", ({ code, doc }) => {
    expect([doc.bad, doc.good].map((text) => worksInEmacs(text, PROBES[code], doc.fileName))).toEqual([false, true]);
  });

  const text = FILLS("text-mode");
  const saves = "(progn (run-hooks 'before-save-hook) t)";
  const key = RUNS("C-c n");
  const bind = (target) => `(keymap-global-set "C-c n" ${target})`;
  test.each([
    ["unknown-hook", "(add-hook 'text-hook #'auto-fill-mode)", text],
    ["unknown-hook", "(add-hook 'text-mode-hooks #'auto-fill-mode)", text],
    ["unknown-hook", "(dolist (h '(prog-mode-hook txet-mode-hook)) (add-hook h #'auto-fill-mode))", text],
    ["unknown-hook", "(add-hook 'xml-mode-hook #'auto-fill-mode)", FILLS("xml-mode")],
    ["unknown-hook", "(use-package simple :hook (text . auto-fill-mode))", text],
    [
      "unknown-hook",
      "(setq use-package-hook-name-suffix nil)\n(use-package simple :hook (text-mode . auto-fill-mode))",
      text,
    ],
    [
      "",
      "(setq use-package-hook-name-suffix nil)\n(use-package simple :hook (conf-mode-hook . auto-fill-mode))",
      FILLS("conf-mode"),
    ],
    ["", "(use-package simple :hook (text-mode-hook . auto-fill-mode))", text],
    ["", "(require 'conf-mode)\n(use-package simple :hook (conf-mode-hook . auto-fill-mode))", FILLS("conf-mode")],
    ["malformed-use-package", "(use-package simple :hook (text-mode . #'auto-fill-mode))", text],
    ["", "(use-package simple :hook ((text-mode prog-mode) . #'auto-fill-mode))", text],
    ["bad-hook-function", "(add-hook 'text-mode-hook '(auto-fill-mode 1))", text],
    ["bad-hook-function", "(add-hook 'before-save-hook (lambda (buffer) buffer))", saves],
    ["bad-hook-function", "(add-hook 'before-save-hook #'delete-region)", saves],
    ["bad-hook-function", "(add-hook 'before-save-hook #'when)", saves],
    ["bad-hook-function", "(add-hook 'after-change-functions (lambda () nil))", '(with-temp-buffer (insert "a") t)'],
    ["", "(add-hook 'after-change-functions (lambda (_a _b _c) nil))", '(with-temp-buffer (insert "a") t)'],
    ["", "(add-hook 'text-mode-hook (apply-partially #'auto-fill-mode 1))", text],
    ["unquoted-name", "(add-hook 'text-mode-hook turn-on-auto-fill)", text],
    ["bad-key-target", bind("'buffer-name"), key],
    ["bad-key-target", bind("(forward-line 5)"), key],
    ["bad-key-target", bind("'(forward-line 5)"), key],
    ["bad-key-target", bind("'ctl-x-map"), RUNS("C-c n C-f")],
    ["", bind("'Control-X-prefix"), RUNS("C-c n C-f")],
    ["", bind(`'("Next" . forward-line)`), key],
    ["unknown-function", bind("#'dired-do-explode"), key],
    ["bad-keymap", `(keymap-set emacs-lisp-mode "C-c n" #'ignore)`, "t"],
    ["bad-keymap", `(keymap-set text-mdoe-map "C-c n" #'ignore)`, "t"],
    ["bad-face-attribute", "(set-face-attribute 'bold :height 120)", "t"],
    ["bad-face-attribute", "(set-face-attribute 'bold nil :size 12)", "t"],
    ["bad-face-attribute", "(set-face-attribute 'bold nil :weight bold)", "t"],
    ["bad-face-attribute", "(set-face-attribute 'bold nil :box (:line-width 1))", "t"],
    ["bad-face-attribute", "(set-face-attribute 'default nil :height 10.5)", "t"],
    ["unknown-theme", '(load-theme "wombat" t)', "t"],
    [
      "unknown-feature",
      "(use-package simple :after dired-mode :config (setq done t))",
      "(progn (require 'dired) done)",
    ],
    [
      "malformed-use-package",
      "(use-package simple :after 'dired :config (setq done t))",
      "(progn (require 'dired) done)",
    ],
    ["unknown-feature", "(with-eval-after-load 'paragraphs (setq done t))", "done"],
    ["unknown-function", "(setq-defualt fill-column 80)", "t"],
    ["unknown-function", "(add hook 'text-mode-hook #'auto-fill-mode)", text],
    ["unknown-function", "(add-to-hook 'text-mode-hook #'auto-fill-mode)", text],
    ["unknown-function", "(colunm-number-mode 1)", "t"],
    ["malformed-setting", "(setq 'make-backup-files nil)", "t"],
    ["malformed-setting", "(setq make-backup-files)", "t"],
    ["malformed-setting", "(set make-backup-files nil)", "t"],
    ["malformed-setting", '(add-to-list load-path "lisp")', "t"],
    ["misplaced-setting", "(use-package simple :custom (column-number-mode))", "column-number-mode"],
  ])("%s: %s", (code, source, probe) => {
    expect(worksInEmacs(source, probe)).toBe(code === "");
    expect(problemsWith(source).map((finding) => finding.code)).toEqual(code ? [code] : []);
  });

  const SECTIONS = `
    (ignore) | config (ignore) | :config | :config t | :config (ignore) t | :init nil | :defer | :defer 2 | :defer t (ignore)
    :demand t t | :if | :if t | :if t (ignore) | :unless nil | :ensure nil | :ensure "simple" | :ensure nil (ignore) | :pin
    :commands | :commands a b | :commands (a b) | :commands 'a | :commands '(a b) | :commands a (ignore 1) | :commands "a"
    :after | :after nil | :after (:any subr simple) | :after simple (ignore 1) | :after "simple" | :requires simple
    :load-path "a" | :load-path ("a" "b") | :load-path (lambda () "a") | :load-path (expand-file-name "a")
    :load-path user-emacs-directory | :load-path 1 | :hook | :hook ((text-mode . ignore)) | :hook (text-mode . ignore) (prog-mode . ignore)
    :hook (text-mode . (lambda () t)) | :hook (text-mode (lambda () t)) | :hook (text-mode . #'(lambda () t))
    :hook (text-mode . (ignore 1)) | :hook ((text-mode . (ignore 1))) | :hook "text-mode" | :hook (text-mode . "ignore")
    :hook (text-mode . ignore) (ignore 1) | :hook ((text-mode . ignore)) ((prog-mode . ignore)) | :hook (text-mode prog-mode . ignore)
    :mode | :mode ("a" . text-mode) | :mode ("a" text-mode) | :mode (("a" text-mode)) | :mode ("a" "b" . text-mode)
    :mode (("a" "b") . text-mode) | :mode '("a" . text-mode) | :mode ("a" . "text-mode") | :mode ((rx "a") . text-mode)
    :mode ("a" . text-mode) ("b" . text-mode) | :mode text-mode | :bind | :bind ("C-c a" . ignore) | :bind ("C-c a" ignore)
    :bind (("C-c a" . #'ignore) ([f5] . nil)) | :bind ("C-c a" . "text") | :bind ((kbd "C-c a") . ignore) | :bind "C-c a" ignore
    :bind '("C-c a" . ignore) | :bind ("C-c a" . (lambda () (interactive))) | :bind ("C-c a" . (lambda () t))
    :bind ("C-c a" . (forward-line 2)) | :bind (:map text-mode-map ("a" . ignore)) | :bind :map text-mode-map ("a" . ignore)
    :bind (:map 'text-mode-map ("a" . ignore)) | :bind (:mpa text-mode-map ("a" . ignore)) | :bind (:map ("a" . ignore))
    :bind (("C-c a" . ignore) :config (ignore)) | :bind ("C-c a" . ignore) (ignore 1) | :bind (:prefix "C-c p" ("a" . ignore))
    :bind (:prefix "C-c p" :prefix-map my-map ("a" . ignore)) | :bind (:repeat-map my-map ("a" . ignore) :exit ("b" . ignore))
    :custom | :custom-face | :custom-face (bold ((t :weight bold))) | :custom-face bold
    :custom-face (bold) | :custom-face ((bold ((t :weight bold)))) | :custom-face '(bold ((t :weight bold)))
    :diminish | :diminish a-mode | :diminish (a-mode . "A")
    :diminish (a-mode "A") | :diminish a-mode (ignore 1) | :config ("C-c a" . ignore) | :config (text-mode . ignore)
    :hooks (text-mode . ignore) | :setq (a 1) | :frobnicate t | :disabled :frobnicate t`;

  test("use-package signals on just those forms that get an error", () => {
    const forms = SECTIONS.trim()
      .split(/\s*[|\n]\s*/)
      .map((section) => `(use-package simple ${section})`);
    const each = "(princ (condition-case nil (progn (eval form t) 0) (error 1)))";
    const script = `${PRELUDE} (defun diminish (&rest _)) (dolist (form '(${forms.join("\n")})) ${each})`;
    const { stdout } = emacs({ "forms.el": script }, "-l", "./forms.el");
    expect(stdout).toHaveLength(forms.length);
    const errors = (form) => problemsWith(form).filter(({ severity }) => severity === "error").length;
    expect(forms.filter((form, index) => errors(form) !== Number(stdout[index]))).toEqual([]);
  });
});
