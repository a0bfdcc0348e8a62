/** Lines, words and edits: small things done to plain text. */
import type { Span } from "./datum";

export interface Edit extends Span {
  readonly text: string;
}

export function replace({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Before the line's LF or CRLF. */
export function lineEnd(text: string, offset: number): number {
  const newline = text.indexOf("\n", offset);
  if (newline < 0) return text.length;
  return newline > offset && text[newline - 1] === "\r" ? newline - 1 : newline;
}

export function nextLine(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

/** From 1. */
export function lineNumberAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

export function lineBreakOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

/** V8 keeps a whole string alive for as long as any slice of it lives; this copy does not. */
export function detach(slice: string): string {
  return ` ${slice}`.slice(1);
}

export function countCodePoints(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

/** How much two texts share at their starts and, beyond that, at their ends. */
export function commonEnds(before: string, after: string): { prefix: number; suffix: number } {
  const shortest = Math.min(before.length, after.length);
  // Comparing slices runs natively; a loop over characters is ten times slower on a large file.
  const longest = (limit: number, same: (from: number, to: number) => boolean): number => {
    let length = 0;
    for (let step = 1 << 16; step >= 1; step >>= 2) {
      while (length + step <= limit && same(length, length + step)) length += step;
    }
    return length;
  };
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const prefix = longest(shortest, (from, to) => before.slice(from, to) === after.slice(from, to));
  const suffix = longest(shortest - prefix, (from, to) => fromEnd(before, from, to) === fromEnd(after, from, to));
  return { prefix, suffix };
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function wordSet(text: string): ReadonlySet<string> {
  return new Set(words(text));
}

/** The entries of a table whose keys each hold several words. */
export function byWords<Value>(table: Readonly<Record<string, Value>>): [word: string, Value][] {
  return Object.entries(table).flatMap(([key, value]) => words(key).map((word): [string, Value] => [word, value]));
}

/** The same, of a table that lists words under each key. */
export function keyByWord<Key extends string>(table: Readonly<Partial<Record<Key, string>>>): Map<string, Key> {
  const lists = Object.entries(table) as [Key, string][];
  return new Map(lists.flatMap(([key, list]) => words(list).map((word) => [word, key] as const)));
}

const TAB_WIDTH = 8;

export function columnAfter(column: number, character: string): number {
  return character === "\t" ? column + TAB_WIDTH - (column % TAB_WIDTH) : column + 1;
}

/** In columns, of a text that starts its line. */
export function widthOf(text: string): number {
  return [...text].reduce(columnAfter, 0);
}

export function firstLine(text: string): string {
  return text.slice(0, lineEnd(text, 0));
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
