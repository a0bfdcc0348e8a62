/** How a file puts names together, beyond the templates that a scan of its text finds. */
import { writtenAnalysisOf } from "../effects/analysis";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import { type NameTemplate, nameTemplatesIn } from "../source/symbols";
import { type Datum, headName, isName, itemsOf, mentions, walk } from "../syntax/datum";
import { defineFact } from "./fact";

export const FUNCTION_SETTERS = ["defalias", "fset", "autoload", "define-obsolete-function-alias"];

/** One of those, with a name that is not written out. */
const SETS_COMPUTED = new RegExp(String.raw`[('](?:${FUNCTION_SETTERS.join("|")})\s+[^'#\s]`);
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

/** Each `concat` and `format` in a form that calls `intern`, and each prefix that the file gives to a function that ends in that. */
export const concatenationsOf = defineFact("concatenations", (home) => {
  const interning = home.formsAround("intern", "(intern ");
  const joiners = interning.flatMap(
    ({ head, words, text }) => (head === "defun" && ENDS_IN_INTERN.test(text) && words.name) || [],
  );
  const prefixed = joiners.flatMap((name) => argumentsTo(name, home.formsAround(name))).map((args) => args.slice(0, 2));
  const formats = argumentsTo("format", interning).flatMap(([first]) =>
    first?.kind === "string" ? [{ pieces: first.value.split("%s"), isOpen: false }] : [],
  );
  return [...argumentsTo("concat", interning), ...prefixed]
    .flatMap(templateOf)
    .concat(formats.filter(({ pieces }) => pieces.length > 1));
});

/** A form that defines functions under names that it works out. */
export interface DefiningForm {
  /** The symbols in its quoted lists, and in those of the variables that it names. */
  readonly keys: ReadonlySet<string>;
  readonly templates: readonly NameTemplate[];
}

function tablesOf({ datum }: Form, home: Scope): Form[] {
  const variables = datum ? home.localNames("variable").filter((name) => mentions(datum, name)) : [];
  return variables.flatMap((name) => home.local("variable", name).map(({ form }) => form));
}

export const definingFormsOf = defineFact("defining forms", (home): DefiningForm[] =>
  [...new Set(FUNCTION_SETTERS.flatMap((head) => home.formsAround(head)))]
    .filter(({ text }) => SETS_COMPUTED.test(text))
    .map((form) => {
      const keys = new Set<string>();
      for (const [data] of argumentsTo("quote", [form, ...tablesOf(form, home)]))
        for (const item of itemsOf(data)) {
          const key = itemsOf(item)[0] ?? item;
          if (isName(key)) keys.add(key.name);
        }
      const formats = nameTemplatesIn(form.text).filter(({ isOpen }) => !isOpen);
      return { keys, templates: [...formats, ...argumentsTo("concat", [form]).flatMap(templateOf)] };
    }),
);

/** While it loads, the file gives this string to a package's macro, as one of its first two arguments. */
export const givesToMacro = defineFact("gives to macro", (home, text: string) =>
  home
    .formsAround(text, `"${text}"`)
    .flatMap((form) => writtenAnalysisOf(form).callsAtLoad)
    .some(
      ({ head, args }) =>
        args.slice(0, 2).some((arg) => arg.kind === "string" && arg.value === text) &&
        home.has("macro", head, ["package"]),
    ),
);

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
