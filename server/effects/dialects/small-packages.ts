/** Packages with a form or two that configurations often use. */
import { cdr, isCons, isKeyword, makeQuote, makeUnknown, quoted } from "../../syntax/datum";
import { defineDialect } from "../dialect";
import { postponed } from "./idioms";

export const smallPackages = defineDialect({
  home: /^(?:elpaca|el-get-bundle|meow-helpers|key-chord)$/,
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
  },
});
