/** Which of a project's files have a word. After a keystroke, only the edited ones are searched again. */
import type { SourceFile } from "../../source/source-file";
import { remember } from "../../syntax/memo";

/** Names being typed would pile up. */
const MOST_WORDS = 10_000;

export class WordSearch {
  readonly #edited = new Set<string>();
  /** As the files were when the word was first searched for. */
  readonly #once = new Map<string, ReadonlySet<string>>();
  readonly #now = new Map<string, readonly string[]>();

  constructor(
    private readonly paths: () => readonly string[],
    private readonly fileAt: (path: string) => SourceFile | undefined,
  ) {}

  pathsWith(word: string): readonly string[] {
    return remember(this.#now, word, () => {
      const paths = this.paths();
      const hasWord = (path: string): boolean => this.fileAt(path)?.text.includes(word) ?? false;
      const earlier = remember(this.#once, word, () => new Set(paths.filter(hasWord)));
      return paths.filter((path) => (this.#edited.has(path) ? hasWord(path) : earlier.has(path)));
    });
  }

  noteEdit(path: string): void {
    if (this.#once.size > MOST_WORDS) this.forget();
    this.#edited.add(path);
    this.#now.clear();
  }

  /** For any other change to the files. */
  forget(): void {
    for (const kept of [this.#edited, this.#once, this.#now]) kept.clear();
  }
}
