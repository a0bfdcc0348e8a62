/** Cuts a file into top-level forms, and keeps the damage of an unbalanced one to itself. */
import type { Span } from "./datum";
import { commentEnd, isBlank, type Skim, skim } from "./skimmer";
import { lineEnd } from "./text";

export type Imbalance =
  | { readonly kind: "unclosed-bracket" | "unclosed-string" | "stray-bracket" | "wrong-bracket"; readonly at: number }
  | { readonly kind: "too-deep"; readonly at: 0 };

export interface Chunk extends Span {
  /** `at` counts from `start`. */
  readonly imbalance?: Imbalance;
  /** Only the parser can tell whether Emacs reads it. */
  readonly doubtful: boolean;
  /** It follows an autoload cookie on its own line. */
  readonly autoloaded: boolean;
  /** It stands on the cookie's line, so only the autoloads file has it. */
  readonly inCookie: boolean;
  /** Its extent or soundness rests on text beyond it, so an edit anywhere later may change it. */
  readonly provisional: boolean;
}

const COOKIE = /;;;###(?:[\w-]+-)?autoload\b[ \t]*/y;

/** The next chunk at or after `from`. It depends on nothing before `from` but whether that starts a line. */
export function nextChunk(text: string, from: number): Chunk | undefined {
  let autoloaded = false;
  let position = from === 0 && text.startsWith("\ufeff") ? 1 : from;
  while (position < text.length) {
    if (isBlank(text.charCodeAt(position))) {
      position++;
      continue;
    }
    const end = commentEnd(text, position);
    if (end === position) return chunkAt(text, position, autoloaded);
    COOKIE.lastIndex = position;
    if (text[position + 3] === "#" && startsLine(text, position) && COOKIE.test(text)) {
      const start = COOKIE.lastIndex;
      if (text.slice(start, end).trim() === "") autoloaded = true;
      else if (text[start] === "(" && isSound(skim(text, start, end))) {
        return {
          start,
          end,
          imbalance: undefined,
          doubtful: false,
          autoloaded: true,
          inCookie: true,
          provisional: false,
        };
      }
    }
    position = end;
  }
  return undefined;
}

function startsLine(text: string, offset: number): boolean {
  return offset === 0 || text[offset - 1] === "\n";
}

function isClosed({ open, openString }: Skim): boolean {
  return open.length === 0 && openString === undefined;
}

function isSound(result: Skim): boolean {
  return isClosed(result) && result.mismatch === undefined && !result.tooDeep;
}

function chunkAt(text: string, start: number, autoloaded: boolean): Chunk {
  if (text[start] === ")" || text[start] === "]") {
    const end = start + (/^[)\]]+/.exec(text.slice(start))?.[0].length ?? 1);
    return {
      start,
      end,
      imbalance: { kind: "stray-bracket", at: 0 },
      doubtful: false,
      autoloaded,
      inCookie: false,
      provisional: false,
    };
  }
  // Only a form that runs past a `(` in column 0 needs a second look.
  const boundary = nextBoundary(text, start);
  const near = skim(text, start, boundary);
  const whole = isClosed(near) || boundary === text.length ? near : skimAcrossBoundaries(text, start);
  const result = whole ?? skim(text, start, recoveryBoundary(text, start, boundary));
  const imbalance = imbalanceOf(text, start, result);
  return {
    start,
    end: result.end,
    imbalance,
    doubtful: result.doubtful,
    autoloaded,
    inCookie: false,
    provisional: !whole || !isClosed(whole),
  };
}

function nextBoundary(text: string, from: number): number {
  const index = text.indexOf("\n(", from);
  return index < 0 ? text.length : index + 1;
}

/** A quote directly before a word opens a string: the one that it seems to close was never closed. */
function closesOnWord(text: string, stringEnd: number): boolean {
  return /[\p{L}\p{N}*]/u.test(text.charAt(stringEnd));
}

/** The whole form, unless it only closes by luck, with its strings and its code inside out. */
function skimAcrossBoundaries(text: string, start: number): Skim | undefined {
  let insideOut = false;
  const result = skim(text, start, text.length, {
    string(from, to) {
      insideOut ||= closesOnWord(text, to) && /\n\n(?:;.*\n)*\(def/.test(text.slice(from, to).replaceAll("\r", ""));
    },
  });
  return isClosed(result) && !insideOut ? result : undefined;
}

/** Where a form that never closes is cut off: the first `(` in column 0 that is not within a docstring. */
function recoveryBoundary(text: string, start: number, first: number): number {
  const opening = skim(text, start, first).openString;
  if (opening === undefined) return first;
  const { end, openString } = skim(text, opening);
  const endsLine = openString === undefined && /^\)*\s*$/.test(text.slice(end, lineEnd(text, end)));
  return endsLine && !text.slice(opening, end).includes("\n(def") ? nextBoundary(text, end) : first;
}

function imbalanceOf(text: string, start: number, result: Skim): Imbalance | undefined {
  if (result.tooDeep) return { kind: "too-deep", at: 0 };
  if (!isClosed(result)) {
    const runaway = runawayString(text, start, result.end) ?? result.openString;
    if (runaway !== undefined) return { kind: "unclosed-string", at: runaway - start };
  }
  if (result.mismatch !== undefined) return { kind: "wrong-bracket", at: result.mismatch - start };
  const [outermost] = result.open;
  return outermost === undefined ? undefined : { kind: "unclosed-bracket", at: outermost - start };
}

function runawayString(text: string, start: number, end: number): number | undefined {
  let first: number | undefined;
  skim(text, start, end, {
    string(from, to) {
      if (closesOnWord(text, to)) first ??= from;
    },
  });
  return first;
}
