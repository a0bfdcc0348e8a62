import { KEYWORDS } from "../../emacs/keywords";
import { didYouMean, nearest } from "../../emacs/spelling";
import { TYPE_KEYWORDS, WIDGET_PROPERTIES } from "../../emacs/type-keywords";
import type { Widget } from "../../emacs/widgets";
import type { Type } from "../../types/type";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";

/** Put on the wrong type, these make it accept other values than were meant. */
const SHAPING = [":key-type", ":value-type", ":match-alternatives", ":must-match", ":type"];

export const unknownTypeKeyword = defineRule({
  code: "unknown-type-keyword",
  severity: "warning",
  doc: {
    what: "Finds a misspelled keyword inside a type, or one that this type does not read.",
    why: "Emacs ignores it without a word. Keywords that resemble no standard one only get a hint, as a package may read its own.",
    bad: `(defcustom my-map nil "Map." :type '(alist :key-type string :key-value integer))`,
    good: `(defcustom my-map nil "Map." :type '(alist :key-type string :value-type integer))`,
  },
  type({ type, declaration }, { report }) {
    const { widget, name } = type;
    // A widget of one's own may have any properties.
    const isOwn =
      type.ancestors.length > 0 || (declaration.kind === "widget" && !type.parent) || type.matching() === "undecidable";
    if (!widget || !name || isOwn) return;
    for (const { key } of type.keywords) {
      const known = TYPE_KEYWORDS.get(key.name);
      if (known ? !SHAPING.includes(key.name) || known.appliesTo?.(widget) : WIDGET_PROPERTIES.has(key.name)) continue;
      const suggestion = suggest(key.name, type, widget);
      const isForDeclaration = !known && KEYWORDS.has(key.name);
      const advice = isForDeclaration
        ? " It belongs to the declaration: close the type before it."
        : didYouMean(suggestion);
      const severity = known || suggestion || isForDeclaration ? "warning" : "hint";
      report(key, `\`${name.name}\` has no keyword \`${key.name}\`, and ignores it.${advice}`, {
        severity,
        fix: rewrite(key, suggestion),
      });
    }
  },
});

function suggest(written: string, type: Type, widget: Widget): string | undefined {
  const free = [...TYPE_KEYWORDS.values()].flatMap(({ name, appliesTo }) =>
    (appliesTo?.(widget) ?? true) && !type.own(name) ? [name] : [],
  );
  const close = TYPE_KEYWORDS.has(written) ? undefined : nearest(written, free);
  if (close || !/key|val|type/.test(written)) return close;
  return (/val|type/.test(written.replace(/key-?type/, "")) ? [":value-type", ":key-type"] : [":key-type"]).find(
    (name) => free.includes(name),
  );
}
