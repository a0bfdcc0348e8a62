/** What a form does that matters to start-up: what it loads, calls, writes and needs. */

import { Analysis } from "../effects/analysis";
import { callOf } from "../effects/dialects/idioms";
import { isGiven } from "../effects/dialects/loading";
import { type Effect, isEffect, type Load, type Setting } from "../effects/effect";
import { featureOf } from "../effects/emitter";
import { CALLING_ARGUMENTS, CHANGING_IN_PLACE, GIVING_A_PART } from "../emacs/start-up";
import { primitive } from "../emacs/stock";
import { evaluatedIn, READS_SECOND } from "../lisp/arguments";
import { type Call, type Context, findBinding } from "../lisp/context";
import type { Scope } from "../lisp/scope";
import { SPECIAL_FORMS } from "../lisp/special-forms";
import { LOADING_ORG } from "../source/org/loaders";
import type { Form } from "../source/source-file";
import {
  type Datum,
  headName,
  isName,
  itemsOf,
  makeQuote,
  makeSymbol,
  makeUnknown,
  pairs,
  quoted,
  type Sym,
  symbolName,
} from "../syntax/datum";
import { changesKeymap, keyInputs } from "./key-writes";
import type { Libraries, UsedKind } from "./libraries";

export interface Happening {
  readonly call: Call;
  readonly context: Context;
}

/** The code signals an error unless the name is defined by then, as it is not in every Emacs. */
export interface Use extends Happening {
  readonly is: "use";
  readonly kind: UsedKind;
  readonly symbol: Sym;
}

export interface WriteEvent extends Happening {
  readonly is: "write";
  readonly effect: Effect;
  /** Expressions. The first gives the name, or the keys; writes.ts reads the values of the rest. */
  readonly inputs: readonly (Datum | undefined)[];
}

export interface LoadEvent extends Happening, Pick<Load, "target" | "isOptional"> {
  readonly is: "load";
  readonly how: "require" | "file" | "theme";
}

export type Event =
  | Use
  | WriteEvent
  | LoadEvent
  | (Happening &
      (
        | { readonly is: "call"; readonly name: string }
        /** A call that runs its first argument. */
        | { readonly is: "apply" }
        | { readonly is: "let" }
        | { readonly is: "declare"; readonly name: string }
        | { readonly is: "autoload"; readonly name: string; readonly feature: string | undefined }
        /** The configuration's own code, which may do anything. */
        | { readonly is: "unknown"; readonly reason: string }
      ));

/** Their first argument is a name, which a loop or a caller may supply. */
const TAKING_A_NAME =
  /^(?:set|set-(?:variable|default.*|face-.*)|customize-s.*|add-to-(?:ordered-)?list|(?:add|remove)-hook|require|face-spec-set)$/;

/** Customize keeps the value's expression, and evaluates it only once the option is defined. */
export function isStored({ via, call }: Setting): boolean {
  return via === "customize" && !/^customize-|^setq!$/.test(call.head);
}

function computesName({ head, args: [first] }: Call): boolean {
  const isComputed = first !== undefined && !quoted(first) && headName(first) !== "make-local-variable";
  return isComputed && TAKING_A_NAME.test(head);
}

/** The variables whose values an argument is, or is a part of. */
function variablesUnder(place: Datum | undefined): Sym[] {
  if (isName(place)) return [place];
  const index = GIVING_A_PART.get(headName(place) ?? "");
  return index === undefined ? [] : variablesUnder(itemsOf(place)[index + 1]);
}

/** The variables that a call changes in a way that no dialect reads. */
export function changedBy({ head, args }: Pick<Call, "head" | "args">): Sym[] {
  const isSetting = (place: Datum): boolean =>
    place.kind !== "list" || (headName(place) === "alist-get" && isName(place.items[2]) && place.items.length < 5);
  if (head === "setf") return pairs(args).flatMap(([place]) => (isSetting(place) ? [] : variablesUnder(place)));
  if (head === "push" || head === "cl-pushnew") return isName(args[1]) ? [] : variablesUnder(args[1]);
  const index = CHANGING_IN_PLACE.get(head);
  return index === undefined ? [] : variablesUnder(args[index]);
}

export class EventReader {
  readonly events: Event[] = [];

  constructor(
    private readonly form: Form,
    private readonly scope: Scope,
    private readonly libraries: Libraries,
  ) {}

  step(step: Call | Effect): void {
    if (!isEffect(step)) this.#call(step);
    else {
      this.#needsOf(step);
      if (!computesName(step.call)) this.#effect(step);
    }
  }

