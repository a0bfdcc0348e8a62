/** A world that answers from indexes, and reads a file only when its definitions are asked for. */

import { expandedOutlineOf, writtenOutlineOf } from "../../effects/outline";
import type { Manual } from "../../emacs/manuals";
import { Changes } from "../../lisp/changes";
import type { Home } from "../../lisp/home";
import type { Installed } from "../../lisp/installed";
import type { NameKind } from "../../lisp/names";
import { ORIGINS, type Origin, type Outline, type Places, type World } from "../../lisp/scope";
import type { FileRole } from "../../source/role";
import type { SourceFile } from "../../source/source-file";
import { Slot } from "../../syntax/memo";
import { type Names, originalsFirst } from "./summary";

/** What the two views of a world, with and without macros, share. */
export interface Ground {
  hasEmacs(): boolean;
  release(): number;
  /** Undefined while a library is being indexed in this world. */
  installed(): Installed<World> | undefined;
  manual(name: string, path: string): Manual | undefined;
  homeOf?(initFile: string): Home;
  namesIn?(folder: string): readonly string[] | undefined;
  fileAt(path: string): SourceFile | undefined;
  placesIn(path: string): Places | undefined;
  /** All, or those of the files whose text has the word. */
  projectPaths(word?: string): readonly string[];
  roleOf(file: SourceFile): FileRole;
}

/** Decided once, as the file is then still as it was read. */
const PLACES = new Slot<{ places: Places | undefined }>();

export class IndexedWorld implements World {
  readonly changes = new Changes();
  readonly written: World;

  /** Without `written`, it is that view itself. */
  constructor(
    private readonly index: Names,
    private readonly ground: Ground,
    written?: World,
  ) {
    this.written = written ?? this;
  }

  get hasEmacs(): boolean {
    return this.ground.hasEmacs();
  }

  get release(): number {
    return this.ground.release();
  }

  get installed(): Installed<World> {
    return this.ground.installed() ?? { fact: (_, find) => find(this), symbols: () => undefined };
  }

  get homeOf(): Ground["homeOf"] {
    return this.ground.homeOf;
  }

  fileAt(path: string): SourceFile | undefined {
    return this.ground.fileAt(path);
  }

  outlineOf(file: SourceFile): Outline {
    return this.written === this ? writtenOutlineOf(file, this.placesIn(file)) : expandedOutlineOf(file, this);
  }

  placesIn(file: SourceFile): Places | undefined {
    return (PLACES.get(file) ?? PLACES.set(file, { places: this.ground.placesIn(file.path) })).places;
  }

  roleOf(file: SourceFile): FileRole {
    return this.ground.roleOf(file);
  }

  namesIn(folder: string): readonly string[] | undefined {
    return this.ground.namesIn?.(folder);
  }

  manual(name: string, path: string): Manual | undefined {
    return this.ground.manual(name, path);
  }

  *filesWith(kind: NameKind, name: string, origins: readonly Origin[] = ORIGINS): Generator<SourceFile> {
    for (const origin of origins) {
      const paths = this.index.pathsWith(origin, kind, name);
      if (paths.length > 0) yield* this.#read(originalsFirst(paths));
    }
  }

  pathsWith(kind: NameKind, name: string, origins: readonly Origin[] = ORIGINS): readonly string[] {
    let paths: readonly string[] = [];
    for (const origin of origins) {
      const more = this.index.pathsWith(origin, kind, name);
      if (more.length > 0) paths = paths.length > 0 ? paths.concat(more) : more;
    }
    return paths;
  }

  has(kind: NameKind, name: string, origins: readonly Origin[] = ORIGINS): boolean {
    for (const origin of origins) if (this.index.pathsWith(origin, kind, name).length > 0) return true;
    return false;
  }

  names(kind: NameKind, origins: readonly Origin[] = ORIGINS): readonly string[] {
    const lists = origins.map((origin) => this.index.names(origin, kind));
    return lists.length === 1 && lists[0] ? lists[0] : ([] as string[]).concat(...lists);
  }

  projectFiles(word?: string): Generator<SourceFile> {
    return this.#read(this.ground.projectPaths(word));
  }

  *#read(paths: readonly string[]): Generator<SourceFile> {
    for (const path of paths) {
      const file = this.ground.fileAt(path);
      if (file) yield file;
    }
  }
}
