/** Whether we have all that a file's Emacs can load, and what the file's configuration or package asks for. */
import { mainFileOf, packageOf } from "../effects/package";
import type { DependencyKey, Dependent } from "../lisp/changes";
import type { Unindexed } from "../lisp/home";
import { Scope, type World } from "../lisp/scope";
import { baseNameOf, featureOf } from "../source/language";
import { INIT_FEATURES } from "../source/role";
import type { SourceFile } from "../source/source-file";
import { listOf } from "../syntax/phrases";
import { isHere, type Request, requestsIn } from "./requests";

export interface Whereabouts {
  readonly isAtHome: boolean;
  /** Why it is, or why not. */
  readonly reason: string;
}

/** The packages that are asked for and are not here. */
export interface Wanted {
  readonly missing: readonly string[];
  /** Those of them that the configuration will install. */
  readonly coming: readonly string[];
  /** All that it installs, and all that it loads, here or not. */
  readonly installs: ReadonlySet<string>;
  readonly loads: ReadonlySet<string>;
}

interface Configuration extends Dependent, Wanted {
  /** That of its init files. */
  readonly whereabouts: Whereabouts;
  /** Those that start-up loads every time, as far as their names are written out. */
  readonly loaded: ReadonlySet<SourceFile>;
  readonly unindexed: readonly Unindexed[];
}

/** With this many libraries missing, and more than were found, the packages are somewhere that we have not looked. */
const MANY_MISSING = 3;
const NO_SOURCES: Whereabouts = { isAtHome: false, reason: "Emacs's Lisp sources were not found" };
const NO_INIT_FILE: Whereabouts = { isAtHome: false, reason: "there is no init file" };
const NOT_LOADED: Whereabouts = { isAtHome: false, reason: "we do not see start-up load this file every time" };
const CONFIGURATIONS = new WeakMap<World, Configuration>();
const DEPENDENCIES = new Set<DependencyKey>(["forms", "header"]);

function loadedFrom(roots: readonly SourceFile[], files: readonly SourceFile[], world: World): Set<SourceFile> {
  const loaded = new Set(roots);
  const folders = new Set<string>();
  let listsFolders = false;
  for (const file of loaded) {
    for (const { name, how, isDoubtful } of requestsIn(file)) {
      listsFolders ||= how === "lists";
      if (isDoubtful || (how !== "loads" && how !== "uses" && how !== "reads")) continue;
      const feature = how === "reads" ? featureOf(name) : name;
      if (how === "reads") folders.add(baseNameOf(name.replace(/\/$/, "")));
      if (!world.has("feature", feature, ["workspace"])) continue;
      for (const other of world.filesWith("feature", feature, ["workspace"]))
        if (world.roleOf(other) === "configuration" && !INIT_FEATURES.includes(feature)) loaded.add(other);
    }
    if (listsFolders && file === [...loaded].at(-1))
      for (const other of files) if (folders.has(other.path.split(/[\\/]/).at(-2) ?? "")) loaded.add(other);
  }
  return loaded;
}

function wantedBy(requests: readonly Request[], scope: Scope): Wanted {
  const installsAll = requests.some(({ how }) => how === "installs all");
  const installsSelected = requests.some(({ how }) => how === "installs selected");
  const installs = new Set<string>();
  const [loads, asked] = [new Set<string>(), new Set<string>()];
  for (const { name, how } of requests) {
    if (how === "installs" || (how === "uses" ? installsAll : how === "selects" && installsSelected))
      installs.add(name);
    if (how === "loads" || how === "uses") loads.add(name);
    if (/^(?:installs|selects|uses|loads|waits)$/.test(how)) asked.add(name);
  }
  const missing = [...asked].filter((name) => !isHere(name, scope));
  return { missing, coming: missing.filter((name) => installs.has(name)), installs, loads };
}

