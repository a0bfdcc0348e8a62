/** Follows start-up into the configuration's own functions, and into what its hooks and `mapc` and their kin call. */

import { callOf } from "../effects/dialects/idioms";
import { MAPPING } from "../emacs/start-up";
import { bindParameters, lambdaOf, PLAIN_DEFINERS, viewOf } from "../lisp/functions";
import type { Definition } from "../lisp/names";
import type { Program } from "../source/programs";
import type { SourceFile } from "../source/source-file";
import {
  type Datum,
  elements,
  headName,
  isName,
  isNil,
  itemsOf,
  type List,
  makeQuote,
  makeUnknown,
  quoted,
  relocate,
  symbolName,
} from "../syntax/datum";
import { Budget, LIMITS, withinLimits } from "../syntax/limits";
import { type Block, blocksOf, blocksOfCode } from "./blocks";
import type { Bounds } from "./bounds";
import type { Event } from "./events";
import { type Entry, type Frame, firstFrame, frameBelow, inDoubt, under } from "./frame";
import { Hooks } from "./hooks";
import type { OwnFiles } from "./own-files";
import type { Trace } from "./trace";
import { isKnown, type Values } from "./values";

/** What follows the code that a call leads to. */
export interface Runner {
  readonly trace: Trace;
  readonly values: Values;
  readonly bounds: Bounds;
  readonly files: OwnFiles | undefined;
  run(body: readonly Block[], frame: Frame): void;
  giveUp(event: Event, frame: Frame, reason: string): void;
  /** The entry calls a function that is autoloaded from this library. */
  autoload(feature: string, entry: Entry): void;
}

/** Stands for the arguments of a call when we cannot count them. */
const MOST_ARGUMENTS = 8;
const PLAIN_PARAMETER = /^(?:[^&]|&optional$|&rest$)/;

export class Calls {
  readonly hooks = new Hooks();
  readonly #definitions = new Map<string, readonly Definition[]>();
  /** Where each lambda was made, for what it sees. */
  readonly #closures = new Map<List, Frame>();

  constructor(private readonly runner: Runner) {}

  evaluate(expression: Datum, { frame, event }: Entry): Datum {
    const lambda = lambdaOf(quoted(expression) ?? expression);
    if (!lambda) return this.runner.values.of(expression, frame, event.context);
    this.#closures.set(lambda, { ...frame });
    return { ...makeUnknown(expression, "function"), lambda };
  }

  call(name: string, entry: Entry): void {
    const { libraries, given } = this.runner.trace;
    const definitions = this.#definitionsOf(name, entry.form.file);
    if (definitions.length > 0 && this.#callOwn(definitions, entry)) return;
    const autoload = given.get(name)?.event;
    const [installed, other] = libraries.autoloadedFrom(name);
    // A package's own autoload is there first, and use-package leaves it alone.
    const source = other ? undefined : (installed ?? (autoload?.is === "autoload" ? autoload.feature : undefined));
    if (source === undefined) return;
    this.runner.autoload(source, entry);
    if (definitions.length > 0) this.#callOwn(definitions, entry);
  }

  /** For a function of the init file that a framework calls. */
  runDefined(name: string, roots: readonly Program[]): void {
    const { world, libraries } = this.runner.trace;
    const file = roots.at(-1)?.forms[0]?.file;
    for (const { form, call } of file ? world.outlineOf(file).definitions("function", name) : []) {
      const blocks = blocksOf(form, world, libraries);
      this.runner.run(blocks.inBody(call.list) ?? [], { ...firstFrame(form), blocks });
    }
  }

  /** Without `by`, Emacs runs it at the end of start-up. */
  runHook(hook: string, by: Entry | undefined, isGuess: boolean): void {
    const { bounds } = this.runner;
    const all = this.hooks.run(hook);
    if (all.length === 0 || bounds.depthOf(hook) > 0) return;
    bounds.inside(hook, () => {
      for (const added of all) this.runFromHook(added, by, isGuess);
    });
  }

  runFromHook(added: Entry, by: Entry | undefined, isGuess: boolean): void {
    const { event, form, frame: home, values } = added;
    const start = by
      ? frameBelow(by, form)
      : { ...frameBelow(added, form), since: undefined, shadowed: [], path: undefined };
    const met = { ...under(start, ...home.conditions), blocks: home.blocks };
    const isDoubtful = isGuess || this.hooks.mayLack(added);
    const frame = isDoubtful ? { ...inDoubt(met, (by ?? added).event.call.list), isGuess: true } : met;
    if (values?.[1]) this.#callValue(values[1], [], event, frame);
    else this.runner.run(home.blocks?.inBody(event.call.list) ?? [], frame);
  }

  /** `funcall`, `mapc`, `eval` and their kin. */
  apply(entry: Entry): void {
    const { event, frame } = entry;
    const { head, args, list } = event.call;
    const values = args.map((arg) => this.evaluate(arg, entry));
    const [first = list, ...rest] = values;
    const inner = { ...frameBelow(entry, frame.form), through: frame.through };
    const unknowns = Array<Datum>(MOST_ARGUMENTS).fill(makeUnknown(list));
    if (head === "eval") this.#runCode(isKnown(first) ? first : makeUnknown(list), event, inner);
    else if (head.startsWith("run-")) {
      for (const hook of head === "run-hooks" ? values : [first]) {
        if (isName(hook)) this.runHook(hook.name, entry, head !== "run-hooks");
        else this.runner.giveUp(event, frame, "it runs a computed hook");
      }
    } else if (head === "funcall") this.#callValue(first, rest, event, inner);
    else if (head === "apply") {
      const spread = elements(rest.at(-1));
      this.#callValue(
        first,
        [...rest.slice(0, -1), ...(spread ?? unknowns)],
        event,
        spread ? inner : inDoubt(inner, list),
      );
    } else {
      const items = MAPPING.has(head) && rest.length === 1 ? elements(rest[0]) : undefined;
      if (this.runner.bounds.each(items, (item) => this.#callValue(first, [item], event, inner))) return;
      const given = lambdaOf(first) ? unknowns : unknowns.slice(0, 1);
      this.#callValue(first, given, event, { ...inDoubt(inner, list), repeats: true });
    }
  }

  /** The project's. */
  #definitionsOf(name: string, caller: SourceFile): readonly Definition[] {
    const known = this.#definitions.get(name);
    if (known) return known;
    const { trace, files } = this.runner;
    const definitions = [...new Set([caller, ...(files ? trace.world.filesWith("function", name, ["workspace"]) : [])])]
      .flatMap((file) => trace.world.outlineOf(file).definitions("function", name))
      .filter(({ call }) => call.head !== "autoload");
    this.#definitions.set(name, definitions);
    return definitions;
  }

  /** Goes on in the body of each definition that start-up has come by. Tells whether that is all that the call does. */
  #callOwn(definitions: readonly Definition[], entry: Entry): boolean {
    const { event } = entry;
    const { world, libraries, formIndexes } = this.runner.trace;
    const passed = definitions.filter(({ form }) => formIndexes.has(form));
    const args = passed.length > 0 ? event.call.args.map((arg) => this.evaluate(arg, entry)) : [];
    entry.isFollowed = passed.length > 0;
    for (const { form, call, value } of passed) {
      const isPlain = PLAIN_DEFINERS.has(call.head);
      const below = frameBelow(entry, form);
      const frame = isPlain && passed.length === 1 ? below : { ...inDoubt(below, event.call.list), isGuess: true };
      const target = call.head === "defalias" ? quoted(value) : undefined;
      if (isName(target)) this.#callValue(target, args, event, { ...frame, form: entry.form });
      else {
        const blocks = blocksOf(form, world, libraries);
        this.#enter(call.list, 2, isPlain ? args : undefined, event, { ...frame, blocks });
        entry.isFollowed &&= isPlain;
      }
    }
    return entry.isFollowed;
  }

