/** What an option's docstring and the code that reads it say of its values. */
import { type Use, usesOf } from "../effects/uses";
import { typeWanted, wayToRun } from "../emacs/arguments";
import type { Scope } from "../lisp/scope";
import { isName, quoted, symbolName } from "../syntax/datum";

export interface Evidence {
  /** The types that the code needs the value to have, or tests it for. */
  readonly types: ReadonlySet<string>;
  /** The symbols that the code compares it with. */
  readonly constants: readonly string[];
  /** Some code asks whether it is nil. */
  readonly isTested: boolean;
  /** Some code does more with it than that. */
  readonly isPassedOn: boolean;
}

/** They hand their argument on, so what counts is the use around them. */
const TRANSPARENT = /^(?:and|or|if|when|unless|progn|setq|let\*?)$/;

export function evidenceOfUses(name: string, scope: Scope): Evidence {
  const uses = usesOf(name, scope).filter(({ share }) => share === "whole");
  const wanted = uses.map(({ head, index, call }) =>
    head === "and" && index < call.items.length - 2 ? "flag" : typeWanted(head, index),
  );
  const constants = uses.flatMap(({ head, call }) =>
    /^(?:eq|eql|equal)$/.test(head) ? call.items.map(quoted).filter(isName) : [],
  );
  return {
    types: new Set(wanted.flatMap((type) => (type === undefined || type === "flag" ? [] : [type]))),
    constants: [...new Set(constants.map((constant) => constant.name))],
    isTested: wanted.includes("flag"),
    isPassedOn: uses.some(({ head }, index) => wanted[index] !== "flag" && !TRANSPARENT.test(head)),
  };
}

export type Way = NonNullable<ReturnType<typeof wayToRun>>;

/** The ways in which the variable's own file runs its value, each with the function that does it. */
export function waysToRun(name: string, scope: Scope): { way: Way; head: string }[] {
  return usesOf(name, scope).flatMap((use) => {
    const way = wayOf(use);
    // Any part of a shell command or a form can do harm, but only the first word names a program.
    const runs = way === "function" ? use.share === "whole" : way !== "program" || use.share !== "part";
    return way && runs ? [{ way, head: appliedFunction(use) ?? use.head }] : [];
  });
}

function wayOf(use: Use): Way | undefined {
  const { head, index, call } = use;
  if (head === "make-process") return symbolName(call.items[index]) === ":command" ? "program" : undefined;
  // A mode hands Font Lock only the name of such a variable.
  if (/^(?:def|setq)/.test(head) && /font-lock-keywords(?:-\d)?$/.test(symbolName(call.items[index]) ?? ""))
    return "form";
  const applied = appliedFunction(use);
  return applied === undefined ? wayToRun(head, index) : wayToRun(applied, index - 1);
}

/** NAME, for an argument of `(apply #'NAME ...)`. */
function appliedFunction({ head, index, call }: Use): string | undefined {
  return index > 0 && (head === "apply" || head === "funcall") ? symbolName(quoted(call.items[1])) : undefined;
}

const NIL = "[`'‘]?nil['’]?";
const ALLOWS_NIL = new RegExp(
  [
    `(?<![Nn]on-|not |never )\\b${NIL} (?:means|disables|turns off)\\b`,
    `\\b[Ss]et (?:it |this |this (?:variable|option) )?to ${NIL} (?:to|for|if|in order)\\b`,
    `(?:^|[.;] +)(?:If|When) (?:set to |it is |this is |the value is )?${NIL}(?:,| then\\b)`,
    `\\bor ${NIL} (?:to|for|if)\\b`,
  ].join("|"),
);

/** The words with which a docstring offers nil as a value. */
export function nilOffered(doc: string): string | undefined {
  return ALLOWS_NIL.exec(doc.replace(/(?<!\s)\s*\n\s*/g, " "))?.[0].replace(/^[.; ]+|,$/g, "");
}

const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/^(?:Non-nil|(?:If|When) (?:non-nil|t\b)|Whether|(?:En|Dis)able\b|Toggle\b)/i, "flag"],
  [/^(?:An? |The )?(?:alist|association list)\b/i, "alist"],
  [/^(?:An? |The )?(?:plist|property list)\b/i, "plist"],
  [/^(?:An? |The )?list of\b/i, "list"],
  [/^(?:An? |The )?function\b(?! (?:name|key)s?\b)/i, "function"],
  [/^(?:An? |The )?(?:regexp?|regular expression)\b/i, "regexp"],
  [/^(?:An? |The )?(?:directory|folder) (?:where|in|for|to|that|of|containing|used)\b/i, "directory"],
  [/^(?:(?:The )?(?:number of|(?:idle )?(?:time|delay|timeout|interval),? in) )?seconds\b/i, "seconds"],
  [/^(?:The )?(?:max(?:imum|imal)? |min(?:imum|imal)? )?number of\b/i, "number"],
];

/** What the first words of a docstring say that the value is. */
export function typeDescribed(doc: string): string | undefined {
  const opening = doc.replace(/^\*/, "");
  return OPENINGS.find(([pattern]) => pattern.test(opening))?.[1];
}
