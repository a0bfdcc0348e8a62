/** Follows start-up through the project's files: their tests, loops, loads and waits. */

import { FRAMEWORK_FUNCTIONS, LISP_MODE_HOOKS, SCRATCH_HOOKS } from "../emacs/start-up";
import type { Branch, Call } from "../lisp/context";
import type { World } from "../lisp/scope";
import type { Program } from "../source/programs";
import { elements, headName, isName, itemsOf, symbolName } from "../syntax/datum";
import { remember } from "../syntax/memo";
import { type Block, blocksOf, firstEventOf } from "./blocks";
import { Bounds } from "./bounds";
import { Calls, type Runner } from "./calls";
import type { Event, LoadEvent } from "./events";
import { covers, type Entry, type Frame, firstFrame, frameBelow, inDoubt, under } from "./frame";
import { runsCode } from "./loads";
import { managerOf } from "./managers";
import { expandName, type OwnFiles } from "./own-files";
import { Trace } from "./trace";
import { Values } from "./values";
import { Writer } from "./writer";

/** Code that is put off. */
interface Pending {
  readonly body: readonly Block[];
  readonly frame: Frame;
}

const LOOPS = /^(?:while|cl-loop|cl-do\*?|.*do(?:list|times|seq))$/;
/** Of one library. Past these, code under the same conditions no longer counts on the load. */
const MOST_DOUBTFUL_LOADS = 8;

/** The variables that the code sets, as far as their names are written out. */
function variablesSetIn(body: readonly Block[]): string[] {
  return body.flatMap((block) => {
    if ("body" in block) return variablesSetIn(block.body);
    return block.is === "write" && block.effect.kind === "setting" ? [block.effect.name.name] : [];
  });
}

class Follower implements Runner {
  readonly bounds = new Bounds();
  readonly values: Values;
  readonly #calls = new Calls(this);
  readonly #writer: Writer;
  /** The loads that stand under a condition, or come after start-up. */
  readonly #perhapsLoaded = new Map<string, Pick<Entry, "index" | "frame">[]>();
  readonly #waiting = new Map<string, Pending[]>();
  /** Elpaca's. */
  readonly #queue: (Pending & { readonly call: Call; readonly feature: string })[] = [];

  constructor(
    readonly trace: Trace,
    readonly files: OwnFiles | undefined,
    isEvaluating: boolean,
  ) {
    this.values = new Values({ trace, files }, isEvaluating);
    this.#writer = new Writer(trace, this.values, this.#calls);
  }

  start(roots: readonly Program[]): void {
    const { trace } = this;
    for (const root of roots) {
      trace.phase = root.feature === "early-init" ? "early-init" : "init";
      if (root.forms[0]) this.#file(root, firstFrame(root.forms[0]));
    }
    for (const name of FRAMEWORK_FUNCTIONS) this.#calls.runDefined(name, roots);
    trace.phase = "after-init";
    const runHooks = (hooks: readonly string[], isGuess = false): void => {
      for (const hook of this.files ? hooks : []) this.#calls.runHook(hook, undefined, isGuess);
    };
    runHooks(["after-init-hook"]);
    this.#runQueue();
    runHooks(["elpaca-after-init-hook"]);
    runHooks(SCRATCH_HOOKS, true);
    runHooks(["emacs-startup-hook", "window-setup-hook"]);
    [trace.phase, trace.end] = ["later", trace.entries.length];
    const rest = [...this.#waiting.values()].flat().sort((a, b) => (a.frame.since ?? 0) - (b.frame.since ?? 0));
    this.#waiting.clear();
    for (const pending of rest) this.#resume(pending, undefined);
  }

  run(body: readonly Block[], frame: Frame): void {
    for (const block of body) {
      if (block.is === "branch") this.#branch(block.branch, block.body, frame);
      else if (block.is === "wait") this.#wait(block.feature, block.body, frame);
      else if (block.is === "package") this.#declare(block.call, block.body, frame);
      else this.#happen(block, frame);
    }
  }

  giveUp({ call, context }: Event, frame: Frame, reason: string): void {
    const { index, phase } = this.trace.note({ is: "unknown", reason, call, context }, frame);
    if (phase !== "later") this.values.forgetAll(index);
  }

  autoload(feature: string, entry: Entry): void {
    entry.loads = feature;
    const own = this.files?.providing(feature).filter(({ path }) => !this.trace.programs.has(path)) ?? [];
    for (const program of own) this.#file(program, frameBelow(entry, entry.form));
    this.#hasLoaded(feature, entry, entry.frame);
  }

  #happen(event: Event, frame: Frame): void {
    if (frame.through.length > 0 || frame.locals) this.bounds.count(event);
    if (event.is === "let") this.values.bind(event.call, frame);
    else if (event.is === "load") this.#load(event, frame);
    else {
      const entry = this.trace.note(event, frame);
      if (event.is === "write") this.#writer.write(event, entry);
      else if (event.is === "declare") this.values.declare(entry, event.name);
      else if (event.is === "autoload") this.trace.give(event.name, entry);
      else if (event.is === "apply") this.#calls.apply(entry);
      else if (event.is === "call") {
        if (event.name === "elpaca-wait" || event.name === "elpaca-process-queues") this.#runQueue();
        this.#calls.call(event.name, entry);
      }
    }
  }

