/** What an index keeps of a file: its names and, for a library, where they stand. */

import { type Made, mayMakeNames } from "../../effects/outline";
import { writtenNamesOf } from "../../effects/written-names";
import { isLoadedByPath, moduleAt } from "../../emacs/doom";
import { keyOf } from "../../lisp/changes";
import type { Named, NameKind } from "../../lisp/names";
import type { Origin, World } from "../../lisp/scope";
import { featureOf, isAutoloads, libraryAt } from "../../source/language";
import { programsOf } from "../../source/programs";
import type { SourceFile } from "../../source/source-file";
import { loadFactsOf } from "../../startup/load-facts";
import type { Summary } from "./lines";

/** Which files have which names. */
export interface Names {
  pathsWith(origin: Origin, kind: NameKind, name: string): readonly string[];
  names(origin: Origin, kind: NameKind): readonly string[];
}

/** Marks the forms in which macros make names. */
const HAS_MADE_NAMES: Named = { kind: "expanded", name: "file" };

/** The others are only ever asked of one file. */
export function isInProjectIndex(kind: NameKind): boolean {
  return kind !== "assignment" && kind !== "requirement";
}

function fitsOnLine({ name }: Named): boolean {
  return !/[\t\n]/.test(name);
}

/** Each is `KIND NAME`. */
function keysOf(groups: readonly (readonly Named[])[]): string[] {
  const keys = new Set<string>();
  for (const names of groups) {
    for (const named of names) if (isInProjectIndex(named.kind) && fitsOnLine(named)) keys.add(keyOf(named));
  }
  return [...keys];
}

function moduleOf({ path }: SourceFile): Named[] {
  const module = moduleAt(path);
  return module ? [{ kind: "module", name: module.key }] : [];
}

/** The names as written. */
export function summarize(file: SourceFile): string[] {
  const features = programsOf(file).map(({ path }): Named => ({ kind: "feature", name: libraryAt(path) }));
  return features.length > 0 ? keysOf([features, moduleOf(file), ...file.forms.map(writtenNamesOf)]) : [];
}

export function summarizeMade(made: readonly Pick<Made, "names">[]): string[] {
  return keysOf(made.map(({ names }) => names));
}

function addPlace(summary: Summary, place: number, names: readonly Named[]): void {
  for (const named of names) {
    if (!fitsOnLine(named)) continue;
    const key = keyOf(named);
    const places = summary.get(key);
    if (!places) summary.set(key, [place]);
    else if (places.at(-1) !== place) places.push(place);
  }
}

export function summarizeLibraryFile(file: SourceFile): Summary {
  const isHidden = file.baseName.startsWith(".");
  const feature: Named[] =
    isHidden || isLoadedByPath(file.path) ? [] : [{ kind: "feature", name: libraryAt(file.path) }];
  const summary: Summary = new Map(keysOf([feature, moduleOf(file), loadFactsOf(file)]).map((key) => [key, []]));
  let place = 0;
  for (const form of file.forms) {
    addPlace(summary, place, writtenNamesOf(form));
    place = form.end;
  }
  return summary;
}

export function addMadeNames(summary: Summary, place: number, names: readonly Named[]): void {
  if (names.length > 0) addPlace(summary, place, [HAS_MADE_NAMES, ...names]);
}

/** The calls whose expansion may give further names. */
export function callsToExpand(index: Names, origin: Origin, world: World): Named[] {
  return (["call", "wrapping-call"] as const)
    .flatMap((kind) => index.names(origin, kind).map((name) => ({ kind, name })))
    .filter((call) => mayMakeNames(call, (...named) => world.has(...named)));
}

/** The files that have them. */
export function pathsToExpand(index: Names, origin: Origin, world: World): Set<string> {
  return new Set(callsToExpand(index, origin, world).flatMap(({ kind, name }) => index.pathsWith(origin, kind, name)));
}

/** Autoload files repeat definitions without their types, so the originals come first. */
export function originalsFirst(paths: readonly string[]): readonly string[] {
  const isGenerated = (path: string): number => Number(isAutoloads(featureOf(path)));
  return paths.length < 2 ? paths : paths.toSorted((a, b) => isGenerated(a) - isGenerated(b));
}
