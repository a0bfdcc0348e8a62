/** Sets a workspace against an earlier revision of its repository. */
import { dirname, join, relative } from "node:path";
import { type Baseline, Comparison } from "../../releases/comparison";
import { Edition } from "../../releases/edition";
import type { OnCrash } from "../../rules/checker";
import { compare, type ReleaseFindings } from "../../rules/releases/findings";
import type { Finding } from "../../rules/rule";
import { languageByName } from "../../source/language";
import { foldersAbove, isWithin } from "../../source/paths";
import type { SourceFile } from "../../source/source-file";
import { exists, realPath } from "../disk/access";
import { decode } from "../disk/decode";
import { workTreeOf } from "../disk/repository";
import { Workspace } from "../workspace";
import { listNotCheckedOut, listRevision, readFiles, type Stored } from "./git";

/** Users get none of what these declare. */
const NOT_SHIPPED = /(?:^|[\\/])(?:tests?|examples?|demos?|docs?|dev|scripts?)[\\/]|-(?:tests?|autoloads)\.el$/;

function isShipped(top: string, path: string): boolean {
  return (
    isWithin(top, path) &&
    path.endsWith(".el") &&
    languageByName(path) === "lisp" &&
    !NOT_SHIPPED.test(relative(top, path))
  );
}

interface Repository {
  readonly before: Baseline;
  /** Tells whether one of the workspace's files is this repository's own, and shipped. */
  ships(path: string): boolean;
}

export class Since {
  readonly #repositories: readonly Repository[];
  #cached: { texts: readonly string[]; findings: readonly ReleaseFindings[] } | undefined;

  /** For the repositories that hold `paths`. Throws when the revision cannot be read. The project must be indexed. */
  constructor(
    private readonly workspace: Workspace,
    private readonly paths: readonly string[],
    revision: string,
    private readonly onCrash: OnCrash,
  ) {
    this.#repositories = [...new Set(paths.map((path) => workTreeOf(realPath(path))))].map((top) => {
      if (top === undefined) throw new Error("not in a git repository");
      return this.#read(top, revision);
    });
  }

  /** Git's paths have no links in them. This is the workspace's path for a file, if that would be part of it. */
  #inProject(real: string): string | undefined {
    const { workspace } = this;
    const isExcluded = (path: string): boolean =>
      [path, ...foldersAbove(path)].some((each) =>
        workspace.configuration.forFile(path).isExcluded(each, each !== path),
      );
    return [...workspace.roots.map(({ folder }) => folder), ...this.paths.map(dirname)]
      .filter((folder) => isWithin(realPath(folder), real))
      .map((folder) => join(folder, relative(realPath(folder), real)))
      .find((path) => workspace.isInProject(path) && !isExcluded(path));
  }

  #read(top: string, revision: string): Repository {
    const { workspace, onCrash } = this;
    const [then, skipped] = [listRevision(top, revision), listNotCheckedOut(top)];
    // A submodule has releases of its own.
    const submodules = [...then.submodules, ...skipped.submodules];
    const isOwn = (real: string): boolean =>
      isShipped(top, real) && workTreeOf(real) === top && !submodules.some(({ path }) => isWithin(path, real));
    const current = new Map([...workspace.world.projectFiles()].map(({ path }) => [realPath(path), path]));
    // A file that the walk leaves out is not gone.
    const pathOf = (real: string): string | undefined =>
      isOwn(real) ? (current.get(real) ?? (exists(real) ? undefined : this.#inProject(real))) : undefined;
    const openIn = (where: Workspace, files: readonly Stored[]): SourceFile[] =>
      readFiles(
        top,
        files.flatMap(({ id, path: real }) => {
          const path = pathOf(real);
          return path === undefined ? [] : [{ id, path }];
        }),
      ).map(([path, bytes]) => where.open(path, decode(bytes)));

    // Nor is one that a sparse checkout lacks. If it has not changed, a partial clone need not have it either.
    const absent = skipped.files.filter(({ path }) => isOwn(path) && !exists(path));
    const except = (files: readonly Stored[], others: readonly Stored[]): Stored[] => {
      const ids = new Map(others.map(({ path, id }) => [path, id]));
      return files.filter(({ path, id }) => ids.get(path) !== id);
    };
    openIn(workspace, except(absent, then.files));
    const old = new Workspace({ onCrash, onBadConfiguration: () => {} }, workspace.libraries);
    old.isProjectIndexed = true;
    const edition = new Edition(old.world, openIn(old, except(then.files, absent)));
    return { before: { edition, revision, tags: then.tags }, ships: (path) => isOwn(realPath(path)) };
  }

  /** For the texts as they now stand, which a fix may have changed. */
  findings(file: SourceFile): Finding[] {
    const texts = this.workspace.files.openFiles.map(({ text }) => text);
    if (!this.#cached?.texts.every((text, index) => text === texts[index])) {
      const all = [...this.workspace.world.projectFiles()];
      const findings = this.#repositories.map(({ before, ships }) => {
        const now = new Edition(
          this.workspace.world,
          all.filter(({ path }) => ships(path)),
        );
        return compare(new Comparison(before, now), this.onCrash);
      });
      this.#cached = { texts, findings };
    }
    return this.#cached.findings.flatMap((byFile) => byFile.get(file) ?? []);
  }
}
