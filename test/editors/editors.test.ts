import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { expect, inject, test } from "vitest";
import { BIN, checked, folderWith } from "../support/files";

const { emacs, lspMode, neovim } = inject("programs");

/** Runs an editor on a copy of the demo, with the server on PATH; returns the checks that passed. */
function drive(program, args) {
  const cwd = folderWith({ ".dir-locals.el": "((text-mode . ((fill-column 72))))\n", "other.lisp": "(defun f ())\n" });
  cpSync("client-samples/demo", cwd, { recursive: true });
  spawnSync("git", ["init", "-q"], { cwd });
  const bin = folderWith();
  symlinkSync(BIN, join(bin, "defcustom-ls"));
  const env = { ...process.env, HOME: folderWith(), PATH: bin + delimiter + process.env.PATH };
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    timeout: 150_000,
    stdio: ["ignore", "pipe", "pipe"],
  });
  expect(status, stdout + stderr.slice(-3000)).toBe(0);
  return [...stdout.matchAll(/^ok: (.*)$/gm)].map(([, what]) => what);
}

const FOUR = ["diagnostic", "completion", "hover", "quick fix"];
const IN_EMACS = [
  ...FOUR,
  "Emacs's completion",
  "Emacs's M-.",
  "Emacs's eldoc",
  "Emacs's imenu",
  "Emacs's checkdoc",
  "Emacs's byte-compile check",
  ".dir-locals.el",
];

function inEmacs(client, packages) {
  const activate = packages
    ? ["-l", "package", "--eval", `(let ((package-directory-list '("${packages}"))) (package-initialize))`]
    : [];
  return drive("emacs", [
    "-Q",
    "--batch",
    ...activate,
    "-L",
    resolve("client-samples/emacs"),
    "-l",
    resolve("test/editors/drive.el"),
    "--eval",
    `(drive '${client})`,
  ]);
}

test.skipIf(!emacs)("Eglot", () => {
  expect(inEmacs("eglot")).toEqual(expect.arrayContaining(IN_EMACS));
});

test.skipIf(!lspMode)("lsp-mode", () => {
  expect(inEmacs("lsp-mode", lspMode)).toEqual(expect.arrayContaining(IN_EMACS));
});

test.skipIf(!neovim)("Neovim", () => {
  const sources = ["client-samples/neovim/defcustom-ls.lua", "test/editors/drive.lua"].flatMap((file) => [
    "-c",
    `luafile ${resolve(file)}`,
  ]);
  expect(drive("nvim", ["--clean", "-n", "--headless", ...sources, "-c", "cquit"])).toEqual(FOUR);
});

test.skipIf(!emacs)("defcustom-ls.el compiles cleanly, and passes checkdoc and our own checker", () => {
  const cwd = folderWith();
  cpSync("client-samples/emacs", cwd, { recursive: true });
  const args = [
    "-Q",
    "--batch",
    "--eval",
    '(checkdoc-file "defcustom-ls.el")',
    "-f",
    "batch-byte-compile",
    "defcustom-ls.el",
  ];
  expect(spawnSync("emacs", args, { cwd, encoding: "utf8" })).toMatchObject({ status: 0, stderr: "" });
  expect(checked(cwd, ["--advice"], { env: { DEFCUSTOM_LS_EMACS: emacs } })).toEqual([]);
});
