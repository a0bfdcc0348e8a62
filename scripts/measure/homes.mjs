// A home is someone's configuration with their packages, laid out as in their home folder.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

const INIT_FOLDERS = [".emacs.d", ".config/emacs", ".config/doom"];
const INIT_FILES = ["init.el", "init.org", "config.org", "settings.org"];

export function homesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? [join(folder, entry.name)] : [],
  );
}

/** The environment of a user whose home it is. */
export function environmentAt(home) {
  return { ...process.env, HOME: home, XDG_CONFIG_HOME: join(home, ".config") };
}

/** From the home. */
export function initFilesOf(home) {
  const names = INIT_FOLDERS.flatMap((folder) => INIT_FILES.map((name) => join(folder, name)));
  return [".emacs", ...names].filter((name) => existsSync(join(home, name)));
}
