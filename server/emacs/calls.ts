/** How Emacs calls a function from a key or a hook, where no Lisp definition shows it. */
import { once } from "../syntax/memo";
import { words } from "../syntax/text";
import type { Stock } from "./stock";

/** The hooks that C code runs, by the number of arguments. */
const RUN_FROM_C = [
  `buffer-list-update-hook change-major-mode-hook echo-area-clear-hook first-change-hook kill-buffer-hook
   kill-buffer-query-functions kill-emacs-hook kill-emacs-query-functions menu-bar-update-hook minibuffer-exit-hook
   minibuffer-setup-hook mouse-leave-buffer-hook post-command-hook post-gc-hook post-self-insert-hook pre-command-hook
   window-configuration-change-hook window-state-change-hook auto-save-hook completion-at-point-functions`,
  `after-delete-frame-functions delete-frame-functions delete-terminal-functions fontification-functions
   window-buffer-change-functions window-selection-change-functions window-size-change-functions
   window-state-change-functions`,
  "before-change-functions window-scroll-functions",
  "after-change-functions",
];

const C_HOOKS = once(
  () => new Map(RUN_FROM_C.flatMap((names, count) => words(names).map((name) => [name, count] as const))),
);

/** Emacs runs some hooks that it never declares. */
export function isRunByEmacs(hook: string, stock: Stock): boolean {
  return C_HOOKS().has(hook) || stock.hooks.has(hook);
}

export function argumentsFromEmacs(hook: string, stock: Stock): number | undefined {
  const count = C_HOOKS().get(hook) ?? Number(stock.hooks.get(hook));
  return Number.isNaN(count) ? undefined : count;
}

/** Each minor mode runs the first two, Doom and Spacemacs the third, and `unload-feature` the last. */
export const UNDECLARED_HOOK = /-(?:mode-(?:on|off|local-vars)|unload)-hook$/;

/** Keymaps in which a symbol is an answer or a key, and need be no function. */
export const MAPS_WITHOUT_COMMANDS =
  /(?:translation|decode|function-key|alternatives|replace|y-or-n-p|predicate|answer|query)-(?:key)?map$|^iso-transl/;

/** Keymaps whose keys may run plain functions. */
export const MAPS_OF_FUNCTIONS = /^embark-|action/;

/** Commands for a menu or the mouse that people put on keys, each with its counterpart for the keyboard. */
export const FOR_KEYBOARD: ReadonlyMap<string, string> = new Map([
  ["kill-this-buffer", "kill-current-buffer"],
  ["mouse-delete-window", "delete-window"],
  ["mouse-delete-other-windows", "delete-other-windows"],
  ["mouse-yank-at-click", "yank"],
]);

export const HOOK_ENDING = /-(?:hooks?|functions)$/;
