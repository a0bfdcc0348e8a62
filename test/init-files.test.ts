// Which init files Emacs takes, and in which order.
import { execFileSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { emacsHome, isSamePath, isWithin } from "../server/source/paths";
import { userInit } from "../server/workspace/installations/user-init";
import { eventually, startServer } from "./support/client";
import { checked, folderWith, run } from "./support/files";

const homeWith = (names) => folderWith(Object.fromEntries(names.map((name) => [name, ""])));
const at = (home) => ({ env: { HOME: home, XDG_CONFIG_HOME: "" } });
const [INIT, EARLY, XDG] = [".emacs.d/init.el", ".emacs.d/early-init.el", ".config/emacs/init.el"];

describe.each([
  [[INIT, EARLY], INIT, []],
  [[".emacs", INIT, EARLY], ".emacs", [INIT]],
  [[".emacs", ".emacs.el", INIT], ".emacs.el", [".emacs", INIT]],
  [[".emacs.el"], ".emacs.el", []],
  [[XDG, ".config/emacs/early-init.el"], XDG, []],
  [[XDG, INIT], INIT, [XDG]],
  [[XDG, ".emacs.d/history"], undefined, [XDG]],
  [[XDG, ".emacs"], ".emacs", [XDG]],
  [[XDG, ".emacs.el"], XDG, [".emacs.el"]],
  [["_emacs", INIT], INIT, []],
])("of %j", (names, taken, hidden) => {
  test(`${taken} is taken`, () => {
    const home = homeWith(names);
    const chosen = userInit({ HOME: home }, "linux");
    expect([chosen.init, chosen.hidden]).toEqual([taken && join(home, taken), hidden.map((name) => join(home, name))]);
  });

  test.skipIf(!inject("programs").emacs)("Emacs takes the same", () => {
    const env = { PATH: process.env.PATH, HOME: homeWith(names) };
    const print =
      '(dolist (p (list user-emacs-directory early-init-file user-init-file)) (princ (expand-file-name (or p "absent"))) (terpri))';
    const options = { env, cwd: env.HOME, encoding: "utf8" };
    const output = execFileSync("emacs", ["--batch", "--no-site-file", "-u", "", "--eval", print], options);
    const [folder, ...files] = output.trim().split("\n");
    const chosen = userInit(env);
    expect([relative(folder, chosen.folder), chosen.earlyInit, chosen.init]).toEqual([
      "",
      ...files.map((path) => (existsSync(path) ? path : undefined)),
    ]);
  });
});

test("on Windows the home is HOME or APPDATA, and `_emacs` counts", () => {
  const home = homeWith(["_emacs", XDG]);
  expect(userInit({ APPDATA: home, USERPROFILE: homeWith([INIT]) }, "win32").init).toBe(join(home, "_emacs"));
  expect(emacsHome({ HOME: "D:\\me", APPDATA: home }, "win32")).toBe("D:\\me");
});

test("paths are compared by whole names, and on Windows whatever their case", () => {
  expect(isWithin("C:\\Users\\Me\\", "c:\\users\\me\\init.el", "\\")).toBe(true);
  expect(isSamePath("C:/Me", "c:\\Me", "\\")).toBe(true);
  expect(["/a/b", "/a/b/c", "/a/bc", "/A/b/c"].map((path) => isWithin("/a/b", path, "/"))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("doctor names the init files, and those that they hide", () => {
  const home = homeWith([".emacs", INIT, EARLY]);
  expect(run(home, ["doctor", ".emacs"], at(home)).stdout.replaceAll(home, "~")).toMatch(
    /Init files: +~\/\.emacs\.d\/early-init\.el\n +~\/\.emacs\n +~\/\.emacs\.d\/init\.el \(hidden/,
  );
});

test.each([
  [{ ".emacs.el": '(setq package-user-dir "~/p")' }, "p", 1],
  [{ ".emacs.el": "", ".emacs": '(setq package-user-dir "~/p")' }, "p", 0],
  [{ ".emacs": '(push "~/src/my-1" load-path)' }, "src", 1],
  [{ [XDG]: "" }, ".config/emacs/elpa", 1],
  [{ [XDG]: "", [INIT]: "" }, ".config/emacs/elpa", 0],
])("with %j, the packages in %s give %i findings", (files, store, count) => {
  const option = `(defcustom my-size 1 "Size." :type 'integer)`;
  const home = folderWith({ ...files, [`${store}/my-1/my.el`]: option, "mine.el": '(setopt my-size "1")' });
  expect(checked(home, ["mine.el", "--select", "value-mismatch"], at(home))).toHaveLength(count);
});

describe("load order", () => {
  const [LOAD, USE] = ["(require 'eglot)\n", `(add-to-list 'eglot-server-programs '(text-mode "prose"))`];
  const LOADS_INIT = '(load "~/.emacs.d/init.el")\n';
  const faulty = (home, path) =>
    checked(home, [path, "--select", "used-before-load"], at(home)).map((finding) => finding.replace(/:.*/, ""));

  test.each([
    ["early-init.el runs before .emacs", { [EARLY]: LOAD, ".emacs": USE }, ".emacs", []],
    ["and not after it", { [EARLY]: USE, ".emacs": LOAD }, ".emacs.d", [EARLY]],
    ["a hidden init.el loads nothing", { [INIT]: LOAD, ".emacs": USE }, ".emacs", [".emacs"]],
    ["a .emacs runs before the init.el that it loads", { [INIT]: USE, ".emacs": LOAD + LOADS_INIT }, ".emacs.d", []],
    ["and goes on after it", { [INIT]: LOAD, ".emacs.el": LOADS_INIT + USE }, ".", []],
    ["which is too late", { [INIT]: USE, ".emacs": LOADS_INIT + LOAD }, INIT, [INIT]],
    ["it may load init.el by a computed name", { [INIT]: USE, ".emacs": `${LOAD}(load (getenv "X"))` }, INIT, []],
    ["an init.el that it does not load stands alone", { [INIT]: USE, ".emacs": LOAD }, ".", [INIT]],
    ["only what is named is checked", { [INIT]: "", ".emacs": USE }, ".emacs.d", []],
  ])("%s", (_, files, path, expected) => {
    expect(faulty(folderWith(files), path)).toEqual(expected);
  });

  test("the server joins a .emacs to its .emacs.d", async () => {
    const files = { [EARLY]: `(defcustom my-size 1 "Size." :type 'integer)`, ".emacs": '(setopt my-size "1")' };
    const folder = folderWith(files);
    const client = await startServer(files, { folder, ...at(folder) });
    await client.open(".emacs");
    await eventually(async () => expect(await client.codes(".emacs")).toContain("value-mismatch"));
  });

  test("a .emacs.d may be a link into a repository", () => {
    const home = folderWith({ "dotfiles/emacs/init.el": USE, ".emacs": LOAD + LOADS_INIT });
    symlinkSync(join(home, "dotfiles/emacs"), join(home, ".emacs.d"));
    expect(faulty(home, "dotfiles/emacs")).toEqual([]);
  });
});
