import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { BIN, checked, folderWith } from "../support/files";

const { emacs, emacs28, emacs302, lspMode, companions, packageLint, neovim } = inject("programs");
const CLIENT = resolve("client-samples/emacs");
const OTHER_SERVER = resolve("test/editors/other-server.mjs");

function teapot(version, type) {
  const folder = `.emacs.d/elpa/teapot-${version}`;
  return {
    [`${folder}/teapot.el`]: `(defcustom teapot-cups nil "Cups." :type '${type})\n(provide 'teapot)\n`,
    [`${folder}/teapot-pkg.el`]: `(define-package "teapot" "${version}" "Tea")\n`,
    [`${folder}/teapot-autoloads.el`]: "(add-to-list 'load-path (file-name-directory load-file-name))\n",
  };
}

const ORG_FILES = {
  "notes.org": "* Notes\n#+begin_src emacs-lisp\n(setopt kettle-alert 'mesage)\n#+end_src\n",
  "plain.org": "* Shopping\n",
  "config.org": `#+PROPERTY: header-args:emacs-lisp :tangle yes
* Tea 🫖
#+begin_src emacs-lisp
  (defcustom my-milk 'none "Milk." :type '(choice (const none) (const plenty)))
  (setopt kettle-alert 'mesage)
#+end_src
* Milk
#+begin_src emacs-lisp
  (message "A heading:
  ,* 🫖" (setopt my-milk 'plentty))
#+end_src
`,
};

/** The demo as a git checkout, linked among the installed packages as `package-vc-install-from-checkout` does. */
function userWithProject(files = {}) {
  const cwd = folderWith({
    ".dir-locals.el": "((text-mode . ((fill-column 72))))\n",
    "other.lisp": "(defun f ())\n",
    "kettle-pkg.el": '(define-package "kettle" "1.2" "Tea")\n',
    "kettle-autoloads.el": "(add-to-list 'load-path (file-name-directory load-file-name))\n",
    ...files,
  });
  cpSync("client-samples/demo", cwd, { recursive: true });
  writeFileSync(join(cwd, "init.el"), '\n(setopt teapot-cups "two")\n', { flag: "a" });
  spawnSync("git", ["init", "-q"], { cwd });
  const home = folderWith({ ...teapot("9.0", "string"), ...teapot("10.0", "integer") });
  symlinkSync(cwd, join(home, ".emacs.d/elpa/kettle"));
  return { cwd, home };
}

/** Runs an editor; returns the checks that passed. */
function drive(program, args, { cwd, home }, env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, HOME: home, XDG_CONFIG_HOME: join(home, ".config"), PWD: cwd, ...env },
    encoding: "utf8",
    timeout: 170_000,
    stdio: ["ignore", "pipe", "pipe"],
  });
  expect(status, stdout + stderr.slice(-1500)).toBe(0);
  return [...(stdout + stderr).matchAll(/^ok: (.*)$/gm)].map(([, what]) => what);
}

function withServerOnPath() {
  const bin = folderWith();
  symlinkSync(BIN, join(bin, "defcustom-ls"));
  return { PATH: bin + delimiter + process.env.PATH };
}

const EMACSEN = { 28.2: emacs28?.program, 30.1: emacs && "emacs", 30.2: emacs302 };
const NO_NATIVE_CODE =
  "(setq native-comp-jit-compilation nil native-comp-deferred-compilation nil native-comp-enable-subr-trampolines nil)";

/**
 * Runs a scenario in a daemon, where idle timers are real. It stops at the first check that fails.
 * The server only knows of Emacs what the client tells it.
 */
function inEmacs(scenario, { release = "30.1", env = {}, user = userWithProject(), options = ["-L", CLIENT] } = {}) {
  const [driver, steps] = ["drive", scenario].map((name) => resolve(`test/editors/emacs/${name}.el`));
  const daemon = ["-Q", `--fg-daemon=${join(folderWith(), "socket")}`, "--eval", NO_NATIVE_CODE];
  const args = [...daemon, ...options, "-l", driver, "--eval", `(drive-run ${JSON.stringify(steps)})`];
  return drive(EMACSEN[release], args, user, { DEFCUSTOM_LS_EMACS: undefined, LC_ALL: "C.UTF-8", ...env });
}

