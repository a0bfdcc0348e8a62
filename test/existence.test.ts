// Names that do not exist, at home and away.
import { describe, expect, test } from "vitest";
import { EMACS } from "./support/emacs";
import { archivesIn, folderWith, run } from "./support/files";

const QUILL = {
  ".emacs.d/elpa/quill-1.0/quill-pkg.el": '(define-package "quill" "1.0" "An example.")',
  ".emacs.d/elpa/quill-1.0/quill.el": `(defcustom quill-nib-width 3 "Width." :type 'integer)
(defcustom quill-dry-ink-slowly nil "Slowly." :type 'boolean)
(defun quill-dip-pen () (interactive) (run-hooks 'quill-undeclared-hook))
(defun quill-merge-sources (&rest sources) sources)
(defface quill-ink nil "Ink.")
(defvar-keymap quill-mode-map)
(dolist (tint '(red blue)) (set (intern (format "quill-%s-tint" tint)) nil))
(provide 'quill)`,
  ".emacs.d/elpa/blot-1.0/blot-pkg.el": '(define-package "blot" "1.0" "Only compiled.")',
  ".emacs.d/elpa/blot-1.0/blot.elc": ";ELC\n(defalias 'blot-page #[0 \"\" [] 0])(provide 'blot)",
};

function findingsAt(files, home = "", args = [".emacs.d"]) {
  const folder = folderWith(files);
  const env = { HOME: `${folder}/${home}`, XDG_CONFIG_HOME: "" };
  return JSON.parse(run(folder, ["check", "--advice", "--format", "json", ...args], { env }).stdout);
}

/** Each line is code, then after ` ;; ` the rule and a part of the message, unless nothing is to be found. */
function expectLines(text, files = QUILL, home = "") {
  const lines = text
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(" ;; "));
  const init = lines.map(([code]) => code).join("\n");
  const found = findingsAt({ ...files, ".emacs.d/init.el": `${init}\n` }, home).filter(
    ({ severity }) => severity !== "hint",
  );
  const said = lines.map(([code, expected], index) => {
    const messages = found
      .filter(({ file, line }) => file.endsWith("init.el") && line === index + 1)
      .map((each) => `${each.code} ${each.message}`);
    const [rule, part = ""] = expected?.split(/ (.*)/) ?? [];
    return [
      code,
      ...messages.map((message) => (message.startsWith(rule) && message.includes(part) ? expected : message)),
    ];
  });
  expect(said).toEqual(lines);
  expect(found.filter(({ file }) => !file.endsWith("init.el"))).toEqual([]);
}

test("at home, a name of any kind that is nowhere is reported, with the nearest by words", () => {
  expectLines(`
    (require 'quill)
    (setq quill-dry-slowly t) ;; unknown-option quill-dry-ink-slowly
    (setq quill-width-nib 2) ;; unknown-option quill-nib-width
    (setq pen-dry-ink-slowly t) ;; unknown-option quill-dry-ink-slowly
    (setq marmalade-thickness 2) ;; unknown-option prefix
    (setq quill-ink "black") ;; unknown-option is a face
    (setq line-height 2) ;; unknown-option text property
    (add-to-list 'quill-parchments "a") ;; unknown-option signals an error
    (add-hook 'quill-after-writing-hook #'quill-dip-pen) ;; unknown-hook never runs
    (dolist (hook '(quill-blotting-hook)) (add-hook hook #'quill-dip-pen)) ;; unknown-hook never runs
    (use-package quill :hook quill-undeclared) ;; unknown-function quill-mode
    (keymap-set quill-mode-map "a" #'quill-wet-pen) ;; unknown-function quill-dip-pen
    (keymap-set quill-writing-map "a" #'quill-dip-pen) ;; bad-keymap Nothing that is installed
    (set-face-attribute 'quill-paper nil :weight 'bold) ;; unknown-face Nothing that is installed
    (load-theme 'parchment t) ;; unknown-theme Nothing that is installed
    (require 'vellum) ;; unknown-feature cannot require
    (quill-sharpen-all) ;; unknown-function signals an error
    (quill-dip pen) ;; unknown-function quill-dip-pen
    (setq quill-nib-width false) ;; unknown-variable nil
    (setq quill-nib-width usual-nib-width) ;; unknown-variable void-variable
    (quill-merge-sources ’quill-dip-pen) ;; unknown-variable typographic
    (defun my-inner () (quill-sources-merge)) ;; unknown-function quill-merge-sources
    (defun my-outer () (interactive) (my-inner))
    (keymap-set quill-mode-map "b" #'my-outer)
    (add-hook 'quill-undeclared-hook (lambda () (quill-wipe))) ;; unknown-function quill-wipe`);
});

