import { isPublished } from "../../effects/package";
import { brief, print, printString } from "../../syntax/printer";
import { match } from "../../types/match";
import type { Type } from "../../types/type";
import type { Related } from "../related";
import { type Check, defineRule } from "../rule";

export const unreachableAlternative = defineRule({
  code: "unreachable-alternative",
  severity: "warning",
  doc: {
    what: "Finds an alternative of a `choice` that repeats an earlier value or tag, or whose value an earlier one matches.",
    why: "Customize shows the first alternative that fits, so the later one never appears as the current value.",
    bad: `(defcustom my-pace nil "Pace." :type '(choice (other :tag "Fast" t) (const nil)))`,
    good: `(defcustom my-pace nil "Pace." :type '(choice (const nil) (other :tag "Fast" t)))`,
  },
  type({ type }, { scope, report }) {
    if (type.matching() !== "choice" || type.rest.length === 0 || !isPublished(scope)) return;
    const children = type.children();
    const values = new Map<string, Type>();
    const tags = new Map<string, Type>();
    const open: Type[] = [];
    for (const [index, child] of children.entries()) {
      // What a program builds may repeat itself harmlessly.
      if (child.source.computed && type.source.computed) continue;
      const isOther = child.name?.name === "other";
      const value =
        (child.matching() === "const" || (isOther && child.value)) && !child.get(":match") && !child.has(":inline")
          ? print(child.constant)
          : "…";
      const tag = child.own(":tag");
      const label = tag?.kind === "string" ? (child.own(":menu-tag") ? "" : tag.value) : "";
      if (values.has(value) && !value.includes("…"))
        report(
          child.source,
          `An earlier alternative has the value \`${brief(child.constant)}\` too, so Customize never shows this one.`,
          { related: earlier(values.get(value)) },
        );
      else if (tag && label !== "" && tags.has(label))
        report(
          tag,
          `An earlier alternative is labelled ${printString(label)} too, so the menu cannot tell them apart.`,
          { related: earlier(tags.get(label)) },
        );
      else if (value !== "…" && !isOther) checkCovered(child, open, report);
      if (child.matching() !== "const") open.push(child);
      if (!values.has(value)) values.set(value, child);
      if (!tags.has(label)) tags.set(label, child);
      if (child.matching() === "anything" && !child.get(":match") && index < children.length - 1) {
        const message = `\`${child.name?.name}\` matches anything, so Customize never shows the alternatives after it; put it last.`;
        report(child.name ?? child.source, message, { severity: isOther ? "warning" : "information" });
        return;
      }
    }
  },
});

function earlier(alternative: Type | undefined): Related[] {
  return alternative ? [{ span: alternative.source, message: "This is the earlier one." }] : [];
}

/** Only a hint: the menu still offers the constant, though its label never shows afterwards. */
function checkCovered(constant: Type, before: readonly Type[], report: Check["report"]): void {
  const cover = before.find((type) => !type.has(":inline") && match(type, constant.constant).verdict === true);
  if (cover)
    report(
      constant.source,
      `The earlier \`${cover.name?.name}\` matches \`${brief(constant.constant)}\` too, so Customize shows that one; put this first.`,
      { severity: "hint", related: earlier(cover) },
    );
}
