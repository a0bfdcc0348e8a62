/** "Did you mean": the second step, for a name that is missing. */
import { KNOWN_FORMS } from "../effects/dialects/all";
import { HOOK_ENDING } from "../emacs/calls";
import { BUILT_IN_THEMES } from "../emacs/faces";
import {
  hasStyledPrefix,
  nearest,
  nearMiss,
  reorderings,
  slipOfTheFinger,
  wordDistance,
  wordsOf,
} from "../emacs/spelling";
import { optionOf } from "../facts/options";
import { variableOf } from "../facts/variables";
import { type Context, TOP_LEVEL } from "../lisp/context";
import type { Scope } from "../lisp/scope";
import { isAskedFor } from "./home";
import { DEFINED_AS, isDefined, isVariableKind, MAP_ENDING, type Sought, THEME_ENDING } from "./kinds";
import { mayBeAliasOf } from "./made";
import { mayBeOfLaterEmacs, missingOwnerOf } from "./packages";
import { isInstalledPrefix, namesLike } from "./similar";

export type Fits = (candidate: string) => boolean;

const MOST_SUGGESTIONS = 2;
/** A word changed, or two dropped or added. */
const FARTHEST = 2.25;
/** Suggestions that are much worse than the best only distract. */
const SPREAD = 0.3;

function withEndings(stem: string, endings: readonly string[]): string[] {
  return endings.map((ending) => stem + ending);
}

/** The names that differ from this one only in what people cannot be expected to remember. */
const VARIANTS: Partial<Record<Sought, (name: string) => string[]>> = {
  variable: (name) => withEndings(name, ["-alist", "-list"]),
  hook: (name) => [
    ...withEndings(name.replace(HOOK_ENDING, ""), ["-hook", "-functions", "-mode-hook"]),
    name.replace(/(?<=-.*)-mode-hook$/, "-hook"),
    name.replace(/-hook$/, ""),
  ],
  keymap: (name) =>
    withEndings(name.replace(/(?:-mode)?-(?:key)?map$/, ""), ["-mode-map", "-map", "-keymap", "-mode-keymap"]),
  face: (name) => [`${name}-face`, name.replace(/-face$/, "")].filter((other) => other.includes("-")),
  feature: (name) => [`${name}-mode`, name.replaceAll("-", "")],
  theme: (name) => [name.replace(/-theme(?:\.el)?$/, "")],
};

/** What a name of each kind looks like. */
const LOOKS: Partial<Record<Sought, Fits>> = {
  option: (name) => name.includes("-") && !name.includes("--"),
  hook: (name) => HOOK_ENDING.test(name),
  keymap: (name) => name.includes("map"),
};

function candidatesFor(kind: Sought, name: string, scope: Scope, way: "letters" | "words", fits?: Fits): string[] {
  const all =
    kind === "theme"
      ? namesLike(name + THEME_ENDING, ["feature"], scope, way)
          .flatMap((feature) => (feature.endsWith(THEME_ENDING) ? feature.slice(0, -THEME_ENDING.length) : []))
          .concat(BUILT_IN_THEMES)
      : namesLike(name, DEFINED_AS[kind], scope, way);
  return all.filter((other) => (LOOKS[kind]?.(other) ?? true) && (fits?.(other) ?? true));
}

/** It is there to be set: a bare `defvar` only quiets the compiler, and may repeat somebody's slip. */
function isOnlyAnnounced(name: string, scope: Scope): boolean {
  if (scope.stock.variables.has(name) || scope.has("option", name) || scope.has("alias", name)) return false;
  return variableOf(name, scope)?.fact.isOnlyAnnounced ?? false;
}

/** Packages' names are short and alike, so this takes a word that is no package's, or the one being configured. */
function slipInFirstWord(name: string, known: readonly string[], scope: Scope, context: Context): string | undefined {
  const [word = "", ...rest] = name.split("-");
  if (rest.length === 0 || word.length < 3 || /\d/.test(word)) return undefined;
  const ending = `-${rest.join("-")}`;
  const alike = known.filter((other) => other.endsWith(ending) && !/\d/.test(other));
  const meant = nearest(name, alike, 1);
  if (meant === undefined || isInstalledPrefix(word, scope)) return undefined;
  const first = meant.slice(0, -ending.length);
  const home = optionOf(scope.resolveAlias(meant), scope)?.home.file;
  const isEvident =
    scope.stock.variables.has(meant) ||
    [context.package, ...context.after].includes(first) ||
    (home !== undefined && scope.isPreloaded(home) && !scope.has("feature", `${first}-mode`)) ||
    // So long an ending is no coincidence, if nothing else in the file has this prefix.
    (ending.length >= 12 &&
      word.length >= 5 &&
      scope.localNames("assignment").filter((other) => other.startsWith(`${word}-`)).length <= 1);
  return isEvident ? meant : undefined;
}

