/** As much of Org's syntax as decides what is tangled: headings, properties, keywords and source blocks. */
import type { Span } from "../../syntax/datum";
import { lineEnd, nextLine, words } from "../../syntax/text";

/** `#+KEY: VALUE`, or a drawer's `:KEY: VALUE`. The span is the key's. */
export interface Field extends Span {
  readonly key: string;
  readonly value: string;
  readonly valueStart: number;
}

/** A heading, or the file itself. */
export interface Section {
  readonly parent: Section | undefined;
  readonly heading: string;
  readonly properties: readonly Field[];
}

export interface SourceBlock {
  /** The `#+begin_src` line, without its indentation. */
  readonly opening: Span;
  readonly language: string;
  readonly switches: string;
  readonly parameters: Pick<Field, "value" | "valueStart">;
  /** The `#+NAME` and `#+HEADER` lines above it. */
  readonly keywords: readonly Field[];
  /** Noweb finds a `#+NAME` across any keywords, even those that end the block's own. */
  readonly names: readonly string[];
  /** Whole lines. That of an unclosed block reaches to the next heading or keyword. */
  readonly body: Span;
  readonly isClosed: boolean;
  readonly section: Section;
}

export interface Structure {
  readonly blocks: readonly SourceBlock[];
  readonly sections: readonly Section[];
  /** Those that belong to no block. */
  readonly keywords: readonly Field[];
  /** The blocks in which Org's syntax means nothing. */
  readonly verbatim: readonly Span[];
}

/** A line that starts like a heading or a keyword. */
interface Mark extends Span {
  readonly line: string;
}

