/** What running a library's function may load and write, from the names in its text and in that of the functions it calls. */

import { LOADING_NO_LIBRARY } from "../emacs/start-up";
import { primitive, stockOf } from "../emacs/stock";
import { type Code, codeDefining } from "../facts/code";
import { defineInstalledFact } from "../facts/fact";
import type { NameKind } from "../lisp/names";
import { Scope, type World } from "../lisp/scope";
import { isAutoloads } from "../source/language";
import { remember } from "../syntax/memo";
import { Libraries } from "./libraries";

/** A function, or the setter of an option. */
type Runnable = "function" | "option";

/** Past this depth or count, calls are taken to stay within the libraries found so far. */
const DEEPEST = { loads: 6, writes: 4 };
const MOST_FUNCTIONS = 150;
/** Deeper than this, a computed `require` is nearly always on a path that start-up does not take. */
const DEEPEST_SURPRISE = 1;

function allCodeDefining(kind: NameKind, name: string, world: World): Code[] {
  return [...world.filesWith(kind, name)]
    .filter(({ feature }) => !isAutoloads(feature))
    .flatMap((file) => codeDefining(new Scope(file, world), kind, name));
}

function startsOf(kind: Runnable, name: string, world: World): Code[] {
  return kind === "option"
    ? allCodeDefining(kind, name, world).filter(({ hasSetter }) => hasSetter)
    : [...allCodeDefining(kind, name, world), ...allCodeDefining("macro", name, world)];
}

/** The code that it may run, each with its depth, and the functions that all that names. */
function runFrom(
  starts: readonly Code[],
  deepest: number,
  world: World,
): { depths: Map<Code, number>; called: Set<string> } {
  const libraries = Libraries.of(world);
  const depths = new Map(starts.map((start) => [start, 0]));
  const called = new Set<string>();
  for (const [{ mentions, feature, ownSymbols, runs, isGlobalized }, depth] of depths) {
    const listed = runs.flatMap((list) => allCodeDefining("option", list, world)).flatMap((code) => code.ownSymbols);
    for (const name of mentions.functions.concat(depth === 0 || isGlobalized ? ownSymbols : [], listed)) {
      if (called.has(name) || primitive(name) || LOADING_NO_LIBRARY.has(name)) continue;
      called.add(name);
      const isPreloaded = libraries
        .holders("function", name)
        .some((each) => libraries.isPreloaded(each) && !isAutoloads(each));
      const isFollowed =
        depth < deepest &&
        depths.size < MOST_FUNCTIONS &&
        (!isPreloaded || (depth === 0 && libraries.isPreloaded(feature)));
      for (const next of isFollowed ? allCodeDefining("function", name, world) : [])
        if (!depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return { depths, called };
}

function findLoads(world: World, kind: Runnable, name: string): ReadonlySet<string> | undefined {
  const starts = startsOf(kind, name, world);
  if (kind === "function" && starts.length === 0)
    return stockOf(world.release).otherPrimitives.has(name) ? new Set() : undefined;
  const { depths, called } = runFrom(starts, DEEPEST.loads, world);
  const features = new Set([
    ...starts.map(({ library }) => library),
    ...[...called].flatMap((each) => Libraries.of(world).autoloadedFrom(each)),
  ]);
  for (const [{ mentions, feature }, depth] of depths) {
    // A library that computes a name is reading its own state, theme or parts.
    const [family] = feature.split("-");
    if (mentions.loadsUnnamed && depth <= DEEPEST_SURPRISE) features.add(`${family}-*`);
    if (mentions.functions.includes("load-theme")) features.add(`${family}-*-theme`);
    for (const each of mentions.features) features.add(each);
  }
  return features;
}

/** Emacs's preloaded functions load nothing, and so are not followed, but they do write. */
function findWrites(world: World, kind: Runnable, name: string): ReadonlySet<string> {
  const { called, depths } = runFrom(startsOf(kind, name, world), DEEPEST.writes, world);
  const libraries = Libraries.of(world);
  const preloaded = [...called].filter(
    (each) => libraries.hasFromStart("function", each) && libraries.autoloadedFrom(each).length === 0,
  );
  const all = [...depths.keys(), ...preloaded.flatMap((each) => allCodeDefining("function", each, world))];
  return new Set(all.flatMap(({ assigns }) => assigns));
}

/** The project's answers are kept until an edit, a library's for good. */
function kept<Answer>(
  id: string,
  find: (world: World, kind: Runnable, name: string) => Answer,
): (kind: Runnable, name: string, world: World) => Answer {
  const ofInstalled = defineInstalledFact(id, find);
  const ofOwn = new WeakMap<World, { revision: number; answers: Map<string, Answer> }>();
  return (kind, name, world) => {
    const isOwn = world.has(kind, name, ["workspace"]) || world.has("macro", name, ["workspace"]);
    if (!isOwn && (world.has(kind, name) || world.has("macro", name))) return ofInstalled(world, kind, name);
    const { revision } = world.changes;
    if (ofOwn.get(world)?.revision !== revision) ofOwn.set(world, { revision, answers: new Map() });
    return remember(ofOwn.get(world)?.answers ?? new Map(), `${kind} ${name}`, () => find(world, kind, name));
  };
}

/** The libraries that it may load, where `*` stands for any text. Undefined for a function that we do not have. */
export const reachOf = kept("reach", findLoads);

/** A mode that cannot start, as for want of a battery, sets its own variable back. */
export function mayTurnItselfOff(mode: string, world: World): boolean {
  return allCodeDefining("option", mode, world).some(({ assigns }) => assigns.includes(mode));
}

/** The variables that it may set. */
export const variablesSetBy = kept("variables set", findWrites);
