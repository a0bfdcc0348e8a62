/** A text as the protocol addresses it: by URI, line and character. */
import type * as Diff from "diff";
import type { Position, Range, TextDocumentContentChangeEvent, TextEdit } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import type { Span } from "../syntax/datum";
import { applyEdits, countCodePoints, type Edit, replace } from "../syntax/text";
import type { Client } from "./client";

export function isFileUri(uri: string): boolean {
  return /^file:/i.test(uri);
}

/** Any other document is a view of something, such as a file's old revision. */
export function isEditable(uri: string): boolean {
  return /^(?:file|untitled):/i.test(uri);
}

/** A document that is no file goes by its URI, turned round so that it ends in its name. */
export function pathOf(uri: string): string {
  return isFileUri(uri) ? URI.parse(uri).fsPath : uri.replace(/^([^:]*:)([^?#]*)([?#].*)$/s, "$1$3/$2");
}

/** The file that a document is, or is a view of. */
export function filePathOf(uri: string): string {
  return URI.parse(uri).fsPath;
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}

/** The edit in parts that leave alone each line, and each line end, that it would only write again. */
function narrowed(text: string, edit: Edit): Edit[] {
  const { diffArrays }: typeof Diff = require("diff");
  const pieces = (whole: string): string[] => whole.match(/\r?\n|\r|[^\r\n]+/g) ?? [];
  const parts: Edit[] = [];
  let end = edit.start;
  for (const { value, added, removed } of diffArrays(pieces(text.slice(edit.start, edit.end)), pieces(edit.text))) {
    const [start, piece] = [end, value.join("")];
    if (!added) end += piece.length;
    if (!added && !removed) continue;
    const before = parts.at(-1)?.end === start ? parts.pop() : undefined;
    parts.push({ start: before?.start ?? start, end, text: (before?.text ?? "") + (added ? piece : "") });
  }
  return parts;
}

export class Document {
  /** It ends a line at every CR, so for a client that does not, it gets spaces in their place. */
  readonly #lines: TextDocument;
  /** The text, once that differs from what `#lines` has. */
  #unmasked: string | undefined;

  constructor(
    readonly uri: string,
    text: string,
    private readonly client: Pick<Client, "countsCodePoints" | "endsLinesOnlyAtLf">,
    /** Null for a file that is not open. */
    public version: number | null = null,
  ) {
    this.#lines = TextDocument.create(uri, "", 0, "");
    this.#replace(undefined, text);
  }

  get text(): string {
    return this.#unmasked ?? this.#lines.getText();
  }

  change(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    this.version = version;
    for (const change of changes)
      this.#replace("range" in change && change.range ? this.spanOf(change.range) : undefined, change.text);
  }

  /** Without a span, all of the text. */
  #replace(span: Span | undefined, text: string): void {
    const masked = this.client.endsLinesOnlyAtLf ? text.replaceAll("\r", " ") : text;
    const [start, end] = span
      ? [Math.min(span.start, span.end), Math.max(span.start, span.end)]
      : [0, this.text.length];
    if (masked !== text || this.#unmasked !== undefined) this.#unmasked = applyEdits(this.text, [{ start, end, text }]);
    const range = span && { start: this.#lines.positionAt(start), end: this.#lines.positionAt(end) };
    TextDocument.update(this.#lines, [{ range, text: masked }], 0);
  }

  /** A position out of range counts as the nearest one within it. */
  offsetAt({ line, character }: Position): number {
    if (!Number.isInteger(line) || !Number.isInteger(character))
      throw new TypeError("a position needs a line and a character");
    if (!this.client.countsCodePoints) return this.#lines.offsetAt({ line, character });
    const text = this.#lines.getText({ start: { line, character: 0 }, end: { line, character: character * 2 } });
    return this.#lines.offsetAt({ line, character: [...text].slice(0, character).join("").length });
  }

  positionAt(offset: number): Position {
    const { line, character } = this.#lines.positionAt(offset);
    return {
      line,
      character: this.client.countsCodePoints
        ? countCodePoints(this.text.slice(offset - character, offset))
        : character,
    };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }

  textEdits(edits: readonly Edit[]): TextEdit[] {
    return this.#fitted(edits).map((edit) => ({ range: this.rangeOf(edit), newText: edit.text }));
  }

  /** Of a CR in an edit's text, lsp-mode makes nothing and Neovim a line end. */
  takes(edits: readonly Edit[]): boolean {
    return this.#unmasked === undefined || !this.#fitted(edits).some(({ text }) => /\r(?!\n)/.test(text));
  }

  /** With the document's line ends, and around the CRs that a client could lose. */
  #fitted(edits: readonly Edit[]): Edit[] {
    const { text } = this;
    const endsLinesWithCr = !text.includes("\n") && text.includes("\r");
    return edits
      .map((edit) => (endsLinesWithCr ? replace(edit, edit.text.replaceAll("\n", "\r")) : edit))
      .flatMap((edit) => (this.#unmasked !== undefined && edit.text.includes("\r") ? narrowed(text, edit) : edit));
  }
}
