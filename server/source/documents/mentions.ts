/** The names that documentation mentions, and what the words around one say of it. */
import type { Span } from "../../syntax/datum";
import { commentEnd, skim, stringEnd } from "../../syntax/skimmer";
import type { Listing } from "./format";

export interface Mention extends Span {
  readonly name: string;
  /** "own": an example defines or binds it. "package": by the words around it, it may be a package. */
  readonly manner: "own" | "package" | "other";
}

/** Capitals, stars and angle brackets make a pattern of it. */
const NAME = "[a-z][a-z\\d]*(?:(?:--?|/)[a-z\\d]+)+[?!]?";
const IN_DOCSTRING = new RegExp(`(?<=[\`‘])${NAME}(?=['’])|(?<=\\\\\\\\[[<{])${NAME}(?=[\\]>}])`, "g");
const IN_LITERAL = new RegExp(`^(\\s*(?:M-x\\s+|#?'|\\((?:setq\\s+|setopt\\s+)?)?)(${NAME})(?=[\\s)]|$)`);
const IN_EXAMPLE = new RegExp(`;|(?<![?\\\\])"|(?<![^\\s('\`,])${NAME}(?![^\\s()])`, "g");
const DEFINING = /\((?:[\w-]+-)?def(?!ine-key)[\w-]*\*?\s+'?$|\((?:let\*?\s+\(\(|fset\s+')$/;
/** A symbol that is stored as a value may be any data, unless the variable is one for functions or faces. */
const STORING = /\((?:add-to-list|setq|setopt)\s+'?[\w-]+(?<!function|functions|backends|hook|face)\s+'\(?$/;
const USING = /(?:\((?:set[\w-]*\s+'?|add-(?:hook|to-list)\s+'|customize-set-variable\s+')?|#'|M-x\s+|\\\\[[<{])$/;
const KIND_BEFORE =
  /(?:\b(?:variable|option|function|command|macro|face|hook|keymap|customi[sz]e|set|setting)\s+(?:@code\{|\W)|(?:index:?|^@def.*) +)$/im;
const KIND_AFTER = /^\W\s+(?:variable|(?:user )?option|function|command|macro|face|hook|keymap)\b/;
const LINKED = /\[[`=~]$/;
const OF_PACKAGES = /packag|librar|extension|add-?on|plugin|module|install|require|elpa|-load\b|https?:/i;
/** How far we look to either side of a name. */
const REACH = 60;

function mentionAt(text: string, start: number, name: string, base = 0): Mention {
  const end = start + name.length;
  const [before, after] = [text.slice(Math.max(0, start - REACH), start), text.slice(end, end + REACH)];
  const isOwn = DEFINING.test(before) || /^\s+\(make-/.test(after);
  const isUsed = USING.test(before) || KIND_BEFORE.test(before) || KIND_AFTER.test(after);
  const isPackage = !isUsed && (LINKED.test(before) || OF_PACKAGES.test(`${before} ${after}`));
  return { name, start: base + start, end: base + end, manner: isOwn ? "own" : isPackage ? "package" : "other" };
}

export function mentionsInLiteral(text: string, { start, end }: Span): Mention[] {
  const literal = text.slice(start, end);
  const [whole, lead = "", name] = IN_LITERAL.exec(literal) ?? [];
  // A name with more words after it is a shell's command.
  return name && (lead.trim() || whole === literal.trimEnd()) ? [mentionAt(text, start + lead.length, name)] : [];
}

/** Its strings and comments are left out. */
export function mentionsInExample({ start, code }: Listing): Mention[] {
  const mentions: Mention[] = [];
  IN_EXAMPLE.lastIndex = 0;
  for (let found = IN_EXAMPLE.exec(code); found; found = IN_EXAMPLE.exec(code)) {
    const { 0: token, index } = found;
    if (token === ";" || token === '"') IN_EXAMPLE.lastIndex = (token === ";" ? commentEnd : stringEnd)(code, index);
    else if (!STORING.test(code.slice(Math.max(0, index - REACH), index)))
      mentions.push(mentionAt(code, index, token, start));
  }
  return mentions;
}

/** What the strings of a form quote, or give to `substitute-command-keys`. */
export function mentionsInDocstrings(text: string): Mention[] {
  const found = [...text.matchAll(IN_DOCSTRING)];
  const strings: Span[] = [];
  if (found.length > 0) skim(text, 0, text.length, { string: (start, end) => strings.push({ start, end }) });
  return found
    .filter(({ index }) => strings.some(({ start, end }) => start < index && index < end))
    .map(({ 0: name, index }) => mentionAt(text, index, name));
}

const OF_THE_PAST =
  /\b(?:obsole\w+|deprecat\w+|renam(?:ed|ing)|removed|former(?:ly)?|previously|no longer|used to be|supersede[sd]|replace[sd]|old(?:er)?|legacy|compatib\w+|alias(?:es|ed)?)\b/i;
const MADE_UP = /[-/](?:foo|bar|baz|x{3,}|xyz|my|your|example|something)(?:$|[-/](?!mode))/;
const OTHER_NAMES = /[`‘'=~{]\w+-[\w-]+|\w+(?:-+\w+){2,}/g;
const SENTENCE_REACH = 200;

/** Its sentence speaks of what has been replaced, or it is a name for the reader to fill in. */
export function isMeantToBeAbsent(text: string, { name, start, end }: Mention): boolean {
  const boundary = /[.!?]\s|\n\s*\n/;
  const before = text
    .slice(Math.max(0, start - SENTENCE_REACH), start)
    .split(boundary)
    .at(-1);
  const [after] = text.slice(end, end + SENTENCE_REACH).split(boundary);
  return MADE_UP.test(name) || OF_THE_PAST.test(`${before} ${after}`.replace(OTHER_NAMES, ""));
}
