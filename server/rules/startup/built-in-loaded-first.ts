import { isOnElpaToo } from "../../facts/files";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import { placeOf } from "../../startup/frame";
import { startupOf } from "../../startup/startup";
import { mentions } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { lineWords } from "../related";
import { defineRule } from "../rule";

export const builtInLoadedFirst = defineRule({
  code: "built-in-loaded-first",
  severity: "warning",
  doc: {
    what: "Finds a line that loads one of Emacs's own libraries before straight or Elpaca has activated the newer version that the configuration asks for.",
    why: "The old version stays loaded and mixes with the new one's other files. Org then warns of a version mismatch.",
    fileName: "init.el",
    bad: "(require 'org)\n(straight-use-package 'org)",
    good: "(straight-use-package 'org)\n(require 'org)",
  },
  file(_, { scope, report }) {
    if (scope.role !== "configuration") return;
    const { activations, loaded, libraries, world } = startupOf(scope).trace;
    for (const { feature, manager, place, index } of withinAllowance(activations)) {
      const cause = loaded.get(feature);
      if (!cause?.loads || cause.index >= index || cause.form.file !== scope.file) continue;
      // A package brings the newer version of what it needs.
      const mayBeActive = activations.some(
        (other) =>
          other.index <= cause.index &&
          (other.feature.startsWith(feature) || libraries.closureOf(other.feature).has(feature)),
      );
      if (mayBeActive || !world.has("feature", cause.loads, ["emacs"]) || !isReplaced(feature, scope)) continue;
      report(
        cause.form.inFile(placeOf(cause).span),
        `This loads Emacs's own \`${feature}\` before ${manager} activates the newer one (${lineWords(place, scope.file)}); move it into that declaration, or after it.`,
        { related: [{ ...place, message: `${manager} activates \`${feature}\` for this.` }] },
      );
    }
  },
});

/** It is published apart from Emacs too, and no recipe says to keep to the one that is built in. */
function isReplaced(feature: string, scope: Scope): boolean {
  const [file] = scope.world.filesWith("feature", feature, ["emacs"]);
  const home = file && scope.inFile(file);
  return (
    home !== undefined &&
    (home.header.hasRequirements || isOnElpaToo(home)) &&
    !projectHas("built-in", scope, ({ form }) => form.datum !== undefined && mentions(form.datum, feature))
  );
}
