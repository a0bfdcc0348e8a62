/** What a form does that matters to load order: what it loads, calls, gives a value and needs. */

import { type Analysis, expandedAnalysisOf } from "../effects/analysis";
import { type Effect, isEffect, type Setting } from "../effects/effect";
import { featureOf } from "../effects/emitter";
import { CALLING_ARGUMENTS } from "../emacs/start-up";
import { primitive } from "../emacs/stock";
import { type Call, type Context, findBinding } from "../lisp/context";
import { Scope, type World } from "../lisp/scope";
import { SPECIAL_FORMS, unquotedParts } from "../lisp/special-forms";
import type { Form } from "../source/source-file";
import { type Datum, headName, isName, itemsOf, type List, quoted, type Sym, symbolName } from "../syntax/datum";
import { remember, Slot } from "../syntax/memo";
import { wordSet } from "../syntax/text";
import type { Libraries, UsedKind } from "./libraries";

interface Happening {
  readonly call: Call;
  readonly context: Context;
}

/** The code signals an error unless the name is defined by then, as it is not in every Emacs. */
export interface Use extends Happening {
  readonly is: "use";
  readonly kind: UsedKind;
  readonly symbol: Sym;
}

export type Event =
  | Use
  | (Happening &
      (
        | { readonly is: "load"; readonly feature: string | undefined; readonly variable?: string }
        | { readonly is: "call"; readonly name: string }
        | { readonly is: "autoload"; readonly name: string; readonly feature: string | undefined }
        /** `file` is what the value names, if it is a file name. */
        | { readonly is: "give"; readonly name: string; readonly file?: string; readonly runsSetter?: boolean }
        | { readonly is: "hook"; readonly hook: string; readonly name: string | undefined }
      ));

export interface FormEvents {
  readonly atLoad: readonly Event[];
  /** Those of each function's body. */
  inBody(owner: List): readonly Event[];
}

const EVENTS = new Slot<{ analysis: Analysis; libraries: Libraries; events: FormEvents }>();
const READS_FIRST = wordSet("if when unless while and or pop");
const READS_SECOND = wordSet("defvar defconst defvar-local defcustom");
const PATH_MAKERS = wordSet("concat file-name-concat");
const PATH_WRAPPERS = wordSet("expand-file-name locate-user-emacs-file file-truename convert-standard-filename");

/** The feature of the file that an expression names, as far as the end of the name is written out. */
function fileNamedBy(expression: Datum | undefined): string | undefined {
  const head = headName(expression) ?? "";
  if (PATH_WRAPPERS.has(head)) return fileNamedBy(itemsOf(expression)[1]);
  if (!PATH_MAKERS.has(head)) return featureOf(expression);
  const parts = itemsOf(expression).slice(1);
  const last = parts.at(-1);
  const isWhole =
    last?.kind === "string" &&
    (head !== "concat" || last.value.includes("/") || /dir/.test(symbolName(parts.at(-2)) ?? ""));
  return (isWhole && featureOf(last)) || undefined;
}

/** The arguments that a call is certain to evaluate. */
function evaluatedIn({ head, args, list }: Call, scope: Scope): readonly (Datum | undefined)[] {
  if (head === "`") return unquotedParts(list);
  if (READS_FIRST.has(head)) return args.slice(0, 1);
  if (READS_SECOND.has(head)) return [args[1]];
  if (head === "dolist") return [itemsOf(args[0])[1]];
  if (head === "let") return itemsOf(args[0]).map((spec) => itemsOf(spec)[1]);
  const isFunction = primitive(head)
    ? !primitive(head)?.isSpecialForm
    : !SPECIAL_FORMS.has(head) && scope.isFunction(head);
  return isFunction ? args : [];
}

/** Customize keeps the value's expression, and evaluates it only once the option is defined. */
function isStored({ via, call }: Setting): boolean {
  return via === "customize" && !/^customize-|^setq!$/.test(call.head);
}

class EventReader {
  readonly events: Event[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly libraries: Libraries,
  ) {}

  step(step: Call | Effect): void {
    if (isEffect(step)) this.#effect(step);
    else this.#call(step);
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
    const at = { call, context };
    for (const argument of evaluatedIn(call, this.scope)) this.#need("variable", argument, at);
    if (CALLING_ARGUMENTS.has(head)) {
      const callee = quoted(args[0]) ?? args[0];
      const isNamed = callee !== args[0] && !head.startsWith("run-") && isName(callee);
      if (headName(callee) !== "lambda") this.events.push({ is: "call", name: isNamed ? callee.name : "eval", ...at });
    }
    if (SPECIAL_FORMS.has(head) || /^(?:require|load|load-file|load-library)$/.test(head)) return;
    if (!this.scope.stock.primitives.has(head)) this.#need("function", list.items[0], at);
    if (!primitive(head) || head.startsWith("eval")) this.events.push({ is: "call", name: head, ...at });
  }

