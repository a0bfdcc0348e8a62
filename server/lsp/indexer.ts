/** Keeps the indexes current in the background, in slices short enough for requests to get between them. */

import { basename, isAbsolute } from "node:path";
import type { WorkDoneProgressServerReporter } from "vscode-languageserver/node";
import { CONFIG_FILE } from "../workspace/config/config";
import { realPath, reasonOf } from "../workspace/disk/access";
import {
  findLispFiles,
  findLispFilesInBackground,
  isInside,
  isSourcePath,
  type WalkOptions,
} from "../workspace/disk/walk";
import { buildIndexInBackground } from "../workspace/index/background-index";
import { LIBRARY_ORIGINS, type LibraryOrigin } from "../workspace/installations/libraries";
import { checkoutAround, isInStore } from "../workspace/installations/stores";
import { type Root, rootAt, rootHolds, rootOf, withInitFolders } from "../workspace/roots";
import type { Session } from "./session";

const SLICE_MS = 15;
/** Opening or saving a file has us look at the disk this soon. */
const LOOK_AFTER_VISIT_MS = 500;
/** Nobody tells us of a new package, and not every client of a changed file. So we look, at most this often. */
const LOOK_EVERY_MS = 2000;
/** In a large workspace, the pause is this many times as long as a look takes. */
const PAUSE_PER_LOOK = 30;
/** In between, a large library goes by its folders, which installing anything changes. */
const LIBRARY_FILES_EVERY_MS = 30_000;

