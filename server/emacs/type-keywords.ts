/** The keywords inside a type, and the escapes of `:format`. */
import { wordSet } from "../syntax/text";
import { byName, type Topic } from "./topic";
import type { Widget } from "./widgets";

export interface TypeKeyword extends Topic {
  readonly argument:
    | "string"
    | "format"
    | "type"
    | "types"
    | "function"
    | "text-or-function"
    | "face"
    | "affix"
    | "list"
    | "any";
  /** For a function: what Emacs passes to it. */
  readonly parameters?: readonly string[];
  /** The types that read it; all of them when absent. */
  readonly appliesTo?: (widget: Widget) => boolean;
}

const node = "(elisp)Type Keywords";
const composite = "(elisp)Composite Types";
const basic = "(widget)Basic Types";

function matches(...matchings: Widget["matching"][]): (widget: Widget) => boolean {
  return (widget) => matchings.includes(widget.matching);
}

const isField = matches("predicate", "alternatives");

export const TYPE_KEYWORDS = byName<TypeKeyword>([
  {
    name: ":tag",
    argument: "string",
    node,
    summary: "The label of this part of the value, and its entry in a `choice` menu.",
  },
  {
    name: ":value",
    argument: "any",
    node,
    summary: "The value that Customize fills in when this type is chosen or inserted.",
    details: "It should fit the type. For `const` it is the one value that matches.",
  },
  {
    name: ":key-type",
    argument: "type",
    appliesTo: matches("alist", "plist"),
    node: composite,
    summary: "The type of each key.",
  },
  {
    name: ":value-type",
    argument: "type",
    appliesTo: matches("alist", "plist"),
    node: composite,
    summary: "The type of each value; in an alist, the cdr of the entry.",
  },
  {
    name: ":options",
    argument: "list",
    appliesTo: matches("alist", "plist", "hook"),
    node: composite,
    summary: "Suggested members, each shown with a checkbox.",
    details: "For an alist or plist each is KEY, (KEY VALUE-TYPE) or (KEY-TYPE VALUE-TYPE). They only widen the type.",
  },
  {
    name: ":must-match",
    argument: "any",
    appliesTo: (widget) => widget.syntax === "file",
    node: "(elisp)Simple Types",
    summary: "Non-nil means that the file must exist.",
  },
  {
    name: ":match-alternatives",
    argument: "list",
    appliesTo: matches("alternatives"),
    node: composite,
    summary: "A list of predicates and quoted constants, of which one must fit.",
    details: "Write predicates bare and constants with a quote: `(integerp 'nil)`.",
  },
  {
    name: ":type",
    argument: "type",
    appliesTo: matches("lazy"),
    node: "(elisp)Defining New Types",
    summary: "The type that this `lazy` type stands for.",
  },
  {
    name: ":inline",
    argument: "any",
    appliesTo: matches("list", "vector", "cons", "repeat", "set", "choice", "alist", "plist", "const", "hook"),
    node: "(elisp)Splicing into Lists",
    summary: "Non-nil splices this type's elements into the list around it.",
    details: "It takes as many elements as it can and never gives one back.",
  },
  {
    name: ":format",
    argument: "format",
    node,
    summary: "The layout of this part in Customize, as text with `%` escapes.",
  },
  {
    name: ":doc",
    argument: "string",
    node,
    summary: "Documentation for this part, shown where `:format` has `%d` or `%h`.",
  },
  {
    name: ":help-echo",
    argument: "text-or-function",
    parameters: ["WIDGET"],
    node,
    summary: "What the echo area shows on moving here: a string, a form, or a function of the widget.",
  },
  {
    name: ":match",
    argument: "function",
    parameters: ["WIDGET", "VALUE"],
    node,
    summary: "A function of WIDGET and VALUE that replaces the type's own test.",
  },
  {
    name: ":match-inline",
    argument: "function",
    parameters: ["WIDGET", "VALUES"],
    node,
    summary: "A function of WIDGET and VALUES that tests an `:inline` type.",
    details: "It returns (TAKEN . REST), or nil when nothing fits.",
  },
  {
    name: ":validate",
    argument: "function",
    parameters: ["WIDGET"],
    node,
    summary: "A function of WIDGET that checks an edited value before it is set.",
    details: "It returns nil, or the widget with its `:error` property set. `setopt` does not call it.",
  },
  {
    name: ":action",
    argument: "function",
    parameters: ["WIDGET", "EVENT"],
    node,
    summary: "A function of WIDGET and EVENT that runs when the button is pressed.",
  },
  { name: ":button-face", argument: "face", node, summary: "The face of the text between `%[` and `%]`." },
  {
    name: ":button-prefix",
    argument: "affix",
    node,
    summary: "Text before the button: a string, or a variable that holds one.",
  },
  {
    name: ":button-suffix",
    argument: "affix",
    node,
    summary: "Text after the button: a string, or a variable that holds one.",
  },
  {
    name: ":type-error",
    argument: "string",
    appliesTo: matches("alternatives"),
    node,
    summary: "The message for an edited value that does not match.",
  },
  {
    name: ":args",
    argument: "types",
    appliesTo: matches("list", "vector", "cons", "repeat", "set", "choice", "const"),
    node: composite,
    summary: "The type's arguments as one list; it must be the last keyword.",
  },
  {
    name: ":greedy",
    argument: "any",
    appliesTo: matches("set"),
    node: "(widget)checklist",
    summary: "Non-nil lets an inline set skip over elements that are not its own.",
  },
  {
    name: ":entry-format",
    argument: "format",
    appliesTo: matches("repeat", "set", "choice"),
    node: basic,
    summary: "The layout of each entry: `%i %d %v` in a repeat, `%b %v` in a set or radio.",
  },
  {
    name: ":menu-tag",
    argument: "string",
    node: basic,
    summary: "The entry in a `choice` menu, where that should differ from `:tag`.",
  },
  {
    name: ":size",
    argument: "any",
    appliesTo: isField,
    node: "(widget)editable-field",
    summary: "The width of the text field.",
  },
  {
    name: ":valid-regexp",
    argument: "string",
    appliesTo: isField,
    node: "(widget)editable-field",
    summary: "A regexp that the edited text must match. `setopt` ignores it.",
  },
  {
    name: ":completions",
    argument: "any",
    appliesTo: isField,
    node: basic,
    summary: "A completion table for the text field.",
  },
]);

