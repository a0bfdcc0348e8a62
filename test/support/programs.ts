// The programs that some tests need. Without one they are skipped, unless REQUIRE_PROGRAMS is set, as in .ci/run.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

function output(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

export function findPrograms() {
  const folder = output(
    "emacs",
    "-Q",
    "--batch",
    "--eval",
    "(when (>= emacs-major-version 30) (princ lisp-directory))",
  );
  const hasSources = folder && ["simple.el", "simple.el.gz"].some((name) => existsSync(join(folder, name)));
  // A folder with lsp-mode and what it requires, one subfolder each.
  const packages = process.env.LSP_MODE_PACKAGES;
  return {
    emacs: hasSources ? folder : undefined,
    lspMode: hasSources ? packages : undefined,
    neovim: output("nvim", "--version"),
  };
}