test("the help names the missing package, and no other library's names", () => {
  expectLines(`
    (require 'quill)
    (setq quill-journal-folder "a") ;; unknown-option prefix \`quill-journal\`
    (setq quill-journal-width 2) ;; unknown-option prefix \`quill-journal\`
    (setq squill-dry-inks-fast t) ;; unknown-option prefix \`squill\`
    (setq plume-dry-ink-slowly t) ;; unknown-option quill-dry-ink-slowly`);
});

test("what Emacs removed is told with its release, and a deferred package with its first function", () => {
  expectLines(`
    (set-default-font "Mono") ;; unknown-function Emacs 27 removed
    (use-package vellum :ensure nil :commands (vellum-open vellum-shut)) ;; unknown-feature cannot load \`vellum-open\`
    (use-package label :ensure nil :commands quill-dip-pen)
    (setq my-spare-width 3)`);
});

test.skipIf(!EMACS)("a variable that Emacs keeps only as obsolete gets advice", () => {
  const folder = folderWith({ "init.el": "(setq inhibit-point-motion-hooks t)\n" });
  const { stdout } = run(folder, ["check", "--advice", "--format", "json"], { env: { DEFCUSTOM_LS_EMACS: EMACS } });
  expect(JSON.parse(stdout)).toMatchObject([{ code: "obsolete-option", severity: "information" }]);
});

test("a macro that makes the hook of any mode does not excuse them all", () => {
  const maker = `(defmacro quill-service (name) (quill-define (intern (concat (symbol-name name) "-mode-hook"))))`;
  expectLines("(add-hook 'unheard-mode-hook #'quill-dip-pen) ;; unknown-hook", {
    ...QUILL,
    ".emacs.d/elpa/quill-1.0/quill-service.el": maker,
  });
});

test("a call loads the library that its autoload names, not only the part that defines it", () => {
  const folder = ".emacs.d/elpa/reed-1.0";
  expectLines("(reed-start)\n(define-key reed-tip-map [f5] #'reed-start)", {
    [`${folder}/reed-pkg.el`]: '(define-package "reed" "1.0" "An example.")',
    [`${folder}/reed-autoloads.el`]: `(autoload 'reed-start "reed" nil t)\n(provide 'reed-autoloads)`,
    [`${folder}/reed.el`]: "(require 'reed-core)\n(require 'reed-tips)\n(provide 'reed)",
    [`${folder}/reed-core.el`]: "(defun reed-start () (interactive))\n(provide 'reed-core)",
    [`${folder}/reed-tips.el`]: "(defvar reed-tip-map (make-sparse-keymap))\n(provide 'reed-tips)",
  });
});

test("to be ready for a package that is not installed is advice", () => {
  const init = `(add-hook 'vellum-mode-hook #'quill-dip-pen)
(add-hook 'unheard-mode-hook #'quill-dip-pen)
(with-eval-after-load 'parchment (quill-dip-pen))\n`;
  const modes = { ".emacs.d/elpa/quill-1.0/quill-modes.el": "(defvar quill-modes '(vellum-mode))" };
  expect(findingsAt({ ...QUILL, ...modes, ".emacs.d/init.el": init })).toMatchObject([
    { line: 1, severity: "information", message: expect.stringContaining("`vellum-mode` is not installed") },
    { line: 2, severity: "warning", code: "unknown-hook" },
    { line: 3, severity: "information", code: "unknown-feature" },
  ]);
});

test("a library that the configuration writes for itself may exist", () => {
  expectLines(`
    (write-region "(provide 'my-made)" nil (expand-file-name "my-made.el"))
    (require 'my-made)
    (require 'my-unwritten) ;; unknown-feature`);
});

test("an unpacked release and a stranger's theme are someone else's", () => {
  const faulty = `(defcustom their-size 1 "Size." :type 'integr)`;
  const header = `;; Author: A. Stranger\n;; URL: https://example.org\n;; Package-Requires: ((emacs "27.1"))\n`;
  const found = findingsAt({
    ".emacs.d/init.el": "",
    ".emacs.d/their-1.2/their.el": header + faulty,
    ".emacs.d/themes/theirs.el": header + faulty,
    ".emacs.d/themes/mine.el": faulty,
  });
  expect(new Set(found.map(({ file }) => file))).toEqual(new Set([".emacs.d/themes/mine.el"]));
});

