/** The most recently read files, up to a bound on their text. */
import { SourceFile } from "../../source/source-file";
import { attempt } from "../disk/access";
import { readText } from "../disk/read-text";

/** In characters. Parsed forms take several times their text. */
const RECENT_TEXT = 12_000_000;

export class RecentFiles {
  /** Least recently used first. */
  readonly #files = new Map<string, SourceFile>();
  readonly #lengths = new Map<string, number>();
  #text = 0;

  constructor(
    private readonly read: (path: string) => SourceFile | undefined,
    private readonly mostText = RECENT_TEXT,
  ) {}

  get(path: string): SourceFile | undefined {
    const known = this.#files.get(path);
    const file = known ?? this.read(path);
    if (!file) return undefined;
    if (!known && file.isRead) this.#makeRoom(path, file.text.length);
    this.#files.delete(path);
    this.#files.set(path, file);
    return file;
  }

  /** For `read` to give: a library's file, which is only read once its text is needed. Its facts seldom need that. */
  unread(path: string): SourceFile {
    const readLater = (): string => {
      const text = attempt(() => readText(path).text) ?? "";
      if (this.#files.get(path) === file) this.#makeRoom(path, text.length);
      return text;
    };
    const file: SourceFile = new SourceFile(path, readLater, "lisp");
    return file;
  }

  /** Drops what was read of a file; of all files without `path`. */
  forget(path?: string): void {
    for (const each of path === undefined ? this.#files.keys() : [path]) {
      this.#text -= this.#lengths.get(each) ?? 0;
      this.#lengths.delete(each);
      this.#files.delete(each);
    }
  }

  #makeRoom(path: string, length: number): void {
    for (const oldest of this.#files.keys()) {
      if (this.#text + length <= this.mostText) break;
      if (this.#lengths.has(oldest)) this.forget(oldest);
    }
    this.#lengths.set(path, length);
    this.#text += length;
  }
}
