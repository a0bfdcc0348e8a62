// What the user sees, and when.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, positionOf, startServer } from "./support/client";
import { folderWith, GROUP } from "./support/files";

const OPTION = `(defcustom my-size 1 "Size." :type 'integer :group 'tools)`;
const INIT = '(setopt my-size "1")';
const at = (line, character) => ({ line, character });

describe("with no action of the user's", () => {
  test("a client that pulls and cannot refresh gets the findings that waited for the index", async () => {
    const options = { capabilities: { textDocument: { diagnostic: {} } }, env: { DEFCUSTOM_LS_CACHE: folderWith() } };
    const client = await startServer({}, options);
    expect(client.capabilities.diagnosticProvider).toBeUndefined();
    await client.open("init.el", '(setopt tab-width "4")');
    await eventually(() => expect(client.pushed("init.el")).toEqual(["value-mismatch"]));
  });

  test.each(["my.el", ".emacs.d/elpa/my-1.0/my.el"])("a new and then changed %s is noticed", async (name) => {
    const HOME = folderWith();
    const client = await startServer({ "init.el": INIT }, { capabilities: {}, env: { HOME } });
    await client.indexed();
    await client.open("init.el");
    await eventually(() => expect(client.pushed("init.el")).toEqual(["unknown-option"]));
    const path = join(name === "my.el" ? client.folder : HOME, name);
    mkdirSync(join(path, ".."), { recursive: true });
    writeFileSync(path, OPTION);
    await eventually(() => expect(client.pushed("init.el")).toEqual(["value-mismatch"]));
    writeFileSync(path, OPTION.replace("integer", "sexp"));
    await eventually(() => expect(client.pushed("init.el")).toEqual([]));
  });
});

describe("a form that is being typed", () => {
  const LAST = `\n\n(defcustom my-last 1 "Last." :type 'integer)\n`;

  test.each([
    ["with its brackets closed as they are opened", true],
    ["with its brackets left open", false],
  ])("is never scolded on its way to being right, %s", async (_, isPaired) => {
    const form = `(defcustom my-pace 'fast\n  "Pace."\n  :type '(choice (const fast) integer)\n  :group 'my)`;
    const client = await startServer();
    await client.indexed();
    await client.open("my.el", `${GROUP}${LAST}`);
    const closers = [];
    const scolded = [];
    for (const [index, key] of [...form].entries()) {
      if (key === closers[0]) closers.shift();
      else if (isPaired && '("'.includes(key)) closers.unshift(key === "(" ? ")" : '"');
      const typed = form.slice(0, index + 1);
      await client.change("my.el", { text: `${GROUP}${typed}${closers.join("")}${LAST}` });
      scolded.push(...(await client.codes("my.el")).map((code) => `${code} after ${typed}`));
    }
    expect(scolded).toEqual([]);
  });

  test.each([
    ["saved", (client) => client.notify("textDocument/didSave", { textDocument: { uri: client.uri("my.el") } })],
    ["left for a hover", (client) => client.ask("hover", "my.el", { position: at(0, 3) })],
    [
      "left for an edit",
      (client) => client.change("my.el", { range: { start: at(0, 18), end: at(0, 18) }, text: "x" }),
    ],
  ])("gets its findings once it is %s", async (_, leave) => {
    const client = await startServer({}, { capabilities: {} });
    await client.open("my.el", GROUP + LAST);
    await client.change("my.el", { text: `${GROUP}(defcustom my-size 1 :type)${LAST}` });
    await client.ask("hover", "my.el", { position: at(1, 3) });
    expect(await client.codes("my.el")).toEqual([]);
    await leave(client);
    await eventually(() => expect(client.pushed("my.el")).toContain("missing-argument"));
  });

  test("may start in the change that ends the one before", async () => {
    const client = await startServer();
    await client.open("init.el", "(setq fill-column 7");
    for (const typed of ["0)\n(se", "0)\n(setq "]) {
      await client.change("init.el", { text: `(setq fill-column 7${typed}` });
      expect(await client.codes("init.el")).toEqual([]);
    }
  });

  test("keeps the findings that it had, and gets at once those that typing on will not mend", async () => {
    const text = `${GROUP}(defcustom my-a 1 "A.")\n(defcustom my-b 1 "B." :type 'integer)`;
    const client = await startServer();
    await client.open("my.el", text);
    const type = (offset, key) =>
      client.change("my.el", { range: { start: positionOf(text, offset), end: positionOf(text, offset) }, text: key });
    await type(text.indexOf("A."), "x");
    expect(await client.codes("my.el")).toEqual(["missing-type"]);
    await type(text.indexOf(' "B'), ".5");
    expect(await client.codes("my.el")).toEqual(["missing-type", "default-mismatch"]);
  });
});

test("the group is hinted only where the file has several", async () => {
  const client = await startServer();
  const text = `${GROUP}(defcustom my-size 1 "Size." :type 'integer)`;
  const hints = async (content) => {
    await client.open("my.el", content);
    const all = await client.ask("inlayHint", "my.el", { range: { start: at(0, 0), end: at(9, 0) } });
    return all.map(({ label }) => label);
  };
  expect(await hints(text)).toEqual([]);
  expect(await hints(`${text}\n(defgroup my-looks nil "Looks." :group 'my)`)).toEqual(["in group my"]);
});

test("requests after shutdown, and a second initialize, are invalid", async () => {
  const client = await startServer();
  await client.open("my.el", OPTION);
  const invalid = { code: -32600 };
  await expect(client.connection.sendRequest("initialize", { capabilities: {} })).rejects.toMatchObject(invalid);
  await client.connection.sendRequest("shutdown");
  await expect(client.ask("hover", "my.el", { position: at(0, 12) })).rejects.toMatchObject(invalid);
  await expect(client.connection.sendRequest("shutdown")).rejects.toMatchObject(invalid);
});
