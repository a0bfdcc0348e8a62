/** What start-up binds to a key and to its prefixes. */
import { describeKeys } from "../../emacs/keys";
import type { KeyWrite } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";

export function bindingsOf(timeline: Timeline, map: string | undefined, keys: string): KeyWrite[] {
  return map === undefined || keys === ""
    ? []
    : timeline.writesTo(`key ${map} ${keys}`).filter((write) => write.kind === "key");
}

/** The shortest first. */
export function prefixesOf({ events = [] }: KeyWrite): string[] {
  return events.slice(1).map((_, index) => describeKeys(events.slice(0, index + 1)));
}
