/** Telling what Customize has written from what a person has. */
import type { Call } from "../lisp/context";
import type { Form } from "../source/source-file";

export function isSavedByCustomize({ head }: Call, form: Form | undefined): boolean {
  return /^custom-set-(?:variables|faces)$/.test(head) && form?.text.includes("was added by Custom") === true;
}
