/** The headings, examples and verbatim text of an Org file. */
import { touches } from "../../syntax/datum";
import { partitionPoint } from "../../syntax/search";
import type { HasText } from "../form";
import type { OrgDocument } from "../org/document";
import { type Listing, type Markup, namesLisp } from "./format";

const LITERAL = /(?<![^\s\-({'"[|])([=~])(\S|\S.{0,200}?\S)\1(?![^\s\-.,;:!?')}"\]|])|^#\+[fv]index: +(\S+)/dgim;

const EXAMPLE = /^([ \t]*#\+begin_example\b.*\r?\n)((?:(?![ \t]*#\+(?:begin|end)_).*\r?\n)*)[ \t]*#\+end_example/gim;

function exampleBlocks(text: string): Listing[] {
  return [...text.matchAll(EXAMPLE)].map(({ 1: opening = "", 2: code = "", index }) => ({
    start: index + opening.length,
    code,
    saysLisp: false,
  }));
}

export function readOrg(text: string, { blocks, structure: { verbatim } }: OrgDocument<HasText>): Markup {
  const isProse = (offset: number): boolean => {
    const block = verbatim[partitionPoint(verbatim, ({ start }) => start <= offset) - 1];
    return !block || !touches(block, offset);
  };
  return {
    headings: [...text.matchAll(/^(\*+) (.*)/gm)].map(({ 1: stars = "", 2: title = "", index }) => ({
      start: index,
      level: stars.length,
      title,
    })),
    // What is tangled is checked as the code that it is.
    listings: [
      ...exampleBlocks(text),
      ...blocks.flatMap(({ source: { body, language }, isOff, target }) =>
        namesLisp(language) && !isOff && !target
          ? [{ start: body.start, code: text.slice(body.start, body.end), saysLisp: true }]
          : [],
      ),
    ],
    literals: [...text.matchAll(LITERAL)].flatMap(({ indices, index }) => {
      const [start = 0, end = 0] = indices?.[2] ?? indices?.[3] ?? [];
      return isProse(index) ? [{ start, end }] : [];
    }),
  };
}
