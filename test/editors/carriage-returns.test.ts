// The protocol ends a line at a lone CR. Emacs and Neovim do not, and an edit must land where each editor looks for it.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { Document } from "../../server/lsp/document";
import { insert, lineBreakOf, replace } from "../../server/syntax/text";
import { eventually, PULLING, startServer } from "../support/client";
import { BIN, checked, folderWith } from "../support/files";

const { emacs, lspMode, neovim } = inject("programs");

const LINK = '"https://example.org"';
const USE = '(defun foo-cr () (search-forward "\r") foo-width)\n(defun foo-other () (message "hi"))\nfoo-width\n';
const FILES = {
  ".git/HEAD": "",
  "foo.el": `(defgroup foo nil "Fo\ro." :group 'tools :link ${LINK})
(defun foo-find () (search-forward "\r"))\r
(defcustom foo-width 1 "Width." :type 'integer :link ${LINK})
`,
  "unix.el": USE,
  "dos.el": USE.replaceAll("\n", "\r\n"),
  "mixed.el": USE.replace("\n", "\r\n"),
};
const CR_FILE = { "mac.el": ";; Old.\r(defun foo-old ()\r  foo-width)\r" };
const fixed = (text) => text.replaceAll(LINK, `'(url-link ${LINK})`);
const renamed = (text) => text.replaceAll("foo-width", "foo-size");

const UNNAMED_EGLOT = {
  ...PULLING,
  textDocument: { diagnostic: {}, publishDiagnostics: { relatedInformation: false, codeDescriptionSupport: false } },
};

describe.each([
  ["Eglot before it gave its name", { capabilities: UNNAMED_EGLOT }, /\n/g],
  ["our Emacs package", { clientInfo: { name: "defcustom-ls.el" } }, /\n/g],
  ["Helix", { clientInfo: { name: "helix" } }, /\n/g],
  ["VS Code", { clientInfo: { name: "Visual Studio Code" } }, /\r?\n|\r/g],
])("%s", (_, params, lineEnd) => {
  const starts = (text) => [0, ...[...text.matchAll(lineEnd)].map((end) => end.index + end[0].length)];
  const offsetOf = (text, { line, character }) => starts(text)[line] + character;
  const positionOf = (text, offset) => {
    const line = starts(text).findLastIndex((start) => start <= offset);
    return { line, character: offset - starts(text)[line] };
  };
  const applied = (text, edits) =>
    edits
      .map(({ range, newText }) => [offsetOf(text, range.start), offsetOf(text, range.end), newText])
      .sort(([a], [b]) => b - a)
      .reduce((result, [start, end, newText]) => result.slice(0, start) + newText + result.slice(end), text);

  test("has its own lines in changes, findings, fixes and renames", async () => {
    const client = await startServer(FILES, params);
    await client.indexed();
    let text = FILES["foo.el"];
    await client.open("foo.el");
    for (const [before, typed] of [
      ["(defcustom", '"\r"\n'],
      ["Width", "The \r"],
    ]) {
      const at = positionOf(text, text.indexOf(before));
      await client.change("foo.el", { range: { start: at, end: at }, text: typed });
      text = text.replace(before, typed + before);
    }
    await client.notify("textDocument/didSave", { textDocument: { uri: client.uri("foo.el") } });
    await eventually(async () => {
      const links = (await client.diagnostics("foo.el")).filter(({ code }) => code === "bad-link");
      const marked = links.map(({ range }) => text.slice(offsetOf(text, range.start), offsetOf(text, range.end)));
      expect(marked).toEqual([LINK, LINK]);
    });

    const position = positionOf(text, text.indexOf("foo-width"));
    const range = { start: position, end: position };
    const [{ edit }] = await client.ask("codeAction", "foo.el", { range, context: { only: ["source.fixAll"] } });
    expect(applied(text, edit.changes[client.uri("foo.el")])).toBe(fixed(text));

    const { changes } = await client.ask("rename", "foo.el", { position, newName: "foo-size" });
    expect(applied(text, changes[client.uri("foo.el")])).toBe(renamed(text));
    for (const name of ["unix.el", "dos.el", "mixed.el"])
      expect(applied(FILES[name], changes[client.uri(name)])).toBe(renamed(FILES[name]));
  });
});

const SCRIPT = resolve("test/editors/carriage-returns");
const IN_EMACS = ["emacs", "-Q", "--batch", "-l", `${SCRIPT}.el`];
const IN_NEOVIM = ["nvim", "--clean", "-n", "--headless", "-c", `luafile ${SCRIPT}.lua`, "-c", "cquit"];

describe.each([
  ["eglot", emacs, IN_EMACS, { ...FILES, ...CR_FILE }],
  ["lsp-mode", lspMode, IN_EMACS, { ...FILES, ...CR_FILE }],
  ["Neovim", neovim, IN_NEOVIM, FILES],
  ["Neovim on CRLF", neovim, IN_NEOVIM, { ...FILES, "foo.el": FILES["foo.el"].replace(/\r?\n/g, "\r\n") }],
])("plain %s", (client, isThere, [program, ...args], files) => {
  test.skipIf(!isThere)("types, fixes and renames, and nothing else changes", () => {
    const cwd = folderWith(files);
    const env = { ...process.env, HOME: folderWith(), PWD: cwd, SERVER: BIN, CLIENT: client, PACKAGES: lspMode };
    const { status, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8", timeout: 170_000 });
    expect(status, stderr.slice(-2000)).toBe(0);
    for (const [name, text] of Object.entries(files))
      expect(readFileSync(join(cwd, name), "utf8"), name).toBe(renamed(fixed(text)).replace("Width", "The \rWidth"));
  });
});

test("a file with CR for line ends is not edited through an editor that may see one line in it", async () => {
  const client = await startServer({ ...FILES, ...CR_FILE }, { clientInfo: { name: "Neovim" } });
  await client.indexed();
  await client.open("foo.el");
  const renaming = client.ask("rename", "foo.el", { position: { line: 2, character: 12 }, newName: "foo-size" });
  await expect(renaming).rejects.toThrow("The lines of mac.el end in CR alone");
});

test("a CR in the first line does not become the line end of what a fix adds", () => {
  expect([lineBreakOf('"\r"\n'), lineBreakOf('"\r"\r\n')]).toEqual(["\n", "\r\n"]);
});

test("an edit that would carry a CR to another place is only for a client that keeps it", () => {
  const move = [replace({ start: 0, end: 4 }, ""), insert(6, '"\r"\n')];
  const takes = (endsLinesOnlyAtLf) => new Document("", '"\r"\nb\n', { endsLinesOnlyAtLf }).takes(move);
  expect([takes(true), takes(false)]).toEqual([false, true]);
});

test("the command line counts lines as Emacs does", () => {
  expect(checked(folderWith(FILES), ["--select", "bad-link"])).toEqual([
    "foo.el:1:47 bad-link",
    "foo.el:3:54 bad-link",
  ]);
});
