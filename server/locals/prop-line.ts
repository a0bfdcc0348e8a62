/** The `-*-` line. */
import { type Span, shift } from "../syntax/datum";
import { insert, lineEnd, nextLine, replace } from "../syntax/text";
import { readAssignment } from "./local-assignment";
import { ignored, type LocalEntry, type LocalVariables, malformed, NO_LOCALS } from "./local-entries";

const MARKER = "-*-";
/** How far down we look for a line that was meant to be the first. */
const MISPLACED_WITHIN_LINES = 40;

/** Where Emacs looks: the first line, and the second after `#!` or a man page's `'\"`. */
export function propLineReach(text: string): number {
  return lineEnd(text, /^\ufeff?(?:#!|'\\")/.test(text) ? nextLine(text, 0) : 0);
}

/** The text between the markers, of which the first lies in `from` to `to`. */
export function betweenMarkers(text: string, from: number, to: number): (Span & { isClosed: boolean }) | undefined {
  const opening = text.slice(from, to).indexOf(MARKER);
  if (opening < 0) return undefined;
  const start = from + opening + MARKER.length;
  const rest = text.slice(start, lineEnd(text, start));
  const closing = rest.indexOf(MARKER);
  return { start, end: start + (closing < 0 ? rest.length : closing), isClosed: closing >= 0 };
}

export function readPropLine(text: string, isLisp: boolean): LocalVariables {
  const inside = betweenMarkers(text, 0, propLineReach(text));
  if (!inside) return misplacedLine(text, isLisp);
  if (inside.isClosed) return readBody(text, inside);
  if (!/^\s*[\w-]+\s*:\s*\S/.test(text.slice(inside.start, inside.end))) return NO_LOCALS;
  return malformed(
    { start: inside.start - MARKER.length, end: inside.end },
    false,
    "No second `-*-` follows on this line, so Emacs ignores these settings.",
  );
}

function readBody(text: string, inside: Span): LocalVariables {
  const body = text.slice(inside.start, inside.end).replace(/(?<![ \t])[ \t]+$/, "");
  const locate = (span: Span): Span => shift(span, inside.start);
  const mode = /^[ \t]*([^ \t:;]+)$/.exec(body)?.[1];
  if (mode) {
    const span = locate({ start: body.length - mode.length, end: body.length });
    return {
      entries: [{ place: "line", name: "mode", nameSpan: span, value: { kind: "symbol", name: mode, ...span } }],
      problems: [],
    };
  }
  const entries: LocalEntry[] = [];
  for (let position = 0; position < body.length; ) {
    const assignment = readAssignment(body, position, "line", locate);
    if (!assignment.entry) {
      // Without a colon it is decoration or prose, and there is nothing to lose.
      if (!body.includes(":")) return NO_LOCALS;
      const outcome = assignment.isNameless
        ? "ignores every variable on this line"
        : "signals an error on opening the file";
      return malformed(assignment.span, !assignment.isNameless, `${assignment.fault}, so Emacs ${outcome}.`);
    }
    entries.push(assignment.entry);
    position = assignment.end + (/^[ \t;]*/.exec(body.slice(assignment.end))?.[0].length ?? 0);
  }
  return { entries, problems: [] };
}

/** A line near the top that sets variables rather than talks about them. */
function misplacedLine(text: string, isLisp: boolean): LocalVariables {
  let filledLines = 0;
  for (
    let start = 0, count = 0;
    start < text.length && count < MISPLACED_WITHIN_LINES;
    start = nextLine(text, start), count++
  ) {
    const end = lineEnd(text, start);
    const line = text.slice(start, end);
    if (line.trim() === "") continue;
    if (isLisp && !/^\ufeff?(?:;|#!)/.test(line)) break;
    filledLines++;
    const inside = betweenMarkers(text, start, end);
    if (!inside?.isClosed || /[\w"'`.]/.test(text.slice(inside.end, end))) continue;
    const before = text.slice(start, inside.start - MARKER.length);
    const standsAlone = /^[^\w\s"'`]{1,4} ?$/.test(before);
    const isSummary = isLisp && /^;+(?!;) *\S+\.el +--/.test(before);
    if (!isSummary && !(standsAlone && (isLisp || filledLines <= 3))) continue;
    // Emacs finds the mode after blank lines, and other tools read `coding` on line 2.
    const lost = readBody(text, inside).entries.filter(
      ({ name }) => name !== "coding" && (name !== "mode" || filledLines > 1),
    );
    if (lost.length === 0) continue;
    const span = { start: inside.start - MARKER.length, end: inside.end + MARKER.length };
    const target = /^\ufeff?#!/.test(text) ? nextLine(text, 0) : Number(text.startsWith("\ufeff"));
    const whole = { start, end: nextLine(text, start) };
    const edits = [insert(target, text.slice(whole.start, whole.end)), replace(whole, "")];
    const fix = whole.end > end ? { title: "Move the line to the top", edits } : undefined;
    return ignored(span, `Emacs only reads \`-*-\` on the first line, so \`${lost[0]?.name}\` is not set.`, fix);
  }
  return NO_LOCALS;
}
