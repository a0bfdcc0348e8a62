/** Key sequences, in `kbd`'s notation, in the strict one of `key-valid-p`, and as raw strings and vectors. */

import { type Datum, elements, type Span, symbolName } from "../syntax/datum";
import { MAX_CHARACTER, MODIFIER_BITS, rawByteOf, withControl } from "../syntax/escapes";
import { LIMITS } from "../syntax/limits";
import { remember } from "../syntax/memo";
import { CURRENT_RELEASE } from "./releases";

/** A character with modifier bits, or the name of a function key with its modifiers. */
export type KeyEvent = number | string;

export interface KeyWord extends Span {
  readonly text: string;
}

export type KeyParse =
  | { readonly events: readonly KeyEvent[]; readonly error?: undefined }
  | { readonly events?: undefined; readonly error: KeyWord };

type Modifier = keyof typeof MODIFIER_BITS;

export const SHORTHANDS: ReadonlyMap<string, number> = new Map(
  Object.entries({ NUL: 0, TAB: 9, LFD: 10, RET: 13, ESC: 27, SPC: 32, DEL: 127 }),
);
const MODIFIER_ORDER: readonly Modifier[] = ["A", "C", "H", "M", "S", "s"];
const MODIFIER_NAMES: Readonly<Record<string, Modifier>> = {
  alt: "A",
  control: "C",
  hyper: "H",
  meta: "M",
  shift: "S",
  super: "s",
};
const [ESCAPE, CONTROL_X] = [27, 24];
/** Until then `<TAB>` is a function key of that name, and not the Tab key. */
const BRACKETED_TAB_NAMED_UNTIL = 28;

export function keyWords(text: string): KeyWord[] {
  return [...text.matchAll(/<[^ <>\t\n\f][^>\t\n\f]*>|[^ \t\n\f]+/g)].map(({ 0: word, index }) => ({
    text: word,
    start: index,
    end: index + word.length,
  }));
}

function codesOf(text: string): number[] {
  return [...text].map((character) => character.codePointAt(0) ?? 0).map((code) => rawByteOf(code) ?? code);
}

export function splitModifiers(word: string): { modifiers: Modifier[]; base: string } {
  const prefix = /^(?:[ACHMsS]-(?=.))*/.exec(word)?.[0] ?? "";
  return { modifiers: prefix.split("-").filter(Boolean) as Modifier[], base: word.slice(prefix.length) };
}

/** Undefined when a modifier stands before several characters. */
function wordEvents(written: string, release: number): KeyEvent[] | undefined {
  if (/^<<.+>>$/.test(written)) return [MODIFIER_BITS.M + 120, ...codesOf(written.slice(2, -2)), 13];
  const bracketed = /^((?:[ACHMsS]-)*)<(.+)>$/.exec(written);
  const word = bracketed ? `${bracketed[1]}${bracketed[2]}` : written;
  const shorthand = /(?<![\p{L}\p{N}])(?:NUL|RET|LFD|TAB|ESC|SPC|DEL)$/u.exec(word)?.[0];
  if (bracketed && (!shorthand || (shorthand === "TAB" && release <= BRACKETED_TAB_NAMED_UNTIL))) return [word];

  let { modifiers, base } = splitModifiers(word);
  if (/^\^.$/u.test(base)) [modifiers, base] = [[...modifiers, "C"], base.slice(1)];
  const bits = modifiers.reduce((sum, modifier) => sum + MODIFIER_BITS[modifier], 0);
  const octal = /^\\[0-7]+$/.test(base) ? Number.parseInt(base.slice(1), 8) : undefined;
  const single = octal ?? SHORTHANDS.get(base);
  const codes = single === undefined ? codesOf(base) : [single];
  if (bits === 0 || (bits === MODIFIER_BITS.M && /^-?\d+$/.test(base))) return codes.map((code) => code + bits);
  const [code] = codes;
  if (code === undefined || codes.length > 1) return undefined;
  const hasControlCode = bits & MODIFIER_BITS.C && single === undefined && /[@-_a-z]/.test(base);
  return [hasControlCode ? bits - MODIFIER_BITS.C + (code & 31) : bits + code];
}

