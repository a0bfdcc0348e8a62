/** Which files may be a package's documentation, and what a reader of each format finds in one. */
import type { Span } from "../../syntax/datum";
import { baseNameOf, isOrgPath } from "../language";

export type Format = "markdown" | "org" | "texinfo";

export interface Heading {
  readonly start: number;
  /** 1 is the outermost. */
  readonly level: number;
  readonly title: string;
}

/** A block of code, which is Lisp or does not say what it is. */
export interface Listing {
  readonly start: number;
  /** As long as its stretch of the file: markup is blanked, and what stands for other text is in capitals. */
  readonly code: string;
  readonly saysLisp: boolean;
}

export interface Markup {
  readonly headings: Heading[];
  readonly listings: Listing[];
  /** What the prose sets as code. */
  readonly literals: Span[];
}

export function formatOf(path: string): Format | undefined {
  if (baseNameOf(path).startsWith(".#")) return undefined;
  if (/\.(?:md|markdown)$/i.test(path)) return "markdown";
  return isOrgPath(path) ? "org" : /\.texi(?:nfo)?$/i.test(path) ? "texinfo" : undefined;
}

export function namesLisp(language: string): boolean {
  return /^(?:emacs-?lisp|elisp|el|emacs|lisp)$/i.test(language);
}
