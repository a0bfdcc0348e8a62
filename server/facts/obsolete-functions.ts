/** Which functions and faces a file declares obsolete. The index has only the variables that are. */
import { type Datum, headName, itemsOf, quoted, symbolName, walk } from "../syntax/datum";
import { defineFact } from "./fact";

const MAKERS = /^(?:make-obsolete|define-obsolete-(?:function|face)-alias)$/;

function nameIn(datum: Datum | undefined): string | undefined {
  const name = symbolName(quoted(datum) ?? datum);
  return name === "nil" ? undefined : name;
}

/** Each with its successor, where that is a name. */
export const obsoleteFunctionsOf = defineFact("obsolete functions", (home) => {
  const successors = new Map<string, string | undefined>();
  const note = (old: Datum | undefined, next: Datum | undefined): unknown =>
    successors.set(nameIn(old) ?? "", nameIn(next));
  for (const { datum } of home.formsAround("obsolete")) {
    if (!datum) continue;
    walk(datum, (part) => {
      const [, first, second, ...body] = itemsOf(part);
      if (MAKERS.test(headName(part) ?? "") && quoted(first)) note(first, second);
      const declared = body.filter((each) => headName(each) === "declare").flatMap(itemsOf);
      for (const each of declared) if (headName(each) === "obsolete") note(first, itemsOf(each)[1]);
    });
  }
  return successors;
});
