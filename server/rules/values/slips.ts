/** Tries the usual slips on a value that does not fit: a quote, a dot, a pair of brackets, a misspelled constant. */

import {
  argumentOf,
  childrenOf,
  type Datum,
  elements,
  headName,
  isCons,
  isName,
  isNil,
  itemsOf,
  makeList,
  makeUnknown,
  pathTo,
  quoted,
  type Span,
  symbolName,
} from "../../syntax/datum";
import { brief, print } from "../../syntax/printer";
import { type Edit, insert, replace } from "../../syntax/text";
import { alternativesOf } from "../../types/describe";
import { nearValues } from "../../types/explain";
import { match } from "../../types/match";
import type { SlipKind } from "../../types/tolerance";
import { isMismatch, type Mismatch } from "../../types/verdict";
import { removeQuote } from "../fixes";
import type { Fix, TypedValue } from "../rule";
import { useBackquote } from "../types/missing-backquote";

export interface Slip {
  readonly kind: SlipKind;
  readonly span: Span;
  readonly problem: string;
  /** Absent where the text does not spell the part out, and for what `mendValue` mends. */
  readonly fix: Fix | undefined;
}

/** One way to have mistyped `part`. */
interface Attempt {
  readonly kind: SlipKind;
  readonly part: Datum;
  readonly meant: Datum;
  readonly span?: Span;
  readonly edits?: readonly Edit[];
}

const MOST_REPEATS = 40;
const LONGEST_SHOWN = 56;
const MOST_LEVELS = 4;

const WORDING: Readonly<Record<SlipKind, readonly [problem: string, title: string]>> = {
  quote: ["the value is quoted already, so this quote becomes part of it", "Remove the quote"],
  spelling: ["PART is not among its choices. Did you mean MEANT?", ""],
  variable: ["PART is under a quote, so this is its name and not its value", "Use a backquote and a comma"],
  "no-dot": ["a dot is missing, as in MEANT", "Add the dot"],
  dot: ["the dot is one too many; write MEANT", "Remove the dot"],
  "no-brackets": ["a pair of brackets is missing, as in MEANT", "Add the brackets"],
  brackets: ["a pair of brackets is one too many; write MEANT", "Remove the brackets"],
};

/** The slip that, mended wherever the value repeats it, makes the value fit. Undefined if two different ones do. */
export function findSlip(typed: TypedValue, mismatch: Mismatch, text: string): Slip | undefined {
  const mended = attemptsOn(typed.value, mismatch, typed, text).flatMap((first) => {
    const result = mendAll(first, typed, text);
    return result ? [{ first, ...result }] : [];
  });
  // A quote or a spelling leaves no doubt, even if brackets could make something of the value too.
  const plain = mended.find(({ first }) => /^(?:quote|spelling|variable)$/.test(first.kind));
  const certain = mended.filter(({ isCertain }) => isCertain);
  const rivals = certain.length > 0 ? certain : mended;
  const outcomes = new Set(rivals.map(({ first }) => brief(substitute(typed.value, first), 2000)));
  // A lone entry in place of the list of them is the commonest of all.
  const lone = certain.find(({ first }) => first.kind === "no-brackets" && first.part === typed.value);
  const chosen = plain ?? lone ?? (outcomes.size === 1 ? rivals[0] : undefined);
  if (!chosen) return undefined;
  const { kind, part, meant, span = part } = chosen.first;
  const [wording, title] = WORDING[kind];
  // An example that is cut short hides the very bracket that it is about.
  const isLong = print(meant, LONGEST_SHOWN + 1).length > LONGEST_SHOWN;
  const problem = isLong ? wording.replace(/(?:, as in|; write) MEANT$/, " here") : wording;
  const isWritten = chosen.all.every((each) => each.edits && isData(each.part, typed));
  const edits = chosen.all.flatMap((each) => each.edits ?? []);
  return {
    kind,
    span,
    problem: problem.replace(/PART|MEANT/g, (word) => `\`${brief(word === "PART" ? part : meant, LONGEST_SHOWN)}\``),
    fix: isWritten ? fixOf(chosen.first, { title, edits }, typed, text) : undefined,
  };
}

