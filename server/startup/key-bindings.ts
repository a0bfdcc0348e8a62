/** What start-up binds to a key and to its prefixes. */
import { describeKeys } from "../emacs/keys";
import type { KeyWrite } from "./steps";
import type { Timeline } from "./timeline";

/** The keymaps that are parts of the global one, by their prefix there. */
const PARTS: ReadonlyMap<string, string> = new Map([
  ["global-map", ""],
  ["ctl-x-map", "C-x "],
  ["ctl-x-4-map", "C-x 4 "],
  ["ctl-x-5-map", "C-x 5 "],
  ["ctl-x-r-map", "C-x r "],
  ["ctl-x-x-map", "C-x x "],
  ["narrow-map", "C-x n "],
  ["project-prefix-map", "C-x p "],
  ["tab-prefix-map", "C-x t "],
  ["vc-prefix-map", "C-x v "],
  ["mode-specific-map", "C-c "],
  ["help-map", "C-h "],
  ["goto-map", "M-g "],
  ["search-map", "M-s "],
]);

function writesAt(timeline: Timeline, map: string, keys: string): KeyWrite[] {
  return timeline.writesTo(`key ${map} ${keys}`).filter((write) => write.kind === "key");
}

/** The keys in the global map that lead to a keymap, with a space after them, unless start-up has rebound those. */
export function globalPrefixOf(timeline: Timeline, map: string | undefined): string | undefined {
  const prefix = PARTS.get(map ?? "");
  const keys = prefix?.trim().split(" ") ?? [];
  return keys.some((_, at) => writesAt(timeline, "global-map", keys.slice(0, at + 1).join(" ")).length > 0)
    ? undefined
    : prefix;
}

/** In order, under whichever name of the keymap. */
export function bindingsOf(timeline: Timeline, map: string | undefined, keys: string): KeyWrite[] {
  if (map === undefined || keys === "") return [];
  const own = globalPrefixOf(timeline, map);
  if (own === undefined) return writesAt(timeline, map, keys);
  const whole = own + keys;
  return [...PARTS]
    .filter(([part, prefix]) => whole.startsWith(prefix) && globalPrefixOf(timeline, part) !== undefined)
    .flatMap(([part, prefix]) => writesAt(timeline, part, whole.slice(prefix.length)))
    .sort((a, b) => a.index - b.index);
}

/** The shortest first. */
export function prefixesOf({ events = [] }: KeyWrite): string[] {
  return events.slice(1).map((_, index) => describeKeys(events.slice(0, index + 1)));
}
