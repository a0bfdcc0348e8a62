/** The files in memory: those that are open, and the most recently read others. */

import { languageByName, languageOf } from "../source/language";
import { SourceFile } from "../source/source-file";
import type { Configuration } from "./config/config";
import { attempt } from "./disk/access";
import type { Decoded } from "./disk/decode";
import { readText } from "./disk/read-text";
import { RecentFiles } from "./index/recent-files";

export class FileStore {
  readonly #open = new Map<string, SourceFile>();
  readonly #recent: RecentFiles = new RecentFiles((path) =>
    languageByName(path) === "lisp" && this.isInstalled(path) ? this.#recent.unread(path) : this.read(path),
  );

  constructor(
    private readonly configuration: Configuration,
    private readonly isInstalled: (path: string) => boolean,
    private readonly loadedAs: (path: string) => string | undefined,
  ) {}

  get openFiles(): SourceFile[] {
    return [...this.#open.values()];
  }

  isOpen(path: string): boolean {
    return this.#open.has(path);
  }

  /** From now on this text stands for the file, whatever the disk has. */
  open(path: string, { text, obstacle }: Pick<Decoded, "text" | "obstacle">, editorSaysLisp = false): SourceFile {
    const file = this.#create(path, text, obstacle, editorSaysLisp);
    this.forget(path);
    this.#open.set(path, file);
    return file;
  }

  close(path: string): void {
    this.#open.delete(path);
  }

  /** Undefined when it cannot be read. A library's file is read later, and is then empty. */
  get(path: string): SourceFile | undefined {
    return this.#open.get(path) ?? this.#recent.get(path);
  }

  /** From the disk, and without keeping it. */
  read(path: string): SourceFile | undefined {
    const decoded = attempt(() => readText(path));
    return decoded && this.#create(path, decoded.text, decoded.obstacle, false);
  }

  /** Drops what was read of a file; of all files without `path`. */
  forget(path?: string): void {
    this.#recent.forget(path);
  }

  #create(path: string, text: string, obstacle: Decoded["obstacle"], editorSaysLisp: boolean): SourceFile {
    const language = languageOf(path, text, editorSaysLisp);
    const wrappers = this.isInstalled(path) ? {} : this.configuration.forFile(path).wrappers;
    // A file of another kind that we cannot read most likely has no local variables either.
    return new SourceFile(
      path,
      text,
      language,
      wrappers,
      language === "other" ? undefined : obstacle,
      this.loadedAs(path),
      (setup) => this.#open.get(setup)?.text ?? attempt(() => readText(setup).text),
    );
  }
}
