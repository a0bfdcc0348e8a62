/** Emacs's fixed rules on which local variables it sets. */
import { argumentOf, type Datum, elements, headName, isNumber, symbolName } from "../syntax/datum";
import { print } from "../syntax/printer";
import { wordSet } from "../syntax/text";

export const IGNORED_VARIABLES = wordSet(
  "ignored-local-variables safe-local-variable-values file-local-variables-alist dir-local-variables-alist",
);

/** Entries that are no variables. */
export const PSEUDO_VARIABLES = wordSet("mode eval coding unibyte subdirs");

/** Emacs looks for a block no further than this many characters from the end. */
export const BLOCK_REACH = 3000;

const CODE_SUFFIX = /-(?:hooks?|functions?|forms?|commands?|predicates?|program)$/i;
const DATA_SUFFIX =
  /(?:-(?:map|map-alist|mode-alist|frame-alist|bindat-spec)|font-lock-(?:keywords(?:-\d+)?|syntactic-keywords))$/i;

/** The ending that makes Emacs deem a name risky. */
export function riskySuffix(name: string): string | undefined {
  return (CODE_SUFFIX.exec(name) ?? DATA_SUFFIX.exec(name))?.[0];
}

/** Archives, patches and images, whose local variables Emacs never reads. */
export function inhibitsLocalVariables(fileName: string): boolean {
  return /\.(?:tar|t[bg]z|arc|zip|lzh|lha|zoo|[jew]ar|xpi|rar|7z|sx[dmicw]|odt|diff|patch|tiff?|gif|png|jpe?g)$/i.test(
    fileName,
  );
}

const SAFE_FORMS = [
  "(add-hook 'write-file-hooks 'time-stamp)",
  "(add-hook 'write-file-functions 'time-stamp)",
  "(add-hook 'before-save-hook 'time-stamp nil t)",
  "(add-hook 'before-save-hook 'delete-trailing-whitespace nil t)",
];
const SAFE_FUNCTIONS = wordSet("c-set-style goto-address smie-config-local");

function isConstant(form: Datum): boolean {
  if (form.kind === "symbol") return /^(?:nil$|t$|:)/.test(form.name);
  return form.kind !== "list" || form.items.length === 0 || ["quote", "function"].includes(headName(form) ?? "");
}

/** Why Emacs runs this `eval` form without asking; undefined when it asks. */
export function whySafeEval(form: Datum): string | undefined {
  if (form.kind !== "list" || form.items.length === 0) return "it calls nothing";
  const head = headName(form) ?? "";
  const args = elements(form)?.slice(1);
  if (!args) return undefined;
  if (head === "put" && argumentOf(args[0], "quote")) {
    const isIndent = /^(?:lisp-indent-(?:hook|function)|scheme-indent-function)$/.test(
      symbolName(argumentOf(args[1], "quote")) ?? "",
    );
    if (isIndent && (isNumber(args[2]) || symbolName(argumentOf(args[2], "quote")) === "defun"))
      return "it only sets an indentation rule";
  }
  if (SAFE_FORMS.includes(print(form, 100))) return "it is in `safe-local-eval-forms`";
  if (/-mode$/i.test(head) && /^(?:|1|0|-1)$/.test(args.map((arg) => print(arg, 4)).join(" ")))
    return "it only turns a mode on or off";
  return SAFE_FUNCTIONS.has(head) && args.every(isConstant)
    ? "the function is marked safe for constant arguments"
    : undefined;
}
