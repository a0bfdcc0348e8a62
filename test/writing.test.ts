// A write is whole or changes nothing, and a fixed file stays the same file.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { SourceFile } from "../server/source/source-file";
import { whenWriteBreaks } from "../server/workspace/disk/cache";
import { overwrite } from "../server/workspace/disk/overwrite";
import { openablePath } from "../server/workspace/disk/readable-copy";
import { startServer } from "./support/client";
import { BIN, folderWith, GROUP, run } from "./support/files";

/** How many more bytes the disk takes, in this process, for the files whose names match. */
const disk = vi.hoisted(() => ({ room: Infinity, names: /./, staysFull: false }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const names = new Map();
  const full = () => Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  return {
    ...fs,
    openSync(path, ...rest) {
      const descriptor = fs.openSync(path, ...rest);
      names.set(descriptor, path);
      return descriptor;
    },
    writeSync(descriptor, bytes, start, length, position) {
      if (!disk.names.test(names.get(descriptor))) return fs.writeSync(descriptor, bytes, start, length, position);
      if (disk.room === 0) {
        if (!disk.staysFull) disk.room = Infinity;
        throw full();
      }
      const written = fs.writeSync(descriptor, bytes, start, Math.min(length, disk.room), position);
      disk.room -= written;
      return written;
    },
    writeFileSync(path, bytes, options) {
      if (bytes.length <= disk.room) return fs.writeFileSync(path, bytes, options);
      fs.writeFileSync(path, bytes.subarray(0, disk.room), options);
      throw full();
    },
  };
});

function fillDisk(settings) {
  Object.assign(disk, settings);
  onTestFinished(() => void Object.assign(disk, { room: Infinity, names: /./, staysFull: false }));
}

