/** Which of the folders that a client names are the user's work, and which are only libraries. */

import { join } from "node:path";
import { isWithin } from "../source/paths";
import { exists, realPath } from "../workspace/disk/access";
import type { EditorEmacs } from "../workspace/installations/editor";
import {
  checkoutAround,
  holdsInstalledPackages,
  isEmacsLibrary,
  isInStore,
  isInstalledPackage,
} from "../workspace/installations/stores";
import type { Client } from "./client";

export interface Folders {
  readonly own: readonly string[];
  readonly libraries: readonly string[];
}

/** The first is the project that the editor was started for. */
export function sortFolders(named: readonly string[], client: Client, { packageUserDir }: EditorEmacs): Folders {
  const own: string[] = [];
  const libraries: string[] = [];
  for (const [index, folder] of named.entries()) {
    const real = realPath(folder);
    const isInstalled = isInStore(real) || (packageUserDir !== undefined && isWithin(realPath(packageUserDir), real));
    const isLibrary =
      index === 0
        ? isInstalled && checkoutAround(real) === undefined && !exists(join(real, ".git"))
        : client.namesLoadPath ||
          isInstalled ||
          isInStore(folder) ||
          [isEmacsLibrary, isInstalledPackage, holdsInstalledPackages].some((test) => test(real));
    if (isLibrary) libraries.push(folder);
    else if (!own.some((other) => realPath(other) === real)) own.push(folder);
  }
  const isOwn = (folder: string): boolean =>
    !isInStore(realPath(folder)) && own.some((project) => isWithin(realPath(project), realPath(folder)));
  return { own, libraries: libraries.filter((folder) => holdsInstalledPackages(folder) || !isOwn(folder)) };
}
