/** What the disk tells of a configuration's place. `names/home.ts` has the questions. */

/** A file that a configuration's Emacs can load, and that no index has. */
export interface Unindexed {
  readonly path: string;
  readonly feature: string;
  has(name: string): boolean;
}

/** The place of an init file on this machine. */
export interface Home {
  readonly isAtHome: boolean;
  /** Why it is, or why not. */
  readonly reason: string;
  /** `named` are the strings that the configuration gives to `load` and its like. */
  unindexed(named: readonly string[]): Unindexed[];
}
