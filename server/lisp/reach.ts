/** All that a piece of code could touch, for code that is not followed. When in doubt, it could. */

import { primitive } from "../emacs/stock";
import {
  childrenOf,
  type Datum,
  headName,
  isCons,
  isName,
  itemsOf,
  type List,
  pairs,
  quoted,
  symbolName,
} from "../syntax/datum";
import type { Budget, Cost } from "../syntax/limits";
import { wordSet } from "../syntax/text";
import type { Dependent } from "./changes";
import { BLOCK_EXITS, rewritten } from "./derived-forms";
import { parameterNames, viewOf } from "./functions";
import { IN_ANY_ORDER } from "./patterns";
import { Scope } from "./scope";
import { isCalled, isHarmless, parametersOf, REUSERS, weigh } from "./signatures";
import { unquotedParts } from "./special-forms";

/** These only run their arguments. */
const SEQUENCES = wordSet(`progn prog2 if when unless and or while catch unwind-protect ignore-errors save-excursion
  save-restriction with-temp-buffer with-current-buffer with-output-to-string function`);
const WITHOUT_REACH = wordSet("declare interactive declare-function cl-check-type");
/** Strings are taken to stay as they are unless one of these is called, or is a place. */
const STRING_CHANGERS = wordSet("aset store-substring clear-string fillarray cl-fill cl-replace cl-nsubstitute");
const STRING_PLACES = wordSet("aref elt seq-elt substring cl-subseq");

export function isFunction(name: string, scope: Scope): boolean {
  const builtIn = primitive(name, scope.stock);
  if (builtIn) return !builtIn.isSpecialForm;
  return parametersOf(name, 0) !== undefined || (!scope.has("macro", name) && scope.has("function", name));
}

/** A reach that took more steps than this to find is worth keeping. */
const MANY_STEPS = 200;
const KEPT = new WeakMap<List, Dependent & { readonly home: Scope; readonly reach: Reach; readonly cost: Cost }>();

/** That of a form in a macro's code. It may lead through much of the file, and is the same for every call of the macro. */
export function reachOfForm(form: List, scope: Scope, budget: Budget): Reach {
  const { file, world } = scope;
  const known = KEPT.get(form);
  const isCurrent = known?.home.file === file && known.home.world === world && world.changes.holds(known);
  const home = isCurrent && budget.pays(known.cost) ? known.home : new Scope(file, world);
  try {
    if (home === known?.home) return known.reach;
    const reach = new Reach(home, budget);
    const cost = budget.costOf(() => reach.ofCode([form]));
    if (cost.steps > MANY_STEPS)
      KEPT.set(form, { home, reach, cost, dependencies: home.dependencies, revision: world.changes.revision });
    return reach;
  } finally {
    for (const key of home.dependencies) scope.dependencies.add(key);
  }
}

export class Reach {
  /** The variables that it may read, and as `#'NAME` the functions that it may call. */
  readonly read = new Set<string>();
  readonly assigned = new Set<string>();
  /** It may change, in place, the data that it reads. */
  changesData = false;
  changesText = false;
  /** It is itself unknown, or may leave a block that is not in sight. */
  isBoundless = false;
  readonly #followed = new Set<Datum>();

