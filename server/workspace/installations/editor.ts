/** What an editor has told us of the user's Emacs. It counts for more than anything that we could guess. */
import { isAbsolute, resolve } from "node:path";
import { expandEmacsHome } from "../../source/paths";

export interface EditorEmacs {
  readonly version?: string;
  readonly lispDirectory?: string;
  readonly loadPath: readonly string[];
  readonly packageUserDir?: string;
  readonly userEmacsDirectory?: string;
  /** The workspace folders that turned out to be libraries, or folders full of them. */
  readonly namedFolders: readonly string[];
}

export const NO_EDITOR: EditorEmacs = { loadPath: [], namedFolders: [] };

function folderOf(given: unknown): string | undefined {
  const path = typeof given === "string" ? expandEmacsHome(given) : "";
  return isAbsolute(path) ? resolve(path) : undefined;
}

/** From the `emacs` of `initializationOptions`. What is of no use, such as nil in a `load-path`, is left out. */
export function readEditorEmacs(given: unknown): EditorEmacs {
  const { version, lispDirectory, loadPath, packageUserDir, userEmacsDirectory } = Object(given);
  return {
    version: typeof version === "string" ? version : undefined,
    lispDirectory: folderOf(lispDirectory),
    loadPath: Array.isArray(loadPath) ? loadPath.flatMap((entry) => folderOf(entry) ?? []) : [],
    packageUserDir: folderOf(packageUserDir),
    userEmacsDirectory: folderOf(userEmacsDirectory),
    namedFolders: [],
  };
}
