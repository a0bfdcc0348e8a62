/** Where a package's documentation has a name, for a rename to change it there too. */
import type { Scope } from "../lisp/scope";
import { type Documentation, documentationOf, isInHistory } from "../source/documents/documentation";
import { examplesOf } from "../source/documents/examples";
import type { SourceFile } from "../source/source-file";
import { shift } from "../syntax/datum";
import { escapeRegExp } from "../syntax/text";
import { namespaceNamed, type Occurrence, symbolsNamed } from "./occurrences";

/** The word before a name, and the markup between them. */
const INTRODUCTION = /(?:\b([a-z]+)\s+(?:@code\{|[`‘=~*])*|(M-x\s+|@findex\s+)|(@vindex\s+|@def(?:opt|var)x?\s+))$/i;
const REACH = 40;

function inExamples(name: string, file: SourceFile, documentation: Documentation, scope: Scope): Occurrence[] {
  return examplesOf(file, documentation).flatMap((example) =>
    symbolsNamed(name, scope.inFile(example.file)).map((each) => ({ ...each, ...shift(each, example.start), file })),
  );
}

/** A part of a longer name, a path or an address is none. A link's `#name` goes with a heading that has the name. */
function inProse(name: string, file: SourceFile, { history }: Documentation): Occurrence[] {
  const { text } = file;
  const word = `${escapeRegExp(name)}(?![\\w/-]|\\.\\w|[*?!]\\w)`;
  const anchor = new RegExp(`^#+ +\`?${word}`, "m").test(text) ? "|(?<=\\]\\(#)" : "";
  return [...text.matchAll(new RegExp(`(?:(?<![\\w/#-]|\\w\\.|://\\S{0,300})${anchor})${word}`, "g"))]
    .map(({ index }) => ({ start: index, end: index + name.length }))
    .filter((span) => !isInHistory(history, span.start))
    .map((span) => {
      const [, kind = "", command, variable] =
        INTRODUCTION.exec(text.slice(Math.max(0, span.start - REACH), span.start)) ?? [];
      const namespace = command ? "function" : variable ? "variable" : namespaceNamed(kind);
      return { ...span, file, name, namespace, isMention: true };
    });
}

/** None in a changelog, nor of a name that could be a plain word. */
export function occurrencesInDocument(name: string, file: SourceFile, scope: Scope): Occurrence[] {
  const documentation = /[-/]/.test(name) ? documentationOf(file) : undefined;
  if (!documentation) return [];
  const byStart = new Map<number, Occurrence>();
  for (const each of [...inExamples(name, file, documentation, scope), ...inProse(name, file, documentation)])
    if (byStart.get(each.start)?.namespace === undefined) byStart.set(each.start, each);
  return [...byStart.values()].sort((a, b) => a.start - b.start);
}
