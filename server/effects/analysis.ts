/** A form, read into calls, declarations, definitions and effects. */

import { type Reader, Walker } from "../lisp/calls";
import type { DependencyKey, Dependent } from "../lisp/changes";
import { type Call, TOP_LEVEL } from "../lisp/context";
import { Expander, findMacro } from "../lisp/macros";
import type { Declaration, Definition, Fact } from "../lisp/names";
import { C_OPTIONS_FILE, Scope, type World } from "../lisp/scope";
import type { Walk } from "../lisp/special-forms";
import type { Form } from "../source/source-file";
import { type Datum, headName, itemsOf, type List, makeQuote } from "../syntax/datum";
import { charge, charged, LOOKUP_STEPS } from "../syntax/effort";
import { Slot } from "../syntax/memo";
import { DECLARING_FORMS, readDeclaration } from "./declarations";
import { factsOfCall, factsOfDeclaration } from "./definitions";
import type { KnownForm } from "./dialect";
import { KNOWN_FORMS } from "./dialects/all";
import { type Effect, type EffectOf, isEffect } from "./effect";
import { Emitter, type Sink } from "./emitter";
import { optionsDefinedInC } from "./implied-options";

function holdsKnownForm(datum: Datum): boolean {
  const head = headName(datum) ?? "";
  return KNOWN_FORMS.has(head) || DECLARING_FORMS.has(head) || itemsOf(datum).some(holdsKnownForm);
}

export class Analysis implements Dependent {
  /** Those made at load time, hidden ones aside. */
  readonly declarations: Declaration[] = [];
  readonly definitions: Definition[] = [];
  readonly callsAtLoad: Call[] = [];
  /** The macro calls, as the user wrote them, that were expanded. */
  readonly expansions = new Set<List>();
  readonly dependencies: Set<DependencyKey>;
  /** Those of its definitions. */
  readonly dependenciesAtLoad: ReadonlySet<DependencyKey>;
  revision: number;
  readonly #steps: (Call | Effect)[] = [];
  readonly #walker: Walker;
  readonly #sink: Sink;
  #expander: Expander | undefined;

  /** Without a scope no macro is expanded and no test decided, so that the result rests on the text alone. */
  constructor(
    private readonly form: Form,
    private readonly scope?: Scope,
    code = form.file.language === "lisp" ? form.datum : undefined,
  ) {
    this.dependencies = scope?.dependencies ?? new Set();
    this.revision = scope?.world.changes.revision ?? 0;
    this.#sink = { scope, effect: (effect) => this.#steps.push(effect), fact: (fact) => this.#define(fact) };
    const { wrappers } = form.file;
    const reader: Reader = {
      scope,
      // A declaration keeps the name of its wrapper, which may take further keywords.
      headOf: (head) =>
        (Object.hasOwn(wrappers, head) && !DECLARING_FORMS.has(wrappers[head] ?? "") && wrappers[head]) || head,
      read: (call, walk) => this.#read(call, walk),
      expand: (call) => this.#expand(call),
    };
    this.#walker = new Walker(reader);
    this.#walker.visit([code], TOP_LEVEL);
    this.dependenciesAtLoad = new Set(this.dependencies);
  }

  /** Reads the bodies of its functions too, which its definitions do not need. */
  finish(): void {
    this.#walker.finish();
  }

  /** Its calls and effects: those of loading in their order, then those in functions, then the hidden ones. */
  get steps(): readonly (Call | Effect)[] {
    this.finish();
    return charged(this.#steps);
  }

  /** Outer calls come before inner ones. */
  get calls(): Call[] {
    return this.steps.filter((step): step is Call => !isEffect(step));
  }

  effects<Kind extends Effect["kind"]>(kind: Kind): EffectOf<Kind>[] {
    return this.steps.filter((step): step is EffectOf<Kind> => isEffect(step) && step.kind === kind);
  }

  #define({ kind, name, symbol, call, declaration, value }: Fact): void {
    const { atLoad, status } = call.context;
    // For another Emacs, a package may swap an option with its alias.
    const isVoid = status === "dead" && (kind === "alias" || kind === "obsolete");
    if (atLoad && status !== "hidden" && !isVoid)
      this.definitions.push({ kind, name, symbol, call, declaration, value, form: this.form });
  }

