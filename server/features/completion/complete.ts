/** Completion. Outside our forms it offers nothing: the editor's own does that better. */
import { analysisOf } from "../../effects/analysis";
import { KNOWN_FORMS } from "../../effects/dialects/all";
import { type Effect, isEffect } from "../../effects/effect";
import type { Scope } from "../../lisp/scope";
import { itemsOf, quoted, type Span, touches } from "../../syntax/datum";
import { printString } from "../../syntax/printer";
import { type KeywordPlace, keywordPlaceOf } from "../dialect-keywords";
import { moduleItems } from "../doom-modules";
import { faceSpecsIn } from "../roles";
import { itemsInDeclaration } from "./declarations";
import { itemsInAttributes, itemsInFaceSpec } from "./faces";
import { type Item, topicItem, usualFirst } from "./items";
import { entryStart, itemsInDirLocals, itemsInFileLocals } from "./locals";
import { type Probe, probeAt, stringAt } from "./probe";
import { itemsInSetting } from "./settings";
import { itemsInSlots } from "./slots";

export interface Completion {
  /** The text that an item replaces. */
  readonly word: Span;
  /** Best first. */
  readonly items: readonly Item[];
}

const LONGEST_WORD = 200;

function wordAt(text: string, offset: number, isDelimiter: RegExp): Span {
  let [start, end] = [offset, offset];
  while (start > 0 && offset - start < LONGEST_WORD && !isDelimiter.test(text.charAt(start - 1))) start--;
  while (end < text.length && end - offset < LONGEST_WORD && !isDelimiter.test(text.charAt(end))) end++;
  // Directly before a word, the user is starting a new one.
  return { start, end: start === offset ? offset : end };
}

export function complete(scope: Scope, offset: number): Completion {
  const { text } = scope.file;
  const entry = entryStart(text, offset);
  const string = entry ? undefined : stringAt(scope.file, offset);
  const word = string?.contents ?? wordAt(text, offset, entry ? /[\s"';:#()[\]`,*]/ : /[\s"';#()[\]`,]/);
  const typed = text.slice(word.start, offset);
  const items = entry ? itemsInFileLocals(scope, entry, word, typed) : itemsInForm(scope, string ?? word, typed);
  const fitting = string ? items.flatMap((item) => contentsItem(item, string.isClosed)) : items;
  const seen = new Set<string>();
  const distinct = fitting.filter(({ label }) => !seen.has(label) && seen.add(label));
  return { word, items: usualFirst(distinct, ({ label }) => label.startsWith(typed)) };
}

/** An item as it goes between quotes that are already there. */
function contentsItem(item: Item, isClosed: boolean): Item[] {
  if (item.string === undefined) return [];
  const label = printString(item.string).slice(1, -1);
  return [{ ...item, label, insert: isClosed ? label : `${label}"` }];
}

/** What may follow the word in a form that is yet to be finished. A dialect finds no effect in half a binding. */
const CONTINUATIONS = ['"a" ignore', '("a" . ignore)', "ignore", ". ignore"];

function itemsInForm(scope: Scope, replaced: Span, typed: string): Item[] {
  const probe = probeAt(scope, replaced, typed);
  if (!probe) return [];
  if (scope.file.language === "dir-locals") return itemsInDirLocals(probe);
  const items = moduleItems(probe) ?? itemsInCode(probe);
  if (items || !mayLackArguments(probe)) return items ?? [];
  for (const continuation of CONTINUATIONS) {
    const continued = probeAt(scope, replaced, typed, continuation);
    const found = continued && itemsInCode(continued);
    if (found) return found;
  }
  return [];
}

/** The marker ends its list, and the innermost call around it is one of a dialect. */
function mayLackArguments({ form, scope, symbol, path }: Probe): boolean {
  const call = analysisOf(form, scope).calls.findLast(
    ({ list }) => path.includes(list) && list.items[0] !== symbol && !quoted(list),
  );
  return itemsOf(path.at(-1)).at(-1) === symbol && KNOWN_FORMS.has(call?.head ?? "");
}

function itemsInCode(probe: Probe): Item[] | undefined {
  const { form, symbol, scope } = probe;
  const isAround = (span: Span): boolean => touches(span, symbol.start + 1);
  const place = keywordPlaceOf(symbol, form, scope);
  if (place && (place.isFirst || probe.typed.startsWith(":"))) return dialectKeywordItems(place, scope);
  const spec = faceSpecsIn(form, scope).findLast((candidate) => candidate.kind === "list" && isAround(candidate));
  if (spec) return itemsInFaceSpec(spec, probe);
  const { steps, declarations } = analysisOf(form, scope);
  const names = itemsInSlots(steps.filter(isEffect), probe);
  if (names) return names;
  // Innermost first. What a macro has made stands at no place, and is asked whatever the cursor's.
  for (const step of steps.toReversed()) {
    const { list, context } = isEffect(step) ? step.call : step;
    if (!isAround(context.expansion ?? list) || (!list.computed && !isAround(list))) continue;
    const declaration = declarations.find(({ call }) => call === step);
    const items = isEffect(step) ? itemsInEffect(step, probe) : declaration && itemsInDeclaration(declaration, probe);
    if (items) return items;
  }
  return undefined;
}

function dialectKeywordItems({ keywords }: KeywordPlace, scope: Scope): Item[] {
  return [...keywords.values()]
    .filter(({ since = 0, needs }) => since <= scope.world.release && (!needs || scope.has("feature", needs)))
    .map((keyword) => topicItem(keyword, "keyword"));
}

function itemsInEffect(effect: Effect, probe: Probe): Item[] | undefined {
  return effect.kind === "face" ? itemsInAttributes(effect.attributes ?? [], probe) : itemsInSetting(effect, probe);
}
