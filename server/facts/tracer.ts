/** Where a variable's value goes in the code of its own file. */

import { writtenNamesOf } from "../effects/written-names";
import { keyOf } from "../lisp/changes";
import { parameterNames } from "../lisp/functions";
import type { Scope } from "../lisp/scope";
import { FUNCTION_DEFINERS } from "../lisp/special-forms";
import { childrenOf, type Datum, headName, itemsOf, type List, symbolName } from "../syntax/datum";
import { charged } from "../syntax/effort";
import { wordSet } from "../syntax/text";

/** The value, or something made from it, as an argument. */
export interface Use {
  readonly head: string;
  /** Which argument, from 0. */
  readonly index: number;
  readonly call: List;
  /**
   * "whole": the value itself. "start": a string or list that begins with it. "part": one that holds it further on.
   * "element": one of its elements, in a loop over it.
   */
  readonly share: Share;
}

type Share = "whole" | "start" | "part" | "element";

/** Steps from a variable to a binding, a parameter or a caller. */
const MOST_STEPS = 4;
const MOST_PLACES = 400;

const BINDERS = wordSet("let let* if-let if-let* when-let when-let* and-let* pcase-let pcase-let*");
const GIVE_LAST = new Set([...BINDERS, ...wordSet("progn and when unless save-excursion with-current-buffer")]);
/** Each gives a string or a list that holds its arguments, in order. */
const JOINERS = wordSet(`concat list list* cl-list* cons append string-join split-string split-string-and-unquote
  string-trim executable-find expand-file-name substitute-in-file-name file-truename ensure-list`);
/** Their first argument only shapes the result. */
const FORMATTERS = wordSet("format mapconcat delq remq remove delete");

export function usesOf(name: string, scope: Scope): Use[] {
  const tracer = new Tracer(scope);
  tracer.follow(tracer.placesInFile(name).filter(isVariable), "whole", MOST_STEPS);
  return tracer.uses;
}

/** A datum with the lists around it, outermost first. */
type Place = readonly Datum[];

/** `(NAME ...)` in a `let`, and `(setq NAME ...)`, give the variable a value and do not read it. */
function isVariable(place: Place): boolean {
  const index = indexOf(place);
  return index > 0 && !(/^(?:setq|def)/.test(headName(place.at(-2)) ?? "") && index % 2 === 1);
}

function indexOf(place: Place): number {
  const [parent, datum] = place.slice(-2);
  return parent && datum ? charged(itemsOf(parent)).indexOf(datum) : -1;
}

/** Where `name` stands in code within the innermost datum of `place`. */
function placesIn(place: Place, name: string, found: Place[] = [], isTemplate = false): Place[] {
  const datum = place.at(-1);
  const head = headName(datum);
  if (!datum || (head === "quote" && !isTemplate)) return found;
  if (datum.kind === "symbol" && datum.name === name && !isTemplate) found.push(place);
  const isInnerTemplate = head === "`" || (isTemplate && head !== "," && head !== ",@");
  for (const child of childrenOf(datum))
    if (child.kind === "list" || symbolName(child) === name) placesIn([...place, child], name, found, isInnerTemplate);
  return found;
}

class Tracer {
  readonly uses: Use[] = [];
  readonly #seen = new Set<Datum | undefined>();

  constructor(private readonly scope: Scope) {}

  placesInFile(name: string): Place[] {
    const { file, dependencies } = this.scope;
    const places: Place[] = [];
    // Only the forms that mention the name are parsed.
    for (const form of this.scope.formsAround(name)) {
      if (places.length >= MOST_PLACES) break;
      if (form.datum) placesIn([form.datum], name, places);
      // The value may travel far from the name, and any edit of a form changes what the form defines.
      const [named] = writtenNamesOf(form);
      dependencies.add(named ? keyOf(named) : `text ${file.path}`);
    }
    return places;
  }

