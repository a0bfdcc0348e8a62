/** Facts about how Emacs starts, and about which of its functions load libraries. */
import { wordSet, words } from "../syntax/text";
import graphical from "./graphical.json";

/** Features that Emacs provides without a file of that name. */
export const BUILT_IN_FEATURES = wordSet(`emacs overlay text-properties sha1 md5 base64 code-pages threads multi-tty
  native-compile make-network-process hashtable-print-readable dbusbind inotify kqueue lcms2 ns w32 mac pgtk
  android haiku motif cocoa gnustep xwidget-internal gfilenotify w32notify ${graphical.features}`);

/** Loaded before the init file where there are packages, a window system or native compilation. */
export const SOMETIMES_PRELOADED = [
  "package",
  "info",
  "warnings",
  "comp-run",
  "byte-opt",
  "easy-mmode",
  "pp",
  "xterm",
  "time-date",
  "finder-inf",
  "derived",
];

/** What marks the init file of a user of Doom or Spacemacs. The framework loads it, after libraries of its own. */
export const UNDER_FRAMEWORK = /\((?:doom!|defun dotspacemacs\/(?:init|layers))\s/g;

/** What only Doom and Spacemacs themselves define. */
export const FRAMEWORK_NAMES = [
  ["macro", "doom!"],
  ["function", "configuration-layer/load"],
] as const;

/** Called by a configuration, they run code that their arguments or the user's files choose. */
export const LOADING_ANYTHING = wordSet(`eval-buffer eval-region find-file find-file-noselect find-file-other-window
  find-file-read-only view-file dired normal-mode set-auto-mode after-find-file desktop-read call-interactively
  command-execute execute-kbd-macro customize-group customize-variable custom-load-symbol byte-compile-file
  byte-recompile-directory`);

/** These call their first argument on each item of their second. */
export const MAPPING = wordSet("mapc mapcar mapcan seq-do seq-map seq-each cl-mapc cl-mapcar");

/** At top level these run whatever they are given. Inside a library they mostly run its own functions. */
export const CALLING_ARGUMENTS = new Set([
  ...MAPPING,
  ...wordSet("eval funcall apply mapconcat maphash mapatoms run-hooks run-hook-with-args"),
]);

/** The first string has the heads for the first argument, and so on. */
function byArgument(...heads: string[]): ReadonlyMap<string, number> {
  return new Map(heads.flatMap((some, index) => words(some).map((head) => [head, index] as const)));
}

/** Which argument each of these changes in place. */
export const CHANGING_IN_PLACE = byArgument(
  "pop setcar setcdr nconc nreverse plist-put aset cl-incf cl-decf incf decf cl-remf sort map-put! map-delete",
  "delq delete assq-delete-all assoc-delete-all rassq-delete-all cl-callf cl-delete cl-delete-if delq!",
  "puthash cl-callf2",
);

/** Of which argument each of these gives a part, and no copy. */
export const GIVING_A_PART = byArgument(
  "car cdr caar cadr cdar cddr caddr last aref elt plist-get cl-getf map-elt",
  "nth nthcdr assq assoc rassq rassoc assoc-string memq member alist-get gethash",
);

/** A major mode may run these besides its own. */
export const MAJOR_MODE_HOOKS = words("prog-mode-hook text-mode-hook special-mode-hook after-change-major-mode-hook");

/** Emacs gives *scratch* its mode between `after-init-hook` and `emacs-startup-hook`, unless it is told otherwise. */
export const SCRATCH_HOOKS = words(`prog-mode-hook lisp-data-mode-hook emacs-lisp-mode-hook lisp-interaction-mode-hook
  after-change-major-mode-hook`);

/** These read a library's header in a buffer in Emacs Lisp mode, whose hooks they so run. */
export const READING_HEADERS = wordSet("lm-version lm-with-file package-get-version");
export const LISP_MODE_HOOKS = SCRATCH_HOOKS.filter((hook) => hook !== "lisp-interaction-mode-hook");

/** Doom loads these from the user's folder after init.el, with its own modules in between. */
export const DOOM_USER_FILES = ["config", "custom"];

/** Spacemacs calls these of the init file, with its layers before the last. */
export const FRAMEWORK_FUNCTIONS = words(
  "dotspacemacs/init dotspacemacs/user-init dotspacemacs/layers dotspacemacs/user-config",
);

/** Emacs reads these before the init file, each to do this. */
export const READ_BEFORE_INIT: ReadonlyMap<string, string> = new Map([
  ["package-enable-at-startup", "activated the packages"],
  ["package-load-list", "activated the packages"],
  ["package-user-dir", "activated the packages"],
  ["package-directory-list", "activated the packages"],
  ["package-quickstart-file", "activated the packages"],
  ["site-run-file", "loaded the site's start file"],
]);

/** These do that again, with the values that the options have by then. */
export const ACTIVATING_PACKAGES = wordSet("package-initialize package-activate-all");

/** Their source loads computed files, but those are autoloads, or are only compiled, and only on a first start. */
export const LOADING_NO_LIBRARY = wordSet(`package-initialize package-activate-all package-install package-installed-p
  package-refresh-contents package-read-all-archive-contents package-install-selected-packages package-vc-install
  load-theme enable-theme disable-theme custom-set-variables custom-set-faces customize-set-variable setopt
  custom-theme-set-variables custom-theme-set-faces autoload normal-top-level-add-subdirs-to-load-path
  org-babel-load-file`);

/** The variables that a keyword of use-package adds to, of which its dialect tells nothing. */
export const ADDED_TO_BY_KEYWORD: ReadonlyMap<string, string> = new Map([
  ["package-pinned-packages", ":pin"],
  ["load-path", ":load-path"],
]);

/** Setting an option through Customize looks up in these which library it needs. */
export const LOADED_BY_CUSTOMIZE = words("cus-load cus-start");

/** What a form of Emacs's own loads beyond the file that defines it. */
export const ALSO_LOADED: ReadonlyMap<string, readonly string[]> = new Map([
  [
    "use-package",
    ["use-package", "use-package-core", "bind-key", "package", "cl-extra", "easy-mmode", "rx", "edmacro"],
  ],
  ["bind-key", ["edmacro"]],
  ["bind-keys", ["edmacro"]],
  ["org-mode", ["ol-*", "oc-basic"]],
  // Tangling visits the file in Org mode, which loads its modules.
  ["org-babel-load-file", ["ob-tangle", "ob-emacs-lisp", "org-element", "ol-*", "oc-basic", "vc-git"]],
  ["setopt", ["cus-edit"]],
]);