  #read(call: Call, walk: Walk): boolean {
    const { head, args, context, list } = call;
    this.#steps.push(call);
    const declaration = context.atLoad && context.status !== "hidden" ? this.#readDefinitions(call) : undefined;
    const known = this.#knownForm(head);
    const isModeCall = !known && args.length <= 1 && head.endsWith("-mode") && !head.startsWith("define-");
    if (declaration?.isWrapped) walk.visit(args.slice(1), context);
    if (!known && !isModeCall) return declaration?.isWrapped ?? false;
    const emit = new Emitter(call, context, walk, this.#sink);
    if (known) known.read(call, emit);
    else emit.load({ how: "mode", target: makeQuote(list.items[0] ?? list), argument: args[0] });
    if (!known?.isMacro) emit.run(args);
    return true;
  }

  #readDefinitions(call: Call): Declaration | undefined {
    const { file } = this.form;
    const written = readDeclaration(call, file.wrappers);
    // Keywords that we cannot see may override those that we can.
    const declaration =
      written && call.list.tail?.kind === "unknown" ? { ...written, keywords: [], isWrapped: true } : written;
    this.callsAtLoad.push(call);
    if (declaration && declaration === written) this.declarations.push(declaration);
    const implied = file.baseName === C_OPTIONS_FILE ? optionsDefinedInC(call).flatMap(factsOfDeclaration) : [];
    for (const fact of (declaration ? factsOfDeclaration(declaration) : factsOfCall(call)).concat(implied))
      this.#define(fact);
    return declaration;
  }

  #knownForm(head: string): KnownForm | undefined {
    const known = KNOWN_FORMS.get(head);
    if (!known?.home || !this.scope) return known;
    const [own] = this.scope.definitions(known.isMacro ? "macro" : "function", head, ["workspace"]);
    return !own || known.home.test(own.form.file.feature) ? known : undefined;
  }

  #expand(call: Call): Datum | undefined {
    const { scope } = this;
    const macro = scope && this.#isWorthExpanding(call, scope) ? findMacro(call.head, scope) : undefined;
    if (!scope || !macro) return undefined;
    this.#expander ??= new Expander(this.form, scope);
    const expansion = this.#expander.expand(call, macro);
    if (expansion) this.expansions.add(call.context.expansion ?? call.list);
    return expansion;
  }

  /** Most macros in a package's functions have nothing to do with us, and their source need not be read. */
  #isWorthExpanding({ head, args, context }: Call, scope: Scope): boolean {
    if (args.some(holdsKnownForm) || (context.atLoad && scope.has("definer", head))) return true;
    return !scope.world.has("macro", head, ["emacs"]) && (context.atLoad || scope.role !== "package");
  }
}

const WRITTEN = new Slot<Analysis>();
const EXPANDED = new Slot<Analysis>();

export function writtenAnalysisOf(form: Form): Analysis {
  return WRITTEN.get(form.reading) ?? WRITTEN.set(form.reading, new Analysis(form));
}

/** With macros expanded. It lasts until something that they rest on changes. */
export function expandedAnalysisOf(form: Form, { written }: World): Analysis {
  const cached = EXPANDED.get(form.reading);
  return cached && written.changes.holds(cached)
    ? cached
    : EXPANDED.set(form.reading, new Analysis(form, new Scope(form.file, written)));
}

/** The whole analysis of a form of any file. What it rests on becomes the scope's dependency. */
export function analysisOf(form: Form, scope: Scope): Analysis {
  const analysis = expandedAnalysisOf(form, scope.world);
  analysis.finish();
  charge(LOOKUP_STEPS + analysis.dependencies.size);
  for (const key of analysis.dependencies) scope.dependencies.add(key);
  return analysis;
}
