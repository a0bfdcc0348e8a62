/** The modules that a `doom!` form turns on, or that a `modulep!` asks about. */
import type { Call } from "../../lisp/context";
import { type Datum, isKeyword, isName, itemsOf, type Sym, symbolName } from "../../syntax/datum";

export interface ModuleUse {
  /** Absent before the first category, and in a module's test of its own flags. */
  readonly category: Sym | undefined;
  /** Absent there too, and where the category itself is meant. */
  readonly name: Sym | undefined;
  readonly flags: readonly Sym[];
  /** It stands in parentheses, which is where flags go. */
  readonly isWrapped: boolean;
}

export const MODULE_FORMS = ["doom!", "modulep!", "featurep!"];

export function isFlag({ name }: Sym): boolean {
  return /^[-+]./.test(name);
}

function symbolsIn(data: readonly Datum[]): Sym[] {
  return data.filter((datum) => datum.kind === "symbol");
}

function turnedOn(entries: readonly Datum[]): ModuleUse[] {
  const uses: ModuleUse[] = [];
  let category: Sym | undefined;
  for (const pending = entries.toReversed(); pending.length > 0; ) {
    const entry = pending.pop();
    const [head = entry, ...rest] = itemsOf(entry);
    if (head?.kind !== "symbol") continue;
    if (entry === head && isKeyword(head)) {
      category = head;
      uses.push({ category, name: undefined, flags: [], isWrapped: false });
    } else if (isKeyword(head)) {
      // Whatever the tests give: `(:cond (TEST ENTRY...)...)`, or `(:if TEST ENTRY...)` and its kin.
      const inner = symbolName(head) === ":cond" ? rest.flatMap((clause) => itemsOf(clause).slice(1)) : rest.slice(1);
      for (const each of inner.toReversed()) pending.push(each);
    } else if (isName(head)) uses.push({ category, name: head, flags: symbolsIn(rest), isWrapped: entry !== head });
  }
  return uses;
}

function askedAbout(args: readonly Datum[]): ModuleUse[] {
  const [category, name, ...flags] = args;
  if (category?.kind !== "symbol") return [];
  if (!isKeyword(category)) return [{ category: undefined, name: undefined, flags: symbolsIn(args), isWrapped: true }];
  const whole = { category, name: undefined, flags: [], isWrapped: true };
  return isName(name) ? [whole, { ...whole, name, flags: symbolsIn(flags) }] : [whole];
}

/** In the order of the text. */
export function moduleUsesOf({ head, args }: Pick<Call, "head" | "args">): ModuleUse[] {
  // A list that comes first is code, which computes the entries.
  if (head === "doom!") return args[0]?.kind === "list" ? [] : turnedOn(args);
  return MODULE_FORMS.includes(head) ? askedAbout(args) : [];
}
