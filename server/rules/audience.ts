/** Whom a file's code is for: other people's Customize buffers, or older releases of Emacs. */
import { dirname } from "node:path";
import { isPublished, packageOf } from "../effects/package";
import { majorVersion } from "../emacs/versions";
import type { Scope } from "../lisp/scope";
import { projectNames } from "./known-names";

/** Emacs reads these once, as it starts, so a file that sets one is an init file in all but name. */
const START_UP_OPTIONS = ["inhibit-startup-screen", "inhibit-startup-message", "initial-buffer-choice"];

/** Other people will browse its groups and edit its options: it is published, and no module of a starter kit. */
export function isBrowsed(scope: Scope): boolean {
  if (!isPublished(scope)) return false;
  const { hasRequirements, version } = packageOf(scope);
  if (hasRequirements || version !== undefined) return true;
  const folder = dirname(scope.file.path);
  return !START_UP_OPTIONS.some((name) =>
    [...scope.filesMentioning(name)].some(
      ({ path, text }) => dirname(path) === folder && new RegExp(`^ *\\(setq ${name}\\s`, "m").test(text),
    ),
  );
}

/** How a configuration says which Emacs it needs: it refuses an older one. */
const MINIMUMS: readonly (readonly [word: string, pattern: RegExp])[] = [
  ["emacs-major-version", /\(< emacs-major-version (\d\d)\)\s+\((?:user-)?error\s/],
  ["emacs-version", /\(version< emacs-version "(\d\d)[\d.]*"\)\s+\((?:user-)?error\s/],
  ["minver", /\(minver\s+"(\d\d)[\d.]*"/],
];

/** The oldest release that the file's package or configuration says that it runs on. */
export function statedMinimum(scope: Scope): number | undefined {
  if (scope.role !== "configuration") return packageOf(scope).emacs;
  const stated = MINIMUMS.flatMap(([word, pattern]) =>
    [...scope.filesMentioning(word)].flatMap((file) => {
      const release = pattern.exec(file.text)?.[1];
      return release && scope.inFile(file).role === "configuration" ? [Number(release)] : [];
    }),
  );
  const named = scope
    .askForNames((now) => projectNames("variable", now).filter((name) => /emacs-min(?:imum)?-version$/.test(name)))
    .map((name) => scope.find("variable", name)?.value)
    .flatMap((value) => (value?.kind === "string" ? (majorVersion(value.value) ?? []) : []));
  const all = [...stated, ...named];
  return all.length > 0 ? Math.max(...all) : packageOf(scope).emacs;
}

/** A package's tests use old and wrong names on purpose. */
export function isTest(scope: Scope): boolean {
  return scope.role !== "configuration" && !isPublished(scope);
}