function slipByLetters(kind: Sought, name: string, scope: Scope, context: Context, fits?: Fits): string | undefined {
  const candidates = candidatesFor(kind, name, scope, "letters", fits);
  // A library can have the name and yet be hidden, by a file of the project that is named like it.
  if (candidates.includes(name)) return undefined;
  if (kind === "option" || kind === "variable") {
    const options = namesLike(name, ["option"], scope).filter((other) => fits?.(other) ?? true);
    return nearMiss(name, options) ?? nearMiss(name, candidates) ?? slipInFirstWord(name, candidates, scope, context);
  }
  // Emacs's own themes are few and well known, so one slip from them is no other theme.
  if (kind === "theme")
    return (/\d/.test(name) ? undefined : nearest(name, BUILT_IN_THEMES, 1)) ?? nearMiss(name, candidates);
  const meant = slipOfTheFinger(name, candidates) ?? nearMiss(name, candidates);
  // A private name may stand beside a public one, and a word with another initial is another word.
  const isOther =
    meant?.replace("--", "-") === name.replace("--", "-") || (!name.includes("-") && name[0] !== meant?.[0]);
  return isOther ? undefined : meant;
}

/** The known name that `name` is so close to that it is a slip, whatever else is installed. */
export function slipFor(
  kind: Sought,
  name: string,
  scope: Scope,
  context: Context = TOP_LEVEL,
  fits?: Fits,
): string | undefined {
  const plain = isVariableKind(kind) && !hasStyledPrefix(name) ? name.toLowerCase().replaceAll("_", "-") : name;
  const [variant] = [...(plain.includes("-") ? [plain] : []), ...(VARIANTS[kind]?.(name) ?? [])].filter(
    (other) => other !== name && isDefined(kind, other, scope) && (LOOKS[kind]?.(other) ?? true),
  );
  const meant = variant ?? slipByLetters(kind, name, scope, context, fits);
  if (meant === undefined || mayBeOfLaterEmacs(name, scope)) return undefined;
  // A library that is missing is among the missing packages itself.
  if (kind !== "feature" && missingOwnerOf(name, scope, context, meant)) return undefined;
  return isVariableKind(kind) && (isOnlyAnnounced(meant, scope) || mayBeAliasOf(name, meant, scope))
    ? undefined
    : meant;
}

/** A known name that has the words of `name` in another order. It is as likely to be meant as one that is close by letters. */
export function reordered(kind: Sought, name: string, scope: Scope): string | undefined {
  return reorderings(name).find((other) => isDefined(kind, other, scope));
}

/** A name of some other library is no help, however many words it shares. A renamed prefix leaves all the rest. */
function isOfSameLibrary(name: string, other: string, scope: Scope): boolean {
  const [ours = [], theirs = []] = [name, other].map((each) => wordsOf(each.replace(/^global-/, "")));
  const [[first = "", ...rest], [otherFirst = "", ...otherRest]] = [ours, theirs];
  if (first === otherFirst) return true;
  if (rest.includes(otherFirst)) return theirs.includes(first) || !scope.has("feature", first);
  if (ours.join() === otherRest.join()) return isAskedFor(otherFirst, scope);
  const isShortened =
    Math.min(first.length, otherFirst.length) > 3 && (first.startsWith(otherFirst) || otherFirst.startsWith(first));
  return rest.join() === otherRest.join() && (isShortened || (rest.length > 1 && !isInstalledPrefix(first, scope)));
}

/** The known names with nearly the same words, best first. They are only guesses. */
export function nearestByWords(kind: Sought, name: string, scope: Scope, fits: Fits = () => true): string[] {
  const handicap = (other: string): number =>
    (kind === "option" && !scope.has("option", other) ? 0.5 : 0) +
    (scope.has("obsolete", other) || other.endsWith("-mode") !== name.endsWith("-mode") ? 1 : 0) +
    (kind === "option" && (HOOK_ENDING.test(other) !== HOOK_ENDING.test(name) || MAP_ENDING.test(other)) ? 1 : 0);
  const close = [
    ...new Set([...candidatesFor(kind, name, scope, "words"), ...candidatesFor(kind, name, scope, "letters")]),
  ]
    .map((other) => ({ other, cost: other === name || other.includes("--") ? Infinity : wordDistance(name, other) }))
    .filter(({ cost }) => cost <= FARTHEST)
    .map(({ other, cost }) => ({ other, cost: cost + handicap(other) }))
    .filter(({ cost }) => cost <= FARTHEST)
    .sort((a, b) => a.cost - b.cost || Number(a.other > b.other) - Number(a.other < b.other));
  const best: typeof close = [];
  for (const each of close) {
    if (best.length === MOST_SUGGESTIONS || each.cost > (best[0]?.cost ?? Infinity) + SPREAD) break;
    if (isOfSameLibrary(name, each.other, scope) && fits(each.other)) best.push(each);
  }
  return best.map(({ other }) => other);
}

/** One of Emacs's own forms that set, bind and load. */
export function isEmacsForm(head: string): boolean {
  const form = KNOWN_FORMS.get(head);
  return form !== undefined && !form.home && /^[a-z-]+$/.test(head);
}
