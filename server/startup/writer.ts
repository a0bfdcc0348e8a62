/** Works out what each write of start-up writes, and what that sets off. */

import type { Setting } from "../effects/effect";
import { MAJOR_MODE_HOOKS } from "../emacs/start-up";
import { Scope } from "../lisp/scope";
import { isName, mentions, quoted } from "../syntax/datum";
import type { Calls } from "./calls";
import type { WriteEvent } from "./events";
import { type Entry, placeOf, under } from "./frame";
import type { Trace } from "./trace";
import type { Values } from "./values";

const SAVES_IN_USER_THEME = /^custom-set-variables$|^customize-s.*-variable$/;

export class Writer {
  /** Of each variable and mode. */
  readonly last = new Map<string, Entry>();
  /** The last setting of each variable through Customize. */
  readonly #customized = new Map<string, Entry>();

  constructor(
    private readonly trace: Trace,
    private readonly values: Values,
    private readonly calls: Calls,
  ) {}

  write({ effect, inputs }: WriteEvent, entry: Entry): void {
    const evaluated = effect.kind === "setting" ? inputs.slice(0, 1) : inputs;
    entry.values = evaluated.map((input) => input && this.calls.evaluate(input, entry));
    const [first] = entry.values;
    const name = effect.kind !== "key" && isName(first) ? first.name : undefined;
    entry.name = name;
    if (effect.kind === "load" && effect.how === "theme") {
      if (effect.call.head !== "disable-theme") this.#restoreCustomized(entry);
    } else if (name === undefined) {
      if (effect.kind === "setting" && entry.phase !== "later") this.values.forgetAll(entry.index);
    } else if (effect.kind === "setting") this.#set(name, effect, entry);
    else if (effect.kind === "hook") this.#hook(name, effect.removes, entry);
    else if (effect.kind === "load") this.#mode(name, entry);
    else if (effect.kind === "face" && !effect.attributes) this.trace.give(name, entry);
  }

  #set(written: string, setting: Setting, entry: Entry): void {
    const { via, value: expression, call } = setting;
    const { world } = this.trace;
    if (via !== "element") this.trace.give(written, entry);
    if (entry.frame.shadowed.includes(written)) return;
    const name = world.has("alias", written) ? new Scope(entry.form.file, world).resolveAlias(written) : written;
    const [given, value] = this.values.set(entry, name, setting);
    const buildsOn =
      via === "element" || (expression !== undefined && !quoted(expression) && mentions(expression, written));
    [entry.name, entry.values, entry.result] = [name, [entry.values?.[0], given], { value, buildsOn }];
    this.last.set(name, entry);
    if (SAVES_IN_USER_THEME.test(call.head)) this.#customized.set(name, entry);
  }

  #hook(name: string, removes: boolean, entry: Entry): void {
    const { hooks } = this.calls;
    this.trace.give(name, entry);
    this.values.forget(name, entry);
    hooks.note(name, entry, removes);
    // What it waited for may have loaded in time for the hook after all.
    if (entry.phase === "later" && hooks.hasRun(name) && !removes) this.calls.runFromHook(entry, entry, true);
  }

  /** A mode runs its hook, a global one also that of its buffers, and a major one those of its ancestors. */
  #mode(name: string, entry: Entry): void {
    const { world } = this.trace;
    this.values.forget(name, entry);
    this.last.set(name, entry);
    const isMajor = !world.has("option", name) && !world.has("variable", name);
    const hooks = [name, name.replace(/(^|-)global-/, "$1")].map((mode) => `${mode}-hook`);
    for (const hook of new Set(isMajor ? [...hooks, ...MAJOR_MODE_HOOKS] : hooks))
      this.calls.runHook(hook, entry, true);
  }

  /** Enabling any theme enables the user's own anew. */
  #restoreCustomized(theme: Entry): void {
    for (const [name, saved] of this.#customized) {
      if (this.last.get(name) === saved || !saved.result) continue;
      const entry = this.trace.note(saved.event, {
        ...under(theme.frame, ...saved.frame.conditions),
        form: saved.form,
      });
      [entry.name, entry.values, entry.result] = [name, saved.values, { ...saved.result, restoredBy: placeOf(theme) }];
      this.values.restore(name, saved.result.value, entry);
      if (!entry.frame.conditional) this.last.set(name, saved);
    }
  }
}
