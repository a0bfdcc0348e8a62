/** A `:type`, read as `widget-convert` reads it. Parts are worked out on demand, so a type may refer to itself. */

import { keywordValue } from "../effects/declarations";
import { newestRelease } from "../effects/served-releases";
import { type Matching, takesTypes, WIDGETS, type Widget } from "../emacs/widgets";
import { evaluateIn } from "../lisp/evaluate";
import type { Definition } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import {
  type Datum,
  elements,
  headName,
  isKeyword,
  isName,
  isNil,
  itemsOf,
  makeList,
  makeSymbol,
  type Sym,
  symbolName,
} from "../syntax/datum";
import { LIMITS } from "../syntax/limits";
import { once, remember } from "../syntax/memo";

/** Why something is no type at all. */
export type TypeFault = "string" | "value" | "quoted" | "comma" | "lambda" | "wrapped" | "dotted";

export interface TypeArgument {
  readonly key: Sym;
  readonly value: Datum;
}

function faultOf(source: Datum): TypeFault | undefined {
  if (source.kind === "unknown") return source.lambda ? "lambda" : source.shape === "string" ? "string" : undefined;
  if (isName(source)) return undefined;
  if (source.kind !== "list" || isNil(source)) return source.kind === "string" ? "string" : "value";
  const [head] = source.items;
  const name = symbolName(head);
  if (name === "quote") return "quoted";
  if (name === "," || name === ",@" || name === "`") return "comma";
  if (name === "lambda") return "lambda";
  if (source.tail && source.tail.kind !== "unknown") return "dotted";
  if (head?.kind === "list" && !isNil(head)) return "wrapped";
  return isName(head) || head?.kind === "unknown" ? undefined : "value";
}

export class Type {
  readonly fault: TypeFault | undefined;
  readonly name: Sym | undefined;
  readonly keywords: readonly TypeArgument[];
  /** What follows the keywords, misplaced keywords included. */
  readonly rest: readonly Datum[];
  /** More may follow, from a `,@` that we cannot work out. */
  readonly isOpen: boolean;
  /** The built-in type at the root of its inheritance. */
  readonly widget: Widget | undefined;
  /** The `define-widget`s in between, nearest first. */
  readonly ancestors: readonly Definition[];
  readonly #properties = new Map<string, Datum | undefined>();
  readonly #subtypes = new Map<Datum, Type>();
  #release: number | undefined;

  constructor(
    readonly source: Datum,
    readonly scope: Scope,
    /** The option's own `:options`, which Customize adds to the outermost type. */
    private readonly suggestions: readonly Datum[] = [],
    readonly parent?: Type,
  ) {
    this.fault = faultOf(source);
    const [head, ...items] = this.fault ? [] : source.kind === "list" ? source.items : [source];
    this.name = isName(head) ? head : undefined;
    this.isOpen = source.kind === "list" && source.tail?.kind === "unknown";
    const keywords: TypeArgument[] = [];
    // A keyword with nothing after it is an argument: (const :key).
    for (
      let [key, value] = items;
      isKeyword(key) && value;
      [key, value] = items.slice(keywords.length * 2, keywords.length * 2 + 2)
    ) {
      keywords.push({ key, value });
    }
    this.keywords = keywords;
    this.rest = items.slice(keywords.length * 2);
    ({ widget: this.widget, ancestors: this.ancestors } = inheritanceOf(this.name?.name, scope));
  }

  /** The release of Emacs whose matching applies. */
  get release(): number {
    this.#release ??= this.parent?.release ?? newestRelease(this.scope);
    return this.#release;
  }

  /** "undecidable" also when code of its own changes what it holds. */
  readonly matching = once((): Matching => {
    if (!this.widget || this.get(":convert-widget")) return "undecidable";
    const { matching, since } = this.widget;
    if (since && since > this.release) return "undecidable";
    const isConverted = ["const", "vector", "cons"].includes(matching) && this.get(":value-to-internal");
    const hasUnknownKeywords =
      this.rest.length === 0
        ? this.isOpen
        : this.rest[0]?.kind === "unknown" && this.rest.length > 1 && !takesTypes(matching);
    return isConverted || hasUnknownKeywords ? "undecidable" : matching;
  });

  own(keyword: string): Datum | undefined {
    return this.keywords.find(({ key }) => key.name === keyword)?.value;
  }

