/** Which arguments of a call are evaluated. */
import { primitive } from "../emacs/stock";
import { type Datum, itemsOf } from "../syntax/datum";
import { wordSet } from "../syntax/text";
import type { Call } from "./context";
import type { Scope } from "./scope";
import { SPECIAL_FORMS, unquotedParts } from "./special-forms";

const READS_FIRST = wordSet("if when unless while and or pop");
export const READS_SECOND = wordSet("defvar defconst defvar-local defcustom");

/** The arguments that a call is certain to evaluate. */
export function evaluatedIn({ head, args, list }: Call, scope: Scope): readonly (Datum | undefined)[] {
  if (head === "`") return unquotedParts(list);
  if (READS_FIRST.has(head)) return args.slice(0, 1);
  if (READS_SECOND.has(head)) return [args[1]];
  if (head === "dolist") return [itemsOf(args[0])[1]];
  if (head === "let") return itemsOf(args[0]).map((spec) => itemsOf(spec)[1]);
  const isFunction = primitive(head)
    ? !primitive(head)?.isSpecialForm
    : !SPECIAL_FORMS.has(head) && scope.isFunction(head);
  return isFunction ? args : [];
}
