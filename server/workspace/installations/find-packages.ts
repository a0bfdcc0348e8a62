/** Where the installed packages are. */
import { basename, dirname, join, parse, relative, sep } from "node:path";
import { compareVersions } from "../../emacs/versions";
import { isWithin } from "../../source/paths";
import { exists, namesIn, realPath } from "../disk/access";
import { isLispPath } from "../disk/walk";
import { isShared } from "../roots";
import { doomCheckoutFor, doomLibraryIn } from "./doom";
import type { EditorEmacs } from "./editor";
import { expand } from "./expand";
import { EMACS_VARIABLE, type EmacsInstallation, type Environment, environmentLoadPath } from "./find-emacs";
import { initFolders } from "./init-folders";
import { holdsInstalledPackages, isEmacsLibrary, isInStore, isInstalledPackage, packageOf } from "./stores";
import { userInit } from "./user-init";

/** Where package managers keep packages, below a project or a configuration. A `*` stands for Emacs's version. */
const LAYOUTS = [
  ...["", "var/", "local/", ".local/", ".cache/"].flatMap((above) =>
    ["straight/build", "straight/build-*", "elpaca/builds", "elpa", "elpa-*"].map((store) => above + store),
  ),
  "elpa/*/develop",
  ".cask/*/elpa",
  ".eask/*/elpa",
  ".eldev/*/packages",
];

export interface Search {
  readonly emacs: EmacsInstallation | undefined;
  readonly editor: EditorEmacs;
  readonly projects: readonly string[];
  readonly environment: Environment;
}

/** Within one tier the newest version of a package counts. An earlier tier wins whatever its version. */
interface Tier {
  readonly stores?: readonly string[];
  readonly packages?: readonly string[];
  /** Folders of Lisp files, all of which count. */
  readonly loadPath?: readonly string[];
}

export interface Packages {
  /** Best first. */
  readonly folders: readonly string[];
  /** Those of them whose subfolders do not count. */
  readonly shallow: readonly string[];
  /** Where they were found. A store comes with the number of its packages that count. */
  readonly places: ReadonlyMap<string, number | undefined>;
}

/** Of the folders that differ in Emacs's version, that of the Emacs in use, or else the newest. */
function forVersion(base: string, pattern: string, version = ""): string[] {
  const all = expand(base, pattern).filter((folder) => !folder.endsWith("elpa-src"));
  const fitting = (wanted: string): string | undefined =>
    all.find((folder) => `${/\d\d(?:\.\d+)*/.exec(relative(base, folder))?.[0]}.`.startsWith(`${wanted}.`));
  return [fitting(version) ?? fitting(version.replace(/\..*/, "")) ?? all[0] ?? []].flat();
}

/** The stores that a configuration names itself, and Borg's, whose name says nothing. */
export function declaredStores(folder: string, version?: string): string[] {
  const named = initFolders(folder).stores.flatMap((store) => {
    const base = isWithin(folder, store) ? folder : parse(store).root;
    return forVersion(base, relative(base, store).replaceAll(sep, "/"), version);
  });
  const stores = [...named, ...(exists(join(folder, "lib", "borg")) ? [join(folder, "lib")] : [])];
  return stores.filter((store) => !isShared(store) && !isWithin(store, folder));
}

function storesIn(folder: string, version: string | undefined): string[] {
  const usual = LAYOUTS.flatMap((layout) => forVersion(folder, layout, version));
  // Some keep a store for each Emacs in elpa/30.1.
  const perVersion = usual.flatMap((store) => (basename(store) === "elpa" ? forVersion(store, "*", version) : []));
  return [
    ...declaredStores(folder, version),
    ...perVersion.filter((store) => /^\d[\d.]*$/.test(basename(store))),
    ...usual,
  ];
}

/** The entries of a load path that are neither Emacs's, nor a project's own, nor full of unrelated files. */
function libraryFolders(entries: readonly string[], { emacs, projects }: Search): string[] {
  const [library, own] = [
    emacs && realPath(emacs.lispFolder),
    projects.filter((project) => !isShared(project)).map(realPath),
  ];
  return entries.filter((entry) => {
    const real = realPath(entry);
    const isOwn = own.some((project) => isWithin(real, project) || (isWithin(project, real) && !isInStore(real)));
    if (isOwn || isShared(entry) || (library && isWithin(library, real))) return false;
    if (/[\\/]share[\\/]emacs[\\/][\d.]+[\\/]lisp(?:[\\/]|$)/.test(real) || isEmacsLibrary(entry)) return false;
    return basename(entry) === "site-lisp" ? exists(entry) : namesIn(entry).some(isLispPath);
  });
}

