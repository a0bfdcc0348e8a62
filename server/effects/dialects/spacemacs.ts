/** Spacemacs: its leader keys, which evil-leader has too, and its ways to hook in. */
import { isName, makeQuote, makeSymbol, quoted, symbolName } from "../../syntax/datum";
import { defineDialect, type ReadCall } from "../dialect";
import { bindPairs } from "./evil";
import { eachOf, postponed } from "./idioms";
import { splitAtKeywords } from "./use-package-form";

/** With `isForMode`, a mode's name comes first. */
function leaderKeys(isForMode: boolean): ReadCall {
  return ({ head, args }, emit) => {
    const owner = isForMode ? symbolName(quoted(args[0])) : "default";
    const routes = owner === undefined ? [] : [{ keymap: `${head.split("/")[0]}-${owner}-map` }];
    bindPairs(args.slice(isForMode ? 1 : 0), emit, { notation: "kbd", routes });
  };
}

export const spacemacs = defineDialect({
  functions: {
    "spacemacs/set-leader-keys evil-leader/set-key": leaderKeys(false),
    "spacemacs/set-leader-keys-for-major-mode spacemacs/set-leader-keys-for-minor-mode evil-leader/set-key-for-mode":
      leaderKeys(true),
    "spacemacs/add-to-hooks": ({ args: [callee, hooks] }, emit) => {
      for (const hook of eachOf(hooks)) if (hook !== hooks) emit.hook(hook, callee);
    },
    "spacemacs/add-to-hook": ({ args: [hook, functions] }, emit) => {
      for (const callee of eachOf(functions)) emit.hook(hook, callee === functions ? undefined : callee);
    },
  },
  macros: {
    "spacemacs|use-package-add-hook": ({ args: [name, ...rest] }, emit) => {
      for (const { forms } of splitAtKeywords(rest)) emit.with({ package: symbolName(name) }).later(forms);
    },
    "spacemacs|do-after-display-system-init": ({ args }, emit) => postponed(emit).run(args),
    "spacemacs|add-toggle": ({ args: [name, ...rest] }, emit) => {
      if (!isName(name)) return;
      for (const suffix of ["", "-p", "-on", "-off", "-status"])
        emit.define("macro-made", makeSymbol(`spacemacs/toggle-${name.name}${suffix}`, name));
      for (const { keyword, forms } of splitAtKeywords(rest)) if (/^:o(?:n|ff)$/.test(keyword.name)) emit.later(forms);
    },
    "evilified-state-evilify-map": ({ args: [map, ...rest] }, outer) => {
      const sections = splitAtKeywords(rest);
      const feature = sections.find(({ keyword }) => keyword.name === ":eval-after-load")?.forms[0];
      const emit = feature ? outer.afterLoading([makeQuote(feature)]) : outer;
      for (const { keyword, forms } of sections) {
        if (!keyword.name.endsWith("bindings")) continue;
        emit.run(forms);
        bindPairs(forms, emit, { notation: "raw", map, routes: [{ state: "evilified" }] });
      }
    },
  },
});
