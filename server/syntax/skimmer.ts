/**
 * Finds where a datum ends without building anything. Most forms of a file do not concern us, and skimming one is
 * some thirty times cheaper than parsing it.
 */
import { decodeString, readCharacter } from "./escapes";
import { LIMITS } from "./limits";

export interface Skim {
  readonly end: number;
  /** Offsets of the brackets that are still open at `end`. */
  readonly open: readonly number[];
  /** Where a string that is still open at `end` starts. */
  readonly openString?: number;
  /** The first string whose closing quote stands directly before a word. */
  readonly runaway?: number;
  /** The first closing bracket of the wrong kind. */
  readonly mismatch?: number;
  /** It holds syntax that only the parser can vouch for. */
  readonly doubtful: boolean;
  readonly tooDeep: boolean;
}

export interface SkimObserver {
  string?(start: number, end: number): void;
  /** An element starts here, inside the brackets at `open`; `previousEnd` is where the last token ended. */
  element?(start: number, open: readonly number[], previousEnd: number): void;
  comment?(start: number, end: number): void;
}

const [QUOTE, HASH, APOSTROPHE, OPEN, CLOSE, COMMA, DOT, SEMICOLON] = [34, 35, 39, 40, 41, 44, 46, 59] as const;
const [QUESTION, AT, OPEN_SQUARE, BACKSLASH, CLOSE_SQUARE, BACKQUOTE, NO_BREAK_SPACE] = [
  63, 64, 91, 92, 93, 96, 160,
] as const;

function asciiSet(characters: string): Uint8Array {
  const set = new Uint8Array(128);
  for (const character of characters) set[character.charCodeAt(0)] = 1;
  return set;
}

const DELIMITERS = asciiSet("\"';#()[]`,").fill(1, 0, 33);
const FALLIBLE_ESCAPE = /\\[ACHMSNUux^]/;
const HASH_PREFIX = /#(?:'|(?=[([])|s(?=\()|\^\^?(?=\[)|&\d+(?=")|\d+(=))/y;
const HASH_ATOM = /#(?:(x[0-9a-fA-F]+\b|o[0-7]+\b|b[01]+\b|[#$])|\d+#|(?:[boxBOX]|\d+[rR])[+-]?[0-9a-zA-Z]*)/y;

function isDelimiter(code: number): boolean {
  return code < 128 ? DELIMITERS[code] === 1 : code === NO_BREAK_SPACE;
}

export function endsCharacter(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return offset >= text.length || code === QUESTION || code === DOT || isDelimiter(code);
}

export function isBlank(code: number): boolean {
  return code <= 32 || code === NO_BREAK_SPACE;
}

function indexOrEnd(text: string, search: string, from: number): number {
  const index = text.indexOf(search, from);
  return index < 0 ? text.length : index;
}

/** The end of the comment at `offset`, or `offset` itself when there is none. */
export function commentEnd(text: string, offset: number): number {
  const code = text.charCodeAt(offset);
  if (code !== SEMICOLON && code !== HASH) return offset;
  if (code === SEMICOLON || text.startsWith("#!", offset)) return indexOrEnd(text, "\n", offset);
  if (!text.startsWith("#@", offset) || !/\d/.test(text.charAt(offset + 2))) return offset;
  return text.startsWith("00", offset + 2) ? text.length : indexOrEnd(text, "\x1f", offset);
}

export function symbolEnd(text: string, start: number, limit = text.length): number {
  let position = start;
  while (position < limit) {
    const code = text.charCodeAt(position);
    if (isDelimiter(code)) break;
    position += code === BACKSLASH ? 2 : 1;
  }
  return Math.min(position, limit);
}

/** Past the end of the text when the string never closes. */
export function stringEnd(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
  return text.length + 1;
}

/** Such a quote was meant to open a string: the one that it closes was never closed. */
export function closesOnWord(text: string, stringEnd: number): boolean {
  return (
    stringEnd < text.length && !isDelimiter(text.charCodeAt(stringEnd)) && /[\p{L}\p{N}*]/u.test(text.charAt(stringEnd))
  );
}

