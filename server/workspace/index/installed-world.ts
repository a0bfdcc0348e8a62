/** The installed libraries without any project, in which their facts are worked out. */

import { crc32 } from "node:zlib";
import type { Installed, LibraryOrigin, SymbolIndex } from "../../lisp/installed";
import type { World } from "../../lisp/scope";
import { uncharged } from "../../syntax/effort";
import { once, remember } from "../../syntax/memo";
import { FactStore } from "./fact-store";
import { type Ground, IndexedWorld } from "./indexed-world";
import type { LibrarySpec } from "./library";
import type { NameTable } from "./name-table";
import { RecentFiles } from "./recent-files";
import type { Names } from "./summary";
import { symbolTableOf } from "./symbol-table";

/** A library's index, with what it was made from. */
export interface IndexedLibrary {
  readonly table: NameTable;
  readonly spec: LibrarySpec;
}

/** One that is still being indexed is absent. */
export type IndexedLibraries = Readonly<Partial<Record<LibraryOrigin, IndexedLibrary>>>;

/** In characters. What is worked out of a file is kept, so that the file seldom has to be. */
const RECENT_TEXT = 2_000_000;
const SHARED = new WeakMap<NameTable, WeakMap<NameTable, Map<number, InstalledWorld>>>();

export class InstalledWorld implements Installed<World> {
  readonly #store = once(() => {
    const { package: packages, emacs } = this.libraries;
    const shelf = packages &&
      emacs && {
        name: `facts-${crc32(`${packages.spec.identity}\n${this.release}`).toString(16)}`,
        edition: `${process.versions.v8} ${crc32(JSON.stringify([packages.table.listing, emacs.table.listing]))}`,
      };
    return new FactStore(shelf);
  });

  readonly #world = once((): World => {
    const { libraries, release } = this;
    const files: RecentFiles = new RecentFiles((path) => {
      this.#store().restOn(path);
      return files.unread(path);
    }, RECENT_TEXT);
    const names: Names = {
      pathsWith: (origin, kind, name) =>
        (origin !== "workspace" && libraries[origin]?.table.pathsWith(kind, name)) || [],
      names: (origin, kind) => (origin !== "workspace" && libraries[origin]?.table.names(kind)) || [],
    };
    const ground: Ground = {
      hasEmacs: () => (libraries.emacs?.table.listing.files.length ?? 0) > 0,
      release: () => release,
      installed: () => this,
      manual: () => undefined,
      fileAt: (path) => files.get(path),
      placesIn: (path) => libraries.emacs?.table.placesIn(path) ?? libraries.package?.table.placesIn(path),
      projectPaths: () => [],
      roleOf: () => "package",
    };
    return new IndexedWorld(names, ground, new IndexedWorld(names, ground));
  });

  private constructor(
    private readonly libraries: IndexedLibraries,
    private readonly release: number,
  ) {}

  /** The workspaces of one process that see the same libraries share it. */
  static of(libraries: IndexedLibraries, release: number): InstalledWorld {
    const { package: packages, emacs } = libraries;
    const make = (): InstalledWorld => new InstalledWorld(libraries, release);
    if (!packages || !emacs) return make();
    const withEmacs = remember(SHARED, emacs.table, () => new WeakMap());
    return remember(
      remember(withEmacs, packages.table, () => new Map()),
      release,
      make,
    );
  }

  fact<Fact>(key: string, find: (world: World) => Fact): Fact {
    return this.#store().get(key, () => uncharged(() => find(this.#world())));
  }

  symbols(origin: LibraryOrigin): SymbolIndex | undefined {
    const library = this.libraries[origin];
    return library && symbolTableOf(library.table, library.spec);
  }
}
