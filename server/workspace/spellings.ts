/** Links give a file many paths. The workspace knows it by one, so that it is indexed and edited once. */
import { isAbsolute, join, relative } from "node:path";
import { languageByName } from "../source/language";
import { isWithin } from "../source/paths";
import { realPath } from "./disk/access";
import { isInStore } from "./installations/stores";

export class Spellings {
  readonly #byRealPath = new Map<string, string>();

  /** The same path for every way to a file: by preference the one within `folders`. */
  of(path: string, folders: readonly string[]): string {
    if (!isAbsolute(path)) return path;
    const real = realPath(path);
    const known = this.#byRealPath.get(real);
    if (known !== undefined && (known === path || realPath(known) === real)) return known;
    // The name of a link such as `.emacs` may be all that tells what the file is.
    const chosen = languageByName(real) === languageByName(path) ? preferred(path, real, folders) : path;
    this.#byRealPath.set(real, chosen);
    return chosen;
  }
}

function preferred(path: string, real: string, folders: readonly string[]): string {
  for (const folder of folders) {
    const realFolder = realPath(folder);
    if (isWithin(realFolder, real)) return join(folder, relative(realFolder, real));
  }
  // A checkout that is linked among the installed packages is still a checkout.
  return isInStore(path) ? real : path;
}
