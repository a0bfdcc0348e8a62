/** `#+SETUPFILE`, which stands for the keywords of another file. */
import { resolveFrom } from "./paths";
import { type Field, readStructure } from "./structure";

/** The text of a file, if it can be had. */
export type ReadFile = (path: string) => string | undefined;

const MOST_SETUP_FILES = 20;
/** A file that we cannot read, such as one on the web, may turn noweb on. */
const UNREAD = { key: "property", value: "header-args+ :noweb (unknown)" };

/** The keywords in the order in which Org takes them. The spans of another file's are that file's. */
export function withSetupFiles(
  keywords: readonly Field[],
  path: string,
  read: ReadFile | undefined,
  seen = new Set([path]),
): Field[] {
  return keywords.flatMap((keyword) => {
    if (!/^setupfile$/i.test(keyword.key) || keyword.value === "") return [keyword];
    const name = keyword.value.replace(/^"(.*)"$/, "$1");
    const other = resolveFrom(path, name);
    if (seen.has(other)) return [];
    seen.add(other);
    const text = /^\w+:\/\//.test(name) || seen.size > MOST_SETUP_FILES + 1 ? undefined : read?.(other);
    return text === undefined
      ? [{ ...keyword, ...UNREAD }]
      : withSetupFiles(readStructure(text).keywords, other, read, seen);
  });
}
