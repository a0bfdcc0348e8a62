import { themeFileOf } from "../../facts/themes";
import type { Scope } from "../../lisp/scope";
import type { FaceWrite, Write } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";
import { isKnown } from "../../startup/values";
import { type Datum, itemsOf, mentions, pairs, symbolName } from "../../syntax/datum";
import { listOf } from "../../syntax/phrases";
import { wordSet } from "../../syntax/text";
import { defineRule } from "../rule";
import { type Defeat, follows, isSameValue, reportDefeats } from "./contest";

/** What is set on these becomes a parameter of the frame, and outlasts a spec. */
const FRAME_FACES = wordSet("default cursor mouse border scroll-bar");
const THEMED_COLOURS = new Map([
  ["default", [":background", ":foreground"]],
  ["cursor", [":background"]],
]);

export const overwrittenFace = defineRule({
  code: "overwritten-face",
  severity: "warning",
  doc: {
    what: "Finds a face's attribute or spec that start-up sets again, or that a theme or `custom-set-faces` then resets.",
    why: "A new spec wipes every attribute of the face in the first graphical frame, also those that it does not name. Later frames get them back, so the fault seems to come and go.",
    fileName: "init.el",
    bad: `(set-face-background 'region "gold")\n(custom-set-faces '(region ((t :extend t))))`,
    good: `(custom-set-faces '(region ((t :extend t :background "gold"))))`,
  },
  file(_, check) {
    reportDefeats(check, (write, timeline, scope) => {
      if (write.kind !== "face") return undefined;
      const later = timeline
        .writesTo(write.subject)
        .filter((other): other is FaceWrite => other.kind === "face" && follows(timeline, write, other));
      return write.spec
        ? newSpec(write, later)
        : (newAttribute(write, later) ??
            newColour(write, later, timeline, scope) ??
            reset(write, later, timeline, scope));
    });
  },
});

function isUserSpec({ effect }: FaceWrite): boolean {
  return effect.call.head === "custom-set-faces";
}

/** Each way to give a spec has its own layer. */
function newSpec(loser: FaceWrite, later: readonly FaceWrite[]): Defeat | undefined {
  const winner = isUserSpec(loser) ? later.find(isUserSpec) : undefined;
  if (!winner?.spec || !loser.spec || !isKnown(winner.spec) || isSameValue(loser.spec, winner.spec)) return undefined;
  return {
    winner,
    message: (where) => `\`${loser.name}\` gets another spec at ${where}, which replaces all of this one.`,
    note: "This spec wins.",
  };
}

/** A spec counts if its one clause is for every display. */
function attributesOf(write: FaceWrite): ReadonlyMap<string, Datum | undefined> {
  const [clause, other] = isUserSpec(write) ? itemsOf(write.spec) : [];
  const [display, ...rest] = other ? [] : itemsOf(clause);
  const given = symbolName(display) !== "t" ? [] : rest.length === 1 ? itemsOf(rest[0]) : rest;
  return write.attributes ?? new Map(pairs(given).map(([key, value]) => [symbolName(key) ?? "", value]));
}

function themeAfter(loser: FaceWrite, timeline: Timeline, scope: Scope): Write | undefined {
  return [...timeline.writesTo("theme"), ...timeline.writesTo("variable custom-enabled-themes")].find(
    (write) => follows(timeline, loser, write) && styles(enabledBy(write), loser.name, scope),
  );
}

function enabledBy(write: Write): string[] {
  if (write.kind === "theme") return write.enables && write.name !== undefined ? [write.name] : [];
  const runsSetter = write.kind === "variable" && (write.via === "customize" || write.via === "checked");
  return runsSetter && !write.restoredBy ? itemsOf(write.value).flatMap((theme) => symbolName(theme) ?? []) : [];
}

/** The frame's own colours outlast a spec that does not name them, but a theme that has these faces does. */
function newColour(
  loser: FaceWrite,
  later: readonly FaceWrite[],
  timeline: Timeline,
  scope: Scope,
): Defeat | undefined {
  const isColour = THEMED_COLOURS.get(loser.name)?.some((attribute) => loser.attributes?.has(attribute));
  const winner = isColour && later.length === 0 ? themeAfter(loser, timeline, scope) : undefined;
  // In early-init.el it is the colour of the frame until the theme comes.
  if (!winner || loser.phase === "early-init") return undefined;
  return {
    winner,
    message: (where) =>
      `The theme at ${where} gives \`${loser.name}\` its own colour, so this one is lost; set it afterwards.`,
    note: "This theme wins.",
  };
}

function newAttribute(loser: FaceWrite, later: readonly FaceWrite[]): Defeat | undefined {
  for (const winner of later) {
    if (mentions(winner.effect.call.list, "face-attribute")) return undefined;
    const lost = [...(loser.attributes ?? [])].flatMap(([attribute, value]) => {
      const other = attributesOf(winner).get(attribute);
      return other && isKnown(value) && isKnown(other) && !isSameValue(value, other) ? [`\`${attribute}\``] : [];
    });
    if (lost.length > 0)
      return {
        winner,
        message: (where) => `\`${loser.name}\` gets another ${listOf(lost, "and")} at ${where}, so this one is lost.`,
        note: "This one wins.",
      };
  }
  return undefined;
}

function reset(loser: FaceWrite, later: readonly FaceWrite[], timeline: Timeline, scope: Scope): Defeat | undefined {
  if (FRAME_FACES.has(loser.name)) return undefined;
  const theme = themeAfter(loser, timeline, scope);
  const winner = theme ?? later.find(isUserSpec);
  // Whoever sets it again afterwards knows, and the frame's own colours bring all attributes back.
  if (!winner || later.some(({ attributes, index }) => attributes && index > winner.index)) return undefined;
  const colours = ({ attributes }: FaceWrite) => attributes?.has(":background") || attributes?.has(":foreground");
  if (timeline.writesTo("face default").some((write) => write.kind === "face" && colours(write))) return undefined;
  return {
    winner,
    message: (where) =>
      `${theme ? "The theme" : "The spec"} at ${where} resets \`${loser.name}\`, so the first frame loses this; set it afterwards.`,
    note: "This resets the face.",
  };
}

function styles(themes: readonly string[], face: string, scope: Scope): boolean {
  const features = new Set(themes.map((name) => `${name}-theme`));
  for (const feature of features) {
    const [home] = scope.has("feature", feature) ? scope.world.filesWith("feature", feature) : [];
    const file = home && themeFileOf(scope.inFile(home));
    if (file?.faces.has(face)) return true;
    for (const base of file?.bases ?? []) features.add(base);
  }
  return false;
}
