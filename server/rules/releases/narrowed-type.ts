import { keywordValue } from "../../effects/declarations";
import { samplesOf } from "../../releases/samples";
import { equal } from "../../syntax/datum";
import { brief } from "../../syntax/printer";
import { match } from "../../types/match";
import { Option } from "../../types/option";
import type { Type } from "../../types/type";
import { isMismatch } from "../../types/verdict";
import { defineReleaseRule } from "./release-rule";

export const narrowedType = defineReleaseRule({
  code: "narrowed-type",
  severity: "warning",
  doc: {
    what: "With `check --since`, finds a `:type` that no longer accepts a value that it did, and names the value.",
    why: "For the users who have that value, `setopt` starts to warn and Customize shows a mismatch.",
    before: `(defcustom my-width 40 "Width." :type '(choice integer (const auto)))`,
    bad: `(defcustom my-width 40 "Width." :type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type '(choice (const auto) number))`,
  },
  entry(entry, { comparison, since, report }) {
    const old = entry.kind === "option" ? comparison.earlier(entry) : undefined;
    if (!old || old.isAmbiguous || entry.isAmbiguous) return;
    const [was, is] = [new Option(old.declaration, old.scope), new Option(entry.declaration, entry.scope)];
    const [oldType, type, oldDefault] = [was.type(), is.type(), was.default()];
    // A type that rejected its own default, or said what its author did not mean, has been mended.
    if (!oldType || !type || was.hasUnreliableType || isUnchanged(oldType, type)) return;
    const samples = [...(oldDefault ? [{ value: oldDefault, isArbitrary: false }] : []), ...samplesOf(oldType)];
    const lost = samples.filter(
      ({ value }) =>
        isMismatch(match(type, value).verdict) &&
        match(oldType, value).verdict === true &&
        match(oldType, value, true).verdict === true,
    );
    // Spelling out a part that was left open only says what was meant all along.
    const witness =
      lost.find(({ isArbitrary }) => !isArbitrary) ?? (oldType.widget?.name === "sexp" ? lost[0] : undefined);
    if (!witness) return;
    const written = keywordValue(entry.declaration, ":type");
    report(
      entry,
      written ?? entry.symbol,
      `\`${entry.name}\` no longer accepts \`${brief(witness.value)}\`, as it did in ${since}; \`setopt\` warns those who use such a value.`,
      { severity: witness.isArbitrary ? "information" : "warning" },
    );
  },
});

/** A widget of the package's own may have changed behind the same name. */
function isUnchanged(old: Type, type: Type): boolean {
  const isPlain = (part: Type): boolean => part.ancestors.length === 0 && part.options.length === 0;
  return equal(old.source, type.source) === true && type.written().every(isPlain);
}
