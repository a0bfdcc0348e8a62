/** The parts of a `use-package` form. */

import type { Call } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import {
  cdr,
  type Datum,
  elements,
  headName,
  isCons,
  isKeyword,
  isName,
  isNil,
  itemsOf,
  type List,
  makeList,
  quoted,
  type Sym,
  symbolName,
} from "../../syntax/datum";

export interface Section {
  readonly keyword: Sym;
  readonly forms: readonly Datum[];
}

/** The heads that take use-package's arguments. */
export const USE_PACKAGE_HEADS = ["use-package", "use-package!", "use-feature"];

/** Each keyword with the forms up to the next. */
export function splitAtKeywords(args: readonly Datum[]): Section[] {
  const sections: { keyword: Sym; forms: Datum[] }[] = [];
  for (const item of args) {
    if (isKeyword(item)) sections.push({ keyword: item, forms: [] });
    else sections.at(-1)?.forms.push(item);
  }
  return sections;
}

/** Even `:disabled nil` switches the form off. */
export function isDisabled(sections: readonly Section[]): boolean {
  return sections.some(({ keyword }) => keyword.name === ":disabled");
}

/** None of a form that is no `use-package`, or is switched off. */
export function sectionsOf({ head, args }: Call): Section[] {
  const sections = USE_PACKAGE_HEADS.includes(head) ? splitAtKeywords(args) : [];
  return isDisabled(sections) ? [] : sections;
}

export function sectionsNamed(call: Call, ...keywords: string[]): Section[] {
  return sectionsOf(call).filter(({ keyword }) => keywords.includes(keyword.name));
}

/** The entries under one `:custom`, which may be wrapped in one more list. */
export function customEntries({ forms }: Section): readonly Datum[] {
  return forms.length === 1 && isCons(itemsOf(forms[0])[0]) ? itemsOf(forms[0]) : forms;
}

function isFunctionLike(datum: Datum): boolean {
  return isName(quoted(datum) ?? datum) || headName(quoted(datum) ?? datum) === "lambda";
}

export interface Pair {
  readonly key: Datum;
  /** Absent where the package's own function is implied. */
  readonly value?: Datum;
}

/** What stands under `:hook` or `:mode`: keys and `(KEY . FUNCTION)` pairs, alone or in one list. */
export function readPairs({ forms }: Section, isKey: (datum: Datum) => boolean): { pairs: Pair[]; strays: Datum[] } {
  const read = (datum: Datum): Pair | undefined => {
    if (isKey(datum)) return { key: datum };
    return isCons(datum) && isKey(datum.items[0]) && isFunctionLike(cdr(datum))
      ? { key: datum.items[0], value: cdr(datum) }
      : undefined;
  };
  const isOne = (datum: Datum): boolean =>
    read(datum) !== undefined || quoted(datum) !== undefined || (isCons(datum) && datum.dot?.index === 1);
  const [only, second] = forms;
  // Together, the forms are `(KEY . (lambda ...))`.
  if (only && second && isKey(only) && symbolName(second) === "lambda") {
    const value = makeList(forms.slice(1), { start: second.start, end: forms.at(-1)?.end ?? second.end });
    return { pairs: [{ key: only, value }], strays: [] };
  }
  const items = only && forms.length === 1 ? (isOne(only) ? [only] : (elements(only) ?? [only])) : forms;
  return {
    pairs: items.flatMap((item) => read(item) ?? []),
    strays: items.filter((item) => !read(item) && !isNil(item)),
  };
}

export function isHookKey(datum: Datum): boolean {
  const isFunction = (list: List): boolean => headName(list) === "lambda" || quoted(list) !== undefined;
  if (!isCons(datum)) return isName(datum);
  // Use-package takes `(HOOK . 'FUNCTION)` for three hooks. That has its own finding, and is read here as it is meant.
  return !datum.tail && !datum.dot && !isFunction(datum) && datum.items.every(isName);
}

export function isModeKey(datum: Datum): boolean {
  return datum.kind === "string" || headName(datum) === "rx";
}

/**
 * `:hook` adds no suffix to a name that is bound. That came with Emacs 30, but an older Emacs may have any version of
 * use-package, so there its source decides.
 */
export function takesWholeHookNames(scope: Scope): boolean {
  return (
    scope.world.release >= 30 ||
    (scope.find("function", "use-package-handler/:hook")?.form.text.includes("(boundp") ?? true)
  );
}
