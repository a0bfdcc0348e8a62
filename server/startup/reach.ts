/** What running a library's function may load, from the names in its text and in that of the functions it calls. */

import { LOADING_NO_LIBRARY } from "../emacs/start-up";
import { primitive } from "../emacs/stock";
import { type Code, codeDefining } from "../facts/code";
import { defineInstalledFact } from "../facts/fact";
import type { NameKind } from "../lisp/names";
import { Scope, type World } from "../lisp/scope";
import { isAutoloads } from "../source/language";
import { remember } from "../syntax/memo";
import { Libraries } from "./libraries";

export interface Reach {
  readonly features: ReadonlySet<string>;
  /** Why it may load any library. */
  readonly doubt?: string;
}

/** Past this depth or count, calls are taken to stay within the libraries found so far. */
const DEEPEST = 4;
const MOST_FUNCTIONS = 150;
/** Deeper than this, a computed `require` is nearly always on a path that start-up does not take. */
const DEEPEST_SURPRISE = 1;
const OWN_REACHES = new WeakMap<World, { revision: number; reaches: Map<string, Reach> }>();

function allCodeDefining(kind: NameKind, name: string, world: World): Code[] {
  return [...world.filesWith(kind, name)]
    .filter(({ feature }) => !isAutoloads(feature))
    .flatMap((file) => codeDefining(new Scope(file, world), kind, name));
}

function findReach(start: Code, world: World): Set<string> {
  const libraries = Libraries.of(world);
  const features = new Set<string>();
  const depths = new Map([[start, 0]]);
  const seen = new Set<string>();
  for (const [{ mentions, feature, ownSymbols }, depth] of depths) {
    // A library that computes a name is reading its own state, theme or parts.
    const family = feature.split("-")[0];
    if (mentions.loadsUnnamed && depth <= DEEPEST_SURPRISE) features.add(`${family}-*`);
    if (mentions.functions.includes("load-theme")) features.add(`${family}-*-theme`);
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
  return features;
}

function findReachOf(kind: "function" | "option", name: string, world: World): Reach {
  const starts =
    kind === "option"
      ? allCodeDefining(kind, name, world).filter(({ hasSetter }) => hasSetter)
      : [...allCodeDefining(kind, name, world), ...allCodeDefining("macro", name, world)];
  const features = new Set(starts.flatMap((start) => [start.library, ...findReach(start, world)]));
  if (kind === "function" && starts.length === 0) return { features, doubt: `we do not have the function \`${name}\`` };
  const isMajorMode = kind === "function" && starts.some((start) => start.isMajorMode);
  return isMajorMode ? { features, doubt: `\`${name}\` runs the hooks of a major mode` } : { features };
}

const installedReach = defineInstalledFact("reach", (world, kind: "function" | "option", name: string) =>
  findReachOf(kind, name, world),
);

/** Of calling a function, or of an option's setter. The project's are kept until an edit, a library's for good. */
export function reachOf(kind: "function" | "option", name: string, world: World): Reach {
  const find = (): Reach => findReachOf(kind, name, world);
  const isOwn = world.has(kind, name, ["workspace"]) || world.has("macro", name, ["workspace"]);
  if (isOwn || !(world.has(kind, name) || world.has("macro", name))) {
    const { revision } = world.changes;
    if (OWN_REACHES.get(world)?.revision !== revision) OWN_REACHES.set(world, { revision, reaches: new Map() });
    return remember(OWN_REACHES.get(world)?.reaches ?? new Map(), `${kind} ${name}`, find);
  }
  return installedReach(world, kind, name);
}
