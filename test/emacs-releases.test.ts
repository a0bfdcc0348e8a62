// Which release judges a file. The facts themselves are held to Emacs in differential/.
import { expect, test } from "vitest";
import { workspaceWith } from "./support/workspace";

const RELEASES = [27, 28, 29, 30, 31];
const bind = (keys) => `(global-set-key (kbd "${keys}") #'ignore)`;
const option = (value, type) => `(defcustom my-option ${value} "Doc." :type '${type} :group 'tools)`;
const claiming = (release, text, more = "") => `;; Package-Requires: ((emacs "${release}.1")${more})\n${text}`;

function findings(release, name, text) {
  const { workspace, file } = workspaceWith({ [name]: text }, "none", release);
  return workspace.findings(file);
}

/** Each row has a code, a text, and the user's releases under which the text gets that finding. */
function reports(name) {
  return (code, text, expected) =>
    expect(RELEASES.filter((release) => findings(release, name, text).some((each) => each.code === code))).toEqual(
      expected,
    );
}

test.each([
  ["key-under-non-prefix", bind("M-g i x"), [30]],
  ["key-under-non-prefix", bind("C-x v b x"), [27, 28]],
  ["key-under-non-prefix", bind("C-z x"), RELEASES],
  ["misread-key", `(global-set-key (kbd "C-c <TAB>") #'ignore)`, [27, 28]],
  ["needs-newer-emacs", option('"C-c a"', "key"), [27, 28]],
  ["needs-newer-emacs", option("1", "natnum"), [27]],
  ["needs-newer-emacs", "(setopt fill-column 80)", [27, 28]],
  ["needs-newer-emacs", "(when (fboundp 'setopt) (setopt fill-column 80))", []],
  ["needs-newer-emacs", "(defmacro setopt (name value) `(setq ,name ,value))\n(setopt fill-column 80)", []],
  ["needs-newer-emacs", `(keymap-global-set "C-c a" #'ignore)`, [27, 28]],
  ["needs-newer-emacs", `(require 'compat)\n(keymap-global-set "C-c a" #'ignore)`, []],
  ["needs-newer-emacs", "(use-package simple)", [27, 28]],
  ["needs-newer-emacs", "(package-install 'use-package)\n(use-package simple)", []],
  ["needs-newer-emacs", `(require 'use-package)\n(use-package my :vc (:url "https://example.org/my"))`, [29]],
  [
    "needs-newer-emacs",
    `(require 'use-package)\n(require 'vc-use-package)\n(use-package my :vc (:url "https://example.org/my"))`,
    [],
  ],
  ["hook-suffix-twice", "(use-package simple :hook (post-command-hook . ignore))", []],
  ["default-mismatch", option("'yes", "boolean"), [30, 31]],
  ["default-mismatch", option('"#12"', "color"), [28, 29, 30, 31]],
])("a configuration is judged by the user's Emacs: %s in %s", reports("init.el"));

test.each([
  ["key-under-non-prefix", claiming(27, bind("M-g i x")), RELEASES],
  ["key-under-non-prefix", claiming(28, bind("C-x v b x")), RELEASES],
  ["key-under-non-prefix", claiming(29, bind("C-x v b x")), []],
  ["key-under-non-prefix", claiming(31, bind("M-g i x")), []],
  ["needs-newer-emacs", claiming(28, option('"C-c a"', "key")), RELEASES],
  ["needs-newer-emacs", claiming(29, option('"C-c a"', "key")), []],
  ["needs-newer-emacs", option('"C-c a"', "key"), [27, 28]],
  ["needs-newer-emacs", claiming(28, "(defvar-keymap my-map)"), RELEASES],
  ["needs-newer-emacs", claiming(28, "(defvar-keymap my-map)", ' (compat "29")'), []],
  ["needs-newer-emacs", claiming(27, `(defgroup my nil "Doc." :group 'tools :link '(face-link bold))`), RELEASES],
  ["default-mismatch", claiming(27, option("'yes", "boolean")), RELEASES],
  ["default-mismatch", claiming(29, option("1", "key")), RELEASES],
])("a package is judged by the range that it claims: %s in %s", reports("my.el"));

test("a type is not advised where it is missing", () => {
  const fixes = (release) => findings(release, "init.el", option("1", "natnump")).flatMap((each) => each.fixes);
  expect([27, 28].map((release) => fixes(release).length)).toEqual([0, 1]);
});

test("a missing use-package gets one hint", () => {
  const found = findings(28, "init.el", "(use-package simple)\n(use-package files)");
  expect(found.filter(({ code }) => code === "needs-newer-emacs").map(({ severity }) => severity)).toEqual(["hint"]);
});

test("an older use-package is known by its source", () => {
  const files = {
    "init.el": "(use-package simple :hook (post-command-hook . ignore))",
    "use-package-core.el": "(defun use-package-handler/:hook (&rest _))",
  };
  const { workspace, file } = workspaceWith(files, "none", 29);
  expect(workspace.findings(file).map(({ code }) => code)).toContain("hook-suffix-twice");
});
