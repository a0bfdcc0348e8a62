/** The standard arguments of `:initialize`. */
import { byName, type Topic } from "./topic";

interface Initializer extends Topic {
  /** When it calls `:set` as the `defcustom` is evaluated: for the default, a saved value, or one that is set already. */
  readonly setsFor: readonly ("default" | "saved" | "bound")[];
}

const node = "(elisp)Variable Definitions";

export const INITIALIZERS = byName<Initializer>([
  {
    name: "custom-initialize-reset",
    setsFor: ["default", "saved", "bound"],
    node,
    summary: "Always calls `:set`, and keeps a value that the variable already has. This is the default.",
    details:
      "- Unbound: calls `:set` with the default.\n- With a saved value: calls `:set` with that.\n- Already bound: reads the value with `:get` and passes it to `:set`.\n\nChoose it when the setter's effects must also follow from a `setq` made before loading.",
  },
  {
    name: "custom-initialize-default",
    setsFor: [],
    node,
    summary: "Stores the first value directly, and never calls `:set` or `:get`.",
    details:
      "- Unbound: stores the default.\n- With a saved value: stores that, also without `:set`.\n- Already bound: does nothing.\n\nChoose it when loading must have no side effects, or when the setter needs code further down. Global minor modes use it.",
  },
  {
    name: "custom-initialize-set",
    setsFor: ["default", "saved"],
    node,
    summary: "Calls `:set` only if the variable is unbound, and never calls `:get`.",
    details:
      "- Unbound: calls `:set` with the default.\n- With a saved value: calls `:set` with that.\n- Already bound: does nothing.\n\nChoose it when the setter must not run again on reloading the file.",
  },
  {
    name: "custom-initialize-changed",
    setsFor: ["saved", "bound"],
    node,
    summary: "Calls `:set` only if the user has set or saved a value.",
    details:
      "- Unbound: stores the default directly.\n- With a saved value: calls `:set` with that.\n- Already bound: reads the value with `:get` and passes it to `:set`.\n\nChoose it when the default needs no set-up but other values do.",
  },
  {
    name: "custom-initialize-delay",
    setsFor: ["default", "saved", "bound"],
    node,
    summary: "Waits until Emacs has started, then acts as `custom-initialize-reset`.",
    details:
      "- Unbound: calls `:set` with the default.\n- With a saved value: calls `:set` with that.\n- Already bound: reads the value with `:get` and passes it to `:set`.\n\nChoose it in preloaded or autoloaded code whose default depends on the machine that runs it. After start-up there is no delay.",
  },
  {
    name: "custom-initialize-after-file-load",
    setsFor: [],
    since: 31,
    node,
    summary: "Waits until the file has loaded, then acts as `custom-initialize-set`.",
    details:
      "- Unbound: calls `:set` with the default.\n- With a saved value: calls `:set` with that.\n- Already bound: does nothing, and never calls `:get`.\n\nChoose it when the setter needs functions defined further down.",
  },
]);

export const DEFAULT_INITIALIZER = "custom-initialize-reset";
