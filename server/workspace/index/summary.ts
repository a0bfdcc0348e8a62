/** What an index keeps of a file: its names and, for a library, where they stand. */

import { type Made, mayMakeNames } from "../../effects/outline";
import { writtenNamesOf } from "../../effects/written-names";
import { keyOf } from "../../lisp/changes";
import type { Named, NameKind } from "../../lisp/names";
import type { Origin, World } from "../../lisp/scope";
import { featureOf, isAutoloads, libraryAt } from "../../source/language";
import { programsOf } from "../../source/programs";
import type { Form, SourceFile } from "../../source/source-file";
import { loadFactsOf } from "../../startup/load-facts";
import { remember } from "../../syntax/memo";
import type { Summary } from "./name-table";

/** Which files have which names. */
export interface Names {
  pathsWith(origin: Origin, kind: NameKind, name: string): readonly string[];
  names(origin: Origin, kind: NameKind): readonly string[];
}

/** Marks a file whose names also rest on other files, so that its summary cannot be reused. */
export const HAS_MADE_NAMES: Named = { kind: "expanded", name: "file" };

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

/** The names as written. */
export function summarize(file: SourceFile): string[] {
  const features = programsOf(file).map(({ path }): Named => ({ kind: "feature", name: libraryAt(path) }));
  return features.length > 0 ? keysOf([features, ...file.forms.map(writtenNamesOf)]) : [];
}

export function summarizeMade(made: readonly Made[]): string[] {
  return keysOf(made.map(({ names }) => names));
}

function addPlaces(summary: Summary, file: SourceFile, namesOf: (form: Form) => readonly Named[]): Summary {
  let place = 0;
  for (const form of file.forms) {
    for (const key of new Set(namesOf(form).filter(fitsOnLine).map(keyOf)))
      remember(summary, key, () => []).push(place);
    place = form.end;
  }
  return summary;
}

export function summarizeLibraryFile(file: SourceFile): Summary {
  const ofFile: Named[] = [{ kind: "feature", name: libraryAt(file.path) }, ...loadFactsOf(file)];
  return addPlaces(new Map(keysOf([ofFile]).map((key) => [key, []])), file, writtenNamesOf);
}

export function addMadeNames(summary: Summary, file: SourceFile, made: readonly Made[]): void {
  const byForm = new Map(made.map(({ form, names }) => [form, names.length > 0 ? [HAS_MADE_NAMES, ...names] : []]));
  addPlaces(summary, file, (form) => byForm.get(form) ?? []);
}

/** The files in which expanding macros may give further names. */
export function pathsToExpand(index: Names, origin: Origin, world: World): Set<string> {
  return new Set(
    (["call", "wrapping-call"] as const).flatMap((kind) =>
      index
        .names(origin, kind)
        .filter((name) => mayMakeNames({ kind, name }, (...named) => world.has(...named)))
        .flatMap((name) => index.pathsWith(origin, kind, name)),
    ),
  );
}

/** Autoload files repeat definitions without their types, so the originals come first. */
export function originalsFirst(paths: readonly string[]): readonly string[] {
  const isGenerated = (path: string): number => Number(isAutoloads(featureOf(path)));
  return paths.length < 2 ? paths : paths.toSorted((a, b) => isGenerated(a) - isGenerated(b));
}
