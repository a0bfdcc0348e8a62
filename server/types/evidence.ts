/** What an option's docstring says of its values. */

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