  #callValue(callee: Datum, args: readonly Datum[], event: Event, frame: Frame): void {
    const lambda = lambdaOf(callee);
    const closure = lambda && this.#closures.get(lambda);
    if (isName(callee))
      this.#runCode(callOf(callee.name, event.call.list, ...args.map((arg) => makeQuote(arg))), event, frame);
    else if (lambda && closure?.blocks?.inBody(lambda)) {
      const { form, blocks, locals } = closure;
      this.#enter(lambda, 1, args, event, { ...frame, form, blocks, locals, decided: new Map() });
    } else if (headName(callee) === "lambda" && isNil(itemsOf(callee)[1])) {
      // One that was put together as a list. A vector in its body evaluates to itself.
      const body = itemsOf(callee).filter(
        (item, at) => at > 1 && !(item.kind === "unknown" && item.shape === "vector"),
      );
      const code = callOf("progn", event.call.list, ...body);
      this.#runCode(isKnown(code) ? code : makeUnknown(code), event, frame);
    } else this.runner.giveUp(event, frame, "it calls a computed function");
  }

  /** For code that is computed. All of it stands at the call that runs it. */
  #runCode(code: Datum, event: Event, frame: Frame): void {
    const { trace, bounds } = this.runner;
    const move = (): Datum | undefined =>
      relocate(code, event.context.expansion ?? event.call.list, new Budget(LIMITS.pathSteps));
    const placed =
      headName(code) !== undefined && bounds.allows(true) ? withinLimits(move, () => undefined) : undefined;
    if (!placed) {
      this.runner.giveUp(event, frame, "it runs computed code");
      return;
    }
    const blocks = blocksOfCode(placed, frame.form, trace.world, trace.libraries);
    bounds.spend(blocks.atLoad.length + 1);
    bounds.inside(placed, () =>
      this.runner.run(blocks.atLoad, { ...frame, blocks, locals: undefined, decided: new Map() }),
    );
  }

  /** `at` is where in `owner` the parameters stand. A function that calls itself is followed once more, for any arguments. */
  #enter(owner: List, at: number, args: readonly Datum[] | undefined, event: Event, outer: Frame): void {
    const { bounds } = this.runner;
    const depth = bounds.depthOf(owner);
    if (depth > 1) return;
    if (!bounds.allows(true)) {
      this.runner.giveUp(event, outer, "start-up is too long to follow");
      return;
    }
    const frame = depth > 0 ? { ...inDoubt(outer, event.call.list), repeats: true } : outer;
    const code = viewOf(owner, at)?.code;
    const isPlain =
      depth === 0 && itemsOf(code?.parameters).every((item) => PLAIN_PARAMETER.test(symbolName(item) ?? ""));
    for (
      let bound = code && args && isPlain ? bindParameters(code, args, owner) : undefined;
      bound?.value;
      bound = bound.outer
    )
      frame.locals = { owner, name: bound.name, value: bound.value, outer: frame.locals };
    bounds.inside(owner, () => this.runner.run(frame.blocks?.inBody(owner) ?? [], frame));
  }
}
