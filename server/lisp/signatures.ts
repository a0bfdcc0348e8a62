/** What the standard functions take, for those whose effects we know. Any other call may change what it is given. */

import { childrenOf, type Datum, makeUnknown, possibleValues, type Span } from "../syntax/datum";
import { type Budget, giveUp, LIMITS } from "../syntax/limits";
import { wordSet, words } from "../syntax/text";
import { classesOf, isTypePredicate } from "./predicates";

/**
 * The classes that each kind of parameter takes. "any" is only kept or tested for its class; "cells" may be a list,
 * which is gone along; a "tree" or an "alist" is looked into at any depth. A "function" is called in the order of a
 * list, and a "test" in any order and any number of times.
 */
const CLASSES = {
  any: undefined,
  cells: undefined,
  tree: undefined,
  alist: "nil cons",
  list: "nil cons",
  sequence: "nil cons string vector bool-vector char-table",
  string: "string",
  name: "string nil t keyword symbol",
  symbol: "nil t keyword symbol",
  integer: "integer",
  number: "integer float",
  function: "symbol cons closure byte-code",
  test: "symbol cons closure byte-code",
  replacement: "string symbol cons closure byte-code",
} as const;

export type Parameter = keyof typeof CLASSES;

/** `?` marks an optional parameter, and `*` any number. */
const TABLE: Readonly<Record<string, string>> = {
  "": "make-sparse-keymap point current-buffer macroexp-file-name macroexp-compiling-p",
  any: `identity purecopy macroexp-quote null not booleanp symbolp keywordp integerp fixnump natnump characterp floatp
    numberp stringp consp listp nlistp atom vectorp arrayp sequencep hash-table-p type-of`,
  "any any": "cons eq eql",
  "any*": "list vector ignore always apply-partially error user-error signal throw",
  "any?": "gensym cl-gensym",
  "any any*": "cl-list*",
  "any list": "memq memql remq delq",
  "any alist": "assq rassq",
  "any alist any? any?": "alist-get",
  "tree alist": "assoc rassoc",
  "tree tree": "equal member remove delete",
  tree: "copy-tree copy-alist flatten-tree",
  cells: `car-safe cdr-safe ensure-list proper-list-p functionp facep keymapp macroexp-const-p downcase upcase capitalize
    upcase-initials`,
  "cells any": "plist-get",
  alist: "caar cdar cadar caadr cdadr cddar",
  list: "car cdr cadr cddr caddr cdddr cadddr cddddr cl-first cl-second cl-third cl-rest macroexp-progn",
  "list any?": "last butlast",
  "list any": "plist-member #remf",
  "list any any": "plist-put",
  "list any any?": "cl-getf",
  "integer list": "nth nthcdr",
  sequence: "length reverse nreverse copy-sequence seq-uniq seq-empty-p",
  "sequence integer": "seq-partition seq-take seq-drop elt aref",
  "sequence*": "concat vconcat",
  "sequence any? any?": "substring substring-no-properties",
  "string cells*": "format format-message",
  string: "intern make-symbol kbd",
  symbol: "symbol-name boundp fboundp",
  "name name": "string= string-equal string< string-lessp",
  "string string any?": "string-prefix-p string-suffix-p",
  "string string": "string-remove-prefix string-remove-suffix",
  number: "1+ 1- zerop",
  "number*": "+ - *",
  "number number*": "/ = < > <= >= /= max min % mod",
  "function any*": "funcall",
  "function cells cells*": "apply",
  "function sequence": "mapcar mapc mapcan cl-mapcar cl-mapcan seq-map seq-do seq-mapcat -map",
  "function sequence any?": "mapconcat",
  "test sequence": `seq-every-p cl-every seq-filter seq-remove cl-remove-if cl-remove-if-not -filter -remove seq-find
    seq-some cl-some cl-find-if`,
  "string replacement string any*": "replace-regexp-in-string",
};

