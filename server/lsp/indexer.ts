/** Keeps the indexes current in the background, in slices short enough for requests to get between them. */

import { basename, isAbsolute } from "node:path";
import type { WorkDoneProgressServerReporter } from "vscode-languageserver/node";
import { LIBRARY_ORIGINS, type LibraryOrigin } from "../lisp/installed";
import { isWithin } from "../source/paths";
import { CONFIG_FILE } from "../workspace/config/config";
import { realPath, reasonOf } from "../workspace/disk/access";
import { findLispFiles, findLispFilesInBackground, isSourcePath, type WalkOptions } from "../workspace/disk/walk";
import { buildIndexInBackground } from "../workspace/index/background-index";
import { checkoutAround, isInStore } from "../workspace/installations/stores";
import { type Root, rootAt, rootHolds, rootOf, withInitFolders } from "../workspace/roots";
import type { Workspace } from "../workspace/workspace";
import type { Project } from "./projects";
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

/** Each once, and without the installed code that a link in the project leads to. */
function ownFiles(project: Project, paths: readonly string[]): string[] {
  const realRoots = project.workspace.roots.map(({ folder }) => realPath(folder));
  const isLinkedIn = (real: string): boolean => isInStore(real) && !realRoots.some((root) => isWithin(root, real));
  const own = paths.filter((path) => isAbsolute(path) && isSourcePath(path) && !isLinkedIn(realPath(path)));
  return [...new Set(own.map((path) => project.spell(path)))];
}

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
    const { all } = this.session.projects;
    this.#takeNow([path], false);
    if (all.some((project) => JSON.stringify(this.#roots(project)) !== JSON.stringify(project.workspace.roots)))
      this.refresh();
    else this.#lookAfter(LOOK_AFTER_VISIT_MS);
  }

  /** Brings the project's files up to date before anything else happens. */
  catchUp(project: Project): void {
    const { workspace } = project;
    const paths = ownFiles(
      project,
      workspace.roots.flatMap((root) => findLispFiles(root.folder, this.#walkOptions(workspace, root))),
    );
    if ([workspace.keepOnly(paths), ...paths.map((path) => workspace.indexFile(path))].includes(true)) this.onChange();
  }

  changedOnDisk(paths: readonly string[]): void {
    if (paths.some((path) => basename(path) === CONFIG_FILE)) this.reconfigure();
    // A few files are taken at once, so that the very next request sees them; the walk then applies the exclusions.
    if (paths.length <= 20) this.#takeNow(paths, true);
    this.refresh();
  }

  /** Wrappers decide what a file defines, so all is read again. */
  reconfigure(projects = this.session.projects.all): void {
    for (const project of projects) {
      const { workspace } = project;
      workspace.configuration.reload();
      workspace.files.forget();
      workspace.expireIndex();
      for (const open of this.session.documentsIn(project)) this.session.reload(open);
    }
    this.onChange();
    this.refresh();
  }

  #walkOptions(workspace: Workspace, root: Root): WalkOptions {
    const onUnreadable = (path: string, error: unknown): void =>
      this.session.tellOnce(`${path} cannot be read (${reasonOf(error)}), so findings and renames leave it out.`);
    return { ...workspace.walkOptions(root), onUnreadable };
  }

  #takeNow(paths: readonly string[], force: boolean): void {
    for (const project of this.session.projects.all) {
      const { workspace } = project;
      for (const path of ownFiles(project, paths))
        if (workspace.isInProject(path) && workspace.indexFile(path, force)) this.onChange();
    }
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

  #roots(project: Project): Root[] {
    const { workspace, folders } = project;
    const roots = folders.own.map((folder) => rootAt(folder));
    for (const { path, isWorkedOn } of this.session.documentsIn(project)) {
      if (!isAbsolute(path)) continue;
      const checkout = isWorkedOn ? checkoutAround(path) : undefined;
      if (checkout && !roots.some(({ folder }) => isWithin(checkout, folder))) roots.push(rootAt(checkout));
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
        const isThorough = start - this.#libraryFilesSeenAt >= LIBRARY_FILES_EVERY_MS;
        if (isThorough) this.#libraryFilesSeenAt = start;
        let hasChanged = false;
        // One at a time, so that a library which they share is built once.
        for (const project of this.#projectsInUse())
          hasChanged = (await this.#update(project, isThorough)) || hasChanged;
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

  #projectsInUse(): Project[] {
    const { projects, client } = this.session;
    const isIdle = (project: Project): boolean =>
      client.separatesProjects &&
      project === projects.common &&
      project.workspace.roots.length + this.session.documentsIn(project).length === 0;
    return projects.all.filter((project) => !isIdle(project));
  }

  /** Tells whether there was anything to read. */
  async #update(project: Project, isThorough: boolean): Promise<boolean> {
    const { workspace } = project;
    if (workspace.configuration.hasChangedOnDisk) this.reconfigure([project]);
    const roots = this.#roots(project);
    if (roots.some(({ folder }) => !workspace.roots.some((known) => known.folder === folder)))
      workspace.isProjectIndexed = false;
    workspace.roots = roots;
    const stale = this.#locateLibraries(workspace, isThorough);

    const walks = roots.map((root) => findLispFilesInBackground(root.folder, this.#walkOptions(workspace, root)));
    const paths = ownFiles(project, (await Promise.all(walks)).flat());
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
    if (hasChanged) this.#announce(workspace);
    for (const origin of stale) {
      const onProgress = (done: number, total: number): void =>
        this.#report(origin === "emacs" ? "Emacs" : "packages", done, total);
      workspace.libraries.adopt(origin, await buildIndexInBackground(workspace.libraries.specOf(origin), onProgress));
      workspace.files.forget();
      this.#announce(workspace);
    }
    return hasChanged || stale.length > 0;
  }

  #locateLibraries(workspace: Workspace, isThorough: boolean): LibraryOrigin[] {
    const [projects, loadPath] = [workspace.roots.map(({ folder }) => folder), workspace.loadPath];
    const { stale, hasChanged } = workspace.libraries.locate(projects, loadPath, isThorough ? [] : LIBRARY_ORIGINS);
    const { notice } = workspace.libraries;
    if (notice) this.session.tellOnce(notice);
    if (hasChanged) {
      workspace.files.forget();
      this.#announce(workspace);
    }
    return stale;
  }

  #announce(workspace: Workspace): void {
    workspace.invalidate();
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
