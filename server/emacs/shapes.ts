/**
 * What Emacs's code really takes in the variables that people set most, in the `:type` language. These have no type of
 * their own, or one that is looser or stricter than the code. A value that a shape rejects is a warning however it is
 * set, so a shape leaves out nothing that works, in older and newer releases too.
 *
 * A `:tag` names a part in messages, and a `:value` is the example that they show. A `symbol` with `:key-of` names an
 * entry of that alist, to which libraries add.
 */
import { byWords, words } from "../syntax/text";

const NIL = "(const nil)";
const T = "(const t)";
const REST = "(repeat :inline t sexp)";
const consts = (names: string): string =>
  words(names)
    .map((name) => `(const ${name})`)
    .join(" ");
const passing = (tag: string, predicates: string): string =>
  `(restricted-sexp :tag "${tag}" :match-alternatives (${predicates}))`;

/** Emacs passes over what is no pair when it looks a key up, and code that builds a list leaves nil there. */
const entries = (entry: string): string => `(repeat (choice ${entry} ${NIL}))`;
const pairs = (example: string, key: string, value: string): string =>
  entries(`(cons :value ${example} ${key} ${value})`);

const MODE = `(choice (function :tag "a mode's function") ${NIL})`;
const PATH = '(repeat (choice directory (const :tag "The current directory" nil)))';
const FUNCTIONS = "(repeat function)";
const STRINGS = "(repeat string)";
const SYMBOLS = "(repeat symbol)";
const FACE = `(choice symbol string ${passing("a list of attributes", "consp")})`;

const PIXELS = `(choice integer float ${NIL} (cons (choice ${consts("+ - text-pixels")}) sexp))`;
const FRAME_VALUES: Readonly<Record<string, string>> = {
  "width height": PIXELS,
  "left top": `(choice ${PIXELS} (const -))`,
  fullscreen: `(choice ${consts("maximized fullboth fullscreen fullwidth fullheight nil")})`,
  "menu-bar-lines tool-bar-lines tab-bar-lines internal-border-width left-fringe right-fringe":
    "(choice integer symbol)",
  "font foreground-color background-color cursor-color mouse-color": `(choice string ${NIL})`,
  alpha: `(choice number ${NIL} (cons (choice number ${NIL}) (choice number ${NIL} (list number))))`,
  "alpha-background": `(choice number ${NIL})`,
  "vertical-scroll-bars": `(choice ${consts("left right t nil")})`,
};
const FRAME_PARAMETERS = entries(
  `(choice :value (width . 100) ${Object.entries(FRAME_VALUES)
    .map(([names, value]) => `(cons (choice ${consts(names)}) ${value})`)
    .join(" ")} (cons ${otherThan("a parameter's name", Object.keys(FRAME_VALUES).join(" "))} sexp))`,
);

/** Any symbol but these, which have alternatives of their own. */
function otherThan(tag: string, names: string): string {
  return `(symbol :tag "${tag}" :options (${names}) :match (lambda (_ name) (and (symbolp name) (not (memq name '(${names}))))))`;
}

function bufferCondition(depth: number): string {
  const inner = depth > 0 ? bufferCondition(depth - 1) : "sexp";
  return `(choice regexp function ${T} ${NIL}
    (cons (const major-mode) symbol) (cons (const derived-mode) (choice symbol ${SYMBOLS}))
    (cons (choice ${consts("category this-command")}) sexp)
    (cons (choice ${consts("and or not")}) (repeat ${inner})))`;
}
const DISPLAY_FUNCTION = `(choice ${consts(`display-buffer-same-window display-buffer-reuse-window
  display-buffer-reuse-mode-window display-buffer-pop-up-window display-buffer-pop-up-frame display-buffer-in-side-window
  display-buffer-below-selected display-buffer-at-bottom display-buffer-in-direction display-buffer-in-previous-window
  display-buffer-use-some-window display-buffer-full-frame display-buffer-in-tab display-buffer-no-window`)} function)`;
/** What is no pair in the alist does no harm, but a second function there is never called. */
const DISPLAY_ACTION = `(choice (cons (choice ${DISPLAY_FUNCTION} (repeat ${DISPLAY_FUNCTION}))
  ${pairs("(side . bottom)", "symbol", "sexp")}) ${NIL})`;

const WARNING = `(choice ${consts(`callargs constants docstrings docstrings-non-ascii-quotes docstrings-wide
  docstrings-control-chars empty-body free-vars ignored-return-value interactive-only lexical lexical-dynamic make-local
  mapcar mutate-constant noruntime not-unused obsolete redefine suspicious unresolved cl-functions`)})`;

