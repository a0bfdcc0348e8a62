/** Doom's modules: which there are, and which flags each reads. */
import { MODULE_FORMS, moduleUsesOf } from "../effects/dialects/doom-modules";
import { type ModuleManual, moduleAt, readModuleManual } from "../emacs/doom";
import type { Scope } from "../lisp/scope";
import { type Datum, headName, itemsOf, quoted, symbolName, walk } from "../syntax/datum";
import { defineDefinitionFact, defineFact } from "./fact";
import { hasSymbol, installedMentioning } from "./symbols";

/** As in "lang/python". */
export function moduleKey(category: string, name: string): string {
  return `${category.slice(1)}/${name}`;
}

/** As `doom!` has it, such as ":lang python". */
export function moduleTitle(key: string): string {
  return `:${key.replace("/", " ")}`;
}

/** Those of Doom and of the project. Without Doom's own we cannot tell which there are, and give none. */
export function moduleKeys(scope: Scope): string[] {
  return scope.has("macro", "doom!") && scope.has("module", "config/default") ? [...scope.names("module")].sort() : [];
}

function filesOf(key: string, scope: Scope): Scope[] {
  return [...scope.world.filesWith("module", key)].map((file) => scope.inFile(file));
}

export function manualOf(key: string, { world }: Scope): ModuleManual {
  const folder = moduleAt(world.pathsWith("module", key)[0] ?? "")?.folder;
  return readModuleManual((folder && world.fileAt(`${folder}/README.org`)?.text) ?? "");
}

/** Each flag is a module's key and the flag, with a space between. */
const flagsUsedIn = defineFact("module flags", (home) => {
  const used = { given: [] as string[], tested: [] as string[] };
  const forms = new Set(MODULE_FORMS.flatMap((head) => home.formsAround(head)));
  for (const { datum } of forms) {
    if (!datum) continue;
    walk(datum, (part) => {
      const [head, args] = [headName(part) ?? "", itemsOf(part).slice(1)];
      for (const { category, name, flags } of MODULE_FORMS.includes(head) ? moduleUsesOf({ head, args }) : []) {
        const key = category && name ? moduleKey(category.name, name.name) : moduleAt(home.file.path)?.key;
        for (const flag of flags) used[head === "doom!" ? "given" : "tested"].push(`${key} +${flag.name.slice(1)}`);
      }
    });
  }
  // The flags may be far from the word that led to their form.
  home.dependencies.add(`text ${home.file.path}`);
  return used;
});

/** Those that its README lists, and those that its own code tests. */
export function flagsOf(key: string, scope: Scope): string[] {
  const tested = filesOf(key, scope)
    .flatMap((home) => flagsUsedIn(home).tested)
    .flatMap((entry) => (entry.startsWith(`${key} `) ? [entry.slice(key.length + 1)] : []));
  return [...new Set([...manualOf(key, scope).flags.keys(), ...tested])].sort();
}

/** It is one of those; or the module uses it in another way, as by loading the file of its name; or another tests it. */
export function isFlagRead(key: string, flag: string, scope: Scope): boolean {
  const { world } = scope;
  const isUsing = (home: Scope): boolean => home.file.feature === flag.slice(1) || hasSymbol(home, flag);
  const isTesting = (path: string): boolean => {
    const file = world.fileAt(path);
    return file !== undefined && flagsUsedIn(scope.inFile(file)).tested.includes(`${key} ${flag}`);
  };
  return (
    flagsOf(key, scope).includes(flag) ||
    filesOf(key, scope).some(isUsing) ||
    [flag, `-${flag.slice(1)}`].some((symbol) => installedMentioning(symbol, world, ["package"]).some(isTesting))
  );
}

export function isFlagUsedByProject(key: string, flag: string, how: "given" | "tested", scope: Scope): boolean {
  const files = [...scope.filesMentioning(flag.slice(1))];
  return files.some((file) => flagsUsedIn(scope.inFile(file))[how].includes(`${key} ${flag}`));
}

const movedModules = defineDefinitionFact("moved modules", "variable", ([{ value }]) => {
  const moved = new Map<string, string[]>();
  const keyOf = (...parts: (Datum | undefined)[]): string =>
    moduleKey(symbolName(parts[0]) ?? "", symbolName(parts[1]) ?? "");
  for (const [category, ...entries] of itemsOf(quoted(value)).map(itemsOf))
    for (const [name, ...successors] of entries.map(itemsOf))
      moved.set(
        keyOf(category, name),
        successors.map((each) => keyOf(...itemsOf(each))),
      );
  return moved;
});

/** The old keys that Doom still understands, each with those that it takes instead. */
export function successorsOfModules(scope: Scope): ReadonlyMap<string, readonly string[]> {
  return movedModules("doom-obsolete-modules", scope)?.fact ?? new Map();
}
