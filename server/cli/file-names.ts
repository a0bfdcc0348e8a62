/** How files are named in output. */

import { relative, resolve, sep } from "node:path";
import { isWithin } from "../source/paths";
import { realPath } from "../workspace/disk/access";
import { workTreeOf } from "../workspace/disk/repository";

export function displayName(path: string, folder = process.cwd()): string {
  return relative(folder, path).replaceAll(sep, "/") || ".";
}

/** Git and GitHub follow no links. */
export function nameForGit(path: string, folder: string): string {
  const real = realPath(path);
  return displayName(isWithin(folder, real) ? real : path, folder);
}

/** A checkout that was made without git has no `.git`. */
function repositoryTop(): string {
  const checkout = realPath(resolve(process.env.GITHUB_WORKSPACE ?? "."));
  return workTreeOf(process.cwd()) ?? (isWithin(checkout, process.cwd()) ? checkout : process.cwd());
}

/** GitHub takes paths from the repository's top, wherever the step ran. SARIF has other readers too. */
export function namerFor(format: string): (path: string) => string {
  const isForGitHub = format === "github" || (format === "sarif" && process.env.GITHUB_WORKSPACE !== undefined);
  if (!isForGitHub) return (path) => displayName(path);
  const top = repositoryTop();
  return (path) => nameForGit(path, top);
}