/** The quote before the whole value may have to go, or to become a backquote. */
function fixOf({ kind, part, meant }: Attempt, fix: Fix, { expression }: TypedValue, text: string): Fix | undefined {
  if (!expression) return fix;
  const isWhole = quoted(expression) === part;
  if (kind === "variable") {
    if (isWhole) return removeQuote(text, expression, part);
    return argumentOf(expression, "`") ? { ...fix, title: "Add a comma" } : useBackquote(expression, [...fix.edits]);
  }
  const needsNoQuote = isWhole && !isCons(meant) && !isName(meant) && text[expression.start] === "'";
  return needsNoQuote
    ? { ...fix, edits: [replace({ start: expression.start, end: part.start }, ""), ...fix.edits] }
    : fix;
}

function mendAll(first: Attempt, typed: TypedValue, text: string): { all: Attempt[]; isCertain: boolean } | undefined {
  const all: Attempt[] = [];
  let value = typed.value;
  for (let attempt: Attempt | undefined = first; attempt && all.length < MOST_REPEATS; ) {
    all.push(attempt);
    value = substitute(value, attempt);
    const { verdict, pairings } = match(typed.type, value, true);
    if (verdict === true) return { all, isCertain: true };
    // With no part in doubt, it is the type that we cannot follow, and any change might pass.
    if (!verdict)
      return pairings.some(({ isCertain }) => !isCertain) || holdsUnknown(value)
        ? { all, isCertain: false }
        : undefined;
    const { end }: Span = attempt.span ?? attempt.part;
    const isFurther = (next: Attempt): boolean => {
      const after = match(typed.type, substitute(value, next), true).verdict;
      return !isMismatch(after) || after.value.start >= (next.span ?? next.part).end;
    };
    attempt = attemptsOn(value, verdict, typed, text).find(
      (next) => next.kind === first.kind && (next.span ?? next.part).start >= end && isFurther(next),
    );
  }
  return undefined;
}

function holdsUnknown(value: Datum): boolean {
  return value.kind === "unknown" || childrenOf(value).some(holdsUnknown);
}

/** The lists around the wrong part, and that part, innermost first. */
function partsAround(whole: Datum, wrong: Datum): Datum[] {
  if (whole === wrong) return [whole];
  for (const child of childrenOf(whole)) {
    const inner = partsAround(child, wrong);
    if (inner.length > 0) return [...inner, whole];
  }
  // The rest of a list is no child of it.
  const isRest = whole.kind === "list" && whole.items.length > 1 && wrong.kind === "list" && isCons(wrong);
  return isRest && whole.items.includes(wrong.items[0]) ? [whole] : [];
}

function attemptsOn(whole: Datum, mismatch: Mismatch, { setting, entry, option }: TypedValue, text: string): Attempt[] {
  const { value } = mismatch;
  const parts = partsAround(whole, value).filter((part) => setting?.via !== "element" || part !== whole);
  const spellings = isName(value) ? nearValues(mismatch).filter(isName) : [];
  const wanted = mismatch.expected.flatMap((type) => alternativesOf(type));
  // Where some symbols stand alone, another may be one that the type omits.
  const mayStandAlone = isName(value) && wanted.some((type) => type.matching() === "const" && !isNil(type.constant));
  const takesAnyNumber = !mayStandAlone && wanted.some((type) => /^(?:repeat|set|hook)$/.test(type.matching()));
  const isVariable =
    !entry &&
    isName(value) &&
    value.name.includes("-") &&
    !wanted.some((type) => isName(type.value)) &&
    (option.shape !== undefined || !option.scope.has("function", value.name)) &&
    (option.scope.has("option", value.name) || option.scope.has("variable", value.name));
  const comma: Attempt = {
    kind: "variable",
    part: value,
    meant: makeUnknown(value),
    edits: [insert(value.start, ",")],
  };
  return [
    ...(isVariable && !takesAnyNumber ? [comma] : []),
    ...spellings.map((meant): Attempt => ({ kind: "spelling", part: value, meant })),
    ...parts
      .slice(0, MOST_LEVELS)
      .flatMap((part) => [
        ...quotes(part, text),
        ...dots(part, text),
        ...(isCons(part) || takesAnyNumber ? brackets(part, text) : []),
      ]),
  ];
}

