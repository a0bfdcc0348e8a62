/** What the text of a project shows of a name, where the model does not follow the code. */

import { mainFileOf } from "../effects/package";
import { asSymbol, mayBuild, nameTemplatesOf } from "../facts/symbols";
import type { Scope } from "../lisp/scope";
import type { NameTemplate } from "../source/symbols";
import { escapeRegExp } from "../syntax/text";

const INSTALLING_HEAD = String.raw`[^\s()]{0,99}(?:package|require|install|feature|bundle|elpaca|leaf|setup)[^\s()]*`;

/** Whether a file of the project matches, with a pattern that only matches at or near `word`. */
export function projectMatches(word: string, pattern: string, scope: Scope): boolean {
  const regexp = new RegExp(pattern);
  for (const { text } of scope.filesMentioning(word)) if (regexp.test(text)) return true;
  return false;
}

/** The project builds names from a template that this one fits. A bare prefix fits too many to excuse a slip. */
export function isBuiltByProject(name: string, scope: Scope, isSlip = false): boolean {
  for (const file of scope.filesMentioning("intern")) if (builds(scope.inFile(file), name, isSlip)) return true;
  return false;
}

/** One word and then anything, such as "my/%s". */
function isBarePrefix({ pieces: [first = "", ...rest], isOpen }: NameTemplate): boolean {
  return /^\w+[-/:]$/.test(first) && rest.length === Number(!isOpen) && !rest[0];
}

export function builds(home: Scope, name: string, isSlip = false): boolean {
  return nameTemplatesOf(home).some((template) => mayBuild(template, name) && !(isSlip && isBarePrefix(template)));
}

export function timesMentioned(name: string, text: string): number {
  return text.match(new RegExp(`(?<![\\w-])${escapeRegExp(name)}(?![\\w-])`, "g"))?.length ?? 0;
}

/** The project installs or loads a package of this name, or has it in a list of packages. */
export function isNamedAsPackage(name: string, scope: Scope): boolean {
  const before = String.raw`\(${INSTALLING_HEAD}\s+['("]*|(?:packages|pkgs?)[^\s()]{0,99}\)?\s+(?:['\x60]\(|\((?:list|quote)\s)(?:[^()]|\([^()]*\))*?\(?`;
  const pattern = `(?:${before})${asSymbol(name)}`;
  if (scope.role === "configuration") return projectMatches(name, pattern, scope);
  // A package names what a file needs in that file or in its main one.
  const texts = [scope, scope.inFile(mainFileOf(scope))].map((each) => each.textAround(name));
  return texts.some((text) => new RegExp(asSymbol(name)).test(text) && new RegExp(pattern).test(text));
}
