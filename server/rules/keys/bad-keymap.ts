import type { KeyUse } from "../../effects/effect";
import { didYouMean } from "../../emacs/spelling";
import { findBinding } from "../../lisp/context";
import { isDefined, MAP_ENDING } from "../../names/kinds";
import { missingName } from "../../names/missing";
import { isName, quoted, type Sym } from "../../syntax/datum";
import { removeQuote, rewrite, safe } from "../fixes";
import { reportMissing } from "../missing";
import { type Check, defineRule } from "../rule";
import { isMadeCommand, isPrefixCommand } from "./targets";

export const badKeymap = defineRule({
  code: "bad-keymap",
  severity: "error",
  doc: {
    what: "Finds a key that is bound in what is no keymap: a quoted name, a mode or its hook, a slip, or a name that is [nowhere](configuration.md#names-that-do-not-exist).",
    why: "Emacs signals an error, at once or when the package loads.",
    bad: `(keymap-set 'text-mode-map "C-c n" #'ignore)`,
    good: `(keymap-set text-mode-map "C-c n" #'ignore)`,
  },
  key(use, check) {
    const { map, takesMapName, context } = use;
    const { scope, text, report } = check;
    const inner = quoted(map);
    const name = inner ?? map;
    if (!map || !isName(name) || (!inner && findBinding(context.bindings, name.name))) return;
    if (context.guards.includes(name.name) || checkName(name, use, check) || !inner || takesMapName || map.computed)
      return;
    // A prefix command's name stands for its keymap.
    if (!MAP_ENDING.test(name.name) || isPrefixCommand(name.name, scope) || !isDefined("keymap", name.name, scope))
      return;
    if (isMadeCommand(name.name, scope)) return;
    report(map, "This needs the keymap itself, and with the quote it gets a symbol; Emacs signals an error.", {
      fix: safe(removeQuote(text, map, name)),
    });
  },
});

/** Returns whether it has reported. */
function checkName(map: Sym, { context, map: expression, awaitsMap }: KeyUse, check: Check): boolean {
  const { name } = map;
  const { scope, report } = check;
  const mode = /^(.+-mode)(?:-hook)?$/.exec(name)?.[1];
  if (mode) {
    const meant = `${mode}-map`;
    // Under a quote, some dialects take a minor mode for its keymap.
    if (map !== expression || !isDefined("keymap", meant, scope)) return false;
    const statement = `\`${name}\` is the ${mode === name ? "mode" : "hook"} and not its keymap`;
    report(map, `${statement}, so Emacs signals an error.${didYouMean(meant)}`, { fix: rewrite(map, meant) });
    return true;
  }
  // Some dialects also take the name of a state or of a prefix command.
  if (!name.includes("-") || scope.has("function", name)) return false;
  const missing = missingName("keymap", name, scope, context);
  if (!missing || (missing.evidence !== "slip" && !MAP_ENDING.test(name))) return false;
  // A dialect that waits for the keymap waits for ever, without a word.
  const outcome = awaitsMap === true ? "the keys are never bound" : "Emacs signals an error";
  const isQuiet = missing.evidence === "installation" && (awaitsMap === true || !context.atLoad);
  reportMissing(map, missing, outcome, check, isQuiet ? { severity: "warning" } : {});
  return true;
}
