import { hasKeyword, isMode } from "../../effects/declarations";
import { isPublished, packageOf } from "../../effects/package";
import type { Definition } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { fileHas } from "../../names/appearances";
import type { Form } from "../../source/source-file";
import { isNil } from "../../syntax/datum";
import { defineRule } from "../rule";

export const modeNotRestored = defineRule({
  code: "mode-not-restored",
  severity: "information",
  doc: {
    what: "Finds a package's global minor mode that has neither an autoload cookie nor a `:require`.",
    why: "Customize saves it as on, but at the next start nothing loads the file first, and the mode's function never runs.",
    fileName: "my.el",
    bad: `;; Package-Requires: ((emacs "28.1"))\n(define-minor-mode my-mode "Toggle it." :global t :group 'tools)`,
    good: `;; Package-Requires: ((emacs "28.1"))\n;;;###autoload\n(define-minor-mode my-mode "Toggle it." :global t :group 'tools)`,
  },
  declaration(declaration, { scope, form, report }) {
    const { name, definesOption, value, call } = declaration;
    if (!name || !isMode(declaration) || !definesOption || call.list !== form?.datum || form.chunk.autoloaded) return;
    if (hasKeyword(declaration, ":require") || hasKeyword(declaration, ":initialize") || (value && !isNil(value)))
      return;
    if (name.name.includes("--") || hasKeyword(declaration, ":interactive") || !isPublished(scope)) return;
    // A file that autoloads another of its modes is installed with autoloads, whatever its header says.
    const hasAutoloads = packageOf(scope).hasRequirements || scope.allLocal("option").some(isAutoloadedMode);
    if (!hasAutoloads || scope.isPreloaded(scope.file) || isHandledByPackage(name.name, form, scope)) return;
    // Without a body it is a flag, which has its saved value by the time that the file's code reads it.
    if (declaration.body.length === 0 && fileHas(name.name, scope, (each) => each.form !== form)) return;
    report(name, "Saved in Customize, this mode is off again at the next start; put `;;;###autoload` above it.");
  },
});

function isAutoloadedMode({ declaration, form }: Definition): boolean {
  return declaration !== undefined && isMode(declaration) && form.chunk.autoloaded;
}

/** The file turns the mode on itself, or autoloads it by hand. */
function isHandledByPackage(mode: string, own: Form, scope: Scope): boolean {
  return fileHas(mode, scope, ({ form, before }) => form !== own && (before === "" || before === "autoload"));
}
