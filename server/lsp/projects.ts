/** The editor's folders as projects: all in one, or each apart if the client asks for that. */

import { isAbsolute } from "node:path";
import { isWithin } from "../source/paths";
import { remember } from "../syntax/memo";
import { realPath } from "../workspace/disk/access";
import { type EditorEmacs, NO_EDITOR } from "../workspace/installations/editor";
import { rootOf } from "../workspace/roots";
import { Spellings } from "../workspace/spellings";
import { Workspace, type WorkspaceEvents } from "../workspace/workspace";
import type { Client } from "./client";
import { type Folders, sortFolders } from "./folders";

/** Files that see each other's names. */
export class Project {
  folders: Folders = { own: [], libraries: [] };
  readonly #spellings = new Spellings();

  constructor(readonly workspace: Workspace) {}

  /** The one path by which the workspace knows a file. */
  spell(path: string): string {
    return this.#spellings.of(path, this.folders.own);
  }
}

export class Projects {
  /** Has all the documents, or if projects are apart, those that are no files. */
  readonly common: Project;
  #apart = new Map<string, Project>();
  /** The projects of files outside the named folders, by their roots. */
  readonly #unnamed = new Map<string, Project>();
  #named: readonly string[] = [];
  #editor = NO_EDITOR;
  #settings: unknown;

  constructor(
    private readonly client: Client,
    private readonly events: WorkspaceEvents,
  ) {
    this.common = new Project(new Workspace(events));
  }

  get all(): Project[] {
    return [...this.#apart.values(), ...this.#unnamed.values(), this.common];
  }

  /** The folders as the client names them. */
  get named(): readonly string[] {
    return this.#named;
  }

  /** Of the deepest folder that holds the path, or else the file that it links to; failing that, of its own root. */
  holding(path: string): Project {
    if (!this.client.separatesProjects || !isAbsolute(path)) return this.common;
    const deepestFirst = [...this.#apart].sort(([a], [b]) => b.length - a.length);
    const found =
      deepestFirst.find(([folder]) => isWithin(folder, path)) ??
      deepestFirst.find(([folder]) => isWithin(realPath(folder), realPath(path)));
    return (
      found?.[1] ??
      remember(this.#unnamed, rootOf(path).folder, () => {
        const project = new Project(new Workspace(this.events));
        this.#inform(project, []);
        return project;
      })
    );
  }

  /** Lets go of a project that has no documents left, unless the client has named its folder. */
  release(project: Project): void {
    for (const [folder, other] of this.#unnamed) if (other === project) this.#unnamed.delete(folder);
  }

  takeFolders(named: readonly string[]): void {
    this.#named = named;
    const before = this.#apart;
    const apart = this.client.separatesProjects ? named : [];
    this.#apart = new Map(
      apart.map((folder) => [folder, before.get(folder) ?? new Project(new Workspace(this.events))]),
    );
    for (const [folder, project] of this.#apart) if (!before.has(folder)) this.#inform(project, [folder]);
    if (!this.client.separatesProjects) this.#inform(this.common, named);
  }

  takeEditor(editor: EditorEmacs): void {
    this.#editor = editor;
    this.#informAll();
  }

  takeSettings(settings: unknown): void {
    this.#settings = settings;
    this.#informAll();
  }

  #informAll(): void {
    for (const [folder, project] of this.#apart) this.#inform(project, [folder]);
    for (const project of this.#unnamed.values()) this.#inform(project, []);
    this.#inform(this.common, this.client.separatesProjects ? [] : this.#named);
  }

  #inform(project: Project, named: readonly string[]): void {
    const { libraries, configuration } = project.workspace;
    project.folders = sortFolders(named, this.client, this.#editor);
    libraries.believe({ ...this.#editor, namedFolders: project.folders.libraries });
    if (this.#settings !== undefined)
      configuration.setEditorSettings(this.#settings, [
        ...new Set([named[0] ?? process.cwd(), ...project.folders.own]),
      ]);
  }
}
