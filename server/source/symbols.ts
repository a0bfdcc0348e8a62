/** The symbols in a text's code, and the names that it builds, without parsing any of it. */
import { readCharacter } from "../syntax/escapes";
import { commentEnd, stringEnd, symbolEnd } from "../syntax/skimmer";
import { detach } from "../syntax/text";

/** What a call of `intern` builds names from. */
export interface NameTemplate {
  /** The text around the parts that vary. */
  readonly pieces: readonly string[];
  /** Anything may follow the last piece. */
  readonly isOpen: boolean;
}

const [SPACE, QUOTE, OPEN, CLOSE, SEMICOLON, QUESTION, AT, BACKSLASH] = [32, 34, 40, 41, 59, 63, 64, 92];
/** Emacs looks for local variables this far from the end. */
const LOCALS_REACH = 3000;
const COOKIE = /;;;###[\w-]*autoload/y;

/** FNV-1a, of a symbol as it is written, without the backslashes that escape its characters. */
function hashOfWritten(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    hash = Math.imul(hash ^ (code === BACKSLASH ? text.charCodeAt(++at) : code), 0x01000193);
  }
  return hash;
}

export function hashOfSymbol(name: string): number {
  const written = name.replaceAll("\\", "\\\\");
  return hashOfWritten(written, 0, written.length);
}

/** The pairs of `read-symbol-shorthands` among the file's local variables: a prefix as written, and as read. */
function shorthandsIn(text: string): string[][] {
  const [, list = ""] = /read-symbol-shorthands:(.*?\)\s*\))/s.exec(text.slice(-LOCALS_REACH)) ?? [];
  return [...list.matchAll(/\("([^"]+)"\s*\.\s*"([^"]+)"\)/g)].map((match) => match.slice(1));
}

/** Comments and prose do not count; the code after an autoload cookie and a string of one symbol do. */
export function symbolHashesIn(text: string): ReadonlySet<number> {
  const hashes = new Set<number>();
  const shorthands = shorthandsIn(text);
  for (let at = 0; at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code <= SPACE || code === OPEN || code === CLOSE) at++;
    else if (code === SEMICOLON) {
      COOKIE.lastIndex = at;
      at = COOKIE.test(text) ? COOKIE.lastIndex : commentEnd(text, at);
    } else if (code === QUOTE) {
      const end = stringEnd(text, at);
      // Input methods have hundreds of thousands of strings of a character or two.
      if (end - at > 4 && symbolEnd(text, at + 1) === end - 1) hashes.add(hashOfWritten(text, at + 1, end - 1));
      at = end;
    } else if (code === QUESTION) at = Math.max(at + 1, readCharacter(text, at + 1).end);
    else {
      const end = code === AT && text[at - 1] === "," ? at : symbolEnd(text, at);
      if (end > at) hashes.add(hashOfWritten(text, at, end));
      for (const [short = "", long = ""] of shorthands)
        if (text.startsWith(short, at)) hashes.add(hashOfSymbol(long + text.slice(at + short.length, end)));
      at = Math.max(at + 1, end);
    }
  }
  return hashes;
}

export function nameTemplatesIn(text: string): NameTemplate[] {
  return [...text.matchAll(/\(intern(?:-soft)?\s+\((format|concat)\s+"([^"]+)"/g)].map(([, head, template = ""]) => ({
    pieces: detach(template).split(/%[sSd]/),
    isOpen: head === "concat",
  }));
}
