import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findEmacs } from "../server/workspace/installations/find-emacs";
import { eventually, PULLING, positionOf, startServer } from "./support/client";
import { EMACS } from "./support/emacs";
import { BIN, checked, folderWith, run } from "./support/files";
import { workspaceWith } from "./support/workspace";

const typed = (type, value = "1") => `(defcustom my-size ${value} "Size." :type '${type} :group 'tools)`;
const INIT = '(setopt my-size "1")';
const MISMATCH = ["init.el:1:17 value-mismatch"];

test.each(
  [
    ["a fixture library", process.env.DEFCUSTOM_LS_EMACS],
    ["the installed Emacs, found without configuration", EMACS && ""],
  ].filter(([, emacs]) => emacs !== undefined),
)("an init file against %s", async (_, emacs) => {
  const text = `(setopt tab-width "4")\n(use-package recentf :custom (recentf-max-saved-items "x"))\n(setopt org-log-done '`;
  const capabilities = { ...PULLING, window: { workDoneProgress: true } };
  const client = await startServer(
    {},
    { capabilities, env: { DEFCUSTOM_LS_EMACS: emacs, DEFCUSTOM_LS_CACHE: folderWith() } },
  );
  await client.open("init.el", text);
  expect(await client.codes("init.el")).toContain("syntax-error");
  await eventually(async () =>
    expect(await client.codes("init.el")).toEqual(["value-mismatch", "value-mismatch", "syntax-error"]),
  );
  await eventually(() =>
    expect(client.heard("$/progress").map(({ value }) => value.kind)).toEqual(
      expect.arrayContaining(["begin", "report", "end"]),
    ),
  );

  const { items } = await client.ask("completion", "init.el", { position: positionOf(text, text.length) });
  expect(items.map(({ label }) => label)).toEqual(expect.arrayContaining(["time", "note"]));
  const [{ uri, range }] = await client.ask("definition", "init.el", { position: { line: 1, character: 35 } });
  expect(readFileSync(new URL(uri), "utf8").split("\n")[range.start.line]).toContain(
    "(defcustom recentf-max-saved-items",
  );
  expect(statSync(new URL(uri)).mode & 0o222).toBe(0);
});

describe("the workspace", () => {
  test.each([
    ["pushed", {}],
    ["pulled", PULLING],
  ])("a changed :type updates another file's %s findings", async (how, capabilities) => {
    const client = await startServer({ "my.el": typed("string", '""'), "init.el": INIT }, { capabilities });
    await client.open("my.el");
    await client.open("init.el");
    const pushed = () =>
      client.heard("textDocument/publishDiagnostics").findLast(({ uri }) => uri.endsWith("init.el"))?.diagnostics;
    await eventually(async () => expect(how === "pushed" ? pushed() : await client.diagnostics("init.el")).toEqual([]));
    const refreshes = client.heard("workspace/diagnostic/refresh").length;
    await client.change("my.el", { text: typed("integer") });
    if (how === "pulled")
      await eventually(() => expect(client.heard("workspace/diagnostic/refresh").length).toBeGreaterThan(refreshes));
    await eventually(async () =>
      expect(how === "pushed" ? pushed() : await client.diagnostics("init.el")).toMatchObject([
        { code: "value-mismatch" },
      ]),
    );
    // Closed without saving, the disk counts again.
    await client.close("my.el");
    await eventually(async () => expect(how === "pushed" ? pushed() : await client.diagnostics("init.el")).toEqual([]));
  });

  test.each(["workspace/didChangeWatchedFiles", "textDocument/didSave"])(
    "creations, changes and deletions are followed after %s",
    async (method) => {
      const client = await startServer({ "init.el": INIT });
      await client.open("init.el");
      const path = join(client.folder, "my.el");
      for (const [change, codes] of [
        [() => writeFileSync(path, typed("integer")), ["value-mismatch"]],
        [() => writeFileSync(path, typed("string", '""')), []],
        [() => rmSync(path), ["unknown-option"]],
      ]) {
        change();
        await client.notify(method, {
          changes: [{ uri: client.uri("my.el"), type: 2 }],
          textDocument: { uri: client.uri("init.el") },
        });
        await eventually(async () => expect(await client.codes("init.el")).toEqual(codes));
      }
    },
  );

  test("every folder counts, also one that is added later", async () => {
    const other = folderWith({ "my.el": typed("integer") });
    const client = await startServer({ "init.el": INIT });
    await client.open("init.el");
    await client.notify("workspace/didChangeWorkspaceFolders", {
      event: { added: [{ uri: `file://${other}`, name: "other" }], removed: [] },
    });
    await eventually(async () => expect(await client.codes("init.el")).toEqual(["value-mismatch"]));
  });

  test("check FILE indexes the file's project", () => {
    const folder = folderWith({ ".git/HEAD": "", "lisp/my.el": typed("integer"), "etc/init-my.el": INIT });
    expect(checked(join(folder, "etc"), ["init-my.el"])).toEqual(["init-my.el:1:17 value-mismatch"]);
  });
});