  /** Its own value for a keyword, or else an inherited one. */
  get(keyword: string): Datum | undefined {
    if (this.ancestors.length === 0) return this.own(keyword);
    return remember(this.#properties, keyword, () => {
      const giver = this.ancestors.find(({ declaration }) => declaration && keywordValue(declaration, keyword));
      return (
        this.own(keyword) ??
        (giver?.declaration && evaluateIn(giver, keywordValue(giver.declaration, keyword), this.scope))
      );
    });
  }

  /** Set to something other than nil. */
  has(keyword: string): boolean {
    const value = this.get(keyword);
    return value !== undefined && !isNil(value);
  }

  /** Undefined when we cannot tell them all. */
  readonly args = once((): readonly Datum[] | undefined => {
    const listed = this.rest.length > 0 && !this.own(":args") ? undefined : this.get(":args");
    return listed ? elements(listed) : this.isOpen ? undefined : this.rest;
  });

  /** The first keyword that stands after an argument. */
  get misplacedKeyword(): Sym | undefined {
    const index = this.rest.findIndex(isKeyword);
    const keyword = this.rest[index];
    return isKeyword(keyword) && (index > 0 || this.holdsTypes) && index < this.rest.length - 1 ? keyword : undefined;
  }

  get holdsTypes(): boolean {
    return this.widget !== undefined && takesTypes(this.widget.matching) && !this.get(":convert-widget");
  }

  /** The types among its arguments, as far as they are known. */
  readonly children = once((): readonly Type[] => {
    if (!this.holdsTypes) return [];
    const args = this.args() ?? (this.rest.length > 0 ? this.rest : itemsOf(this.get(":args")));
    const { misplacedKeyword } = this;
    return args.slice(0, misplacedKeyword ? args.indexOf(misplacedKeyword) : undefined).map((arg) => this.subtype(arg));
  });

  /** The value of a `const`, or the one that Customize starts with. */
  get value(): Datum | undefined {
    return (this.holdsTypes ? undefined : this.args()?.[0]) ?? this.get(":value");
  }

  get constant(): Datum {
    return this.value ?? makeSymbol("nil", this.source);
  }

  get tag(): string | undefined {
    const tag = this.get(":tag");
    return tag?.kind === "string" ? tag.value : undefined;
  }

  readonly keyType = once(
    (): Type =>
      this.subtype(this.get(":key-type") ?? makeSymbol(this.matching() === "plist" ? "symbol" : "sexp", this.source)),
  );
  readonly valueType = once((): Type => this.subtype(this.get(":value-type") ?? makeSymbol("sexp", this.source)));

  /** What a `lazy` type stands for. */
  get target(): Type | undefined {
    const source = this.get(":type");
    return source && this.subtype(source);
  }

  /** An unknown item stands for those that we cannot tell. */
  get options(): readonly Datum[] {
    return [...this.suggestions, ...listedItems(this.get(":options"))];
  }

  subtype(source: Datum): Type {
    return remember(this.#subtypes, source, () => new Type(source, this.scope, [], this));
  }

  /** This type and all that are written inside it, outermost first. */
  readonly written = once((): readonly Type[] => {
    const matching = this.matching();
    const isMap = matching === "alist" || matching === "plist";
    const keywords = isMap ? [":key-type", ":value-type"] : matching === "lazy" ? [":type"] : [];
    const options = isMap
      ? [...this.suggestions, ...itemsOf(this.own(":options"))].filter((option) => headName(option) !== "quote")
      : [];
    const inOptions = options
      .map(itemsOf)
      .flatMap(([key, value]) => [key?.kind === "list" && !isNil(key) ? key : undefined, value]);
    const named = [...keywords.map((keyword) => this.own(keyword)), ...inOptions].flatMap((source) =>
      source ? [this.subtype(source)] : [],
    );
    const parts = this.rest.length > 0 || this.own(":args") ? [...this.children(), ...named] : named;
    return [this, ...parts.flatMap((part) => part.written())];
  });

  /** Emacs can convert it: nothing in it is malformed. */
  readonly isSound = once((): boolean =>
    this.written().every((type) => !type.fault && !(type.holdsTypes && type.misplacedKeyword)),
  );
}

/** The items of a list, with whatever is unknown of it as one more. */
export function listedItems(list: Datum | undefined): readonly Datum[] {
  const unknown = list?.kind === "list" ? list.tail : list;
  return unknown?.kind === "unknown" ? [...itemsOf(list), unknown] : itemsOf(list);
}

function inheritanceOf(
  name: string | undefined,
  scope: Scope,
): { widget: Widget | undefined; ancestors: Definition[] } {
  const ancestors: Definition[] = [];
  for (let current = name; current !== undefined && ancestors.length < LIMITS.widgetAncestors; ) {
    const widget = WIDGETS.get(current);
    if (widget) return { widget, ancestors };
    const [definition, other] = scope.definitions("widget", current);
    if (!definition?.declaration || other || ancestors.includes(definition)) break;
    ancestors.push(definition);
    current = symbolName(evaluateIn(definition, definition.value, scope));
  }
  return { widget: undefined, ancestors };
}

/** Type syntax from parts, for the types that Emacs builds itself. */
export function typeSyntax(at: Datum, ...parts: (string | Datum)[]): Datum {
  return makeList(
    parts.map((part) => (typeof part === "string" ? makeSymbol(part, at) : part)),
    at,
  );
}
