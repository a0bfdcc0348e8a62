/** Which Emacs a project says that it needs. */
import { packageOf } from "../effects/package";
import { majorVersion } from "../emacs/versions";
import type { Scope } from "../lisp/scope";
import { projectNames } from "./similar";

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
