/** Whether a mode is for one buffer or for all. */
import { isMode, keywordValue } from "../effects/declarations";
import type { Scope } from "../lisp/scope";
import { type Datum, isNil, mentions, quoted, symbolName, walk } from "../syntax/datum";
import { words } from "../syntax/text";
import { defineDefinitionFact } from "./fact";
import { optionOf } from "./options";

/** "mixed" is declared for one buffer, but its code changes all of Emacs. */
export type Reach = "major" | "buffer" | "global" | "mixed";

const GLOBAL_CHANGES = words("advice-add ad-activate global-set-key setq-default default-value run-with-idle-timer");

function isOfBuffer(state: Datum, home: Scope): boolean {
  let found = false;
  walk(state, (part) => {
    const name = symbolName(part) ?? "";
    found ||= home.stock.local.has(name) || home.has("buffer-local", name) || /local/.test(name);
  });
  return found;
}

const modeOf = defineDefinitionFact(
  "mode",
  "function",
  ([{ name, declaration, call }], home): { reach?: Reach; turnsOn?: string; parent?: string } => {
    if (call.head === "define-derived-mode") return { reach: "major", parent: symbolName(call.args[1]) };
    if (!declaration || !isMode(declaration)) return {};
    if (declaration.kind === "globalized-mode")
      return { reach: "global", turnsOn: symbolName(quoted(call.args[1]) ?? call.args[1]) };
    const global = keywordValue(declaration, ":global");
    if (global && !isNil(global)) return { reach: "global" };
    // A mode that keeps its state elsewhere reaches as far as that does.
    const state = keywordValue(declaration, ":variable");
    if (state && !isOfBuffer(state, home)) return { reach: home.has("option", name) ? "global" : "mixed" };
    const isMixed = !name.endsWith("-local-mode") && GLOBAL_CHANGES.some((change) => mentions(call.list, change));
    return { reach: isMixed ? "mixed" : "buffer" };
  },
);

/** Undefined for what no macro of Emacs's declares as a mode. */
export function reachOf(mode: string, scope: Scope): Reach | undefined {
  return modeOf(mode, scope)?.fact.reach;
}

/** Other files may have a stand-in for it, for an older Emacs. */
function parentOf(mode: string, scope: Scope): string | undefined {
  let parent = modeOf(mode, scope)?.fact.parent;
  for (const file of parent === undefined ? scope.world.filesWith("function", mode) : [])
    parent ??= modeOf(mode, scope.inFile(file))?.fact.parent;
  return parent;
}

/** A major mode and those that it derives from, whose hooks it runs. Undefined unless we know them all. */
export function ancestorsOf(mode: string, scope: Scope): string[] | undefined {
  const line = new Set([mode]);
  for (const each of line) {
    const parent = parentOf(each, scope);
    if (parent === undefined) return undefined;
    if (parent !== "nil" && parent !== "fundamental-mode") line.add(parent);
  }
  return [...line];
}

/** The hook's own file is asked, as others define a stand-in for a mode that an old Emacs lacks. */
export function isMajorModeHook(hook: string, scope: Scope): boolean {
  const mode = /^(.+-mode)(?:-common)?-hook$/.exec(hook)?.[1];
  return (
    mode !== undefined && [optionOf(hook, scope)?.home ?? scope, scope].some((home) => reachOf(mode, home) === "major")
  );
}

/** The mode that does for all buffers what this one does for one. */
export function globalModeFor(mode: string, scope: Scope): string | undefined {
  const stem = mode.replace(/(?:-minor|-local)?-mode$/, "");
  return [`global-${mode}`, `global-${stem}-mode`, `${stem}-global-mode`, `${stem}-mode`].find(
    (name) => reachOf(name, scope) === "global",
  );
}

/** The other way round. */
export function bufferModeFor(mode: string, scope: Scope): string | undefined {
  const stem = mode.replace(/^global-|(?:-global)?-mode$/g, "");
  return [modeOf(mode, scope)?.fact.turnsOn, `${stem}-local-mode`, `${stem}-mode`].find(
    (name) => name !== undefined && reachOf(name, scope) === "buffer",
  );
}
