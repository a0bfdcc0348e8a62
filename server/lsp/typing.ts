/** The form that is being typed. What it merely lacks so far is held back until the user leaves it, or saves. */
import { complete } from "../features/completion/complete";
import type { Scope } from "../lisp/scope";
import type { Finding } from "../rules/rule";
import type { Form, SourceFile } from "../source/source-file";
import { type Span, touches } from "../syntax/datum";
import { commonEnds } from "../syntax/text";

/** A form with one of these is not all there yet. */
const UNFINISHED = new Set(["missing-argument", "malformed-keyword"]);
/** What people write last. */
const STILL_TO_COME = new Set(["missing-type", "missing-group", "empty-type", "malformed-setting"]);
/** Clients send several keys as one change, but a longer one was pasted. */
const MOST_TYPED_AT_ONCE = 20;

interface Stay {
  readonly file: SourceFile;
  readonly formStart: number;
  readonly cursor: number;
  /** The codes that the form had before, which go on showing. */
  readonly known: ReadonlySet<string>;
  readonly isByHand: boolean;
}

/** The one form that a change lies in, apart from its white space. */
function formAround(file: SourceFile, { start, end }: Span): Form | undefined {
  const written = file.text.slice(start, end);
  const first = written.trim() === "" ? start : end - written.trimStart().length;
  const form = file.formAt(first);
  return form === file.formAt(first + written.trim().length) ? form : undefined;
}

/** Where the text repeats itself, the same change may have been made further left. */
function leftmost(text: string, { start, end }: Span): Span {
  let back = 0;
  while (start < end && back < start && text[start - back - 1] === text[end - back - 1]) back++;
  return { start: start - back, end: end - back };
}

/** The cursor is just after a keyword or an opening, or in a word that is on its way to a known one. */
function isInMidWord(scope: Scope, cursor: number, findings: readonly Finding[]): boolean {
  const { text } = scope.file;
  if (/(?:\s:[\w-]*\s*|[('`#])$/.test(text.slice(Math.max(0, cursor - 80), cursor))) return true;
  if (!findings.some((finding) => touches(finding, cursor))) return false;
  const { word, items } = complete(scope, cursor);
  const typed = text.slice(word.start, word.end);
  return word.end === cursor && items.some(({ label }) => label !== typed && label.startsWith(typed));
}

export class Typing {
  #stay: Stay | undefined;

  /** To be called before `file` takes `text`; the result, once it has. */
  edit(file: SourceFile, text: string, findings: () => readonly Finding[]): () => void {
    if (text === file.text) return () => {};
    const { prefix, suffix } = commonEnds(file.text, text);
    const change = { start: prefix, end: text.length - suffix };
    const before = file.formAt(prefix);
    const stay = this.#stay?.file === file ? this.#stay : undefined;
    const isNewForm = before === undefined || before.start === stay?.formStart;
    const codes = isNewForm ? [] : findings().flatMap(({ code, start }) => (touches(before, start) ? [code] : []));
    return () => {
      const forms = [change, leftmost(text, change)].flatMap((span) => formAround(file, span) ?? []);
      const size = text.slice(change.start, change.end).trim().length;
      // A few keys that come as one change may end one form and start the next.
      const next = size <= MOST_TYPED_AT_ONCE ? file.formAt(change.end) : undefined;
      const form = forms.find(({ start }) => start === stay?.formStart) ?? forms[0] ?? next;
      const continued = form?.start === stay?.formStart ? stay : undefined;
      this.#stay = form && {
        file,
        formStart: form.start,
        cursor: change.end,
        known: continued?.known ?? new Set(form.start === before?.start ? codes : []),
        isByHand: continued?.isByHand === true || (change.end > change.start && size <= MOST_TYPED_AT_ONCE),
      };
    };
  }

  /** The user is at `offset` of `file`, or has saved it. Tells whether that ends the wait. */
  leaves(file: SourceFile, offset?: number): boolean {
    const stay = this.#stay;
    const isHere = stay?.file === file;
    if (!stay || (offset === undefined ? !isHere : isHere && file.formAt(offset)?.start === stay.formStart))
      return false;
    this.#stay = undefined;
    return true;
  }

  shown(findings: Finding[], scope: Scope): Finding[] {
    const stay = this.#stay;
    const form = stay?.file === scope.file ? scope.file.formAt(stay.formStart) : undefined;
    if (!stay || !form) return findings;
    const fresh = findings.filter(({ code, start }) => touches(form, start) && !stay.known.has(code));
    if (fresh.length === 0) return findings;
    const isUnfinished = fresh.some(({ code }) => UNFINISHED.has(code));
    const holdsAll =
      stay.isByHand && (isUnfinished || form.chunk.provisional || isInMidWord(scope, stay.cursor, fresh));
    const isHeld = ({ code, end }: Finding): boolean =>
      holdsAll ||
      UNFINISHED.has(code) ||
      (STILL_TO_COME.has(code) && (stay.isByHand || isUnfinished)) ||
      // The alternative that the default fits may be the next.
      (code === "default-mismatch" &&
        stay.isByHand &&
        /:type\s+['`]\(/.test(form.file.text.slice(end, stay.cursor)) &&
        stay.cursor < form.end);
    return findings.filter((finding) => !(fresh.includes(finding) && isHeld(finding)));
  }
}
