/** What an option's declaration says, with its expressions evaluated. */
import { isMode, keywordValue, keywordValues } from "../effects/declarations";
import type { DeclarationKind } from "../emacs/keywords";
import { evaluate } from "../lisp/evaluate";
import { type Declaration, type Definition, offsetOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { type Datum, makeSymbol } from "../syntax/datum";
import { once } from "../syntax/memo";
import { defineDefinitionFact, defineFact } from "./fact";

const KEYWORDS = [":type", ":set", ":get", ":initialize", ":init-value"] as const;
export type OptionKeyword = (typeof KEYWORDS)[number];

export interface OptionFacts {
  readonly name: string;
  readonly kind: DeclarationKind;
  readonly isMode: boolean;
  /** False for a mode that is local to a buffer. */
  readonly definesOption: boolean;
  readonly hasBody: boolean;
  readonly doc: string;
  readonly default: Datum | undefined;
  readonly arguments: Readonly<Partial<Record<OptionKeyword, Datum>>>;
  /** Each of its `:options`. */
  readonly suggestions: readonly Datum[];
}

/** It evaluates only what is read of it. */
export function describeOption(declaration: Declaration, scope: Scope): OptionFacts {
  const { name, kind, definesOption, body, doc, value, call } = declaration;
  const evaluated = (expression: Datum): Datum => evaluate(expression, scope, call.context);
  const standard = once(() =>
    value ? evaluated(value) : isMode(declaration) && name ? makeSymbol("nil", name) : undefined,
  );
  const args = once(() => {
    const found: Partial<Record<OptionKeyword, Datum>> = {};
    for (const keyword of KEYWORDS) {
      const expression = keywordValue(declaration, keyword);
      if (expression) found[keyword] = evaluated(expression);
    }
    if (isMode(declaration)) found[":type"] ??= makeSymbol("boolean", call.list);
    return found;
  });
  return {
    name: name?.name ?? "",
    kind,
    isMode: isMode(declaration),
    definesOption,
    hasBody: body.length > 0,
    doc: doc?.kind === "string" ? doc.value : "",
    get default() {
      return standard();
    },
    get arguments() {
      return args();
    },
    get suggestions() {
      return keywordValues(declaration, ":options").map(evaluated);
    },
  };
}

/** A `defcustom` outranks the hook that a mode implies. */
export function preferSpelledOut(definitions: readonly Definition[]): readonly Definition[] {
  const spelledOut = definitions.filter(({ symbol }) => !symbol.computed);
  return spelledOut.length > 0 ? spelledOut : definitions;
}

/** The fact is undefined when its file defines the option in several ways. */
export const optionOf = defineDefinitionFact("option", "option", (all, home): OptionFacts | undefined => {
  const [definition, other] = preferSpelledOut(all);
  return definition?.declaration && !other ? { ...describeOption(definition.declaration, home) } : undefined;
});

/** For the variable of a mode that is local to a buffer, which is no option. */
export const localModeOf = defineDefinitionFact("local mode", "variable", ([{ declaration }], home) =>
  declaration && isMode(declaration) ? { ...describeOption(declaration, home) } : undefined,
);

/** Loading its library comes to the option while this function of the library is still undefined. */
export const isDeclaredBefore = defineFact("declared before", (home, option: string, name: string): boolean => {
  const [declared] = home.local("option", option);
  if (!declared || declared.form.chunk.autoloaded) return false;
  const definitions = home.local("function", name);
  return (
    definitions.length > 0 &&
    definitions.every((each) => offsetOf(each) > offsetOf(declared) && !each.form.chunk.autoloaded)
  );
});
