/** Character and string literals. */
import type { Span, Str } from "./datum";

export const MODIFIER_BITS = { A: 1 << 22, s: 1 << 23, H: 1 << 24, S: 1 << 25, C: 1 << 26, M: 1 << 27 } as const;
export const MAX_CHARACTER = (1 << 22) - 1;
const RAW_BYTE_BASE = 0xdc00;

const LETTER_ESCAPES: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  d: 127,
  e: 27,
  f: 12,
  n: 10,
  r: 13,
  s: 32,
  t: 9,
  v: 11,
};
const CODE_ESCAPE =
  /x([0-9a-fA-F]+)|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|([0-7]{1,3})|N\{(?:U\+([0-9a-fA-F]+)|[^}"]*)\}/y;
const MODIFIER = /\\(?:([ACHMSs])-|\^)/y;

export interface Character {
  /** Undefined for `\N{NAME}`: we carry no table of Unicode names. */
  readonly code: number | undefined;
  readonly end: number;
  readonly rawByte?: boolean;
  readonly error?: string;
}

export function withControl(code: number): number {
  const base = code & MAX_CHARACTER;
  if ((base >= 0x40 && base <= 0x5f) || (base >= 0x61 && base <= 0x7a)) return code - base + (base & 0x1f);
  return base === 0x3f ? code - base + 127 : code | MODIFIER_BITS.C;
}

/** Reads one character, escaped or not, from `start`: after the `?` of a literal, or inside a string. */
export function readCharacter(text: string, start: number): Character {
  const modifiers: (keyof typeof MODIFIER_BITS)[] = [];
  let position = start;
  MODIFIER.lastIndex = start;
  for (let found = MODIFIER.exec(text); found; found = MODIFIER.exec(text)) {
    modifiers.push((found[1] ?? "C") as keyof typeof MODIFIER_BITS);
    position = MODIFIER.lastIndex;
  }
  const plain = readUnmodified(text, position);
  if (modifiers.length === 0 || plain.code === undefined) return plain;
  const modify = (code: number, key: keyof typeof MODIFIER_BITS): number =>
    key === "C" ? withControl(code) : code | MODIFIER_BITS[key];
  return { ...plain, code: modifiers.reduceRight(modify, plain.code) };
}

function readUnmodified(text: string, start: number): Character {
  const escaped = text[start] === "\\";
  const position = escaped ? start + 1 : start;
  const code = text.codePointAt(position);
  if (code === undefined) return { code, end: text.length, error: "The text ends in the middle of a character." };
  const end = position + (code > 0xffff ? 2 : 1);
  if (!escaped) return { code, end };

  CODE_ESCAPE.lastIndex = position;
  const numeric = CODE_ESCAPE.exec(text);
  if (numeric) return readCode(numeric, CODE_ESCAPE.lastIndex);
  const letter = text.charAt(position);
  if ("xuUN".includes(letter)) return { code, end, error: `\`\\${letter}\` must be followed by a character code.` };
  if ("ACHMS".includes(letter))
    return { code, end, error: `\`\\${letter}\` is a modifier and needs a \`-\` after it.` };
  return { code: LETTER_ESCAPES[letter] ?? code, end };
}

function readCode([, hex, short, long, octal, named]: RegExpExecArray, end: number): Character {
  const digits = hex ?? short ?? long ?? octal ?? named;
  if (digits === undefined) return { code: undefined, end };
  const code = Number.parseInt(digits, octal ? 8 : 16);
  if (code > (hex ? 0xfffffff : 0x10ffff)) return { code: 0, end, error: "This character code is out of range." };
  return { code, end, rawByte: code >= 0x80 && code <= 0xff && (octal !== undefined || hex?.length === 2) };
}

/** A stand-in from the private use area for one of Emacs's characters beyond Unicode. */
export function beyondUnicode(code: number): string {
  return String.fromCharCode(0xe000 + (code % 0x1900));
}

export function rawByteOf(code: number): number | undefined {
  return code >= RAW_BYTE_BASE + 0x80 && code <= RAW_BYTE_BASE + 0xff ? code - RAW_BYTE_BASE : undefined;
}

interface StringEscape extends Span {
  /** Undefined when we cannot know the character. */
  readonly value: string | undefined;
  readonly error?: string;
}

function readStringEscape(literal: string, start: number): StringEscape {
  if (literal[start] === "\r") return { start, end: start + 1, value: "" };
  const next = literal[start + 1];
  if (next === "\n" || next === " ") return { start, end: start + 2, value: "" };
  if (literal.startsWith("\r\n", start + 1)) return { start, end: start + 3, value: "" };
  if (next === "s") return { start, end: start + 2, value: " " };
  const { code, end, rawByte, error } = readCharacter(literal, start);
  if (error || code === undefined) return { start, end, value: undefined, error };
  const value = stringCharacter(code, rawByte);
  return { start, end, value, error: value ? undefined : "A string cannot hold this modifier; use a vector or `kbd`." };
}

function stringCharacter(code: number, rawByte = false): string | undefined {
  const base = code & MAX_CHARACTER;
  const bits = code - base;
  if (bits === 0 && rawByte) return String.fromCharCode(RAW_BYTE_BASE + base);
  if (bits === 0) return base > 0x10ffff ? beyondUnicode(base) : String.fromCodePoint(base);
  if (base > 127) return undefined;
  if (bits === MODIFIER_BITS.C && base === 32) return "\0";
  const character = String.fromCharCode(base);
  if (bits & MODIFIER_BITS.S && /[a-z]/i.test(character)) {
    return stringCharacter(bits - MODIFIER_BITS.S + character.toUpperCase().charCodeAt(0));
  }
  return bits === MODIFIER_BITS.M ? stringCharacter(base | 0x80, true) : undefined;
}

/** The escapes of a string literal, and the CRs of its CRLF line ends, which Emacs drops on decoding. */
export function stringEscapes(literal: string): StringEscape[] {
  const escapes: StringEscape[] = [];
  const special = /\\|\r(?=\n)/g;
  for (let found = special.exec(literal); found; found = special.exec(literal)) {
    const item = readStringEscape(literal, found.index);
    escapes.push(item);
    special.lastIndex = item.end;
  }
  return escapes;
}

export function decodeString(literal: string): { value: string | undefined; invalid?: StringEscape } {
  if (!/[\\\r]/.test(literal)) return { value: literal.slice(1, -1) };
  let value = "";
  let copied = 1;
  let known = true;
  for (const item of stringEscapes(literal)) {
    if (item.error) return { value: undefined, invalid: item };
    known &&= item.value !== undefined;
    value += literal.slice(copied, item.start) + item.value;
    copied = item.end;
  }
  return { value: known ? value + literal.slice(copied, -1) : undefined };
}

/** Where the characters `within` a string's value are written; the whole string when it is no literal. */
export function spanInString(string: Str, within: Span): Span {
  if (string.computed || !string.literal) return string;
  const escapes = stringEscapes(string.literal);
  const locate = (index: number): number => {
    let position = index + 1;
    for (const { start, end, value = "" } of escapes) {
      if (start >= position) break;
      position += end - start - value.length;
    }
    return string.start + position;
  };
  return { start: locate(within.start), end: locate(within.end) };
}
