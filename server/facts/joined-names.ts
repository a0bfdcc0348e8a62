/** How a file puts names together, beyond the templates that a scan of its text finds. */
import type { Form } from "../source/source-file";
import type { NameTemplate } from "../source/symbols";
import { type Datum, headName, isName, itemsOf, walk } from "../syntax/datum";
import { defineFact } from "./fact";

const ENDS_IN_INTERN = /\(intern .*$/;
const PART_OF_NAME = /^[^\s"'()%\\]+$/;

function templateOf(parts: readonly Datum[]): NameTemplate[] {
  const pieces = [""];
  for (const part of parts) {
    if (part.kind !== "string") pieces.push("");
    else if (PART_OF_NAME.test(part.value)) pieces.push(`${pieces.pop()}${part.value}`);
    else return [];
  }
  return pieces.length > 1 && pieces.some(Boolean) ? [{ pieces, isOpen: false }] : [];
}

/** The arguments of each call with this head in the forms. */
function argumentsTo(head: string, forms: readonly Form[]): Datum[][] {
  const calls: Datum[][] = [];
  for (const { datum } of forms)
    if (datum) walk(datum, (part) => void (headName(part) === head && calls.push(itemsOf(part).slice(1))));
  return calls;
}

/** Each `concat` in a form that calls `intern`, and each prefix that the file gives to a function that ends in that. */
export const concatenationsOf = defineFact("concatenations", (home) => {
  const interning = home.formsAround("intern", "(intern ");
  const joiners = interning.flatMap(
    ({ head, words, text }) => (head === "defun" && ENDS_IN_INTERN.test(text) && words.name) || [],
  );
  const prefixed = joiners.flatMap((name) => argumentsTo(name, home.formsAround(name))).map((args) => args.slice(0, 2));
  return [...argumentsTo("concat", interning), ...prefixed].flatMap(templateOf);
});

/** The file provides a feature whose name it works out. */
export const computesFeature = defineFact("computes feature", (home) =>
  /\(provide\s+[^'\s]/.test(home.textAround("provide")),
);

/** The bare symbols that follow this one where a call at top level has it first. */
export const namesGivenAfter = defineFact("names given after", (home, name: string) =>
  home.formsAround(name).flatMap(({ words, datum }) => {
    const second = words.name === name ? itemsOf(datum)[2] : undefined;
    return isName(second) ? [second.name] : [];
  }),
);

export const hasString = defineFact("has string", (home, text: string) => home.textAround(text).includes(`"${text}"`));
