/** What Org would pass over in one line's header arguments. */
import { HEADER_ARGUMENTS } from "../../emacs/org-headers";
import { nearest } from "../../emacs/spelling";
import { type HeaderArgument, parseHeaderArguments } from "../../source/org/header-arguments";
import type { Span } from "../../syntax/datum";
import { listOf, shorten } from "../../syntax/phrases";
import { words } from "../../syntax/text";
import type { Related } from "../related";

export interface Fault extends Span {
  readonly message: string;
  /** For the span. */
  readonly replacement?: string;
  readonly related?: readonly Related[];
}

/** Packages add arguments of their own, and short names are easily alike. */
const LONG_KEYS = [...HEADER_ARGUMENTS.keys()].filter((key) => key.length >= 6);
const YES = /^(?:t|true|on|y|yes)$/i;
const NO = /^(?:nil|false|off|n|no|none|never)$/i;

function meantAnswer(value: string): string | undefined {
  return YES.test(value) ? "yes" : NO.test(value) ? "no" : undefined;
}

/** `tangle yes`, `tangle: yes`, `: tangle yes`, `:tangle=yes`, `:Tangle yes`, `:tangel yes`. */
function faultInKey({ key, start }: HeaderArgument, written: string): Fault | undefined {
  const [found = "", name = "", joint = ""] = /^[:\s-]*([\w-]+)(\s*=\s*|:(?!\s)|:?)/.exec(written) ?? [];
  const spelled = `:${name.toLowerCase()}`;
  const meant = HEADER_ARGUMENTS.has(spelled) ? spelled : key.startsWith(":") && nearest(spelled, LONG_KEYS);
  if (!meant) return undefined;
  const isGlued = joint !== "" && /\S/.test(written.charAt(found.length));
  const message = `Org ignores \`${shorten(found.trim(), 40)}\`, which is no header argument. Did you mean \`${meant}\`?`;
  return { start, end: start + found.length, message, replacement: isGlued ? `${meant} ` : meant };
}

function faultInValue({ key, value, start, end }: HeaderArgument, written: string): Fault | undefined {
  const choices = HEADER_ARGUMENTS.get(key);
  const span = { start: end - written.slice(key.length).trimStart().length, end };
  if (value === "" && (choices || key === ":tangle" || key === ":noweb-ref"))
    return {
      start,
      end,
      message: `\`${key}\` has no value, so Org ${key === ":tangle" ? "tangles nothing" : "ignores it"}.`,
    };
  const answer = meantAnswer(value);
  if (key === ":tangle" && answer && answer !== value) {
    const message = `Org takes \`${value}\` for the name of a file, and tangles to that. Did you mean \`${answer}\`?`;
    return { ...span, message, replacement: answer };
  }
  // An argument without its colon becomes a part of the value before it.
  const swallowed = key === ":tangle" && !written.includes('"') ? /\s(\S+?):?\s+\S/.exec(value) : undefined;
  if (swallowed && HEADER_ARGUMENTS.has(`:${swallowed[1]}`)) {
    const from = span.start + swallowed.index + 1;
    const message = `Without a colon, Org takes \`${swallowed[1]}\` for a part of the file's name.`;
    return {
      start: from,
      end: from + (swallowed[0].split(/\s+/)[1]?.length ?? 0),
      message,
      replacement: `:${swallowed[1]}`,
    };
  }
  // Whatever else it says, a "no" has the effect that was meant.
  if (!choices || words(value).some((word) => choices.includes(word)) || (answer === "no" && choices.includes("no")))
    return undefined;
  const replacement = answer && choices.includes(answer) ? answer : nearest(value.toLowerCase(), choices);
  return {
    ...span,
    message: `Org ignores \`${key} ${shorten(value, 40)}\`; it takes ${listOf(choices)}.`,
    replacement,
  };
}

/** Spans count from the start of `text`. */
export function faultsInHeader(text: string): Fault[] {
  return parseHeaderArguments(text).flatMap((argument) => {
    const written = text.slice(argument.start, argument.end);
    if (!HEADER_ARGUMENTS.has(argument.key)) return faultInKey(argument, written) ?? [];
    return argument.isComputed ? [] : (faultInValue(argument, written) ?? []);
  });
}
