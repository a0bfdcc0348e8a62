/** Works out a library's index. What an earlier index has is taken from there, and the rest is shared out. */

import { crc32 } from "node:zlib";
import { madeBy } from "../../effects/outline";
import { findWrittenNames } from "../../effects/written-names";
import { CURRENT_RELEASE } from "../../emacs/releases";
import type { Named } from "../../lisp/names";
import type { World } from "../../lisp/scope";
import { type Form, SourceFile } from "../../source/source-file";
import { remember } from "../../syntax/memo";
import { attempt } from "../disk/access";
import { readText } from "../disk/read-text";
import { EarlierIndex, formId, formKey, sourceKey } from "./earlier-index";
import { BASIS, Bases, isAboutOwnFile } from "./expansion-basis";
import { fingerprintsOf } from "./fingerprint";
import { IndexedWorld } from "./indexed-world";
import { Lines, type Summary, unsortedLines } from "./lines";
import { type Listing, NameTable, type Pass, partOf, passOf } from "./name-table";
import { RecentFiles } from "./recent-files";
import { addMadeNames, callsToExpand, type Names, summarizeLibraryFile } from "./summary";
import type { OnProgress, Team } from "./team";

export interface Means {
  readonly seed: Lines | undefined;
  /** What the cache has from before the library changed. */
  readonly cached: Lines | undefined;
  readonly team: Team;
  readonly onProgress: OnProgress;
}

interface Part {
  readonly path: string;
  readonly number: number;
  /** Together with its basis, this settles what it holds. */
  readonly source: string;
}

function readLisp(path: string): SourceFile | undefined {
  return attempt(() => new SourceFile(path, readText(path).text, "lisp"));
}

function namesIn(table: NameTable): Names {
  return {
    pathsWith: (origin, kind, name) => (origin === "package" ? table.pathsWith(kind, name) : []),
    names: (origin, kind) => (origin === "package" ? table.names(kind) : []),
  };
}

function worldOf(written: NameTable, sources: RecentFiles): World {
  return new IndexedWorld(namesIn(written), {
    hasEmacs: () => false,
    release: () => CURRENT_RELEASE,
    installed: () => undefined,
    fileAt: (path) => sources.get(path),
    placesIn: (path) => written.placesIn(path),
    manual: () => undefined,
    projectPaths: () => [],
    roleOf: () => "package",
  });
}

/** In characters: enough for the file at hand and those of the macros that it calls. */
const RECENT_TEXT = 2_500_000;

export function indexFiles(listing: Listing, means: Means): NameTable {
  return new Indexing(listing, means).run();
}

class Indexing {
  readonly #files;
  readonly #seed: EarlierIndex | undefined;
  readonly #cached: EarlierIndex | undefined;
  readonly #earlier: readonly EarlierIndex[];

