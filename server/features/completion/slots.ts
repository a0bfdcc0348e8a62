/** Completion of the names that effects take: options, hooks, functions, commands, keymaps, faces, themes, features. */

import type { Effect } from "../../effects/effect";
import { HOOK_ENDING } from "../../emacs/calls";
import { isCommand } from "../../facts/functions";
import type { Definition, NameKind } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { projectNames } from "../../names/similar";
import { isWrittenAs, type Slot, type SlotKind, slotsOf } from "../slots";
import { asString, type Item, withQuote } from "./items";
import { itemsAmong } from "./names";
import type { Probe } from "./probe";

interface Source {
  readonly kinds: readonly [NameKind, ...NameKind[]];
  /** What the names end in, by convention. */
  readonly pattern?: RegExp;
  readonly usual?: RegExp;
  /** Where the slot is evaluated. */
  readonly quote?: string;
}

const SOURCES: Readonly<Record<SlotKind, Source>> = {
  variable: { kinds: ["option"] },
  hook: { kinds: ["option", "variable"], pattern: HOOK_ENDING, usual: /-mode-hook$/, quote: "'" },
  keymap: { kinds: ["variable"], pattern: /-(?:key)?map$/, usual: /-mode-map$/ },
  function: { kinds: ["function"], usual: /-mode$/, quote: "#'" },
  command: { kinds: ["function"], quote: "#'" },
  face: { kinds: ["face"] },
  theme: { kinds: ["theme"], quote: "'" },
  feature: { kinds: ["feature"], quote: "'" },
  file: { kinds: ["feature"] },
};

/** Those of the package that the form configures, then the workspace's. */
function namesAtHand(kind: NameKind, all: ReadonlySet<string>, { context }: Effect, scope: Scope): string[] {
  const feature = kind === "feature" ? undefined : (context.package ?? context.after.at(-1));
  if (!feature) return projectNames(kind, scope);
  const [file] = scope.world.filesWith("feature", feature);
  const prefix = `${feature}-`;
  return [
    ...(file ? scope.inFile(file).localNames(kind) : []),
    ...[...all].filter((name) => name.startsWith(prefix)),
    ...projectNames(kind, scope),
  ];
}

export function itemsFor(holds: SlotKind, effect: Effect, { typed, scope }: Probe, suffix = ""): Item[] {
  const { kinds, pattern, usual } = SOURCES[holds];
  const further = kinds.map((kind) => scope.names(kind));
  const near = kinds.flatMap((kind, index) => namesAtHand(kind, further[index] ?? new Set(), effect, scope));
  const noun = holds === "variable" || holds === "file" ? undefined : holds;
  const fits = ({ symbol }: Definition): boolean => holds !== "command" || isCommand(symbol, scope) !== false;
  return itemsAmong(near, kinds[0], typed, scope, { further, fits, pattern, usual, suffix, noun });
}

/** Undefined when the marker is no name of these effects. */
export function itemsInSlots(effects: readonly Effect[], probe: Probe): Item[] | undefined {
  const { symbol } = probe;
  const here = effects.flatMap(slotsOf).filter((slot) => slot.expression === symbol || isWrittenAs(slot, symbol));
  // A dialect autoloads the functions that it binds, but the binding says more of them.
  const slot: Slot | undefined = here.find(({ effect }) => effect.kind !== "load") ?? here[0];
  if (!slot) return undefined;
  const items = itemsFor(slot.holds, slot.effect, probe, slot.suffix);
  if (slot.holds === "file") return items.map(asString);
  const quote = slot.expression === symbol ? SOURCES[slot.holds].quote : undefined;
  const named = slot.holds === "feature" ? items.map((item) => ({ ...item, string: item.label })) : items;
  return quote ? withQuote(named, quote) : named;
}