/** These read their arguments, whatever those are, and call none. */
const READERS = `append nconc require featurep message warn get intern-soft string make-string char-to-string
  number-to-string string-to-number string-to-char string-width string-join string-trim string-trim-left
  string-trim-right string-empty-p string-replace string-search string-match string-match-p match-string
  match-beginning match-end split-string propertize prin1-to-string substitute-command-keys regexp-quote regexp-opt
  rx-to-string key-description expand-file-name file-name-directory file-name-nondirectory file-name-base
  file-name-as-directory file-name-sans-extension file-name-concat file-exists-p file-directory-p file-readable-p
  locate-user-emacs-file locate-library executable-find getenv version< version<= number-sequence make-list
  make-vector make-hash-table gethash length= length< length> logior logand ash abs float round floor insert princ
  buffer-string help-split-fundoc macroexp-parse-body internal--format-docstring-line`;

/** Each changes the cells of the lists that it is given, and nothing inside them. `#remf` is for `cl-remf`. */
export const REUSERS = wordSet("nreverse nconc delq delete plist-put #remf");
/** We follow nothing that catches, so these leave the whole of what is being worked out. */
const EXITS = wordSet("error user-error signal throw");

const SIGNATURES = new Map(
  Object.entries({ ...TABLE, "cells*": READERS }).flatMap(([signature, names]) => {
    const marked = words(signature);
    const kinds = marked.map((word) => word.replace(/[?*]$/, "") as Parameter);
    const least = marked.filter((word) => !/[?*]$/.test(word)).length;
    const most = signature.endsWith("*") ? Infinity : kinds.length;
    return words(names).map((name) => [name, { kinds, least, most }] as const);
  }),
);

/** The kind of each of `count` arguments. Undefined for a call whose effects we do not know. */
export function parametersOf(name: string, count: number): Parameter[] | undefined {
  const signature = SIGNATURES.get(name) ?? (isTypePredicate(name) ? SIGNATURES.get("functionp") : undefined);
  if (!signature || count > signature.most) return undefined;
  const { kinds } = signature;
  const given = kinds.slice(0, count);
  while (given.length < count) given.push(kinds.at(-1) ?? "any");
  return given;
}

export function isCalled(kind: Parameter | undefined): boolean {
  return kind === "function" || kind === "test" || kind === "replacement";
}

/** Whatever it is given, it changes nothing and calls nothing. */
export function isHarmless(name: string): boolean {
  return !REUSERS.has(name) && (SIGNATURES.get(name)?.kinds.every((kind) => !isCalled(kind)) ?? isTypePredicate(name));
}

/** Emacs would signal or throw, so there is no value. */
const EXIT = new Error("Lisp code exits");

export function exit(): never {
  throw EXIT;
}

export function unlessExiting(work: () => Datum, at: Span): Datum {
  try {
    return work();
  } catch (error) {
    if (error === EXIT) return makeUnknown(at);
    throw error;
  }
}

const ACCEPTED = new Map(Object.entries(CLASSES).map(([kind, classes]) => [kind, classes && wordSet(classes)]));

/** Exits where Emacs would, and pays for the size of what the function has to read. */
export function admit(name: string, args: readonly Datum[], kinds: readonly Parameter[], budget: Budget): void {
  if (EXITS.has(name) || args.length < (SIGNATURES.get(name)?.least ?? 1)) exit();
  for (const [index, arg] of args.entries()) {
    const kind = kinds[index] ?? "any";
    const accepted = ACCEPTED.get(kind);
    if (
      accepted &&
      !possibleValues(arg)
        .flatMap(classesOf)
        .some((each) => accepted.has(each))
    )
      exit();
    if (kind === "sequence" && arg.kind === "list" && arg.tail && arg.tail.kind !== "unknown") exit();
    if (kind === "tree" || kind === "alist") weigh(arg, budget);
    else if (kind !== "any") budget.spend(breadthOf(arg) / 16);
  }
}

function breadthOf(datum: Datum): number {
  return "items" in datum ? datum.items.length : datum.kind === "string" ? datum.value.length / 16 : 0;
}

/** Pays for a walk over data, in which what is shared counts each time that it occurs. */
export function weigh(datum: Datum, budget: Budget, depth = 0): void {
  if (depth > LIMITS.nesting) giveUp();
  budget.spend((1 + (datum.kind === "string" ? breadthOf(datum) / 16 : 0)) / 16);
  for (const part of datum.kind === "unknown" ? (datum.alternatives ?? []) : childrenOf(datum))
    weigh(part, budget, depth + 1);
}
