/** The names in the workspace's files. Unlike a library's index it changes all the time, and is never stored. */
import type { NameKind } from "../../lisp/names";
import { remember } from "../../syntax/memo";
import { partitionPoint } from "../../syntax/search";

const NONE: readonly string[] = [];

export class ProjectIndex {
  readonly #files = new Map<string, { readonly stamp: string; readonly keys: readonly string[] }>();
  readonly #paths = new Map<string, Map<string, string[]>>();
  readonly #names = new Map<string, readonly string[]>();
  #sorted: readonly string[] | undefined;

  get paths(): readonly string[] {
    this.#sorted ??= [...this.#files.keys()].sort();
    return this.#sorted;
  }

  stampOf(path: string): string | undefined {
    return this.#files.get(path)?.stamp;
  }

  keysOf(path: string): readonly string[] {
    return this.#files.get(path)?.keys ?? [];
  }

  set(path: string, stamp: string, keys: readonly string[]): void {
    if (!this.#files.has(path)) this.#sorted = undefined;
    const old = new Set(this.#files.get(path)?.keys);
    for (const key of keys) {
      if (old.delete(key)) continue;
      const [names, name] = this.#locate(key);
      const paths = names.get(name);
      if (paths)
        paths.splice(
          partitionPoint(paths, (other) => other < path),
          0,
          path,
        );
      else names.set(name, [path]);
    }
    for (const key of old) {
      const [names, name] = this.#locate(key);
      const others = names.get(name)?.filter((other) => other !== path) ?? [];
      if (others.length > 0) names.set(name, others);
      else names.delete(name);
    }
    this.#files.set(path, { stamp, keys });
  }

  expire(): void {
    for (const [path, { keys }] of this.#files) this.#files.set(path, { stamp: "expired", keys });
  }

  delete(path: string): void {
    this.set(path, "", []);
    this.#files.delete(path);
    this.#sorted = undefined;
  }

  /** Sorted, so that the order in which files were opened never changes an answer. */
  pathsWith(kind: NameKind, name: string): readonly string[] {
    return this.#paths.get(kind)?.get(name) ?? NONE;
  }

  names(kind: NameKind): readonly string[] {
    return remember(this.#names, kind, () => [...(this.#paths.get(kind)?.keys() ?? [])]);
  }

  /** For changing the key's entry. */
  #locate(key: string): [Map<string, string[]>, string] {
    const space = key.indexOf(" ");
    const kind = key.slice(0, space);
    this.#names.delete(kind);
    return [remember(this.#paths, kind, () => new Map()), key.slice(space + 1)];
  }
}
