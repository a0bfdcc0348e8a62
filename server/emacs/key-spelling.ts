/** Recognises the keys that people mean when they spell them in a way that Emacs does not. */
import { wordSet } from "../syntax/text";
import { isValidKeyWord, joinModifiers, type KeyEvent, SHORTHANDS, splitModifiers } from "./keys";

const FUNCTION_KEYS =
  wordSet(`return tab escape backspace delete insert home end prior next left right up down backtab menu
  print pause deletechar begin clear help undo redo`);
const OTHER_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    enter: "RET",
    space: "SPC",
    spacebar: "SPC",
    pageup: "<prior>",
    pgup: "<prior>",
    pagedown: "<next>",
    pgdn: "<next>",
    pgdown: "<next>",
    bs: "DEL",
    ins: "<insert>",
  }),
);
const LOOSE_MODIFIERS = new Map(
  Object.entries({
    c: "C",
    ctrl: "C",
    control: "C",
    m: "M",
    meta: "M",
    alt: "M",
    shift: "S",
    super: "s",
    hyper: "H",
  }),
);
const PREFIX = /^([a-z]+)[-+](?=.)/i;

function respellBase(base: string): string | undefined {
  const bare = base.replace(/^<(.+)>$/, "$1");
  const name = bare.toLowerCase();
  if (SHORTHANDS.has(bare)) return bare;
  if (FUNCTION_KEYS.has(name) || /^(?:f[1-9]\d?|(?:down-|drag-|double-)?mouse-\d+|wheel-\w+|kp-\w+)$/.test(name))
    return `<${name}>`;
  if (bare !== base) return undefined;
  return SHORTHANDS.has(bare.toUpperCase()) ? bare.toUpperCase() : OTHER_NAMES.get(name);
}

/** As opposed to a click, a menu item, or a name that only stands in keymaps. */
export function isTyped(event: KeyEvent): boolean {
  const { base } = splitModifiers(String(event));
  return typeof event === "number" || FUNCTION_KEYS.has(base) || /^(?:f\d+|kp-\w+)$/.test(base);
}

/** The standard spelling of one key, or undefined when the word suggests none. */
export function respellKey(word: string): string | undefined {
  const modifiers: string[] = [];
  let rest = word.replace(/^<((?:[ACHMSs]-)+)(.+)>$/, "$1<$2>");
  for (let found = PREFIX.exec(rest); found; found = PREFIX.exec(rest)) {
    const [whole, prefix = ""] = found;
    const modifier = /^[ACHMSs]$/.test(prefix) ? prefix : LOOSE_MODIFIERS.get(prefix.toLowerCase());
    if (!modifier) break;
    modifiers.push(modifier);
    rest = rest.slice(whole.length);
  }
  const respelled = joinModifiers(modifiers, respellBase(rest) ?? rest);
  return isValidKeyWord(respelled) ? respelled : undefined;
}

/** Like `respellKey`, but also parts keys that were run together: `C-xC-f`, `5d`. */
export function respellKeys(word: string): string | undefined {
  const single = respellKey(word);
  if (single) return single;
  const parts = word.match(/(?:[ACHMSs]-)*(?:<[-\w]+>|[!-~])/g) ?? [];
  const isWord = /[a-z]{3}/i.test(splitModifiers(word).base);
  return !isWord && parts.join("") === word && parts.every(isValidKeyWord) ? parts.join(" ") : undefined;
}

/** Text that is meant for `kbd`, though it stands where each character is a key. */
export function looksLikeNotation(text: string): boolean {
  const words = text.split(" ");
  const isNamed = (word: string): boolean => /^[ACHMSs]-.|^<[-\w]{2,}>$/.test(word) || SHORTHANDS.has(word);
  return words.some(isNamed) && words.every((word) => respellKey(word) !== undefined);
}