describe("installed code", () => {
  const withHome = (files) => ({ env: { HOME: folderWith(files), XDG_CONFIG_HOME: undefined } });
  const project = () => folderWith({ "init.el": INIT });

  test.each([".emacs.d/elpa/my-1.0", ".config/emacs/straight/build/my", ".emacs.d/elpaca/builds/my"])(
    "packages in ~/%s",
    (folder) => {
      expect(checked(project(), [], withHome({ [`${folder}/my.el`]: typed("integer") }))).toEqual(MISMATCH);
    },
  );

  test("the newest version wins, and the workspace over that", () => {
    const home = withHome({
      ".emacs.d/elpa/my-1.9/my.el": typed("string", '""'),
      ".emacs.d/elpa/my-1.10/my.el": typed("integer"),
    });
    expect(checked(project(), [], home)).toEqual(MISMATCH);
    expect(checked(folderWith({ "init.el": INIT, "my.el": typed("string", '""') }), [], home)).toEqual([]);
  });

  test("Emacs is found from PATH, with its site-lisp, and is never run", () => {
    const prefix = folderWith({
      "bin/emacs": "not a program",
      "share/emacs/29.4/lisp/simple.el": "",
      "share/emacs/30.2/lisp/simple.el": "",
      "share/emacs/site-lisp/elpa-src/my-1/my.el": typed("integer"),
      "Emacs.app/MacOS/emacs": "",
      "Emacs.app/Resources/lisp/simple.elc": "",
    });
    expect(findEmacs({ PATH: join(prefix, "bin") })).toMatchObject({
      lispFolder: join(prefix, "share/emacs/30.2/lisp"),
      hasSources: true,
    });
    expect(findEmacs({ PATH: join(prefix, "Emacs.app/MacOS") })).toMatchObject({
      lispFolder: join(prefix, "Emacs.app/Resources/lisp"),
      hasSources: false,
    });
    expect(checked(project(), [], { env: { PATH: join(prefix, "bin"), DEFCUSTOM_LS_EMACS: "" } })).toEqual(MISMATCH);
  });

  test("without Emacs's sources the user is told once, and our own tables still work", async () => {
    const env = { DEFCUSTOM_LS_EMACS: folderWith({ "simple.elc": "" }) };
    const files = { "a.el": `(defgroup a nil "" :group 'convneience)`, "b.el": `(defgroup b nil "" :group 'tools)` };
    const { stdout, stderr } = run(folderWith(files), ["check"], { env });
    expect(stdout).toMatch(/^a\.el.*convenience.*\n$/);
    expect(stderr).toMatch(/^defcustom-ls: .*emacs-el.*\n$/);
    const client = await startServer(files, { env });
    for (const name of Object.keys(files)) await client.open(name);
    await eventually(() => expect(client.heard("window/showMessage")).toHaveLength(1));
  });
});

describe("the cache", () => {
  const setUp = () => {
    const [library, cache] = [folderWith({ "my.el": typed("integer") }), folderWith()];
    const folder = folderWith({ "init.el": INIT });
    return {
      library,
      cache,
      folder,
      findings: (env = { DEFCUSTOM_LS_CACHE: cache }) => checked(folder, ["--load-path", library], { env }),
    };
  };
  const stamps = (cache) => readdirSync(cache).map((name) => statSync(join(cache, name)).mtimeMs);

  test("is reused, and follows a changed file", () => {
    const { library, cache, findings } = setUp();
    expect(findings()).toEqual(MISMATCH);
    const written = stamps(cache);
    expect([findings(), stamps(cache)]).toEqual([MISMATCH, written]);
    writeFileSync(join(library, "my.el"), typed("integer").replace("my-size", "my-sizes"));
    expect(findings()).toEqual(["init.el:1:9 unknown-option"]);
  });

  test.each([
    ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["changed in one byte", (bytes) => Buffer.from(bytes).fill(bytes.at(-9) ^ 1, bytes.length - 9, bytes.length - 8)],
    ["from another version", (bytes) => Buffer.from(bytes).fill("9", 13, 14)],
    ["empty", () => ""],
  ])("is rebuilt when %s", (_, damage) => {
    const { cache, findings } = setUp();
    findings();
    const index = join(
      cache,
      readdirSync(cache).findLast((name) => name.startsWith("index")),
    );
    const whole = readFileSync(index);
    for (const name of readdirSync(cache)) writeFileSync(join(cache, name), damage(readFileSync(join(cache, name))));
    expect(findings()).toEqual(MISMATCH);
    expect(readFileSync(index)).toEqual(whole);
  });

  test("never lends its places to a file that was rewritten behind it", () => {
    const lisp = folderWith({ "simple.el": `${typed("integer")}\n(defvar my-other 1)` });
    const { workspace, file } = workspaceWith({ "init.el": INIT }, lisp);
    writeFileSync(join(lisp, "simple.el"), `(defvar my-first 1)\n${typed("symbol", "nil")}`);
    expect(workspace.findings(file).map(({ message }) => message)).toEqual([expect.stringContaining("a symbol")]);
  });

  test("holds no bytecode where the build has left some for this Node", () => {
    const { cache, findings } = setUp();
    findings();
    expect(readdirSync(cache).filter((name) => name.endsWith(".bytecode"))).toEqual([]);
  });

  test("may be unwritable, or written by several at once", async () => {
    const { library, cache, folder, findings } = setUp();
    expect(findings({ DEFCUSTOM_LS_CACHE: join(library, "my.el", "below-a-file") })).toEqual(MISMATCH);
    const start = () =>
      spawn(process.execPath, [BIN, "check", "--load-path", library], {
        cwd: folder,
        env: { ...process.env, DEFCUSTOM_LS_CACHE: cache },
      });
    const statuses = await Promise.all(Array.from({ length: 4 }, async () => (await once(start(), "exit"))[0]));
    expect([statuses, findings()]).toEqual([[1, 1, 1, 1], MISMATCH]);
  });
});
