/** What has changed since a result was worked out, so that a keystroke costs only the results that rest on it. */
import type { Update } from "../source/source-file";
import { memoized } from "../syntax/memo";
import type { Named, NameKind } from "./names";

/** One name's definitions, whether it exists, all names of a kind, all their definitions, a file's header, any form, any text,
 * one file's text, or the text around a word. "words" goes with each of the last, for an edit too wide to list them. */
export type DependencyKey =
  | `${NameKind} ${string}`
  | `any ${NameKind} ${string}`
  | `all ${NameKind}`
  | `every ${NameKind}`
  | "header"
  | "forms"
  | "text"
  | `text ${string}`
  | `word ${string}`
  | "words";

export function keyOf({ kind, name }: Named): DependencyKey {
  return `${kind} ${name}`;
}

/** One string for each key, which then is joined and hashed once, and takes its room once. */
function keysStarting(start: string): (kind: NameKind, name: string) => DependencyKey {
  const ofKind = memoized((kind) => memoized((name) => `${start}${kind} ${name}` as DependencyKey));
  return (kind, name) => ofKind(kind)(name);
}

export const definitionKey = keysStarting("");
export const existenceKey = keysStarting("any ");

/** The kinds of which the two list other names. */
export function kindsBetween(removed: readonly Named[], added: readonly Named[]): NameKind[] {
  const listed = (names: readonly Named[], kind: NameKind): string =>
    names
      .filter((named) => named.kind === kind)
      .map(keyOf)
      .join();
  const kinds = new Set([...removed, ...added].map(({ kind }) => kind));
  return [...kinds].filter((kind) => listed(removed, kind) !== listed(added, kind));
}

/** The keys that change when the forms with the first names give way to forms with the second. */
export function keysBetween(removed: readonly Named[], added: readonly Named[]): Set<DependencyKey> {
  const both = [...removed, ...added];
  const kinds = kindsBetween(removed, added);
  return new Set([
    ...both.map(keyOf),
    ...both.map(({ kind }): DependencyKey => `every ${kind}`),
    ...kinds.map((kind): DependencyKey => `all ${kind}`),
    ...both.filter(({ kind }) => kinds.includes(kind)).map(({ kind, name }) => existenceKey(kind, name)),
  ]);
}

/** How far from a word a search of the text may look. */
const WORD_CONTEXT = 600;
const LONGEST_EDIT = 5000;

/** The keys of the words in and near the text that an edit has changed. */
export function wordsBetween(before: string, after: string, { prefix, suffix }: Update): DependencyKey[] {
  const from = Math.max(0, prefix - WORD_CONTEXT);
  const region = [before, after].map((text) => text.slice(from, text.length - suffix + WORD_CONTEXT)).join(" ");
  if (region.length > LONGEST_EDIT) return ["words"];
  const words = new Set([...region.split(/[\s()[\]'"`,#;‘’]+/), ...region.split(/[^\w-]+/)]);
  return [...words].map((word): DependencyKey => `word ${word}`);
}

/** A result, with what it rests on and when that was last seen to hold. */
export interface Dependent {
  readonly dependencies: ReadonlySet<DependencyKey>;
  revision: number;
}

/** For a result that does not outlast any edit, and so need not know what it rests on. */
export const UNRECORDED: Set<DependencyKey> = new (class extends Set<DependencyKey> {
  override add(): this {
    return this;
  }
})();

const LONGEST_LOG = 256;
/** Shared, so that no result passes for current in a world that did not make it. */
let lastRevision = 0;

function overlap(a: ReadonlySet<DependencyKey>, b: ReadonlySet<DependencyKey>): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const key of a) if (b.has(key)) return true;
  return false;
}

interface Change {
  /** The revision that it ended. */
  readonly ended: number;
  /** Apart, since an edit touches many and few results rest on any. */
  readonly words: ReadonlySet<DependencyKey>;
  readonly others: ReadonlySet<DependencyKey>;
}

function changeOf(keys: ReadonlySet<DependencyKey>, ended: number): Change {
  const isWord = (key: DependencyKey): boolean => key.startsWith("word ");
  return { ended, words: new Set([...keys].filter(isWord)), others: new Set([...keys].filter((key) => !isWord(key))) };
}

export class Changes {
  revision = ++lastRevision;
  /** Newest first. */
  #log: Change[] = [];

  /** Without `keys`, anything may have changed. */
  record(keys?: ReadonlySet<DependencyKey>): void {
    if (keys?.size === 0) return;
    this.#log = keys ? [changeOf(keys, this.revision), ...this.#log.slice(0, LONGEST_LOG)] : [];
    this.revision = ++lastRevision;
  }

  holds(result: Dependent | undefined): boolean {
    if (!result) return false;
    if (result.revision === this.revision) return true;
    const { dependencies } = result;
    for (const { ended, words, others } of this.#log) {
      if (overlap(others, dependencies) || (dependencies.has("words") && overlap(words, dependencies))) return false;
      if (ended !== result.revision) continue;
      result.revision = this.revision;
      return true;
    }
    return false;
  }
}
