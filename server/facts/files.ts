/** What a library's file says of itself. */
import type { NameKind } from "../lisp/names";
import { defineFact } from "./fact";

export const callsProvide = defineFact("provides", (home) => /\((?:\w+-)?provide\s/.test(home.text));

/** It is Emacs's own, and GNU ELPA has later versions of it. */
export const isOnElpaToo = defineFact("on ELPA", (home) => {
  home.dependencies.add("header");
  return home.file.opening.includes("ELPA :core");
});

/** With more than an autoload. */
export const reallyDefines = defineFact("really defines", (home, kind: NameKind, name: string) =>
  home.local(kind, name).some(({ call }) => call.head !== "autoload"),
);

export const makesOrChoosesTheme = defineFact(
  "has themes",
  ({ text, file }) =>
    /\((?:[^\s()]{0,99}def[^\s()]{0,99}theme|provide-theme|(?:load|enable)-theme|set-face-)/.test(text) ||
    file.forms.some(({ head }) => head.includes("theme")),
);