describe.each([
  ...Object.entries(EMACSEN).map(([release, program]) => ({ client: "own", release, isThere: program })),
  { client: "eglot", release: "30.1", isThere: emacs },
  { client: "lsp-mode", release: "30.1", isThere: lspMode },
])("client $client in Emacs $release", ({ client, release, isThere }) => {
  const env = () => ({
    ...(client !== "own" && { DRIVE_CLIENT: client }),
    ...(client === "lsp-mode" && { DRIVE_PACKAGES: lspMode, ...withServerOnPath() }),
  });

  test.skipIf(!isThere)("findings, completion, ElDoc and edits, in a linked checkout", () => {
    const user = userWithProject();
    const installed = join(user.home, ".emacs.d/elpa/teapot-10.0/teapot.el");
    const before = readFileSync(installed, "utf8");
    expect(inEmacs("editing", { release, env: env(), user })).toContain("turning the mode off leaves Emacs as it was");
    expect(readFileSync(installed, "utf8")).toBe(before);
  });

  test.skipIf(!isThere)("an Org buffer and its edit buffers", () => {
    const user = userWithProject(ORG_FILES);
    expect(inEmacs("literate", { release, env: env(), user })).toContain("the edit reaches the Org buffer");
  });
});

/** Emacs's library has no part in these, and indexing it would take longer than they do. */
const NO_LIBRARY = { DEFCUSTOM_LS_EMACS: "none" };

/** A folder with a Node that says it is old, and one that hangs from SIGUSR2 until ~/hanging is deleted. */
function faultyNodes() {
  const script = '#!/bin/sh\nexec node --require "$0.cjs" "$@"\n';
  const folder = folderWith({
    old: script,
    "old.cjs": 'Object.defineProperty(process.versions, "node", { value: "18.0.0" });',
    hanging: script,
    "hanging.cjs": `process.on("SIGUSR2", () => {
      const [fs, file] = [require("fs"), process.env.HOME + "/hanging"];
      fs.writeFileSync(file, "");
      while (fs.existsSync(file)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    });`,
  });
  for (const name of ["old", "hanging"]) chmodSync(join(folder, name), 0o755);
  return folder;
}

describe.each(Object.keys(EMACSEN))("in Emacs %s", (release) => {
  const scenario = test.skipIf(!EMACSEN[release]);

  scenario("fixes, rename and references", () => {
    expect(inEmacs("commands", { release, env: NO_LIBRARY })).toContain("a rename reaches all files");
  });

  scenario("no Node, an old Node, and a server that hangs or crashes", () => {
    const env = { ...NO_LIBRARY, DRIVE_NODES: faultyNodes() };
    expect(inEmacs("failures", { release, env })).toContain("nothing is left");
  });

  test.skipIf(!EMACSEN[release] || release === "30.2")("the overview of the configuration, and stories", () => {
    const user = { cwd: folderWith(), home: folderWith() };
    expect(inEmacs("show", { release, env: NO_LIBRARY, user })).toContain("no process outlasts its buffer");
  });

  test.skipIf(!EMACSEN[release] || release === "28.2")("beside the user's own Eglot", () => {
    const env = { ...NO_LIBRARY, DRIVE_OTHER_SERVER: OTHER_SERVER };
    const user = userWithProject(ORG_FILES);
    expect(inEmacs("beside", { release, env, user })).toContain("the user's set-up is untouched");
  });
});

test.skipIf(!emacs)("projects, packages and files come and go", () => {
  expect(inEmacs("projects")).toContain("with no reconnect and no keystroke");
});

test.skipIf(!emacs)("after each of 1,000 random edits, the server has the buffer's text", () => {
  const env = { ...NO_LIBRARY, DRIVE_SEED: process.env.SEED ?? "1" };
  // With no library, `check` leaves out the user's packages, which the client would still name.
  const user = { ...userWithProject(), home: folderWith() };
  expect(inEmacs("random", { env, user })).toContain("no error came up on the way");
});

test.skipIf(!emacs)("hints and shutdown, through Eglot", () => {
  const env = { ...NO_LIBRARY, DRIVE_CLIENT: "eglot" };
  expect(inEmacs("through-eglot", { env })).toContain("a request after shutdown is refused");
});

test.skipIf(!lspMode)("beside the user's own lsp-mode", () => {
  const env = { ...NO_LIBRARY, DRIVE_PACKAGES: lspMode, DRIVE_OTHER_SERVER: OTHER_SERVER };
  expect(inEmacs("beside-lsp", { env, user: userWithProject(ORG_FILES) })).toContain("ours outlasts lsp-mode");
});

test.skipIf(!companions)("Flycheck and Company", () => {
  expect(inEmacs("companions", { env: { DRIVE_PACKAGES: companions } })).toContain(
    "without Flycheck, Flymake has them",
  );
});

test.skipIf(!emacs)("completion loses none of Emacs's candidates", () => {
  expect(inEmacs("superset")).toContain("no candidate is lost");
});

