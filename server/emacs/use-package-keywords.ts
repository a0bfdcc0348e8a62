/** The keywords of `use-package`, the most used first. */

import { keyByWord, words } from "../syntax/text";
import type { DialectKeyword } from "./topic";
import { byName } from "./topic";

/**
 * "flag": at most one value. "test": one expression. "symbols": one or more names, alone or in one list. "features":
 * the same, in any nesting. The others each have the syntax of the keyword that they are named for.
 */
export type Takes =
  | "anything"
  | "code"
  | "flag"
  | "test"
  | "symbols"
  | "features"
  | "paths"
  | "bind"
  | "hook"
  | "mode"
  | "custom"
  | "custom-face"
  | "diminish"
  | "ensure";

export interface UsePackageKeyword extends DialectKeyword {
  readonly takes: Takes;
}

function keyword(name: string, takes: Takes, summary: string, more: Partial<DialectKeyword> = {}): UsePackageKeyword {
  return { name, takes, summary, node: "(use-package)Top", ...more };
}

const DEFERS = "It defers loading the package, unless there is a `:demand`.";

export const USE_PACKAGE_KEYWORDS = byName([
  keyword(":config", "code", "Code to run once the package has loaded."),
  keyword(":init", "code", "Code to run at once, before the package loads."),
  keyword(":custom", "custom", "Options to set through Customize, each as (OPTION VALUE).", {
    details: "The value is evaluated, and no `setq` goes around it.",
  }),
  keyword(":bind", "bind", 'Keys to bind, each as ("KEYS" . COMMAND); those after `:map KEYMAP` go in that keymap.', {
    details: DEFERS,
  }),
  keyword(
    ":hook",
    "hook",
    "Functions to add to hooks, each as (HOOK . FUNCTION); a hook alone gets the package's mode.",
    {
      details: `Leave out the \`-hook\` of a hook's name. ${DEFERS}`,
    },
  ),
  keyword(":ensure", "ensure", "Installs the package if it is missing: t, or the name that it is installed under."),
  keyword(":defer", "flag", "With t, leaves loading to an autoload; with a number, loads after so many idle seconds."),
  keyword(":after", "features", "Puts the whole form off until these features have loaded.", {
    details: "Name features, not modes. `(:any A B)` waits for either, and `(:all A B)` for both.",
  }),
  keyword(":demand", "flag", "With t, loads the package at once, though other keywords would defer it."),
  keyword(":commands", "symbols", "Commands that load the package when they are called.", { details: DEFERS }),
  keyword(":mode", "mode", 'File names that get a major mode, each as "REGEXP" or ("REGEXP" . MODE).', {
    details: DEFERS,
  }),
  keyword(":if", "test", "Runs the form only if this expression is non-nil.", {
    details: "It has no say over `:ensure` and `:preface`.",
  }),
  keyword(":when", "test", "The same as `:if`."),
  keyword(":unless", "test", "Runs the form only if this expression is nil."),
  keyword(":custom-face", "custom-face", "Faces to set, each as (FACE SPEC)."),
  keyword(":load-path", "paths", "Folders to add to `load-path`; relative ones start at `user-emacs-directory`."),
  keyword(":preface", "code", "Code to run before all else, and also when the file is compiled."),
  keyword(":disabled", "anything", "Switches the whole form off, whatever follows it."),
  keyword(":vc", "anything", 'Installs the package from its repository, as in (:url "URL" :rev :newest).', {
    since: 30,
  }),
  keyword(":bind*", "bind", "Like `:bind`, for keys that no mode can override.", { details: DEFERS }),
  keyword(":bind-keymap", "bind", 'Prefix keys for the package\'s keymaps, each as ("KEYS" . KEYMAP).', {
    details: DEFERS,
  }),
  keyword(":bind-keymap*", "bind", "Like `:bind-keymap`, for keys that no mode can override.", { details: DEFERS }),
  keyword(":autoload", "symbols", "Like `:commands`, for functions that are not interactive.", { details: DEFERS }),
  keyword(":interpreter", "mode", "Like `:mode`, by the program in a script's #! line.", { details: DEFERS }),
  keyword(":magic", "mode", "Like `:mode`, by a regexp for the start of the file.", { details: DEFERS }),
  keyword(":magic-fallback", "mode", "Like `:magic`, but only tried when the file's name gives no mode.", {
    details: DEFERS,
  }),
  keyword(":requires", "symbols", "Runs the form only if these features are already loaded."),
  keyword(":defines", "symbols", "Variables that the compiler may take to exist."),
  keyword(":functions", "symbols", "Functions that the compiler may take to exist."),
  keyword(":no-require", "flag", "With t, never loads the package, and runs `:config` at once."),
  keyword(":load", "features", "Features to load in place of the package."),
  keyword(":pin", "test", "The package archive to install from."),
  keyword(":catch", "flag", "What to do with an error in the form: t warns, nil signals, and a function is called."),
  keyword(":diminish", "diminish", "Hides or shortens a minor mode's lighter.", { needs: "diminish" }),
  keyword(":delight", "anything", "Changes a mode's name in the mode line.", { needs: "delight" }),
  keyword(":ensure-system-package", "anything", "Programs to install with the system's package manager.", {
    needs: "system-packages",
  }),
  keyword(":straight", "anything", "Installs the package with straight.el: t, or a recipe.", { needs: "straight" }),
  keyword(":general", "anything", "Keys to bind, as the arguments of `general-def`.", { needs: "general" }),
]);

/** Further ones that well-known packages and distributions add. */
export const EXTENSION_KEYWORDS: readonly string[] = words(`:quelpa :elpaca :el-get :recipe
  :general-config :ghook :gfhook :chords :hydra :pretty-hydra :mode-hydra :blackout :init/el-patch :config/el-patch
  :after-call :defer-incrementally :minor :magic-minor :spacebind :spacediminish :capf :company :tags :secret`);

/** Within the list under `:bind`. */
export const BIND_KEYWORDS: readonly string[] = words(`:map :prefix :prefix-map :prefix-docstring :repeat-map
  :repeat-docstring :continue :continue-only :exit :filter :menu-name :package`);

/** What people write from memory, or from other macros, with the keyword that does it. */
export const MISTAKEN_KEYWORDS: ReadonlyMap<string, string> = keyByWord<string>({
  ":custom": ":setq :set :setopt :option :options :customize :variables :vars",
  ":config": ":configure :configuration :conf :setup :post-config",
  ":init": ":initialize :pre-init :before",
  ":bind": ":key :keys :binding :bindings :keybind :keybinding :keybindings :keymap",
  ":hook": ":add-hook",
  ":custom-face": ":face :faces",
  ":ensure": ":install",
  ":defer": ":lazy :deferred",
});
