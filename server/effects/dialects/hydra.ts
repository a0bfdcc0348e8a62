/** Hydra, and the two packages that lay its heads out in columns. */
import { type Datum, isName, itemsOf, makeQuote, makeSymbol, quoted } from "../../syntax/datum";
import { words } from "../../syntax/text";
import { defineDialect } from "../dialect";
import type { Emitter } from "../emitter";

const PARTS = words("body keymap heads hint nil");

/** What a head's own function is named after: its command, or the keys of a form. */
function titleOf(keys: Datum | undefined, command: Datum | undefined): string | undefined {
  const named = quoted(command) ?? command;
  if (isName(named)) return named.name;
  return command?.kind === "list" && keys?.kind === "string" ? `lambda-${keys.value}` : undefined;
}

/** Each head is `(KEYS COMMAND HINT PROPERTIES...)`. */
function readHydra(names: readonly Datum[], options: Datum | undefined, heads: readonly Datum[], emit: Emitter): void {
  const made = (part: string): void => {
    for (const name of names.filter(isName)) emit.define("macro-made", makeSymbol(`${name.name}/${part}`, name));
  };
  for (const part of PARTS) made(part);
  for (const name of names) emit.define("macro-made", name);
  emit.later(itemsOf(options));
  for (const [keys, command] of heads.map(itemsOf)) {
    const target = isName(command) ? makeQuote(command) : undefined;
    if (keys?.kind === "string") emit.key({ notation: "kbd", keys, target, routes: [] });
    const title = titleOf(keys, command);
    if (title) for (const suffix of ["", "-and-exit"]) made(title + suffix);
    if (command && !target) emit.later([command]);
  }
}

/** `("TITLE" (HEAD...) "TITLE" (HEAD...)...)`. */
function headsInColumns(columns: Datum | undefined): Datum[] {
  return itemsOf(columns).flatMap((column, index) => (index % 2 === 1 ? itemsOf(column) : []));
}

export const hydra = defineDialect({
  home: /^(?:hydra|pretty-hydra|major-mode-hydra)$/,
  macros: {
    "defhydra defhydra+": ({ args: [name, options, ...heads] }, emit) =>
      isName(name) && readHydra([name], options, heads, emit),
    "pretty-hydra-define pretty-hydra-define+": ({ args: [name, options, columns] }, emit) =>
      isName(name) && readHydra([name], options, headsInColumns(columns), emit),
    "major-mode-hydra-define major-mode-hydra-define+": ({ args: [modes, options, columns] }, emit) => {
      const names = [modes, ...itemsOf(modes)].filter(isName);
      const hydras = names.map((mode) => makeSymbol(`major-mode-hydras/${mode.name}`, mode));
      readHydra(hydras, options, headsInColumns(columns), emit);
    },
  },
});
