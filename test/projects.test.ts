import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { eventually, startServer } from "./support/client";
import { folderWith } from "./support/files";

const OPTION = `(defcustom my-size 1 "Size." :type 'integer :group 'tools)`;
const INIT = '(setopt my-size "1")';
const MISMATCH = ["value-mismatch"];
const FILES = { "a/my.el": OPTION, "a/init.el": INIT, "b/init.el": INIT, "a/inner/init.el": INIT };

async function serve(names, initializationOptions, files = FILES) {
  const folder = folderWith(files);
  const named = (all) => all.map((name) => ({ name, uri: pathToFileURL(join(folder, name)).href }));
  const client = await startServer(files, { folder, workspaceFolders: named(names), initializationOptions });
  return {
    ...client,
    finds: (name, codes) => eventually(async () => expect(await client.codes(name)).toEqual(codes)),
    move: (added, removed) =>
      client.notify("workspace/didChangeWorkspaceFolders", { event: { added: named(added), removed: named(removed) } }),
  };
}

describe("projects apart", () => {
  const APART = { separateProjects: true };

  test("do not see each other's names, as folders otherwise do", async () => {
    for (const [options, isSeen] of [
      [APART, false],
      [{}, true],
    ]) {
      const client = await serve(["b", "a"], options);
      await client.open("a/init.el");
      await client.open("b/init.el");
      await client.finds("a/init.el", MISMATCH);
      expect((await client.codes("b/init.el")).includes("value-mismatch")).toBe(isSeen);
    }
  });

  test("come and go, and an open document moves to the deepest with its text", async () => {
    const client = await serve([], APART);
    await client.open("a/inner/init.el", "");
    await client.change("a/inner/init.el", { text: INIT });
    await client.move(["a"], []);
    await client.finds("a/inner/init.el", MISMATCH);
    await client.move(["a/inner"], []);
    await client.finds("a/inner/init.el", []);
    await client.move([], ["a/inner"]);
    await client.finds("a/inner/init.el", MISMATCH);
  });

  test("one that is let go is forgotten", async () => {
    const client = await serve(["a", "b"], APART);
    const symbols = () => client.connection.sendRequest("workspace/symbol", { query: "my-size" });
    await eventually(async () => expect(await symbols()).toHaveLength(1));
    await client.move([], ["a"]);
    expect(await symbols()).toEqual([]);
  });

  test("files outside the folders are apart too, by their own roots, until they are closed", async () => {
    const client = await serve([], APART);
    const symbols = () => client.connection.sendRequest("workspace/symbol", { query: "my-size" });
    await client.open("b/init.el");
    await client.open("a/init.el");
    await client.finds("a/init.el", MISMATCH);
    expect(await client.codes("b/init.el")).not.toContain("value-mismatch");
    await client.notify("textDocument/didClose", { textDocument: { uri: client.uri("a/init.el") } });
    expect(await symbols()).toEqual([]);
  });

  test("a view of a file sees that file's project", async () => {
    const client = await serve(["a", "b"], APART);
    const view = client.uri("a/init.el").replace("file:", "git:");
    await client.open(view, INIT);
    await client.finds(view, MISMATCH);
  });

  test("a rename stays in its project, and a change on the disk reaches it", async () => {
    const client = await serve(["b", "a"], APART);
    await client.open("a/init.el");
    await client.open("b/init.el");
    await client.finds("a/init.el", MISMATCH);
    const { changes } = await client.ask("rename", "a/init.el", {
      position: { line: 0, character: 9 },
      newName: "my-n",
    });
    expect(Object.keys(changes).sort()).toEqual(["a/init.el", "a/inner/init.el", "a/my.el"].map(client.uri));
    writeFileSync(join(client.folder, "a/my.el"), OPTION.replace("integer", "sexp"));
    await client.finds("a/init.el", []);
  });

  test("all hear that the editor's load path has grown, and keep their settings", async () => {
    const client = await serve(["b"], { ...APART, emacs: {}, rules: { "value-mismatch": "error" } });
    await client.open("b/init.el");
    await client.notify("workspace/didChangeConfiguration", {
      settings: { "defcustom-ls": { emacs: { loadPath: [folderWith({ "my.el": OPTION })] } } },
    });
    await client.finds("b/init.el", MISMATCH);
    expect((await client.diagnostics("b/init.el"))[0].severity).toBe(1);
    expect(client.heard("window/showMessage")).toEqual([]);
  });
});

test.each([true, false])("the editor's exclude holds in every folder (apart: %s)", async (separateProjects) => {
  const names = ["a", "b", "c"].flatMap((folder) => [`${folder}/old/init.el`, `${folder}/new/init.el`]);
  const files = Object.fromEntries(names.map((name) => [name, "(setq"]));
  const client = await serve(["a", "b"], { separateProjects, exclude: ["/old"] }, files);
  await client.move(["c"], []);
  for (const name of names) {
    await client.open(name);
    expect(await client.codes(name)).toEqual(name.includes("old") ? [] : ["syntax-error"]);
  }
});
