/** What the names that macros make in a library's file rest on, so that they outlast a change to any other form. */
import { crc32 } from "node:zlib";
import type { DependencyKey } from "../../lisp/changes";
import type { NameKind } from "../../lisp/names";
import type { World } from "../../lisp/scope";
import { libraryAt } from "../../source/language";
import { once, remember } from "../../syntax/memo";

/** The kind of the index's keys that hold one. */
export const BASIS = "basis";

/** Stands for any lookup that is not about one name. */
const EVERYTHING: DependencyKey = "text";

/** It concerns the expanded form's own file, which that file's fingerprint covers. */
export function isAboutOwnFile(key: DependencyKey, path: string): boolean {
  return key === `text ${path}` || /^(?:all|every) /.test(key);
}

function parse(key: string): { kind: NameKind; name: string; isExistence: boolean } | undefined {
  const [, any, kind, name = ""] = /^(any )?(?!text |word )(\S+) ([^\t\n]*)$/.exec(key) ?? [];
  return kind ? { kind: kind as NameKind, name, isExistence: any !== undefined } : undefined;
}

function checksumOf(texts: readonly string[]): string {
  return crc32(texts.join("\n")).toString(36);
}

/** A basis is a list of lookups among a library's written names, each as `FILES FORMS KEY`, with checksums of the answer. */
export class Bases {
  readonly #entries = new Map<DependencyKey, string>();
  readonly #verdicts = new Map<string, boolean>();
  readonly #everything = once(() => checksumOf([...this.fingerprints.values()]));

  constructor(
    private readonly world: World,
    /** By path. */
    private readonly fingerprints: ReadonlyMap<string, string>,
  ) {}

  of(dependencies: Iterable<DependencyKey>, path: string): string[] {
    // A library's files have one role, and a file's header counts with its forms.
    return [...dependencies]
      .filter((key) => key !== "header" && !isAboutOwnFile(key, path))
      .map((key) => (parse(key) ? key : EVERYTHING))
      .map((key) => remember(this.#entries, key, () => `${this.#filesOf(key)} ${this.#formsOf(key)} ${key}`));
  }

  /** While the files that have a name are the same, their forms need not be read. */
  readonly holds = (basis: readonly string[]): boolean =>
    basis.every((entry) =>
      remember(this.#verdicts, entry, () => {
        const [files, forms, ...words] = entry.split(" ");
        const key = words.join(" ");
        return files === this.#filesOf(key) || forms === this.#formsOf(key);
      }),
    );

  #filesOf(key: string): string {
    const lookup = parse(key);
    if (!lookup) return this.#everything();
    const paths = this.world.pathsWith(lookup.kind, lookup.name);
    // Whether a name exists may have been asked of one file.
    return checksumOf(paths.map(lookup.isExistence ? libraryAt : (path) => this.fingerprints.get(path) ?? ""));
  }

  #formsOf(key: string): string {
    const lookup = parse(key);
    if (!lookup || lookup.isExistence) return this.#filesOf(key);
    const { kind, name } = lookup;
    return checksumOf(
      [...this.world.filesWith(kind, name)].flatMap((file) => {
        const forms = this.world.outlineOf(file).formsAbout(kind, name);
        return [file.feature, JSON.stringify(file.header), ...forms.map(({ text }) => text)];
      }),
    );
  }
}
