/** The installed code that a workspace can see: Emacs's own library, and packages. */
import { dirname } from "node:path";
import { CURRENT_RELEASE } from "../../emacs/releases";
import { LIBRARY_ORIGINS, type LibraryOrigin } from "../../lisp/installed";
import { isSamePath, isWithin } from "../../source/paths";
import { once } from "../../syntax/memo";
import { type IndexedLibrary, InstalledWorld } from "../index/installed-world";
import { cachedIndex, isCurrent, type LibrarySpec } from "../index/library";
import type { NameTable } from "../index/name-table";
import { type EditorEmacs, NO_EDITOR } from "./editor";
import { EMACS_VARIABLE, type EmacsInstallation, findEmacs, releaseOf } from "./find-emacs";
import { findPackages, type Packages } from "./find-packages";

/** The tables that some workspace of this process holds, so that the same library is in memory once. */
const IN_USE = new Map<string, WeakRef<NameTable>>();

function tableInUse(spec: LibrarySpec): NameTable | undefined {
  const table = IN_USE.get(spec.identity)?.deref();
  return table && isCurrent(table, spec) ? table : undefined;
}

export class Libraries {
  #editor = NO_EDITOR;
  #emacs = once(() => findEmacs());
  #release = once(() => releaseOf(this.emacs, this.#editor));
  readonly #tables = new Map<LibraryOrigin, NameTable>();
  #installed: InstalledWorld | undefined;
  #load: (() => void) | undefined;
  #pending = new Set<LibraryOrigin>();
  #specs: Record<LibraryOrigin, LibrarySpec> = {
    package: { roots: [], identity: "" },
    emacs: { roots: [], identity: "" },
  };

  /** Counts from the next `locate`. */
  believe(editor: EditorEmacs): void {
    this.#editor = editor;
    this.#installed = undefined;
    this.#emacs = once(() => findEmacs(process.env, editor));
    this.#release = once(() => releaseOf(this.emacs, editor));
  }

  get editor(): EditorEmacs {
    return this.#editor;
  }

  get emacs(): EmacsInstallation | undefined {
    return this.#emacs();
  }

  /** The major version of the Emacs in use. */
  get release(): number | undefined {
    return this.#release();
  }

  packagesFor(projects: readonly string[]): Packages {
    return findPackages({ emacs: this.emacs, editor: this.#editor, projects, environment: process.env });
  }

  /** False too while any library is still to be built. */
  get hasEmacs(): boolean {
    this.#demand();
    return this.#pending.size === 0 && (this.#tables.get("emacs")?.listing.files.length ?? 0) > 0;
  }

  /** What the user should know, if Emacs's library is missing or may be the wrong one. */
  get notice(): string | undefined {
    const { emacs } = this;
    const chosen = process.env[EMACS_VARIABLE];
    const loss = "so its own options and functions are not checked";
    if (chosen === "none") return undefined;
    if (!emacs && chosen)
      return `There is no Emacs library at ${chosen}, which ${EMACS_VARIABLE} names, ${loss}. Set it to Emacs's lisp folder.`;
    if (!emacs)
      return `Emacs was not found, ${loss}. Put emacs on PATH, or set ${EMACS_VARIABLE} to its lisp folder (or to "none", to silence this).`;
    if (!emacs.hasSources)
      return `Emacs's Lisp sources are not in ${emacs.lispFolder}, ${loss}. Install them (on Debian and Ubuntu, the package emacs-el).`;
    return (
      emacs.unresolved &&
      `The library of ${emacs.unresolved} was not found, so ${emacs.lispFolder} stands in. Set ${EMACS_VARIABLE} to what \`emacs -Q --batch --eval '(princ lisp-directory)'\` prints.`
    );
  }

  table(origin: LibraryOrigin): NameTable | undefined {
    this.#demand();
    return this.#tables.get(origin);
  }

  /** Their facts. */
  get installed(): InstalledWorld {
    this.#demand();
    const indexed = (origin: LibraryOrigin): IndexedLibrary | undefined => {
      const table = this.#tables.get(origin);
      return table && { table, spec: this.#specs[origin] };
    };
    this.#installed ??= InstalledWorld.of(
      { package: indexed("package"), emacs: indexed("emacs") },
      this.release ?? CURRENT_RELEASE,
    );
    return this.#installed;
  }

  /** Puts off `load` until a library is first asked about, which for many a small file is never. */
  loadOnDemand(load: () => void): void {
    this.#load = load;
  }

  #demand(): void {
    const load = this.#load;
    this.#load = undefined;
    load?.();
  }

  holds(path: string): boolean {
    return Object.values(this.#specs).some(({ roots, shallow }) =>
      roots.some((root) => (shallow?.has(root) ? isSamePath(dirname(path), root) : isWithin(root, path))),
    );
  }

  /** Takes whatever is cached and current, and tells which libraries need building. Those in `goByFolders` are only glanced at. */
  locate(
    projects: readonly string[],
    loadPath: readonly string[],
    goByFolders: readonly LibraryOrigin[] = [],
  ): { stale: LibraryOrigin[]; hasChanged: boolean } {
    const emacs = this.#emacs();
    const { folders: packages, shallow } = this.packagesFor(projects);
    // A project on the editor's load path is no library to itself, and so sees other packages than the rest do.
    const owners = projects.filter((project) =>
      [...packages, ...this.#editor.loadPath].some((folder) => isWithin(project, folder)),
    );
    this.#specs = {
      package: {
        roots: [...new Set([...loadPath, ...packages])],
        shallow: new Set(shallow.filter((folder) => !loadPath.includes(folder))),
        identity: [
          "packages",
          emacs?.lispFolder,
          this.#editor.loadPath.length + this.#editor.namedFolders.length > 0,
          ...owners,
          ...loadPath,
        ].join("\n"),
        trustsFolders: goByFolders.includes("package"),
      },
      emacs: {
        roots: emacs?.hasSources ? [emacs.lispFolder, ...emacs.themeFolders] : [],
        identity: `emacs\n${emacs?.lispFolder}`,
        trustsFolders: goByFolders.includes("emacs"),
        mayUseSeed: true,
      },
    };
    const outdated = LIBRARY_ORIGINS.filter((origin) => {
      const table = this.#tables.get(origin);
      return !table || !isCurrent(table, this.#specs[origin]);
    });
    const stale = outdated.filter((origin) => {
      const table = tableInUse(this.#specs[origin]) ?? cachedIndex(this.#specs[origin]);
      if (table) this.adopt(origin, table);
      return !table;
    });
    this.#pending = new Set(stale);
    if (outdated.length > 0) this.#installed = undefined;
    return { stale, hasChanged: outdated.length > 0 };
  }

  specOf(origin: LibraryOrigin): LibrarySpec {
    return this.#specs[origin];
  }

  /** Takes the current index of a library. */
  adopt(origin: LibraryOrigin, table: NameTable): void {
    this.#tables.set(origin, table);
    IN_USE.set(this.#specs[origin].identity, new WeakRef(table));
    this.#pending.delete(origin);
    this.#installed = undefined;
  }
}
