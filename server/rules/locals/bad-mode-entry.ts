import { didYouMean, nearMiss } from "../../emacs/spelling";
import { functionOf } from "../../facts/functions";
import type { Scope } from "../../lisp/scope";
import type { LocalEntry } from "../../locals/local-entries";
import { isUnknown } from "../../names/kinds";
import { type Datum, isName, symbolName } from "../../syntax/datum";
import { replace } from "../../syntax/text";
import { rewrite, safe } from "../fixes";
import { type Check, defineRule } from "../rule";

export const badModeEntry = defineRule({
  code: "bad-mode-entry",
  severity: "warning",
  doc: {
    what: "Finds a `mode:` entry or a section of .dir-locals.el that names no mode, or a minor mode where it displaces the major one.",
    why: "Emacs adds `-mode` to the name, and takes a block's last `mode:` for the major mode.",
    fileName: "notes.txt",
    bad: "-*- mode: text-mode -*-",
    good: "-*- mode: text -*-",
  },
  file({ entries, modes: sectionModes = [] }, check) {
    for (const mode of sectionModes) checkSectionMode(mode, check);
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
  if (!isUnknown("function", mode, scope)) return;
  if (mode.endsWith("-mode-mode")) {
    report(value, `Emacs adds \`-mode\` itself, so it looks for \`${mode}\`.`, {
      fix: safe(rewrite(value, value.name.slice(0, -"-mode".length)), !isUnknown("function", value.name, scope)),
    });
    return;
  }
  const suggestion = similarMode(value.name.toLowerCase(), scope);
  if (suggestion)
    report(value, `There is no \`${mode}\`, so Emacs ignores this.${didYouMean(suggestion)}`, {
      fix: rewrite(value, suggestion),
    });
}

function checkSectionMode(mode: Datum, { scope, report }: Check): void {
  if (!isName(mode) || !isUnknown("function", mode.name, scope)) return;
  const stem = scope.isFunction(`${mode.name}-mode`) ? mode.name : similarMode(mode.name.replace(/-mode$/, ""), scope);
  if (stem)
    report(mode, `There is no mode \`${mode.name}\`, so this section never applies.${didYouMean(`${stem}-mode`)}`, {
      fix: rewrite(mode, `${stem}-mode`),
    });
}

/** Takes and gives a name without `-mode`. */
function similarMode(stem: string, scope: Scope): string | undefined {
  // Short names are alike by chance, and most modes come from packages that may not be installed here.
  if (stem.length < 6) return undefined;
  const modes = [...scope.names("function")].filter((name) => name.endsWith("-mode"));
  return nearMiss(
    stem,
    modes.map((name) => name.slice(0, -"-mode".length)),
  );
}

function checkIsMajor({ nameSpan, value }: LocalEntry, { scope, report }: Check): void {
  const mode = `${symbolName(value)?.toLowerCase()}-mode`;
  if (!functionOf(mode, scope)?.isMode) return;
  const fix = { title: "Turn it on with eval", edits: [replace(nameSpan, "eval"), replace(value, `(${mode} 1)`)] };
  report(value, `Emacs runs the minor mode \`${mode}\` in place of a major mode; use \`eval: (${mode} 1)\`.`, { fix });
}
