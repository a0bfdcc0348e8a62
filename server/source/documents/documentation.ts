/** What a Markdown, Org or Texinfo file says of today's code: its examples, and the names that it mentions. */
import type { Span } from "../../syntax/datum";
import { Slot } from "../../syntax/memo";
import type { SourceFile } from "../source-file";
import { formatOf, type Heading, type Listing, type Markup } from "./format";
import { readMarkdown } from "./markdown";
import { type Mention, mentionsInExample, mentionsInLiteral } from "./mentions";
import { readOrg } from "./org";
import { isExportOfOrg, readTexinfo } from "./texinfo";

export interface Documentation {
  readonly examples: readonly Listing[];
  readonly mentions: readonly Mention[];
  /** The sections that tell of earlier versions or of plans. */
  readonly history: readonly Span[];
  /** It is made from another document, which is the one to mend. */
  readonly isGenerated: boolean;
}

const DOCUMENTATION = new Slot<Documentation>();
/** Anywhere in a title. */
const OF_OTHER_TIMES =
  /(?<![a-z])(?:change-?\s?logs?|release[-_ ]?notes|relnotes|what.s new|breaking|(?:recent|notable|incompatible|visible) changes|changes (?:in|since|from)|(?:version|release) history|migrat\w+|upgrad\w+|deprecat\w+|obsolete|roadmap)(?![a-z])/i;
/** As all of a title, since a manual also tells of a command's history, or how to save changes. */
const ONLY_OF_OTHER_TIMES =
  /^\W*(?:(?:changes|(?:\w+-)?news|history|releases?|todo|(?:[\w-]+[-_])?(?:plans?|proposal)|blog)[\W\d_]*$|(?:v|version |release )?\d+\.\d+[\d.]*(?:\W*$|\W+(?:\d{4}|release|pre)))/i;
/** As in docs/blog/2020/. */
const TELLING_FOLDERS = 2;

function isOfOtherTimes(title: string): boolean {
  return OF_OTHER_TIMES.test(title) || ONLY_OF_OTHER_TIMES.test(title);
}

/** Not for a file that, by its name or its folder's, is about other times than today. */
export function isDocumentPath(path: string): boolean {
  if (formatOf(path) === undefined) return false;
  const [name = "", ...folders] = path.split(/[\\/]/).reverse();
  const isArchive = (folder: string): boolean =>
    /^(?:blog|news|change-?logs?|releases|rel(?:ease-?)?notes)$/i.test(folder);
  return !isOfOtherTimes(name.replace(/\.\w+$/, "")) && !folders.slice(0, TELLING_FOLDERS).some(isArchive);
}

function historyOf(headings: readonly Heading[], length: number): Span[] {
  const spans: { start: number; end: number }[] = [];
  let within: Heading | undefined;
  for (const heading of headings) {
    if (within && heading.level > within.level) continue;
    const last = spans.at(-1);
    if (within && last) last.end = heading.start;
    within = isOfOtherTimes(heading.title) ? heading : undefined;
    if (within) spans.push({ start: heading.start, end: length });
  }
  return spans;
}

export function isInHistory(history: readonly Span[], offset: number): boolean {
  return history.some(({ start, end }) => start <= offset && offset < end);
}

function markupOf({ path, text, org }: SourceFile): Markup {
  return org ? readOrg(text, org) : formatOf(path) === "markdown" ? readMarkdown(text) : readTexinfo(text);
}

function read(file: SourceFile): Documentation {
  const { headings, listings, literals } = markupOf(file);
  const history = historyOf(headings, file.text.length);
  const isCurrent = ({ start }: { start: number }): boolean => !isInHistory(history, start);
  const examples = listings
    .filter(isCurrent)
    .filter(({ saysLisp, code }) => saysLisp || /^\s*(?:;;|\([a-z])/.test(code));
  const mentions = [
    ...literals.filter(isCurrent).flatMap((literal) => mentionsInLiteral(file.text, literal)),
    ...examples.flatMap(mentionsInExample),
  ];
  return { examples, mentions, history, isGenerated: isExportOfOrg(file.text) };
}

/** Undefined for a file of any other kind, and for a changelog. */
export function documentationOf(file: SourceFile): Documentation | undefined {
  return isDocumentPath(file.path) ? (DOCUMENTATION.get(file) ?? DOCUMENTATION.set(file, read(file))) : undefined;
}
