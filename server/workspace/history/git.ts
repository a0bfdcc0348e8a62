/**
 * Reading an old revision, with the one program that we ever start. Only git's plumbing is used, which has no hooks,
 * filters or pagers. What is left for a repository to choose is a monitor and the fetching of missing objects.
 */
import type * as ChildProcess from "node:child_process";
import { devNull } from "node:os";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { isWithin } from "../../source/paths";
import { LIMITS } from "../../syntax/limits";
import { exists, realPath, reasonOf } from "../disk/access";

const SETTINGS = ["core.fsmonitor=", `core.hooksPath=${devNull}`, "protocol.allow=never"];
const LOCKS = {
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  LC_ALL: "C",
};
/** A hook that runs us has these set for its own folder. */
const PLACING = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/;

/** A file or a submodule, by the path that it has, or would have, on the disk. */
export interface Stored {
  readonly path: string;
  readonly id: string;
}

export interface Listing {
  readonly files: readonly Stored[];
  readonly submodules: readonly Stored[];
}

/** Never from the current folder or the work tree, where a repository could put one. */
function findGit(top: string): string {
  const programs = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => isAbsolute(folder) && !isWithin(realPath(top), realPath(folder)))
    .map((folder) => join(folder, process.platform === "win32" ? "git.exe" : "git"));
  const program = programs.find(exists);
  if (!program) throw new Error("git is not on PATH");
  return program;
}

/** Its output; undefined when it just says no. */
function git(top: string, args: readonly string[], input?: string): Buffer | undefined {
  const { spawnSync }: typeof ChildProcess = require("node:child_process");
  const inherited = Object.entries(process.env).filter(([name]) => !PLACING.test(name));
  const { status, stdout, stderr, error } = spawnSync(
    findGit(top),
    ["--no-pager", ...SETTINGS.flatMap((setting) => ["-c", setting]), ...args],
    {
      cwd: top,
      input,
      env: { ...Object.fromEntries(inherited), ...LOCKS, GIT_CEILING_DIRECTORIES: dirname(realPath(top)) },
      maxBuffer: 2 ** 30,
      windowsHide: true,
    },
  );
  if (error) throw new Error(`git failed: ${reasonOf(error)}`);
  const complaint = /^fatal: (.*)/m.exec(stderr.toString())?.[1];
  if (complaint === undefined) return status === 0 ? stdout : undefined;
  const isPartial = /promisor|transport '|lazy fetching/.test(stderr.toString());
  throw new Error(
    isPartial ? "this partial clone lacks that revision's files; clone without --filter" : `git says: ${complaint}`,
  );
}

function lines(output: Buffer | undefined, separator = "\n"): string[] {
  return (output?.toString() ?? "").split(separator).filter(Boolean);
}

function commitOf(top: string, revision: string): string {
  const verify = (name: string): string | undefined => lines(git(top, ["rev-parse", "--verify", "--quiet", name]))[0];
  // In two steps, as a revision such as `:/text` runs to its end.
  const object = revision === "" || /^[-^]/.test(revision) ? undefined : verify(revision);
  const commit = object && verify(`${object}^{commit}`);
  if (commit) return commit;
  const isShallow = lines(git(top, ["rev-parse", "--is-shallow-repository"]))[0] === "true";
  throw new Error(
    isShallow
      ? "this shallow clone lacks that revision; run git fetch --unshallow --tags, or check out with fetch-depth: 0"
      : "no such revision",
  );
}

/** As they are stored: no filter or conversion touches them. */
function readBlobs(top: string, ids: readonly string[]): Buffer[] {
  const output = git(top, ["cat-file", "--batch"], ids.map((id) => `${id}\n`).join("")) ?? Buffer.alloc(0);
  let position = 0;
  return ids.map(() => {
    const start = output.indexOf("\n", position) + 1;
    const size = /^\w+ blob (\d+)\n$/.exec(output.toString("latin1", position, start))?.[1];
    if (size === undefined) throw new Error("this clone lacks some of that revision's files");
    position = start + Number(size) + 1;
    return output.subarray(start, position - 1);
  });
}

/** Each record is a mode, an object's id and a name. Links are left out. */
function listingOf(top: string, records: readonly string[], pattern: RegExp): Listing {
  const withMode = (wanted: string): Stored[] =>
    records.flatMap((record) => {
      const [, mode, id = "", name = ""] = pattern.exec(record) ?? [];
      return mode?.startsWith(wanted) ? [{ id, path: join(top, name) }] : [];
    });
  return { files: withMode("100"), submodules: withMode("160") };
}

export function listRevision(top: string, revision: string): Listing & { readonly tags: readonly string[] } {
  const commit = commitOf(top, revision);
  const listing = git(top, ["ls-tree", "-r", "-z", "--full-tree", commit]);
  if (!listing) throw new Error("this clone lacks some of that revision's folders");
  const tags = lines(git(top, ["for-each-ref", "--format=%(refname:lstrip=2)", `--points-at=${commit}`, "refs/tags"]));
  return { tags, ...listingOf(top, lines(listing, "\0"), /^(\d+) \w+ (\w+)\t(.*)$/s) };
}

/** What the index has and the work tree need not: submodules, and the files that a sparse checkout skips. */
export function listNotCheckedOut(top: string): Listing {
  const records = lines(git(top, ["ls-files", "--stage", "-t", "-z"]), "\0");
  return listingOf(top, records, /^(?:S|. (?=160)) ?(\d+) (\w+) \d\t(.*)$/s);
}

export function readFiles(top: string, files: readonly Stored[]): [path: string, bytes: Buffer][] {
  if (files.length === 0) return [];
  const blobs = readBlobs(
    top,
    files.map(({ id }) => id),
  );
  return files.flatMap(({ path }, index): [string, Buffer][] => {
    const bytes = blobs[index];
    return bytes && bytes.length <= LIMITS.fileBytes ? [[path, bytes]] : [];
  });
}