  #need(kind: UsedKind, symbol: Datum | undefined, { call, context }: Happening): void {
    if (!isName(symbol) || symbol.uninterned || context.status !== "live") return;
    const isAlwaysThere =
      kind === "variable"
        ? findBinding(context.bindings, symbol.name) || this.scope.stock.variables.has(symbol.name)
        : kind === "face" && this.scope.stock.faces.has(symbol.name);
    if (isAlwaysThere || this.libraries.hasFromStart(kind, symbol.name)) return;
    const isRepeat = this.events.slice(-8).some((event) => event.is === "use" && event.symbol === symbol);
    if (!isRepeat) this.events.push({ is: "use", kind, symbol, call, context });
  }

  #call(call: Call): void {
    const { head, args, list, context } = call;
    const [first] = args;
    const at = { call, context };
    for (const argument of evaluatedIn(call, this.scope)) this.#need("variable", argument, at);
    for (const name of changedBy(call)) {
      const value = makeUnknown(list);
      if (!findBinding(context.bindings, name.name))
        this.#effect({ kind: "setting", via: "element", name, value, ...at });
    }
    if (head === "let" || head === "let*") this.events.push({ is: "let", ...at });
    if (READS_SECOND.has(head) && isName(first) && args[1])
      this.events.push({ is: "declare", name: first.name, ...at });
    if (first && computesName(call)) this.#withComputedName(call, first);
    if (SPECIAL_FORMS.has(head) || /^(?:require|load|load-file|load-library)$/.test(head)) return;
    if (!this.scope.stock.primitives.has(head)) this.#need("function", list.items[0], at);
    if (!primitive(head) || head.startsWith("eval-") || head === "throw")
      this.events.push({ is: "call", name: head, ...at });
    if (!first) return;
    if (CALLING_ARGUMENTS.has(head)) this.events.push({ is: "apply", ...at });
    else if (LOADING_ORG.has(head)) this.events.push({ is: "load", how: "file", target: first, ...at });
    else if (head === "disable-theme") this.#write({ kind: "load", how: "theme", target: first, ...at }, [first]);
  }

  /** Reads the call as if the name were written out. The trace then works the name out each time. */
  #withComputedName(call: Call, name: Datum): void {
    const { head, args, list, context } = call;
    const code = callOf(head, list, makeQuote(makeSymbol("name", name)), ...args.slice(1));
    const effect = new Analysis(this.form, undefined, code).steps.find(isEffect);
    if (effect?.call.list === code) this.#effect({ ...effect, call, context }, name);
  }

  #needsOf(effect: Effect): void {
    if (effect.kind === "setting") {
      if (!isStored(effect)) this.#need("variable", effect.value, effect);
      if (effect.via === "element") this.#need("variable", effect.name, effect);
    } else if (effect.kind === "face" && effect.attributes) this.#need("face", effect.name, effect);
    else if (effect.kind === "key" && effect.awaitsMap !== true) {
      const { map, takesMapName, awaitsMap, call } = effect;
      const context = awaitsMap ? { ...effect.context, after: [...effect.context.after, awaitsMap] } : effect.context;
      this.#need("variable", (takesMapName && !awaitsMap && quoted(map)) || map, { call, context });
    }
  }

  #write(effect: Effect, inputs: WriteEvent["inputs"], context = effect.context): void {
    this.events.push({ is: "write", effect, inputs, call: effect.call, context });
  }

  #effect(effect: Effect, name?: Datum): void {
    if (effect.kind === "setting") this.#write(effect, [name ?? makeQuote(effect.name), effect.value]);
    else if (effect.kind === "hook")
      this.#write(effect, [name ?? effect.hook, effect.function, effect.depth, effect.local]);
    else if (effect.kind === "face")
      this.#write(effect, [name ?? makeQuote(effect.name), ...(effect.attributes ?? [effect.spec])]);
    else if (effect.kind === "load") this.#load(effect, name ?? effect.target);
    else if (effect.kind === "key" && changesKeymap(effect))
      this.#write(effect, keyInputs(effect), this.#whenBound(effect));
  }

  /** A binding that waits for its keymap does so only if that does not exist yet. */
  #whenBound({ map, awaitsMap, context }: Effect & { kind: "key" }): Context {
    const name = symbolName(quoted(map) ?? map);
    if (!awaitsMap || !name || name === "global-map" || this.libraries.hasFromStart("variable", name)) return context;
    const holders = this.libraries.holders("variable", name);
    const [own] = awaitsMap === true ? holders : [awaitsMap];
    const isItsOwn = own !== undefined && holders.length <= 1 && holders.every((holder) => holder === own);
    return { ...context, after: [...context.after, isItsOwn ? own : ""] };
  }

  #load(effect: Load, target: Datum): void {
    const { how, argument, isOptional, call, context } = effect;
    const name = symbolName(quoted(target));
    if (how === "mode") this.#write(effect, [target, argument]);
    else if (how === "autoload") {
      if (name) this.events.push({ is: "autoload", name, feature: featureOf(argument), call, context });
    } else if (how !== "wait") this.events.push({ is: "load", how, target, isOptional, call, context });
    if (how === "theme" && !(call.head === "load-theme" && isGiven(call.args[2]))) this.#write(effect, [target]);
  }
}
