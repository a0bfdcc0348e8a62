/** The functions that come with a structure or a class. They are many, so no index has them. */
import { type Datum, headName, isKeyword, isName, itemsOf, symbolName, walk } from "../syntax/datum";
import { defineFact } from "./fact";

export const STRUCTURE_DEFINERS = ["cl-defstruct", "defstruct", "oclosure-define", "defclass"];

/** A library's own wrapper is named after the one that it calls, and takes the same arguments. */
const DEFINER = /(?:defstruct|oclosure-define|defclass)$/;

export interface Structure {
  readonly name: string;
  /** Those that are named after it or in its options. */
  readonly functions: readonly string[];
  /** What stands before a slot in its accessor's name. */
  readonly accessorStart: string | undefined;
  /** Without its parent's. */
  readonly slots: readonly string[];
  readonly parent: string | undefined;
}

/** Of `NAME` or `(NAME ...)`. */
function nameIn(datum: Datum | undefined): string | undefined {
  const first = itemsOf(datum)[0] ?? datum;
  return isName(first) ? first.name : undefined;
}

function structureOf(head: string, [title, ...slots]: readonly Datum[]): Structure[] {
  const name = nameIn(title);
  if (name === undefined) return [];
  if (head.endsWith("defclass")) {
    const functions = ["", "-p", "-list-p", "-child-p", "--eieio-childp"].map((ending) => name + ending);
    return [{ name, functions, accessorStart: undefined, slots: [], parent: undefined }];
  }
  const options = itemsOf(title).filter((option) => isKeyword(option) || headName(option) !== undefined);
  const given = (keyword: string): Datum[] =>
    options.filter((option) => (headName(option) ?? symbolName(option)) === keyword);
  const argumentOf = (option: Datum | undefined): string | undefined => {
    const value = itemsOf(option)[1];
    return value?.kind === "string" ? value.value : nameIn(value);
  };
  const [start] = given(":conc-name");
  const named = [":constructor", ":copier", ":predicate"].flatMap(given).flatMap((option) => argumentOf(option) ?? []);
  return [
    {
      name,
      functions: [`make-${name}`, `copy-${name}`, `${name}-p`, `${name}--internal-p`, `cl--struct-${name}-p`, ...named],
      accessorStart: start ? (argumentOf(start) ?? "") : head === "oclosure-define" ? `${name}--` : `${name}-`,
      slots: slots.flatMap((slot) => nameIn(slot) ?? []),
      parent: argumentOf([":include", ":parent"].flatMap(given)[0]),
    },
  ];
}

export const structuresIn = defineFact("structures", (home) => {
  const structures: Structure[] = [];
  for (const { datum } of new Set(STRUCTURE_DEFINERS.flatMap((head) => home.formsAround(head)))) {
    if (!datum) continue;
    walk(datum, (part) => {
      const head = headName(part) ?? "";
      if (DEFINER.test(head)) structures.push(...structureOf(head, itemsOf(part).slice(1)));
    });
  }
  // Its slots may be far from the word that led to the form.
  home.dependencies.add(`text ${home.file.path}`);
  return structures;
});
