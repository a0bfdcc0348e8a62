/** Which links an edit may follow. */
import { dirname, join } from "node:path";
import { foldersAbove, isWithin } from "../../source/paths";
import { realPath } from "./access";
import { homeFolder } from "./home";
import { workTreeOf } from "./repository";

/** Where the user keeps their configuration, if `tree` is their Emacs folder and its init file leads there. */
function dotfilesOf(tree: string): string | undefined {
  const home = homeFolder();
  const folders = home
    ? [join(home, ".emacs.d"), join(process.env.XDG_CONFIG_HOME || join(home, ".config"), "emacs")]
    : [];
  return folders.map(realPath).includes(tree) ? workTreeOf(dirname(realPath(join(tree, "init.el")))) : undefined;
}

/** The way from `folder` down to `path` takes a link from within a git work tree to a place outside it. */
function leavesWorkTree(folder: string, path: string): boolean {
  const steps = [path, ...foldersAbove(path)].filter((step) => step !== folder && isWithin(folder, step));
  return steps.some((step) => {
    const [from, to] = [realPath(dirname(step)), realPath(step)];
    if (dirname(to) === from) return false;
    // The work tree of a submodule is part of that of the project.
    const trees = [workTreeOf(from), workTreeOf(realPath(folder))].flatMap((tree) => tree ?? []);
    return trees.length > 0 && !trees.some((tree) => isWithin(tree, to) || isWithin(dotfilesOf(tree) ?? tree, to));
  });
}

/** It was only found, through a link that leaves the work tree. `named` has the files and folders that were asked for. */
export function isLinkedFromOutside(path: string, named: readonly string[]): boolean {
  const real = realPath(path);
  if (real === path) return false;
  const folders = named.filter((folder) => isWithin(folder, path));
  const leaves = folders.length > 0 && folders.every((folder) => leavesWorkTree(folder, path));
  return leaves && !named.some((each) => isWithin(realPath(each), real));
}
