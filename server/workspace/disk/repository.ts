/**
 * What a git repository tracks, read from its own files. That needs no git program, and holds where git would refuse,
 * as in a container whose user does not own the checkout. The format is in git's gitformat-index(5).
 */
import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isOrgPath, languageByName } from "../../source/language";
import { attempt, exists, namesIn, realPath, stampOf } from "./access";
import { homeFolder } from "./home";
import { readText } from "./read-text";

export interface Repository {
  readonly top: string;
  readonly gitFolder: string;
}

const ENTRY = { modeAt: 24, idAt: 40, isExtended: 0x4000, regularFile: 0o10 };

export function smallText(path: string): string {
  return (exists(path) && attempt(() => readText(path).text)) || "";
}

/** In a submodule or a second work tree, `.git` is a file that names the folder. */
export function repositoryAt(top: string): Repository | undefined {
  const marker = join(top, ".git");
  if (!exists(marker)) return undefined;
  const named = /^gitdir: (.*)/.exec(smallText(marker))?.[1];
  return { top, gitFolder: named ? resolve(top, named.trim()) : marker };
}

export function repositoryAround(folder: string): Repository | undefined {
  return repositoryAt(folder) ?? (dirname(folder) === folder ? undefined : repositoryAround(dirname(folder)));
}

/** The top of the work tree that holds a path. */
export function workTreeOf(path: string): string | undefined {
  return repositoryAround(path)?.top;
}

/** Those that leave no `.git` in their work tree: the environment's, and the bare ones that people keep dotfiles in. */
export function detachedRepositories(): Repository[] {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const named = GIT_DIR ? [{ top: realPath(resolve(GIT_WORK_TREE ?? ".")), gitFolder: resolve(GIT_DIR) }] : [];
  const home = homeFolder();
  if (!home) return named;
  const bare = [".", ".config", ".local/share/yadm", ".config/vcsh/repo.d"]
    .flatMap((place) => namesIn(join(home, place)).map((name) => join(home, place, name)))
    .filter((folder) => exists(join(folder, "index")) && exists(join(folder, "HEAD")));
  return [...named, ...bare.map((gitFolder) => ({ top: realPath(home), gitFolder }))];
}

function settingsOf({ gitFolder }: Repository): string {
  return smallText(join(resolve(gitFolder, smallText(join(gitFolder, "commondir")).trim()), "config"));
}

/** `core.ignorecase`. Outside a repository, what `git init` would choose on this system's usual disks. */
export function ignoresCase(repository: Repository | undefined): boolean {
  if (!repository) return process.platform === "darwin" || process.platform === "win32";
  const settings = `${smallText(join(homeFolder() ?? "", ".gitconfig"))}\n${settingsOf(repository)}`;
  const last = [...settings.matchAll(/^[ \t]*ignorecase\b[ \t]*(?:=[ \t]*"?(\w*))?/gim)].at(-1);
  return last !== undefined && /^(?:true|yes|on|1)$/i.test(last[1] ?? "true");
}

function namesInIndex(path: string, idLength: number): string[] {
  if (!statSync(path).isFile()) return [];
  const bytes = readFileSync(path);
  if (bytes.toString("latin1", 0, 4) !== "DIRC") return [];
  const isCompressed = bytes.readUInt32BE(4) === 4;
  const names: string[] = [];
  let [start, name] = [12, ""];
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const flagsAt = start + ENTRY.idAt + idLength;
    let at = flagsAt + (bytes.readUInt16BE(flagsAt) & ENTRY.isExtended ? 4 : 2);
    // A compressed name starts with how many bytes to drop from the one before.
    let dropped = isCompressed ? -1 : name.length;
    for (let hasMore = isCompressed; hasMore; hasMore = bytes.readUInt8(at++) >= 0x80)
      dropped = (dropped + 1) * 0x80 + (bytes.readUInt8(at) & 0x7f);
    const end = bytes.indexOf(0, at);
    if (end < 0) break;
    name = name.slice(0, name.length - dropped) + bytes.toString("latin1", at, end);
    if (
      bytes.readUInt32BE(start + ENTRY.modeAt) >> 12 !== ENTRY.regularFile ||
      languageByName(name) !== "other" ||
      isOrgPath(name)
    )
      names.push(Buffer.from(name, "latin1").toString());
    start = isCompressed ? end + 1 : start + ((end - start + 8) & ~7);
  }
  // A split index keeps most entries in a second file, which its first extension names.
  if (bytes.toString("latin1", start, start + 4) !== "link" || !path.endsWith("index")) return names;
  const shared = join(dirname(path), `sharedindex.${bytes.toString("hex", start + 8, start + 8 + idLength)}`);
  return exists(shared) ? [...names, ...namesInIndex(shared, idLength)] : names;
}

const known = new Map<string, { stamp: string; tracks: (path: string) => boolean }>();

/** Tells whether a path is a tracked source file, link or submodule, or a folder with one below it. */
export function trackedBy(repository: Repository): (path: string) => boolean {
  const { top, gitFolder } = repository;
  const index = join(gitFolder, "index");
  const stamp = `${top} ${stampOf(index)}`;
  const kept = known.get(index);
  if (kept?.stamp === stamp) return kept.tracks;
  const folds = ignoresCase(repository);
  const keyOf = (path: string): string => (folds ? path.toLowerCase() : path).normalize();
  const idLength = /^\s*objectformat\s*=\s*sha256/im.test(settingsOf(repository)) ? 32 : 20;
  const keys = new Set<string>();
  for (const name of attempt(() => namesInIndex(index, idLength)) ?? [])
    for (let key = keyOf(resolve(top, name)); !keys.has(key); key = dirname(key)) keys.add(key);
  const tracks = (path: string): boolean => keys.has(keyOf(path));
  known.set(index, { stamp, tracks });
  return tracks;
}