export class Indexer {
  #isRunning = false;
  #isWanted = false;
  #timer: NodeJS.Timeout | undefined;
  #dueAt = Infinity;
  #libraryFilesSeenAt = -Infinity;
  #progress: Promise<WorkDoneProgressServerReporter> | undefined;

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  /** Brings everything up to date. */
  refresh(): void {
    this.#isWanted = true;
    if (!this.#isRunning) void this.#run();
  }

  /** A file was opened, closed or saved: the project may be a new one, or changed behind our back. */
  visited(path: string): void {
    const { workspace } = this.session;
    if (this.#ownFiles([path]).some((own) => workspace.isInProject(own) && workspace.indexFile(own))) this.onChange();
    if (JSON.stringify(this.#roots()) !== JSON.stringify(workspace.roots)) this.refresh();
    else this.#lookAfter(LOOK_AFTER_VISIT_MS);
  }

  /** Brings the project's files up to date before anything else happens. */
  catchUp(): void {
    const { workspace } = this.session;
    const paths = this.#ownFiles(
      workspace.roots.flatMap((root) => findLispFiles(root.folder, this.#walkOptions(root))),
    );
    if ([workspace.keepOnly(paths), ...paths.map((path) => workspace.indexFile(path))].includes(true)) this.onChange();
  }

  changedOnDisk(paths: readonly string[]): void {
    const { workspace } = this.session;
    if (paths.some((path) => basename(path) === CONFIG_FILE)) this.reconfigure();
    // A few files are taken at once, so that the very next request sees them; the walk then applies the exclusions.
    const few = paths.length <= 20 ? this.#ownFiles(paths).filter((path) => workspace.isInProject(path)) : [];
    if (few.filter((path) => workspace.indexFile(path, true)).length > 0) this.onChange();
    this.refresh();
  }

  /** Wrappers decide what a file defines, so all is read again. */
  reconfigure(): void {
    const { workspace, documents } = this.session;
    workspace.configuration.reload();
    workspace.files.forget();
    workspace.expireIndex();
    for (const open of documents.values()) this.session.reload(open);
    this.onChange();
    this.refresh();
  }

  #walkOptions(root: Root): WalkOptions {
    const onUnreadable = (path: string, error: unknown): void =>
      this.session.tellOnce(`${path} cannot be read (${reasonOf(error)}), so findings and renames leave it out.`);
    return { ...this.session.workspace.walkOptions(root), onUnreadable };
  }

  /** Each once, and without the installed code that a link in the project leads to. */
  #ownFiles(paths: readonly string[]): string[] {
    const { session } = this;
    const realRoots = session.workspace.roots.map(({ folder }) => realPath(folder));
    const isLinkedIn = (real: string): boolean => isInStore(real) && !realRoots.some((root) => isInside(root, real));
    const own = paths.filter((path) => isAbsolute(path) && isSourcePath(path) && !isLinkedIn(realPath(path)));
    return [...new Set(own.map((path) => session.spell(path)))];
  }

  #lookAfter(delay: number): void {
    if (performance.now() + delay >= this.#dueAt) return;
    clearTimeout(this.#timer);
    this.#dueAt = performance.now() + delay;
    this.#timer = setTimeout(() => {
      this.#dueAt = Infinity;
      this.refresh();
    }, delay);
  }

  #roots(): Root[] {
    const { workspace, documents, folders } = this.session;
    const roots = folders.own.map((folder) => rootAt(folder));
    for (const { path, isWorkedOn } of documents.values()) {
      if (!isAbsolute(path)) continue;
      const checkout = isWorkedOn ? checkoutAround(path) : undefined;
      if (checkout && !roots.some(({ folder }) => isInside(checkout, folder))) roots.push(rootAt(checkout));
      else if (!workspace.isInstalled(path) && !roots.some((root) => rootHolds(root, path))) roots.push(rootOf(path));
    }
    return withInitFolders(roots);
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    let pause = LOOK_EVERY_MS;
    while (this.#isWanted && !this.session.isShutDown) {
      this.#isWanted = false;
      try {
        const start = performance.now();
        const hasChanged = await this.#update();
        pause = Math.max(LOOK_EVERY_MS, hasChanged ? 0 : (performance.now() - start) * PAUSE_PER_LOOK);
      } catch (error) {
        this.session.logError("Indexing", error);
        pause = Infinity;
      }
    }
    this.#isRunning = false;
    if (this.session.documents.size > 0) this.#lookAfter(Math.min(pause, LIBRARY_FILES_EVERY_MS));
    const progress = this.#progress;
    this.#progress = undefined;
    (await progress?.catch(() => undefined))?.done();
  }

  /** Tells whether there was anything to read. */
  async #update(): Promise<boolean> {
    const { workspace } = this.session;
    if (workspace.configuration.hasChangedOnDisk) this.reconfigure();
    const roots = this.#roots();
    if (roots.some(({ folder }) => !workspace.roots.some((known) => known.folder === folder)))
      workspace.isProjectIndexed = false;
    workspace.roots = roots;
    const stale = this.#locateLibraries();

    const walks = roots.map((root) => findLispFilesInBackground(root.folder, this.#walkOptions(root)));
    const paths = this.#ownFiles((await Promise.all(walks)).flat());
    let hasChanged = workspace.keepOnly(paths) || !workspace.isProjectIndexed;
    let sliceStart = performance.now();
    for (const [done, path] of paths.entries()) {
      hasChanged = workspace.indexFile(path) || hasChanged;
      if (performance.now() - sliceStart < SLICE_MS) continue;
      if (hasChanged) this.#report("the workspace", done, paths.length);
      await new Promise(setImmediate);
      sliceStart = performance.now();
    }
    workspace.isProjectIndexed = true;
    if (hasChanged) this.#announce();
    for (const origin of stale) {
      const onProgress = (done: number, total: number): void =>
        this.#report(origin === "emacs" ? "Emacs" : "packages", done, total);
      workspace.libraries.adopt(origin, await buildIndexInBackground(workspace.libraries.specOf(origin), onProgress));
      workspace.files.forget();
      this.#announce();
    }
    return hasChanged || stale.length > 0;
  }

  #locateLibraries(): LibraryOrigin[] {
    const { workspace } = this.session;
    const [projects, loadPath] = [workspace.roots.map(({ folder }) => folder), workspace.loadPath];
    const isThorough = performance.now() - this.#libraryFilesSeenAt >= LIBRARY_FILES_EVERY_MS;
    if (isThorough) this.#libraryFilesSeenAt = performance.now();
    const { stale, hasChanged } = workspace.libraries.locate(projects, loadPath, isThorough ? [] : LIBRARY_ORIGINS);
    const { notice } = workspace.libraries;
    if (notice) this.session.tellOnce(notice);
    if (hasChanged) {
      workspace.files.forget();
      this.#announce();
    }
    return stale;
  }

  #announce(): void {
    this.session.workspace.invalidate();
    this.onChange();
  }

  #report(what: string, done: number, total: number): void {
    this.#progress ??= this.session.connection.window.createWorkDoneProgress().then((progress) => {
      progress.begin("Indexing", 0);
      return progress;
    });
    this.#progress.then(
      (progress) => progress.report(Math.floor((100 * done) / total), `${what}: ${done} of ${total} files`),
      () => undefined,
    );
  }
}
