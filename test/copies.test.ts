// Which libraries in a configuration's `lisp` folder are someone else's.
import { expect, test } from "vitest";
import { checked, folderWith, GROUP } from "./support/files";

const library = (headers) => `${headers}\n${GROUP}(defcustom my-nibs '("fine") "Nibs." :type 'list)\n(provide 'my)\n`;
const AUTHOR = ";; Author: The quill authors <quill@example.org>";
const PACKAGED = `${AUTHOR}\n;; Package-Requires: ((emacs "27.1"))`;
const PUBLISHED = `${PACKAGED}\n;; URL: https://example.org/quill`;

test.each([
  ["a stranger's package is left out", "", PUBLISHED, ".", false],
  ["it is checked when its folder is named", "", PUBLISHED, "lisp", true],
  ["or it is", "", PUBLISHED, "lisp/my.el", true],
  ["the init file has the author's address", '(setq user-mail-address "quill@example.org")', PUBLISHED, ".", true],
  ["a package that is published nowhere", "", PACKAGED, ".", true],
  ["a module that is no package", "", AUTHOR, ".", true],
])("%s", (_, init, headers, path, isChecked) => {
  const folder = folderWith({ "init.el": init, ".git/HEAD": "", "lisp/my.el": library(headers) });
  expect(checked(folder, [path]).some((finding) => finding.endsWith("empty-type"))).toBe(isChecked);
});
