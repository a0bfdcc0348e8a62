/** Telling the folders of installed code from those that people work in. */
import { basename, join } from "node:path";
import { exists, namesIn } from "../disk/access";
import { workTreeOf } from "../disk/repository";

/** Where package managers and systems put what they install. */
const STORE =
  /[\\/](?:elpa(?:-src|-\d[\d.]*)?|\.cask|\.eask|\.eldev|straight[\\/](?:build[^\\/]*|repos)|elpaca[\\/](?:builds|repos|sources)|(?<!\.local[\\/])share[\\/]emacs)(?:[\\/]|$)/;

export function isInStore(path: string): boolean {
  return STORE.test(path);
}

/** People do work in the clones that straight, elpaca and package-vc make. */
export function checkoutAround(path: string): string | undefined {
  const top = isInStore(path) ? workTreeOf(path) : undefined;
  return top !== undefined && isInStore(top) ? top : undefined;
}

/** The parts of a folder's name such as `dash-2.19.1`. The version is empty where there is none. */
export function packageOf(folder: string): { name: string; version: string } {
  const [, name = "", version = ""] = /^(.*?)(?:-(\d[\w.]*))?$/s.exec(basename(folder)) ?? [];
  return { name, version };
}

/** As package.el leaves it. */
export function isInstalledPackage(folder: string): boolean {
  const { name, version } = packageOf(folder);
  return version !== "" && exists(join(folder, `${name}-pkg.el`));
}

/** A `package-user-dir`, whatever its name. */
export function holdsInstalledPackages(folder: string): boolean {
  return (
    /^elpa(?:-|$)/.test(basename(folder)) || namesIn(folder).some((name) => isInstalledPackage(join(folder, name)))
  );
}

export function isEmacsLibrary(folder: string): boolean {
  return ["simple", "subr"].every((name) =>
    [".el", ".el.gz", ".elc"].some((suffix) => exists(join(folder, name + suffix))),
  );
}
