import { checkRegexp } from "../../emacs/regexp";
import type { Str } from "../../syntax/datum";
import { spanInString, stringEscapes } from "../../syntax/escapes";
import { printString } from "../../syntax/printer";
import { insert, replace } from "../../syntax/text";
import { type Check, defineRule } from "../rule";

export const suspiciousRegexp = defineRule({
  code: "suspicious-regexp",
  severity: "warning",
  doc: {
    what: "Finds the usual slips in a `regexp` value: a lost backslash, a reversed range, a class in the wrong brackets.",
    why: "The regexp compiles, but matches other text than was meant.",
    bad: String.raw`(defcustom my-files "\.el$" "Files." :type 'regexp)`,
    good: String.raw`(defcustom my-files "\\.el$" "Files." :type 'regexp)`,
  },
  value({ pairings }, check) {
    for (const { type, value } of pairings) {
      if (type.widget?.syntax === "regexp" && value.kind === "string" && !value.computed) checkString(value, check);
    }
  },
});

function checkString(string: Str, { report }: Check): void {
  const { slips, sets } = checkRegexp(string.value);
  for (const slip of slips) {
    const span = spanInString(string, slip);
    const text = slip.replacement && printString(slip.replacement).slice(1, -1);
    report(span, `In this regexp, ${slip.message}.`, {
      fix: text && span !== string ? { title: `Write ${text}`, edits: [replace(span, text)] } : undefined,
    });
  }

  const literal = string.literal ?? "";
  const inSets = sets.map((set) => spanInString(string, set));
  const lost = stringEscapes(literal)
    .map(({ start }) => ({
      start: string.start + start,
      character: literal.charAt(start + 1),
      before: literal.slice(0, start),
    }))
    .filter(({ start, character, before }) => {
      const isEscapedAlready = (/\\*$/.exec(before)?.[0].length ?? 0) % 4 === 2;
      // `\(` in column 0 only keeps Emacs from taking the line for a top-level form.
      const isPlain =
        inSets.some((set) => set.start <= start && start < set.end) || (character === "(" && before.endsWith("\n"));
      return !isEscapedAlready && !isPlain && /[.*+?[$|()`'<>w]/.test(character);
    });
  const [first] = lost;
  if (!first) return;
  // The reader's result may be just what was meant: "\(" for a parenthesis.
  const changesMeaning = lost.some(({ character }) => /[.*+?[$|`'w]/.test(character));
  const fix = { title: "Double the backslash", edits: lost.map(({ start }) => insert(start, "\\")) };
  const message = `The reader drops a single backslash, so the regexp gets a bare \`${first.character}\`; write \`\\\\${first.character}\`.`;
  report({ start: first.start, end: first.start + 2 }, message, {
    fix: lost.some(({ character }) => "()".includes(character)) && !changesMeaning ? undefined : fix,
    severity: changesMeaning ? "warning" : "information",
  });
}
