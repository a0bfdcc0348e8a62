/** Users' docstrings and code, as parts of our documentation. */

import { shorten } from "../syntax/phrases";
import { firstLine } from "../syntax/text";
import type { Block } from "./markup";

const LONGEST_DOCSTRING = 4000;

export function code(text: string): string {
  return `\`${text.replaceAll("`", "ˋ").replace(/\s+/g, " ")}\``;
}

/** The name with the summary, then the rest. */
export function docstringBlocks(name: string, docstring: string): Block[] {
  const text = shorten(
    docstring
      .trim()
      .replace(/^\*(?=[A-Z])/, "")
      .replace(/\\=(.)/g, "$1"),
    LONGEST_DOCSTRING,
  );
  const rest = text.slice(firstLine(text).length).trim();
  return [{ text: `${name}: ${firstLine(text)}` }, ...(rest ? [{ text: rest }] : [])];
}
