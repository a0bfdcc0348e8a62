import type { Placed } from "../../effects/effect";
import { parentsInAttributes, parentsInSpec } from "../../effects/face-inheritance";
import { isSavedByCustomize } from "../../effects/saved";
import { FACE_ATTRIBUTES } from "../../emacs/faces";
import { TOP_LEVEL } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import { isUnknown } from "../../names/kinds";
import { absenceOf, missingName } from "../../names/missing";
import type { Sym } from "../../syntax/datum";
import { reportMissing } from "../missing";
import { type Check, defineRule } from "../rule";

const NOTHING_INHERITED = "nothing is inherited";
/** Values of other attributes, which get written after `:inherit` too. */
const NO_FACES = new Set(["none", ...[...FACE_ATTRIBUTES.values()].flatMap(({ symbols }) => symbols)]);

export const unknownFace = defineRule({
  code: "unknown-face",
  severity: "warning",
  doc: {
    what: "Finds a face that is set or inherited from, and that is a slip or is [nowhere](configuration.md#names-that-do-not-exist).",
    why: "`set-face-attribute` signals an error. A spec for it has no effect, and nothing is inherited from it.",
    bad: `(set-face-attribute 'italic nil :inherit 'normal)`,
    good: `(set-face-attribute 'italic nil :inherit 'default)`,
  },
  face(setting, check) {
    const { name, spec, isThemed, context } = setting;
    const { scope } = check;
    for (const parent of parentsInAttributes(setting, scope))
      checkFace(parent, NOTHING_INHERITED, setting, check, true);
    // A theme serves many versions of each package, and keeps the faces of old ones.
    if (isThemed) return;
    checkFace(name, spec ? "this has no effect" : "Emacs signals an error", setting, check);
    for (const parent of parentsInSpec(spec && evaluate(spec, scope, context)))
      checkFace(parent, NOTHING_INHERITED, setting, check);
  },
  declaration({ kind, value, call }, check) {
    if (kind !== "face" || !value) return;
    for (const parent of parentsInSpec(evaluate(value, check.scope, call.context)))
      checkFace(parent, NOTHING_INHERITED, { call, context: TOP_LEVEL }, check);
  },
});

/** `undefined-name` has the slips, except those among a call's attributes. */
function checkFace(face: Sym, outcome: string, { call, context }: Placed, check: Check, isArgument = false): void {
  const { name } = face;
  const { scope, form, report } = check;
  if (face.computed || context.caught || !isUnknown("face", name, scope)) return;
  if (!isArgument && absenceOf("face", name, scope)?.suggestion) return;
  const missing = missingName("face", name, scope, context);
  // Customize keeps what it has saved when a package goes, and that does no harm.
  const isLeftOver = missing?.evidence === "installation" && isSavedByCustomize(call, form);
  if (missing) reportMissing(face, missing, outcome, check, isLeftOver ? { severity: "information" } : {});
  else if (NO_FACES.has(name) && !context.guards.includes(name))
    report(face, `There is no face \`${name}\`, so ${outcome}.`);
}
