/** What a dialect tells of one call: its effects, and which of its arguments are code. */
import { type Call, type Context, demote, findBinding, perhaps, type Status } from "../lisp/context";
import type { Fact, NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { Walk } from "../lisp/special-forms";
import {
  argumentOf,
  type Datum,
  isName,
  isNil,
  itemsOf,
  makeQuote,
  makeSymbol,
  quoted,
  symbolName,
} from "../syntax/datum";
import type { Blank, Effect, FaceSetting, HookUse, KeyUse, Load, Placed, Setting } from "./effect";

type Details<Of> = Omit<Of, keyof Placed | "kind">;

/** The options with which dialects are told how to read their forms. */
const PREFERENCE = /^(?:use-package-(?:always-de|hook-name)|leaf-defaults$)/;

export interface Sink {
  /** The names as written, without those that macros make. Absent while a file is indexed. */
  readonly scope: Scope | undefined;
  effect(effect: Effect): void;
  fact(fact: Fact): void;
}

/** The feature that an expression names: `'org`, or the file "org". */
export function featureOf(expression: Datum | undefined): string | undefined {
  if (expression?.kind === "string") return expression.value.replace(/^.*\/|\.elc?(?:\.gz)?$/g, "");
  return symbolName(quoted(expression));
}

/** A quoted name, or each name of the quoted list that the variable, or the `car` of it, loops over. */
export function namedBy(expression: Datum | undefined, { bindings }: Context): readonly Datum[] {
  const variable = argumentOf(expression, "car") ?? expression;
  const list = variable?.kind === "symbol" ? findBinding(bindings, variable.name)?.each : undefined;
  if (!list) return [quoted(expression) ?? []].flat();
  const items = itemsOf(argumentOf(list, "quote") ?? argumentOf(list, "`"));
  return variable === expression
    ? items
    : items.flatMap((item) => itemsOf(item).slice(0, 1)).filter((name) => symbolName(name) !== ",");
}

/** Emitting an effect does not visit its expressions: a macro's reader passes them to `run` too. */
export class Emitter {
  constructor(
    readonly call: Call,
    readonly context: Context,
    private readonly walk: Walk,
    private readonly sink: Sink,
  ) {}

  get scope(): Scope | undefined {
    return this.sink.scope;
  }

  /** For what happens at another time, or under other conditions. */
  with(change: Partial<Context>): Emitter {
    return new Emitter(this.call, { ...this.context, ...change }, this.walk, this.sink);
  }

  /** For what the call may or may not do. */
  perhaps(): Emitter {
    return this.with(perhaps(this.context, this.call.list));
  }

  /** For code that is not live. */
  as(status: Status): Emitter {
    return this.with(demote(this.context, status));
  }

  /** Runs `test`, for what happens only if it gives `truth`. */
  when(test: Datum | undefined, truth = true): Emitter {
    return this.with(this.walk.test(test, this.context)[truth ? "yes" : "no"]);
  }

  /** For what happens once all of these have loaded. Each is an expression. */
  afterLoading(features: readonly Datum[]): Emitter {
    for (const target of features) this.load({ how: "wait", target });
    return this.with({ after: [...this.context.after, ...features.map((feature) => featureOf(feature) ?? "")] });
  }

  /** These are code, and are evaluated here. */
  run(forms: readonly (Datum | undefined)[]): void {
    this.walk.visit(forms, this.context);
  }

  /** These are the body of a function. */
  later(body: readonly Datum[], parameters?: Datum): void {
    this.walk.defer(this.call.list, parameters, body, this.context);
  }

  define(kind: NameKind, symbol: Datum | undefined, value?: Datum): void {
    const { call, context } = this;
    if (isName(symbol))
      this.sink.fact({
        kind,
        name: symbol.name,
        symbol,
        call: context === call.context ? call : { ...call, context },
        value,
      });
  }

  /** A lexical variable is none of our business, unless the form takes the symbol and not the variable. */
  set(via: Setting["via"], name: Datum | undefined, value: Datum | undefined): void {
    const { call, context } = this;
    if (!isName(name) || ((via === "plain" || via === "element") && findBinding(context.bindings, name.name))) return;
    this.sink.effect({ kind: "setting", call, context, via, name, value });
    this.define("assignment", name);
    if (PREFERENCE.test(name.name)) this.define("preference", name, value);
  }

  hook(
    hook: Datum | undefined,
    callee: Datum | undefined,
    { suffix = "", removes = false, depth, local }: Partial<Details<HookUse>> = {},
  ): void {
    const { call, context } = this;
    if (!hook) return;
    const names = hook.kind === "symbol" ? namedBy(hook, context).map((name) => makeQuote(name)) : [];
    for (const each of names.length > 0 ? names : [hook]) {
      this.sink.effect({ kind: "hook", call, context, hook: each, suffix, function: callee, removes, depth, local });
      this.define("assignment", quoted(each));
    }
  }

  key(details: Omit<Details<KeyUse>, "binds" | "isGlobal"> & { readonly isGlobal?: boolean }): void {
    const { call, context } = this;
    const binds = details.target !== undefined && !isNil(details.target);
    this.sink.effect({ kind: "key", call, context, isGlobal: false, binds, ...details });
  }

  face(name: Datum | undefined, details: Omit<Details<FaceSetting>, "name">): void {
    if (isName(name)) this.sink.effect({ kind: "face", call: this.call, context: this.context, name, ...details });
  }

  load(details: Details<Load>): void {
    const { how, target } = details;
    this.sink.effect({ kind: "load", call: this.call, context: this.context, ...details });
    if (how !== "require" && how !== "file") return;
    const written = quoted(target);
    this.define("requirement", isName(written) ? written : makeSymbol(featureOf(target) ?? "?", target));
  }

  blank(datum: Datum, lacks: Blank["lacks"]): void {
    this.sink.effect({ kind: "blank", call: this.call, context: this.context, datum, lacks });
  }
}