test("at home, what may exist is left alone", () => {
  const files = {
    ...QUILL,
    ".emacs.d/.git/HEAD": "",
    ".emacs.d/.gitignore": "secrets.el\n",
    ".emacs.d/secrets.el": '(defvar secret-token "a")',
    ".emacs.d/unused.el": "(setq unused-marmalade 1)",
    "elsewhere/work.el": "(defun work-start ())",
  };
  expectLines(
    `
    (require 'quill)
    (setq mac-pass-command-to-system nil w32-get-true-file-attributes nil)
    (setq quill-red-tint 1)
    (require 'blot)
    (blot-page)
    (load "secrets")
    (quill-merge-sources secret-token)
    (load "~/elsewhere/work.el")
    (work-start)
    (setq custom-file "~/.emacs.d/absent.el")
    (load custom-file t)
    (when (eq system-type 'darwin) (sparkle-mode 1))
    (ignore-errors (glitter-mode 1))
    (defun my-unused () (never-called-here never-bound-here))
    (setq notes-folder "a")
    (quill-merge-sources notes-folder)
    (dolist (name '(made-in-loop)) (defalias name #'quill-dip-pen))
    (made-in-loop)
    (use-package smartnibs :ensure t :config (anything-at-all))
    (setq sn-strict t smartnibs-depth 2)
    (with-eval-after-load 'sandpaper (setq grain-size 3))`,
    files,
  );
});

/** Beside the libraries of a package, the names that loading them makes, and some like those that it does not make. */
function expectMade(libraries, made, notMade) {
  const files = Object.entries(libraries).map(([name, text]) => [`.emacs.d/elpa/quill-1.0/${name}.el`, text]);
  const code = (name) => (name.startsWith("(") ? name : `(${name})`);
  const lines = ["(require 'quill)", ...made.map(code), ...notMade.map((name) => `${code(name)} ;; unknown-`)];
  expectLines(lines.join("\n"), { ...QUILL, ...Object.fromEntries(files) });
}

