import { isPublished } from "../../effects/package";
import { clauseAttributes, NEUTRAL_FACE_VALUES } from "../../emacs/faces";
import { LINK_KINDS, namedTarget } from "../../emacs/links";
import { didYouMean, nearMiss } from "../../emacs/spelling";
import { isTypePredicate } from "../../lisp/predicates";
import { hasAllRequired } from "../../names/home";
import type { Sought } from "../../names/kinds";
import { isUnknown } from "../../names/kinds";
import { slipFor } from "../../names/meant";
import { absenceOf } from "../../names/missing";
import { type Datum, isName, itemsOf, pairs, quoted, symbolName } from "../../syntax/datum";
import { printString } from "../../syntax/printer";
import { Type } from "../../types/type";
import { rewrite } from "../fixes";
import { type Check, defineRule } from "../rule";
import { predicateMeant } from "../safety/bad-safe-predicate";
import { isInitializerSlip } from "./bad-function";

export const undefinedName = defineRule({
  code: "undefined-name",
  severity: "warning",
  doc: {
    what: "Finds a `:set-after` option, a link's target, a keyword's function, a face, or a function in a value, that nothing defines.",
    why: "The ordering is ignored, the click or the call fails, or Customize shows a mismatch. Optional packages often supply the names in a value, so there it takes a slip or a name of the same file to be a warning.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(defcustom my-height 9 "Height." :type 'integer :set-after '(my-widht))`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(defcustom my-height 9 "Height." :type 'integer :set-after '(my-width))`,
  },
  argument({ keyword, value }, check) {
    if (keyword.argument === "options")
      for (const item of itemsOf(value)) checkName("option", item, "so it orders nothing", check);
    if (keyword.argument === "function" || (keyword.argument === "initializer" && !isInitializerSlip(value)))
      checkName("function", value, "so Emacs signals an error on calling it", check);
    if (keyword.argument !== "link") return;
    const link = new Type(value, check.scope);
    const kind = LINK_KINDS.get(link.name?.name ?? "");
    const target = namedTarget(kind);
    if (!target || !kind?.accepts.some((accepted) => accepted === link.value?.kind)) return;
    if (link.value) checkName(target, link.value, "so a click on this link fails", check);
  },
  safety({ predicate }, check) {
    if (isName(predicate) && !predicateMeant(predicate, check.scope) && !isTypePredicate(predicate.name))
      checkName("function", predicate, "so no value counts as safe", check);
  },
  face({ name, isThemed }, check) {
    // A theme serves many versions of Emacs, and keeps the faces of old ones.
    if (!isThemed) checkFace(name, check);
  },
  faceSpec(spec, check) {
    for (const [key, value] of itemsOf(spec).flatMap((clause) => pairs(clauseAttributes(clause) ?? []))) {
      if (symbolName(key) !== ":inherit" || !value || quoted(value)) continue;
      for (const face of value.kind === "list" ? value.items : [value]) checkFace(face, check);
    }
  },
  type({ type }, check) {
    checkFace(type.own(":button-face"), check);
  },
  value({ verdict, pairings, setting, entry, value: whole }, { scope, report }) {
    if (verdict !== undefined || !scope.world.hasEmacs || setting?.via === "element") return;
    for (const { type, value, isCertain } of pairings) {
      const kind = type.widget?.predicate === "functionp" ? "function" : type.widget?.syntax;
      // `facep` takes a face's name as a string too.
      const name = isName(value) ? value.name : kind === "face" && value.kind === "string" ? value.value : undefined;
      if (
        isCertain ||
        name === undefined ||
        value.computed ||
        (kind !== "function" && kind !== "face") ||
        !isUnknown(kind, name, scope)
      )
        continue;
      if (pairings.some((other) => other.value === value && other.isCertain)) continue;
      const slip = setting && slipFor(kind, name, scope, setting.context);
      const suggestion = nearMiss(name, scope.localNames(kind)) ?? slip;
      // Other packages' names carry their own prefix.
      const isOwn =
        !setting &&
        !entry &&
        whole.kind !== "unknown" &&
        (!name.includes("-") || name.startsWith(`${scope.file.feature}-`));
      const severity = slip || ((suggestion || isOwn) && hasAllRequired(scope)) ? "warning" : "hint";
      // What people set mostly names something of a package that is not installed here.
      if (severity === "hint" && !suggestion && (setting || entry || !isPublished(scope))) continue;
      report(
        value,
        `Found no ${kind} \`${name}\`; unless one is loaded, the value does not fit its type.${didYouMean(suggestion)}`,
        { severity, fix: isName(value) ? rewrite(value, suggestion) : undefined },
      );
    }
  },
});

/** Themes name the faces of packages that need not be installed, so only a slip counts. */
function checkFace(face: Datum | undefined, { scope, report }: Check): void {
  if (!isName(face) || face.computed || NEUTRAL_FACE_VALUES.includes(face.name)) return;
  const suggestion = absenceOf("face", face.name, scope)?.suggestion;
  if (suggestion)
    report(face, `There is no face \`${face.name}\`, so this has no effect.${didYouMean(suggestion)}`, {
      fix: rewrite(face, suggestion),
    });
}

function checkName(kind: Sought, datum: Datum, outcome: string, { scope, report }: Check): void {
  const name = isName(datum)
    ? datum.name
    : datum.kind === "string" && kind !== "option" && kind !== "function"
      ? datum.value.replace(/^.*\/|\.el$/g, "")
      : undefined;
  if (name === undefined) return;
  const absence = absenceOf(kind, name, scope);
  // Without Emacs's sources we know too few of its names for a hint to mean much.
  if (!absence || (!absence.suggestion && !scope.world.hasEmacs)) return;
  const { isCertain, suggestion } = absence;
  const noun = kind === "feature" ? "library" : kind;
  const message = isCertain
    ? `There is no ${noun} \`${name}\`, ${outcome}.${didYouMean(suggestion)}`
    : `Found no ${noun} \`${name}\`; it may be in a library that is not installed here.`;
  report(datum, message, {
    severity: isCertain ? "warning" : "hint",
    fix: rewrite(datum, suggestion && datum.kind === "string" ? printString(suggestion) : suggestion),
  });
}
