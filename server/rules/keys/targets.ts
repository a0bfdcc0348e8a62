/** What a key is bound to, and whether its keymap is one whose keys run commands. */

import type { KeyUse } from "../../effects/effect";
import { MAPS_OF_FUNCTIONS, MAPS_WITHOUT_COMMANDS } from "../../emacs/calls";
import { variableOf } from "../../facts/variables";
import { findBinding } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import { cdr, type Datum, headName, isCons, isName, itemsOf, quoted, symbolName } from "../../syntax/datum";
import type { Check } from "../rule";

const MAP_OF_COMMANDS = /(?:mode|state|prefix|command|global|repeat|leader)-(?:key)?map$|^(?:ctl-x|minibuffer)-/;
const MAKES_COMMAND =
  /^(?:advice-add|define-advice|defadvice|put|function-put|fset|defalias|define-prefix-command|:prefix.*)$/;
/** Their bindings are properties of the keymap, and no commands. */
const PSEUDO_KEYS = /follow-link|^\[?t\]?$|which-key/;

/** The target's value, without the label or the menu item around it. */
export function commandOf({ target, context }: KeyUse, scope: Scope): Datum | undefined {
  if (!target || (isName(target) && !findBinding(context.bindings, target.name))) return undefined;
  const value = evaluate(target, scope, context);
  if (headName(value) === "menu-item")
    return itemsOf(value).some((item) => symbolName(item) === ":filter") ? undefined : itemsOf(value)[2];
  return isCons(value) && value.items[0].kind === "string" ? cdr(value) : value;
}

/** The library of this keymap also gives its name a function, which it often does within the keymap's own value. */
export function isPrefixCommand(map: string, scope: Scope): boolean {
  return scope.has("function", map) || variableOf(map, scope)?.fact.isPrefixCommand === true;
}

/** Undefined for a package's own kind of keymap, whose keys it may look up and call as it likes. */
export function takesCommands(
  { map, keys, context, isGlobal }: KeyUse,
  { scope, form, text }: Check,
): boolean | undefined {
  if (PSEUDO_KEYS.test(text.slice(keys.start, keys.end))) return false;
  if (isGlobal || /^current-(?:local|global)-map$/.test(headName(map) ?? "")) return true;
  const written = symbolName(quoted(map) ?? map);
  const isBeingDefined = written === undefined || findBinding(context.bindings, written) !== undefined;
  const name = isBeingDefined ? (/^defvar|^defconst/.test(form?.head ?? "") ? form?.words.name : undefined) : written;
  if (name === undefined) return (!map && scope.role === "configuration") || undefined;
  if (MAPS_WITHOUT_COMMANDS.test(name)) return false;
  if (MAPS_OF_FUNCTIONS.test(name)) return undefined;
  return MAP_OF_COMMANDS.test(name) || (scope.role === "configuration" && scope.has("variable", name)) || undefined;
}

/** Advice, a property or a definition that is made in a function can each turn a name into a command. */
export function isMadeCommand(name: string, scope: Scope): boolean {
  return projectHas(name, scope, ({ before = "" }) => MAKES_COMMAND.test(before));
}
