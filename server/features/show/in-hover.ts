/** A few lines of a name's story, for hover. */
import type { Scope } from "../../lisp/scope";
import type { Form } from "../../source/source-file";
import type { Write } from "../../startup/steps";
import { type Timeline, timelineOf } from "../../startup/timeline";
import type { Datum } from "../../syntax/datum";
import { shorten } from "../../syntax/phrases";
import { code } from "../docstring";
import type { Documentation, Phrase } from "../markup";
import type { Role } from "../roles";
import { changeOf, resultOf } from "./entries";
import { libraryStory } from "./library-story";
import { storyOf } from "./stories";
import type { Change, Value } from "./story";
import { whenOf } from "./wording";

const MOST_LINES = 5;
const LONGEST_VALUE = 60;

function valueIn({ value, isKnown }: Value): string {
  return `${isKnown ? "" : "the value of "}${code(shorten(value, LONGEST_VALUE))}`;
}

function limited(lines: readonly Phrase[][]): Phrase[][] {
  return lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES - 1), [`And ${lines.length - MOST_LINES + 1} more.`]]
    : [...lines];
}

function aboutOther(change: Change): Phrase[] {
  const lead = change.outcome === "replaced" ? "Replaced:" : "Also";
  return [`${lead} ${valueIn(change)} at `, change, `${change.conditions.map((each) => `, ${each}`).join("")}.`];
}

function aboutSubject(subject: string, own: Write | undefined, timeline: Timeline): Phrase[][] {
  const { entry, judged = [] } = resultOf(subject, timeline) ?? {};
  if (!entry) return [];
  const here = judged.find(({ write }) => write === own);
  const replacedBy = here && changeOf(here).replacedBy;
  if (replacedBy) {
    const verb =
      entry.kind === "hook"
        ? "Removed"
        : `${here.outcome === "replaced" ? "Replaced" : "May be replaced"} by ${valueIn(replacedBy)}`;
    return [[`${verb} at `, replacedBy, "."]];
  }
  if (entry.isIdle) return [];
  if (entry.kind === "hook")
    return storyOf(subject, "hook", entry.name, timeline).parts.map((part, index) => [
      `${index === 0 ? "Of your functions, it first runs" : "Then"} ${valueIn(part)}, from `,
      part,
      ".",
    ]);
  const conditions = entry.conditions.map((each) => `, ${each}`).join("");
  const lead = entry.isAddition
    ? "Gains the items of"
    : entry.isDefinite || !entry.isKnown || conditions
      ? "Set to"
      : "Unless something that we cannot follow changes it, set to";
  const others = judged.map(changeOf).filter(({ file, line }) => file !== entry.file || line !== entry.line);
  return [
    [`${lead} ${valueIn(entry)} ${whenOf(entry)}${conditions}, at `, entry, "."],
    ...others.reverse().map(aboutOther),
  ];
}

function aboutLibrary(name: string, timeline: Timeline): Phrase[][] {
  const { loading, chain, requires, triggers } = libraryStory(name, timeline);
  const cause = chain.at(-1);
  const way = requires.length > 1 ? `, through ${requires.slice(0, -1).map(code).join(", ")}` : "";
  if (loading === "preloaded") return [];
  const verdict: Phrase[] = cause
    ? [`Start-up ${loading === "loaded" ? "loads" : "may load"} it at `, cause, `${way}.`]
    : [loading === "perhaps" ? "Start-up may load it." : "Start-up does not load it."];
  return [verdict, ...triggers.map((trigger) => ["At ", trigger, `, ${trigger.text}.`])];
}

/** `path` leads from the top of the form to the datum under the cursor. */
export function describeInStartUp(
  path: readonly Datum[],
  role: Role | undefined,
  form: Form,
  scope: Scope,
): Documentation {
  const last = path.at(-1);
  if (scope.role !== "configuration" || !last) return [];
  const timeline = timelineOf(scope);
  if (!timeline.isFromInit) return [];
  const own = timeline
    .writesIn(scope.file)
    .findLast(
      ({ place: { form: other, span }, effect }) =>
        other === form &&
        span.start !== effect.call.list.start &&
        path.some(({ start, end }) => start === span.start && end === span.end),
    );
  const [namespace, name] =
    role?.is === "name" && last.kind === "symbol" ? [role.namespace, role.slot?.name?.name ?? last.name] : [];
  const subjects = own
    ? [own.subject]
    : namespace === "variable" || namespace === "face"
      ? [`${namespace} ${name}`, `hook ${name}`]
      : [];
  const lines =
    namespace === "feature" && name
      ? aboutLibrary(name, timeline)
      : subjects.flatMap((subject) => aboutSubject(subject, own, timeline));
  return lines.length > 0 ? [{ linked: limited(lines) }] : [];
}
