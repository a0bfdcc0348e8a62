/** A file's text and its top-level forms. An edit replaces the forms that it touches and keeps the rest. */
import { type HasSlots, remember } from "../syntax/memo";
import { partitionPoint } from "../syntax/search";
import { nextChunk } from "../syntax/splitter";
import { commonEnds, detach } from "../syntax/text";
import { FormOf } from "./form";
import { type Header, readHeader } from "./header";
import { baseNameOf, featureOf, isOrgPath, type Language } from "./language";
import { Matches, search } from "./matches";
import { OrgDocument } from "./org/document";
import type { ReadFile } from "./org/setup-files";
import { type Reuse, type Split, splitForms } from "./split-forms";

export type Form = FormOf<SourceFile>;

/** A project's macros, each with the known form whose arguments it takes. */
export type Wrappers = Readonly<Record<string, string>>;

/** CR alone ends lines only in a file that has no LF. Offsets stay as they are. */
function withLineFeeds(text: string): string {
  return text.includes("\n") ? text : text.replaceAll("\r", "\n");
}

/** That of the last form that starts at or before `offset`; -1 if none does. */
function lastIndexUpTo(forms: readonly Form[], offset: number): number {
  return partitionPoint(forms, ({ start }) => start <= offset) - 1;
}

/** Why a file's text could not be had. */
export interface Obstacle {
  readonly kind: "unreadable" | "too-large";
  readonly message: string;
}

/** What an edit did to a file. The text of a removed form is gone. */
export interface Update {
  readonly removed: readonly Form[];
  readonly added: readonly Form[];
  /** How much of the text is as it was, at either end. */
  readonly prefix: number;
  readonly suffix: number;
  /** Or, in an Org file, other targets or another order of tangling. */
  readonly hasOtherHeader: boolean;
}

export class SourceFile implements HasSlots {
  readonly baseName: string;
  /** It came with CR alone for line ends, where `text` has LF. */
  readonly endsLinesWithCr: boolean;
  /** For an Org file, how its forms come from its blocks. */
  org: OrgDocument<SourceFile> | undefined;
  /** Less than everything for a document that nobody has named or opened. "tangled" includes "documentation". */
  checks: "everything" | "tangled" | "documentation" = "everything";
  /** Emptied by each edit. */
  slots: unknown[] = [];
  #text: string | (() => string) = "";
  #header: Header | undefined;
  readonly #matches = new Matches();
  /** Put off, since most of a library's files are read for a form or two. */
  #split: Split<SourceFile> | undefined;
  /** The forms that were read before that, by where the one before ends. */
  readonly #picked = new Map<number, Form | undefined>();
  /** The forms that an open string above has taken in, which come back once it is closed. See `Reuse.swallowed`. */
  #swallowed: ReadonlyMap<number, Form> | undefined;

  constructor(
    /** A path, or the URI of a document that has none. */
    readonly path: string,
    /** That of a Lisp file may be left to be read when it is needed. */
    text: string | (() => string),
    readonly language: Language,
    readonly wrappers: Wrappers = {},
    readonly obstacle?: Obstacle,
    /** For an Org file that is loaded as a whole, where its blocks go by default. */
    private loadedAs?: string,
    private readonly readSetupFile?: ReadFile,
  ) {
    this.baseName = baseNameOf(path);
    if (typeof text === "string") this.#take(withLineFeeds(text));
    else this.#text = text;
    this.endsLinesWithCr = this.#text !== text;
  }

  get isRead(): boolean {
    return typeof this.#text === "string";
  }

