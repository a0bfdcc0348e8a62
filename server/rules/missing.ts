/** How the rules tell of a name that does not exist. */
import { isDefined, type Sought } from "../names/kinds";
import type { Missing } from "../names/missing";
import { isName, itemsOf, pathTo, quoted, type Span, type Sym } from "../syntax/datum";
import { rewrite } from "./fixes";
import type { Check, Extras } from "./rule";

export function reportMissing(name: Sym, missing: Missing, outcome: string, { report }: Check, extras?: Extras): void {
  const { start, end } = name;
  report({ start, end }, `${missing.statement}, so ${outcome}.${missing.help}`, {
    fix: rewrite(name, missing.evident),
    ...extras,
    ...(missing.mayCome ? { severity: "information" } : {}),
  });
}

/** The name that the symbol makes with its neighbour, if a space stands where that has a hyphen. */
export function rejoined(kind: Sought, symbol: Sym, { form, scope }: Check): { name: string; span: Span } | undefined {
  const path = form?.datum && !symbol.computed ? pathTo(form.datum, symbol.start) : [];
  const items = itemsOf(path.findLast((list) => list.start < symbol.start && !quoted(list)));
  const at = items.findIndex((item) => (quoted(item) ?? item) === symbol);
  for (const index of at < 0 ? [] : [at, at - 1]) {
    const [first, second] = [quoted(items[index]) ?? items[index], items[index + 1]];
    if (!isName(first) || !isName(second) || second.start !== first.end + 1) continue;
    const name = `${first.name}-${second.name}`;
    if (isDefined(kind, name, scope)) return { name, span: { start: first.start, end: second.end } };
  }
  return undefined;
}
