/** The headings, code blocks and code spans of a Markdown file. */
import type * as Lezer from "@lezer/markdown";
import { blank } from "../org/layout";
import { type Listing, type Markup, namesLisp } from "./format";

type Node = ReturnType<Lezer.MarkdownParser["parse"]>["topNode"];

/** In a quotation or a list, the code comes in pieces with the margin between them. */
function listingOf(block: Node, text: string): Listing[] {
  const info = block.getChild("CodeInfo");
  const language = (info && /[\w-]+/.exec(text.slice(info.from, info.to))?.[0]) ?? "";
  const pieces = block.getChildren("CodeText");
  const start = pieces[0]?.from;
  if (start === undefined || (language !== "" && !namesLisp(language))) return [];
  let code = "";
  for (const { from, to } of pieces) code += blank(text.slice(start + code.length, from)) + text.slice(from, to);
  return [{ start, code, saysLisp: language !== "" }];
}

export function readMarkdown(text: string): Markup {
  const { parser }: typeof Lezer = require("@lezer/markdown");
  const markup: Markup = { headings: [], listings: [], literals: [] };
  // The parser knows only LF as the end of a line.
  parser.parse(text.replaceAll("\r\n", " \n")).iterate({
    enter({ name, from, to, node }) {
      const level = /Heading(\d)$/.exec(name)?.[1];
      if (level) markup.headings.push({ start: from, level: Number(level), title: text.slice(from, to) });
      else if (name === "FencedCode" || name === "CodeBlock") markup.listings.push(...listingOf(node, text));
      else if (name === "InlineCode")
        markup.literals.push({ start: node.firstChild?.to ?? from, end: node.lastChild?.from ?? to });
    },
  });
  return markup;
}
