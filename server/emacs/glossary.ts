/** The functions, variables and properties around customization that hover explains. */
import { INITIALIZERS } from "./initializers";
import { byName, type Topic } from "./topic";

const variables = "(elisp)Variable Definitions";
const locals = "(elisp)File Local Variables";

export const GLOSSARY = byName<Topic>([
  ...INITIALIZERS.values(),
  {
    name: "custom-add-frequent-value",
    node: variables,
    summary: "Adds VALUE to the `:options` of the option SYMBOL.",
    details: "It only has an effect on a `hook`, `alist` or `plist`. `custom-add-option` is the same function.",
  },
  {
    name: "custom-reevaluate-setting",
    node: variables,
    summary: "Evaluates an option's saved value, or else its default, again and sets the option to it.",
    details: "It goes through `:set`. Use it when the default depends on something that has changed since loading.",
  },
  {
    name: "custom-variable-p",
    node: variables,
    summary: "Returns non-nil if a symbol is an option that Customize can edit.",
    details: "It follows aliases, and counts options that are only autoloaded.",
  },
  {
    name: "customize-package-emacs-version-alist",
    node: "(elisp)Common Keywords",
    summary: "Maps package versions to the Emacs versions that shipped them, for `customize-changed`.",
    details:
      'Each entry is `(PACKAGE ("PACKAGE-VERSION" . "EMACS-VERSION")...)`. Versions are compared as text, so "1.0" is not "1.0.0".',
  },
  {
    name: "enable-local-variables",
    node: locals,
    summary: "Decides which file-local and directory-local variables Emacs sets.",
    details:
      "- `t`, the default: sets them if all are safe, and otherwise asks.\n- `:safe`: sets the safe ones and drops the rest.\n- `:all`: sets all without asking.\n- `nil`: sets none but `lexical-binding` and `read-symbol-shorthands`.\n- Anything else: always asks.",
  },
  {
    name: "enable-local-eval",
    node: locals,
    summary: "Decides whether Emacs runs `eval` entries among local variables.",
    details:
      "- `maybe`, the default: runs the forms known to be safe and asks about the others.\n- `t`: runs all.\n- `nil`: runs none, not even the safe ones.",
  },
  {
    name: "safe-local-variable-values",
    node: locals,
    summary: "The (VARIABLE . VALUE) pairs that Emacs sets without asking.",
    details: "Answering `!` at the prompt adds to it. A listed pair is set even if the variable is risky.",
  },
  {
    name: "safe-local-variable-directories",
    node: locals,
    since: 30,
    summary: "Directories whose .dir-locals.el Emacs applies in full without asking.",
  },
  {
    name: "safe-local-eval-forms",
    node: locals,
    summary: "The `eval` forms that Emacs runs without asking.",
    details: "A form must be `equal` to an entry, so `#'f` does not match `'f`.",
  },
  {
    name: "ignored-local-variables",
    node: locals,
    summary: "Variables that Emacs never sets from a file, and never asks about.",
  },
  {
    name: "ignored-local-variable-values",
    node: locals,
    since: 28,
    summary: "The (VARIABLE . VALUE) pairs that Emacs drops without asking.",
    details: "Answering `i` at the prompt adds to it. It outranks `safe-local-variable-values`.",
  },
  {
    name: "inhibit-local-variables-regexps",
    node: "(elisp)Auto Major Mode",
    summary: "Regexps for the names of files in which Emacs does not look for local variables.",
    details: "By default these are archives, patches and images, which may hold another file's settings.",
  },
  {
    name: "hack-local-variables",
    node: locals,
    summary: "Reads the buffer's directory-local and file-local variables and applies the allowed ones.",
    details:
      "It runs `before-hack-local-variables-hook` before setting them and `hack-local-variables-hook` afterwards. With the argument t it only returns the major mode that the file asks for.",
  },
  {
    name: "before-hack-local-variables-hook",
    node: locals,
    summary: "Runs just before local variables are set, and only if there are any.",
    details: "Its functions may change `file-local-variables-alist`.",
  },
  {
    name: "hack-local-variables-hook",
    node: locals,
    summary: "Runs after local variables are set.",
    details: "Mode hooks run too early to see local values; this one does not.",
  },
  {
    name: "safe-local-variable",
    node: locals,
    summary: "A symbol property: the predicate for file-local values that Emacs may set without asking.",
    details: "`:safe` sets it. It must be a function of one argument, and be defined when the file is opened.",
  },
  {
    name: "risky-local-variable",
    node: locals,
    summary: "A symbol property: non-nil makes Emacs ask about a file-local value every time.",
    details:
      "`:risky` sets it. Names that end in `-hook`, `-function`, `-command`, `-program` and the like are risky without it.",
  },
]);

export const PSEUDO_VARIABLE_TOPICS = byName<Topic>([
  {
    name: "mode",
    node: "(emacs)Specifying File Variables",
    summary: "Turns a mode on, without asking. Emacs adds `-mode` to the name.",
  },
  { name: "eval", node: "(emacs)Specifying File Variables", summary: "A form to run on opening the file." },
  { name: "coding", node: "(emacs)Specify Coding", summary: "The coding system in which Emacs reads the file." },
  {
    name: "subdirs",
    node: "(emacs)Directory Variables",
    summary: "nil keeps these settings from files in subdirectories.",
  },
]);
