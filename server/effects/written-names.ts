/** A form's names with no macro expanded, which rest on its text alone. For most forms the first words tell them. */
import type { Named, NameKind } from "../lisp/names";
import { isContainer, MACRO_DEFINERS, SPECIAL_FORMS } from "../lisp/special-forms";
import { SYMBOL } from "../source/first-words";
import type { Form } from "../source/source-file";
import { Slot } from "../syntax/memo";
import { detach, wordSet } from "../syntax/text";
import { writtenAnalysisOf } from "./analysis";
import { DECLARING_FORMS } from "./declarations";
import { isKnownMacro, namesFromHead, namesFromQuoted, needsParseForNames, VARIABLE_DEFINERS } from "./definitions";
import { KNOWN_FORMS } from "./dialects/all";

const NESTED_DEFINITION = new RegExp(
  `\\((?:${[...DECLARING_FORMS.keys()].join("|")}|defun|defalias|define-derived-mode|defvar-keymap)\\s+'?(${SYMBOL})`,
  "g",
);
const DEFINING_TEXT =
  /[('](?:[^\s()']*[-:/])?(?:def(?:un|var|const|alias|subst|macro|custom|face|group|ine-(?!key\b))|custom-declare-)/;
const WRAPPED_TEXT = /\((?:def|require\b|provide\b|autoload\b|setq|use-package)/;
const ALIAS_TARGET = new RegExp(`^\\S+\\s+\\S+\\s+#?'(${SYMBOL})`);
/** The value of a keymap's variable may define a function of that name too. */
const PREFIX_COMMAND = /\(define-prefix-command|:prefix\s+'/;
const SIMPLY_NAMED = new Map<string, NameKind>([
  ["defcustom", "option"],
  ["defgroup", "group"],
  ["defface", "face"],
]);
/** A longer call holds a table of data, such as an input method. */
const LONGEST_DEFINITION = 10_000;
const DEFINED_KINDS = wordSet("option variable function macro group face widget theme alias macro-made");
const NAMES = new Slot<readonly Named[]>();

/** Whether a call with this head may be one of a macro that we would expand. */
function isForeign(head: string): boolean {
  return !SPECIAL_FORMS.has(head) && !KNOWN_FORMS.has(head) && !DECLARING_FORMS.has(head) && !needsParseForNames(head);
}

/** Undefined when only a parse can tell. */
function quickNames({ words: { head, isQuoted, name, property }, file }: Form, text: string): Named[] | undefined {
  if (head === "") return text.startsWith("(") ? undefined : [];
  const kind = SIMPLY_NAMED.get(head);
  if (kind && name && !/:safe|:risky|:local/.test(text)) return [{ kind, name }];
  if (DECLARING_FORMS.has(head) || isContainer(head) || Object.hasOwn(file.wrappers, head)) return undefined;
  if (
    head === "defalias"
      ? isKnownMacro(ALIAS_TARGET.exec(text)?.[1])
      : VARIABLE_DEFINERS.has(head) && PREFIX_COMMAND.test(text)
  )
    return undefined;
  const byQuoted = isQuoted && name ? namesFromQuoted(head, name, property) : undefined;
  if (byQuoted || needsParseForNames(head)) return byQuoted;
  if (KNOWN_FORMS.has(head) && head !== "defvar-keymap" && !/key/.test(head)) return undefined;
  if (KNOWN_FORMS.get(head)?.isMacro) return undefined;
  if (name) return namesFromHead(head, name);
  return namesFromHead(head, "").some((named) => named.kind !== "macro-made") ? undefined : [];
}

/** What tells, without the macro at hand, whether expanding it could give more names. */
function hintsAbout(head: string, name: string | undefined, text: string): Named[] {
  const inside = text.slice(1);
  if (MACRO_DEFINERS.has(head))
    return name && (DEFINING_TEXT.test(inside) || /def(?:custom|face|group)|define.*-(?:mode|option)$/.test(name))
      ? [{ kind: "definer", name }]
      : [];
  if (!isForeign(head)) return [];
  if (WRAPPED_TEXT.test(inside)) return [{ kind: "wrapping-call", name: head }];
  return text.length < LONGEST_DEFINITION ? [{ kind: "call", name: head }] : [];
}

function namesByParse(form: Form): Named[] {
  const { definitions, callsAtLoad } = writtenAnalysisOf(form);
  const hints = callsAtLoad.flatMap(({ head, args: [first], list }) =>
    hintsAbout(head, first?.kind === "symbol" ? first.name : undefined, form.text.slice(list.start, list.end)),
  );
  return definitions.map(({ kind, name }): Named => ({ kind, name })).concat(hints);
}

/** Gives what `parse` would, in an array that may be added to. An index may know that without parsing. */
type ViaParse = (form: Form, parse: (form: Form) => Named[]) => Named[];

function findNames(form: Form, viaParse?: ViaParse): Named[] {
  const { text, words } = form;
  const names =
    quickNames(form, text)?.concat(words.head === "" ? [] : hintsAbout(words.head, words.name, text)) ??
    (viaParse ? viaParse(form, namesByParse) : namesByParse(form));
  // We do not model what functions and unknown macros define, but those names may well exist.
  NESTED_DEFINITION.lastIndex = 1;
  let known: Set<string> | undefined;
  for (let found = NESTED_DEFINITION.exec(text); found; found = NESTED_DEFINITION.exec(text)) {
    const name = detach(found[1] ?? "");
    known ??= new Set(names.map((named) => named.name));
    if (!known.has(name)) names.push({ kind: "macro-made", name });
    known.add(name);
  }
  return names;
}

/** An Org block that is not tangled for certain only shows that its names may exist. */
function namesThatCount(form: Form, viaParse?: ViaParse): Named[] {
  const { defines } = form.standing;
  if (form.file.language !== "lisp" || defines === "never") return [];
  if (defines === "surely") return findNames(form, viaParse);
  return findNames(form).flatMap(({ kind, name }) => (DEFINED_KINDS.has(kind) ? [{ kind: "macro-made", name }] : []));
}

export function writtenNamesOf(form: Form): readonly Named[] {
  return NAMES.get(form) ?? NAMES.set(form, namesThatCount(form));
}

/** Finds the form's names now, so that `writtenNamesOf` has them. */
export function findWrittenNames(form: Form, viaParse: ViaParse): void {
  NAMES.set(form, namesThatCount(form, viaParse));
}
