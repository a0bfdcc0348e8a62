import { implicitGroup } from "../../effects/groups";
import { hasPrefix, isPublished } from "../../effects/package";
import type { Declaration, Definition } from "../../lisp/names";
import { offsetOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { appendKeyword } from "../fixes";
import { definedAt } from "../related";
import { defineRule } from "../rule";

const OF_FACES = /-faces?$/;
const ABOUT_LOOKS = /face|colou?r|font|highlight|fontif|theme|style|palette|bold|italic|scal(?:e|ing)|height/i;

export const unrelatedGroup = defineRule({
  code: "unrelated-group",
  severity: "information",
  doc: {
    what: "Finds an option without a `:group` that falls into a group which is evidently for something else.",
    why: "It joins the last `defgroup` above it, and people look for it in the wrong place.",
    bad: `(defgroup my-faces nil "Faces." :group 'my)\n(defcustom my-delay 2 "Delay." :type 'number)`,
    good: `(defgroup my-faces nil "Faces." :group 'my)\n(defcustom my-delay 2 "Delay." :type 'number :group 'my)`,
  },
  declaration(declaration, { scope, form, text, report }) {
    const { name } = declaration;
    const joined = form && name && isPublished(scope) ? implicitGroup(declaration, form, scope) : undefined;
    const better = joined && name && betterGroup(name.name, declaration, joined, scope);
    if (!better) return;
    report(name, `Without a \`:group\` this joins \`${joined.name}\`, the last group above; \`${better}\` suits it.`, {
      fix: { title: `Add :group '${better}`, edits: [appendKeyword(text, declaration, `:group '${better}`)] },
      related: [definedAt(joined, "It joins this group.")],
    });
  },
});

function betterGroup(name: string, { kind, doc }: Declaration, joined: Definition, scope: Scope): string | undefined {
  const stem = name.replace(/^global-/, "");
  if (hasPrefix(stem, joined.name)) return undefined;
  const [namesake] = scope
    .allLocal("group")
    .filter((group) => offsetOf(group) < offsetOf(joined) && hasPrefix(stem, group.name.replace(/-mode$/, "")))
    .map((group) => group.name)
    .sort((a, b) => b.length - a.length);
  if (namesake === undefined) return undefined;
  if (OF_FACES.test(joined.name))
    return kind === "face" || ABOUT_LOOKS.test(name + (doc?.kind === "string" ? doc.value : "")) ? undefined : namesake;
  // A subgroup may hold any of its parent's names, but not those of its sibling.
  return hasPrefix(joined.name, namesake.replace(/-mode$/, "")) ? undefined : namesake;
}
