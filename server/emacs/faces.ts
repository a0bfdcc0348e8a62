/** Face attributes, display conditions and colors. */
import { type Datum, elements, headName, isCons, isNil, itemsOf, symbolName } from "../syntax/datum";
import { wordSet, words } from "../syntax/text";
import { STOCK } from "./stock";
import { byName, type Topic } from "./topic";

export interface FaceValue {
  /** The usual symbols, offered in completion. */
  readonly symbols: readonly string[];
  /** Other spellings that Emacs takes. */
  readonly synonyms?: readonly string[];
  /** For all but symbols and property lists. */
  readonly accepts?: (value: Datum) => boolean;
  /** What `accepts` does, in words. */
  readonly others?: string;
  /** The value may be a property list with these keys. */
  readonly properties?: ReadonlyMap<string, FaceValue>;
  readonly rejectsOtherProperties?: boolean;
  /** The last recorded release that took any properties with any values. */
  readonly uncheckedUntil?: number;
  readonly takes?: "color" | "face" | "anything";
  /** Emacs does not signal on a bad value. */
  readonly lenient?: boolean;
}

export interface FaceAttribute extends Topic, FaceValue {}

const isText = (value: Datum): boolean => value.kind === "string" && value.value !== "";
const isThickness = (value: Datum | undefined): boolean => value?.kind === "integer" && value.value !== 0;
const isWidth = (value: Datum): boolean =>
  isThickness(value) ||
  (isCons(value) && value.items.length === 1 && [value.items[0], value.tail].every((side) => side?.kind === "integer"));

const FLAG = { symbols: ["t", "nil"] };
const ANYTHING = { ...FLAG, takes: "anything" } as const;
const COLOR = { symbols: [], accepts: isText, others: "a color string", takes: "color" } as const;
const LINE = { ...COLOR, ...FLAG };
const NAME = { symbols: [], synonyms: ["nil"], accepts: isText, others: "a string", lenient: true };
const node = "(elisp)Face Attributes";

export const FACE_ATTRIBUTES = byName<FaceAttribute>([
  {
    name: ":inherit",
    node,
    symbols: [],
    takes: "face",
    others: "a face name or a list of them",
    summary: "A face, or a list of faces, that supplies the attributes not given here.",
  },
  { name: ":foreground", node, ...COLOR, summary: "The color of the text." },
  { name: ":background", node, ...COLOR, summary: "The color behind the text." },
  {
    name: ":weight",
    node,
    summary: "How heavy the font is.",
    symbols: words(
      "bold normal light semi-bold medium semi-light extra-bold ultra-bold extra-light ultra-light thin heavy ultra-heavy",
    ),
    synonyms: words(
      "ultralight extralight semilight demilight regular book semibold demibold demi-bold demi extrabold ultrabold black ultraheavy",
    ),
  },
  {
    name: ":slant",
    node,
    symbols: words("italic normal oblique reverse-italic reverse-oblique"),
    synonyms: words("ro ri r i ot o"),
    summary: "How the font leans.",
  },
  {
    name: ":underline",
    node,
    ...LINE,
    others: "a color string or a property list",
    summary: "t, nil, a color, or (:color C :style S :position P).",
    properties: new Map<string, FaceValue>([
      [":color", { ...COLOR, symbols: ["foreground-color"] }],
      [":style", { symbols: words("line wave double-line dots dashes") }],
      [":position", ANYTHING],
    ]),
  },
  {
    name: ":height",
    node,
    symbols: [],
    others: "a positive number or a function",
    summary: "An integer in tenths of a point, or a float that scales the inherited height.",
    accepts: (value) =>
      value.kind === "integer" || value.kind === "float" ? value.value > 0 : value.kind !== "string" && !isNil(value),
  },
  {
    name: ":box",
    node,
    ...LINE,
    accepts: (value) => isText(value) || isWidth(value),
    others: "a color string, a line width or a property list",
    rejectsOtherProperties: true,
    uncheckedUntil: 28,
    summary: "t, nil, a color, or (:line-width W :color C :style S).",
    properties: new Map<string, FaceValue>([
      [":line-width", { symbols: [], accepts: isWidth, others: "a non-zero integer or a pair of them" }],
      [":color", { ...COLOR, synonyms: ["nil"] }],
      [":style", { symbols: words("released-button pressed-button flat-button nil") }],
    ]),
  },
  {
    name: ":extend",
    node,
    ...FLAG,
    since: 27,
    summary: "t carries the background and underline on to the window's edge.",
  },
  { name: ":inverse-video", node, ...FLAG, summary: "t swaps the foreground and the background." },
  { name: ":strike-through", node, ...LINE, summary: "t, nil or a color: a line through the text." },
  { name: ":overline", node, ...LINE, summary: "t, nil or a color: a line above the text." },
  { name: ":family", node, ...NAME, summary: "The font family, as a string." },
  { name: ":foundry", node, ...NAME, summary: "The maker of the font, as a string." },
  {
    name: ":width",
    node,
    summary: "How wide the characters are.",
    symbols: words(
      "normal condensed semi-condensed extra-condensed ultra-condensed expanded semi-expanded extra-expanded ultra-expanded",
    ),
    synonyms: words(
      "ultracondensed extracondensed compressed narrow semicondensed demicondensed medium regular semiexpanded demiexpanded extraexpanded ultraexpanded wide",
    ),
  },
  {
    name: ":distant-foreground",
    node,
    ...COLOR,
    summary: "The color of the text when the foreground is too close to the background.",
  },
  { name: ":stipple", node, ...ANYTHING, symbols: [], summary: "A bitmap that patterns the background." },
  {
    name: ":font",
    node,
    ...ANYTHING,
    symbols: [],
    summary: "A font, which sets family, height, weight, slant and width at once.",
  },
  { name: ":fontset", node, ...ANYTHING, symbols: [], summary: "The fontset for characters outside ASCII." },
  { name: ":bold", node, ...ANYTHING, summary: "An old spelling of `:weight bold`." },
  { name: ":italic", node, ...ANYTHING, summary: "An old spelling of `:slant italic`." },
  { name: ":reverse-video", node, ...FLAG, lenient: true, summary: "An old spelling of `:inverse-video`." },
]);