/** Skims the datum that starts at `start`, going no further than `limit`. */
export function skim(text: string, start: number, limit = text.length, observer?: SkimObserver): Skim {
  const open: number[] = [];
  // For each open list, what `elements`, `dotAfter` and `depth` were outside it.
  const outer: number[] = [];
  let elements = 0;
  let dotAfter = -1;
  let prefixes = 0;
  let depth = 0;
  let deepest = 0;
  let doubtful = false;
  let mismatch: number | undefined;
  let openString: number | undefined;
  let runaway: number | undefined;
  let position = start;
  let end = start;

  while (position < limit) {
    const code = text.charCodeAt(position);
    if (isBlank(code)) {
      position++;
      continue;
    }
    const from = position;
    if (code === SEMICOLON || code === HASH) {
      position = commentEnd(text, from);
      if (position > from) {
        observer?.comment?.(from, position);
        continue;
      }
    }
    const closes = code === CLOSE || code === CLOSE_SQUARE;
    if (!closes) observer?.element?.(from, open, end);
    let completes = true;
    position++;

    if (code === OPEN || code === OPEN_SQUARE) {
      open.push(from);
      outer.push(elements, dotAfter, depth);
      depth += prefixes + 1;
      elements = prefixes = 0;
      dotAfter = -1;
      completes = false;
    } else if (closes) {
      const opener = open.pop();
      if (opener === undefined) break;
      const isList = text.charCodeAt(opener) === OPEN;
      if (isList !== (code === CLOSE)) mismatch ??= from;
      if (prefixes > 0 || (dotAfter >= 0 && (!isList || dotAfter === 0 || elements !== dotAfter + 1))) doubtful = true;
      depth = outer.pop() ?? 0;
      dotAfter = outer.pop() ?? -1;
      elements = outer.pop() ?? 0;
    } else if (code === QUOTE) {
      position = stringEnd(text, from);
      if (position > limit) openString = from;
      else {
        observer?.string?.(from, position);
        if (runaway === undefined && closesOnWord(text, position)) runaway = from;
        const literal = text.slice(from, position);
        if (literal.includes("\\") && FALLIBLE_ESCAPE.test(literal) && decodeString(literal).invalid) doubtful = true;
      }
    } else if (code === APOSTROPHE || code === BACKQUOTE || code === COMMA) {
      if (code === COMMA && text.charCodeAt(position) === AT) position++;
      prefixes++;
      completes = false;
    } else if (code === QUESTION) {
      const character = readCharacter(text, position);
      position = character.end;
      if (character.error || !endsCharacter(text, position)) {
        doubtful = true;
        if (open.length === 0 && !isBlank(text.charCodeAt(from + 1))) position = symbolEnd(text, position, limit);
      }
    } else if (code === HASH) {
      HASH_PREFIX.lastIndex = HASH_ATOM.lastIndex = from;
      const prefix = HASH_PREFIX.exec(text);
      const atom = prefix ? undefined : HASH_ATOM.exec(text);
      if (prefix ? prefix[1] : !atom?.[1]) doubtful = true;
      if (prefix) prefixes++;
      completes = !prefix;
      position = prefix ? HASH_PREFIX.lastIndex : atom ? HASH_ATOM.lastIndex : symbolEnd(text, position, limit);
    } else if (code === DOT && endsCharacter(text, position) && !/[.)\]]/.test(text.charAt(position))) {
      if (dotAfter >= 0 || prefixes > 0 || open.length === 0) doubtful = true;
      dotAfter = elements;
      completes = open.length === 0;
    } else {
      position = symbolEnd(text, from, limit);
      if (position === limit && text.charCodeAt(position - 1) === BACKSLASH) doubtful = true;
    }

    end = Math.min(position, limit);
    if (depth + prefixes > deepest) deepest = depth + prefixes;
    if (!completes) continue;
    elements++;
    prefixes = 0;
    if (open.length === 0) break;
  }
  return {
    end,
    open,
    openString,
    runaway,
    mismatch,
    doubtful: doubtful || prefixes > 0,
    tooDeep: deepest > LIMITS.nesting,
  };
}
