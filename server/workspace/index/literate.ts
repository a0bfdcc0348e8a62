/** Which of a project's Org files are loaded as Lisp, and which of its Lisp files are tangled from them. */
import { basename, dirname, join, relative, sep } from "node:path";
import { isOrgPath } from "../../source/language";
import { type Loader, loadersOf } from "../../source/org/loaders";
import { resolveFrom, withoutExtension } from "../../source/org/paths";
import { isWithin } from "../../source/paths";
import type { SourceFile } from "../../source/source-file";

/** These are loaded from somewhere, even if we do not see from where. */
const USUAL_NAME = /^(?:init|early-init|config|\.emacs)\.org$/i;
const DOCUMENTATION = /^(?:docs?|documentation|manual|notes|wiki)$/i;

interface Entry {
  readonly loaders: readonly Loader[];
  /** Absent unless it is an Org file with Lisp blocks. */
  readonly org?: {
    readonly loadedAs: string | undefined;
    readonly isTangled: boolean;
    readonly targets: readonly string[];
  };
}

export interface Project {
  has(path: string): boolean;
  fileAt(path: string): SourceFile | undefined;
}

function namesakeOf(path: string): string {
  return `${withoutExtension(path)}.el`;
}

/** How well a loader's strings fit a path: not at all without its name, and better for each of its folders. */
function fitness(path: string, from: string, { strings }: Loader): number {
  const named = new Set(strings.flatMap((string) => string.split("/")));
  const name = basename(path);
  const isNamed =
    named.has(name) || (named.has(withoutExtension(name)) && strings.some((s) => /(?:^|%s)\.org$/.test(s)));
  return isNamed ? 1 / (1 + unnamedFolders(path, from, named)) : 0;
}

function unnamedFolders(path: string, from: string, named: ReadonlySet<string>): number {
  const way = relative(dirname(from), dirname(path)).split(sep);
  // The loader may lie in a folder of the configuration, and name the file from its top.
  return way.reduce(
    (sum, folder) => sum + (named.has(folder) ? -0.01 : folder === "" ? 0 : folder === ".." ? 0.1 : 1),
    0,
  );
}

/** Most forms of each are the other's. */
function isTangleOf(lisp: SourceFile, org: SourceFile): boolean {
  const squeeze = ({ text }: { text: string }): string => text.replace(/\s+/g, "");
  const written = new Set(org.forms.filter(({ standing }) => standing.isChecked).map(squeeze));
  const shared = lisp.forms.filter((form) => written.has(squeeze(form))).length;
  return shared > 0 && shared * 2 >= Math.max(written.size, lisp.forms.length);
}

export class Literate {
  readonly #entries = new Map<string, Entry>();
  #loadedAs = new Map<string, string>();
  #sources = new Map<string, string>();
  #isStale = false;
  #hasOrgFiles = false;
  /** Edited while there was no Org file that they could load. */
  readonly #putOff = new Map<string, SourceFile>();

  constructor(private readonly project: Project) {}

  /** Where the Org file's blocks go that name no target, if it is loaded as a whole. */
  loadedAs(path: string): string | undefined {
    return this.#loadedAs.get(path);
  }

  /** The Org file that a Lisp file is tangled from. */
  sourceOf(path: string): string | undefined {
    return this.#sources.get(path);
  }

  targetsOf(path: string): readonly string[] {
    return this.#entries.get(path)?.org?.targets ?? [];
  }

  isTangled(path: string): boolean {
    return this.#entries.get(path)?.org?.isTangled ?? false;
  }

  /** A generated file, or an Org file that is only prose and examples. */
  isLeftOut(path: string): boolean {
    return this.#sources.has(path) || (isOrgPath(path) && !this.isTangled(path));
  }

