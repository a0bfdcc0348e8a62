/** Which forms are worth parsing. Most of a package's are functions that have nothing to do with us. */

import { DECLARING_FORMS } from "../effects/declarations";
import { VARIABLE_DEFINERS } from "../effects/definitions";
import { KNOWN_FORMS } from "../effects/dialects/all";
import { writtenNamesOf } from "../effects/written-names";
import type { NameKind } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { FUNCTION_DEFINERS, isContainer } from "../lisp/special-forms";
import { isAutoloads } from "../source/language";
import type { Form } from "../source/source-file";
import { commentEnd, isBlank, skim, symbolEnd } from "../syntax/skimmer";
import { escapeRegExp, wordSet } from "../syntax/text";

/** Every function has these, nearly always for its lexical variables. */
const COMMON_SETTERS = /\((setq|setq-local|setf|push|cl-pushnew|set)\s/g;
const TOO_COMMON = wordSet("setq setq-local setf push cl-pushnew set require load");
const OUR_FORMS = new RegExp(
  `\\((?:${[...KNOWN_FORMS.keys()]
    .filter((head) => !TOO_COMMON.has(head))
    .map(escapeRegExp)
    .join("|")})[\\s(]`,
);
const CHECKED_KINDS: readonly NameKind[] = ["assignment", "safe", "alias", "obsolete", "face", "definer"];

/** Whether an option stands in one of the places of the setter whose arguments start at `from`. */
function setsOption(text: string, from: number, head: string, scope: Scope): boolean {
  const placeParity = head.includes("push") ? 1 : 0;
  for (let at = from, index = 0; at < text.length && text[at] !== ")"; ) {
    const afterSpace = isBlank(text.charCodeAt(at)) ? at + 1 : commentEnd(text, at);
    if (afterSpace > at) {
      at = afterSpace;
      continue;
    }
    const end = text[at] === "(" || text[at] === '"' ? at : symbolEnd(text, at);
    const next = Math.max(at + 1, end > at && text[at] !== "?" ? end : skim(text, at).end);
    const name = index++ % 2 === placeParity ? /([^\s'()]+)\)*$/.exec(text.slice(at, next))?.[1] : undefined;
    if (name?.includes("-") && (scope.has("option", name) || scope.has("obsolete", name))) return true;
    at = next;
  }
  return false;
}

export function isOfInterest(form: Form, scope: Scope): boolean {
  const { head, text } = form;
  if (head === "autoload" && isAutoloads(form.file.feature)) return false;
  if (head === "" || DECLARING_FORMS.has(head) || KNOWN_FORMS.has(head) || isContainer(head)) return true;
  if (Object.hasOwn(form.file.wrappers, head) || scope.role === "configuration" || OUR_FORMS.test(text)) return true;
  if (writtenNamesOf(form).some(({ kind }) => CHECKED_KINDS.includes(kind))) return true;
  if (VARIABLE_DEFINERS.has(head) && writtenNamesOf(form).some(({ name }) => scope.has("option", name, ["workspace"])))
    return true;
  if (/^define-obsolete-(?:variable|face)-alias$|^defvaralias$|^make-obsolete-variable$/.test(head)) return true;
  if (VARIABLE_DEFINERS.has(head)) return /\s:(?:type|group|set|safe|version)\s/.test(text);
  if (!FUNCTION_DEFINERS.has(head) && scope.has("macro", head) && !scope.world.has("macro", head, ["emacs"]))
    return true;
  if (!FUNCTION_DEFINERS.has(head) && scope.has("definer", head) && /\s:(?:type|group)\s/.test(text)) return true;
  return [...text.matchAll(COMMON_SETTERS)].some(({ 0: whole, 1: setter = "", index }) =>
    setsOption(text, index + whole.length, setter, scope),
  );
}
