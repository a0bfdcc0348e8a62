/** Completion of the names in the index. */

import type { Definition, NameKind } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { projectNames } from "../../names/similar";
import type { SourceFile } from "../../source/source-file";
import { shorten } from "../../syntax/phrases";
import { printSymbol } from "../../syntax/printer";
import { describe } from "../../types/describe";
import { declaredType } from "../../types/option";
import { matchesLoosely } from "../loose-match";
import type { Item } from "./items";

/** Lists of names are cut here, and asked for again as the user types on. */
export const MOST_ITEMS = 1500;

/** To annotate a name we read its file, so only the top of a list gets more than its kind. */
const MOST_ANNOTATED = 40;
const MOST_FILES_READ = 4;
const LONGEST_ANNOTATION = 60;
const AFTER_THE_USUAL = 100;

const ITEM_KINDS: Partial<Record<NameKind, Item["kind"]>> = {
  widget: "type",
  theme: "choice",
  option: "option",
  variable: "option",
  group: "group",
  face: "face",
  function: "function",
};

/** Every name of a kind: `preferred` first, then those of the workspace, then the libraries'. */
export function nameItems(kind: NameKind, typed: string, scope: Scope, preferred: readonly string[] = []): Item[] {
  return itemsAmong([...preferred, ...projectNames(kind, scope)], kind, typed, scope, { further: [scope.names(kind)] });
}

interface Choice {
  /** Names that come after the others, and in no order of their own. */
  readonly further?: readonly Iterable<string>[];
  /** The form of the names that fit. */
  readonly pattern?: RegExp;
  /** The form of those that people most often mean. */
  readonly usual?: RegExp;
  /** Asked of the names whose files are read anyway. */
  readonly fits?: (definition: Definition) => boolean;
  /** The ending that the user leaves out. */
  readonly suffix?: string;
  /** What to call a name of which we know no more; its kind, by default. */
  readonly noun?: string;
}

/** People more often mean a short name than one that is derived from it. */
function byLikelihood(names: readonly string[], usual: RegExp | undefined): string[] {
  const byLength: string[][] = [];
  for (const name of names) {
    const rank = name.length + (usual?.test(name) ? 0 : AFTER_THE_USUAL);
    byLength[rank] ??= [];
    byLength[rank].push(name);
  }
  return byLength.flat();
}

/** The names that start with `typed`, then the looser matches. */
function matching(
  near: readonly string[],
  typed: string,
  { further = [], pattern, usual, suffix = "" }: Choice,
): string[] {
  const split = (sources: readonly Iterable<string>[]): [starting: string[], loose: string[]] => {
    const [starting, loose]: [string[], string[]] = [[], []];
    for (const names of sources) {
      for (const name of names) {
        const isLoose = !name.startsWith(typed);
        if (isLoose && !(name[0] === typed[0] ? matchesLoosely(name, typed) : typed.length > 2 && name.includes(typed)))
          continue;
        if (name.endsWith(suffix) && (pattern?.test(name) ?? true)) (isLoose ? loose : starting).push(name);
      }
    }
    return [starting, loose];
  };
  const [first, second] = [split([near]), split(further)];
  return first[0].concat(byLikelihood(second[0], usual), first[1], byLikelihood(second[1], usual));
}

export function itemsAmong(
  near: readonly string[],
  kind: NameKind,
  typed: string,
  scope: Scope,
  choice: Choice = {},
): Item[] {
  const { noun = kind, suffix = "" } = choice;
  const labelOf = (name: string): string => name.slice(0, name.length - suffix.length);
  const isOffered = (name: string): boolean =>
    (!name.includes("--") || typed.includes("--") || scope.has(kind, name, ["workspace"])) &&
    !(ITEM_KINDS[kind] === "option" && scope.has("obsolete", name));
  const offered = new Set<string>();
  for (const name of matching(near, typed, choice)) if (isOffered(name) && offered.add(name).size >= MOST_ITEMS) break;
  const read = new Set<SourceFile>();
  return [...offered].flatMap((name, rank) => {
    const isAnnotated = rank < MOST_ANNOTATED && read.size < MOST_FILES_READ && kind !== "feature";
    const definition = isAnnotated
      ? (scope.find(kind, name) ?? (kind === "option" ? scope.find("variable", name) : undefined))
      : undefined;
    if (definition) read.add(definition.form.file);
    if (definition && choice.fits?.(definition) === false) return [];
    return {
      label: labelOf(name),
      kind: ITEM_KINDS[kind] ?? "value",
      insert: printSymbol(labelOf(name)),
      detail: definition ? annotation(definition, noun, scope) : noun,
      subject: { kind, name },
    };
  });
}

/** What the name holds, and where it comes from. */
function annotation(definition: Definition, noun: string, scope: Scope): string {
  const { declaration, form, kind } = definition;
  const type = declaration && noun === kind ? declaredType(declaration, scope.of(definition)) : undefined;
  const what = type ? shorten(describe(type), LONGEST_ANNOTATION) : noun;
  return form.file === scope.file ? what : `${what} (${form.file.feature})`;
}
