/** The call walker: finds the lists of a form that are code, as opposed to data, templates and argument lists. */

import { primitive } from "../emacs/stock";
import { type Datum, headName, isCons, type List, quoted, symbolName } from "../syntax/datum";
import { branches } from "./conditions";
import { type Call, type Context, demote, findBinding, perhaps, TOP_LEVEL } from "./context";
import type { Scope } from "./scope";
import { bindPattern, SPECIAL_FORMS, type Walk } from "./special-forms";

export interface Reader {
  /** Without one, no test is decided and only primitives are known to be functions. */
  readonly scope?: Scope;
  /** The head that a written one stands for. */
  headOf?(written: string): string;
  /** Hears of each call, outer ones first. Returns true if it has visited the arguments itself. */
  read(call: Call, walk: Walk): boolean;
  /** What a macro makes of the call, if that can be had. */
  expand?(call: Call): Datum | undefined;
}

/** A form gives keywords a meaning as heads by binding this, to the head under which the reader is to hear of them. */
export const KEYWORD_READER = "keyword reader";

export class Walker implements Walk {
  readonly #bodies: (() => void)[] = [];
  readonly #leftovers: (() => void)[] = [];
  /** A macro may use an argument twice, or not at all. */
  readonly #seenInExpansions = new Set<Datum>();

  constructor(private readonly reader: Reader) {}

  readonly visit = (forms: readonly (Datum | undefined)[], context: Context): void => {
    for (const form of forms) {
      if (form?.kind === "unknown" && form.alternatives) this.visit(form.alternatives, perhaps(context, form));
      if (!isCons(form)) continue;
      if (context.expansion) {
        if (this.#seenInExpansions.has(form)) continue;
        this.#seenInExpansions.add(form);
      }
      const [head] = form.items;
      if (head.kind === "symbol") this.#call(form, head.name, context);
      else if (headName(head) === "lambda") this.visit(form.items, context);
    }
  };

  readonly defer = (owner: List, parameters: Datum | undefined, body: readonly Datum[], context: Context): void => {
    this.#bodies.push(() =>
      this.visit(body, bindPattern(parameters, owner, { ...context, atLoad: false, within: owner })),
    );
  };

  readonly test = (test: Datum | undefined, context: Context): { yes: Context; no: Context } => {
    this.visit([test], context);
    return branches(test, context, this.reader.scope);
  };

  /** `visit` stops at the bodies of functions, which looking up a name never needs. This goes on into them. */
  finish(): void {
    for (let work = this.#next(); work.length > 0; work = this.#next()) for (const step of work) step();
  }

  #next(): (() => void)[] {
    return (this.#bodies.length > 0 ? this.#bodies : this.#leftovers).splice(0);
  }

  #call(list: List, written: string, context: Context): void {
    const { reader } = this;
    const local = written.startsWith(":") ? findBinding(context.bindings, KEYWORD_READER)?.value : undefined;
    const head = symbolName(local) ?? reader.headOf?.(written) ?? written;
    const call = { list, head, args: list.items.slice(1), context };
    if (reader.read(call, this)) return;
    const special = SPECIAL_FORMS.get(head);
    if (special) special(call, this);
    else if (context.status === "hidden" || primitive(head)) this.visit(call.args, context);
    else if (reader.scope?.has("macro", head)) this.#macro(call);
    else if (reader.scope?.has("function", head)) this.visit(call.args, context);
    else this.#unknown(call);
  }

  #macro(call: Call): void {
    const expansion = this.reader.expand?.(call);
    const context = expansion ? { ...call.context, expansion: call.context.expansion ?? call.list } : call.context;
    this.visit([expansion], context);
    this.#leftovers.push(() => this.visit(call.args, demote(context, "hidden")));
  }

  /** It may be a macro of a package that is not here. Whatever it is, a lambda is a function. */
  #unknown({ args, context }: Call): void {
    for (const arg of args) {
      if (headName(quoted(arg) ?? arg) === "lambda") this.visit([arg], context);
      else if (isCons(arg)) this.#leftovers.push(() => this.visit([arg], demote(context, "hidden")));
    }
  }
}

/** Every call that may be one, with no macro expanded. Outer calls come before inner ones. */
export function callsIn(datum: Datum | undefined, context: Context = TOP_LEVEL): Call[] {
  const calls: Call[] = [];
  const walker = new Walker({
    read(call) {
      calls.push(call);
      return false;
    },
  });
  walker.visit([datum], context);
  walker.finish();
  return calls;
}