describe("a name that is written nowhere, and that loading makes", () => {
  test("with a structure: as its options say, through its parent and through a wrapper", () => {
    const pots = `(cl-defstruct pot depth (tint 'blue))
      (cl-defstruct (jar (:include pot) (:conc-name jar->)) lid)
      (defmacro quill--defstruct (&rest parts) \`(cl-defstruct ,@parts))
      (quill--defstruct flask cork)`;
    const made = ["make-pot", "copy-jar", "pot-p", "pot-tint", "pot-tint--cmacro", "jar->lid", "jar->depth", "flask-p"];
    expectMade({ pots }, made, ["pot-handle", "jar->handle", "make-kettle", "kettle-lid--cmacro"]);
  });

  test("with advice, and with a globalized mode", () => {
    const extras = `(define-advice quill-dip-pen (:before () shake) nil)
      (define-minor-mode blotter-mode "Blots.")
      (define-globalized-minor-mode global-blotter-mode blotter-mode blotter-mode)`;
    const made = ["quill-dip-pen@shake", "global-blotter-mode-enable-in-buffer", "blotter-mode-set-explicitly"];
    expectMade({ extras }, made, ["quill-dip-pen@stir", "quill-dip-pen-enable-in-buffer"]);
  });

  test("by a macro that we cannot expand, from a call in another file", () => {
    const definers = `(defmacro quill-define-nib (name &rest keys)
        (with-temp-buffer (intern (format "quill-%s-%s" name (substring (symbol-name (car keys)) 1)))))
      (defmacro quill-define-keymap (name) \`(progn (defvar ,name nil) (define-minor-mode ,(with-temp-buffer name) "")))`;
    const nibs = "(quill-define-nib extra-fine :scrape ignore)\n(quill-define-keymap quill-margin-map)";
    const made = ["quill-extra-fine-scrape", "quill-margin-mode"];
    expectMade({ definers, "quill-nibs": nibs }, made, [
      "quill-extra-fine-polish",
      "quill-broad-scrape",
      "quill-gutter-mode",
    ]);
  });

  test("in a loop, from a number or from a table of starred words", () => {
    const loops = `(dotimes (n 3) (fset (intern (format "quill-stroke-%i" n)) #'ignore))
      (dolist (pair '((smear* . quill-dip-pen))) (fset (car pair) (cdr pair)))`;
    expectMade({ loops }, ["quill-stroke-2", "smear*"], ["quill-stroke-bold", "smudge*"]);
  });

  test("by concatenation, wherever its strings stand", () => {
    const joins = `(defun quill-retire (name) (let ((old (concat "quill-retired-" name))) (fset (intern old) #'ignore)))
      (defun quill-sepia ())
      (defvar quill-tints '((quill-sepia . 1)))
      (dolist (ink (mapcar #'car quill-tints)) (fset (intern (concat (symbol-name ink) "-p")) #'ignore))
      (defun quill-post (kind) (let ((name (format "quill-post-%s" kind))) (fset (intern name) #'ignore)))
      (defun quill-stand (name) (quill-dip-pen) (fset (intern (concat "quill-" name "-inkstand")) #'ignore))
      (defun quill-find (name) (list (concat name "-mode-lid") (concat "desk-" name "-drawer")) (intern name))`;
    const made = ["quill-retired-dip", "quill-post-card", "quill-sepia-p", "quill-oak-inkstand"];
    expectMade({ "quill-joins": joins }, made, [
      "quill-dip-pen-p",
      "quill-indigo-p",
      "desk-oak-drawer",
      "quill-mode-lid",
    ]);
  });

  test("by a function that joins strings, or from a key in another file's table", () => {
    const libraries = {
      "quill-joins": `(defun quill-symbol (start end)\n  (intern (string-join (list start end) "-")))
        (dolist (style quill-styles) (fset (quill-symbol "quill-hand" style) #'ignore))
        (dolist (pair quill-scripts) (fset (intern (format "quill-%s-%s" (car pair) (cdr pair))) #'ignore))`,
      "quill-tables": `(defvar quill-scripts '(("uncial" . "Half")))`,
    };
    expectMade(libraries, ["quill-hand-italic", "quill-uncial-half"], ["quill-foot-italic", "quill-gothic-half"]);
  });

  test("as a feature", () => {
    const libraries = {
      inks: `(dolist (ink '("gall")) (provide (intern (concat "quill-ink-" ink))))`,
      feathers: '(desk-provide-me "quill-")\n(deftheme quill-night)\n(provide-theme \'quill-night)',
      nibs: `(defun quill-use (nib) (require (intern (concat "quill-nib-" nib))))`,
    };
    // With more libraries missing at once, the configuration would not be at home.
    expectMade(libraries, ["(require 'quill-ink-gall)"], ["(require 'quill-nib-steel)"]);
    expectMade(libraries, ["(require 'quill-feathers)"], ["(require 'quill-nibs)"]);
    expectMade(libraries, ["(require 'quill-night-theme)"], ["(require 'quill-day-theme)"]);
  });

  test("in a namespace that a macro is given as a string", () => {
    const logs = `(defmacro quill-logger (prefix) (with-temp-buffer prefix))\n(quill-logger "scribe")\n(message "clerk")`;
    expectMade({ logs }, ["scribe--warn", "(list quill--level-scribe)"], ["clerk--warn"]);
  });

  test("from two names that a macro is given", () => {
    const views = "(desk-define-view quill-letters table :width 3)";
    expectMade({ views }, ["quill-letters-table-sort-rows"], ["quill-letters-tree-sort-rows"]);
  });

  test("from a shorthand", () => {
    const short = `(defun nib/trim ())\n;; Local ${"Variables"}:\n;; read-symbol-shorthands: (("a/" . "b-") ("nib/" . "quill-nib-"))\n;; End:`;
    expectMade({ short }, ["quill-nib-trim"], ["quill-nib-split"]);
  });

  test("for the heads of a hydra", () => {
    const menu = `(defhydra quill-menu (:exit t) ("d" #'quill-dip-pen) ("q" (message "Done")))`;
    expectMade({ menu }, ["quill-menu/quill-dip-pen-and-exit", "quill-menu/lambda-q-and-exit"], ["quill-menu/dry"]);
  });

  test("of one word, or as the value of a prefix command or of an absent mode's hook", () => {
    const libraries = {
      loops: `(dolist (name (quill-sort '(scribble))) (fset name #'ignore))
        (dolist (name '(when)) (fset (intern (format "q%s" name)) #'ignore))`,
      others: `(set-default 'inkpot nil)
        (defun quill-local (doodle) doodle)
        (defvar-keymap quill-map "w" (define-keymap :prefix 'quill-wash-map))
        (quill-extend 'vellum-mode)`,
    };
    const made = ["scribble", "qwhen", "(list inkpot quill-wash-map vellum-mode-hook vellum-mode-syntax-table)"];
    expectMade(libraries, made, ["doodle", "qunless", "(list doodle)", "(list papyrus-mode-hook)"]);
  });
});

