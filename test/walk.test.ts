// Which files a folder holds, for `check` and for the server.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { findLispFiles, findLispFilesInBackground } from "../server/workspace/disk/walk";
import { startServer } from "./support/client";
import { checked, folderWith, GROUP, run } from "./support/files";
import { git, lacksGit } from "./support/git";

const PROJECT = { project: { isExcluded: () => false } };
const FAULTY = `${GROUP}(defcustom my-x 1 "X.")`;
const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));
const found = (folder) => findLispFiles(folder, PROJECT).map((path) => relative(folder, path));

describe.skipIf(lacksGit)("in a repository", () => {
  const TRACKED = ["init.el", `lisp/${"long".repeat(40)}.el`, "lisp/mañana.el", "lisp/my.el"];
  const FILES = { ...empty(...TRACKED, "custom.el", "lisp/old.el", "var/state.el", "README"), ".gitignore": "*\n" };
  function forced(...options) {
    const folder = folderWith(FILES);
    git(folder, "init", "-q", ...options);
    git(folder, "add", "-f", ".gitignore", "README", ...TRACKED);
    return folder;
  }

  test.each([
    ["as it comes", [], ["status"]],
    ["with compressed names", [], ["update-index", "--index-version", "4"]],
    ["with extended flags", [], ["update-index", "--skip-worktree", "init.el"]],
    ["split in two", [], ["update-index", "--split-index"]],
    ["with SHA-256", ["--object-format=sha256"], ["status"]],
  ])("tracked files count although `*` matches them, by an index %s", async (_, options, command) => {
    const folder = forced(...options);
    git(folder, ...command);
    expect(found(folder)).toEqual(TRACKED);
    expect(await findLispFilesInBackground(folder, PROJECT)).toEqual(findLispFiles(folder, PROJECT));
    git(folder, "add", "-f", "var/state.el");
    expect(found(folder)).toEqual([...TRACKED, "var/state.el"]);
  });

  test("they count without a git program, through a link, and in a second work tree", () => {
    const [folder, other] = [forced(), folderWith()];
    git(folder, "commit", "-qm", "First");
    git(folder, "worktree", "add", "-q", join(other, "tree"));
    writeFileSync(join(other, "tree/custom.el"), "");
    symlinkSync(folder, join(other, "link"));
    expect([found(join(other, "tree")), found(join(other, "link"))]).toEqual([TRACKED, TRACKED]);
    for (const name of ["lisp/my.el", "lisp/old.el"]) writeFileSync(join(folder, name), "(");
    expect(checked(folder, [], { env: { PATH: "" } })).toEqual([expect.stringMatching(/^lisp\/my\.el:/)]);
  });

  test("a submodule and a linked folder go by their own repository", () => {
    const [outer, inner] = [forced(), forced()];
    git(inner, "commit", "-qm", "First");
    git(outer, "submodule", "add", "-f", inner, "sub");
    symlinkSync(join(folderWith(empty("far/a.el")), "far"), join(outer, "near"));
    git(outer, "add", "-f", "near");
    expect(found(outer)).toEqual([...TRACKED, "near/a.el", ...TRACKED.map((name) => `sub/${name}`)]);
  });

  test.each([".dotfiles", ".local/share/yadm/repo.git"])("the bare repository ~/%s is found", (bare) => {
    const home = folderWith({ ...empty(".emacs.d/init.el", ".emacs.d/a.el", ".emacs.d/b.el") });
    writeFileSync(join(home, ".emacs.d/.gitignore"), "*\n!init.el\n");
    git(home, "init", "-q", "--bare", bare);
    git(home, `--git-dir=${bare}`, "--work-tree=.", "add", "-f", ".emacs.d/a.el");
    vi.stubEnv("HOME", home);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(found(join(home, ".emacs.d"))).toEqual(["a.el", "init.el"]);
  });

  test("rename edits the tracked files, and no others", async () => {
    const folder = forced();
    const declaration = `(defcustom my-x 1 "X." :type 'integer)`;
    for (const name of ["init.el", "lisp/old.el"]) writeFileSync(join(folder, name), "(setq my-x 2)");
    const client = await startServer({}, { folder });
    await client.indexed();
    await client.open("lisp/my.el", declaration);
    const { changes } = await client.ask("rename", "lisp/my.el", {
      position: { line: 0, character: 12 },
      newName: "my-y",
    });
    expect(Object.keys(changes).sort()).toEqual(["init.el", "lisp/my.el"].map(client.uri));
  });

  test("a damaged index hides nothing", () => {
    const folder = forced();
    writeFileSync(join(folder, ".git/index"), "DIRC\0\0\0\x02\x7f\0\0\0cut");
    expect(found(folder)).toEqual(expect.arrayContaining(TRACKED));
  });

  test.each([
    ["false", ["a.el", "tags/t.el"]],
    ["true", ["a.el"]],
  ])("patterns go by core.ignorecase=%s", (value, expected) => {
    const folder = folderWith({ ...empty("a.el", "tags/t.el"), ".gitignore": "TAGS\n" });
    git(folder, "init", "-q");
    git(folder, "config", "core.ignorecase", value);
    expect(found(folder)).toEqual(expected);
  });
});

test("without a repository, `*` hides a cache and no configuration", () => {
  const files = { ...empty(".emacs.d/init.el", ".emacs.d/var/a.el"), ".emacs.d/.gitignore": "*\n!.gitignore\n" };
  const home = folderWith({ ...files, ...empty("venv/b.el"), "venv/.gitignore": "*" });
  expect(found(home)).toEqual([".emacs.d/init.el", ".emacs.d/var/a.el"]);
  expect(found(join(home, ".emacs.d"))).toEqual(["init.el", "var/a.el"]);
});

test("`check` says so when .gitignore leaves it nothing", () => {
  const { status, stderr } = run(folderWith({ "lisp/a.el": FAULTY, ".gitignore": "lisp\n" }), ["check"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/nothing to check .* leaves out lisp\n/)]);
});

test.skipIf(process.platform === "win32")("an unreadable subfolder is named, and the rest is checked", () => {
  // Root reads everything, so another user checks, with a copy of the build that anyone can reach.
  const folder = mkdtempSync(join(tmpdir(), "defcustom-ls-walk-"));
  onTestFinished(() => {
    chmodSync(join(folder, "shut"), 0o755);
    rmSync(folder, { recursive: true });
  });
  cpSync("dist", join(folder, ".cache/dist"), { recursive: true });
  mkdirSync(join(folder, "shut"), 0);
  writeFileSync(join(folder, "my.el"), FAULTY);
  chmodSync(folder, 0o755);
  const { status, stdout, stderr } = spawnSync(process.execPath, [".cache/dist/defcustom-ls.js", "check"], {
    cwd: folder,
    encoding: "utf8",
    env: { DEFCUSTOM_LS_EMACS: "none" },
    ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }),
  });
  expect([status, stderr]).toEqual([2, "defcustom-ls: shut: permission denied\n"]);
  expect(stdout).toContain("missing-type");
});
