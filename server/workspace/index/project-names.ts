/** The names of a workspace and its libraries, kept current through edits, and what each edit has changed. */

import { dirname } from "node:path";
import { KNOWN_FORMS } from "../../effects/dialects/all";
import { expandFile, type Made, updateWithNames, writtenOutlineOf } from "../../effects/outline";
import { writtenNamesOf } from "../../effects/written-names";
import { isLoadedByPath } from "../../emacs/doom";
import { type DependencyKey, type Dependent, keyOf, keysBetween, kindsBetween, wordsBetween } from "../../lisp/changes";
import type { NameKind } from "../../lisp/names";
import type { Origin, World } from "../../lisp/scope";
import { featureOf, isOrgPath } from "../../source/language";
import { type FileRole, INIT_FEATURES, roleOf } from "../../source/role";
import type { SourceFile } from "../../source/source-file";
import { Slot } from "../../syntax/memo";
import { type Ground, IndexedWorld } from "./indexed-world";
import { Literate } from "./literate";
import type { NameTable } from "./name-table";
import { ProjectIndex } from "./project-index";
import { isInProjectIndex, type Names, pathsToExpand, summarize, summarizeMade } from "./summary";
import { type OnProgress, Team } from "./team";
import { WordSearch } from "./word-search";

export interface Surroundings extends Omit<Ground, "placesIn" | "projectPaths" | "roleOf"> {
  library(origin: Exclude<Origin, "workspace">): NameTable | undefined;
  isOpen(path: string): boolean;
  openFiles(): readonly SourceFile[];
}

/** An open file's entry in the index is its text in memory, which no stamp of the disk's equals. */
export const OPEN = "open";

const WHAT_TO_EXPAND = new Set<DependencyKey>(["all call", "all wrapping-call", "all definer", "all macro"]);
/** Each round finds the Org files that those of the last one load. */
const MOST_ORG_ROUNDS = 20;
const MOST_FORMS_IN_AN_EDIT = 6;
const ROLE = new Slot<{ revision: number; role: FileRole }>();

/** What an index holds of a file, as the keys that a result may rest on. */
function keysAbout(indexKeys: readonly string[]): DependencyKey[] {
  return indexKeys.flatMap((key) => {
    const kind = key.slice(0, key.indexOf(" "));
    return [key, `any ${key}`, `all ${kind}`, `every ${kind}`] as DependencyKey[];
  });
}

function union(first: readonly string[], second: readonly string[]): readonly string[] {
  return second.length === 0 ? first : [...new Set([...first, ...second])];
}

