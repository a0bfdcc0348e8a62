/** The files that are being worked on, the world that they see, and their findings. The server and `check` share it. */

import { CURRENT_RELEASE } from "../emacs/releases";
import type { Dependent } from "../lisp/changes";
import { Scope, type World } from "../lisp/scope";
import { Checker, type OnCrash } from "../rules/checker";
import { withReleaseFindings } from "../rules/releases/findings";
import type { Finding } from "../rules/rule";
import type { IsShown } from "../rules/rule-set";
import { isWithin } from "../source/paths";
import type { SourceFile } from "../source/source-file";
import { releaseStartupOf } from "../startup/startup";
import { remember } from "../syntax/memo";
import { Configuration } from "./config/config";
import { exists, namesIn, stampOf } from "./disk/access";
import { isInCache } from "./disk/cache";
import type { Decoded } from "./disk/decode";
import { isInToolFolder, type WalkOptions } from "./disk/walk";
import { FileStore } from "./file-store";
import { OPEN, ProjectNames } from "./index/project-names";
import type { OnProgress, Team } from "./index/team";
import { doomCheckoutFor } from "./installations/doom";
import { declaredStores } from "./installations/find-packages";
import { Homes } from "./installations/homes";
import { Libraries } from "./installations/libraries";
import { isInStore } from "./installations/stores";
import { dotEmacsOf } from "./installations/user-init";
import { findManual } from "./manuals";
import { type Root, rootHolds } from "./roots";

export interface WorkspaceEvents {
  readonly onCrash: OnCrash;
  readonly onBadConfiguration: (message: string) => void;
}

