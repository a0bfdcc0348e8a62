/** Cuts a file into top-level forms, and keeps the damage of an unbalanced one to itself. */
import type { Span } from "./datum";
import { closesOnWord, commentEnd, isBlank, type Skim, skim } from "./skimmer";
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
  const whole = skim(text, start);
  const provisional = !isClosed(whole) || (whole.runaway !== undefined && isInsideOut(text, start));
  const result = provisional ? skim(text, start, recoveryBoundary(text, start)) : whole;
  const imbalance = imbalanceOf(start, result);
  return {
    start,
    end: result.end,
    imbalance,
    doubtful: result.doubtful,
    autoloaded,
    inCookie: false,
    provisional,
  };
}

function nextBoundary(text: string, from: number): number {
  const index = text.indexOf("\n(", from);
  return index < 0 ? text.length : index + 1;
}

/** The form only closes by luck, with a declaration inside one of its strings. */
function isInsideOut(text: string, start: number): boolean {
  let found = false;
  skim(text, start, text.length, {
    string(from, to) {
      found ||= closesOnWord(text, to) && /\n\n(?:;.*\n)*\(def/.test(text.slice(from, to).replaceAll("\r", ""));
    },
  });
  return found;
}

/** Where a form that never closes is cut off: the first `(` in column 0 that is not within a docstring. */
function recoveryBoundary(text: string, start: number): number {
  const first = nextBoundary(text, start);
  const opening = skim(text, start, first).openString;
  if (opening === undefined) return first;
  const { end, openString } = skim(text, opening);
  const endsLine = openString === undefined && /^\)*\s*$/.test(text.slice(end, lineEnd(text, end)));
  return endsLine && !text.slice(opening, end).includes("\n(def") ? nextBoundary(text, end) : first;
}

function imbalanceOf(start: number, result: Skim): Imbalance | undefined {
  if (result.tooDeep) return { kind: "too-deep", at: 0 };
  if (!isClosed(result)) {
    const runaway = result.runaway ?? result.openString;
    if (runaway !== undefined) return { kind: "unclosed-string", at: runaway - start };
  }
  if (result.mismatch !== undefined) return { kind: "wrong-bracket", at: result.mismatch - start };
  const [outermost] = result.open;
  return outermost === undefined ? undefined : { kind: "unclosed-bracket", at: outermost - start };
}
