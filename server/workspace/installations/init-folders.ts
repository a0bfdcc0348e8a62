/** The package folders and the load path that a configuration sets up, as far as its text tells. */

import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { writtenAnalysisOf } from "../../effects/analysis";
import { sectionsNamed } from "../../effects/dialects/use-package-form";
import type { Call } from "../../lisp/context";
import { expandEmacsHome, isWithin } from "../../source/paths";
import { SourceFile } from "../../source/source-file";
import { type Datum, pairs, quoted, symbolName } from "../../syntax/datum";
import { attempt, exists, stampOf } from "../disk/access";
import { readText } from "../disk/read-text";
import { pathValues } from "./path-expressions";
import { dotEmacsOf } from "./user-init";

export interface InitFolders {
  /** Each holds packages, one a folder. A `*` stands for a version that we do not know. */
  readonly stores: readonly string[];
  readonly loadPath: readonly string[];
  /** The files that it loads by a path. */
  readonly loaded: readonly string[];
}

/** The variables that place a package manager's folder, with the way from their value to the packages. */
const STORE_VARIABLES = new Map([
  ["package-user-dir", ""],
  ["package-directory-list", ""],
  ["straight-base-dir", "straight/build*"],
  ["elpaca-directory", "builds"],
  ["elpaca-builds-directory", ""],
  ["borg-drones-directory", ""],
]);
const SETS_A_FOLDER = new RegExp(["load-path", ...STORE_VARIABLES.keys()].join("|"));
/** Only such forms are parsed. */
const OF_INTEREST = new RegExp(
  `${SETS_A_FOLDER.source}|^\\((?:load(?:-file)?|(?:set|def[vc])\\S* \\S*(?:dir|directory|path|root))\\s`,
);

/** Each variable that a call sets or adds to, with the expression. */
function assignmentsOf(call: Call): [string | undefined, Datum | undefined][] {
  const { head, args } = call;
  if (/^(?:setq|setq-default|setopt)$/.test(head)) return pairs(args).map(([name, value]) => [symbolName(name), value]);
  if (/^def(?:var|const|custom)$/.test(head)) return [[symbolName(args[0]), args[1]]];
  if (/^(?:add-to-list|customize-set-variable)$/.test(head)) return [[symbolName(quoted(args[0])), args[1]]];
  if (/^(?:push|cl-pushnew)$/.test(head)) return [[symbolName(args[1]), args[0]]];
  const sections = sectionsNamed(call, ":load-path");
  return sections.flatMap(({ forms }) => forms.map((form): [string, Datum] => ["load-path", form]));
}

class Reading implements InitFolders {
  readonly stores: string[] = [];
  readonly loadPath: string[] = [];
  readonly loaded: string[] = [];
  readonly stamps = new Map<string, string>();
  readonly #variables = new Map<string, readonly string[]>();

  constructor(
    private readonly folder: string,
    readonly dotEmacs: string | undefined,
  ) {
    this.#variables.set("user-emacs-directory", [folder + sep]);
    for (const name of ["emacs-version", "emacs-major-version", "emacs-minor-version"])
      this.#variables.set(name, ["*"]);
    // A `.emacs` hides init.el, but often loads it, and in ways that we cannot follow.
    const beside = dotEmacs && !dotEmacs.endsWith(".elc") ? [dotEmacs] : [];
    for (const path of [join(folder, "early-init.el"), ...beside, join(folder, "init.el")]) this.#read(path);
  }

  #read(path: string, isModule = false): void {
    if (this.stamps.has(path)) return;
    this.stamps.set(path, stampOf(path));
    const text = attempt(() => readText(path).text) ?? "";
    if (isModule && !SETS_A_FOLDER.test(text)) return;
    for (const form of new SourceFile(path, text, "lisp").forms) {
      const feature = /^\(require '([\w-]+)/.exec(form.text)?.[1];
      if (feature) this.#follow(feature);
      else if (OF_INTEREST.test(form.text))
        for (const call of writtenAnalysisOf(form).callsAtLoad)
          if (call.context.status !== "dead") this.#run(call, path);
    }
  }

  /** Goes on in a file that is loaded, if it is the configuration's own. */
  #follow(name: string): void {
    if (isAbsolute(name)) this.loaded.push(name);
    const own = isAbsolute(name) ? [""] : this.loadPath.filter((folder) => isWithin(this.folder, folder));
    const path = own.map((folder) => resolve(folder, name.replace(/(?:\.el)?$/, ".el"))).find(exists);
    if (path && isWithin(this.folder, path)) this.#read(path, true);
  }

  #run(call: Call, path: string): void {
    const variable = (name: string): readonly string[] =>
      /^(?:load|buffer)-file-name$/.test(name) ? [path] : (this.#variables.get(name) ?? []);
    const values = (expression: Datum | undefined): string[] =>
      pathValues(expression, call.context.bindings, { path, variable }).map(expandEmacsHome);
    if (/^load(?:-file)?$/.test(call.head)) for (const name of values(call.args[0])) this.#follow(name);
    for (const [name = "", expression] of assignmentsOf(call)) {
      const found = values(expression);
      const base = call.head === "use-package" ? this.folder : dirname(path);
      const below = STORE_VARIABLES.get(name);
      if (name === "load-path") this.loadPath.unshift(...found.map((folder) => resolve(base, folder)));
      else if (found.length > 0) this.#variables.set(name, found);
      if (below !== undefined)
        this.stores.push(...found.map((folder) => resolve(base, folder.replace(/\*[.*]*/g, "*"), below)));
    }
  }
}

const readings = new Map<string, Reading>();

/** For the configuration in `folder`, if there is one. */
export function initFolders(folder: string): InitFolders {
  const known = readings.get(folder);
  const dotEmacs = dotEmacsOf(folder);
  if (known && known.dotEmacs === dotEmacs && [...known.stamps].every(([path, stamp]) => stampOf(path) === stamp))
    return known;
  const reading = new Reading(folder, dotEmacs);
  readings.set(folder, reading);
  return reading;
}
