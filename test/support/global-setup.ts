import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findPrograms } from "./programs";

const TESTS_NEEDING = {
  emacs: "Emacs 30 with its Lisp sources: the comparisons with Emacs, its library and Eglot",
  emacs27: "Emacs 27 among the folders that OLD_EMACSEN names: the comparisons with that release",
  emacs28: "Emacs 28 among those folders: the comparisons with that release",
  emacs302: "Emacs 30.2 in the folder that EMACS_30_2 names: the editor tests in that release, and its names",
  lspMode: "lsp-mode in the folder that LSP_MODE_PACKAGES names: its editor test",
  companions: "Flycheck and Company in that folder: the editor tests with them",
  packageLint: "package-lint in that folder: its check of the Emacs package",
  evil: "Evil in that folder: the comparisons with its key functions and its names",
  neovim: "Neovim: its editor test",
};

export default function setup(project) {
  const programs = findPrograms();
  const missing = Object.keys(TESTS_NEEDING).filter((name) => !programs[name]);
  const report = missing.map((name) => `Skipped for lack of ${TESTS_NEEDING[name]}.`).join("\n");
  if (missing.length > 0 && process.env.REQUIRE_PROGRAMS) throw new Error(report);
  const scratch = mkdtempSync(join(tmpdir(), "defcustom-ls-test-"));
  project.provide("programs", programs);
  project.provide("scratch", scratch);
  return () => {
    rmSync(scratch, { recursive: true, force: true });
    if (report) console.log(report);
  };
}
