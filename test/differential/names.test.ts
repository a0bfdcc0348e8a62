// We say "nowhere" of no name that a running Emacs has. `npm run names` asks the same of real homes and of all libraries.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { judgeNames, lispFolderOf, listNames, WITH_HOME, WITH_LIBRARIES } from "../../scripts/measure/emacs-names";
import { folderWith } from "../support/files";

const { emacs, emacs302, evil: packages } = inject("programs");

/** With these among Emacs's names, a judge that denies nothing fails. */
const INVENTED = [
  "variable\tdired-confirm-each-deletion\tdired.el",
  "function\tglobal-wrap-lines-mode\twrap.el",
  "face\tfont-lock-marmalade-face\tfont-lock.el",
  "feature\tmarmalade-jar\tjar.el",
];

function expectOnlyInventedDenied(lines, home, someNames) {
  const names = new Set(lines.map((line) => line.split("\t")[1]));
  expect(someNames.filter((name) => !names.has(name))).toEqual([]);
  expect(judgeNames([...lines, ...INVENTED], home).denied).toEqual(INVENTED);
}

test.skipIf(!packages)("the names of a home that has started and loaded its packages", () => {
  const home = folderWith({ ".emacs.d/init.el": '(require \'evil)\n(define-minor-mode my-quiet-mode "Quiet.")\n' });
  for (const name of ["evil-1.14.2", "goto-chg-1.7.3", "company-0.9.13", "dash-2.19.1"])
    cpSync(join(packages, name), join(home, ".emacs.d/elpa", name), { recursive: true, dereference: true });
  process.env.DEFCUSTOM_LS_EMACS = emacs;
  const lines = listNames({ steps: WITH_HOME, env: { HOME: home } }).filter((line) => !line.includes(emacs));
  expectOnlyInventedDenied(lines, home, ["evil-normal-state-entry-hook", "company-backends", "my-quiet-mode-hook"]);
});

test.skipIf(!emacs302)("the names of a graphical Emacs, with libraries that make many", () => {
  const home = folderWith({ ".emacs.d/init.el": "" });
  process.env.DEFCUSTOM_LS_EMACS = lispFolderOf(emacs302);
  const LIBRARIES = String.raw`/\(?:nnml\|nnatom\|gnus-sum\|xref\|avl-tree\|cl\|ibuf-ext\)\.elc`;
  const lines = listNames({ emacs: emacs302, steps: WITH_LIBRARIES, env: { HOME: home, LIBRARIES } });
  expectOnlyInventedDenied(lines, home, ["x-create-frame", "gtk", "make-xref-item", "remove*", "nnml-status-message"]);
});
