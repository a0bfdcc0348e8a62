/** A file's text and its top-level forms. An edit replaces the forms that it touches and keeps the rest. */
import { LIMITS } from "../syntax/limits";
import { nextChunk } from "../syntax/splitter";
import { commonEnds, detach } from "../syntax/text";
import type { Wrappers } from "./declarations";
import type { Name, NameKind } from "./definitions";
import { type Definition, Form } from "./form";
import { type Header, readHeader } from "./header";
import { baseNameOf, type Language } from "./language";
import { Outline } from "./outline";

/** What a result can depend on: one name, all names of a kind, the file's header, or any of its text. */
export type DependencyKey = `${NameKind} ${string}` | `all ${NameKind}` | "header" | "text";

export function keyOf({ kind, name }: Name): DependencyKey {
  return `${kind} ${name}`;
}

/** CR alone ends lines only in a file that has no LF. Offsets stay as they are. */
function withLineFeeds(text: string): string {
  return text.includes("\n") ? text : text.replaceAll("\r", "\n");
}

/** Why a file's text could not be had. */
export interface Obstacle {
  readonly kind: "unreadable" | "too-large";
  readonly message: string;
}

export class SourceFile {
  readonly baseName: string;
  text = "";
  forms: readonly Form[] = [];
  /** Where we stopped reading, after too many unclosed forms. */
  abandonedAt: number | undefined;
  /** Its own macros that expand into declarations. */
  declaringMacros: ReadonlyMap<string, Form> = new Map();
  #cachedOutline: Outline | undefined;
  #header: Header | undefined;

  constructor(
    /** A path, or the URI of a document that has none. */
    readonly path: string,
    text: string,
    readonly language: Language,
    readonly wrappers: Wrappers = {},
    readonly obstacle?: Obstacle,
  ) {
    this.baseName = baseNameOf(path);
    this.#split(withLineFeeds(text), []);
  }

  get header(): Header {
    this.#header ??= readHeader(detach(this.text.slice(0, this.forms[0]?.start)), this.baseName);
    return this.#header;
  }

  /** The feature that loads this file. */
  get feature(): string {
    return this.baseName.replace(/\.el$/, "");
  }

  get names(): Name[] {
    return this.forms.flatMap((form) => form.names);
  }

  defines(kind: NameKind, name: string): boolean {
    return this.#outline.formsAbout(kind, name).length > 0;
  }

  namesOf(kind: NameKind): readonly string[] {
    return this.#outline.namesOf(kind);
  }

  definitionsOf(kind: NameKind): readonly Definition[] {
    return this.#outline.definitionsOf(kind);
  }

  /** In the order of the text. */
  definitions(kind: NameKind, name: string): Definition[] {
    return this.#outline
      .formsAbout(kind, name)
      .flatMap((form) => form.analysis.definitions.filter((found) => found.kind === kind && found.name === name));
  }

  /** The form at `offset`. An unclosed one reaches up to the next. */
  formAt(offset: number): Form | undefined {
    const form = this.forms.findLast(({ start }) => start <= offset);
    return form && (offset <= form.end || form.chunk.provisional) ? form : undefined;
  }

  /** Takes the new text, and tells which earlier results no longer hold. */
  update(newText: string): Set<DependencyKey> {
    const text = withLineFeeds(newText);
    if (text === this.text) return new Set();
    const { prefix, suffix } = commonEnds(this.text, text);
    const old = this.forms;
    const oldHeader = JSON.stringify(this.header);
    // The character after a form decides where an atom ends, and its line whether a cookie's form stands alone.
    const touched = old.findIndex((form) => form.end + 1 >= prefix || form.chunk.provisional);
    let kept = old.slice(0, touched < 0 ? old.length : touched);
    const oldNames = old.map((form) => form.names);
    const oldMacros = [...this.declaringMacros.values()];
    let reused = this.#split(text, kept, {
      old,
      from: this.text.length - suffix,
      by: text.length - this.text.length,
    });

    // What any form declares may rest on those macros.
    const macros = [...this.declaringMacros.values()];
    if (macros.length !== oldMacros.length || macros.some((macro, index) => macro !== oldMacros[index])) {
      kept = [];
      reused = this.#split(text, kept);
    }

    const removed = oldNames.slice(kept.length, old.length - reused).flat();
    const added = this.forms.slice(kept.length, this.forms.length - reused).flatMap((form) => form.names);
    const changed = new Set<DependencyKey>(["text", ...removed.map(keyOf), ...added.map(keyOf)]);
    for (const kind of new Set([...removed, ...added].map((name) => name.kind))) {
      const listed = (names: Name[]): string =>
        names.flatMap((name) => (name.kind === kind ? [name.name] : [])).join(" ");
      if (listed(removed) !== listed(added)) changed.add(`all ${kind}`);
    }
    this.#header = undefined;
    if (JSON.stringify(this.header) !== oldHeader) changed.add("header");
    return changed;
  }

  /** Reads on from the `kept` forms until it falls in step with the old ones; returns how many of those it reused. */
  #split(text: string, kept: readonly Form[], moved?: { old: readonly Form[]; from: number; by: number }): number {
    const forms = [...kept];
    const isUnclosed = (form: Form): boolean => form.chunk.provisional;
    let candidates = this.abandonedAt === undefined ? (moved?.old ?? []) : [];
    let next = kept.length;
    let unclosed = 0;
    let rest: readonly Form[] = [];
    this.text = text;
    this.abandonedAt = this.#cachedOutline = undefined;
    for (
      let chunk = this.language === "other" ? undefined : nextChunk(text, forms.at(-1)?.end ?? 0);
      chunk;
      chunk = nextChunk(text, chunk.end)
    ) {
      const form = new Form(this, chunk, chunk.start, chunk.end - chunk.start);
      unclosed += Number(isUnclosed(form));
      if (unclosed > LIMITS.unclosedForms) {
        this.abandonedAt = chunk.start;
        break;
      }
      forms.push(form);
      if (!moved) continue;
      const oldEnd = chunk.end - moved.by;
      while ((candidates[next]?.end ?? Infinity) < oldEnd) next++;
      if (oldEnd <= moved.from || candidates[next]?.end !== oldEnd) continue;
      rest = candidates.slice(next + 1);
      if (unclosed + rest.filter(isUnclosed).length <= LIMITS.unclosedForms) break;
      candidates = rest = [];
    }
    for (const form of rest) form.start += moved?.by ?? 0;
    this.forms = forms.concat(rest);
    const macros = this.forms.filter((form) => form.declaringMacro() !== undefined);
    this.declaringMacros = new Map(macros.map((form) => [form.declaringMacro() ?? "", form]));
    return rest.length;
  }

  get #outline(): Outline {
    this.#cachedOutline ??= new Outline(this.forms);
    return this.#cachedOutline;
  }
}