  #effect(effect: Effect): void {
    const at = { call: effect.call, context: effect.context };
    switch (effect.kind) {
      case "setting": {
        const { via, name, value } = effect;
        if (!isStored(effect)) this.#need("variable", value, at);
        if (via === "element") this.#need("variable", name, at);
        else
          this.events.push({
            is: "give",
            name: name.name,
            file: fileNamedBy(value),
            runsSetter: via === "checked" || via === "customize",
            ...at,
          });
        break;
      }
      case "hook": {
        const hook = symbolName(quoted(effect.hook)) ?? "";
        this.events.push({ is: "give", name: hook, ...at });
        if (!effect.removes) this.events.push({ is: "hook", hook, name: symbolName(quoted(effect.function)), ...at });
        break;
      }
      case "key": {
        const { map, takesMapName, awaitsMap } = effect;
        const context =
          typeof awaitsMap === "string" ? { ...at.context, after: [...at.context.after, awaitsMap] } : at.context;
        if (awaitsMap !== true)
          this.#need("variable", (takesMapName && !awaitsMap && quoted(map)) || map, { ...at, context });
        break;
      }
      case "face":
        if (effect.attributes) this.#need("face", effect.name, at);
        else this.events.push({ is: "give", name: effect.name.name, ...at });
        break;
      case "load":
        this.#load(effect, at);
    }
  }

  #load({ how, target, argument }: Effect & { kind: "load" }, at: Happening): void {
    const name = symbolName(quoted(target));
    if (how === "autoload" && name) this.events.push({ is: "autoload", name, feature: featureOf(argument), ...at });
    else if (how === "theme") this.events.push({ is: "load", feature: name && `${name}-theme`, ...at });
    else if (how === "require" || how === "file") {
      const variable = isName(target) && !findBinding(at.context.bindings, target.name) ? target.name : undefined;
      this.events.push({ is: "load", feature: fileNamedBy(target), variable, ...at });
    }
  }
}

function readEvents(analysis: Analysis, scope: Scope, libraries: Libraries): FormEvents {
  const stored = analysis.effects("setting").flatMap((setting) => (isStored(setting) ? (setting.value ?? []) : []));
  const steps = analysis.steps.flatMap((step) => {
    const { list } = isEffect(step) ? step.call : step;
    const isInStored = stored.some(({ start, end }) => start <= list.start && list.end <= end && start < end);
    if (step.context.status === "dead") return [];
    return isInStored ? [{ ...step, context: { ...step.context, after: [...step.context.after, ""] } }] : [step];
  });
  const read = (wanted: (context: Context) => boolean): Event[] => {
    const reader = new EventReader(scope, libraries);
    for (const step of steps) if (wanted(step.context)) reader.step(step);
    return reader.events;
  };
  const of = (owner: List | undefined): Event[] => {
    const runsLambdas = steps.some(
      (step) => !isEffect(step) && step.context.within === owner && CALLING_ARGUMENTS.has(step.head),
    );
    // We cannot tell when hidden code or a mapped lambda runs, so it may have run before all the rest.
    const unplaced = read(({ within, status }) =>
      within === owner ? status === "hidden" : runsLambdas && headName(within) === "lambda",
    );
    return [
      ...unplaced.flatMap((event) =>
        event.is === "use" ? [] : [{ ...event, context: { ...event.context, conditional: true } }],
      ),
      ...read(({ within, status }) => within === owner && status !== "hidden"),
    ];
  };
  const bodies = new Map<List, Event[]>();
  return { atLoad: of(undefined), inBody: (owner) => remember(bodies, owner, () => of(owner)) };
}

export function eventsOf(form: Form, world: World, libraries: Libraries): FormEvents {
  const analysis = expandedAnalysisOf(form, world);
  const known = EVENTS.get(form.reading);
  if (known?.analysis === analysis && known.libraries === libraries) return known.events;
  const scope = new Scope(form.file, world.written, analysis.dependencies);
  return EVENTS.set(form.reading, { analysis, libraries, events: readEvents(analysis, scope, libraries) }).events;
}
