/** Backquote. */
import {
  argumentOf,
  type Datum,
  elements,
  headName,
  isCons,
  itemsOf,
  makeList,
  makeSymbol,
  makeUnknown,
  symbolName,
} from "../syntax/datum";
import type { Budget } from "../syntax/limits";
import { makeGap, sharing } from "./cells";
import { append } from "./pure-functions";
import { FUNCTION_DEFINERS, isContainer } from "./special-forms";

/** In these, forms that we cannot work out do not shift the meaning of those after them. */
function holdsBody(template: Datum): boolean {
  const head = headName(template) ?? "";
  return isContainer(head) || FUNCTION_DEFINERS.has(head) || head === "lambda" || head === "with-eval-after-load";
}

/** For a template in the code of a macro, where the result is code and data may change. */
export interface TemplateHost {
  current(list: Datum): Datum;
  /** These have gone into something unknown. */
  lose(values: readonly Datum[]): void;
  /** What this part unquotes is not evaluated. */
  skip(part: Datum): void;
}

export function fillTemplate(
  template: Datum,
  evaluate: (expression: Datum | undefined) => Datum,
  budget: Budget,
  host?: TemplateHost,
): Datum {
  if (template.kind !== "list" && template.kind !== "vector") return template;
  const unquoted = argumentOf(template, ",");
  if (unquoted) return evaluate(unquoted);
  // `(a . ,b)` reads as `(a \, b)`.
  const mark = template.kind === "list" && !template.tail ? symbolName(template.items.at(-2)) : undefined;
  const end = template.kind === "list" ? template.tail : undefined;
  if (mark === "`" || mark === ",@" || (end && end.kind === "vector")) {
    host?.skip(template);
    return makeUnknown(template);
  }

  budget.spend(template.items.length / 16);
  const written = mark === "," ? template.items.slice(0, -2) : template.items;
  const filled = written.map((item) => {
    const spliced = argumentOf(item, ",@");
    if (spliced) return evaluate(spliced);
    return makeList(["items" in item ? budget.nested(() => fillTemplate(item, evaluate, budget, host)) : item], item);
  });
  const tail = mark === "," ? evaluate(template.items.at(-1)) : end;
  if (mark !== "," && filled.every((part, index) => itemsOf(part)[0] === written[index] && isCons(part)))
    return template;
  const parts = filled.map((part, index) => {
    const list = host?.current(part) ?? part;
    if (elements(list)) return list;
    host?.lose([...filled, ...(tail ? [tail] : [])]);
    const isOpen = list.kind === "unknown" || (list.kind === "list" && list.tail?.kind === "unknown");
    const item = written[index] ?? template;
    return host && isOpen && holdsBody(template) ? makeList([...itemsOf(list), makeGap(item)], item) : list;
  });
  // What is spliced in last is not copied, and neither is a constant end.
  const endsInSplice = template.kind === "list" && !tail && argumentOf(written.at(-1), ",@");
  const last = endsInSplice ? parts.pop() : tail && (host?.current(tail) ?? tail);
  const isVague = endsInSplice && last?.kind === "unknown";
  const list = append([...parts, isVague ? makeUnknown(last, last.shape) : (last ?? makeSymbol("nil", template))], {
    at: template,
    budget,
  });
  const endsInConstant = mark !== "," && !endsInSplice && itemsOf(filled.at(-1))[0] === written.at(-1);
  if (template.kind === "list") return endsInConstant ? sharing(list, template) : list;
  const items = elements(list);
  return items ? { ...template, items, computed: true } : makeUnknown(template, "vector");
}
