import { isPublished } from "../../effects/package";
import { isNil, makeSymbol, makeUnknown, type Shape } from "../../syntax/datum";
import { alternativesOf } from "../../types/describe";
import { nilOffered, typeDescribed } from "../../types/evidence";
import { takesKindOf } from "../../types/infer";
import { match } from "../../types/match";
import type { Type } from "../../types/type";
import { isMismatch } from "../../types/verdict";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";
import { addAlternative, NONE, widenNumber } from "./widen";

/** A docstring that speaks of parts of a second. */
const FRACTION = /(?<![\w.])0?\.\d+(?![\w.]\w)|\bfraction|\bfloat/i;

/** One whose first words are a plural, as in "Names of ..." or "Extra arguments to ...". */
const SEVERAL = /^\*?(?:[\w-]+ ){0,3}?(?:[\w-]+[^\Wsui]s|list)\b(?! (?:an?|the|whether|how)\b)/i;

export const typeContradictsDoc = defineRule({
  code: "type-contradicts-doc",
  severity: "information",
  doc: {
    what: "Finds a type that rejects what the docstring offers: nil, a list of any length, a number, part of a second.",
    why: "Whoever follows the docstring gets a warning from `setopt`, and cannot enter the value in Customize. It rests on wording, so it is advice.",
    bad: `(defcustom my-limit 500 "Most items to show.\nSet to nil to show them all." :type 'integer)`,
    good: `(defcustom my-limit 500 "Most items to show.\nSet to nil to show them all." :type '(choice (const nil) integer))`,
  },
  value({ type, declaration, verdict, value }, { scope, text, report }) {
    const { doc, name } = declaration ?? {};
    // A default that does not fit has its own finding.
    if (isMismatch(verdict) || doc?.kind !== "string" || !isPublished(scope)) return;
    if (type.source.computed || !type.name) return;
    const described = typeDescribed(doc.value);
    const offer = nilOffered(doc.value);
    const isDelay = /-delay$/.test(name?.name ?? "") && value.kind === "integer" && value.value <= 1;
    if (
      (described === "list" || SEVERAL.test(doc.value)) &&
      type.name.name === "list" &&
      type.rest.length === 1 &&
      !type.children()[0]?.has(":inline")
    ) {
      report(type.name, "The docstring speaks of a list of any length, but this type takes exactly one element.", {
        fix: rewrite(type.name, "repeat", "Use repeat for a list of any length"),
      });
    } else if (
      described === "list" &&
      !isNil(value) &&
      rejectsKind(type, "list") &&
      rejectsKind(type, "vector") &&
      !/\b(?:separat|delimit|string)/i.test(doc.value)
    )
      report(type.name, "The docstring speaks of a list, but this type takes none.");
    else if (described === "seconds" && rejectsKind(type, "number"))
      report(type.name, "The docstring speaks of seconds, but this type takes no number.");
    else if (/\bseconds\b/i.test(doc.value) && (isDelay || FRACTION.test(doc.value)) && takesOnlyWhole(type)) {
      const whole = alternativesOf(type).find((each) => each.widget?.name === "integer");
      report(type.name, "The docstring speaks of seconds, but this type takes no part of one, such as 0.5.", {
        fix: whole && !whole.source.computed ? widenNumber(whole) : undefined,
      });
    } else if (
      offer !== undefined &&
      !holdsParts(type) &&
      isMismatch(match(type, makeSymbol("nil", doc), true).verdict)
    ) {
      report(type.name, `The docstring says "${offer}", but the type rejects nil, so \`setopt\` warns of it.`, {
        fix: addAlternative(type, NONE, "Allow nil", text),
      });
    }
  },
});

function rejectsKind(type: Type, shape: Shape): boolean {
  return !takesKindOf(type, makeUnknown(type.source, shape));
}

function takesOnlyWhole(type: Type): boolean {
  const half = { kind: "float", value: 0.5, start: 0, end: 0 } as const;
  return !rejectsKind(type, "number") && isMismatch(match(type, half).verdict);
}

/** Then what the docstring says of nil may be about one of them. */
function holdsParts(type: Type): boolean {
  return alternativesOf(type).some((each) => each.holdsTypes || ["alist", "plist"].includes(each.matching()));
}
