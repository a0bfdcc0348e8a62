/** What start-up leaves of each thing that it writes. */
import { dirname } from "node:path";
import { describeKeys } from "../../emacs/keys";
import type { World } from "../../lisp/scope";
import { isAutoloads } from "../../source/language";
import type { UsedKind } from "../../startup/libraries";
import { attributesLeft, type Judged, outcomesOf, runningOrder } from "../../startup/results";
import { isCertain, type Step, type Write } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";
import { isKnown } from "../../startup/values";
import { symbolName } from "../../syntax/datum";
import type { Change, Entry, Value } from "./story";
import { codeAt, givenBy, joined, lineOf, shown, shownAttributes, timingOf } from "./wording";

const OWN_LIBRARY = "your configuration";
/** All that is there before the init file. */
export const CORE = "emacs";

export function changeOf({ write, outcome, by }: Judged): Change {
  const replacedBy = by && { ...lineOf(by.place), ...givenBy(by) };
  const form = write.kind === "variable" && write.restoredBy ? "Customize, after a theme" : write.effect.call.head;
  return { ...lineOf(write.place), form, ...givenBy(write), ...timingOf(write), outcome, replacedBy };
}

/** The writes of which something may be left. */
export function standing(judged: readonly Judged[]): Write[] {
  return judged.flatMap(({ write, outcome }) => (outcome === "counts" || outcome === "perhaps-replaced" ? write : []));
}

export function hookOrder(writes: readonly Write[]): Write[] {
  return runningOrder(writes.filter((write) => write.kind === "hook"));
}

/** `tramp` for `tramp-sh`, which lies beside it; but `org-roam` is a package of its own. */
function mainFileOf(feature: string, world: World): string {
  const folders = (name: string): string[] => world.pathsWith("feature", name).map(dirname);
  const words = feature.split("-");
  const starts = words.map((_, index) => words.slice(0, index + 1).join("-"));
  return starts.find((start) => folders(start).some((folder) => folders(feature).includes(folder))) ?? feature;
}

function holderOf(kind: UsedKind, name: string | undefined, timeline: Timeline): string | undefined {
  if (name === undefined) return undefined;
  const { libraries, world } = timeline.startup.trace;
  const holders = libraries.holders(kind, name).filter((feature) => !isAutoloads(feature));
  const isOwn = (["option", kind] as const).some((each) => world.has(each, name, ["workspace"]));
  const holder = holders.find((feature) => name.startsWith(feature)) ?? holders[0];
  if (holder === undefined) return isOwn ? OWN_LIBRARY : undefined;
  return libraries.isPersonal(holder) ? OWN_LIBRARY : libraries.isPreloaded(holder) ? CORE : mainFileOf(holder, world);
}

/** A global key goes with its command. A name that we cannot find goes with the package whose form it stands in. */
function libraryOf(write: Write, timeline: Timeline): string {
  const [kind, name]: [UsedKind, string | undefined] =
    write.kind !== "key"
      ? [write.kind === "face" ? "face" : "variable", write.kind === "theme" ? undefined : write.name]
      : write.map === "global-map"
        ? ["function", symbolName(write.value)]
        : ["variable", write.map];
  return holderOf(kind, name, timeline) ?? write.effect.context.package ?? CORE;
}

function onlyAdds(last: Write, writes: readonly Write[]): boolean {
  if (last.kind !== "variable") return last.kind === "hook";
  return !isKnown(last.value) && writes.every((write) => write.kind === "variable" && write.element !== undefined);
}

function valueLeft(last: Write, writes: readonly Write[]): Value {
  switch (last.kind) {
    case "variable":
      if (onlyAdds(last, writes)) return joined(writes.map(givenBy), ["(", ")"]);
      return last.via === "element" ? shown(last.value, last.effect.call.list) : givenBy(last);
    case "key":
      return givenBy(last);
    case "hook":
      return joined(hookOrder(writes).map(givenBy), ["(", ")"]);
    case "theme":
      return joined(
        writes
          .filter((write) => write.kind === "theme" && write.enables)
          .map(givenBy)
          .reverse(),
        ["(", ")"],
      );
    case "face": {
      const faces = writes.filter((write) => write.kind === "face");
      const [spec, attributes] = [faces.findLast((write) => !write.attributes?.size), attributesLeft(faces)];
      return joined([
        ...(spec ? [givenBy(spec)] : []),
        ...(attributes.size > 0 ? [shownAttributes(attributes, faces)] : []),
      ]);
    }
  }
}

function naming(write: Write, writes: readonly Write[]): Pick<Entry, "kind" | "name" | "keymap"> {
  if (write.kind === "theme") return { kind: "theme", name: "themes" };
  if (write.kind === "key")
    return { kind: "key", name: write.events ? describeKeys(write.events) : codeAt(write.place), keymap: write.map };
  if (write.kind !== "variable") return { kind: write.kind, name: write.name };
  return { kind: writes.some((each) => "via" in each && each.via === "mode") ? "mode" : "option", name: write.name };
}

export interface Result {
  readonly entry: Entry;
  readonly judged: readonly Judged[];
  readonly rivals: readonly Step[];
}

export function resultOf(subject: string, timeline: Timeline): Result | undefined {
  const judged = outcomesOf(timeline, subject);
  const left = standing(judged);
  const final = timeline.final(subject);
  const last = final?.write ?? left.at(-1) ?? judged.at(-1)?.write;
  if (!last) return undefined;
  const value = left.length > 0 ? valueLeft(last, left) : givenBy(last);
  // Libraries and themes have their say in hooks and faces too, so there it is only the configuration's part that is sure.
  const isSure = final?.isDefinite ?? left.every((write) => isCertain(write) && write.phase === last.phase);
  const isAddition = left.length > 0 && onlyAdds(last, left);
  const entry: Entry = {
    ...naming(last, timeline.writesTo(subject)),
    library: libraryOf(last, timeline),
    ...value,
    isAddition,
    isDefinite: isSure && left.length > 0 && value.isKnown && (last.kind !== "key" || last.map !== undefined),
    isIdle: left.length === 0,
    ...lineOf(last.place),
    ...timingOf(last),
  };
  return { entry, judged, rivals: final?.rivals ?? [] };
}