  constructor(
    private readonly listing: Listing,
    private readonly means: Means,
  ) {
    this.#files = fingerprintsOf(listing.files).map(({ name, size }, file) => ({
      path: listing.files[file]?.[0] ?? "",
      name,
      size,
    }));
    [this.#seed, this.#cached] = [means.seed, means.cached].map((lines) => lines && new EarlierIndex(lines));
    this.#earlier = [this.#seed, this.#cached].filter((each) => each !== undefined);
  }

  /** In two passes, as a macro may stand in any file of the library. */
  run(): NameTable {
    const written = this.#tableWith(this.#writtenNames());
    const isUnchanged = this.#earlier.some((earlier) => earlier.suppliesAll(this.#files.length));
    return this.#tableWith(isUnchanged ? [] : this.#madeNames(written), written);
  }

  #writtenNames(): string[] {
    const parts = this.#files
      .map(({ path, name, size }, file) => ({ path, size, number: partOf(file, "written"), source: `written ${name}` }))
      .filter((part) => !this.#isSupplied(part, () => true));
    this.means.team.expect(
      "indexing",
      parts.reduce((sum, { size }) => sum + size, 0),
    );
    return this.#workOut("written", parts, (path) => {
      const file = readLisp(path);
      if (!file) return new Map();
      const formKeys: string[] = [];
      const viaParse = (form: Form, parse: (form: Form) => Named[]): Named[] => {
        const id = formId("written", form);
        const names = this.#recall(id, () => true)?.names.slice() ?? parse(form);
        formKeys.push(formKey(id, names));
        return names;
      };
      for (const form of file.forms) findWrittenNames(form, viaParse);
      const summary = summarizeLibraryFile(file);
      for (const key of formKeys) summary.set(key, []);
      return summary;
    });
  }

  #madeNames(written: NameTable): string[] {
    const sources = new RecentFiles(readLisp, RECENT_TEXT);
    const world = worldOf(written, sources);
    const bases = new Bases(world, new Map(this.#files.map(({ path, name }) => [path, name])));
    const calls = new Map<string, number[]>();
    for (const { kind, name } of callsToExpand(namesIn(written), "package", world))
      for (const [path, places] of written.placesOf(kind, name))
        calls.set(
          path,
          [...new Set(places.concat(calls.get(path) ?? []))].sort((a, b) => a - b),
        );
    const parts = this.#files
      .flatMap(({ path, name }, file): Part[] => {
        const places = calls.get(path);
        return places ? [{ path, number: partOf(file, "made"), source: `made ${name} ${crc32(places.join())}` }] : [];
      })
      .filter((part) => !this.#isSupplied(part, bases.holds));
    return this.#workOut("made", parts, (path) => {
      const file = sources.get(path);
      const summary: Summary = new Map();
      const noted = new Map<readonly string[], unknown>();
      for (const place of calls.get(path) ?? []) {
        const form = file?.formAfter(place);
        if (!form) continue;
        const id = formId("made", form);
        const { names, basis, restsOnFile = false } = this.#recall(id, bases.holds) ?? expand(form, world, bases);
        addMadeNames(summary, place, names);
        if (!restsOnFile) summary.set(formKey(id, names), []);
        remember(noted, basis, () => basis.map((entry) => summary.set(`${BASIS} ${entry}`, [])));
      }
      return summary;
    });
  }

  #isSupplied({ source, number }: Part, holds: Bases["holds"]): boolean {
    return this.#earlier.some((earlier) => earlier.supply(source, number, holds));
  }

  #recall(id: string, holds: Bases["holds"]): Found | undefined {
    for (const earlier of this.#earlier) {
      const found = earlier.recall(id);
      if (found && holds(found.basis)) return found;
    }
    return undefined;
  }

  #workOut(pass: Pass, parts: readonly Part[], summarize: (path: string) => Summary): string[] {
    if (parts.length === 0) return [];
    const { team, onProgress } = this.means;
    const byPath = new Map(parts.map((part) => [part.path, part]));
    const linesAt = (path: string): string => {
      const { number, source } = byPath.get(path) as Part;
      return unsortedLines(number, summarize(path).set(sourceKey(source), []));
    };
    // A thread that has seen other files numbers them otherwise, and must work alone.
    const job = `${pass} ${crc32(this.#files.map(({ path, name }) => path + name).join())}`;
    return team.map(job, [...byPath.keys()], linesAt, onProgress);
  }

  /** With the parts that have been supplied since `before` was made. */
  #tableWith(texts: readonly string[], before?: NameTable): NameTable {
    const [seed, cached] = [this.#seed, this.#cached];
    const pass = before ? "made" : "written";
    const kept = cached?.lines.renumbered(cached.numbering.map((part) => (passOf(part) === pass ? part : -1)));
    const lines = Lines.of([kept ?? "", ...texts]);
    return new NameTable(
      this.listing,
      before ? before.lines.with(lines) : lines,
      seed && { lines: seed.lines, numbering: [...seed.numbering] },
    );
  }
}

interface Found {
  readonly names: readonly Named[];
  readonly basis: readonly string[];
  /** Also on the rest of its file, so that the same form elsewhere may make other names. */
  readonly restsOnFile?: boolean;
}

function expand(form: Form, world: World, bases: Bases): Found {
  const { names, dependencies } = madeBy(form, world);
  const { path } = form.file;
  return {
    names,
    basis: bases.of(dependencies, path),
    restsOnFile: [...dependencies].some((key) => isAboutOwnFile(key, path)),
  };
}
