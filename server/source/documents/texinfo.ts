/** The headings, examples and `@code` of a Texinfo file. */
import { blank } from "../org/layout";
import { type Markup, namesLisp } from "./format";

const LEVELS: Readonly<Record<string, number>> = { sec: 2, subsec: 3, subsubsec: 4 };
const HEADING = /^@(?:top|chapter|unnumbered|appendix|(?:unnumbered|appendix)?((?:sub)*sec)(?:tion)?) +(.*)/gm;
const UNPRINTED = /^@ignore\b.*?(?:^@end ignore|$(?!.))|(?<!@)@c(?:omment)?(?=\s)[^\r\n]*/gms;
const LISTING = /^(@(?:small)?(lisp|example)\b *([\w-]*)[^\n]*\n)(.*?)(?:^@end (?:small)?\2|$(?!.))/gms;
const LITERAL =
  /@(?:code|kbd)\{([^{}@]+)\}|^@(?:[fv]index|itemx?(?= +\S+ *\r?$)|defoptx?|def(?:var|un|mac)x?|def(?:fn|vr)x? +(?:\{.*?\}|\S+)) +([^\s@]+)(?!\S)/dgm;

/** Keeps each character of the Lisp in its place. */
function lispOf(example: string): string {
  return example
    .replace(/^@(?:end )?[a-z]+(?: .*)?\r?$/gm, blank)
    .replace(/@r\{(?:[^{}]|\{[^{}]*\})*\}/g, (prose) =>
      /^@r\{\s*;/.test(prose) ? blank(prose) : "X".repeat(prose.length),
    )
    .replace(/@(?:result|print|error|expansion|equiv)\{\}/g, (arrow) => "=>".padEnd(arrow.length))
    .replace(/@(?:end)?dots\{\}/g, (dots) => "...".padEnd(dots.length))
    .replace(/@[@{}]|@\w+\{[^{}\n]*\}/g, (markup) => "X".repeat(markup.length));
}

/** Org's exporter gives itself away by the spaces in its first line. */
export function isExportOfOrg(text: string): boolean {
  return text.startsWith("\\input texinfo    @c -*- texinfo -*-");
}

export function readTexinfo(source: string): Markup {
  const text = source.replace(UNPRINTED, blank);
  return {
    headings: [...text.matchAll(HEADING)].map(({ 1: kind = "", 2: title = "", index }) => ({
      start: index,
      level: LEVELS[kind] ?? 1,
      title,
    })),
    listings: [...text.matchAll(LISTING)].flatMap(({ 1: opening = "", 2: kind, 3: language, 4: body = "", index }) =>
      language && !namesLisp(language)
        ? []
        : [{ start: index + opening.length, code: lispOf(body), saysLisp: kind === "lisp" || Boolean(language) }],
    ),
    literals: [...text.matchAll(LITERAL)].map(({ indices }) => {
      const [start = 0, end = 0] = indices?.[1] ?? indices?.[2] ?? [];
      return { start, end };
    }),
  };
}
