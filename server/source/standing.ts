/** What becomes of a form. All of a Lisp file's are loaded; in an Org file it depends on the block. */

export interface Standing {
  readonly isChecked: boolean;
  /** What it defines is certain, merely possible, or to be ignored. */
  readonly defines: "surely" | "perhaps" | "never";
  /** Nothing loads it, so it need not be complete, nor come in any order. */
  readonly isExample?: boolean;
  /** Its author has switched it off, so nothing in it is worth more than advice. */
  readonly isRetired?: boolean;
}

export const STANDINGS = {
  loaded: { isChecked: true, defines: "surely" },
  /** Code decides whether it is tangled. */
  conditional: { isChecked: true, defines: "perhaps" },
  /** In a file that is nothing but examples. */
  example: { isChecked: true, defines: "surely", isExample: true },
  /** An example among blocks that are tangled. */
  aside: { isChecked: true, defines: "perhaps", isExample: true },
  /** It says `:tangle no`, among blocks that are tangled. */
  retired: { isChecked: true, defines: "perhaps", isExample: true, isRetired: true },
  /** A noweb reference makes it a part of another form, where it is checked. */
  part: { isChecked: false, defines: "never" },
  /** It holds a noweb reference that we cannot follow, or an ellipsis for what the reader is to fill in. */
  unknown: { isChecked: false, defines: "perhaps" },
  /** Commented out, archived, or data. */
  off: { isChecked: false, defines: "never" },
} as const satisfies Record<string, Standing>;
