/** Facts about how Emacs starts, and about which of its functions load libraries. */
import { wordSet, words } from "../syntax/text";

/** Features that Emacs provides without a file of that name. */
export const BUILT_IN_FEATURES = wordSet(`emacs overlay text-properties sha1 md5 base64 code-pages threads multi-tty
  native-compile make-network-process hashtable-print-readable dbusbind inotify kqueue lcms2 x ns w32 mac pgtk`);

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
];

/** What marks the init file of a user of Doom or Spacemacs. The framework loads it, after libraries of its own. */
export const UNDER_FRAMEWORK = /\((?:doom!|defun dotspacemacs\/(?:init|layers))\s/g;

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

/** Which argument each of these changes in place. */
export const CHANGING_IN_PLACE: ReadonlyMap<string, number> = new Map(
  [
    "pop setcar setcdr nconc nreverse plist-put aset cl-incf cl-decf incf decf cl-remf sort map-put! map-delete",
    "delq delete assq-delete-all assoc-delete-all rassq-delete-all cl-callf cl-delete cl-delete-if delq!",
    "puthash cl-callf2",
  ].flatMap((heads, index) => words(heads).map((head) => [head, index] as const)),
);

/** In the order in which they run once the init file has loaded. Elpaca comes to its queue from the first. */
export const START_UP_HOOKS = ["after-init-hook", "elpaca-after-init-hook", "emacs-startup-hook", "window-setup-hook"];

/** Their source loads computed files, but those are autoloads, or are only compiled, and only on a first start. */
export const LOADING_NO_LIBRARY = wordSet(`package-initialize package-activate-all package-install package-installed-p
  package-refresh-contents package-read-all-archive-contents package-install-selected-packages package-vc-install
  load-theme enable-theme disable-theme custom-set-variables custom-set-faces customize-set-variable setopt
  custom-theme-set-variables custom-theme-set-faces autoload normal-top-level-add-subdirs-to-load-path
  org-babel-load-file`);

/** What a form of Emacs's own loads beyond the file that defines it. */
export const ALSO_LOADED: ReadonlyMap<string, readonly string[]> = new Map([
  ["use-package", ["use-package", "use-package-core", "bind-key", "package", "cl-extra", "easy-mmode", "rx"]],
  // Tangling visits the file in Org mode, which loads its modules.
  ["org-babel-load-file", ["ob-tangle", "ob-emacs-lisp", "org-element", "ol-*", "oc-basic", "vc-git"]],
  ["setopt", ["cus-edit", "cus-load", "cus-start"]],
]);
