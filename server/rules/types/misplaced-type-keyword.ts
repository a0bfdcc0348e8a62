import { TYPE_KEYWORDS } from "../../emacs/type-keywords";
import { isKeyword } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import type { Type } from "../../types/type";
import { removal, textOf } from "../fixes";
import { defineRule, type Fix } from "../rule";

export const misplacedTypeKeyword = defineRule({
  code: "misplaced-type-keyword",
  severity: "error",
  doc: {
    what: "Finds a keyword that comes after a type's arguments.",
    why: "Keywords end at the first argument. A composite type takes the rest for more types and fails; a simple one ignores it.",
    bad: `(defcustom my-names nil "Names." :type '(repeat string :tag "Names"))`,
    good: `(defcustom my-names nil "Names." :type '(repeat :tag "Names" string))`,
  },
  type({ type }, { text, report }) {
    const keyword = type.misplacedKeyword;
    if (!keyword || !type.widget || type.matching() === "undecidable") return;
    const signals =
      type.holdsTypes &&
      type.rest.slice(type.rest.indexOf(keyword)).some((item) => item.kind !== "symbol" && item.kind !== "list");
    const outcome = signals
      ? "Customize takes it for a type and signals an error"
      : type.holdsTypes
        ? "Emacs takes it for a type"
        : "Emacs ignores it";
    report(keyword, `\`${keyword.name}\` must come before the arguments; here ${outcome}.`, {
      severity: signals ? "error" : "warning",
      fix: moveKeywordsForward(type, text),
    });
  },
});

export function moveKeywordsForward({ rest, source, keywords }: Type, text: string): Fix | undefined {
  const late = rest.flatMap((key, index) => {
    const value = rest[index + 1];
    return index > 0 && isKeyword(key) && value && !isKeyword(rest[index - 1])
      ? [{ key, start: key.start, end: value.end }]
      : [];
  });
  const [first] = rest;
  const isClear = late.every(
    ({ key }) => TYPE_KEYWORDS.has(key.name) && !keywords.some((given) => given.key.name === key.name),
  );
  if (!first || late.length === 0 || source.computed || !isClear) return undefined;
  const moved = late.map((span) => `${textOf(text, span)} `).join("");
  const isSafe = late.every(({ key }) => key.name === ":tag" || key.name === ":doc");
  return {
    title: "Move the keyword before the arguments",
    isSafe,
    edits: [insert(first.start, moved), ...late.map((span) => removal(text, span))],
  };
}
