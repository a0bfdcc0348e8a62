import { isGiven } from "../../effects/dialects/loading";
import { optionOf } from "../../facts/options";
import { evidenceOfUses } from "../../facts/uses";
import type { Scope } from "../../lisp/scope";
import type { Place, VariableWrite } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import { isKnown } from "../../startup/values";
import { type Datum, isCons, itemsOf } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { brief, print } from "../../syntax/printer";
import { wordSet } from "../../syntax/text";
import { lineWords } from "../related";
import { defineRule } from "../rule";
import { follows, isLive, isSamePlace, isSameValue } from "./contest";

/** Lists that their libraries also walk, as for a menu, but in which only a key's first entry takes effect. */
const FIRST_ONLY = wordSet(`auto-mode-alist interpreter-mode-alist magic-mode-alist major-mode-remap-alist
  default-frame-alist initial-frame-alist
  display-buffer-alist backup-directory-alist org-capture-templates org-agenda-custom-commands
  org-structure-template-alist org-todo-keyword-faces org-link-abbrev-alist org-publish-project-alist
  org-roam-capture-templates org-roam-dailies-capture-templates eglot-server-programs`);
/** Others, such as `cl-pushnew` and `setf`, may look for the key first. */
const ADDS_ALWAYS = /^(?:add-to-list|push|use-package!?)$/;
const LOOKUP = /^(?:assq|assoc|assoc-string|assoc-default|alist-get)$/;

interface Entry {
  readonly datum: Datum;
  readonly key: Datum;
  readonly place: Place;
  readonly write: VariableWrite;
}

export const shadowedEntry = defineRule({
  code: "shadowed-entry",
  severity: "warning",
  doc: {
    what: "Finds two entries with one key in an alist of which Emacs only uses the first, whether they stand in one value or are added one by one.",
    why: "The other entry is never used. An exact repeat is advice.",
    fileName: "init.el",
    bad: `(add-to-list 'auto-mode-alist '("\\\\.conf\\\\'" . text-mode))\n(add-to-list 'auto-mode-alist '("\\\\.conf\\\\'" . prog-mode))`,
    good: `(add-to-list 'auto-mode-alist '("\\\\.memo\\\\'" . text-mode))\n(add-to-list 'auto-mode-alist '("\\\\.conf\\\\'" . prog-mode))`,
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const timeline = timelineOf(scope);
    const names = timeline.writesIn(scope.file).flatMap((write) => (write.kind === "variable" ? [write.name] : []));
    for (const name of withinAllowance(new Set(names)))
      for (const [loser, winner] of clashesIn(name, timeline)) {
        if (loser.place.form.file !== scope.file || !isLive(loser.write) || !takesFirstOnly(name, scope)) continue;
        const isRepeat = isSameValue(loser.datum, winner.datum);
        const where = lineWords(winner.place, scope.file);
        report(
          loser.place.form.inFile(loser.place.span),
          isRepeat
            ? `\`${name}\` has the same entry at ${where}; one of the two can go.`
            : `\`${name}\` has another entry for \`${brief(loser.key)}\` at ${where}, which comes first, so this one is never used.`,
          { severity: isRepeat ? "hint" : "warning", related: [{ ...winner.place, message: "This entry is used." }] },
        );
      }
  },
});

function takesFirstOnly(name: string, scope: Scope): boolean {
  // Org chooses among entries of one key by the buffer.
  if (scope.has("assignment", `${name}-contexts`, ["workspace"])) return false;
  if (FIRST_ONLY.has(name)) return true;
  const home = optionOf(name, scope)?.home;
  const takers = home ? [...evidenceOfUses(home, name).takers] : [];
  return takers.length > 0 && takers.every((head) => LOOKUP.test(head));
}

function appends({ effect: { call } }: VariableWrite): boolean {
  return call.head === "add-to-list" && isGiven(call.args[2]);
}

function entriesOf(write: VariableWrite): Entry[] {
  const { element, value, expression, place } = write;
  return (element ? [element] : itemsOf(value)).flatMap((datum) => {
    if (!isCons(datum) || !isKnown(datum.items[0])) return [];
    const [key] = datum.items;
    const isWritten = expression && !key.computed && expression.start <= key.start && key.end <= expression.end;
    return [{ datum, key, write, place: isWritten ? { form: place.form, span: key } : place }];
  });
}

/** Each entry that never counts, with the one before it. Across files, a new entry is meant to outrank the old. */
function clashesIn(name: string, timeline: Timeline): [loser: Entry, winner: Entry][] {
  const clashes: [Entry, Entry][] = [];
  const first = new Map<string, Entry>();
  for (const write of timeline.writesTo(`variable ${name}`)) {
    if (write.kind !== "variable" || write.restoredBy) continue;
    const isWhole = write.via !== "element";
    if (isWhole) first.clear();
    // What it keeps of the old value is seen there, and its own entries are meant to outrank those.
    if (isWhole && write.buildsOn) continue;
    for (const entry of entriesOf(write)) {
      const key = print(entry.key);
      const old = first.get(key);
      const isInFront = !isWhole && !appends(write);
      if (!old || isInFront) first.set(key, entry);
      if (!old || isSamePlace(old.place, entry.place) || old.place.form.file !== entry.place.form.file) continue;
      if (isWhole) clashes.push([entry, old]);
      else if (!ADDS_ALWAYS.test(write.effect.call.head)) continue;
      else if (isInFront && follows(timeline, old.write, write)) clashes.push([old, entry]);
      else if (!isInFront && timeline.precedes(old.write, write) && timeline.implies(write, old.write))
        clashes.push([entry, old]);
    }
  }
  return clashes;
}
