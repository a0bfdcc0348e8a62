/** Text as Org writes it out, which remembers where each piece of it stands in the Org file. */
import type { Span } from "../../syntax/datum";
import { columnAfter, escapeRegExp, widthOf } from "../../syntax/text";
import { stepIndex } from "../weave";
import type { Block } from "./blocks";

/** A run of characters that are side by side in the code and in the file. It reaches up to the next. */
export interface Piece {
  /** In the code. */
  readonly at: number;
  /** In the file. */
  readonly from: number;
  readonly block: Block;
  /** How many noweb references led to it. */
  readonly depth: number;
  /** It stands in for code that we cannot know. */
  readonly isUnknown?: boolean;
}

export class Code {
  text = "";
  readonly pieces: Piece[] = [];

  add(text: string, { from, block, depth, isUnknown }: Omit<Piece, "at">): void {
    if (text === "") return;
    this.pieces.push({ at: this.text.length, from, block, depth, isUnknown });
    this.text += text;
  }

  /** Appends a part of another code, `deeper` references down. */
  copy(other: Code, start = 0, end = other.text.length, deeper = 0): void {
    if (start >= end) return;
    const base = this.text.length - start;
    for (let index = stepIndex(other.pieces, start); ; index++) {
      const piece = other.pieces[index];
      if (!piece || piece.at >= end) break;
      const { at, from, block, depth, isUnknown } = piece;
      const cut = Math.max(0, start - at);
      this.pieces.push({ at: base + at + cut, from: from + cut, block, depth: depth + deeper, isUnknown });
    }
    this.text += other.text.slice(start, end);
  }

  /** Where the character at `offset` stands. */
  originOf(offset: number): number {
    const piece = this.pieces[stepIndex(this.pieces, offset)];
    return piece ? piece.from + offset - piece.at : -1;
  }
}

/** The indentation that all lines of a block share, which tangling removes. */
export function marginOf(body: string): string {
  let margin: string | undefined;
  for (const [, indentation = ""] of body.matchAll(/(?:^|\n)([ \t]*)\S/g)) {
    if (indentation === "") return "";
    if (margin === undefined || widthOf(indentation) < widthOf(margin)) margin = indentation;
  }
  return margin ?? "";
}

/** What tangling leaves out of a body: the margin, the commas that escape Org syntax, and labels. */
function omissionsIn(body: string, switches: string): Span[] {
  const width = /-i\b/.test(switches) ? 0 : widthOf(marginOf(body));
  const omitted: Span[] = [];
  const lines = width > 0 || /,[*#]/.test(body) ? body.matchAll(/(?<![^\n])([ \t]*)(,(?=,*(?:\*|#\+)))?/g) : [];
  for (const { 1: indentation = "", 2: comma, index } of lines) {
    let length = 0;
    for (let column = 0; length < indentation.length; length++) {
      column = columnAfter(column, indentation.charAt(length));
      if (column > width) break;
    }
    if (length > 0) omitted.push({ start: index, end: index + length });
    if (comma) omitted.push({ start: index + indentation.length, end: index + indentation.length + 1 });
  }
  if (!switches.includes("-r")) return omitted;
  const format = /-l +"([^"]+)"/.exec(switches)?.[1] ?? "(ref:%s)";
  const label = new RegExp(`${escapeRegExp(format).replace("%s", "[\\w-][\\w -]*")}[ \\t]*$`, "gm");
  for (const { 0: found, index } of body.matchAll(label)) omitted.push({ start: index, end: index + found.length });
  return omitted.sort((a, b) => a.start - b.start);
}

/** A block's own code, with its references as they are written. */
export function codeOf(block: Block, body: string): Code {
  const code = new Code();
  const { start: base } = block.source.body;
  let from = 0;
  for (const { start, end } of omissionsIn(body, block.source.switches)) {
    code.add(body.slice(from, start), { from: base + from, block, depth: 0 });
    from = Math.max(from, end);
  }
  code.add(body.slice(from), { from: base + from, block, depth: 0 });
  return code;
}
