import { nearMiss } from "../../emacs/spelling";
import { isMode } from "../../model/declarations";
import type { LocalEntry } from "../../model/local-entries";
import { isName, symbolName } from "../../syntax/datum";
import { replace } from "../../syntax/text";
import { didYouMean, rewrite, safe } from "../fixes";
import { type Check, defineRule } from "../rule";

export const badModeEntry = defineRule({
  code: "bad-mode-entry",
  severity: "warning",
  doc: {
    what: "Finds a `mode:` entry that names no mode, or a minor mode where it displaces the major one.",
    why: "Emacs adds `-mode` to the name, and takes a block's last `mode:` for the major mode.",
    fileName: "notes.txt",
    bad: "-*- mode: text-mode -*-",
    good: "-*- mode: text -*-",
  },
  file({ entries }, check) {
    for (const entry of entries) {
      if (entry.name === "mode") checkName(entry, check);
      else if (entry.name === "major-mode" && isName(entry.value) && entry.place !== "directory") {
        const edits = [replace(entry.nameSpan, "mode"), replace(entry.value, entry.value.name.replace(/-mode$/, ""))];
        check.report(
          entry.nameSpan,
          "Setting `major-mode` does not turn the mode on, and Emacs asks about it; use `mode`.",
          { fix: { title: "Use mode", edits } },
        );
      }
    }
    const modes = entries.filter(({ name, place }) => name === "mode" && place !== "directory");
    const last = modes.findLast(({ value }) => !symbolName(value)?.endsWith("-minor"));
    if (last && modes.every(({ place }) => place === "block")) checkIsMajor(last, check);
  },
});

function checkName({ value }: LocalEntry, { scope, report }: Check): void {
  if (value.kind !== "symbol") {
    report(value, "`mode` takes a bare name, such as `text`; Emacs signals an error.", {
      severity: "error",
      fix: value.kind === "string" ? rewrite(value, value.value) : undefined,
    });
    return;
  }
  const mode = `${value.name.toLowerCase()}-mode`;
  if (scope.mayExist("function", mode)) return;
  if (mode.endsWith("-mode-mode")) {
    report(value, `Emacs adds \`-mode\` itself, so it looks for \`${mode}\`.`, {
      fix: safe(rewrite(value, value.name.slice(0, -"-mode".length))),
    });
    return;
  }
  // Short names are alike by chance, and most modes come from packages that may not be installed here.
  const modes = [...scope.names("function")]
    .filter((name) => name.endsWith("-mode"))
    .map((name) => name.slice(0, -"-mode".length));
  const suggestion = value.name.length >= 6 ? nearMiss(value.name.toLowerCase(), modes) : undefined;
  if (suggestion)
    report(value, `There is no \`${mode}\`, so Emacs ignores this.${didYouMean(suggestion)}`, {
      fix: rewrite(value, suggestion),
    });
}

function checkIsMajor({ nameSpan, value }: LocalEntry, { scope, report }: Check): void {
  const mode = `${symbolName(value)?.toLowerCase()}-mode`;
  const declaration = scope.find("function", mode)?.declaration;
  if (!declaration || !isMode(declaration)) return;
  const fix = { title: "Turn it on with eval", edits: [replace(nameSpan, "eval"), replace(value, `(${mode} 1)`)] };
  report(value, `Emacs runs the minor mode \`${mode}\` in place of a major mode; use \`eval: (${mode} 1)\`.`, { fix });
}
