/** What a theme's files say. */
import { headName, isCons, isKeyword, itemsOf, quoted, symbolName, walk } from "../syntax/datum";
import { defineFact } from "./fact";

export interface ThemeFile {
  /** Each name that stands before a face spec or an attribute, as in the lists from which themes are made. */
  readonly faces: ReadonlySet<string>;
  /** The libraries that it requires for making a theme. */
  readonly bases: readonly string[];
}

export const themeFileOf = defineFact("theme file", ({ file }): ThemeFile => {
  const faces = new Set<string>();
  const bases: string[] = [];
  for (const { datum } of file.forms)
    if (datum)
      walk(datum, (part) => {
        const [head, next] = [headName(part), itemsOf(part)[1]];
        const base = head === "require" || head === "require-theme" ? symbolName(quoted(next)) : undefined;
        if (base?.includes("theme")) bases.push(base);
        else if (head !== undefined && (isKeyword(next) || isCons(itemsOf(next)[0]))) faces.add(head);
      });
  return { faces, bases };
});
