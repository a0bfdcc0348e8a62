/** Makes an edit to Lisp fit the Org block that it lands in. */
import { remember, Slot } from "../../syntax/memo";
import { type Edit, lineEnd, lineStart, widthOf } from "../../syntax/text";
import type { SourceFile } from "../source-file";
import type { Block } from "./blocks";
import { marginOf } from "./code";
import { expandsReferences, type Reference, referencesIn } from "./noweb";

interface Survey {
  readonly margin: string;
  readonly references: readonly Reference[];
}

/** One block may have thousands of findings. */
const SURVEYS = new Slot<Map<Block, Survey>>();

function surveyOf(file: SourceFile, block: Block): Survey {
  return remember(SURVEYS.get(file) ?? SURVEYS.set(file, new Map()), block, () => {
    const body = file.text.slice(block.source.body.start, block.source.body.end);
    return { margin: marginOf(body), references: expandsReferences(block) ? referencesIn(body) : [] };
  });
}

/** The indentation that the lines of Lisp around `offset` share. */
function marginAt(file: SourceFile, offset: number): string {
  const block = file.org?.blockAt(offset);
  return block ? surveyOf(file, block).margin : "";
}

/** Only the margin comes before `offset` on its line. */
export function isAtMargin(file: SourceFile, offset: number): boolean {
  const before = file.text.slice(lineStart(file.text, offset), offset);
  return before === "" || (/^[ \t]+$/.test(before) && widthOf(before) <= widthOf(marginAt(file, offset)));
}

/** With the block's margin and comma escapes. Undefined when it would touch Org's own text, or a noweb reference. */
export function fitEdit(file: SourceFile, edit: Edit): Edit | undefined {
  const { org, text } = file;
  if (!org) return edit;
  const block = org.blockAt(edit.start) ?? org.blockAt(edit.start - 1);
  if (!block?.isLisp || edit.end > block.source.body.end) return undefined;
  const { start, end } = block.source.body;
  const body = text.slice(start, end);
  const { margin, references } = surveyOf(file, block);
  if (references.some((reference) => start + reference.start < edit.end && edit.start < start + reference.end))
    return undefined;

  const before = text.slice(lineStart(text, edit.start), edit.start);
  const after = edit.end === end ? "" : text.slice(edit.end, lineEnd(text, edit.end));
  const lines = `${before}${edit.text}${after}`.split("\n");
  if (edit.end === end && lines.at(-1) !== "") return undefined;
  // A line that was copied from the block has its margin already.
  const isNew = (line: string, index: number): boolean =>
    (index > 0 || before === "") && line.trim() !== "" && !`\n${body}`.includes(`\n${line.trimEnd()}`);
  const form = file.formAt(edit.start);
  const least = widthOf(margin) + Number(form !== undefined && form.start < edit.start && edit.end < form.end);
  const lacksMargin = lines.some(
    (line, index) => isNew(line, index) && widthOf(/^[ \t]*/.exec(line)?.[0] ?? "") < least,
  );
  const fitted = lines
    .map((line, index) => (lacksMargin && isNew(line, index) ? margin + line : line))
    .map((line) =>
      line.replace(/^([ \t]*)(\*|#\+)/, (whole, blanks, mark) =>
        body.includes(`\n${whole}`) ? whole : `${blanks},${mark}`,
      ),
    )
    .join("\n");

  if (fitted.startsWith(before) && fitted.endsWith(after))
    return { ...edit, text: fitted.slice(before.length, fitted.length - after.length) };
  return { start: edit.start - before.length, end: edit.end + after.length, text: fitted };
}
