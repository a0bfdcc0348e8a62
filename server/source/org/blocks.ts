/** Each source block with the header arguments that hold for it, and the file that it is tangled to. */
import { remember } from "../../syntax/memo";
import { words } from "../../syntax/text";
import { languageByName } from "../language";
import { type HeaderArguments, mergeHeaderArguments } from "./header-arguments";
import { resolveFrom, withoutExtension } from "./paths";
import { type ReadFile, withSetupFiles } from "./setup-files";
import { propertyOf, type Section, type SourceBlock, type Structure, todoKeywordsOf, valuesOf } from "./structure";

export interface Block {
  readonly source: SourceBlock;
  readonly arguments: HeaderArguments;
  readonly isLisp: boolean;
  readonly isCommented: boolean;
  /** It is commented, archived or unclosed. */
  readonly isOff: boolean;
  /** It has a target, or would have one if it were closed. */
  readonly isMeantForTangling: boolean;
  readonly target: string | undefined;
  /** Whether it gets there depends on code that we do not run. */
  readonly isUncertain: boolean;
}

type Header = Pick<Block, "arguments" | "target" | "isUncertain" | "isLisp">;

/** What a section has from itself and those above it. */
interface Inherited {
  readonly isCommented: boolean;
  readonly isArchived: boolean;
  /** By their names in lower case. */
  readonly properties: ReadonlyMap<string, string>;
}

export function isLispLanguage(language: string): boolean {
  return /^(?:emacs-lisp|elisp)$/i.test(language);
}

function inherit(outer: Inherited, { heading, properties }: Section, todo: readonly string[]): Inherited {
  const title = heading.includes("COMMENT") ? words(heading).slice(1) : [];
  if (todo.includes(title[0] ?? "")) title.shift();
  if (/^\[#.\]$/.test(title[0] ?? "")) title.shift();
  const own = properties.filter(({ key }) => /^header-args/i.test(key));
  const values = own.length > 0 ? new Map(outer.properties) : undefined;
  // Wherever it stands in the drawer, `KEY+` adds to `KEY`.
  for (const { key, value } of own.toSorted((a, b) => Number(a.key.endsWith("+")) - Number(b.key.endsWith("+"))))
    if (values) setProperty(values, key, value);
  const tags = heading.includes(":ARCHIVE:") ? (words(heading).at(-1) ?? "") : "";
  return {
    isCommented: outer.isCommented || title[0] === "COMMENT",
    isArchived: outer.isArchived || (tags.includes(":ARCHIVE:") && /^:[\p{L}\p{N}_@#%:]+:$/u.test(tags)),
    properties: values ?? outer.properties,
  };
}

function setProperty(values: Map<string, string>, key: string, value: string): void {
  const name = key.toLowerCase().replace(/\+$/, "");
  values.set(name, key.endsWith("+") ? `${values.get(name) ?? ""} ${value}` : value);
}

function destination(
  path: string,
  language: string,
  header: HeaderArguments,
  loadedAs: string | undefined,
): Pick<Block, "target" | "isUncertain"> {
  const { value, isComputed } = header.get(":tangle") ?? {};
  const namesake = `${withoutExtension(path)}.${/^(?:emacs-lisp|elisp)$/.test(language) ? "el" : language}`;
  if (value === undefined) return { target: isLispLanguage(language) ? loadedAs : undefined, isUncertain: false };
  if (!isComputed) {
    const target = value === "yes" ? namesake : value === "no" || value === "" ? undefined : resolveFrom(path, value);
    return { target, isUncertain: false };
  }
  // A computed name nearly always puts a folder before a name that is written out.
  const name = /"\/?([^"]+\.el)"/.exec(value)?.[1];
  const isUncertain = name === undefined || /\((?:if|when|unless|cond|and|or|pcase|cl-case)\s/.test(value);
  return { target: name ? resolveFrom(path, name) : (loadedAs ?? namesake), isUncertain };
}

/** `loadedAs` is where the Lisp blocks go that name no target. */
export function blocksOf(structure: Structure, path: string, loadedAs: string | undefined, read?: ReadFile): Block[] {
  const settings = withSetupFiles(structure.keywords, path, read);
  const todo = todoKeywordsOf({ ...structure, keywords: settings });
  const properties = new Map<string, string>();
  for (const { key, value } of settings.flatMap((keyword) => propertyOf(keyword) ?? []))
    setProperty(properties, key, value);
  const top: Inherited = { isCommented: false, isArchived: false, properties };
  const inherited = new Map<Section | undefined, Inherited>();
  for (const section of structure.sections)
    inherited.set(section, inherit(inherited.get(section.parent) ?? top, section, todo));

  const known = new Map<Inherited["properties"], Map<string, Header>>();
  return structure.blocks.map((source, index) => {
    const { language, keywords, isClosed } = source;
    const { isCommented, isArchived, properties } = inherited.get(source.section) ?? top;
    const texts = (): string[] => [
      properties.get("header-args") ?? "",
      properties.get(`header-args:${language.toLowerCase()}`) ?? "",
      source.parameters.value,
      ...valuesOf(keywords, /^headers?$/i),
    ];
    const own = `${language} ${source.parameters.value}\n${keywords.length > 0 ? valuesOf(keywords, /^headers?$/i).join("\n") : ""}`;
    const header = remember(
      remember(known, properties, () => new Map<string, Header>()),
      own,
      () => {
        const merged = mergeHeaderArguments(texts());
        const { target, isUncertain } = destination(path, language, merged, loadedAs);
        const isForLisp =
          language !== "" && !merged.get(":tangle")?.isComputed && languageByName(target ?? "") === "lisp";
        return { arguments: merged, target, isUncertain, isLisp: isLispLanguage(language) || isForLisp };
      },
    );
    const isOff = isCommented || isArchived || !isClosed;
    return {
      source,
      arguments: header.arguments,
      isLisp: header.isLisp,
      isCommented,
      isOff,
      isMeantForTangling: header.isLisp && header.target !== undefined && !isCommented && !isArchived,
      target: isOff || !header.isLisp ? undefined : header.target,
      // Org's search for blocks takes an unclosed one to end with the next, and passes over both.
      isUncertain: header.isUncertain || structure.blocks[index - 1]?.isClosed === false,
    };
  });
}
