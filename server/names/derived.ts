/** The names that Emacs's own defining macros put together from those that they are given. */
import { STRUCTURE_DEFINERS, type Structure, structuresIn } from "../facts/structures";
import { installedMentioning } from "../facts/symbols";
import type { Scope } from "../lisp/scope";
import type { SourceFile } from "../source/source-file";
import { isDefined, type Sought } from "./kinds";

/** A compiler macro, or an inline function's expander. */
const OF_FUNCTION = /--(?:(?:anon-)?cmacro|inliner)$/;
/** What `define-advice` makes. */
const ADVICE = /^([^@]+)@(.+)$/;
/** What `define-globalized-minor-mode` keeps for the global mode and for the local one. */
const OF_GLOBALIZED_MODE =
  /^(.+-mode)-(?:(?:enable-in-|check-)?buffers?|cmhh|-?(?:set-explicitly|major-mode|suppress-set-explicitly))$/;
/** A back end of Gnus inherits functions and variables from others, under its own name. */
const OF_BACK_END = /^(nn\w+)-/;
const AROUND_STRUCTURE = /^(?:make|copy)-|^cl--struct-(.+)-p$/;
const DEEPEST_INHERITANCE = 10;

/** The files, installed or not, that have one of the symbols and one of the heads. */
function* filesHaving(symbols: readonly string[], heads: readonly string[], scope: Scope): Generator<SourceFile> {
  const { world } = scope;
  const paths = new Set(heads.flatMap((head) => installedMentioning(head, world)));
  for (const path of new Set(symbols.flatMap((symbol) => installedMentioning(symbol, world)))) {
    const file = paths.has(path) ? world.fileAt(path) : undefined;
    if (file) yield file;
  }
  for (const head of heads)
    for (const file of scope.filesMentioning(head))
      if (symbols.some((symbol) => scope.inFile(file).textAround(symbol).includes(symbol))) yield file;
}

function anyFileHas(symbol: string, head: string, scope: Scope): boolean {
  return !filesHaving([symbol], [head], scope).next().done;
}

function structuresAbout(symbols: readonly string[], scope: Scope): Structure[] {
  return [...filesHaving(symbols, STRUCTURE_DEFINERS, scope)].flatMap((file) => structuresIn(scope.inFile(file)));
}

function hasSlot(
  { slots, parent }: Pick<Structure, "slots" | "parent">,
  slot: string,
  scope: Scope,
  depth = 0,
): boolean {
  if (slots.includes(slot)) return true;
  if (parent === undefined || depth > DEEPEST_INHERITANCE) return false;
  const parents = structuresAbout([parent], scope).filter(({ name }) => name === parent);
  return parents.length === 0 || parents.some((each) => hasSlot(each, slot, scope, depth + 1));
}

function isOfStructure(name: string, scope: Scope): boolean {
  // An accessor starts with the structure's name, or with the symbol that its `:conc-name` gives.
  const ends = [...name.matchAll(/[^\p{L}\d]/gu)].flatMap(({ index }) => [index, index + 1]);
  const starts = [name, name.replace(AROUND_STRUCTURE, "$1"), ...ends.map((end) => name.slice(0, end))].filter(Boolean);
  return structuresAbout(starts, scope).some(
    ({ functions, accessorStart: start, ...own }) =>
      functions.includes(name) ||
      (start !== undefined && name.startsWith(start) && hasSlot(own, name.slice(start.length), scope)),
  );
}

export function isDerivedByEmacs(kind: Sought, name: string, scope: Scope): boolean {
  const [mode, backEnd] = [OF_GLOBALIZED_MODE, OF_BACK_END].map((pattern) => pattern.exec(name)?.[1]);
  const globalizers = ["define-globalized-minor-mode", "define-global-minor-mode"];
  if (mode && scope.mayExist("function", mode) && globalizers.some((head) => anyFileHas(mode, head, scope)))
    return true;
  if (backEnd && anyFileHas(backEnd, "nnoo-declare", scope) && isInherited(kind, name.slice(backEnd.length), scope))
    return true;
  if (kind !== "function") return false;
  const [, advised, label] = ADVICE.exec(name) ?? [];
  if (advised && label) return anyFileHas(label, "define-advice", scope);
  const base = name.replace(OF_FUNCTION, "");
  return (
    (base !== name && (scope.mayExist("function", base) || installedMentioning(base, scope.world).length > 0)) ||
    isOfStructure(base, scope)
  );
}

/** Some back end has a name with this ending, or makes one for others. */
function isInherited(kind: Sought, ending: string, scope: Scope): boolean {
  if (ending.lastIndexOf("-") > 0 && anyFileHas(ending.slice(1), "nnoo-symbol", scope)) return true;
  return installedMentioning("nnoo-declare", scope.world).some((path) => {
    const other = (scope.world.fileAt(path)?.feature ?? "") + ending;
    return isDefined(kind, other, scope) || scope.has("macro-made", other);
  });
}
