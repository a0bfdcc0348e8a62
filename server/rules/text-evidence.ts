/** What the text of a project shows of a name, where the model does not follow the code. */
import { mainFileOf } from "../effects/package";
import type { Scope } from "../lisp/scope";
import type { SourceFile } from "../source/source-file";
import { Slot } from "../syntax/memo";
import { escapeRegExp } from "../syntax/text";

const INSTALLING_HEAD = String.raw`[^\s()]*(?:package|require|install|feature|bundle|elpaca|leaf|setup)[^\s()]*`;
function asSymbol(name: string): string {
  return String.raw`(?<![^\s('\x60,"])${escapeRegExp(name)}(?![^\s()"])`;
}

/** Whether a file of the project matches, with a pattern that only matches at or near `word`. */
export function projectMatches(word: string, pattern: string, scope: Scope): boolean {
  const regexp = new RegExp(pattern);
  for (const { text } of scope.filesMentioning(word)) if (regexp.test(text)) return true;
  return false;
}

/** The project builds names from a template that this one fits. A bare prefix fits too many to excuse a slip. */
export function isBuiltByProject(name: string, scope: Scope, isSlip = false): boolean {
  for (const file of scope.filesMentioning("intern")) if (builds(file, name, isSlip)) return true;
  return false;
}

/** What a call of `intern` builds names from. */
export interface NameTemplate {
  /** The text around the parts that vary. */
  readonly pieces: readonly string[];
  readonly pattern: RegExp;
}

/** These endings are mostly put on to find a name, and would fit any slip. */
const TOO_GENERAL = /^(?:.{0,3}|(?:-mode)?(?:-hook|-map|-face|-theme)?)$/;
/** One word and then anything, such as "my/%s". */
const BARE_PREFIX = /^\^\w+(?:-|\\\/|:)(?:\.\+\$)?$/;
const TEMPLATES = new Slot<readonly NameTemplate[]>();

export function nameTemplatesOf(file: SourceFile): readonly NameTemplate[] {
  const find = (): NameTemplate[] =>
    [...file.text.matchAll(/\(intern(?:-soft)?\s+\((format|concat)\s+"([^"]+)"/g)].map(([, head, text = ""]) => {
      const pieces = text.split(/%[sSd]/);
      return { pieces, pattern: new RegExp(`^${pieces.map(escapeRegExp).join(".+")}${head === "format" ? "$" : ""}`) };
    });
  return TEMPLATES.get(file) ?? TEMPLATES.set(file, find());
}

export function builds(file: SourceFile, name: string, isSlip = false): boolean {
  return nameTemplatesOf(file).some(
    ({ pieces, pattern }) =>
      pattern.test(name) && !TOO_GENERAL.test(pieces.join("")) && !(isSlip && BARE_PREFIX.test(pattern.source)),
  );
}

export function timesMentioned(name: string, text: string): number {
  return text.match(new RegExp(`(?<![\\w-])${escapeRegExp(name)}(?![\\w-])`, "g"))?.length ?? 0;
}

export function isMentionedIn({ text }: SourceFile, name: string): boolean {
  return text.includes(name) && new RegExp(asSymbol(name)).test(text);
}

/** The project installs or loads a package of this name, or has it in a list of packages. */
export function isNamedAsPackage(name: string, scope: Scope): boolean {
  const before = String.raw`\(${INSTALLING_HEAD}\s+['("]*|(?:packages|pkgs?)[^\s()]*\)?\s+(?:['\x60]\(|\((?:list|quote)\s)(?:[^()]|\([^()]*\))*?\(?`;
  const pattern = `(?:${before})${asSymbol(name)}`;
  if (scope.role === "configuration") return projectMatches(name, pattern, scope);
  // A package names what a file needs in that file or in its main one.
  const texts = [scope, scope.inFile(mainFileOf(scope))].map((each) => each.textAround(name));
  return texts.some((text) => new RegExp(asSymbol(name)).test(text) && new RegExp(pattern).test(text));
}
