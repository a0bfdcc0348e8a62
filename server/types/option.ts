/** An option, with its type and default worked out. */

import { impliedOption } from "../effects/declarations";
import { SHAPES } from "../emacs/shapes";
import { describeOption, type OptionFacts, type OptionKeyword, optionOf, preferSpelledOut } from "../facts/options";
import { TOP_LEVEL } from "../lisp/context";
import { evaluate, evaluateIn } from "../lisp/evaluate";
import type { Declaration, Definition } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { type Datum, isNil, makeList, makeSymbol, makeUnknown, relocate, symbolName } from "../syntax/datum";
import { Budget, LIMITS, withinLimits } from "../syntax/limits";
import { once, remember } from "../syntax/memo";
import { read } from "../syntax/reader";
import { match } from "./match";
import { listedItems, Type } from "./type";
import { isMismatch } from "./verdict";

export class Option {
  readonly facts: OptionFacts;

  constructor(
    source: Declaration | OptionFacts,
    /** That of the declaration's file. */
    readonly scope: Scope,
    /** What the code really takes, where we know better than the declaration. */
    readonly shape?: Type,
  ) {
    this.facts = "call" in source ? describeOption(source, scope) : source;
  }

  get name(): string {
    return this.facts.name;
  }

  get isMode(): boolean {
    return this.facts.isMode;
  }

  get doc(): string {
    return this.facts.doc;
  }

  argument(keyword: OptionKeyword): Datum | undefined {
    return this.facts.arguments[keyword];
  }

  default(): Datum | undefined {
    return this.facts.default;
  }

  /** As `setopt` sees it: without the option's `:options`. */
  readonly bareType = once((): Type | undefined => {
    const source = this.argument(":type");
    return source && !isNil(source) ? new Type(source, this.scope) : undefined;
  });

  /** As Customize sees it, unless it has a shape. */
  readonly type = once((): Type | undefined => {
    if (this.shape) return this.shape;
    const bare = this.bareType();
    if (!bare || !["alist", "plist", "hook"].includes(bare.matching())) return bare;
    const own = this.facts.suggestions.flatMap(listedItems);
    const added = this.scope.definitions("suggestion", this.name, ["workspace"]).map((suggestion) => {
      const value = evaluateIn(suggestion, suggestion.value, this.scope) ?? makeUnknown(bare.source);
      return withinLimits(
        () => relocate(value, bare.source, new Budget(LIMITS.sharedNodes)),
        () => makeUnknown(bare.source),
      );
    });
    return new Type(bare.source, this.scope, [...own, ...added]);
  });

  /** Its `:get` converts, so the type describes what Customize shows and takes, and not what the variable holds. */
  get isStoredConverted(): boolean {
    const getter = this.argument(":get");
    return (
      getter !== undefined && !/^(?:nil|(?:default|default-toplevel|symbol)-value)$/.test(symbolName(getter) ?? "")
    );
  }

  /** Its own default does not fit its type, so the type says little about what works. */
  get hasUnreliableType(): boolean {
    const [type, value] = [this.type(), this.default()];
    return type !== undefined && value !== undefined && isMismatch(match(type, value).verdict);
  }
}

/** The definition that a name leads to, through aliases. */
export function findOptionDefinitions(name: string, scope: Scope): readonly Definition[] {
  return preferSpelledOut(scope.definitions("option", scope.resolveAlias(name)));
}

const shapeSources = new Map<string, Datum | undefined>();

export function shapeOf(name: string, scope: Scope): Type | undefined {
  const text = SHAPES.get(name);
  const source = text === undefined ? undefined : remember(shapeSources, text, () => read(text).datum);
  return source && new Type(source, scope);
}

/** A variable with a shape counts as an option. Undefined too when its file defines it in several ways. */
export function findOption(name: string, scope: Scope): Option | undefined {
  const realName = scope.resolveAlias(name);
  const found = optionOf(realName, scope);
  const shape = shapeOf(found ? realName : name, scope);
  if (found?.fact) return new Option(found.fact, found.home, shape);
  if (shape?.source.kind !== "list") return undefined;
  const call = { list: shape.source, head: "defvar", args: [], context: TOP_LEVEL };
  return new Option(impliedOption(call, makeSymbol(name, shape.source), []), scope, shape);
}

/** A `define-widget`, as the type that its parent and keywords amount to. */
function typeOfWidget(declaration: Declaration, scope: Scope): Type | undefined {
  const value = (expression: Datum): Datum => evaluate(expression, scope, declaration.call.context);
  const parent = declaration.value && value(declaration.value);
  if (parent?.kind !== "symbol" || isNil(parent)) return undefined;
  const properties = declaration.keywords.flatMap(({ key, value: expression }) =>
    expression ? [key, value(expression)] : [],
  );
  return new Type(makeList([parent, ...properties], declaration.call.list), scope);
}

/** The type that a declaration spells out, or the shape that stands in for it. */
export function declaredType(declaration: Declaration, scope: Scope): Type | undefined {
  if (declaration.kind === "widget") return typeOfWidget(declaration, scope);
  if (!declaration.definesOption) return undefined;
  return new Option(declaration, scope, shapeOf(declaration.name?.name ?? "", scope)).type();
}
