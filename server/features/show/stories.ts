/** The story of one name or key: of each thing that it stands for. */
import { looksLikeNotation, respellKey } from "../../emacs/key-spelling";
import { describeKeys, isValidKey, parseKbd } from "../../emacs/keys";
import { evaluateIn } from "../../lisp/evaluate";
import type { NameKind } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { outcomesOf } from "../../startup/results";
import type { Step } from "../../startup/steps";
import type { Timeline } from "../../startup/timeline";
import { describe } from "../../types/describe";
import { findOption } from "../../types/option";
import { changeOf, hookOrder, resultOf, standing } from "./entries";
import { libraryStory } from "./library-story";
import type { Change, LibraryStory, Remark, Standard, Story } from "./story";
import { codeAt, distinct, lineOf, reasonIn, remarkAt, shown } from "./wording";

function doubtAbout(step: Step): Remark {
  return remarkAt(step.place, step.kind === "cloud" ? reasonIn(step) : `${codeAt(step.place)} may come later`);
}

function partsOf(kind: Story["kind"], subject: string, timeline: Timeline): Change[] {
  if (kind !== "hook" && kind !== "face") return [];
  const judged = outcomesOf(timeline, kind === "hook" ? subject : "theme");
  const left = standing(judged);
  const writes = kind === "hook" ? hookOrder(left) : left.filter((write) => write.kind === "theme" && write.enables);
  return writes.flatMap((write) => judged.filter((each) => each.write === write).map(changeOf));
}

/** `kind` and `name` stand where the configuration does not write the subject. */
export function storyOf(
  subject: string,
  kind: Story["kind"],
  name: string,
  timeline: Timeline,
  standard: Standard = {},
): Story {
  const { entry, judged = [], rivals = [] } = resultOf(subject, timeline) ?? {};
  return {
    kind: entry?.kind ?? kind,
    name: entry?.name ?? name,
    result: entry,
    standard,
    changes: judged.map(changeOf),
    doubts: distinct(rivals.map(doubtAbout)),
    parts: partsOf(entry?.kind ?? kind, subject, timeline),
  };
}

function standardOf(kinds: readonly NameKind[], name: string, scope: Scope): Standard {
  const [definition] = kinds.flatMap((kind) => scope.definitions(kind, name).slice(0, 1));
  const option = kinds.includes("option") ? findOption(name, scope) : undefined;
  const expression = definition?.declaration?.value ?? definition?.value;
  const value = option?.default() ?? (definition && evaluateIn(definition, expression, scope));
  const type = option?.type();
  const inC = kinds.includes("option") ? scope.stock.standards.get(name) : undefined;
  return {
    value: value ? shown(value, expression).value : inC === "?" ? undefined : inC,
    type: type && describe(type),
    declared: definition && lineOf({ form: definition.form, span: definition.symbol }),
  };
}

function keyStories(written: string, timeline: Timeline, scope: Scope): Story[] {
  const events = parseKbd(written)?.events;
  if (!events?.length) return [];
  const keys = describeKeys(events);
  const isAbout = (subject: string): boolean => {
    const [write] = timeline.writesTo(subject);
    return (
      write?.kind === "key" && write.events !== undefined && `${describeKeys(write.events)} `.startsWith(`${keys} `)
    );
  };
  const global = `key global-map ${keys}`;
  const subjects = timeline.subjects().filter(isAbout);
  if (subjects.length === 0 && !isValidKey(written) && !looksLikeNotation(written)) return [];
  return [...new Set([global, ...subjects])].map((subject) => {
    const story = storyOf(subject, "key", keys, timeline);
    const isGlobal = subject.startsWith("key global-map ");
    return isGlobal ? { ...story, standard: { value: scope.stock.bindings.get(story.name) } } : story;
  });
}

/** Empty for a name that is nothing that we know of. */
export function storiesOf(written: string, timeline: Timeline, scope: Scope): (Story | LibraryStory)[] {
  const name = scope.resolveAlias(written);
  const isWritten = (kind: string): boolean => timeline.writesTo(`${kind} ${name}`).length > 0;
  const isVariable = scope.has("option", name) || scope.has("variable", name);
  const isHook = isWritten("hook") || (isVariable && /-(?:hook|functions)$/.test(name));
  const variable = (kind: Story["kind"], subject: string): Story =>
    storyOf(`${subject} ${name}`, kind, name, timeline, standardOf(["option", "variable"], name, scope));
  const isLibrary =
    scope.has("feature", written) ||
    timeline.steps.some((step) => step.awaits.includes(written) || (step.kind === "load" && step.feature === written));
  const named = [
    ...(isWritten("variable") || (isVariable && !isHook) ? [variable("option", "variable")] : []),
    ...(isHook ? [variable("hook", "hook")] : []),
    ...(timeline.writesTo(`face ${written}`).length > 0 || scope.has("face", written)
      ? [storyOf(`face ${written}`, "face", written, timeline, standardOf(["face"], written, scope))]
      : []),
    ...(written === "themes" ? [storyOf("theme", "theme", written, timeline)] : []),
    ...(isLibrary && written !== "" ? [libraryStory(written, timeline)] : []),
  ];
  return [...named, ...keyStories(named.length > 0 ? written : (respellKey(written) ?? written), timeline, scope)];
}
