/** Whether each name that a file uses while it loads is defined by then. */

import { type Definition, isAnnouncement, offsetOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { isUnknown } from "../names/kinds";
import { isAutoloads } from "../source/language";
import type { Form, SourceFile } from "../source/source-file";
import { remember } from "../syntax/memo";
import type { Use } from "./events";
import type { Entry } from "./frame";
import { definingKinds } from "./libraries";
import { type LoadState, type Startup, startupOf } from "./startup";

export type Verdict =
  /** Emacs starts with it, or the project has defined it or given it a value. */
  | { readonly is: "own" }
  | { readonly is: "loaded"; readonly state: LoadState & { answer: true } }
  | { readonly is: "unknown" }
  /** We know of no definition at all. */
  | { readonly is: "nowhere" }
  | { readonly is: "not-loaded"; readonly definition: Definition; readonly isLate: boolean }
  /** Only a form that start-up comes to later defines it. */
  | { readonly is: "defined-later"; readonly definition: Definition };

export interface JudgedUse {
  readonly entry: Entry;
  readonly use: Use;
  readonly verdict: Verdict;
}

const OWN: Verdict = { is: "own" };
const UNKNOWN: Verdict = { is: "unknown" };
const JUDGED = new WeakMap<Startup, Map<SourceFile, { revision: number; uses: JudgedUse[] }>>();

function definitionsIn(
  origins: Parameters<Scope["has"]>[2],
  { kind, symbol }: Use,
  { world, file }: Scope,
): Definition[] {
  return definingKinds(kind).flatMap((each) => {
    const files = new Set([
      ...(origins?.includes("workspace") ? [file] : []),
      ...world.filesWith(each, symbol.name, origins),
    ]);
    return [...files]
      .flatMap((other) => world.outlineOf(other).definitions(each, symbol.name))
      .filter((found) => !isAnnouncement(found));
  });
}

function isBefore(definition: Definition, { form, index, event }: Entry, { trace }: Startup): boolean {
  const at = trace.formIndexes.get(definition.form);
  if (definition.form === form)
    return (
      definition.call.list.start <= event.call.list.start ||
      !event.context.atLoad ||
      event.context.expansion !== undefined
    );
  return at !== undefined && at <= index;
}

/** Most names are defined above, which needs no definition to be parsed. */
function isEvident({ form, index }: Entry, { kind, symbol }: Use, { trace: { world, formIndexes } }: Startup): boolean {
  const isAbove = (other: Form): boolean =>
    other !== form &&
    (formIndexes.get(other) ?? Infinity) <= index &&
    other.head !== "defvar" &&
    other.head.startsWith("def");
  return definingKinds(kind).some((each) => world.outlineOf(form.file).formsAbout(each, symbol.name).some(isAbove));
}

function judge(entry: Entry, use: Use, own: readonly Definition[], startup: Startup, scope: Scope): Verdict {
  const { trace } = startup;
  const { name } = use.symbol;
  const isDeferred = entry.time.after.length > 0;
  const holders = trace.libraries.holders(use.kind, name);
  const given = trace.given.get(name);
  if (
    own.some((definition) => isBefore(definition, entry, startup)) ||
    trace.isGivenBefore(name, entry) ||
    entry.time.guards.includes(name)
  )
    return OWN;
  const [later, elsewhere] = [true, false].map((isReached) =>
    own.filter(({ form }) => trace.formIndexes.has(form) === isReached),
  ) as [Definition[], Definition[]];
  const features = [...holders, ...elsewhere.map(({ form }) => form.file.feature)];
  const state = features.length > 0 ? startup.stateOf(features, entry) : undefined;
  if (state?.answer) return { is: "loaded", state };
  if (
    (state && state.answer === undefined) ||
    scope.has("macro-made", name, ["workspace"]) ||
    (isDeferred && (given || later.length > 0))
  )
    return UNKNOWN;
  if (!state && later.length === 0) return isUnknown(use.kind, name, scope) ? { is: "nowhere" } : UNKNOWN;

  const all = [...own, ...definitionsIn(["package", "emacs"], use, scope)];
  // A package's autoloads may have been made, though we have no file of them.
  const hasCookie = ({ form, symbol, kind }: Definition): boolean =>
    form.chunk.autoloaded && !symbol.computed && !scope.world.pathsWith(kind, name, ["emacs"]).includes(form.file.path);
  if (all.some(hasCookie) || !scope.world.hasEmacs) return UNKNOWN;
  const [next] = later;
  if (next) {
    // Code that we could not follow may have loaded any file, and any file may set a variable.
    const isElsewhere = (): boolean =>
      [...scope.projectFiles()].some((file) => file !== scope.file && file.text.includes(name));
    const isInFile = later.every(({ form }) => form.file === entry.form.file && offsetOf(next) > entry.form.order);
    const isDoubtful = startup.isFromInit && startup.possibilities.isOpen(entry.index) && (!isInFile || isElsewhere());
    return isDoubtful ? UNKNOWN : { is: "defined-later", definition: next };
  }
  // A package may autoload its own functions in ways that we cannot see.
  if (!startup.isFromInit && use.kind === "function" && elsewhere.length > 0) return UNKNOWN;
  const homes = all.filter(({ call, form }) => call.head !== "autoload" && !isAutoloads(form.file.feature));
  const definition = homes.find(({ form }) => name.startsWith(form.file.feature)) ?? homes[0];
  return definition && state?.answer === false ? { is: "not-loaded", definition, isLate: state.isLate } : UNKNOWN;
}

/** The uses in the scope's file that are not evidently fine, those in the functions that start-up calls included. */
export function usesIn(scope: Scope): readonly JudgedUse[] {
  const startup = startupOf(scope);
  const judged = remember(JUDGED, startup, () => new Map());
  const known = judged.get(scope.file);
  const { revision } = scope.world.changes;
  if (known?.revision === revision) return known.uses;
  const own = new Map<string, Definition[]>();
  const uses = startup.trace.uses.flatMap((entry) => {
    const use = entry.event;
    if (entry.form.file !== scope.file || isEvident(entry, use, startup)) return [];
    const definitions = remember(own, `${use.kind} ${use.symbol.name}`, () => definitionsIn(["workspace"], use, scope));
    return [{ entry, use, verdict: judge(entry, use, definitions, startup, scope) }];
  });
  judged.set(scope.file, { revision, uses });
  return uses;
}