test.skipIf(!emacs)("the package archive works in an empty home", () => {
  const archive = execFileSync("node", ["scripts/build-emacs-package.mjs", folderWith()], { encoding: "utf8" }).trim();
  const user = { ...userWithProject(), home: folderWith() };
  expect(inEmacs("archive", { env: { DRIVE_ARCHIVE: archive }, user, options: [] })).toContain(
    "the mode need not stand last",
  );
});

describe.skipIf(!emacs)("defcustom-ls.el, with its folder not on load-path,", () => {
  const main = JSON.stringify(join(CLIENT, "defcustom-ls.el"));
  const link = `(make-symbolic-link ${main} "~/defcustom-ls.el")`;
  const require = `(push (expand-file-name "~") load-path) (require 'defcustom-ls)`;
  const compile = `(call-process "emacs" nil nil nil "-Q" "--batch" "-f" "batch-byte-compile" (expand-file-name "~/defcustom-ls.el"))`;

  test.each([
    ["loaded by its name", `(load ${main})`],
    ["autoloaded", `(autoload 'defcustom-ls-mode ${main})`],
    ["evaluated in its buffer", `(with-current-buffer (find-file-noselect ${main}) (eval-buffer) (kill-buffer))`],
    [
      "required under a binding",
      `(let ((load-path (cons ${JSON.stringify(CLIENT)} load-path))) (require 'defcustom-ls))`,
    ],
    ["loaded through a link", `${link} (load "~/defcustom-ls.el")`],
    ["required through a link", `${link} ${require}`],
    ["compiled through a link", `${link} ${compile} (load "~/defcustom-ls.elc")`],
    ["installed alone, with the server on PATH", `(package-install-file ${main})`, withServerOnPath],
  ])("works when %s", (_, setup, env = () => ({})) => {
    const user = { cwd: folderWith(), home: folderWith() };
    const options = ["--eval", `(progn ${setup})`];
    expect(inEmacs("loading", { env: { ...NO_LIBRARY, ...env() }, user, options })).toContain("the commands load");
  });
});

describe.each([
  { sample: "defcustom-ls.lua", isThere: neovim },
  { sample: "lsp-config.lua", isThere: neovim && !/^NVIM v0\.(\d|10)\./.test(neovim) },
])("Neovim", ({ sample, isThere }) => {
  test.skipIf(!isThere)(sample, () => {
    const files = [`client-samples/neovim/${sample}`, "test/editors/drive.lua"];
    const sources = files.flatMap((file) => ["-c", `luafile ${resolve(file)}`]);
    const args = ["--clean", "-n", "--headless", ...sources, "-c", "cquit"];
    expect(drive("nvim", args, userWithProject(ORG_FILES), withServerOnPath())).toEqual([
      "diagnostic",
      "completion",
      "hover",
      "quick fix",
      "Org",
      "Common Lisp and other Org files are left alone",
    ]);
  });
});

function onClientSources(...args) {
  const cwd = folderWith();
  cpSync(CLIENT, cwd, { recursive: true });
  const eglot = join(cwd, "defcustom-ls-eglot.el");
  writeFileSync(eglot, readFileSync(eglot, "utf8").replace("; no-byte-compile: t", ""));
  return spawnSync("emacs", ["-Q", "--batch", "-L", ".", ...args, ...readdirSync(cwd)], { cwd, encoding: "utf8" });
}

test.skipIf(!emacs)("the Emacs package compiles cleanly, and passes checkdoc and our own checker", () => {
  const checkdoc = "(mapc #'checkdoc-file command-line-args-left)";
  expect(onClientSources("--eval", `(progn ${checkdoc} (batch-byte-compile))`)).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(checked(CLIENT, ["--advice", "."], { env: { DEFCUSTOM_LS_EMACS: emacs } })).toEqual([]);
});

test.skipIf(!packageLint)("the Emacs package passes package-lint", () => {
  const setup = ["-L", packageLint, "-l", "package-lint", "--eval", '(setq package-lint-main-file "defcustom-ls.el")'];
  const { stderr } = onClientSources(...setup, "-f", "package-lint-batch-and-exit");
  const complaints = [...stderr.matchAll(/^defcustom-ls.*?:\d+:\d+: \w+: (.*)$/gm)].map(([, message]) => message);
  // The project has no home page, and Debian 12's package-lint is older than Emacs 29.
  expect(complaints.filter((message) => !message.includes("uninstallable in all released"))).toEqual([
    "Package should have a Homepage or URL header.",
  ]);
});
