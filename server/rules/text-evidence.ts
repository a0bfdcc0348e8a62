/** What the text of a project shows of a name, where the model does not follow the code. */
import { mainFileOf } from "../effects/package";
import type { Scope } from "../lisp/scope";
import type { SourceFile } from "../source/source-file";
import { Slot } from "../syntax/memo";
import { escapeRegExp } from "../syntax/text";

const INSTALLING_HEAD = String.raw`[^\s()]{0,99}(?:package|require|install|feature|bundle|elpaca|leaf|setup)[^\s()]*`;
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
  /** Anything may follow the last piece. */
  readonly isOpen: boolean;
}

/** Something must stand between each two pieces. A regexp for that would try every way to divide the name. */
export function fitsTemplate(name: string, { pieces, isOpen }: NameTemplate): boolean {
  let end = 0;
  for (const [index, piece] of pieces.entries()) {
    const isAtEnd = !isOpen && index === pieces.length - 1;
    const start = index === 0 ? 0 : isAtEnd ? name.length - piece.length : name.indexOf(piece, end + 1);
    if ((index > 0 && start <= end) || !name.startsWith(piece, start)) return false;
    end = start + piece.length;
  }
  return isOpen || end === name.length;
}

/** These endings are mostly put on to find a name, and would fit any slip. */
const TOO_GENERAL = /^(?:.{0,3}|(?:-mode)?(?:-hook|-map|-face|-theme)?)$/;

/** One word and then anything, such as "my/%s". */
function isBarePrefix({ pieces: [first = "", ...rest], isOpen }: NameTemplate): boolean {
  return /^\w+[-/:]$/.test(first) && rest.length === Number(!isOpen) && !rest[0];
}

const TEMPLATES = new Slot<readonly NameTemplate[]>();

export function nameTemplatesOf(file: SourceFile): readonly NameTemplate[] {
  const find = (): NameTemplate[] =>
    [...file.text.matchAll(/\(intern(?:-soft)?\s+\((format|concat)\s+"([^"]+)"/g)].map(([, head, text = ""]) => ({
      pieces: text.split(/%[sSd]/),
      isOpen: head === "concat",
    }));
  return TEMPLATES.get(file) ?? TEMPLATES.set(file, find());
}

export function builds(file: SourceFile, name: string, isSlip = false): boolean {
  return nameTemplatesOf(file).some(
    (template) =>
      fitsTemplate(name, template) &&
      !TOO_GENERAL.test(template.pieces.join("")) &&
      !(isSlip && isBarePrefix(template)),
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
  const before = String.raw`\(${INSTALLING_HEAD}\s+['("]*|(?:packages|pkgs?)[^\s()]{0,99}\)?\s+(?:['\x60]\(|\((?:list|quote)\s)(?:[^()]|\([^()]*\))*?\(?`;
  const pattern = `(?:${before})${asSymbol(name)}`;
  if (scope.role === "configuration") return projectMatches(name, pattern, scope);
  // A package names what a file needs in that file or in its main one.
  const texts = [scope, scope.inFile(mainFileOf(scope))].map((each) => each.textAround(name));
  return texts.some((text) => new RegExp(asSymbol(name)).test(text) && new RegExp(pattern).test(text));
}
