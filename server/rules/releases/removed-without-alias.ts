import type { Entry } from "../../releases/edition";
import { Versioning } from "../../releases/versioning";
import type { SourceFile } from "../../source/source-file";
import { remember } from "../../syntax/memo";
import { listOf } from "../../syntax/phrases";
import { printString, printSymbol } from "../../syntax/printer";
import { insert, lineStart } from "../../syntax/text";
import { match } from "../../types/match";
import { Option } from "../../types/option";
import { isMismatch } from "../../types/verdict";
import { startWithComments } from "../fixes";
import { firstLineOf } from "../placing";
import type { Fix } from "../rule";
import { defineReleaseRule, type ReleaseCheck } from "./release-rule";

const MOST_NAMED = 4;
const LOSS = "users' settings silently stop working";

export const removedWithoutAlias = defineReleaseRule({
  code: "removed-without-alias",
  severity: "warning",
  doc: {
    what: "With `check --since`, finds an option or face that is gone or renamed, and was not made obsolete. For a group it is advice.",
    why: "Emacs lets anyone set a variable or face that nothing reads, so users' settings silently stop working.",
    before: `(defcustom my-width 40 "Width." :type 'integer)`,
    bad: `(defcustom my-line-width 40 "Width." :type 'integer)`,
    good: `(define-obsolete-variable-alias 'my-width 'my-line-width "1.1")\n(defcustom my-line-width 40 "Width." :type 'integer)`,
  },
  entry(entry, { comparison, since, report }) {
    const old = comparison.renamed().get(entry);
    if (!old || old.kind === "group") return;
    const fix = aliasFix(old, entry, Versioning.of(entry, comparison).next);
    report(entry, entry.symbol, `This was \`${old.name}\` in ${since}; without an obsolete alias, ${LOSS}.`, { fix });
  },
  project(check) {
    const { comparison } = check;
    const renamed = new Set([...comparison.renamed().values()].filter(({ kind }) => kind !== "group"));
    const byFile = new Map<SourceFile, Entry[]>();
    for (const old of comparison.gone()) if (!renamed.has(old)) remember(byFile, old.scope.file, () => []).push(old);
    for (const [file, gone] of byFile) reportGone(file, gone, check);
  },
});

/** There is no text left to point at, so the finding stands at the top of the file, or of its package. */
function reportGone(
  oldFile: SourceFile,
  gone: readonly Entry[],
  { comparison: { now }, since, report }: ReleaseCheck,
): void {
  const same =
    now.files.find(({ path }) => path === oldFile.path) ?? now.files.find(({ feature }) => feature === oldFile.feature);
  const file =
    same ?? now.files.find(({ feature }) => feature === gone[0]?.main.feature) ?? now.entries[0]?.main ?? now.files[0];
  if (!file) return;
  const group = now.entries.find(({ kind, scope }) => kind === "group" && scope.file === file);
  const say = (message: string, severity?: "information"): void =>
    report(group ?? file, group?.symbol ?? firstLineOf(file), message, { severity });
  const settable = gone.filter(({ kind }) => kind !== "group").map(({ name }) => `\`${name}\``);
  if (!same && settable.length > 1) {
    say(`${oldFile.baseName} is gone since ${since}, and with it ${listOf(settable, "and", MOST_NAMED)}; ${LOSS}.`);
    return;
  }
  for (const { kind, name } of gone) {
    const remedy = kind === "option" ? "`make-obsolete-variable`" : "`define-obsolete-face-alias`";
    if (kind === "group")
      say(`The group \`${name}\` is gone since ${since}; what others have put in it loses its place.`, "information");
    else say(`The ${kind} \`${name}\` is gone since ${since}, so ${LOSS}; tell them with ${remedy}.`);
  }
}

function aliasFix(old: Entry, entry: Entry, version: string | undefined): Fix | undefined {
  const [value, type] = [
    new Option(old.declaration, old.scope).default(),
    new Option(entry.declaration, entry.scope).type(),
  ];
  // An alias would hand the successor values that it cannot take.
  if (entry.kind === "option" && value && type && isMismatch(match(type, value).verdict)) return undefined;
  const { start, file } = entry.form;
  // A variable's alias must come first; comments and a cookie stay with the form.
  const above = startWithComments(file.text, start);
  if (file.text.slice(lineStart(file.text, start), start).trim() !== "") return undefined;
  const macro = `define-obsolete-${entry.kind === "option" ? "variable" : "face"}-alias`;
  const when = printString(version ?? "the next release");
  const alias = `(${macro} '${printSymbol(old.name)}\n  '${printSymbol(entry.name)} ${when})\n\n`;
  return { title: `Keep ${old.name} as an obsolete alias`, edits: [insert(above - start, alias)] };
}