function tiers(search: Search, checkouts: readonly string[]): Tier[] {
  const { emacs, editor, projects, environment } = search;
  const version = editor.version ?? emacs?.version;
  const ofFolder = (folder: string): Tier => ({
    stores: storesIn(folder, version),
    loadPath: libraryFolders(initFolders(folder).loadPath, search),
  });
  const isStore = (folder: string): boolean =>
    basename(folder) !== "site-lisp" && !projects.includes(folder) && holdsInstalledPackages(folder);
  const isPlain = (folder: string): boolean => basename(folder) !== "site-lisp" && !isStore(folder);
  const named = libraryFolders(editor.namedFolders, search);
  const ofEditor: Tier[] = [
    {
      stores: [...expand(editor.packageUserDir, "."), ...editor.namedFolders.filter(isStore)].filter(
        (store) => !isShared(store),
      ),
      packages: named.filter(isInstalledPackage),
    },
    { loadPath: named.filter((folder) => isPlain(folder) && !isInstalledPackage(folder)) },
  ];
  if (environment[EMACS_VARIABLE] === "none")
    return [...[...projects, ...checkouts].map((folder) => ({ stores: storesIn(folder, version) })), ...ofEditor];

  const loadPath = libraryFolders([...editor.loadPath, ...environmentLoadPath(environment)], search);
  const sites = [...loadPath, ...named, ...(emacs?.siteFolders ?? [])].filter(
    (folder) => basename(folder) === "site-lisp",
  );
  const userFolder = editor.userEmacsDirectory ?? userInit(environment)?.folder;
  const user = userFolder === undefined ? {} : ofFolder(userFolder);
  return [
    ...projects.filter((folder) => folder !== editor.userEmacsDirectory).map(ofFolder),
    ...checkouts.map((folder) => ({ stores: storesIn(folder, version) })),
    { loadPath: loadPath.filter(isPlain) },
    ...ofEditor,
    {
      loadPath: user.loadPath,
      stores: [
        ...(user.stores ?? []),
        ...sites.flatMap((site) => [...expand(site, "elpa-src"), ...expand(site, "elpa")]),
      ],
    },
    { loadPath: sites },
  ];
}

function isPackage(folder: string): boolean {
  return !/\.(?:signed|eld?|txt)$|^(?:archives|gnupg|develop|[\d.]+)$/.test(basename(folder));
}

/** Emacs looks no deeper than an entry of its load path, unless that adds its own subfolders, as a package may. */
function hasSubfoldersInUse(entry: string): boolean {
  return (
    basename(entry) === "site-lisp" ||
    isInStore(entry) ||
    isInstalledPackage(entry) ||
    exists(join(entry, "subdirs.el"))
  );
}

export function findPackages(search: Search): Packages {
  const folders = new Set<string>();
  const shallow: string[] = [];
  const places = new Map<string, number | undefined>();
  const taken = new Set<string>();
  const checkouts = search.projects.flatMap(
    (project) => doomCheckoutFor(project, search.editor, search.environment) ?? [],
  );
  for (const { stores = [], packages = [], loadPath = [] } of tiers(search, checkouts)) {
    const newest = new Map<string, { folder: string; version: string }>();
    for (const folder of loadPath) {
      if (!folders.has(folder) && !hasSubfoldersInUse(folder)) shallow.push(folder);
      folders.add(folder);
      places.set(folder, undefined);
      taken.add(packageOf(folder).name);
    }
    for (const store of stores) places.set(store, places.get(store) ?? 0);
    for (const folder of [...packages, ...stores.flatMap((store) => expand(store, "*"))].filter(isPackage)) {
      const { name, version } = packageOf(folder);
      const known = newest.get(name)?.version;
      // A folder without a version is a checkout, and was put there on purpose.
      const isBetter = known === undefined || (known !== "" && (version === "" || compareVersions(version, known) > 0));
      if (isBetter && !taken.has(name)) newest.set(name, { folder, version });
    }
    for (const [name, { folder }] of newest) {
      folders.add(folder);
      places.set(dirname(folder), (places.get(dirname(folder)) ?? 0) + 1);
      taken.add(name);
    }
  }
  // Last, as Doom redefines some of what its packages have.
  const ofDoom = checkouts.flatMap(doomLibraryIn);
  for (const folder of ofDoom) places.set(folder, undefined);
  return {
    folders: [...new Set([...folders, ...ofDoom])],
    shallow: shallow.filter((folder) => !ofDoom.includes(folder)),
    places,
  };
}
