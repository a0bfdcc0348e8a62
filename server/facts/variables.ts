/** What the definitions of a variable say of it, whether or not it is an option. */
import { evaluateIn } from "../lisp/evaluate";
import { type Definition, isAnnouncement } from "../lisp/names";
import type { Described, Scope } from "../lisp/scope";
import { SYMBOL } from "../source/first-words";
import { type Datum, isName, mentions, walk } from "../syntax/datum";
import { detach, escapeRegExp, lineStart } from "../syntax/text";
import { defineDefinitionFact, defineFact } from "./fact";

export interface VariableFacts {
  /** Some definition gives it a value. */
  readonly isGiven: boolean;
  /** Each only tells the compiler of it. */
  readonly isOnlyAnnounced: boolean;
  /** Its first value is a quoted name, or a call on a name. */
  readonly startsAsName: boolean;
  /** The form that defines it also gives its name a function, as that of a keymap often does. */
  readonly isPrefixCommand: boolean;
}

function describeVariable(all: readonly [Definition, ...Definition[]]): VariableFacts {
  const [{ name, value, form }] = all;
  const definesCommand = new RegExp(`(?:define-prefix-command|fset|defalias|:prefix)\\s+'${escapeRegExp(name)}[\\s)]`);
  return {
    isGiven: all.some((each) => each.value ?? each.declaration),
    isOnlyAnnounced: all.every(isAnnouncement),
    startsAsName: value?.kind === "list" && isName(value.items[1]),
    isPrefixCommand: definesCommand.test(form.text),
  };
}

export const variableOf = defineDefinitionFact("variable", "variable", describeVariable);
const optionAsVariable = defineDefinitionFact("option as variable", "option", describeVariable);

/** An option of that name comes first. */
export function anyVariableOf(name: string, scope: Scope): Described<VariableFacts> | undefined {
  return optionAsVariable(name, scope) ?? variableOf(name, scope);
}

export interface Obsolescence {
  /** Its successor, or advice. */
  readonly instead: Datum | undefined;
  readonly release: string | undefined;
}

export const obsolescenceOf = defineDefinitionFact("obsolete", "obsolete", ([definition], home): Obsolescence => {
  const since = evaluateIn(definition, definition.call.args[2], home);
  return {
    instead: evaluateIn(definition, definition.value, home),
    release: since?.kind === "string" ? since.value : undefined,
  };
});

/** The fact is false where the library only makes it local to buffers under a condition. */
export const alwaysBufferLocal = defineDefinitionFact(
  "buffer-local",
  "buffer-local",
  ([{ call }]) => !call.context.conditional,
);

/** The name stands in the file somewhere other than at the head of a list, after a quote, or in a definition. */
export const isUsedAsVariable = defineFact("used as variable", (home, name: string): boolean => {
  const text = home.textAround(name);
  return [...text.matchAll(new RegExp(`[ \\t]${escapeRegExp(name)}[\\s)]`, "g"))].some(
    ({ index }) => !/\((?:def|declare-)\S*$|;/.test(text.slice(lineStart(text, index), index)),
  );
});

const ALIAS_MAKERS = ["defvaralias", "define-obsolete-variable-alias"];

/** The starts of the strings from which the file may compute the names of aliases. */
export const aliasPrefixesOf = defineFact("alias prefixes", (home): string[] => {
  const starts = new Set<string>();
  for (const { datum, words } of ALIAS_MAKERS.flatMap((head) => home.formsAround(head))) {
    if (!datum || (words.isQuoted && ALIAS_MAKERS.includes(words.head))) continue;
    walk(datum, (part) => {
      if (part.kind === "string") starts.add(part.value.split("%")[0] ?? "");
    });
  }
  return [...starts];
});

const RUNS_LATER = /^(?:(?:cl-)?def(?:un|subst|macro|method)|define-\S+-mode|easy-menu-define)$/;

/** Some code of the file has the variable, other than its declaration and the functions. */
export const mayBeReadOnLoading = defineFact("may be read on loading", ({ file }, name: string): boolean =>
  file
    .formsWith(name)
    .some(
      (form) => form.words.name !== name && !RUNS_LATER.test(form.head) && form.datum && mentions(form.datum, name),
    ),
);

const keysAddedIn = defineFact("keys added", (home, alist: string): string[] => {
  const adding = new RegExp(String.raw`\(add-to-list\s+'${escapeRegExp(alist)}\s+['\x60]\((${SYMBOL})`, "g");
  return [...home.textAround(alist).matchAll(adding)].map(([, key = ""]) => detach(key));
});

/** Those that the project and the installed packages spell out. */
export function keysAddedTo(alist: string, scope: Scope): string[] {
  const files = [...scope.filesMentioning(alist), ...scope.world.filesWith("assignment", alist, ["package"])];
  return files.flatMap((file) => keysAddedIn(scope.inFile(file), alist));
}