  get text(): string {
    if (typeof this.#text !== "string") this.#text = withLineFeeds(this.#text());
    return this.#text;
  }

  get forms(): readonly Form[] {
    return this.#whole.forms;
  }

  /** Where we stopped reading, after too many unclosed forms. */
  get abandonedAt(): number | undefined {
    return this.#whole.abandonedAt;
  }

  /** The text, with Org's prose blanked. */
  get code(): string {
    return this.org?.code ?? this.text;
  }

  /** The text before the first form. */
  get opening(): string {
    return this.org?.opening ?? this.text.slice(0, this.formAfter(0)?.start);
  }

  get header(): Header {
    this.#header ??= readHeader(detach(this.opening), this.baseName);
    return this.#header;
  }

  /** The feature that loads this file. */
  get feature(): string {
    return featureOf(this.org?.onlyTarget?.path ?? this.baseName);
  }

  /** The form at `offset`. An unclosed one reaches up to the next. */
  formAt(offset: number): Form | undefined {
    if (this.org) return this.org.formAt(offset);
    const form = this.forms[lastIndexUpTo(this.forms, offset)];
    return form && (offset <= form.end || form.chunk.provisional) ? form : undefined;
  }

  /** The form after the one that ends at `offset`, or with 0 the first. It reads no other. */
  formAfter(offset: number): Form | undefined {
    if (this.#split) return this.forms[lastIndexUpTo(this.forms, offset - 1) + 1];
    return remember(this.#picked, offset, () => {
      const chunk = nextChunk(this.text, offset);
      return chunk && new FormOf(this, chunk);
    });
  }

  /** Where a pattern matches, without a search of the whole text after each edit. See `Matches.of`. */
  offsetsOf(pattern: RegExp): readonly number[] {
    return this.#matches.of(pattern, this.text);
  }

  /** The forms in which it does. */
  formsMatching(pattern: RegExp): Form[] {
    return [...new Set(this.offsetsOf(pattern).flatMap((offset) => this.formAt(offset) ?? []))];
  }

  /** Where the code has `part`. An edit of one line of an Org file may turn any other into code. */
  offsetsInCode(part: string): readonly number[] {
    return this.org || part.includes("\n") ? search(part, this.code) : this.#matches.of(part, this.text);
  }

  /** The forms whose text holds `part`, in order and each once. */
  formsWith(part: string): Form[] {
    const forms = new Set(this.offsetsInCode(part).map((at) => this.formAt(at)));
    return [...forms].filter((form) => form !== undefined);
  }

  /** Reads an Org file again, once it is known whether it is loaded as a whole. */
  loadAs(target: string | undefined): void {
    if (target === this.loadedAs) return;
    this.loadedAs = target;
    this.#take(this.text);
  }

  /** Takes the new text; undefined when it is the old one. */
  update(newText: string): Update | undefined {
    const text = withLineFeeds(newText);
    if (text === this.text) return undefined;
    const { forms: old, org: oldOrg } = this;
    const oldHeader = JSON.stringify(this.header);
    const { prefix, suffix } = commonEnds(this.text, text);
    const oldLength = this.text.length;
    const untouched = (forms: Iterable<[number, Form]>): [number, Form][] =>
      [...forms].filter(([fromEnd]) => fromEnd < suffix);
    const swallowed = new Map(untouched(this.#swallowed ?? []));
    const reuse = {
      forms: old,
      swallowed,
      prefix,
      suffixStart: oldLength - suffix,
      growth: text.length - oldLength,
    };
    this.#matches.follow(text, reuse);
    this.#take(text, this.abandonedAt === undefined ? reuse : undefined);

    let [first, last] = [0, 0];
    while (first < old.length && old[first] === this.forms[first]) first++;
    while (last < old.length - first && old.at(-1 - last) === this.forms.at(-1 - last)) last++;
    const [before, after] = [old.slice(first, old.length - last), this.forms.slice(first, this.forms.length - last)];
    const [wasThere, isThere] = [new Set(before), new Set(after)];
    const [removed, added] = [before.filter((form) => !isThere.has(form)), after.filter((form) => !wasThere.has(form))];
    for (const form of added) swallowed.delete(text.length - form.start);
    if (!this.org)
      this.#swallowed = new Map([...swallowed, ...untouched(removed.map((form) => [oldLength - form.start, form]))]);
    return {
      removed,
      added,
      prefix,
      suffix,
      hasOtherHeader:
        JSON.stringify(this.header) !== oldHeader ||
        Boolean(this.org && this.org !== oldOrg && oldOrg?.isReorderedIn(this.org, new Set(removed), new Set(added))),
    };
  }

  #take(text: string, reuse?: Reuse<SourceFile>): void {
    this.#text = text;
    this.slots = [];
    this.#header = undefined;
    const isFollowed = this.org !== undefined && this.org.loadedAs === this.loadedAs && this.org.follow();
    if (this.language === "lisp" && isOrgPath(this.path) && !isFollowed)
      this.org = new OrgDocument<SourceFile>(this, this.path, this.loadedAs, this.org, this.readSetupFile);
    this.#split =
      this.org ?? (this.language === "other" ? { forms: [] } : reuse && splitForms<SourceFile>(this, reuse));
  }

  get #whole(): Split<SourceFile> {
    if (this.#split) return this.#split;
    const { forms, abandonedAt } = splitForms<SourceFile>(this);
    this.#split = {
      forms: forms.map((form, index) => this.#picked.get(forms[index - 1]?.end ?? 0) ?? form),
      abandonedAt,
    };
    this.#picked.clear();
    return this.#split;
  }
}
