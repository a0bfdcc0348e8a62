import { acceptedKeywords } from "../../effects/declarations";
import { TYPE_KEYWORDS } from "../../emacs/type-keywords";
import type { Datum, Sym } from "../../syntax/datum";
import { removal, textOf } from "../fixes";
import { type Check, defineRule } from "../rule";

export const repeatedKeyword = defineRule({
  code: "repeated-keyword",
  severity: "warning",
  doc: {
    what: "Finds a keyword that is given twice although only one counts.",
    why: "A declaration keeps the last and a type keeps the first. The other is silently ignored.",
    bad: `(defcustom my-width 40 "Width." :type 'string :type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)`,
  },
  declaration(declaration, check) {
    const single = acceptedKeywords(declaration).filter(({ repeats }) => !repeats);
    reportOverridden(
      declaration.keywords.filter(({ key }) => single.some(({ name }) => name === key.name)).toReversed(),
      "last",
      check,
    );
  },
  type({ type }, check) {
    reportOverridden(
      type.keywords.filter(({ key }) => TYPE_KEYWORDS.has(key.name) && !key.computed),
      "first",
      check,
    );
  },
});

/** `keywords` has the winner first. */
function reportOverridden(
  keywords: readonly { key: Sym; value: Datum | undefined }[],
  winner: string,
  { text, report }: Check,
): void {
  const winners = new Map<string, Datum>();
  for (const { key, value } of keywords) {
    const kept = winners.get(key.name);
    if (value && !kept) winners.set(key.name, value);
    if (!value || !kept) continue;
    const isSafe = textOf(text, kept) === textOf(text, value);
    const isWritten = winner === "last" || (!value.computed && text.slice(key.end, value.start).trim() === "");
    const fix = isWritten
      ? { title: `Remove this ${key.name}`, isSafe, edits: [removal(text, { start: key.start, end: value.end })] }
      : undefined;
    // A lost prefix only shows in labels, and only to those who ask for short ones.
    const severity = key.name === ":prefix" ? "information" : "warning";
    report(key, `\`${key.name}\` is given again, and only the ${winner} counts.`, {
      fix,
      severity,
      related: [{ span: kept, message: "This one counts." }],
    });
  }
}