export class ProjectNames {
  readonly world: World;
  readonly literate = new Literate({
    has: (path) => this.stampOf(path) !== undefined,
    fileAt: (path) => this.surroundings.fileAt(path),
  });
  readonly #index = new ProjectIndex();
  readonly #madeIndex = new ProjectIndex();
  readonly #words = new WordSearch(
    () => this.#index.paths,
    (path) => this.surroundings.fileAt(path),
  );
  readonly #writtenNames: Names;
  readonly #expanded = new Map<string, Dependent & { readonly made: readonly Pick<Made, "names">[] }>();
  readonly #unions = new Map<NameKind, Record<"written" | "made" | "all", readonly string[]>>();
  #toExpand: (Dependent & { readonly paths: ReadonlySet<string> }) | undefined;
  #settledAt = 0;
  #team = new Team();
  /** The files whose names `setTogether` has still to find. */
  #unnamed: Map<string, SourceFile> | undefined;

  constructor(private readonly surroundings: Surroundings) {
    const ground: Ground = {
      ...surroundings,
      placesIn: (path) =>
        surroundings.isOpen(path) || this.stampOf(path) !== undefined
          ? undefined
          : (surroundings.library("emacs")?.placesIn(path) ?? surroundings.library("package")?.placesIn(path)),
      projectPaths: (word) => {
        this.settleOrgFiles();
        const paths = word === undefined ? this.#index.paths : this.#words.pathsWith(word);
        return paths.filter((path) => !this.literate.isLeftOut(path));
      },
      roleOf: (file) => this.#roleOf(file),
    };
    const written: Names = {
      pathsWith: (origin, kind, name) => this.#pathsWith(origin, kind, name),
      names: (origin, kind) => (origin === "workspace" ? this.#index : surroundings.library(origin))?.names(kind) ?? [],
    };
    const made = (): ProjectIndex => {
      this.settle();
      return this.#madeIndex;
    };
    const whole: Names = {
      pathsWith: (origin, kind, name) =>
        origin === "workspace"
          ? union(this.#index.pathsWith(kind, name), made().pathsWith(kind, name))
          : this.#pathsWith(origin, kind, name),
      names: (origin, kind) =>
        origin === "workspace" ? this.#allNames(kind, made().names(kind)) : written.names(origin, kind),
    };
    this.#writtenNames = written;
    this.world = new IndexedWorld(whole, ground, new IndexedWorld(written, ground));
  }

  get paths(): readonly string[] {
    return this.#index.paths;
  }

  stampOf(path: string): string | undefined {
    return this.#index.stampOf(path);
  }

  /** Gives a path the names of `file`, or with an empty stamp takes it out of the index. */
  set(path: string, stamp: string, file: SourceFile | undefined): void {
    const before = this.#index.keysOf(path);
    this.literate.note(path, stamp === "" ? undefined : file);
    if (file) this.#unnamed?.set(path, file);
    if (stamp === "") this.#index.delete(path);
    else this.#index.set(path, stamp, file && !this.#unnamed ? this.#summarize(file) : []);
    this.#words.forget();
    this.#expanded.delete(path);
    this.#madeIndex.delete(path);
    // Expanding is dear, and so survives what it does not rest on. Findings are simply worked out again.
    const changed = this.#settledAt === 0 ? undefined : keysAbout([...before, ...this.#index.keysOf(path)]);
    this.world.written.changes.record(changed && new Set(["header", "text", ...changed]));
    this.world.changes.record();
  }

  /**
   * For a project's first files: the team shares out finding the names of all that `setAll` sets, and later those that
   * macros make in them. Nothing may be looked up before it returns.
   */
  setTogether<T>(team: Team, setAll: () => T, onProgress: OnProgress): T {
    const files = new Map<string, SourceFile>();
    this.#unnamed = files;
    const result = setAll();
    this.#unnamed = undefined;
    this.#team = team;
    const paths = [...files.keys()].filter((path) => this.stampOf(path) !== undefined);
    team.expect(
      "indexing",
      [...files.values()].reduce((sum, { text }) => sum + text.length, 0),
    );
    const keysAt = (path: string): string[] => {
      const file = files.get(path);
      files.delete(path);
      return file ? this.#summarize(file) : [];
    };
    const keys = team.map("names", paths, keysAt, onProgress);
    for (const [index, path] of paths.entries()) this.#index.set(path, this.stampOf(path) ?? "", keys[index] ?? []);
    this.forgetResults();
    return result;
  }

  /** Has every file read again when it is next indexed. Its names stay until then. */
  expire(): void {
    this.#index.expire();
  }

  /** For a change to the libraries or the configuration. */
  forgetResults(): void {
    this.world.written.changes.record();
    this.world.changes.record();
  }

  edit(file: SourceFile, text: string): void {
    const role = this.#roleOf(file);
    const before = file.text;
    const update = updateWithNames(file, text);
    if (!update) return;
    this.#words.noteEdit(file.path);
    const [removed, added] = [update.removed.flatMap(writtenNamesOf), update.added.flatMap(writtenNamesOf)];
    const changed = keysBetween(removed, added);
    if (this.stampOf(file.path) === OPEN) {
      this.literate.note(file.path, file, true);
      // With its targets, an Org file's features change.
      if (file.org && update.hasOtherHeader) this.set(file.path, OPEN, file);
      else if (kindsBetween(removed, added).some(isInProjectIndex))
        this.#index.set(file.path, OPEN, this.#summarize(file));
    }
    // An edit of an Org heading can turn many blocks on or off, without touching their text.
    const isWide = update.removed.length + update.added.length > MOST_FORMS_IN_AN_EDIT;
    for (const key of isWide ? (["words"] as const) : wordsBetween(before, file.text, update)) changed.add(key);
    changed.add("text").add(`text ${file.path}`);
    if (update.removed.length + update.added.length > 0) changed.add("forms");
    if (update.hasOtherHeader || this.#roleOf(file) !== role) changed.add("header");
    this.world.written.changes.record(changed);
    this.world.changes.record(changed);
  }

  /** Brings up to date which Org files are loaded, and which Lisp files are generated. */
  settleOrgFiles(): void {
    for (let round = 0; round < MOST_ORG_ROUNDS; round++) {
      const paths = this.literate.settle();
      if (paths.length === 0) return;
      for (const path of paths) {
        const stamp = this.stampOf(path);
        if (stamp === undefined) continue;
        const file = this.surroundings.fileAt(path);
        if (file?.org) file.loadAs(this.literate.loadedAs(path));
        this.set(path, stamp, file);
      }
    }
  }

  /** A generated file's names are its source's. */
  #summarize(file: SourceFile): string[] {
    if (this.literate.sourceOf(file.path) !== undefined) return [];
    const provides = writtenOutlineOf(file).defines("feature", file.feature);
    return summarize(file).concat(provides ? keyOf({ kind: "provided", name: file.feature }) : []);
  }

  /** Brings the names that macros make up to date. Earlier results may be trusted only after this. */
  settle(): void {
    this.settleOrgFiles();
    const { world, surroundings } = this;
    const { changes } = world.written;
    if (this.#settledAt === changes.revision) return;
    const isFirst = this.#settledAt === 0;
    this.#settledAt = changes.revision;
    if (!this.#toExpand || !changes.holds(this.#toExpand)) {
      const paths = pathsToExpand(this.#writtenNames, "workspace", world.written);
      this.#toExpand = { paths, dependencies: WHAT_TO_EXPAND, revision: changes.revision };
    }
    if (isFirst && this.#team.size > 1) {
      this.#expandTogether([...this.#toExpand.paths]);
      return;
    }
    const open = new Map(surroundings.openFiles().map((file) => [file.path, file]));
    for (const path of new Set([...this.#expanded.keys(), ...this.#toExpand.paths, ...open.keys()])) {
      const before = this.#expanded.get(path);
      const isIndexed = this.stampOf(path) !== undefined;
      if (!open.has(path) && isIndexed && changes.holds(before)) continue;
      const file = open.get(path) ?? (isIndexed ? surroundings.fileAt(path) : undefined);
      const { made = [], dependencies = new Set<DependencyKey>() } = file ? expandFile(file, world) : {};
      if (file) this.#expanded.set(path, { made, dependencies, revision: changes.revision });
      else this.#expanded.delete(path);
      const [old, current] = [new Set(before?.made), new Set<Pick<Made, "names">>(made)];
      const removed = [...old].flatMap((each) => (current.has(each) ? [] : each.names));
      const added = made.flatMap((each) => (old.has(each) ? [] : each.names));
      if (removed.length + added.length === 0) continue;
      if (isIndexed && !this.literate.isLeftOut(path)) this.#madeIndex.set(path, "", summarizeMade(made));
      world.changes.record(keysBetween(removed, added));
    }
  }

  /** What the names rest on stays with the thread that found them, so any later change has them found again. */
  #expandTogether(paths: readonly string[]): void {
    const all = this.#team.map("made names", paths, (path) => {
      const file = this.surroundings.fileAt(path);
      return file ? expandFile(file, this.world).made.flatMap(({ names }) => names) : [];
    });
    for (const [index, path] of paths.entries()) {
      const made = [{ names: all[index] ?? [] }];
      this.#expanded.set(path, { made, dependencies: new Set(), revision: 0 });
      if (!this.literate.isLeftOut(path)) this.#madeIndex.set(path, "", summarizeMade(made));
    }
    this.world.changes.record();
  }

  /** The same array for as long as its two parts are. */
  #allNames(kind: NameKind, made: readonly string[]): readonly string[] {
    const written = this.#index.names(kind);
    const known = this.#unions.get(kind);
    if (known?.written === written && known.made === made) return known.all;
    const all = written.concat(made.filter((name) => this.#index.pathsWith(kind, name).length === 0));
    this.#unions.set(kind, { written, made, all });
    return all;
  }

  #pathsWith(origin: Origin, kind: NameKind, name: string): readonly string[] {
    if (origin === "workspace") return this.#index.pathsWith(kind, name);
    const paths = this.surroundings.library(origin)?.pathsWith(kind, name) ?? [];
    // A package that is being worked on hides its installed copy, names that it has since dropped included.
    // A configuration's own company.el, which only sets the package up, does not.
    const isHidden = (path: string): boolean =>
      this.#index.pathsWith("provided", featureOf(path)).length > 0 && !isLoadedByPath(path);
    return origin === "package" && paths.length > 0 ? paths.filter((path) => !isHidden(path)) : paths;
  }

  #roleOf(file: SourceFile): FileRole {
    this.settleOrgFiles();
    const { revision } = this.world.written.changes;
    const known = ROLE.get(file);
    if (known?.revision === revision) return known.role;
    const initFiles = INIT_FEATURES.flatMap((feature) =>
      this.#index.pathsWith("feature", feature).flatMap((path) => {
        const loaded = (isOrgPath(path) ? this.literate.targetsOf(path) : [path]).filter(
          (to) => featureOf(to) === feature,
        );
        return loaded.length > 0 ? [path, ...loaded] : [];
      }),
    );
    const usesDialect = (): boolean => file.forms.some(({ head }) => KNOWN_FORMS.get(head)?.configures);
    const initTexts = (): string[] => initFiles.map((path) => this.surroundings.fileAt(path)?.text ?? "");
    return ROLE.set(file, { revision, role: roleOf(file, initFiles.map(dirname), usesDialect, initTexts) }).role;
  }
}
