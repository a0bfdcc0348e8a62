/** Whether start-up loads a library, why, and what waits for it. */

import { describeKeys } from "../../emacs/keys";
import type { Place, Step } from "../../startup/steps";
import { isWrite, type Timeline } from "../../startup/timeline";
import { cdr, isCons, symbolName } from "../../syntax/datum";
import type { LibraryStory, Remark } from "./story";
import { codeAt, reasonIn, remarkAt, timingOf, whenOf } from "./wording";

function callAt(place: Place): Remark {
  return remarkAt(place, codeAt(place));
}

/** What has to happen for the step to call a function, and that function. */
function occasionOf(step: Step): [occasion: string, callee: string | undefined] | undefined {
  if (step.kind === "key")
    return [step.events ? `the key ${describeKeys(step.events)}` : "a key", symbolName(step.value)];
  if (step.kind === "hook" && !step.removes) return [step.name, symbolName(step.value)];
  const isForFiles = step.kind === "variable" && step.name.endsWith("-mode-alist");
  return isForFiles && isCons(step.element) ? [`an entry of ${step.name}`, symbolName(cdr(step.element))] : undefined;
}

function triggersOf(feature: string, timeline: Timeline): Remark[] {
  const { libraries } = timeline.startup.trace;
  const brings = (other: string): boolean => libraries.closureOf(other).has(feature);
  return timeline.steps.flatMap((step) => {
    if (step.awaits.some(brings)) return [];
    if (step.kind === "load") {
      const timing = timingOf(step);
      const when = [whenOf(timing), ...timing.conditions].join(", ");
      return brings(step.feature) ? remarkAt(step.place, `loads ${step.feature} ${when}`) : [];
    }
    const [occasion, callee] = occasionOf(step) ?? [];
    return callee && libraries.holders("function", callee).some(brings)
      ? remarkAt(step.place, `${occasion} runs ${callee}`)
      : [];
  });
}

function describeStep(step: Step): string {
  if (step.kind === "load") return `loads ${step.feature}`;
  return isWrite(step) ? `${step.effect.call.head} ${codeAt(step.place)}` : reasonIn(step);
}

export function libraryStory(name: string, timeline: Timeline): LibraryStory {
  const story = timeline.loadOf(name);
  const isLoaded = story.answer === "loaded";
  const cause = (step: Step & { kind: "load" }): string =>
    step.by === undefined || /^(?:require|load)/.test(step.by)
      ? `loads ${step.feature}`
      : `${step.by} loads ${step.feature}`;
  return {
    kind: "library",
    name,
    loading: story.answer,
    chain: isLoaded
      ? [...story.step.through.map(callAt), remarkAt(story.step.place, cause(story.step))]
      : story.answer === "perhaps" && story.place
        ? [callAt(story.place)]
        : [],
    requires: isLoaded ? story.chain : [],
    triggers: isLoaded || story.answer === "preloaded" ? [] : triggersOf(name, timeline),
    waiting: timeline.waitingFor(name).map((step) => remarkAt(step.place, describeStep(step))),
  };
}
