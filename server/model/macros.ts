/** The options, groups and faces that a file declares through macros of its own. */
import { headName, isName, relocate, walk } from "../syntax/datum";
import { Budget, LIMITS, withinLimits } from "../syntax/limits";
import { once } from "../syntax/memo";
import { type Call, callsIn } from "./calls";
import { readDeclaration } from "./declarations";
import { type Fact, factsOfDeclaration } from "./definitions";
import { expandMacro } from "./evaluate";
import type { Form } from "./form";
import { Scope, type World } from "./scope";
import { SourceFile } from "./source-file";

const NO_WORLD: World = {
  hasEmacs: false,
  filesWith: () => [],
  has: () => false,
  names: () => [],
  projectFiles: () => [],
};

/** An expansion rests on the macro and its arguments alone, so that it can be indexed file by file. */
const blankScope = once(() => new Scope(new SourceFile("", "", "lisp"), NO_WORLD));

/** They can be looked up, but are not checked: what is wrong in them is seldom at the call. */
export function factsOfExpansion(call: Call, macro: Form): Fact[] {
  const { datum } = macro;
  if (datum?.kind !== "list" || headName(datum) !== "defmacro") return [];
  const expansion = withinLimits(
    () => relocate(expandMacro(datum, call.args, call.list, blankScope()), call.list, new Budget(LIMITS.sharedNodes)),
    () => undefined,
  );
  const facts = callsIn(expansion, call.context).flatMap((inner) => {
    const declaration = inner.context.atLoad ? readDeclaration(inner, {}) : undefined;
    // Keywords that we cannot see may override those that we can.
    return declaration ? factsOfDeclaration(inner.list.tail ? { ...declaration, keywords: [] } : declaration) : [];
  });
  const written = new Map<string, Fact["symbol"]>();
  walk(call.list, (part) => {
    if (isName(part) && !written.has(part.name)) written.set(part.name, part);
  });
  return facts.map((fact) => ({ ...fact, symbol: written.get(fact.name) ?? fact.symbol }));
}
