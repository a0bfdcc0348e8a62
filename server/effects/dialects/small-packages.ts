/** Packages with a form or two that configurations often use. */
import {
  cdr,
  isCons,
  isKeyword,
  isName,
  itemsOf,
  makeQuote,
  makeSymbol,
  makeUnknown,
  quoted,
} from "../../syntax/datum";
import { defineDialect } from "../dialect";
import { postponed } from "./idioms";

export const smallPackages = defineDialect({
  home: /^(?:elpaca|el-get-bundle|hydra|meow-helpers|key-chord)$/,
  functions: {
    "key-chord-define-global key-chord-define-local key-chord-define": ({ head, args }, emit) => {
      const map = head === "key-chord-define" ? args[0] : undefined;
      const [chord, target] = args.slice(map ? 1 : 0);
      // A chord is two characters pressed together, in no notation of Emacs's.
      if (chord) emit.key({ notation: "raw", keys: makeUnknown(chord), map, target });
    },
    [`meow-normal-define-key meow-leader-define-key meow-motion-define-key meow-motion-overwrite-define-key
      meow-define-keys`]: ({ args }, emit) => {
      for (const pair of args.map(quoted))
        if (isCons(pair)) emit.key({ notation: "kbd", keys: pair.items[0], target: makeQuote(cdr(pair)) });
    },
  },
  macros: {
    // The body runs once the package is installed. Start-up knows when Elpaca comes to its queue.
    "elpaca el-get-bundle": ({ head, args }, emit) =>
      (head === "elpaca" ? emit : postponed(emit)).run(
        args.filter((_, index) => index > 0 && !isKeyword(args[index - 1])),
      ),
    "defhydra defhydra+": ({ args: [name, options, ...heads] }, emit) => {
      if (!isName(name)) return;
      const made = (part: string): void => emit.define("macro-made", makeSymbol(`${name.name}/${part}`, name));
      for (const part of ["body", "keymap", "heads", "hint", "nil"]) made(part);
      emit.define("macro-made", name);
      emit.later(itemsOf(options));
      for (const [keys, command] of heads.map(itemsOf)) {
        if (keys?.kind === "string") emit.key({ notation: "kbd", keys });
        if (isName(command)) for (const suffix of ["", "-and-exit"]) made(command.name + suffix);
        else if (command) emit.later([command]);
      }
    },
  },
});