/** What `kbd` returns; undefined for a sequence too long to spell out. */
export function parseKbd(text: string, release = CURRENT_RELEASE): KeyParse | undefined {
  const events: KeyEvent[] = [];
  let commentEnd = 0;
  for (const word of keyWords(text)) {
    if (word.start < commentEnd) continue;
    const repeat = /(?<!\d)(\d+)\*./.exec(word.text);
    const key = repeat ? word.text.slice(repeat.index + repeat[0].length - 1) : word.text;
    if (key === "REM" || key.startsWith(";;")) {
      commentEnd = `${text}\n`.indexOf("\n", word.end);
      continue;
    }
    const once = wordEvents(key, release);
    if (!once) return { error: word };
    const times = repeat ? Number.parseInt(word.text, 10) || 0 : 1;
    if (events.length + times * once.length > LIMITS.keySequenceEvents) return undefined;
    for (let count = 0; count < times; count++) events.push(...once);
  }
  const isRecording =
    events.length >= 4 && [...events.slice(0, 2), ...events.slice(-2)].join() === `${CONTROL_X},40,${CONTROL_X},41`;
  return { events: isRecording ? events.slice(2, -2) : events };
}

export function isValidKeyWord(word: string): boolean {
  const base = word.replace(/^(?:A-)?(?:C-)?(?:H-)?(?:M-)?(?:S-)?(?:s-)?/, "");
  const [code = 0, second] = codesOf(base);
  if (second === undefined) return code >= 32 && code !== 127 && rawByteOf(base.charCodeAt(0)) === undefined;
  return SHORTHANDS.has(base) || /^<(?![ACHMSs]-)[-\w]+>$/.test(base);
}

/** `key-valid-p`. */
export function isValidKey(text: string): boolean {
  return text.split(" ").every(isValidKeyWord);
}

function vectorEvent(item: Datum): KeyEvent | undefined {
  if (item.kind === "integer") return Number(item.value);
  if (item.kind === "symbol") return item.name;
  const parts = elements(item) ?? [];
  const last = parts.at(-1);
  const modifiers = parts.slice(0, -1).map((part) => MODIFIER_NAMES[symbolName(part) ?? ""]);
  const base = last?.kind === "symbol" && last.name.length === 1 ? last.name.charCodeAt(0) : last && vectorEvent(last);
  if (base === undefined || !modifiers.every((modifier) => modifier !== undefined)) return undefined;
  if (typeof base === "string") return [...modifiers, base].join("-");
  return modifiers.reduce(
    (code, modifier) => (modifier === "C" ? withControl(code) : code | MODIFIER_BITS[modifier]),
    base,
  );
}

/** The events of a string or vector, as `define-key` reads it. */
export function rawEvents(keys: Datum): KeyEvent[] | undefined {
  if (keys.kind === "string") {
    return [...keys.value].map((character) => {
      const code = character.codePointAt(0) ?? 0;
      const byte = rawByteOf(code);
      return byte === undefined ? code : byte - 128 + MODIFIER_BITS.M;
    });
  }
  const events = keys.kind === "vector" ? keys.items.map(vectorEvent) : [undefined];
  return events.every((event) => event !== undefined) ? events : undefined;
}

export function joinModifiers(modifiers: readonly string[], base: string): string {
  return [...MODIFIER_ORDER.filter((modifier) => modifiers.includes(modifier)), base].join("-");
}

const DESCRIBED = new Map<number, string>();

function describeEvent(event: KeyEvent): string {
  if (typeof event === "string") {
    const { modifiers, base } = splitModifiers(event);
    return joinModifiers(modifiers, `<${base}>`);
  }
  return remember(DESCRIBED, event, () => describeCharacter(event));
}

function describeCharacter(event: number): string {
  const code = event & MAX_CHARACTER;
  const modifiers = MODIFIER_ORDER.filter((modifier) => event & MODIFIER_BITS[modifier]);
  const shorthand = [...SHORTHANDS].find(([, value]) => value === code)?.[0];
  const isMetaTab = code === 9 && modifiers.includes("M");
  if (shorthand && code !== 0 && code !== 10 && !isMetaTab) return joinModifiers(modifiers, shorthand);
  if (code >= 32) return joinModifiers(modifiers, code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code));
  return joinModifiers([...modifiers, "C"], String.fromCharCode(code + 64).toLowerCase());
}

/** The standard notation, in which ESC before a character is Meta, as it is in a keymap. */
export function describeKeys(events: readonly KeyEvent[]): string {
  const merged: KeyEvent[] = [];
  for (const event of events) {
    const takesMeta = typeof event === "number" && event !== ESCAPE && !(event & MODIFIER_BITS.M);
    if (takesMeta && merged.at(-1) === ESCAPE) merged.splice(-1, 1, event | MODIFIER_BITS.M);
    else merged.push(event);
  }
  return merged.map(describeEvent).join(" ");
}