test("a library that the configuration writes, and a custom file with any ending, are at home too", () => {
  expectLines(
    `
    (write-region "" nil (expand-file-name "my-loaddefs.el"))
    (require 'my-loaddefs)
    (require 'my-other-loaddefs) ;; unknown-feature
    (setq custom-file (expand-file-name "choices.eld" "~/.emacs.d"))
    (load custom-file)
    (list chosen-tint)
    (list unchosen-tint) ;; unknown-variable`,
    { ...QUILL, ".emacs.d/choices.eld": "(custom-set-variables '(chosen-tint 1))" },
  );
});

test("a module may put its prefix before the names that it holds", () => {
  const files = { ...QUILL, ".emacs.d/elpa/quill-1.0/quill-native.so": "\0whittle-tip\0" };
  expectLines(
    "(require 'quill)\n(quill--whittle-tip)\n(quill-char-tip) ;; unknown-\n(desk-whittle-tip) ;; unknown-",
    files,
  );
});

test("a package that is not installed excuses only its own names", () => {
  expectLines(`
    (use-package inkwell :ensure t)
    (inkwell-mode 1)
    (setq quill-dry-slowly t) ;; unknown-option quill-dry-ink-slowly`);
});

test("a copy without packages is away from home, and one with its package folder is not", () => {
  expectLines("(setq marmalade-thickness 2)\n(setq fill-colum 2) ;; unknown-option fill-column", {}, "other");
  expectLines("(setq marmalade-thickness 2) ;; unknown-option Nothing that is installed", QUILL, "other");
});

test.each([
  ["", "", "yes: this machine's Emacs starts from it"],
  ["other", "", "no: this machine's Emacs does not start from it"],
  ["", "(require 'one)(require 'two)(require 'three)", "no: most packages that it loads were not found"],
])("doctor says whether a configuration is at home", (home, init, verdict) => {
  const folder = folderWith({ ".emacs.d/init.el": init });
  const { stdout } = run(folder, ["doctor", ".emacs.d"], { env: { HOME: `${folder}/${home}`, XDG_CONFIG_HOME: "" } });
  expect(/^At home: +(.*)/m.exec(stdout)?.[1]).toContain(verdict);
});

// Model-written and model-labelled. Each side is a user's home folder.
describe.skipIf(!EMACS)("with the installed Emacs", () => {
  test.each(archivesIn("test/homes"))("$name", ({ header, files }) => {
    const checkedFolder = /^Home: (.+)$/m.exec(header)?.[1];
    const problemsOf = (side) => {
      const folder = folderWith(files);
      const env = {
        DEFCUSTOM_LS_EMACS: EMACS,
        ...(checkedFolder && { HOME: `${folder}/${side}`, XDG_CONFIG_HOME: "" }),
      };
      const { stdout } = run(`${folder}/${side}`, ["check", "--format", "json", checkedFolder ?? "."], { env });
      return JSON.parse(stdout).map(({ file, line }) => `${file}:${line}`);
    };
    const fault = /^Fault: (.+)$/m.exec(header)?.[1];
    expect(problemsOf("good")).toEqual([]);
    if (fault) expect(problemsOf("bad")).toEqual([fault]);
  });
});

describe("away from home, a slip is not excused", () => {
  const messagesOf = (files) => findingsAt(files, "nobody", ["dotfiles/init.el"]).map(({ message }) => message);

  test("by a template of a bare prefix, unless the project has all of the rest", () => {
    const init = `(defun ada/open-notes () (interactive))\n(defun ada/close-notes () (interactive))
(defun ada/wrap (name) (fset (intern (format "ada/%s" name)) #'ignore))\n(ada/wrap 'open)\n(ada/wrap 'close-note)
(global-set-key [f5] #'ada/open-nottes)\n(global-set-key [f6] #'ada/close-note)`;
    expect(messagesOf({ "dotfiles/init.el": init })).toEqual([expect.stringContaining("`ada/open-nottes`")]);
  });

  test("by a library of the project that repeats it", () => {
    const slip = "(add-hook 'tidy-after-ssave-hook #'ignore)";
    const library = `;;; tidy.el --- Tidy\n;; Package-Requires: ((emacs "29.1"))\n(defvar tidy-after-save-hook nil)\n${slip}\n(provide 'tidy)`;
    expect(messagesOf({ "dotfiles/init.el": slip, "dotfiles/lisp/tidy.el": library })).toEqual([
      expect.stringContaining("`tidy-after-ssave-hook`"),
    ]);
  });
});