  #file(program: Program, outer: Frame): void {
    const { trace } = this;
    const { path, forms, hasUnknownCode } = program;
    trace.programs.set(path, program);
    this.bounds.inside(path, () => {
      let isSound = !hasUnknownCode;
      for (const form of forms) {
        if (!trace.formIndexes.has(form)) trace.formIndexes.set(form, trace.entries.length);
        if (form.chunk.inCookie || !runsCode(form)) continue;
        const blocks = blocksOf(form, trace.world, trace.libraries);
        const frame = { ...outer, form, blocks, path, decided: new Map() };
        // What a broken form does, or code that we cannot see, is anyone's guess.
        isSound &&= !form.chunk.imbalance && !form.reading.error;
        const first = isSound ? undefined : firstEventOf(blocks.atLoad);
        if (first) this.giveUp(first, frame, "the code up to here cannot be read");
        this.run(blocks.atLoad, frame);
      }
    });
  }

  #branch({ code, truth, isSettled, context }: Branch, body: readonly Block[], frame: Frame): void {
    if (isSettled) this.run(body, frame);
    else if (truth === undefined) this.#loop(code, context, body, frame);
    else {
      const { anywhere, here } = remember(frame.decided, code, () => this.values.decide(code, frame, context));
      const isMetHere = here === undefined ? undefined : here === truth;
      if (anywhere === undefined) this.run(body, under(frame, { code, truth, isMetHere }));
      else if (anywhere === truth) this.run(body, frame);
    }
  }

  /** Goes through a `dolist` item by item where it knows them, and through any other such code once, in doubt. */
  #loop(code: Branch["code"], context: Branch["context"], body: readonly Block[], frame: Frame): void {
    const head = headName(code) ?? "";
    const [variable, source] = /^(?:(?:cl-)?dolist|seq-doseq)$/.test(head) ? itemsOf(itemsOf(code)[1]) : [];
    const items = isName(variable) && source ? elements(this.values.of(source, frame, context)) : undefined;
    const isDone = this.bounds.each(items, (value) => {
      const locals = { owner: code, name: symbolName(variable) ?? "", value, outer: frame.locals };
      this.run(body, { ...frame, locals, decided: new Map() });
    });
    if (!isDone) this.run(body, { ...inDoubt(frame, code), repeats: frame.repeats || LOOPS.test(head) });
  }

  #wait(feature: string, body: readonly Block[], outer: Frame): void {
    const { phase, entries } = this.trace;
    const after = [...outer.after, feature];
    if (feature !== "" && this.#isLoadedFor(feature, outer)) {
      this.run(body, { ...outer, after });
      return;
    }
    const frame = { ...outer, after, path: undefined, since: outer.since ?? entries.length, wokenBy: undefined };
    if (phase === "later") this.run(body, frame);
    else {
      for (const name of variablesSetIn(body)) this.values.expect(name, 1);
      remember(this.#waiting, feature, () => []).push({ body, frame });
    }
  }

  #resume({ body, frame }: Pending, wokenBy: number | undefined): void {
    for (const name of variablesSetIn(body)) this.values.expect(name, -1);
    this.bounds.inside(frame, () => this.run(body, { ...frame, wokenBy, shadowed: [] }));
  }

  #declare(call: Call, body: readonly Block[], frame: Frame): void {
    const managed = this.trace.phase === "later" ? undefined : managerOf(call, this.#writer.last);
    if (managed?.manager === "Elpaca") {
      this.#queue.push({ body, frame: { ...frame, path: undefined }, call, feature: managed.feature });
      if (managed.waits) this.#runQueue();
      return;
    }
    if (managed) this.#activate(managed.feature, managed.manager, call, frame);
    this.run(body, frame);
  }

  #activate(feature: string, manager: string, { list, context }: Call, { form, conditional }: Frame): void {
    const place = { form, span: context.expansion ?? list };
    if (!conditional) this.trace.activations.push({ feature, manager, place, index: this.trace.entries.length });
  }

  /** Elpaca activates all the packages of its queue, and then runs their declarations. */
  #runQueue(): void {
    for (let queue = this.#queue.splice(0); queue.length > 0; queue = this.#queue.splice(0)) {
      for (const { feature, call, frame } of queue) this.#activate(feature, "Elpaca", call, frame);
      for (const { body, frame } of queue) this.run(body, frame);
    }
  }

  #isLoadedFor(feature: string, frame: Frame): boolean {
    const loads = this.#perhapsLoaded.get(feature) ?? [];
    return this.trace.isLoaded(feature) || loads.some((load) => covers(frame, load.frame));
  }

  #load(event: LoadEvent, frame: Frame): void {
    const { how, target, context, isOptional } = event;
    const { files, values, trace } = this;
    const value = values.of(target, frame, context);
    const name = isName(value) ? value.name : undefined;
    const feature =
      how === "file" ? values.fileNamedBy(target, frame, context) : how === "theme" ? `${name ?? "*"}-theme` : name;
    if (feature === undefined) {
      this.giveUp(event, frame, "it loads a computed name");
      return;
    }
    const path = how === "file" && value.kind === "string" ? expandName(value.value) : undefined;
    const own = (how === "require" ? files?.providing(feature) : files?.loadedAs(feature, path)) ?? [];
    const isAbsent = own.length === 0 && path !== undefined && files?.lacks(path) === true;
    const isLibrary = !isAbsent && trace.libraries.loads(feature) !== undefined;
    // A custom.el is not Emacs's library of that name.
    const isOtherFile =
      how === "file" &&
      (!isLibrary || (trace.libraries.isPreloaded(feature) && (target.kind !== "string" || path !== undefined)));
    if (own.length > 0) this.#loadOwn(feature, own, event, frame);
    else if (isOtherFile && !(isAbsent && isOptional))
      this.giveUp(event, frame, `we do not have the file \`${feature}\``);
    else if (!isAbsent) {
      // That a library which is not here has loaded is only certain if start-up would stop otherwise.
      const entry = trace.note(event, isLibrary || !isOptional ? frame : inDoubt(frame, event.call.list));
      entry.loads = feature;
      this.#hasLoaded(feature, entry, frame);
    }
  }

  #loadOwn(feature: string, programs: readonly Program[], event: LoadEvent, frame: Frame): void {
    const { trace, bounds } = this;
    const entry = trace.note(event, frame);
    [entry.loads, entry.isFollowed] = [feature, true];
    const isOnce = event.how === "require";
    if (isOnce && this.#isLoadedFor(feature, frame)) return;
    // An earlier `require` under a condition may have been the one that loaded it.
    const [first] = (isOnce && this.#perhapsLoaded.get(feature)) || [];
    const since = first ? Math.min(frame.since ?? Infinity, first.frame.since ?? first.index) : frame.since;
    const below = { ...frameBelow(entry, entry.form), since };
    for (const program of programs.filter(({ path }) => bounds.depthOf(path) === 0)) {
      if (!bounds.allows(trace.programs.has(program.path))) this.giveUp(event, frame, "start-up is too long to follow");
      else this.#file(program, programs.length > 1 ? inDoubt(below, event.call.list) : below);
    }
    if (trace.libraries.isOwn(feature)) this.#hasLoaded(feature, entry, frame);
  }

  /** Code in `frame` may count on it. */
  #hasLoaded(feature: string, entry: Entry, frame: Frame): void {
    const { trace } = this;
    if (trace.isLoaded(feature)) return;
    if (entry.time.conditional || trace.phase === "later") {
      const loads = remember(this.#perhapsLoaded, feature, () => []);
      if (loads.length < MOST_DOUBTFUL_LOADS) loads.push({ index: entry.index, frame });
      return;
    }
    const all = entry.isFollowed ? [feature] : [...trace.libraries.closureOf(feature)];
    const fresh = all.filter((each) => !trace.loaded.has(each));
    for (const each of fresh) trace.loaded.set(each, entry);
    if (this.files && fresh.some((each) => trace.libraries.readsHeaders(each)))
      for (const hook of LISP_MODE_HOOKS) this.#calls.runHook(hook, entry, true);
    // What a library requires has loaded before it has.
    for (const each of this.#waiting.size > 0 && this.bounds.allows(false) ? fresh.reverse() : []) {
      const woken = this.#waiting.get(each) ?? [];
      this.#waiting.delete(each);
      for (const pending of woken) this.#resume(pending, entry.index);
    }
  }
}

/** With `files`, the configuration's other files are followed too. Without `isEvaluating`, only constants have values. */
export function follow(
  roots: readonly Program[],
  world: World,
  files: OwnFiles | undefined,
  isEvaluating: boolean,
): Trace {
  const trace = new Trace(world);
  new Follower(trace, files, isEvaluating).start(roots);
  return trace;
}
