/** What is kept about the installed libraries, apart from any project. `facts/` has the questions. */
import type { NameTemplate } from "../source/symbols";

export const LIBRARY_ORIGINS = ["package", "emacs"] as const;
export type LibraryOrigin = (typeof LIBRARY_ORIGINS)[number];

export interface Builder {
  readonly path: string;
  readonly template: NameTemplate;
}

export interface SymbolIndex {
  pathsMentioning(name: string): string[];
  readonly builders: readonly Builder[];
}

export interface Installed<World> {
  /** What is kept under `key`, or else what `find` gives in a world of the libraries alone. */
  fact<Fact>(key: string, find: (world: World) => Fact): Fact;
  /** Undefined while the library is being indexed. */
  symbols(origin: LibraryOrigin): SymbolIndex | undefined;
}
