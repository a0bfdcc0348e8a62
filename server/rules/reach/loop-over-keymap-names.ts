import { findBinding } from "../../lisp/context";
import { argumentOf, isName, itemsOf, mentions } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { isPrefixCommand } from "../keys/targets";
import { defineRule } from "../rule";

export const loopOverKeymapNames = defineRule({
  code: "loop-over-keymap-names",
  severity: "error",
  doc: {
    what: "Finds a loop over a quoted list of keymaps' names that binds keys in each as if it were the keymap.",
    why: "The variable holds a symbol, and Emacs signals wrong-type-argument.",
    fileName: "init.el",
    bad: `(dolist (map '(text-mode-map prog-mode-map))\n  (keymap-set map "C-c n" #'ignore))`,
    good: `(dolist (map (list text-mode-map prog-mode-map))\n  (keymap-set map "C-c n" #'ignore))`,
  },
  key({ map, takesMapName, routes, context }, { scope, report }) {
    const loop = isName(map) && !takesMapName && !routes ? findBinding(context.bindings, map.name) : undefined;
    const names = itemsOf(argumentOf(loop?.each, "quote"));
    if (!map || !loop || context.caught || ["setq", "setf"].some((head) => mentions(loop.owner, head))) return;
    // A prefix command's name stands for its keymap.
    const name = names.filter(isName).find(({ name }) => /map$/.test(name) && !isPrefixCommand(name, scope));
    if (!name || !scope.has("variable", name.name)) return;
    report(map, `This is the symbol \`${name.name}\` and not its keymap, so Emacs signals an error.`, {
      related: [{ span: name, message: "The quote keeps it a name." }],
      fix: map.computed
        ? undefined
        : { title: "Take the symbol's value", edits: [insert(map.start, "(symbol-value "), insert(map.end, ")")] },
    });
  },
});
