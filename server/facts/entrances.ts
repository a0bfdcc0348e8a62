/** The ways into a library that is not loaded. */
import { defineFact } from "./fact";

export interface Entrances {
  /** The names that it marks to be autoloaded. */
  readonly names: readonly string[];
  /** Its autoloads also run code, which may put it on a hook or in `auto-mode-alist`. */
  readonly registers: boolean;
}

const COOKIE = /^;;;###\S*autoload/m;
const DEFINER = /def/;

export const entrancesOf = defineFact("entrances", (home): Entrances => {
  const marked = COOKIE.test(home.text)
    ? home.file.forms.filter(({ chunk }) => chunk.autoloaded || chunk.inCookie)
    : [];
  return {
    names: marked.flatMap(({ words }) => words.name ?? []),
    registers: marked.some(({ head }) => !DEFINER.test(head) && head !== "autoload" && head !== "put"),
  };
});