function emptyPlaces() {
  const env = { DEFCUSTOM_LS_CACHE: folderWith(), TMPDIR: folderWith() };
  for (const [name, folder] of Object.entries(env)) vi.stubEnv(name, folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return env;
}

const BROKEN = `${GROUP}(defcustom my-size 1 "Size." :type 'integer :link "https://example.org")\n`;
const fixed = (text) => text.replace('"https://example.org"', `'(url-link "https://example.org")`);
const textOf = (...path) => readFileSync(join(...path), "utf8");
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();

describe.skipIf(process.platform === "win32")("under a limit on the size of files", () => {
  const limited = (kibibytes, cwd, args, env, bin = BIN) =>
    spawnSync("bash", ["-c", `ulimit -f ${kibibytes}; "$0" "$1" ${args}`, process.execPath, bin], {
      cwd,
      encoding: "utf8",
      env: { ...process.env, DEFCUSTOM_LS_EMACS: "none", ...env },
    });

  test.each([
    [200, 0],
    [1020, 1],
    [12_288, 12],
    [18_599, 12],
    [1_048_570, 1024],
  ])("--fix leaves a file of %i bytes as it was at %i KiB", (size, kibibytes) => {
    const text = BROKEN.padEnd(size, ";;\n");
    const [folder, env] = [folderWith({ "my.el": text }), emptyPlaces()];
    const { mtimeMs } = statSync(join(folder, "my.el"));
    const { status, stdout, stderr } = limited(kibibytes, folder, "check --fix", env);
    expect([status, stdout.includes("bad-link")]).toEqual([2, true]);
    expect(stderr).toContain("my.el: not fixed: file too large\n");
    expect(stderr).not.toContain("fixed 1 problem");
    expect(textOf(folder, "my.el")).toBe(text);
    expect(statSync(join(folder, "my.el")).mtimeMs).toBeCloseTo(mtimeMs, 1);
    expect([readdirSync(folder), readdirSync(env.TMPDIR)]).toEqual([["my.el"], []]);
    expect(readdirSync(env.DEFCUSTOM_LS_CACHE).filter((name) => name.includes("original"))).toEqual([]);
  });

  test("the files that fit are fixed all the same", () => {
    const folder = folderWith({ "a/my.el": BROKEN.padEnd(9000), "b/my.el": BROKEN.replaceAll("my", "our") });
    expect(limited(8, folder, "check --fix", emptyPlaces()).stderr).toContain("fixed 1 problem in 1 file");
    expect(textOf(folder, "b/my.el")).toContain("url-link");
  });

  test.each([0, 1, 4])("an index that does not fit in %i KiB leaves nothing in the cache", (kibibytes) => {
    const options = Array.from({ length: 900 }, (_, n) => `(defcustom their-${n} 1 "" :type 'integer)\n`);
    const folder = folderWith({ "init.el": '(setopt their-7 "7")' });
    const [library, env] = [folderWith({ "their.el": options.join("") }), emptyPlaces()];
    expect(limited(kibibytes, folder, `check --load-path "${library}"`, env)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("value-mismatch"),
      stderr: expect.stringContaining("not written to the cache: file too large"),
    });
    const left = filesIn(env.DEFCUSTOM_LS_CACHE).map((name) => statSync(join(env.DEFCUSTOM_LS_CACHE, name)).size);
    expect(left.filter((size) => size >= kibibytes * 1024)).toEqual([]);
  });

  test("nor does bytecode", () => {
    const [dist, env] = [folderWith(), emptyPlaces()];
    cpSync(dirname(BIN), dist, { recursive: true, filter: (path) => !path.endsWith(".bytecode") });
    expect(limited(16, folderWith({ "my.el": GROUP }), "check", env, join(dist, "defcustom-ls.js"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(".bytecode: not written to the cache: file too large"),
    });
    expect(filesIn(env.DEFCUSTOM_LS_CACHE).filter((name) => name.includes("bytecode"))).toEqual([]);
  });

  test.each(["check > ../out", "check --diff > ../out 2> ../err", "check --fix - < my.el > ../out"])(
    "output that is cut short gives status 2: %s",
    (args) => {
      expect(limited(0, join(folderWith({ "in/my.el": BROKEN }), "in"), args, emptyPlaces()).status).toBe(2);
    },
  );
});

describe("when the disk fills up", () => {
  const OLD = "0123456789";

  test.each([
    ["abcdefghijklmno", 0],
    ["abcdefghijklmno", 3],
    ["abcdefghijklmno", 9],
    ["abcde", 3],
  ])("while %s is written, after %i bytes, the old contents are put back", (text, room) => {
    const [folder, env] = [folderWith({ "my.el": OLD }), emptyPlaces()];
    fillDisk({ room, names: new RegExp(folder) });
    expect(() => overwrite(join(folder, "my.el"), Buffer.from(text))).toThrow(/^no space left on device$/);
    expect([textOf(folder, "my.el"), readdirSync(env.DEFCUSTOM_LS_CACHE)]).toEqual([OLD, []]);
  });

  test("and they cannot be, the message names their copy", () => {
    const [folder, env] = [folderWith({ "my.el": OLD }), emptyPlaces()];
    fillDisk({ room: 3, names: new RegExp(folder), staysFull: true });
    expect(() => overwrite(join(folder, "my.el"), Buffer.from("abcde"))).toThrow(`are in ${env.DEFCUSTOM_LS_CACHE}`);
    expect(filesIn(env.DEFCUSTOM_LS_CACHE).map((name) => textOf(env.DEFCUSTOM_LS_CACHE, name))).toEqual([OLD]);
  });

  test("under the cache alone, a file is still written", () => {
    const [folder, env] = [folderWith({ "my.el": OLD }), emptyPlaces()];
    fillDisk({ room: 3, names: new RegExp(env.DEFCUSTOM_LS_CACHE), staysFull: true });
    overwrite(join(folder, "my.el"), Buffer.from("abcde"));
    expect([textOf(folder, "my.el"), ...Object.values(env).flatMap(filesIn)]).toEqual(["abcde"]);
  });

  test("no stump of an unpacked file stays, and one from before is replaced", () => {
    const path = join(folderWith({ "my.el.gz": gzipSync(BROKEN) }), "my.el.gz");
    const [file, env, told] = [new SourceFile(path, BROKEN, "lisp"), emptyPlaces(), []];
    whenWriteBreaks((message) => told.push(message));
    fillDisk({ room: 20 });
    expect([openablePath(file), ...Object.values(env).flatMap(filesIn)]).toEqual([path]);
    expect(told[0]).toContain("my.el: not written to the cache: no space left on device");
    disk.room = Infinity;
    const copy = openablePath(file);
    rmSync(copy);
    cpSync(path, copy);
    expect(textOf(openablePath(file))).toBe(BROKEN);
  });
});

// Access lists and extended attributes belong to the inode.
test("--fix keeps a file's inode, and leaves no copy anywhere", () => {
  const [folder, env] = [folderWith({ "my.el": BROKEN }), emptyPlaces()];
  const { ino } = statSync(join(folder, "my.el"));
  expect(run(folder, ["check", "--fix"]).status).toBe(0);
  expect([textOf(folder, "my.el"), statSync(join(folder, "my.el")).ino]).toEqual([fixed(BROKEN), ino]);
  expect([folder, ...Object.values(env)].flatMap(filesIn).filter((name) => name.endsWith("my.el"))).toEqual(["my.el"]);
});

describe("links", () => {
  const treeWith = (files, links) => {
    const top = folderWith(files);
    for (const [link, target] of Object.entries(links)) {
      mkdirSync(dirname(join(top, link)), { recursive: true });
      symlinkSync(join(top, target), join(top, link));
    }
    return top;
  };
  const FILES = { "project/.git/HEAD": "", "other/my.el": BROKEN };

  test.each([
    ["project/lib", "other", "lib/my.el"],
    ["project/my.el", "other/my.el", "my.el"],
  ])("a fix follows %s out of the work tree only when it is named", (link, target, name) => {
    const top = treeWith(FILES, { [link]: target });
    const project = join(top, "project");
    expect(run(project, ["check", "--diff"]).stdout).toBe("");
    expect(run(project, ["check", "--fix"])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("bad-link"),
      stderr: expect.stringContaining(`${name}: not fixed: a link leads out of the work tree`),
    });
    expect(textOf(top, "other/my.el")).toBe(BROKEN);
    expect(run(project, ["check", "--fix", ".", join(top, link)]).status).toBe(0);
    expect(textOf(top, "other/my.el")).toBe(fixed(BROKEN));
  });

  test("a link within the work tree is followed", () => {
    const top = treeWith({ ".git/HEAD": "", "other/my.el": BROKEN }, { "lisp/lib": "other" });
    run(top, ["check", "--fix", "lisp"]);
    expect(textOf(top, "other/my.el")).toBe(fixed(BROKEN));
  });

  test.each([
    ["in no repository", {}],
    ["with a repository of its own", { ".emacs.d/.git/HEAD": "" }],
  ])("an Emacs folder %s is fixed through its links into dotfiles, and no further", (_, more) => {
    const theirs = BROKEN.replaceAll("my", "their");
    const files = { "dots/.git/HEAD": "", "dots/init.el": "", "dots/lisp/my.el": BROKEN, "other/their.el": theirs };
    const links = { ".emacs.d/init.el": "dots/init.el", ".emacs.d/lisp": "dots/lisp", "dots/lisp/more": "other" };
    const HOME = treeWith({ ...files, ...more }, links);
    run(join(HOME, ".emacs.d"), ["check", "--fix"], { env: { HOME } });
    expect([textOf(HOME, "dots/lisp/my.el"), textOf(HOME, "other/their.el")]).toEqual([fixed(BROKEN), theirs]);
  });

  test("a rename follows one out of the work tree only to an open file", async () => {
    const top = treeWith({ ...FILES, "project/use.el": "my-size" }, { "project/lib": "other" });
    const client = await startServer({}, { folder: join(top, "project") });
    await client.indexed();
    await client.open("use.el", "(setopt my-size 2)");
    const rename = () => client.ask("rename", "use.el", { position: { line: 0, character: 9 }, newName: "my-width" });
    await expect(rename()).rejects.toThrow("linked from outside the work tree");
    await client.open("lib/my.el", BROKEN);
    expect(Object.keys((await rename()).changes)).toHaveLength(2);
  });
});