const BEGIN_SOURCE = /^(#\+begin_src(?: +(\S+))?((?: +(?:-l ".+"|-[ikr]|[-+]n(?: *\d+)?))*))(.*)/is;
const VERBATIM = /^(?:src|example|export|comment|verse)$/;
const AFFILIATED =
  /^(?:(?:caption|results)(?:\[.*\])?|data|headers?|label|name|plot|resname|result|source|srcname|tblname|attr_[\w-]+)$/i;
const PLANNING = /[ \t]*(?:CLOSED|DEADLINE|SCHEDULED):.*\r?\n/iy;
const LEADING_COMMENTS = /\ufeff?(?:[ \t]*\r?\n)*(?:[ \t]*#(?: .*)?\r?\n)*/y;
const DRAWER = /[ \t]*:PROPERTIES:[ \t]*\r?\n((?:[ \t]*:\S+:(?:[ \t].*)?\r?\n)*?)[ \t]*:END:[ \t]*$/imy;

function marksOf(text: string): Mark[] {
  const marks: Mark[] = [];
  const pattern = /(?:^\ufeff?|\n)(?:(\*+ )|[ \t]*#\+)/g;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const start = pattern.lastIndex - (found[1]?.length ?? 2);
    const end = lineEnd(text, start);
    marks.push({ start, end, line: text.slice(start, end) });
  }
  return marks;
}

function fieldOf(pattern: RegExp, line: string, start: number): Field | undefined {
  const [head, before = "", key = ""] = pattern.exec(line) ?? [];
  if (head === undefined) return undefined;
  const keyStart = start + before.length;
  const value = line.slice(head.length).trimEnd();
  return { key, start: keyStart, end: keyStart + key.length, value, valueStart: start + head.length };
}

/** The properties in a drawer that starts at `start`. */
export function drawerAt(text: string, start: number): Field[] {
  DRAWER.lastIndex = start;
  const lines = DRAWER.exec(text)?.[1];
  if (!lines) return [];
  const first = nextLine(text, start);
  return [...lines.matchAll(/.+/g)].flatMap(
    ({ 0: line, index }) => fieldOf(/^([ \t]*:)(\S+):(?:[ \t]+|$)/, line, first + index) ?? [],
  );
}

function skip(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function sourceBlock(
  { start, end, line }: Mark,
  {
    keywords,
    names,
    body,
    isClosed,
    section,
  }: Pick<SourceBlock, "keywords" | "names" | "body" | "isClosed" | "section">,
): SourceBlock {
  const [, head = "", language = "", switches = "", value = ""] = BEGIN_SOURCE.exec(line) ?? [];
  const parameters = { value, valueStart: start + head.length };
  return { opening: { start, end }, language, switches, parameters, keywords, names, body, isClosed, section };
}

/** Finds the line that ends a block, in a time that does not grow with the number of unclosed ones. */
function endFinder(marks: readonly Mark[]): (name: string, after: number) => number {
  const ends = new Map<string, number[]>();
  for (let index = marks.length - 1; index >= 0; index--) {
    const line = marks[index]?.line ?? "";
    const name = line.startsWith("*") ? "" : /^#\+end_(\S+)[ \t]*$/i.exec(line)?.[1]?.toLowerCase();
    if (name !== undefined && !ends.get(name)?.push(index)) ends.set(name, [index]);
  }
  return (name, after) => {
    const later = ends.get(name) ?? [];
    while ((later.at(-1) ?? Infinity) <= after) later.pop();
    return later.at(-1) ?? Infinity;
  };
}

export function readStructure(text: string): Structure {
  const marks = marksOf(text);
  const nextEnd = endFinder(marks);
  const startOfLine = (index: number): number => {
    const mark = marks[index];
    return mark ? text.lastIndexOf("\n", mark.start) + 1 : text.length;
  };
  let section: Section = {
    parent: undefined,
    heading: "",
    properties: drawerAt(text, skip(LEADING_COMMENTS, text, 0)),
  };
  const [blocks, sections, keywords]: [SourceBlock[], Section[], Field[]] = [[], [section], []];
  /** The ends of the quotes and the like that we are in. */
  const limits: number[] = [];
  const verbatim: Span[] = [];
  /** How many keywords stand directly above, and how many of the last of those can belong to a block. */
  let [adjacent, affiliated] = [0, 0];

  for (let index = 0, mark = marks[0]; mark; mark = marks[++index]) {
    const { line, start, end } = mark;
    if (nextLine(text, marks[index - 1]?.end ?? 0) !== startOfLine(index)) [adjacent, affiliated] = [0, 0];
    const [run, above] = [adjacent, affiliated];
    [adjacent, affiliated] = [0, 0];
    if (limits.at(-1) === index) limits.pop();
    const name = /^#\+begin_(\S+)/i.exec(line)?.[1]?.toLowerCase();
    if (line.startsWith("*")) {
      let parent: Section | undefined = section;
      while (parent && parent.heading.indexOf(" ") >= line.indexOf(" ")) parent = parent.parent;
      section = { parent, heading: line, properties: drawerAt(text, skip(PLANNING, text, nextLine(text, end))) };
      sections.push(section);
    } else if (name === undefined) {
      const keyword = fieldOf(/^(#\+)((?:caption|results)\[.*\]|\S+?):[ \t]*/i, line, start);
      if (keyword) keywords.push(keyword);
      if (keyword) adjacent = run + 1;
      if (keyword && AFFILIATED.test(keyword.key)) affiliated = above + 1;
    } else {
      const last = nextEnd(name, index);
      const isClosed = last < Math.min(nextEnd("", index), limits.at(-1) ?? Infinity);
      if (name === "src") {
        const body = { start: nextLine(text, end), end: startOfLine(isClosed ? last : index + 1) };
        const names = valuesOf(keywords.slice(keywords.length - run), /^name$/i);
        blocks.push(
          sourceBlock(mark, { keywords: keywords.splice(keywords.length - above), names, body, isClosed, section }),
        );
      }
      if (isClosed && VERBATIM.test(name)) {
        verbatim.push({ start, end: startOfLine(last) });
        index = last;
      } else if (isClosed) limits.push(last);
    }
  }
  return { blocks, sections, keywords, verbatim };
}

export function valuesOf(fields: readonly Field[], key: RegExp): string[] {
  return fields.filter((field) => key.test(field.key)).map(({ value }) => value);
}

/** The words that may stand before a heading's `COMMENT`. */
export function todoKeywordsOf({ keywords }: Structure): string[] {
  const declared = valuesOf(keywords, /^(?:seq_|typ_)?todo$/i).flatMap(words);
  return declared.length > 0 ? declared.map((word) => word.replace(/^([^(]*)\(.*\)$/, "$1")) : ["TODO", "DONE"];
}

/** `#+PROPERTY: KEY VALUE`, as a field of its own. */
export function propertyOf({ key, value, valueStart }: Field): Field | undefined {
  return /^property$/i.test(key) ? fieldOf(/^()(\S+)[ \t]+/, value, valueStart) : undefined;
}
