/** What the rules on lines that undo each other share: when a line has lost for certain, and whether that was meant. */
import { dirname } from "node:path";
import type { Scope } from "../../lisp/scope";
import type { Form, SourceFile } from "../../source/source-file";
import type { Place, Write } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import { isKnown } from "../../startup/values";
import { type Datum, equal, mentions, touches } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { remember } from "../../syntax/memo";
import { brief } from "../../syntax/printer";
import { lineWords, type Related } from "../related";
import type { Check, Severity } from "../rule";

export interface Defeat {
  readonly winner: Write;
  /** With `where` for the winner's line. */
  message(where: string): string;
  /** What the winner's line does. */
  readonly note: string;
  readonly severity?: Severity;
  readonly also?: Related;
}

/** The names of the files, or their folders, whose purpose is to have the last word. */
const LAST_WORD = /\b(?:local|personal|private|custom|user|overrides?|site|hosts?|machines?|work|secrets?|post)\b/i;
const RUNS_ONCE = /-(?:init|startup|load)-hook$|^window-setup-hook$/;

const BY_PLACE = new WeakMap<readonly Write[], Write[][]>();

export function isSamePlace(a: Place, b: Place): boolean {
  return a.form === b.form && a.span.start === b.span.start;
}

/** Start-up also holds what may be no code at all, or is for another Emacs. */
export function isLive({ effect }: Write): boolean {
  return effect.context.status === "live";
}

export function isFromCustomize({ effect }: Write): boolean {
  return effect.call.head.startsWith("custom-set-") && !effect.context.expansion;
}

export function isSameValue(a: Datum | undefined, b: Datum | undefined): boolean {
  return a !== undefined && b !== undefined && equal(a, b) === true;
}

export function shown(value: Datum): string | undefined {
  return isKnown(value) ? `\`${brief(value, 40)}\`` : undefined;
}

/** Whenever `loser` happens, `winner` comes after it. `moot` are libraries without which the loser has no effect. */
export function follows(timeline: Timeline, loser: Write, winner: Write, moot: readonly string[] = []): boolean {
  const awaits = winner.awaits.filter((feature) => !moot.includes(feature));
  return (
    !isSamePlace(loser.place, winner.place) &&
    timeline.precedes(loser, winner) &&
    timeline.implies(loser, { ...winner, awaits })
  );
}

/** The loser is a default, and the winner stands where a user is meant to override those. */
function isMeant(loser: Write, winner: Write): boolean {
  const [lost, won] = [loser.place.form.file, winner.place.form.file];
  if (lost === won) return false;
  const loads = (file: SourceFile, { through }: Write): boolean => through.some(({ form }) => form.file === file);
  // A line below the load of a module is the user's, however late that module's code runs.
  if (loads(lost, winner) && !isFromCustomize(winner)) return LAST_WORD.test(won.baseName);
  if (isFromCustomize(winner)) return loser.through.length > 0;
  return loads(won, loser) || dirname(lost.path) !== dirname(won.path) || LAST_WORD.test(won.baseName);
}

/** Start-up runs some hooks that run again later, as those of the mode of *scratch*. */
export function mayRunAgain(write: Write, timeline: Timeline): boolean {
  const { place, through, conditions, effect } = write;
  // We do not know how often the call that may lead here is made.
  if (!effect.context.atLoad && conditions.some(({ truth }) => truth === undefined)) return true;
  return [...through, place].some(({ form, span }) =>
    timeline
      .writesOfForm(form)
      .some(
        (added) =>
          added.kind === "hook" &&
          added !== write &&
          !RUNS_ONCE.test(added.name) &&
          touches(span, added.place.span.start),
      ),
  );
}

/** A command's lines have their use whenever it is run again. */
function isInCommand({ effect: { context } }: Write, winner: Write): boolean {
  const { within } = context;
  return within !== undefined && within !== winner.effect.context.within && mentions(within, "interactive");
}

function byPlace(writes: readonly Write[]): readonly Write[][] {
  return remember(BY_PLACE, writes, () => {
    const groups = new Map<Form, Map<number, Write[]>>();
    const all: Write[][] = [];
    for (const write of writes) {
      const inForm = remember(groups, write.place.form, () => new Map<number, Write[]>());
      const group = remember(inForm, write.place.span.start, () => []);
      if (group.push(write) === 1) all.push(group);
    }
    return all;
  });
}

/** Reports each place of the file whose every write is defeated: a loop or a helper makes several. */
export function reportDefeats(
  { scope, report }: Check,
  defeatOf: (write: Write, timeline: Timeline, scope: Scope) => Defeat | undefined,
): void {
  if (scope.role !== "configuration") return;
  const timeline = timelineOf(scope);
  for (const writes of withinAllowance(byPlace(timeline.writesIn(scope.file)))) {
    const loser = writes[0];
    const defeat = loser && isLive(loser) && defeatOf(loser, timeline, scope);
    if (!defeat || isMeant(loser, defeat.winner) || isInCommand(loser, defeat.winner)) continue;
    if (mayRunAgain(loser, timeline)) continue;
    if (!writes.slice(1).every((other) => defeatOf(other, timeline, scope))) continue;
    const { winner, note, severity, also } = defeat;
    report(loser.place.form.inFile(loser.place.span), defeat.message(lineWords(winner.place, scope.file)), {
      severity,
      related: [{ ...winner.place, message: note }, ...(also ? [also] : [])],
    });
  }
}
