import { allowedEscapes, formatEscapes } from "../../emacs/type-keywords";
import type { Str } from "../../syntax/datum";
import { spanInString } from "../../syntax/escapes";
import { insert } from "../../syntax/text";
import { type Check, defineRule } from "../rule";

export const badFormat = defineRule({
  code: "bad-format",
  severity: "error",
  doc: {
    what: "Checks the `%` escapes of `:format` and `:entry-format`.",
    why: "An unknown escape breaks the Customize buffer, and `%[` or `%{` without its partner does nothing.",
    bad: `(defcustom my-name "x" "Name." :type '(string :format "%s: %v"))`,
    good: `(defcustom my-name "x" "Name." :type '(string :format "%t: %v"))`,
  },
  type({ type }, check) {
    const { widget } = type;
    if (!widget || type.get(":create")) return;
    for (const keyword of [":format", ":entry-format"]) {
      const format = type.own(keyword);
      if (format?.kind !== "string") continue;
      const allowed = type.get(":format-handler") ? undefined : allowedEscapes(keyword, widget);
      const unknown = formatEscapes(format.value).filter(
        ({ sequence }) => allowed?.includes(sequence.slice(1)) === false,
      );
      for (const found of unknown) {
        const span = spanInString(format, found);
        const fix =
          span !== format && !/[a-z]/i.test(found.sequence)
            ? { title: "Write %%", edits: [insert(span.start, "%")] }
            : undefined;
        check.report(
          span,
          `\`${found.sequence}\` is no escape of this \`${keyword}\`, so Customize signals an error.`,
          {
            fix,
          },
        );
      }
      if (unknown.length === 0) for (const pair of ["[]", "{}"]) checkPairing(format, pair, check);
    }
  },
});

function checkPairing(format: Str, [opener, closer]: string, { report }: Check): void {
  const marks = formatEscapes(format.value).filter(({ sequence }) => sequence[1] === opener || sequence[1] === closer);
  const unpaired =
    marks.find(({ sequence }, index) => sequence[1] !== (index % 2 === 0 ? opener : closer)) ??
    (marks.length % 2 === 1 ? marks.at(-1) : undefined);
  if (!unpaired) return;
  const partner = unpaired.sequence[1] === opener ? closer : opener;
  report(
    spanInString(format, unpaired),
    `This \`${unpaired.sequence}\` has no \`%${partner}\` to pair with, so it marks nothing.`,
    { severity: "warning" },
  );
}