function quotes(part: Datum, text: string): Attempt[] {
  const items = elements(part) ?? [];
  const [mark, inner] = items.slice(-2);
  if (!mark || !inner || !/^(?:quote|function)$/.test(symbolName(mark) ?? "")) return [];
  const isShort = /^#?'$/.test(text.slice(mark.start, mark.end));
  // `(key . 'value)` reads as `(key quote value)`.
  if (items.length > 2 && !isShort && !(part.kind === "list" && quoted(part.dot?.cdr))) return [];
  const meant = makeList(items.slice(0, -2), part, inner);
  const span = items.length > 2 ? { start: mark.start, end: inner.end } : part;
  return [{ kind: "quote", part, meant, span, edits: isShort ? [replace(mark, "")] : undefined }];
}

function dots(part: Datum, text: string): Attempt[] {
  if (!isCons(part) || quoted(part)) return [];
  const last = part.tail ?? part.items.at(-1);
  const before = part.items.at(part.tail ? -1 : -2);
  if (!last || !before) return [];
  // What stands between the two is the dot, and perhaps a comma or a quote that belongs to the second.
  const gap = /^(\s+)(\.\s+)?[,'#]*$/.exec(text.slice(before.end, Math.max(before.end, last.start)));
  const [, space = "", dot = ""] = gap ?? [];
  const at = before.end + space.length;
  if (part.tail) {
    const edits = dot ? [replace({ start: at, end: at + dot.length }, "")] : undefined;
    return [{ kind: "dot", part, meant: makeList([...part.items, last], part), edits }];
  }
  if (part.dot) return [];
  // Nobody writes a dot before a list.
  if (isCons(last) && !quoted(last)) {
    const meant = makeList(part.items.slice(0, -1), part, last);
    return [{ kind: "brackets", part, meant, edits: withoutBrackets(last, text) }];
  }
  const edits = gap && !dot ? [insert(at, ". ")] : undefined;
  return [{ kind: "no-dot", part, meant: makeList(part.items.slice(0, -1), part, last), edits }];
}

function brackets(part: Datum, text: string): Attempt[] {
  if (isNil(part) || symbolName(part) === "t" || quoted(part)) return [];
  const around = [insert(part.start, "("), insert(part.end, ")")];
  const attempts: Attempt[] = [{ kind: "no-brackets", part, meant: makeList([part], part), edits: around }];
  const [only, second] = elements(part) ?? [];
  if (only && !second && only.kind !== "unknown")
    attempts.push({ kind: "brackets", part, meant: only, edits: withoutBrackets(part, text) });
  return attempts;
}

function withoutBrackets(list: Datum, text: string): Edit[] | undefined {
  const [first, last] = [childrenOf(list)[0], childrenOf(list).at(-1)];
  if (!first || !last) return undefined;
  const marks = [
    { start: list.start, end: first.start },
    { start: last.end, end: list.end },
  ];
  const isBare = marks.map(({ start, end }) => text.slice(start, end).trim()).join("") === "()";
  return isBare ? marks.map((mark) => replace(mark, "")) : undefined;
}

function substitute(whole: Datum, attempt: Attempt): Datum {
  if (whole === attempt.part) return attempt.meant;
  if (whole.kind !== "list" && whole.kind !== "vector") return whole;
  const items = whole.items.map((item) => substitute(item, attempt));
  const tail = whole.kind === "list" ? whole.tail : undefined;
  const newTail = tail && substitute(tail, attempt);
  if (newTail === tail && items.every((item, index) => item === whole.items[index])) return whole;
  return whole.kind === "vector" ? { ...whole, items } : makeList(items, whole, newTail);
}

/** The part stands in the text as data, under a quote or a backquote, so that brackets and dots there are its own. */
function isData(part: Datum, { expression }: TypedValue): boolean {
  if (!expression) return !part.computed;
  const path = pathTo(expression, part.start + 1);
  const index = path.findIndex(({ start, end, computed }) => !computed && start === part.start && end === part.end);
  const marks = path.slice(0, Math.max(index, 0)).map((outer) => {
    // `(key . ,value)` reads as `(key \, value)`.
    const [mark, last] = itemsOf(outer).slice(-2);
    return last && last.start <= part.start && /^,@?$/.test(symbolName(mark) ?? "") ? "," : headName(outer);
  });
  return index >= 0 && /^(?:quote|`)$/.test(marks.findLast((mark) => /^(?:quote|`|,@?)$/.test(mark ?? "")) ?? "");
}
