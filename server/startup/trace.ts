/** Follows start-up through the project's files in the order in which it runs, and notes what is loaded for certain. */

import { callOf } from "../effects/dialects/idioms";
import { MAPPING, START_UP_HOOKS } from "../emacs/start-up";
import type { Branch } from "../lisp/context";
import { bindParameters, lambdaOf, PLAIN_DEFINERS, viewOf } from "../lisp/functions";
import type { Definition } from "../lisp/names";
import { Scope, type World } from "../lisp/scope";
import type { Program } from "../source/programs";
import type { Form, SourceFile } from "../source/source-file";
import {
  type Datum,
  elements,
  headName,
  isName,
  itemsOf,
  type List,
  makeQuote,
  makeUnknown,
  quoted,
  relocate,
  symbolName,
} from "../syntax/datum";
import { charged } from "../syntax/effort";
import { Budget, LIMITS, withinLimits } from "../syntax/limits";
import { once, remember } from "../syntax/memo";
import { type Block, blocksOf, blocksOfCode, type FormBlocks } from "./blocks";
import type { Event, LoadEvent, Use, WriteEvent } from "./events";
import { covers, type Entry, type Frame, firstFrame, frameBelow, inDoubt, placeOf, timeAt, under } from "./frame";
import { Hooks } from "./hooks";
import { Libraries } from "./libraries";
import { runsCode } from "./loads";
import { expandName, OwnFiles } from "./own-files";
import { isQueued } from "./queue";
import type { Phase } from "./steps";
import { buildsOn, isKnown, Values } from "./values";

interface Callee {
  /** The project's. */
  readonly definitions: readonly Definition[];
  /** The one library that it is autoloaded from. */
  readonly source: string | undefined;
}

/** Code that is put off. */
interface Pending {
  readonly body: readonly Block[];
  readonly frame: Frame;
}

const LOOPS = /^(?:while|cl-loop|cl-do\*?|.*do(?:list|times|seq))$/;
/** Stands for the arguments of a call when we cannot count them. */
const MOST_ARGUMENTS = 8;

function isUse(entry: Entry): entry is Entry & { readonly event: Use } {
  return entry.event.is === "use";
}

/** The variables that the code sets, as far as their names are written out. */
function variablesSetIn(body: readonly Block[]): string[] {
  return body.flatMap((block) => {
    if ("body" in block) return variablesSetIn(block.body);
    return block.is === "write" && block.effect.kind === "setting" ? [block.effect.name.name] : [];
  });
}