  constructor(
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {}

  get hasEffects(): boolean {
    return this.changesData || this.assigned.size > 0;
  }

  ofCode(forms: readonly (Datum | undefined)[]): this {
    this.budget.spend(forms.length / 16);
    for (const form of forms) {
      if (isName(form)) this.read.add(form.name);
      else if (isCons(form)) this.budget.nested(() => this.#form(form));
      else if (form?.kind === "unknown") this.isBoundless = true;
    }
    return this;
  }

  /** Of calling a function by its name. Those of this file are looked into. */
  ofFunction(name: string): this {
    this.read.add(`#'${name}`);
    if (isHarmless(name)) return this;
    this.changesText ||= STRING_CHANGERS.has(name);
    const [definition, other] = this.scope.local("function", name);
    if (definition?.call.head === "defun" && !other)
      this.#ofDefinition(definition.call.list, (body) => this.ofCode(body));
    else this.changesData = true;
    return this;
  }

  /** Of a symbol in unknown hands, which may set it or call it. */
  ofName(name: string): void {
    this.read.add(name).add(`#'${name}`);
    this.assigned.add(name);
    if (STRING_CHANGERS.has(name) || this.scope.local("function", name).length > 0) this.ofFunction(name);
  }

  /** What a definition does to its own parameters is not seen from outside. */
  #ofDefinition(definition: List, visit: (body: readonly Datum[]) => void): void {
    const code = this.#followed.has(definition) ? undefined : viewOf(definition, 2)?.code;
    if (!code) return;
    this.#followed.add(definition);
    const own = parameterNames(code.parameters).filter((name) => !this.assigned.has(name));
    visit(code.body);
    for (const name of own) this.assigned.delete(name);
  }

  #form(form: List): void {
    const plain = rewritten(form, this.budget);
    const head = headName(form) ?? "";
    const args = form.items.slice(1);
    const [first, ...rest] = args;
    if (plain) this.ofCode([plain]);
    else if (form.tail) this.#anything(form);
    else if (head === "quote" || WITHOUT_REACH.has(head)) return;
    else if (head === "function" && isName(first)) this.read.add(`#'${first.name}`);
    else if (SEQUENCES.has(head) || head === IN_ANY_ORDER) this.ofCode(args);
    else if (head === "`") {
      weigh(form, this.budget);
      this.ofCode(unquotedParts(form));
    } else if (head === "cond") this.ofCode(args.flatMap(itemsOf));
    else if (head === "lambda" || head === "cl-block") this.ofCode(rest);
    else if (head === "condition-case")
      this.ofCode([rest[0], ...rest.slice(1).flatMap((handler) => itemsOf(handler).slice(1))]);
    else if (head === "let" || head === "let*" || head === "dotimes")
      this.ofCode([
        ...(head === "dotimes" ? [first] : itemsOf(first)).flatMap((spec) => itemsOf(spec).slice(1)),
        ...rest,
      ]);
    else if (head === "setq") {
      for (const [name] of pairs(args)) if (isName(name)) this.assigned.add(name.name);
      this.ofCode(args);
    } else if (head !== "eval" && isFunction(head, this.scope)) this.#call(head, args);
    else this.#anything(form);
  }

  #call(name: string, args: readonly Datum[]): void {
    const kinds = REUSERS.has(name) ? undefined : parametersOf(name, args.length);
    this.ofCode(args).read.add(`#'${name}`);
    if (!kinds) this.ofFunction(name).changesData ||= isHarmless(name);
    for (const [index, arg] of args.entries()) {
      const given = quoted(arg);
      if (kinds && (!isCalled(kinds[index]) || arg.kind === "string")) continue;
      if (isName(given)) {
        // It may be the name of a function to call, or of a variable to set.
        if (kinds || isFunction(given.name, this.scope)) this.ofFunction(given.name);
        if (!kinds && headName(arg) === "quote") this.assigned.add(given.name);
      } else if (headName(given) === "lambda") this.ofCode([given]);
      else if (kinds && headName(arg) !== "lambda") this.changesData = true;
    }
  }

  /** A form whose meaning we do not know. Any symbol in it may be set or called. */
  #anything(part: Datum, isInMacro = false): void {
    this.changesData = true;
    if (isName(part)) {
      this.ofName(part.name);
      for (const { call } of this.scope.local("macro", part.name))
        this.#ofDefinition(call.list, (body) => {
          for (const form of body) this.#anything(form, true);
        });
    }
    const [head, ...args] = itemsOf(part);
    this.isBoundless ||= isInMacro && BLOCK_EXITS.has(symbolName(head) ?? "");
    if (/^(?:setf|cl-(?:incf|decf|callf|rotatef|shiftf))$/.test(symbolName(head) ?? ""))
      this.changesText ||= args.some((arg) => STRING_PLACES.has(headName(arg) ?? ""));
    for (const child of childrenOf(part)) this.budget.nested(() => this.#anything(child, isInMacro));
  }
}