const ORG_FILE = `(choice file ${otherThan("a variable", "nil")} function)`;
const HEADING = `(choice (string :tag "a heading") ${otherThan("a variable", "nil")} function)`;
const CAPTURE_TARGET = `(choice :tag "a target" :value (file+headline "notes.org" "Inbox")
  (list (const file) ${ORG_FILE})
  (list (const file+headline) ${ORG_FILE} ${HEADING})
  (list (const file+olp) ${ORG_FILE} ${HEADING} (repeat :inline t string))
  (list (choice ${consts("file+olp+datetree file+datetree file+datetree+prompt file+weektree file+weektree+prompt")})
    ${ORG_FILE} (repeat :inline t ${HEADING}))
  (list (const file+regexp) ${ORG_FILE} regexp)
  (list (const file+function) ${ORG_FILE} function)
  (list (const id) (choice string symbol))
  (list (const function) function)
  (list (choice ${consts("clock here")})) (const here))`;
const CAPTURE_TEMPLATE = `(choice :value ("t" "Task" entry (file "todo.org") "* TODO %?")
  (list (string :tag "the keys") (string :tag "a description"))
  (list (string :tag "the keys") (string :tag "a description")
    (choice ${consts("entry item checkitem table-line plain nil")})
    ${CAPTURE_TARGET}
    (choice (string :tag "the template") (list (const file) file) (list (const function) function) ${NIL})
    ${REST}))`;

const AGENDA_SETTINGS = `(repeat (cons :tag "a setting" :value (org-agenda-span 1) symbol ${passing("its value in the same list", "listp")}))`;
const AGENDA_VIEWS = consts("agenda agenda* alltodo search stuck tags tags-todo todo");
const AGENDA_VIEW = `(choice ${AGENDA_VIEWS} ${consts("todo-tree tags-tree occur-tree")} function)`;
const AGENDA_BLOCKS = `(repeat (list :tag "a block" :value (todo "NEXT")
  (choice ${AGENDA_VIEWS} function) sexp ${AGENDA_SETTINGS} ${REST}))`;
const AGENDA_COMMAND = `(choice :value ("n" "Next" todo "NEXT")
  (cons string (string :tag "a description"))
  (list string (choice string ${NIL}) ${AGENDA_VIEW} sexp ${AGENDA_SETTINGS} ${REST})
  (list string (choice string ${NIL}) ${AGENDA_BLOCKS} ${AGENDA_SETTINGS} ${REST})
  (list string ${AGENDA_VIEW} sexp ${AGENDA_SETTINGS} ${REST})
  (list string ${AGENDA_BLOCKS} ${AGENDA_SETTINGS} ${REST}))`;

const CURSOR = `(choice ${consts("t nil box hollow bar hbar")} (cons (choice ${consts("box bar hbar")}) integer))`;
const COMPLETION_STYLES = `(repeat (choice ${consts("basic partial-completion substring flex initials shorthand emacs22 emacs21")}
  (symbol :key-of completion-styles-alist) (cons symbol sexp)))`;
const COMPLETION_CATEGORIES = pairs(
  "(file (styles basic))",
  "symbol",
  entries(
    `(choice :value (styles basic) (cons (const styles) ${COMPLETION_STYLES})
      (cons ${otherThan("a property's name", "styles")} sexp))`,
  ),
);