/** Every attribute takes these. */
export const NEUTRAL_FACE_VALUES: readonly string[] = ["unspecified", "reset", ":ignore-defface"];

/** The last recorded release that took nil for a color without a word. */
export const NIL_COLOR_QUIET_UNTIL = 28;

/** The symbols on which older releases signal, as an attribute's value or its `:style`, with the first to take each. */
export const NEWER_FACE_VALUES: ReadonlyMap<string, number> = new Map(
  Object.entries({ reset: 29, heavy: 29, "ultra-heavy": 29, ultraheavy: 29, "double-line": 30, dots: 30, dashes: 30 }),
);

export interface DisplayCondition extends Topic {
  readonly values: readonly string[];
}

const specNode = "(elisp)Defining Faces";

export const DISPLAY_CONDITIONS = byName<DisplayCondition>([
  {
    name: "class",
    values: words("color grayscale mono"),
    node: specNode,
    summary: "Which colors the display has: color, grayscale or mono.",
  },
  {
    name: "background",
    values: words("light dark"),
    node: specNode,
    summary: "Whether the frame's background is light or dark.",
  },
  { name: "min-colors", values: [], node: specNode, summary: "The display has at least this many colors." },
  {
    name: "type",
    values: words("graphic tty x w32 ns pgtk haiku android pc gtk motif lucid x-toolkit"),
    node: specNode,
    summary: "The kind of display: graphic, tty or a window system.",
  },
  { name: "supports", values: [], node: specNode, summary: "The display can show these face attributes." },
]);

/** The attributes of a clause `(DISPLAY . ATTRIBUTES)` or `(DISPLAY ATTRIBUTES)`. */
export function clauseAttributes(clause: Datum): readonly Datum[] | undefined {
  const rest = clause.kind === "list" ? clause.items.slice(1) : [];
  const isNested =
    rest.length === 1 && clause.kind === "list" && !clause.tail && symbolName(rest[0])?.startsWith(":") !== true;
  return isNested ? (rest[0]?.kind === "list" ? rest[0].items : elements(rest[0])) : rest;
}

/** As a clause of a face spec does. */
export function startsWithDisplay(clause: Datum): boolean {
  const [display] = itemsOf(clause);
  return (
    /^(?:t|default)$/.test(symbolName(display) ?? "") || DISPLAY_CONDITIONS.has(headName(itemsOf(display)[0]) ?? "")
  );
}

/** Undefined for a name that only some displays know. */
export function isColor(text: string): boolean | undefined {
  if (/^#(?:[0-9a-f]{3}){1,4}$/im.test(text)) return true;
  if (text === "" || text.startsWith("#")) return false;
  if (/^rgb:[0-9a-f]{1,4}\/[0-9a-f]{1,4}\/[0-9a-f]{1,4}$/.test(text)) return true;
  if (STOCK.colors.has(text.toLowerCase().replaceAll(" ", ""))) return true;
  const isSystemName =
    /^(?:rgbi?:|bright|light(?:red|magenta)$|color-|unspecified|system|mac:|gtk_|ns_|web ?|x11 ?)/i.test(text) ||
    /[a-z]Color$|_COLOR$/.test(text);
  return isSystemName || X11_ADDITIONS.includes(text.toLowerCase().replaceAll(" ", "")) ? undefined : false;
}

/** These lie beside Emacs's Lisp, and not in it. */
export const BUILT_IN_THEMES = words(`adwaita deeper-blue dichromacy leuven leuven-dark light-blue manoj-dark misterioso
  modus-operandi modus-operandi-deuteranopia modus-operandi-tinted modus-operandi-tritanopia modus-vivendi
  modus-vivendi-deuteranopia modus-vivendi-tinted modus-vivendi-tritanopia tango tango-dark tsdh-dark tsdh-light
  wheatgrass whiteboard wombat`);

/** Newer X servers know these; Emacs's own list does not. */
const X11_ADDITIONS = words("aqua crimson fuchsia indigo lime olive rebeccapurple silver teal");

/** They hold settings, and have no file. */
export const SPECIAL_THEMES = wordSet("user changed use-package");
