/** A rule that compares a project with an earlier revision of it, and so runs only under `check --since`. */

import type { Comparison } from "../../releases/comparison";
import type { Entry } from "../../releases/edition";
import type { SourceFile } from "../../source/source-file";
import type { Span } from "../../syntax/datum";
import type { Extras, Rule } from "../rule";

export interface ReleaseCheck {
  readonly comparison: Comparison;
  /** The baseline, as a message names it. */
  readonly since: string;
  /** The span, and those of the fix, count from the start of the entry's form, or else of the file. */
  report(where: Entry | SourceFile, span: Span, message: string, extras?: Extras): void;
}

export interface ReleaseRule extends Rule {
  /** `before` is the revision that the examples are compared with. */
  readonly doc: Rule["doc"] & { readonly before: string };
  entry?(entry: Entry, check: ReleaseCheck): void;
  project?(check: ReleaseCheck): void;
}

export function defineReleaseRule(rule: ReleaseRule): ReleaseRule {
  return rule;
}
