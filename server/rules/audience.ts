/** Whom a file's code is for: other people's Customize buffers, or older releases of Emacs. */
import { dirname } from "node:path";
import { isPublished, packageOf } from "../effects/package";
import type { Scope } from "../lisp/scope";
import { projectHas } from "../names/appearances";

/** Emacs reads these once, as it starts, so a file that sets one is an init file in all but name. */
const START_UP_OPTIONS = ["inhibit-startup-screen", "inhibit-startup-message", "initial-buffer-choice"];

/** Other people will browse its groups and edit its options: it is published, and no module of a starter kit. */
export function isBrowsed(scope: Scope): boolean {
  if (!isPublished(scope)) return false;
  const { hasRequirements, version } = packageOf(scope);
  if (hasRequirements || version !== undefined) return true;
  const folder = dirname(scope.file.path);
  return !START_UP_OPTIONS.some((name) =>
    projectHas(name, scope, ({ form, manner }) => manner === "set" && dirname(form.file.path) === folder),
  );
}

/** A package's tests use old and wrong names on purpose. */
export function isTest(scope: Scope): boolean {
  return scope.role !== "configuration" && !isPublished(scope);
}