function findConfiguration(scope: Scope): Configuration {
  const { world } = scope;
  const { revision } = world.changes;
  const files = [...world.projectFiles()].filter((file) => world.roleOf(file) === "configuration");
  const starts = INIT_FEATURES.flatMap((feature) => [...world.filesWith("feature", feature, ["workspace"])]).flatMap(
    (file) => (world.homeOf ? [{ file, home: world.homeOf(file.path) }] : []),
  );
  const atHome = starts.filter(({ home }) => home.isAtHome);
  const loaded = loadedFrom(
    atHome.map(({ file }) => file),
    files,
    world,
  );
  const requests = files.flatMap(requestsIn);
  const wanted = wantedBy(requests, scope);
  const ofStart = [...loaded].flatMap(requestsIn);
  const needed = new Set(
    ofStart.flatMap(({ name, how, isDoubtful }) =>
      (how === "loads" || how === "uses") && !isDoubtful && !wanted.installs.has(name) ? [name] : [],
    ),
  );
  const lacking = wanted.missing.filter((name) => needed.has(name));
  const found = new Set(ofStart.flatMap(({ name }) => (world.has("feature", name, ["package"]) ? [name] : [])));
  const isElsewhere = lacking.length >= MANY_MISSING && lacking.length > found.size;
  const paths = requests.flatMap(({ name, how }) => (how === "reads" ? [name] : []));
  return {
    ...wanted,
    // What only an unused file installs is not on its way.
    coming:
      loaded.size > 0 ? wanted.coming.filter((name) => ofStart.some((each) => each.name === name)) : wanted.coming,
    whereabouts: isElsewhere
      ? { isAtHome: false, reason: `most packages that it loads were not found, such as ${listOf(lacking, "and", 3)}` }
      : ((atHome[0] ?? starts[0])?.home ?? NO_INIT_FILE),
    loaded,
    unindexed: atHome.flatMap(({ home }) => home.unindexed(paths)),
    dependencies: DEPENDENCIES,
    revision,
  };
}

/** It rests on every form, so ask through `Scope.ask`. */
function configurationOf({ file, world, dependencies }: Scope): Configuration {
  for (const key of DEPENDENCIES) dependencies.add(key);
  const known = CONFIGURATIONS.get(world);
  if (known && world.changes.holds(known)) return known;
  const configuration = findConfiguration(new Scope(file, world));
  CONFIGURATIONS.set(world, configuration);
  return configuration;
}

/** Emacs's library and all that the file and its package require were found. */
export function hasAllRequired(scope: Scope): boolean {
  if (!scope.world.hasEmacs) return false;
  const needs = (each: Scope): string[] => [...each.localNames("requirement"), ...each.header.dependencies];
  const features = new Set(needs(scope));
  for (const feature of features) {
    if (!scope.has("feature", feature)) return false;
    if (scope.world.has("feature", feature, ["emacs"])) continue;
    const [file] = scope.world.filesWith("feature", feature);
    for (const further of file ? needs(scope.inFile(file)) : []) features.add(further);
  }
  return packageOf(scope).dependencies.every((feature) => scope.has("feature", feature));
}

/** That of the project's init files; without any, that of the scope's file. */
export function whereaboutsOfProject(scope: Scope): Whereabouts {
  const { whereabouts } = configurationOf(scope);
  return whereabouts === NO_INIT_FILE || !scope.world.hasEmacs ? whereaboutsOf(scope) : whereabouts;
}

export function whereaboutsOf(scope: Scope): Whereabouts {
  if (!scope.world.hasEmacs) return NO_SOURCES;
  if (scope.role !== "configuration") {
    const isAtHome = hasAllRequired(scope);
    return { isAtHome, reason: `${isAtHome ? "all" : "not all"} that the package requires was found` };
  }
  const { whereabouts, loaded } = configurationOf(scope);
  return !whereabouts.isAtHome || loaded.has(scope.file) ? whereabouts : NOT_LOADED;
}

export function isAtHome(scope: Scope): boolean {
  return scope.ask((now) => whereaboutsOf(now).isAtHome, "at home");
}

/** A package names what a file needs in that file or in its main one. */
function wantedFrom(scope: Scope): Wanted {
  if (scope.role === "configuration") return configurationOf(scope);
  const files = new Set([scope.file, mainFileOf(scope)]);
  for (const { path } of files) scope.dependencies.add(`text ${path}`);
  const listed = packageOf(scope).dependencies.map((name): Request => ({ name, how: "loads", isDoubtful: false }));
  return wantedBy([...[...files].flatMap(requestsIn), ...listed], scope);
}

/** The packages that the project asks for and that are not here: all, or those that it will install. */
export function packagesNotHere(which: "missing" | "coming", scope: Scope): string[] {
  return scope.askForNames((now) => wantedFrom(now)[which], `${which} packages`);
}

export function isInstalledByProject(name: string, scope: Scope): boolean {
  return scope.ask((now) => wantedFrom(now).installs.has(name));
}

/** The project installs or loads a package of this name. */
export function isAskedFor(name: string, scope: Scope): boolean {
  return isInstalledByProject(name, scope) || scope.ask((now) => wantedFrom(now).loads.has(name));
}

/** A file that the configuration's Emacs can load, that no index has, and that passes the test. */
export function unindexedFile(test: (file: Unindexed) => boolean, scope: Scope): string | undefined {
  return scope.role === "configuration"
    ? scope.ask((now) => configurationOf(now).unindexed.find(test)?.path)
    : undefined;
}
