import type { KeyUse } from "../../effects/effect";
import { type Binding, findBinding } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { timelineOf } from "../../startup/timeline";
import { argumentOf, isName, itemsOf, mentions, type Span } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { insert } from "../../syntax/text";
import { isPrefixCommand } from "../keys/targets";
import { isLive } from "../overrides/contest";
import { defineRule, type Fix } from "../rule";

export const loopOverKeymapNames = defineRule({
  code: "loop-over-keymap-names",
  severity: "error",
  doc: {
    what: "Finds a loop over keymaps' names, or a function that start-up calls with one, which binds keys in the name as if it were the keymap.",
    why: "The variable holds a symbol, and Emacs signals wrong-type-argument.",
    fileName: "init.el",
    bad: `(dolist (map '(text-mode-map prog-mode-map))\n  (keymap-set map "C-c n" #'ignore))`,
    good: `(dolist (map (list text-mode-map prog-mode-map))\n  (keymap-set map "C-c n" #'ignore))`,
  },
  key(use, { scope, report }) {
    const { map, context } = use;
    const loop = writtenLoopOf(use);
    if (!map || !loop || context.caught || ["setq", "setf"].some((head) => mentions(loop.owner, head))) return;
    const name = itemsOf(argumentOf(loop.each, "quote"))
      .filter(isName)
      .find(({ name }) => isOnlyVariable(name, scope));
    if (name)
      report(map, sentence(name.name), {
        related: [{ span: name, message: "The quote keeps it a name." }],
        fix: map.computed ? undefined : takeValue(map),
      });
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    for (const write of withinAllowance(timelineOf(scope).writesIn(scope.file))) {
      if (write.kind !== "key" || write.effect.kind !== "key" || write.nameForMap === undefined) continue;
      const { map, context } = write.effect;
      if (!map || map.computed || context.caught || !isLive(write) || writtenLoopOf(write.effect)) continue;
      // A test may tell names from keymaps.
      if (write.conditions.length > 0 || !isOnlyVariable(write.nameForMap, scope)) continue;
      report(write.place.form.inFile(map), sentence(write.nameForMap), {
        related: write.through.slice(-1).map((place) => ({ ...place, message: "It is called from here." })),
      });
    }
  },
});

/** One over a quoted list, which can be judged wherever it stands. */
function writtenLoopOf({ map, takesMapName, routes, context }: KeyUse): Binding | undefined {
  const loop = isName(map) && !takesMapName && !routes ? findBinding(context.bindings, map.name) : undefined;
  return argumentOf(loop?.each, "quote") ? loop : undefined;
}

/** A prefix command's name stands for its keymap. */
function isOnlyVariable(name: string, scope: Scope): boolean {
  return name.endsWith("map") && scope.has("variable", name) && !isPrefixCommand(name, scope);
}

function sentence(name: string): string {
  return `This is the symbol \`${name}\` and not its keymap, so Emacs signals an error.`;
}

function takeValue({ start, end }: Span): Fix {
  return { title: "Take the symbol's value", edits: [insert(start, "(symbol-value "), insert(end, ")")] };
}
