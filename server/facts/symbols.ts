/** Which symbols some code mentions, and which names it may build. */
import { type Builder, LIBRARY_ORIGINS, type LibraryOrigin } from "../lisp/installed";
import type { Scope, World } from "../lisp/scope";
import { type NameTemplate, nameTemplatesIn } from "../source/symbols";
import { escapeRegExp } from "../syntax/text";
import { defineFact } from "./fact";

/** These endings are mostly put on to find a name, and would fit any slip. */
const TOO_GENERAL = /^(?:.{0,3}|(?:-mode)?(?:-hook|-map|-face|-theme)?)$/;

export const nameTemplatesOf = defineFact("name templates", (home) => nameTemplatesIn(home.textAround("intern")));

/** Something must stand between each two pieces. A regexp for that would try every way to divide the name. */
export function fitsTemplate(name: string, { pieces, isOpen }: NameTemplate): boolean {
  let end = 0;
  for (const [index, piece] of pieces.entries()) {
    const isAtEnd = !isOpen && index === pieces.length - 1;
    const start = index === 0 ? 0 : isAtEnd ? name.length - piece.length : name.indexOf(piece, end + 1);
    if ((index > 0 && start <= end) || !name.startsWith(piece, start)) return false;
    end = start + piece.length;
  }
  return isOpen || end === name.length;
}

/** The name fits, and the template says enough for that to be no chance. */
export function mayBuild(template: NameTemplate, name: string): boolean {
  return fitsTemplate(name, template) && !TOO_GENERAL.test(template.pieces.join(""));
}

/**
 * The installed files whose code has the symbol. They are told by a hash, so about one name in ten thousand seems to be
 * mentioned and is not. The first question reads each file that the seed and the cache do not know.
 */
export function installedMentioning(
  name: string,
  { installed }: World,
  origins: readonly LibraryOrigin[] = LIBRARY_ORIGINS,
): string[] {
  return origins.flatMap((origin) => installed.symbols(origin)?.pathsMentioning(name) ?? []);
}

/** The installed files that build names like this one. */
export function installedBuilding(
  name: string,
  { installed }: World,
  origins: readonly LibraryOrigin[] = LIBRARY_ORIGINS,
): Builder[] {
  return origins
    .flatMap((origin) => installed.symbols(origin)?.builders ?? [])
    .filter(({ template }) => mayBuild(template, name));
}

/** A regexp's source that matches the name as a whole symbol, in code or in prose. */
function asSymbol(name: string): string {
  return String.raw`(?<![^\s('\x60,"])${escapeRegExp(name)}(?![^\s()"])`;
}

function matchesAround(name: string, pattern: string, home: Scope): boolean {
  const text = home.textAround(name);
  return text.includes(name) && new RegExp(pattern).test(text);
}

/** The file has the name anywhere, its comments included. */
export const hasSymbol = defineFact("has symbol", (home, name: string) => matchesAround(name, asSymbol(name), home));

/** The file quotes the name or has it at the head of a list, in its code or in a docstring. */
export const quotesSymbol = defineFact("quotes symbol", (home, name: string) =>
  matchesAround(name, `['\`‘(]${escapeRegExp(name)}(?![^\\s()'’])`, home),
);

/** The file has the word more than once, in its code or in its prose. */
export const isRepeatedIn = defineFact("repeats", (home, word: string) => {
  const found = home.textAround(word).match(new RegExp(`(?<![\\w-])${escapeRegExp(word)}(?![\\w-])`, "g"));
  return (found?.length ?? 0) > 1;
});
