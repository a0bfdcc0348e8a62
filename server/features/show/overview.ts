/** All that a configuration changes. */
import { isCertain } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";
import { CORE, resultOf } from "./entries";
import { withoutSecrets } from "./secrets";
import type { Entry, Overview } from "./story";
import { distinct, lineOf, reasonIn, remarkAt } from "./wording";

const KINDS: readonly Entry["kind"][] = ["mode", "option", "hook", "key", "face", "theme"];

function sortKey({ library, kind, keymap = "", name }: Entry): string {
  return [library === CORE ? "" : library, KINDS.indexOf(kind), keymap, name].join("\0");
}

export function overviewOf(timeline: Timeline, initFiles: readonly string[]): Overview {
  const entries = timeline.subjects().flatMap((subject) => resultOf(subject, timeline)?.entry ?? []);
  const { steps } = timeline;
  return {
    initFiles,
    entries: distinct(entries.map(withoutSecrets)).sort((a, b) =>
      sortKey(a) < sortKey(b) ? -1 : Number(sortKey(a) > sortKey(b)),
    ),
    loads: steps.flatMap((step) => {
      const story = step.kind === "load" && isCertain(step) && timeline.loadOf(step.feature);
      return story && story.answer === "loaded" && story.step === step
        ? { name: step.feature, ...lineOf(step.place) }
        : [];
    }),
    unfollowed: distinct(steps.flatMap((step) => (step.kind === "cloud" ? remarkAt(step.place, reasonIn(step)) : []))),
  };
}