  /** Tells of a file that has come, gone or, with `isEdit`, only changed in the editor. */
  note(path: string, file: SourceFile | undefined, isEdit = false): void {
    this.#putOff.delete(path);
    if (isEdit && file && !file.org && !this.#hasOrgFiles) {
      this.#putOff.set(path, file);
      return;
    }
    const { loadedAs, targets = [], blocks = [] } = file?.org ?? {};
    const isTangled = blocks.some(({ isMeantForTangling }) => isMeantForTangling);
    const org = blocks.some(({ isLisp }) => isLisp)
      ? { loadedAs, isTangled, targets: targets.map((to) => to.path) }
      : undefined;
    const loaders = file ? loadersOf(file) : [];
    const entry = org || loaders.length > 0 ? { loaders, org } : undefined;
    if (isEdit && JSON.stringify(entry) === JSON.stringify(this.#entries.get(path))) return;
    this.#isStale ||= entry !== undefined || this.#entries.size > 0;
    if (entry) this.#entries.set(path, entry);
    else this.#entries.delete(path);
    this.#hasOrgFiles ||= org !== undefined;
    if (org) for (const [other, edited] of this.#putOff) this.note(other, edited);
  }

  /** Works all out again, if need be. Gives the files to index anew, which may call for another round. */
  settle(): string[] {
    if (!this.#isStale) return [];
    this.#isStale = false;
    const paths = [...this.#entries].flatMap(([path, { org }]) => (org ? [path] : [])).sort();
    const loaders = this.#loadersByOrgFile(paths);
    this.#loadedAs = new Map(
      paths.flatMap((path) => {
        const target = loaders.get(path)?.target;
        if (target) return [[path, resolveFrom(path, target.startsWith("~") ? target : basename(target))]];
        return loaders.has(path) || this.#seemsLoaded(path) ? [[path, namesakeOf(path)]] : [];
      }),
    );
    const old = this.#sources;
    this.#sources = new Map(
      paths.flatMap((path) =>
        this.targetsOf(path)
          // A repository of dotfiles keeps, beside the source, what is linked to from the home folder.
          .map((to) => (this.project.has(to) || isWithin(dirname(path), to) ? to : join(dirname(path), basename(to))))
          // A stub that tangles the Org file over itself was written by hand.
          .filter((target) => this.project.has(target) && !loaders.get(path)?.from.includes(target))
          .map((target) => [target, path]),
      ),
    );
    return [
      ...paths.filter((path) => this.#entries.get(path)?.org?.loadedAs !== this.#loadedAs.get(path)),
      ...[...old.keys(), ...this.#sources.keys()].filter((path) => old.has(path) !== this.#sources.has(path)),
    ];
  }

  #loadersByOrgFile(paths: readonly string[]): Map<string, { from: string[]; target: string | undefined }> {
    const found = new Map<string, { from: string[]; target: string | undefined }>();
    for (const [from, { loaders }] of [...this.#entries].sort(([a], [b]) => (a < b ? -1 : 1))) {
      // What an Org file says of itself, and what is tangled from it repeats, is no evidence.
      const others = paths.filter((path) => path !== from && !this.#isEcho(from, path));
      for (const loader of loaders)
        for (const path of filesLoadedBy(loader, from, others)) {
          const known = found.get(path);
          found.set(path, { from: [...(known?.from ?? []), from], target: known?.target ?? loader.target });
        }
    }
    return found;
  }

  #isEcho(from: string, path: string): boolean {
    const [lisp, org] =
      this.targetsOf(path).includes(from) && this.#entries.get(path)?.loaders.length
        ? [from, path].map((each) => this.project.fileAt(each))
        : [];
    return lisp !== undefined && org !== undefined && isTangleOf(lisp, org);
  }

  /** Without a loader in sight: by what lies beside it, or by its name. */
  #seemsLoaded(path: string): boolean {
    const namesake = namesakeOf(path);
    const isUsual = USUAL_NAME.test(basename(path)) && !DOCUMENTATION.test(basename(dirname(path)));
    const org = isUsual || this.project.has(namesake) ? this.project.fileAt(path) : undefined;
    const namesTargets = org?.org?.blocks.some((block) => block.target && block.arguments.has(":tangle"));
    if (!org || namesTargets) return false;
    const lisp = this.project.has(namesake) ? this.project.fileAt(namesake) : undefined;
    if (lisp) return isTangleOf(lisp, org);
    // Beside an init file, it is that which would load it.
    return isUsual && !["init.el", ".emacs"].some((name) => this.project.has(join(dirname(path), name)));
  }
}

function filesLoadedBy(loader: Loader, from: string, paths: readonly string[]): string[] {
  const best = new Map<string, { path: string; score: number }>();
  for (const path of paths) {
    const score = fitness(path, from, loader);
    if (score > (best.get(basename(path))?.score ?? 0)) best.set(basename(path), { path, score });
  }
  // A README far from the loader is someone else's.
  const named = [...best.values()].flatMap(({ path, score }) =>
    score > 0.5 || !/readme/i.test(basename(path)) ? [path] : [],
  );
  if (named.length > 0) return named;
  if (loader.listsFolder) {
    const folders = new Set(loader.strings.flatMap((string) => string.split("/")));
    const inNamed = paths.filter((path) => folders.has(basename(dirname(path))));
    return inNamed.length > 0 ? inNamed : paths.filter((path) => dirname(path) === dirname(from));
  }
  const namesAnother = loader.strings.some((string) => /\w\.org$/.test(string));
  return namesAnother ? [] : paths.filter((path) => dirname(path) === dirname(from) && USUAL_NAME.test(basename(path)));
}