/** Further properties that the widget library reads. They are never misspellings of the keywords above. */
export const WIDGET_PROPERTIES = wordSet(`
  :activate :active :always-active :base-only :button-args :button-face-get :buttons :case-fold :children :choice :complete
  :complete-function :completions-function :convert-widget :copy :create :deactivate :default-get :delete :delete-at
  :delete-button-args :append-button-args :documentation-indent :documentation-property :documentation-shown :error
  :explicit-choice :extra-offset :follow-link :format-handler :from :indent :inline-bubbles-p :insert-before
  :insert-button-args :keymap :menu-tag-get :mouse-down-action :mouse-face :mouse-face-get :notify :off :off-glyph :offset
  :on :on-glyph :parent :pressed-face :prompt-history :prompt-internal :prompt-match :prompt-value :sample-face
  :sample-face-get :secret :set :sibling-args :suppress-face :tab-order :tag-glyph :to :value-create :value-delete
  :value-face :value-get :value-inline :value-set :value-to-external :value-to-internal :visibility-widget :void`);

export const FORMAT_ESCAPES = byName<Topic>([
  { name: "%v", node, summary: "The editor for the value." },
  { name: "%t", node, summary: "The `:tag`, or the value when there is none." },
  { name: "%d", node, summary: "The `:doc` text. In an `:entry-format`, the DEL button." },
  { name: "%h", node, summary: "The `:doc` text, with a button that hides all but its first line." },
  { name: "%[", node, summary: "Starts a button, which `%]` ends." },
  { name: "%]", node, summary: "Ends the button that `%[` started." },
  { name: "%{", node, summary: "Starts text in the sample face, which `%}` ends." },
  { name: "%}", node, summary: "Ends the text that `%{` started." },
  { name: "%n", node: basic, summary: "A new line, indented to this part's depth." },
  { name: "%%", node, summary: "A percent sign." },
  { name: "%i", node: "(widget)editable-list", summary: "The INS button of a `repeat`." },
  { name: "%b", node: "(widget)checklist", summary: "The checkbox or radio button, in an `:entry-format`." },
  { name: "%f", node, summary: "A link to the face, in a `face` type." },
]);

/** The characters that may follow `%`; undefined when all may. */
export function allowedEscapes(keyword: string, widget: Widget): string | undefined {
  if (keyword === ":entry-format") return widget.matching === "repeat" ? "idv%" : "bv%";
  return widget.escapes === "any" ? undefined : `vtdh[]{}n%${widget.escapes ?? ""}`;
}

export function formatEscapes(format: string): { sequence: string; start: number; end: number }[] {
  return [...format.matchAll(/%[^\n]/g)].map(({ 0: text, index }) => ({
    sequence: text,
    start: index,
    end: index + 2,
  }));
}
