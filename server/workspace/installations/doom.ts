/** Doom's checkout, for a project that holds a private configuration. */
import { basename, dirname, join, resolve } from "node:path";
import { expandEmacsHome } from "../../source/paths";
import { attempt, exists, stampOf } from "../disk/access";
import { readText } from "../disk/read-text";
import type { EditorEmacs } from "./editor";
import { expand } from "./expand";
import { EMACS_VARIABLE, type Environment } from "./find-emacs";
import { userInit } from "./user-init";

/** Where a home or a repository of dotfiles keeps the private configuration. */
const PRIVATE_FOLDERS = ["", "doom/", "emacs/"].flatMap((above) =>
  [".", ".doom.d", ".config/doom", "config/doom"].map((folder) => above + folder),
);
/** From that folder. */
const CHECKOUTS_BESIDE = ["../emacs", "../.emacs.d", "../.config/emacs", "../../.emacs.d"];
/** The file that tells a checkout, today and before 2022. */
const CORE_FILES = ["lisp/doom.el", "core/core-modules.el"];

const readings = new Map<string, { stamp: string; hasModules: boolean }>();

function isPrivateFolder(folder: string): boolean {
  const path = join(folder, "init.el");
  const stamp = stampOf(path);
  if (stamp !== "" && readings.get(path)?.stamp !== stamp)
    readings.set(path, { stamp, hasModules: /^[ \t]*\(doom!\s/m.test(attempt(() => readText(path).text) ?? "") });
  return stamp !== "" && readings.get(path)?.hasModules === true;
}

function coreOf(checkout: string): string | undefined {
  const file = CORE_FILES.find((each) => exists(join(checkout, each)));
  return file && join(checkout, dirname(file));
}

/** Doom points `user-emacs-directory` into its checkout's .local, and has its core on the load path. */
function checkoutsOf({ userEmacsDirectory, loadPath }: EditorEmacs): string[] {
  const cores = loadPath.filter((folder) => /^(?:lisp|core)$/.test(basename(folder)));
  return [
    ...cores.map(dirname),
    ...(userEmacsDirectory ? [userEmacsDirectory.replace(/[\\/]\.local[\\/].*/, "")] : []),
  ];
}

/** Undefined for a project that does not use Doom, and where Doom is not on this machine. */
export function doomCheckoutFor(project: string, editor: EditorEmacs, environment: Environment): string | undefined {
  const own = PRIVATE_FOLDERS.map((folder) => join(project, folder)).find(isPrivateFolder);
  if (own === undefined) return undefined;
  const beside = CHECKOUTS_BESIDE.map((folder) => join(own, folder));
  const ofMachine = [environment.EMACSDIR, userInit(environment)?.folder, "~/.config/emacs"].flatMap((folder) =>
    folder && environment[EMACS_VARIABLE] !== "none" ? [resolve(expandEmacsHome(folder))] : [],
  );
  return [...checkoutsOf(editor), ...beside, ...ofMachine].find(coreOf);
}

/** The private init.el that this machine's Emacs comes to, if what it starts is Doom. */
export function doomInitFile(environment = process.env): string | undefined {
  const checkout = userInit(environment)?.folder;
  if (checkout === undefined || !coreOf(checkout)) return undefined;
  const folders = [environment.DOOMDIR, join(environment.XDG_CONFIG_HOME || "~/.config", "doom"), "~/.doom.d"];
  const own = folders.flatMap((folder) => (folder ? resolve(expandEmacsHome(folder)) : [])).find(isPrivateFolder);
  return own && join(own, "init.el");
}

/** Its core and its trees of modules. */
export function doomLibraryIn(checkout: string): string[] {
  return [coreOf(checkout) ?? [], ...["modules", "sources/*/modules"].map((tree) => expand(checkout, tree))].flat();
}
