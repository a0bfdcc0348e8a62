/** What could still load a library, or a file of the configuration, that start-up does not. */
import { dirname } from "node:path";
import { entrancesOf } from "../facts/entrances";
import { defineFact } from "../facts/fact";
import { installedBuilding, installedMentioning } from "../facts/symbols";
import type { Scope } from "../lisp/scope";
import { type Appearance, projectHas } from "../names/appearances";
import { isAutoloads, libraryAt } from "../source/language";
import type { Entry } from "./frame";
import { isPartOf, startsOf } from "./init-files";
import { Libraries } from "./libraries";
import { type Startup, startupOf, startupsOf } from "./startup";

/** We have seen all of the configuration's own code that start-up runs. */
export function isWhole({ isFromInit, isUnderFramework, trace }: Startup): boolean {
  return isFromInit && !isUnderFramework && trace.world.hasEmacs && !trace.hasUnknown;
}

/** The functions of a library that can be called before it has loaded. */
export const autoloadsOf = defineFact("autoloads", (home): string[] => {
  const libraries = Libraries.of(home.world);
  const feature = libraryAt(home.file.path);
  const listed = home.localNames("function").filter((name) => libraries.autoloadedFrom(name).includes(feature));
  return [...new Set([...entrancesOf(home).names, ...listed])];
});

/** Apart from the configuration: other libraries, or only the user by hand, or nothing at all. */
export const loadersOf = defineFact("loaders", (home): "libraries" | "user" | "none" => {
  const { file, world } = home;
  const feature = libraryAt(file.path);
  const names = autoloadsOf(home);
  const isOfEmacs = world.has("feature", feature, ["emacs"]);
  // Emacs loads some of its own from C, and by names that it computes.
  if (isOfEmacs && names.length === 0) return "libraries";
  // A package's other files do not count where only the user would load those.
  const isApart = names.length > 0 && !isOfEmacs;
  const isOther = (path: string): boolean =>
    path !== file.path && !isAutoloads(libraryAt(path)) && !(isApart && dirname(path) === dirname(file.path));
  const isWanted =
    entrancesOf(home).registers ||
    world.pathsWith("requirement", feature).some(isOther) ||
    (names.length > 0 ? names : [feature]).some((name) => installedMentioning(name, world).some(isOther)) ||
    (names.length === 0 && installedBuilding(feature, world).length > 0);
  return isWanted ? "libraries" : names.length > 0 ? "user" : "none";
});

/** At start-up or later, by code that does not itself wait for the library. `home` is the view from that. */
export function mayBeLoadedByConfiguration(feature: string, home: Scope, scope: Scope): boolean {
  const startup = startupOf(scope);
  const { libraries, entries } = startup.trace;
  if (!isWhole(startup) || startup.trace.isLoaded(feature) || startup.possibilities.firstTimeOf(feature) < Infinity)
    return true;
  const brings = ({ event, loads, isFollowed }: Entry): boolean =>
    event.is === "autoload"
      ? event.feature === feature
      : loads !== undefined && (isFollowed ? loads === feature : libraries.closureOf(loads).has(feature));
  const isFree = ({ context, form: { file } }: Appearance): boolean =>
    !context?.after.includes(feature) && file !== home.file;
  // A function may be named like its library, which a declaration or a wait names too.
  const isUse = (each: Appearance): boolean => isFree(each) && !(each.manner === "named" && each.before === each.head);
  const isLoad = (each: Appearance): boolean => isFree(each) && /^(?:require|load|autoload)/.test(each.head ?? "");
  return (
    entries.some((entry) => brings(entry) && !entry.frame.after.includes(feature)) ||
    projectHas(feature, scope, isLoad) ||
    autoloadsOf(home).some((name) => projectHas(name, scope, name === feature ? isUse : isFree))
  );
}

/** The file lies among those of a configuration, whose start-up does not come to it and whose text never names it. */
export function isLeftOut(scope: Scope): boolean {
  const { file, world } = scope;
  if (startupOf(scope).isFromInit || !startsOf(world).some((start) => isPartOf(start, file))) return false;
  const { names, registers } = entrancesOf(scope);
  if (names.length > 0 || registers || !startupsOf(world).every(isWhole)) return false;
  for (const other of scope.filesMentioning(file.feature)) if (other !== file) return false;
  return installedMentioning(file.feature, world).length === 0;
}
