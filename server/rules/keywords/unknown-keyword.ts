import { acceptedKeywords, hasKeyword } from "../../effects/declarations";
import { isPublished } from "../../effects/package";
import { KEYWORDS } from "../../emacs/keywords";
import { didYouMean, nearest } from "../../emacs/spelling";
import { TYPE_KEYWORDS } from "../../emacs/type-keywords";
import { isKeyword } from "../../syntax/datum";
import { removal, rewrite } from "../fixes";
import { defineRule } from "../rule";

export const unknownKeyword = defineRule({
  code: "unknown-keyword",
  severity: "error",
  doc: {
    what: "Finds a keyword that the form does not take.",
    why: "Loading signals an error and leaves the option unbound. A buffer-local minor mode drops the keyword instead.",
    bad: `(defcustom my-width 40 "Width." :type 'integer :grupo 'my)`,
    good: `(defcustom my-width 40 "Width." :type 'integer :group 'my)`,
  },
  declaration(declaration, { scope, text, report }) {
    const { kind, call, isWrapped, definesOption } = declaration;
    if (kind === "widget") return;
    const accepted = acceptedKeywords(declaration).map(({ name }) => name);
    const drops = kind.endsWith("mode") && !definesOption;
    for (const { key, value } of declaration.keywords) {
      const isElsewhere = KEYWORDS.has(key.name);
      if (!isKeyword(key) || accepted.includes(key.name) || (drops && isElsewhere)) continue;
      const suggestion = isElsewhere
        ? undefined
        : (nearest(key.name, drops ? KEYWORDS.keys() : accepted, key.name.length > 4 ? 2 : 1) ??
          completed(key.name, accepted));
      if (isWrapped && !suggestion) continue;
      const belongsInType = definesOption && !isElsewhere && !suggestion && TYPE_KEYWORDS.has(key.name);
      const advice = belongsInType ? " It belongs inside the `:type`." : didYouMean(suggestion);
      const remove = {
        title: `Remove ${key.name}`,
        edits: [removal(text, { start: key.start, end: (value ?? key).end })],
      };
      // A second one would override the first.
      const isTaken = hasKeyword(declaration, suggestion ?? "") && !KEYWORDS.get(suggestion ?? "")?.repeats;
      const fix = isElsewhere ? remove : isTaken ? undefined : rewrite(key, suggestion);
      const outcome = drops ? "and silently drops it" : "so loading signals an error";
      report(key, `\`${call.head}\` has no keyword \`${key.name}\`, ${outcome}.${advice}`, {
        fix,
        // People annotate their own modes with keywords that mean nothing to Emacs.
        severity: !drops ? "error" : suggestion || isPublished(scope) ? "warning" : "information",
      });
    }
  },
});

/** `:init-value`, for `:init`. */
function completed(start: string, accepted: readonly string[]): string | undefined {
  const [only, other] = accepted.filter((name) => name.startsWith(`${start}-`));
  return other === undefined ? only : undefined;
}