export class Trace {
  readonly entries: Entry[] = [];
  /** The index of the first entry from each form on. */
  readonly formIndexes = new Map<Form, number>();
  /** Those in which a name is used. */
  readonly uses: (Entry & { readonly event: Use })[] = [];
  /** The entry that first loads each feature for certain. */
  readonly loaded = new Map<string, Entry>();
  /** The first entry that gives each name a value or an autoload. */
  readonly given = new Map<string, Entry>();
  /** The files that it has followed, by their paths. */
  readonly programs = new Map<string, Program>();
  readonly libraries: Libraries;
  /** The index of the first entry that start-up does not come to for certain. */
  readonly end: number;
  readonly #files: OwnFiles | undefined;
  readonly #values: Values;
  readonly #hooks = new Hooks();
  /** The loads that stand under a condition, or that wait. */
  readonly #perhapsLoaded = new Map<string, Entry[]>();
  readonly #waiting = new Map<string, Pending[]>();
  readonly #queue: Pending[] = [];
  /** The last setting of each variable, and its last through Customize. */
  readonly #settings = new Map<string, Entry>();
  readonly #customized = new Map<string, Entry>();
  readonly #callees = new Map<string, Callee>();
  readonly #closures = new Map<List, { readonly blocks: FormBlocks; readonly frame: Frame }>();
  /** The files and functions that we are in. */
  readonly #active: (string | List)[] = [];
  readonly #seen = new Set<Event>();
  readonly #byForm = once(() => {
    const byForm = new Map<Form, Entry[]>();
    for (const entry of this.entries) remember(byForm, entry.form, () => []).push(entry);
    return byForm;
  });
  #phase: Phase = "init";
  #repeatsLeft: number = LIMITS.repeatedEvents;
  /** Those of the code being followed. */
  #blocks: FormBlocks | undefined;

  /** `home` is the folder of a configuration, whose other files are followed too. A package's values are not. */
  constructor(
    roots: readonly Program[],
    readonly world: World,
    home: string | undefined,
    isConfiguration: boolean,
  ) {
    const libraries = Libraries.of(world);
    this.libraries = libraries;
    this.#files = home === undefined ? undefined : new OwnFiles(home, world, libraries);
    const around = { world, libraries, files: this.#files, isLoaded: (feature: string) => this.isLoaded(feature) };
    this.#values = new Values(around, isConfiguration, (form) => this.formIndexes.has(form));
    for (const root of roots) {
      this.#phase = root.feature === "early-init" ? "early-init" : "init";
      if (root.forms[0]) this.#file(root, firstFrame(root.forms[0]));
    }
    this.#phase = "after-init";
    for (const hook of START_UP_HOOKS) {
      if (hook === "elpaca-after-init-hook") this.#runQueue();
      if (this.#files) this.#runHook(hook);
    }
    this.end = this.entries.length;
    this.#phase = "later";
    const rest = [...this.#waiting.values()].flat().sort((a, b) => (a.frame.since ?? 0) - (b.frame.since ?? 0));
    this.#waiting.clear();
    for (const pending of rest) this.#resume(pending, undefined);
  }

  entriesOf(form: Form): readonly Entry[] {
    return charged(this.#byForm().get(form) ?? []);
  }

  isLoaded(feature: string): boolean {
    return this.loaded.has(feature) || this.libraries.isPreloaded(feature);
  }

  #isLoadedFor(feature: string, frame: Frame): boolean {
    const isImplied = ({ frame: other }: Entry): boolean => covers(frame, other);
    return this.isLoaded(feature) || (this.#perhapsLoaded.get(feature)?.some(isImplied) ?? false);
  }

  #file(program: Program, outer: Frame): void {
    const { path, forms, hasUnknownCode } = program;
    this.programs.set(path, program);
    this.#active.push(path);
    let isSound = !hasUnknownCode;
    for (const form of forms) {
      if (!this.formIndexes.has(form)) this.formIndexes.set(form, this.entries.length);
      if (form.chunk.inCookie || !runsCode(form)) continue;
      const blocks = blocksOf(form, this.world, this.libraries);
      const frame = { ...outer, form, path, decided: new Map() };
      // What a broken form does, or code that we cannot see, is anyone's guess.
      isSound &&= !form.chunk.imbalance && !form.reading.error;
      let [first] = isSound ? [] : blocks.atLoad;
      while (first && "body" in first) [first] = first.body;
      if (first) this.#giveUp(first, frame, "the code before it cannot be read");
      this.#follow(blocks, blocks.atLoad, frame);
    }
    this.#active.pop();
  }

  #follow(blocks: FormBlocks | undefined, body: readonly Block[], frame: Frame): void {
    const outer = this.#blocks;
    this.#blocks = blocks;
    this.#run(body, frame);
    this.#blocks = outer;
  }

  #run(body: readonly Block[], frame: Frame): void {
    for (const block of body) {
      if (block.is === "branch") this.#branch(block.branch, block.body, frame);
      else if (block.is === "wait") this.#wait(block.feature, block.body, frame);
      else if (block.is !== "package") this.#happen(block, frame);
      else if (this.#phase !== "later" && isQueued(block.call, this.#settings))
        this.#queue.push({ body: block.body, frame: { ...frame, path: undefined } });
      else this.#run(block.body, frame);
    }
  }

  #branch({ code, truth, isSettled, context }: Branch, body: readonly Block[], frame: Frame): void {
    if (isSettled) {
      this.#run(body, frame);
      return;
    }
    if (truth !== undefined) {
      const { anywhere, here } = remember(frame.decided, code, () => this.#values.decide(code, frame, context));
      const isMetHere = here === undefined ? undefined : here === truth;
      if (anywhere === undefined) this.#run(body, under(frame, { code, truth, isMetHere }));
      else if (anywhere === truth) this.#run(body, frame);
      return;
    }
    const head = headName(code) ?? "";
    const [variable, source] = /^(?:(?:cl-)?dolist|seq-doseq)$/.test(head) ? itemsOf(itemsOf(code)[1]) : [];
    const items = isName(variable) && source ? elements(this.#values.of(source, frame, context)) : undefined;
    const rest = this.#each(items, (value) => {
      const locals = { owner: code, name: symbolName(variable) ?? "", value, outer: frame.locals };
      this.#run(body, { ...frame, locals, decided: new Map() });
    });
    if (rest) this.#run(body, { ...inDoubt(frame, code), repeats: frame.repeats || LOOPS.test(head) });
  }

  /** Tells whether there are items that it has not come to. */
  #each(items: readonly Datum[] | undefined, work: (item: Datum) => void): boolean {
    for (const item of items ?? []) {
      if (this.#repeatsLeft-- <= 0) return true;
      work(item);
    }
    return items === undefined;
  }

  #wait(feature: string, body: readonly Block[], outer: Frame): void {
    const frame = { ...outer, after: [...outer.after, feature] };
    if (feature !== "" && this.#isLoadedFor(feature, outer)) {
      this.#run(body, frame);
      return;
    }
    const pending = {
      body,
      frame: { ...frame, path: undefined, since: frame.since ?? this.entries.length, wokenBy: undefined },
    };
    if (this.#phase === "later") {
      this.#run(body, pending.frame);
      return;
    }
    for (const name of variablesSetIn(body)) this.#values.expect(name, 1);
    remember(this.#waiting, feature, () => []).push(pending);
  }

  #resume({ body, frame }: Pending, wokenBy: number | undefined): void {
    for (const name of variablesSetIn(body)) this.#values.expect(name, -1);
    this.#follow(undefined, body, { ...frame, wokenBy, shadowed: [] });
  }

  #runQueue(): void {
    for (let next = this.#queue.shift(); next; next = this.#queue.shift())
      this.#follow(undefined, next.body, next.frame);
  }

  #note(event: Event, frame: Frame): Entry {
    const entry: Entry = {
      index: this.entries.length,
      event,
      form: frame.form,
      frame,
      time: timeAt(frame, event.context),
      phase: this.#phase,
      isFollowed: false,
      loads: undefined,
      name: undefined,
      values: undefined,
      result: undefined,
    };
    this.entries.push(entry);
    return entry;
  }

  #giveUp({ call, context }: Event, frame: Frame, reason: string): void {
    const { index } = this.#note({ is: "unknown", reason, call, context }, frame);
    if (this.#phase !== "later") this.#values.forgetAll(index);
  }

  #happen(event: Event, frame: Frame): void {
    if (frame.through.length > 0 || frame.locals) {
      if (this.#seen.has(event)) this.#repeatsLeft--;
      else this.#seen.add(event);
    }
    if (event.is === "let") {
      this.#values.bind(event.call, frame);
      return;
    }
    if (event.is === "load") {
      this.#load(event, frame);
      return;
    }
    const entry = this.#note(event, frame);
    if (isUse(entry) && !frame.isGuess) this.uses.push(entry);
    else if (event.is === "write") this.#write(event, entry);
    else if (event.is === "declare") this.#values.declare(entry, event.name);
    else if (event.is === "autoload") this.#give(event.name, entry);
    else if (event.is === "apply") this.#apply(entry);
    else if (event.is === "call") this.#call(event.name, entry);
  }

  #give(name: string, entry: Entry): void {
    const first = this.given.get(name);
    if (!first || (entry.frame.since ?? entry.index) < (first.frame.since ?? first.index)) this.given.set(name, entry);
  }

  #write({ effect, inputs, context }: WriteEvent, entry: Entry): void {
    const { frame, index } = entry;
    const evaluated = effect.kind === "setting" ? inputs.slice(0, 1) : inputs;
    const values = evaluated.map((input) => input && this.#evaluate(input, entry));
    const name = effect.kind !== "key" && isName(values[0]) ? values[0].name : undefined;
    entry.values = values;
    entry.name = name;
    if (effect.kind === "load" && effect.how === "theme" && effect.call.head !== "disable-theme")
      this.#restoreCustomized(entry);
    if (name === undefined) {
      if (effect.kind === "setting" && this.#phase !== "later") this.#values.forgetAll(index);
    } else if (effect.kind === "setting") {
      if (effect.via !== "element") this.#give(name, entry);
      if (frame.shadowed.includes(name)) return;
      const real = this.world.has("alias", name) ? new Scope(frame.form.file, this.world).resolveAlias(name) : name;
      const [given, value] = this.#values.set(entry, real, { ...effect, context });
      values.push(given);
      entry.name = real;
      entry.result = { value, buildsOn: buildsOn(name, effect) };
      this.#settings.set(real, entry);
      if (/^custom-set-variables$|^customize-s.*-variable$/.test(effect.call.head)) this.#customized.set(real, entry);
    } else if (effect.kind === "hook") {
      this.#give(name, entry);
      this.#values.forget(name, index, effect.hook);
      this.#hooks.note(name, entry, effect.removes);
      // Code that may have waited for less than we can tell may have been in time for the hook.
      if (this.#phase === "later" && this.#hooks.hasRun(name) && !effect.removes) this.#runFromHook(entry, entry, true);
    } else if (effect.kind === "face" && !effect.attributes) this.#give(name, entry);
    else if (effect.kind === "load" && effect.how === "mode") {
      this.#values.forget(name, index, effect.target);
      this.#settings.set(name, entry);
      this.#runHook(`${name}-hook`, entry);
      if (name.includes("global-")) this.#runHook(`${name.replace(/(^|-)global-/, "$1")}-hook`, entry);
    }
  }

  /** Enabling any theme enables the user's own anew. */
  #restoreCustomized(theme: Entry): void {
    for (const [name, saved] of this.#customized) {
      if (this.#settings.get(name) === saved || !saved.result) continue;
      const entry = this.#note(saved.event, { ...under(theme.frame, ...saved.frame.conditions), form: saved.form });
      entry.name = name;
      entry.values = saved.values;
      entry.result = { ...saved.result, restoredBy: placeOf(theme) };
      this.#values.restore(name, saved.result.value, entry);
      if (!entry.frame.conditional) this.#settings.set(name, saved);
    }
  }

  /** It keeps what a lambda sees, for when that is called. */
  #evaluate(expression: Datum, { frame, event }: Entry): Datum {
    const lambda = lambdaOf(quoted(expression) ?? expression);
    if (!lambda) return this.#values.of(expression, frame, event.context);
    this.#closures.set(lambda, {
      blocks: this.#blocks ?? blocksOf(frame.form, this.world, this.libraries),
      frame: { ...frame },
    });
    return { ...makeUnknown(expression, "function"), lambda };
  }

  /** Without `by`, Emacs runs it at the end of start-up. A mode may or may not. */
  #runHook(hook: string, by?: Entry): void {
    if (this.#active.includes(hook)) return;
    this.#active.push(hook);
    for (const added of this.#hooks.run(hook)) this.#runFromHook(added, by ?? added, by !== undefined);
    this.#active.pop();
  }

  #runFromHook(added: Entry, by: Entry, isGuess: boolean): void {
    const { event, form } = added;
    const start = isGuess
      ? frameBelow(by, form)
      : { ...frameBelow(added, form), since: undefined, shadowed: [], path: undefined };
    const met = under(start, ...added.frame.conditions);
    const frame = isGuess || this.#hooks.mayLack(added) ? { ...inDoubt(met, by.event.call.list), isGuess: true } : met;
    const callee = added.values?.[1];
    if (callee) {
      this.#callValue(callee, [], event, frame);
      return;
    }
    const blocks = blocksOf(form, this.world, this.libraries);
    this.#follow(blocks, blocks.inBody(event.call.list) ?? [], frame);
  }

  /** `funcall`, `mapc`, `eval` and their kin. */
  #apply(entry: Entry): void {
    const { event, frame } = entry;
    const { head, args, list } = event.call;
    const values = args.map((arg) => this.#evaluate(arg, entry));
    const [first = list, ...rest] = values;
    const inner = { ...frameBelow(entry, frame.form), through: frame.through };
    const unknowns = Array<Datum>(MOST_ARGUMENTS).fill(makeUnknown(list));
    if (head === "eval") this.#runCode(first, event, inner);
    else if (head.startsWith("run-")) {
      for (const hook of head === "run-hooks" ? values : [first]) {
        if (isName(hook)) this.#runHook(hook.name, entry);
        else this.#giveUp(event, frame, "it runs a computed hook");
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
      if (this.#each(items, (item) => this.#callValue(first, [item], event, inner)))
        this.#callValue(first, unknowns.slice(0, lambdaOf(first) ? undefined : 1), event, {
          ...inDoubt(inner, list),
          repeats: true,
        });
    }
  }

  #callValue(callee: Datum, args: readonly Datum[], event: Event, frame: Frame): void {
    const lambda = lambdaOf(callee);
    const closure = lambda && this.#closures.get(lambda);
    const body = lambda && closure?.blocks.inBody(lambda);
    if (isName(callee))
      this.#runCode(callOf(callee.name, event.call.list, ...args.map((arg) => makeQuote(arg))), event, frame);
    else if (!lambda || !closure || !body) this.#giveUp(event, frame, "it calls a computed function");
    else {
      const { form, locals } = closure.frame;
      this.#enter(closure.blocks, lambda, 1, args, event, { ...frame, form, locals, decided: new Map() });
    }
  }

  /** For code that is computed. All of it stands at the call that runs it. */
  #runCode(code: Datum, event: Event, frame: Frame): void {
    const at = event.context.expansion ?? event.call.list;
    const isFollowed = headName(code) !== undefined && (event.call.head !== "eval" || isKnown(code));
    const placed =
      isFollowed && this.#repeatsLeft > 0 && this.#active.length < LIMITS.loadDepth
        ? withinLimits<Datum | undefined>(
            () => relocate(code, at, new Budget(LIMITS.pathSteps)),
            () => undefined,
          )
        : undefined;
    if (!placed) {
      this.#giveUp(event, frame, "it runs computed code");
      return;
    }
    const blocks = blocksOfCode(placed, frame.form, this.world, this.libraries);
    this.#repeatsLeft -= blocks.atLoad.length;
    this.#active.push("");
    this.#follow(blocks, blocks.atLoad, { ...frame, locals: undefined, decided: new Map() });
    this.#active.pop();
  }

  /** `at` is where in `owner` the parameters stand. */
  #enter(
    blocks: FormBlocks,
    owner: List,
    at: number,
    args: readonly Datum[] | undefined,
    event: Event,
    outer: Frame,
  ): void {
    const depth = this.#active.filter((each) => each === owner).length;
    // A function that calls itself is followed once more, for any arguments.
    if (depth > 1) return;
    if (this.#repeatsLeft <= 0 || this.#active.length > LIMITS.loadDepth) {
      this.#giveUp(event, outer, "start-up is too long to follow");
      return;
    }
    const frame = depth > 0 ? { ...inDoubt(outer, event.call.list), repeats: true } : outer;
    const code = args && depth === 0 ? viewOf(owner, at)?.code : undefined;
    const isPlain = itemsOf(code?.parameters).every((item) =>
      /^(?:[^&]|&optional$|&rest$)/.test(symbolName(item) ?? ""),
    );
    for (
      let bound = code && args && isPlain ? bindParameters(code, args, owner) : undefined;
      bound?.value;
      bound = bound.outer
    )
      frame.locals = { owner, name: bound.name, value: bound.value, outer: frame.locals };
    this.#active.push(owner);
    this.#follow(blocks, blocks.inBody(owner) ?? [], frame);
    this.#active.pop();
  }

  #load(event: LoadEvent, outer: Frame): void {
    const { how, target, context, isOptional } = event;
    const value = this.#values.of(target, outer, context);
    const name = isName(value) ? value.name : undefined;
    const feature =
      how === "file"
        ? this.#values.fileNamedBy(target, outer, context)
        : how === "theme"
          ? `${name ?? "*"}-theme`
          : name;
    if (feature === undefined) {
      this.#giveUp(event, outer, "it loads a computed name");
      return;
    }
    const files = this.#files;
    const path = how === "file" && value.kind === "string" ? expandName(value.value) : undefined;
    const own = (how === "require" ? files?.providing(feature) : files?.loadedAs(feature, path)) ?? [];
    const isLibrary = this.libraries.loads(feature) !== undefined;
    if (own.length === 0 && how === "file") {
      const isAbsent = path !== undefined && files?.exists(`${path.replace(/\.elc?$/, "")}.el`) === false;
      if (isAbsent && isOptional) return;
      if (isAbsent || !isLibrary || (this.libraries.isPreloaded(feature) && value !== target)) {
        this.#giveUp(event, outer, `we do not have the file \`${feature}\``);
        return;
      }
    }
    // That a library which is not here has loaded is only certain if start-up would stop otherwise.
    const frame = own.length === 0 && !isLibrary && isOptional ? inDoubt(outer, event.call.list) : outer;
    const entry = this.#note(event, frame);
    entry.loads = feature;
    entry.isFollowed = own.length > 0;
    const isDone = how === "require" && this.#isLoadedFor(feature, frame);
    // The first to come by it may have been the one that loaded it.
    const since = how === "require" ? this.#perhapsLoaded.get(feature)?.[0] : undefined;
    for (const program of isDone ? [] : own) {
      if (this.#active.includes(program.path)) continue;
      const below = frameBelow(entry, entry.form);
      const inner = since
        ? { ...below, since: Math.min(below.since ?? Infinity, since.frame.since ?? since.index) }
        : below;
      if (this.#active.length > LIMITS.loadDepth || (this.#repeatsLeft <= 0 && this.programs.has(program.path)))
        this.#giveUp(event, frame, "start-up is too long to follow");
      else this.#file(program, own.length > 1 ? inDoubt(inner, event.call.list) : inner);
    }
    if (own.length === 0 || this.libraries.isOwn(feature)) this.#hasLoaded(feature, entry, outer);
  }

  /** `frame` is that of the code that may count on it. */
  #hasLoaded(feature: string, entry: Entry, frame = entry.frame): void {
    if (this.isLoaded(feature)) return;
    if (entry.time.conditional || this.#phase === "later") {
      const loads = remember(this.#perhapsLoaded, feature, () => []);
      if (loads.length < MOST_ARGUMENTS) loads.push(frame === entry.frame ? entry : { ...entry, frame });
      return;
    }
    const features = [...(entry.isFollowed ? [feature] : this.libraries.closureOf(feature))].filter(
      (each) => !this.loaded.has(each),
    );
    for (const each of features) this.loaded.set(each, entry);
    if (this.#waiting.size === 0) return;
    // What a library requires has loaded before it has.
    for (const each of features.reverse()) {
      const woken = this.#waiting.get(each) ?? [];
      this.#waiting.delete(each);
      for (const pending of woken) this.#resume(pending, entry.index);
    }
  }

  #call(name: string, entry: Entry): void {
    if (name === "elpaca-wait" || name === "elpaca-process-queues") this.#runQueue();
    const callee = this.#callees.get(name) ?? this.#findCallee(name, entry.form.file);
    if (callee.definitions.length > 0 && this.#callOwn(callee.definitions, entry)) return;
    const autoload = this.given.get(name)?.event;
    // An installed package's own autoload is there first, and use-package leaves it alone.
    const source = callee.source ?? (autoload?.is === "autoload" ? autoload.feature : undefined);
    if (source === undefined) return;
    entry.loads = source;
    const own = this.isLoaded(source) ? [] : (this.#files?.providing(source) ?? []);
    for (const program of own) if (!this.programs.has(program.path)) this.#file(program, frameBelow(entry, entry.form));
    this.#hasLoaded(source, entry);
    if (own.length > 0) this.#callOwn(callee.definitions, entry);
  }

  #findCallee(name: string, caller: SourceFile): Callee {
    const { world, libraries } = this;
    const files = new Set([caller, ...(this.#files ? world.filesWith("function", name, ["workspace"]) : [])]);
    const definitions = [...files].flatMap((file) => world.outlineOf(file).definitions("function", name));
    const sources = libraries.autoloadedFrom(name);
    const callee = {
      definitions: definitions.filter(({ call }) => call.head !== "autoload"),
      source: sources.length === 1 ? sources[0] : undefined,
    };
    this.#callees.set(name, callee);
    return callee;
  }

  /** Goes on in the body of each definition that start-up has come by. Tells whether that is all that the call does. */
  #callOwn(definitions: readonly Definition[], entry: Entry): boolean {
    const { event } = entry;
    const passed = definitions.filter(({ form }) => this.formIndexes.has(form));
    const args = event.call.args.map((arg) => this.#evaluate(arg, entry));
    entry.isFollowed = passed.length > 0;
    for (const { form, call, value } of passed) {
      const isPlain = PLAIN_DEFINERS.has(call.head);
      const below = frameBelow(entry, form);
      const frame = isPlain && passed.length === 1 ? below : { ...inDoubt(below, event.call.list), isGuess: true };
      const target = call.head === "defalias" ? quoted(value) : undefined;
      if (isName(target)) this.#callValue(target, args, event, { ...frame, form: entry.form });
      else {
        this.#enter(blocksOf(form, this.world, this.libraries), call.list, 2, isPlain ? args : undefined, event, frame);
        entry.isFollowed &&= isPlain;
      }
    }
    return entry.isFollowed;
  }
}
