import { type Analysis, analysisOf } from "../../effects/analysis";
import type { FaceSetting } from "../../effects/effect";
import { certainParentsInSpec, parentsInAttributes } from "../../effects/face-inheritance";
import { standardSpecOf } from "../../facts/faces";
import { evaluate } from "../../lisp/evaluate";
import { offsetOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { fileHas } from "../../names/appearances";
import type { Form } from "../../source/source-file";
import type { Sym } from "../../syntax/datum";
import { remember } from "../../syntax/memo";
import { type Check, defineRule } from "../rule";

const LONGEST_CYCLE = 8;

export const faceInheritCycle = defineRule({
  code: "face-inherit-cycle",
  severity: "warning",
  doc: {
    what: "Finds a face that inherits from itself, directly or through other faces and their standard specs.",
    why: "Emacs 31 signals an error. Earlier ones take it without a word, and the face gains nothing by it.",
    bad: `(defface my-face '((t :inherit my-face)) "Face.")`,
    good: `(defface my-face '((t :inherit bold)) "Face.")`,
  },
  face(setting, check) {
    checkParents(setting.name, parentsOf(setting, check.scope), false, check);
  },
  declaration({ kind, name, value, call }, check) {
    if (kind === "face" && name && value)
      checkParents(name, certainParentsInSpec(evaluate(value, check.scope, call.context)), true, check);
  },
});

function parentsOf(setting: FaceSetting, scope: Scope): Sym[] {
  const { spec, context } = setting;
  return spec ? certainParentsInSpec(evaluate(spec, scope, context)) : parentsInAttributes(setting, scope);
}

const SETTINGS = new WeakMap<Analysis, ReadonlyMap<string, FaceSetting>>();

/** The last setting of each face in the form being checked. A theme has a thousand. */
function settingsIn({ form, scope }: Check): ReadonlyMap<string, FaceSetting> {
  if (!form) return new Map();
  const analysis = analysisOf(form, scope);
  return remember(
    SETTINGS,
    analysis,
    () => new Map(analysis.effects("face").map((setting) => [setting.name.name, setting])),
  );
}

function checkParents(face: Sym, parents: readonly Sym[], isDeclaration: boolean, check: Check): void {
  if (parents.length === 0) return;
  const { scope, form, report } = check;
  const settings = settingsIn(check);
  const seen = new Set<string>();
  const wayBack = (name: string, way: readonly string[]): readonly string[] | undefined => {
    if (name === face.name) return way;
    if (seen.has(name) || way.length > LONGEST_CYCLE) return undefined;
    seen.add(name);
    const setting = settings.get(name);
    // No other library inherits from a face that is only now declared.
    const next = setting
      ? parentsOf(setting, scope)
      : certainParentsInSpec(standardSpecOf(name, scope, isDeclaration ? ["workspace"] : undefined)?.fact);
    for (const parent of next) {
      const found = wayBack(parent.name, [...way, name]);
      if (found) return found;
    }
    return undefined;
  };
  // Of the faces in a cycle, the one that is written last closes it.
  const isLater = (name: string): boolean =>
    (settings.get(name)?.name.start ?? -1) > face.start ||
    (isDeclaration && scope.local("face", name).some((found) => offsetOf(found) > (form?.order ?? 0) + face.start));
  for (const parent of parents) {
    const way = wayBack(parent.name, []);
    if (!way || way.some(isLater)) continue;
    if (!isDeclaration && way.some((name) => !settings.has(name) && mayBeSetElsewhere(name, check))) continue;
    const through = way.length > 0 ? ` through ${way.map((name) => `\`${name}\``).join(" and ")}` : "";
    report(parent, `\`${face.name}\` inherits from itself${through}; Emacs 31 refuses that.`);
  }
}

/** Another form of the file may give that face other parents. */
function mayBeSetElsewhere(name: string, { scope, form }: Check): boolean {
  const setsIt = (other: Form): boolean =>
    analysisOf(other, scope)
      .effects("face")
      .some((setting) => setting.name.name === name);
  return fileHas(name, scope, (other) => other.form !== form && setsIt(other.form));
}