  follow(places: readonly Place[], share: Share, steps: number): void {
    for (const place of steps > 0 ? places : []) {
      if (this.#seen.has(place.at(-1)) || this.#seen.size > MOST_PLACES) continue;
      this.#seen.add(place.at(-1));
      this.#climb(place, share, steps);
    }
  }

  /** Notes the call around `place`, and goes on to wherever that hands the value. */
  #climb(place: Place, share: Share, steps: number): void {
    const [outer, index] = [place.slice(0, -1), indexOf(place) - 1];
    const call = outer.at(-1);
    if (call?.kind !== "list") return;
    const head = headName(call) ?? "";
    const isLast = index === call.items.length - 2;
    const through = (next: Share, from = outer): void => this.#climb(from, next, steps);
    const joined = (isFirst: boolean): Share => (isFirst && share !== "part" ? "start" : "part");
    const variable = (name: string | undefined, within: Place, next = share): void =>
      this.follow(name === undefined ? [] : placesIn(within, name).filter(isVariable), next, steps - 1);

    if (BINDERS.has(headName(outer.at(-3)) ?? "") && indexOf(outer.slice(0, -1)) === 1) {
      variable(head, outer.slice(0, -2));
      return;
    }
    if (headName(outer.at(-2)) === "cond") {
      if (index < 0) this.uses.push({ head: "cond", index: 0, call, share });
      if (isLast) through(share, outer.slice(0, -1));
      return;
    }
    if (headName(outer.at(-2)) === "dolist" && indexOf(outer) === 1) {
      this.uses.push({ head: "dolist", index: 0, call, share });
      if (share === "whole" && index === 0) variable(head, outer.slice(0, -1), "element");
      return;
    }
    this.uses.push({ head, index, call, share });
    if (head === "or" || (head === "if" && index > 0) || (GIVE_LAST.has(head) && isLast)) through(share);
    else if (share === "element") this.#toParameter(head, index, share, steps);
    else if (JOINERS.has(head)) through(joined(index === 0));
    else if (FORMATTERS.has(head)) through(joined(index === 0 || (index === 1 && startsWithArgument(call))));
    else if (head === "," || head === ",@") {
      const template = outer.findLastIndex((datum) => headName(datum) === "`");
      if (template >= 0) through(joined(indexOf(outer) === 0), outer.slice(0, template + 1));
    } else if (head === "setq" && index % 2 === 1) variable(symbolName(call.items[index]), outer.slice(0, 1));
    else if (/^def(?:var|const)$/.test(head) && index === 1)
      this.follow(this.placesInFile(symbolName(call.items[1]) ?? "").filter(isVariable), share, steps - 1);
    else if (FUNCTION_DEFINERS.has(head) && isLast) this.#toCallers(symbolName(call.items[1]) ?? "", share, steps);
    else this.#toParameter(head, index, share, steps);
  }

  #toCallers(name: string, share: Share, steps: number): void {
    const calls = this.placesInFile(name).flatMap((place) => (indexOf(place) === 0 ? [place.slice(0, -1)] : []));
    this.follow(calls, share, steps - 1);
  }

  #toParameter(callee: string, index: number, share: Share, steps: number): void {
    const [definition, other] = this.scope.local("function", callee);
    const list = definition && !other && FUNCTION_DEFINERS.has(definition.call.head) ? definition.call.list : undefined;
    const parameters = list?.items[2];
    if (!list || !parameters || itemsOf(parameters).some((item) => /^&(?:rest|key)/.test(symbolName(item) ?? "")))
      return;
    const name = parameterNames(parameters)[index];
    const places = name === undefined ? [] : placesIn([list], name).filter((place) => place[1] !== parameters);
    // What the function returns reaches this caller only, which we have left behind.
    const inside = places.filter(isVariable).map((place) => place.slice(1));
    this.follow(inside, share, steps - 1);
  }
}

function startsWithArgument({ items: [, first] }: List): boolean {
  return first?.kind !== "string" || first.value.startsWith("%s");
}
