/** What running a library's function may load, from the names in its text and in that of the functions it calls. */

import { LOADING_ANYTHING, LOADING_NO_LIBRARY } from "../emacs/start-up";
import { primitive } from "../emacs/stock";
import { type Code, codeDefining } from "../facts/code";
import type { NameKind } from "../lisp/names";
import { Scope, type World } from "../lisp/scope";
import { isAutoloads } from "../source/language";
import { remember } from "../syntax/memo";
import { Libraries } from "./libraries";

export interface Reach {
  readonly features: ReadonlySet<string>;
  readonly isAnything: boolean;
}

/** Past this depth or count, calls are taken to stay within the libraries found so far. */
const DEEPEST = 4;
const MOST_FUNCTIONS = 150;
/** Deeper than this, a computed `load` is nearly always on a path that start-up does not take. */
const DEEPEST_SURPRISE = 1;
const OWN_REACHES = new WeakMap<World, { revision: number; reaches: Map<string, Reach> }>();
const REACHES = new WeakMap<Libraries, Map<string, Reach>>();

function allCodeDefining(kind: NameKind, name: string, world: World): Code[] {
  return [...world.filesWith(kind, name)]
    .filter(({ feature }) => !isAutoloads(feature))
    .flatMap((file) => codeDefining(new Scope(file, world), kind, name));
}

function findReach(start: Code, world: World): Reach {
  const libraries = Libraries.of(world);
  const features = new Set<string>();
  const depths = new Map([[start, 0]]);
  const seen = new Set<string>();
  for (const [{ mentions, feature, ownSymbols }, depth] of depths) {
    const isSurprising =
      mentions.loadsUnnamed || mentions.functions.some((name) => name !== "eval" && LOADING_ANYTHING.has(name));
    if (isSurprising && depth <= DEEPEST_SURPRISE) return { features, isAnything: true };
    for (const each of mentions.features) features.add(each);
    for (const name of mentions.functions.concat(depth === 0 ? ownSymbols : [])) {
      if (seen.has(name) || primitive(name) || LOADING_NO_LIBRARY.has(name)) continue;
      seen.add(name);
      for (const each of libraries.autoloadedFrom(name)) features.add(each);
      const isPreloaded = libraries
        .holders("function", name)
        .some((each) => libraries.isPreloaded(each) && !isAutoloads(each));
      const isFollowed =
        depth < DEEPEST &&
        depths.size < MOST_FUNCTIONS &&
        (!isPreloaded || (depth === 0 && libraries.isPreloaded(feature)));
      for (const next of isFollowed ? allCodeDefining("function", name, world) : [])
        if (!depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return { features, isAnything: false };
}

function findReachOf(kind: "function" | "option", name: string, world: World): Reach {
  const starts =
    kind === "option"
      ? allCodeDefining(kind, name, world).filter(({ hasSetter }) => hasSetter)
      : [...allCodeDefining(kind, name, world), ...allCodeDefining("macro", name, world)];
  const reaches = starts.map((start) => findReach(start, world));
  // The package of a function that we lack is not here, and a major mode runs the hooks of all its ancestors.
  const isOpaque = kind === "function" && (starts.length === 0 || starts.some(({ isMajorMode }) => isMajorMode));
  return {
    features: new Set([...starts.map(({ library }) => library), ...reaches.flatMap(({ features }) => [...features])]),
    isAnything: isOpaque || reaches.some(({ isAnything }) => isAnything),
  };
}

/** Of calling a function, or of an option's setter. The project's are kept until an edit, a library's for good. */
export function reachOf(kind: "function" | "option", name: string, world: World): Reach {
  const find = (): Reach => findReachOf(kind, name, world);
  const isOwn = world.has(kind, name, ["workspace"]) || world.has("macro", name, ["workspace"]);
  if (isOwn || !(world.has(kind, name) || world.has("macro", name))) {
    const { revision } = world.changes;
    if (OWN_REACHES.get(world)?.revision !== revision) OWN_REACHES.set(world, { revision, reaches: new Map() });
    return remember(OWN_REACHES.get(world)?.reaches ?? new Map(), `${kind} ${name}`, find);
  }
  return remember(
    remember(REACHES, Libraries.of(world), () => new Map()),
    `${kind} ${name}`,
    find,
  );
}
