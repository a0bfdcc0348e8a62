// The programs that some tests need. Without one they are skipped, unless REQUIRE_PROGRAMS is set, as in .ci/run.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

function output(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** The folders in OLD_EMACSEN are as scripts/measure/unpack-old-emacs leaves them. */
function oldEmacsen() {
  return (process.env.OLD_EMACSEN?.split(delimiter) ?? []).map((folder) => {
    const program = resolve(folder, "emacs");
    const release = Number(output(program, "-Q", "--batch", "--eval", "(princ emacs-major-version)"));
    return { release, program, lisp: resolve(folder, "lisp") };
  });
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
  // A folder with the packages of .ci/emacs-packages.txt, one subfolder each.
  const packages = hasSources ? process.env.LSP_MODE_PACKAGES : undefined;
  const folderOf = (name) => {
    const found = packages && readdirSync(packages).find((entry) => entry.startsWith(`${name}-`));
    return found && join(packages, found);
  };
  const old = oldEmacsen();
  return {
    emacs: hasSources ? folder : undefined,
    emacs27: old.find(({ release }) => release === 27),
    emacs28: old.find(({ release }) => release === 28),
    // The folder of conda-forge's build, which is graphical.
    emacs302: process.env.EMACS_30_2 && resolve(process.env.EMACS_30_2, "bin/emacs"),
    lspMode: folderOf("lsp-mode") && packages,
    companions: ["lsp-mode", "flycheck", "company"].every(folderOf) ? packages : undefined,
    packageLint: folderOf("package-lint"),
    evil: folderOf("evil") && packages,
    neovim: output("nvim", "--version"),
  };
}
