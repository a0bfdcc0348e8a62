/** Which files are Emacs Lisp. */
import { memoized } from "../syntax/memo";

/** In an "other" file, only the local variables concern us. */
export type Language = "lisp" | "dir-locals" | "other";

export function baseNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replace(/(?<=\.el)\.gz$/, "");
}

export function isOrgPath(path: string): boolean {
  return /\.org$/i.test(path);
}

export const featureOf = memoized((path) => baseNameOf(path).replace(/\.(?:el|org)$/, ""));

export function languageByName(path: string): Language {
  const name = baseNameOf(path);
  if (/^[._]dir-locals(?:-2)?\.el$/.test(name)) return "dir-locals";
  return /\.el$|^[._](?:emacs|gnus|spacemacs|viper)$/i.test(name) ? "lisp" : "other";
}

/** An Org file counts as the Lisp in its blocks. `editorSaysLisp` only settles a name without an extension. */
export function languageOf(path: string, text: string, editorSaysLisp = false): Language {
  const named = languageByName(path);
  if (named !== "other") return named;
  if (isOrgPath(path)) return "lisp";
  const top = text.slice(0, 400).split("\n", 2).join("\n");
  const saysLisp = /-\*-\s*(?:emacs-lisp\s*-\*-|(?:.*[\s;])?mode:\s*emacs-lisp[\s;-])/i.test(top);
  const isScript = /^#!.*\bemacs\b.*(?:--script|-x)/.test(top);
  return saysLisp || isScript || (editorSaysLisp && !/.\.\w+$/.test(baseNameOf(path))) ? "lisp" : "other";
}

/** The feature that loads a file. Some of CEDET's have their folder in it, and would otherwise pass for Emacs's own. */
export function libraryAt(path: string): string {
  const inCedet = /[\\/]cedet[\\/]((?:semantic|srecode|ede)[\\/].*)\.el(?:\.gz)?$/.exec(path)?.[1];
  return inCedet?.replaceAll("\\", "/") ?? featureOf(path);
}

/** A file of autoloads, which only makes the names of others known. */
export function isAutoloads(feature: string): boolean {
  return /(?:loaddefs|-autoloads|^ldefs-boot)$/.test(feature);
}
