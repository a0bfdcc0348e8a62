/** Finds the manuals that packages and Emacs ship. */
import { basename, dirname, join } from "node:path";
import { type Manual, orgHeadings, readInfo, readTexinfo } from "../emacs/manuals";
import type { World } from "../lisp/scope";
import { foldersAbove } from "../source/paths";
import { attempt, exists, stampOf } from "./disk/access";
import { readText } from "./disk/read-text";

const DOCUMENT_FOLDERS = ["", "doc", "docs", "man", "manual", "info"];
const ENDINGS = [".info", ".info.gz", ".texi", ".texinfo"];
/** From Emacs's lisp folder: in a build tree, under a prefix, and as Debian has it. */
const EMACS_FOLDERS = ["../info", "../../../info/emacs", "../../../info"];
/** Sources lie at most this far below the top of their package, as in src/elisp. */
const SOURCE_DEPTH = 3;

const cache = new Map<string, { stamp: string; manual: Manual }>();

/** The manual that "(NAME)" stands for in the file at `path`. */
export function findManual(name: string, path: string, world: World, emacsFolder?: string): Manual | undefined {
  const stem = name.replace(/\.info$/, "");
  if (!/^\w[\w.+-]*$/.test(stem)) return undefined;
  const own = manualIn(foldersNear(path), stem);
  // A package's manual is not the older or newer one that Emacs ships under the same name.
  if (own || world.has("feature", stem, ["workspace"])) return own;
  const [installed] = world.filesWith("feature", stem, ["package"]);
  if (installed) return manualIn([dirname(installed.path)], stem);
  return manualIn(emacsFolder === undefined ? [] : EMACS_FOLDERS.map((folder) => join(emacsFolder, folder)), stem);
}

function foldersNear(path: string): string[] {
  const above = [...foldersAbove(path)].slice(0, SOURCE_DEPTH);
  const top = above.findIndex((folder) => exists(join(folder, ".git")));
  return (top < 0 ? above : above.slice(0, top + 1)).flatMap((folder) =>
    DOCUMENT_FOLDERS.map((inner) => join(folder, inner)),
  );
}

/** All its forms together: any of them may be the newest. */
function manualIn(folders: readonly string[], stem: string): Manual | undefined {
  const read = (endings: readonly string[]): Manual[] =>
    folders.flatMap((folder) => endings.flatMap((ending) => readManual(join(folder, stem + ending)) ?? []));
  const forms = read(ENDINGS);
  if (forms.length === 0) return undefined;
  return {
    nodes: [...new Set([...forms, ...read([".org"])].flatMap(({ nodes }) => nodes))],
    isComplete: forms.every(({ isComplete }) => isComplete),
  };
}

function readManual(path: string): Manual | undefined {
  const stamp = stampOf(path);
  if (stamp === "") return undefined;
  const known = cache.get(path);
  if (known?.stamp === stamp) return known.manual;
  const text = textOf(path) ?? "";
  const manual = path.endsWith(".org")
    ? { nodes: orgHeadings(text), isComplete: false }
    : /\.texi(?:nfo)?$/.test(path)
      ? readTexinfo(text, (included) => textOf(join(dirname(path), basename(included))))
      : readInfo(text);
  cache.set(path, { stamp, manual });
  return manual;
}

function textOf(path: string): string | undefined {
  const decoded = attempt(() => readText(path));
  return decoded?.obstacle ? undefined : decoded?.text;
}