/** A key holds one name, or several with spaces between them. */
const TABLE: Readonly<Record<string, string>> = {
  "auto-mode-alist": pairs(
    String.raw`("\\.txt\\'" . text-mode)`,
    "regexp",
    `(choice ${MODE} (list (choice ${otherThan("a mode's function", "quote function")} (cons (const lambda) sexp))
      ${passing("t", "(lambda (flag) flag)")} ${REST}))`,
  ),
  "interpreter-mode-alist": pairs('("python3" . python-mode)', "regexp", MODE),
  "magic-mode-alist magic-fallback-mode-alist": pairs('("%PDF" . doc-view-mode)', "(choice regexp function)", MODE),
  "major-mode-remap-alist": pairs("(c-mode . c-ts-mode)", "symbol", MODE),
  "auto-coding-alist": pairs(String.raw`("\\.txt\\'" . utf-8)`, "regexp", "coding-system"),
  "file-coding-system-alist process-coding-system-alist": pairs(
    String.raw`("\\.txt\\'" . utf-8)`,
    "regexp",
    "(choice coding-system (cons coding-system coding-system))",
  ),
  "file-name-handler-alist": pairs(String.raw`("\\.gz\\'" . jka-compr-handler)`, "regexp", "function"),
  "default-frame-alist initial-frame-alist minibuffer-frame-alist": FRAME_PARAMETERS,
  "display-buffer-alist": pairs('("Help" display-buffer-same-window)', bufferCondition(2), DISPLAY_ACTION),
  "display-buffer-base-action": DISPLAY_ACTION,
  "cursor-type": CURSOR,
  "face-font-rescale-alist": pairs('("Symbola" . 1.2)', "sexp", "number"),
  "face-remapping-alist": pairs("(default . variable-pitch)", "symbol", FACE),
  "prettify-symbols-alist": pairs(
    '("lambda" . ?λ)',
    "string",
    `(choice character ${passing("a composition", "stringp vectorp consp")})`,
  ),

  "load-path exec-path treesit-extra-load-path native-comp-eln-load-path": PATH,
  "custom-theme-load-path": "(repeat (choice directory symbol))",
  "package-archives": pairs('("gnu" . "https://elpa.gnu.org/packages/")', "string", '(string :tag "its address")'),
  "package-archive-priorities": pairs('("gnu" . 10)', "string", "number"),
  "package-pinned-packages": pairs('(org . "gnu")', "symbol", "string"),
  "treesit-language-source-alist": pairs(
    '(c "https://example.org/tree-sitter-c")',
    "symbol",
    `(list (string :tag "the address") (repeat :inline t (choice string symbol)))`,
  ),
  "byte-compile-warnings": `(choice ${T} (const all) (repeat ${WARNING}) (cons (const not) (repeat ${WARNING})))`,
  "warning-suppress-types warning-suppress-log-types": `(repeat (choice ${NIL} (cons :value (comp) symbol (repeat (choice symbol string)))))`,
  "safe-local-variable-values": pairs("(fill-column . 80)", "symbol", "sexp"),

  "backup-directory-alist": pairs('("." . "~/backups")', "regexp", `(choice directory ${NIL})`),
  "auto-save-file-name-transforms lock-file-name-transforms": `(repeat (list :value (".*" "~/saves/" t) regexp string ${REST}))`,
  "completion-ignored-extensions": STRINGS,
  "completion-styles": COMPLETION_STYLES,
  "completion-category-overrides completion-category-defaults": COMPLETION_CATEGORIES,
  "hippie-expand-try-functions-list": FUNCTIONS,
  "savehist-additional-variables": "(repeat (choice variable (cons variable integer)))",
  "compile-command": `(choice string ${NIL} ${passing("a form that gives one", "consp")} variable)`,
  "ring-bell-function": `(choice ${NIL} (const ignore) function)`,
  "initial-major-mode": '(function :tag "a mode\'s function")',
  "electric-pair-pairs electric-pair-text-pairs": entries(
    String.raw`(choice :value (?\{ . ?\}) (cons character character) (cons string sexp))`,
  ),
  "imenu-generic-expression": `(repeat (list :value ("Sections" "^;;; \\\\(.+\\\\)" 1)
    (choice string ${NIL}) (choice regexp function) (integer :tag "a group's number") ${REST}))`,
  "eglot-server-programs": pairs(
    '(c-mode "clangd")',
    "(choice symbol (cons sexp sexp))",
    `(choice function (cons (choice (string :tag "a program") symbol) sexp))`,
  ),

  "org-capture-templates": entries(CAPTURE_TEMPLATE),
  "org-agenda-custom-commands": entries(AGENDA_COMMAND),
  "org-todo-keywords": `(choice ${STRINGS} (repeat (cons :value (sequence "TODO" "DONE")
    (choice ${consts("sequence type")}) ${STRINGS})))`,
  "org-todo-keyword-faces org-tag-faces": pairs('("TODO" . "red")', "string", FACE),
  "org-agenda-prefix-format": `(choice string ${pairs('(agenda . " %t ")', "symbol", "string")})`,
  "org-refile-targets": `(repeat (cons :value (nil :maxlevel . 2) (choice symbol file (repeat sexp))
    (choice ${T} (cons (choice ${consts(":level :maxlevel")}) (choice integer (list integer)))
      (cons (choice ${consts(":tag :todo")}) (choice string (list string)))
      (cons (const :regexp) (choice regexp (list regexp))))))`,
  "org-babel-load-languages": pairs("(python . t)", "symbol", "sexp"),
  "org-src-lang-modes": pairs('("sh" . shell)', "string", "(choice symbol string)"),
  "org-structure-template-alist": pairs('("el" . "src emacs-lisp")', "string", "string"),
  "org-babel-default-header-args": pairs('(:results . "output")', passing("a keyword", "keywordp"), "sexp"),
};

/** The source of each variable's type. */
export const SHAPES: ReadonlyMap<string, string> = new Map(byWords(TABLE));
