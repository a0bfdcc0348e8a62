/** For a name in a configuration that has no definition to show: whether it may exist, and why. */
import { didYouMean } from "../emacs/spelling";
import type { Scope } from "../lisp/scope";
import { existence, REASONS } from "../names/existence";
import { whereaboutsOf } from "../names/home";
import type { Sought } from "../names/kinds";
import { missingName } from "../names/missing";
import { baseNameOf } from "../source/language";
import { code } from "./docstring";
import type { Documentation } from "./markup";
import type { Slot, SlotKind } from "./slots";

const SOUGHT: Partial<Record<SlotKind, Sought>> = {
  variable: "option",
  hook: "hook",
  keymap: "keymap",
  function: "function",
  command: "function",
  face: "face",
  theme: "theme",
  feature: "feature",
};

export function describeAbsence({ holds, name, effect: { context } }: Slot, scope: Scope): Documentation | undefined {
  const kind = SOUGHT[holds];
  // Away from home that is the usual case, and the editor may know more.
  if (!kind || !name || scope.role !== "configuration" || !whereaboutsOf(scope).isAtHome) return undefined;
  const found = existence(kind, name.name, scope, context);
  if (found.answer === "defined" || (found.answer === "perhaps" && found.reason === "project")) return undefined;
  if (found.answer === "nowhere") {
    const meant = missingName(kind, name.name, scope, context)?.meant ?? [];
    const advice = didYouMean(...meant.filter((other) => !other.includes("`")));
    return [{ prose: `Nothing that is installed has ${code(name.name)}.${advice}` }];
  }
  const about = found.about === undefined ? "" : ` (${code(baseNameOf(found.about))})`;
  return [{ prose: `No definition of ${code(name.name)} was found, but ${REASONS[found.reason]}${about}.` }];
}