export class Workspace {
  readonly configuration: Configuration;
  readonly files: FileStore;
  roots: readonly Root[] = [];
  /** Until the whole project is indexed, no name can be said not to exist. */
  isProjectIndexed = false;
  readonly #names = new ProjectNames({
    hasEmacs: () => this.isProjectIndexed && this.libraries.hasEmacs,
    release: () => this.libraries.release ?? CURRENT_RELEASE,
    installed: () => this.libraries.installed,
    manual: (name, path) => findManual(name, path, this.world, this.libraries.specOf("emacs").roots[0]),
    homeOf: (initFile) => this.#currentHomes().of(initFile),
    namesIn: (folder) => (exists(folder) ? namesIn(folder) : undefined),
    fileAt: (path) => this.files.get(path),
    library: (origin) => this.libraries.table(origin),
    isOpen: (path) => this.files.isOpen(path),
    openFiles: () => this.files.openFiles,
  });
  /** What comparing with an earlier revision finds in a file, under `check --since`. */
  releaseFindings: (file: SourceFile) => readonly Finding[] = () => [];
  readonly #checkers = new Map<SourceFile, Checker>();
  #homes: (Dependent & { readonly homes: Homes }) | undefined;

  constructor(
    private readonly events: WorkspaceEvents,
    readonly libraries = new Libraries(),
  ) {
    this.configuration = new Configuration(events.onBadConfiguration);
    this.files = new FileStore(
      this.configuration,
      (path) => this.isInstalled(path),
      (path) => this.#names.literate.loadedAs(path),
    );
  }

  get world(): World {
    return this.#names.world;
  }

  get loadPath(): string[] {
    const paths = [
      ...this.roots.map(({ folder }) => this.configuration.inFolder(folder)),
      ...this.files.openFiles.map(({ path }) => this.configuration.forFile(path)),
    ];
    return [...new Set(paths.flatMap((config) => config.loadPath))];
  }

  /** Part of a library, or our copy of such a file, and not of the project. */
  isInstalled(path: string): boolean {
    return ((isInStore(path) || this.libraries.holds(path)) && !this.isInProject(path)) || isInCache(path);
  }

  /** Under a root, and not in the part of it where a package manager keeps other people's code. */
  isInProject(path: string): boolean {
    return this.roots.some(
      (root) =>
        rootHolds(root, path) &&
        !isInToolFolder(root.folder, path) &&
        !this.#storesIn(root.folder).some((store) => isWithin(store, path)),
    );
  }

  walkOptions({ folder, mostFolders }: Root): WalkOptions {
    const stores = this.#storesIn(folder);
    const isExcluded = (path: string, isFolder: boolean): boolean =>
      stores.includes(path) || this.configuration.forFile(path).isExcluded(path, isFolder);
    return { mostFolders, project: { isExcluded }, outsider: dotEmacsOf(folder) };
  }

  /** The folders of other people's code in a project that only its init files, or the editor, give away. */
  #storesIn(project: string): string[] {
    const { editor } = this.libraries;
    const doom = doomCheckoutFor(project, editor, process.env);
    const stores = [...declaredStores(project), editor.packageUserDir ?? project, doom ?? project];
    return stores.filter((store) => !isWithin(store, project));
  }

  /** An edit leaves them as they are. */
  #currentHomes(): Homes {
    const { changes } = this.world;
    if (!this.#homes || !changes.holds(this.#homes)) {
      const isIndexed = (path: string): boolean =>
        this.#names.stampOf(path) !== undefined || this.sourceOf(path) !== undefined;
      this.#homes = {
        homes: new Homes(this.libraries, isIndexed),
        dependencies: new Set(),
        revision: changes.revision,
      };
    }
    return this.#homes.homes;
  }

  scopeOf(file: SourceFile): Scope {
    return new Scope(file, this.world);
  }

  /** A rule that could only give what is not shown may not be run. */
  findings(file: SourceFile, isShown?: IsShown): Finding[] {
    const config = this.configuration.forFile(file.path);
    if (config.isExcluded(file.path, false)) return [];
    this.#names.settle();
    const source = this.sourceOf(file.path);
    if (source !== undefined && this.files.isOpen(source)) return [];
    const checker = remember(this.#checkers, file, () => new Checker(file, this.world, this.events.onCrash));
    const findings = withReleaseFindings(
      checker.findings(config.rules, isShown),
      this.releaseFindings(file),
      file,
      config.rules,
    );
    return source === undefined ? findings : findings.map((finding) => ({ ...finding, fixes: [] }));
  }

  /** The Org file that this one is tangled from. Nothing may edit a file that has one. */
  sourceOf(path: string): string | undefined {
    this.#names.settleOrgFiles();
    return this.#names.literate.sourceOf(path);
  }

  /** Some of the Org file's Lisp is tangled or loaded. */
  isTangled(path: string): boolean {
    this.#names.settleOrgFiles();
    return this.#names.literate.isTangled(path);
  }

  /** A file that is not `isIndexed` sees the workspace, and is not seen by it. */
  open(
    path: string,
    content: Pick<Decoded, "text" | "obstacle">,
    editorSaysLisp = false,
    isIndexed = true,
  ): SourceFile {
    this.close(path);
    const file = this.files.open(path, content, editorSaysLisp);
    this.#names.set(path, isIndexed ? OPEN : "", file);
    return file;
  }

  /** See `ProjectNames.setTogether`. */
  addTogether<T>(team: Team, openAndIndex: () => T, onProgress: OnProgress): T {
    return this.#names.setTogether(team, openAndIndex, onProgress);
  }

  /** Finds the names that macros make, which the first findings would otherwise do. */
  settle(): void {
    this.#names.settle();
  }

  edit(file: SourceFile, text: string): void {
    this.#names.edit(file, text);
  }

  /** Leaves the file out of the index until it is next read from the disk. */
  close(path: string): void {
    const file = this.files.isOpen(path) ? this.files.get(path) : undefined;
    if (!file) return;
    this.#checkers.delete(file);
    this.files.close(path);
    this.#names.set(path, "", undefined);
  }

  /** Frees what checking a file has built up. */
  release(file: SourceFile): void {
    this.#checkers.delete(file);
    releaseStartupOf(file);
    for (const form of file.forms) form.release();
  }

  /** For a change to the libraries or the configuration. */
  invalidate(): void {
    this.#names.forgetResults();
  }

  /** Brings one file's entry up to date; tells whether that changed it. */
  indexFile(path: string, force = false): boolean {
    const stamp = this.files.isOpen(path) ? OPEN : stampOf(path);
    if (stamp === OPEN || (stamp === this.#names.stampOf(path) && !force)) return false;
    this.files.forget(path);
    const file = stamp === "" ? undefined : this.files.read(path);
    this.#names.set(path, stamp, file);
    return true;
  }

  /** Has every file read again when it is next indexed. Its names stay until then. */
  expireIndex(): void {
    this.#names.expire();
  }

  /** Drops the entries of all files but these and the open ones; tells whether there were any. */
  keepOnly(paths: readonly string[]): boolean {
    const kept = new Set(paths);
    const gone = this.#names.paths.filter((path) => !kept.has(path) && !this.files.isOpen(path));
    for (const path of gone) this.#names.set(path, "", undefined);
    return gone.length > 0;
  }
}
