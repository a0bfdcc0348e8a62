import type { KeyUse } from "../../effects/effect";
import { didYouMean } from "../../emacs/spelling";
import { findBinding } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { isName, quoted, type Sym } from "../../syntax/datum";
import { escapeRegExp } from "../../syntax/text";
import { isKnownVariable, mayBeDerived, mayBeOfMissingPackage, wholeLibraryOf } from "../absence";
import { removeQuote, rewrite, safe } from "../fixes";
import { slipFor } from "../meant-name";
import { type Check, defineRule } from "../rule";
import { projectMatches } from "../text-evidence";
import { isPrefixCommand } from "./targets";

const MAP_ENDING = /-(?:key)?map$/;

export const badKeymap = defineRule({
  code: "bad-keymap",
  severity: "error",
  doc: {
    what: "Finds a key that is bound in what is no keymap: a quoted name, a mode or its hook, a slip, or a name that its library does not have.",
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
    if (!MAP_ENDING.test(name.name) || isPrefixCommand(name.name, scope) || !isKnownVariable(name.name, scope)) return;
    if (isMadeByProject(name.name, scope)) return;
    report(map, "This needs the keymap itself, and with the quote it gets a symbol; Emacs signals an error.", {
      fix: safe(removeQuote(text, map, name)),
    });
  },
});

function isMadeByProject(name: string, scope: Scope): boolean {
  const heads = "setq|setq-local|defvar|fset|defalias|define-prefix-command|let\\*?\\s+\\(\\(";
  return projectMatches(
    name,
    String.raw`(?:\((?:${heads})|:prefix-(?:map|command))\s*'?${escapeRegExp(name)}[\s)]`,
    scope,
  );
}

/** Returns whether it has reported. */
function checkName(map: Sym, { context, map: expression }: KeyUse, { scope, report }: Check): boolean {
  const { name } = map;
  const mode = /^(.+-mode)(?:-hook)?$/.exec(name)?.[1];
  let [reason, meant]: (string | undefined)[] = [];
  if (mode) {
    // Under a quote, some dialects take a minor mode for its keymap.
    if (map !== expression || !isKnownVariable(`${mode}-map`, scope)) return false;
    [reason, meant] = [`\`${name}\` is the ${mode === name ? "mode" : "hook"} and not its keymap`, `${mode}-map`];
  } else {
    if (
      !name.includes("-") ||
      scope.mayExist("variable", name) ||
      scope.has("function", name) ||
      mayBeDerived(name, scope)
    )
      return false;
    const stem = name.replace(/(?:-mode)?-(?:key)?map$/, "");
    const variant = ["-mode-map", "-map", "-keymap", "-mode-keymap"]
      .map((ending) => stem + ending)
      .find((other) => isKnownVariable(other, scope));
    // A mode that is written by hand or by a macro may make its keymap out of our sight.
    const isOfMode = name.endsWith("-mode-map") && scope.has("macro-made", name.slice(0, -"-map".length));
    meant =
      variant && !mayBeOfMissingPackage(name, variant, scope, context)
        ? variant
        : slipFor(name, ["variable"], scope, context, (other) => /map/.test(other));
    const library = meant || !MAP_ENDING.test(name) ? undefined : wholeLibraryOf(name, scope, context);
    if (isOfMode || (!meant && !library) || isMadeByProject(name, scope)) return false;
    reason = `${library ? `\`${library}\` has` : "There is"} no keymap \`${name}\``;
  }
  report(map, `${reason}, so Emacs signals an error.${didYouMean(meant)}`, { fix: rewrite(map, meant) });
  return true;
}
