/** Which init files Emacs takes, chosen as startup.el chooses them. */
import { basename, dirname, join, resolve } from "node:path";
import { emacsHome, isSamePath } from "../../source/paths";
import { exists, realPath } from "../disk/access";

export interface UserInit {
  /** `user-emacs-directory`, which need not exist. */
  readonly folder: string;
  readonly earlyInit: string | undefined;
  readonly init: string | undefined;
  /** The other init files that are there. Emacs loads none of them by itself. */
  readonly hidden: readonly string[];
}

/** In the order in which `load` tries them. A compiled file stands for its source. */
function loadable(stem: string): string[] {
  const sources = [`${stem}.el`, stem].filter(exists);
  return sources.length > 0 ? sources : [`${stem}.elc`].filter(exists);
}

/** `.emacs` and its other spellings in a home folder. The first one counts. */
export function dotEmacsIn(home: string, platform = process.platform): string[] {
  return (platform === "win32" ? [".emacs", "_emacs"] : [".emacs"]).flatMap((name) => loadable(join(home, name)));
}

/** For this machine's Emacs, started without options. Undefined for a user without a home. */
export function userInit(environment = process.env, platform = process.platform): UserInit | undefined {
  const given = emacsHome(environment, platform);
  if (given === undefined) return undefined;
  const home = resolve(given);
  const [usual, xdg] = [join(home, ".emacs.d"), resolve(environment.XDG_CONFIG_HOME || join(home, ".config"), "emacs")];
  const dots = dotEmacsIn(home, platform);
  const hasDot = platform === "win32" ? dots.length > 0 : exists(join(home, ".emacs"));
  const folder = exists(usual) || hasDot || !exists(xdg) ? usual : xdg;
  const [earlyInit] = loadable(join(folder, "early-init"));
  const [init] = [...(folder === usual ? dots : []), ...loadable(join(folder, "init"))];
  const all = [usual, xdg].flatMap((each) => ["early-init", "init"].flatMap((name) => loadable(join(each, name))));
  const taken = [earlyInit, init].flatMap((path) => (path ? realPath(path) : []));
  return { folder, earlyInit, init, hidden: [...dots, ...all].filter((path) => !taken.includes(realPath(path))) };
}

/** The home folder whose `.emacs.d` this is, under that name or through a link. */
function homeAbove(folder: string): string | undefined {
  if (basename(folder) === ".emacs.d") return dirname(folder);
  const home = emacsHome();
  return home && isSamePath(realPath(join(home, ".emacs.d")), realPath(folder)) ? resolve(home) : undefined;
}

/** The file outside a configuration's folder that Emacs loads in place of its init.el. */
export function dotEmacsOf(folder: string): string | undefined {
  const home = homeAbove(folder);
  return home && dotEmacsIn(home)[0];
}
