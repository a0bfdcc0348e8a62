import { FACE_ATTRIBUTES } from "../../emacs/faces";
import { didYouMean } from "../../emacs/spelling";
import { type Context, TOP_LEVEL } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Sym } from "../../syntax/datum";
import { escapeRegExp } from "../../syntax/text";
import { wholeLibraryOf } from "../absence";
import { rewrite } from "../fixes";
import { missingName } from "../keywords/missing-name";
import { slipFor } from "../meant-name";
import { type Check, defineRule } from "../rule";
import { isBuiltByProject, projectMatches } from "../text-evidence";
import { parentsInAttributes, parentsInSpec } from "./inheritance";

const NOTHING_INHERITED = "nothing is inherited";
/** Values of other attributes, which get written after `:inherit` too. */
const NO_FACES = new Set(["none", ...[...FACE_ATTRIBUTES.values()].flatMap(({ symbols }) => symbols)]);

export const unknownFace = defineRule({
  code: "unknown-face",
  severity: "warning",
  doc: {
    what: "Finds a face that is set or inherited from, and that its library does not have.",
    why: "`set-face-attribute` signals an error. A spec for it has no effect, and nothing is inherited from it.",
    bad: `(set-face-attribute 'italic nil :inherit 'normal)`,
    good: `(set-face-attribute 'italic nil :inherit 'default)`,
  },
  face(setting, check) {
    const { name, spec, isThemed, context } = setting;
    const { scope } = check;
    for (const parent of parentsInAttributes(setting, scope))
      checkFace(parent, NOTHING_INHERITED, context, check, true);
    // A theme serves many versions of each package, and keeps the faces of old ones.
    if (isThemed) return;
    checkFace(name, spec ? "this has no effect" : "Emacs signals an error", context, check);
    for (const parent of parentsInSpec(spec && evaluate(spec, scope, context)))
      checkFace(parent, NOTHING_INHERITED, context, check);
  },
  declaration({ kind, value, call }, check) {
    if (kind !== "face" || !value) return;
    for (const parent of parentsInSpec(evaluate(value, check.scope, call.context)))
      checkFace(parent, NOTHING_INHERITED, TOP_LEVEL, check);
  },
});

/** `undefined-name` has the slips, except those among a call's attributes. */
function checkFace(face: Sym, outcome: string, context: Context, { scope, report }: Check, isArgument = false): void {
  const { name } = face;
  if (face.computed || scope.mayExist("face", name) || context.guards.includes(name) || context.caught) return;
  if (!isArgument && missingName("face", name, scope)?.suggestion) return;
  const variant = [`${name}-face`, name.replace(/-face$/, "")].find(
    (other) => other.includes("-") && scope.has("face", other),
  );
  const meant = variant ?? slipFor(name, ["face"], scope, context);
  const library = meant ? undefined : wholeLibraryOf(name, scope, context);
  if (!meant && !library && !NO_FACES.has(name)) return;
  const definers = String.raw`\((?:defface|make-face|make-empty-face|custom-declare-face|face-spec-set|copy-face\s+\S+)\s+'?`;
  if (projectMatches(name, `${definers}${escapeRegExp(name)}[\\s)]`, scope) || isBuiltByProject(name, scope)) return;
  // Faces are also made in a loop over a list of their names.
  if (projectMatches(name, String.raw`\(make-(?:empty-)?face\s+[^'\s]`, scope)) return;
  const subject = library ? `\`${library}\` has` : "There is";
  report(face, `${subject} no face \`${name}\`, so ${outcome}.${didYouMean(meant)}`, { fix: rewrite(face, meant) });
}
