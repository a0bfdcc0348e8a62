// Files as people save them: each must give the clean file's findings, and keep its bytes under --fix.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { startServer } from "./support/client";
import { checked, folderWith, run } from "./support/files";

const URL_LINK = '"https://example.org"';

function source({ cookie = "", word = "café", comment = "", space = " ", link = URL_LINK } = {}) {
  return `;;; my.el -*- ${cookie}fill-column: 72 -*-
(defgroup my nil "Mine.
More." :group 'tools) ; ${comment}
(defcustom${space}my-word "${word}" "" :type 'string :link ${link})
;; Local Variables:
;; tab-width: "4"
;; End:
`;
}

const FINDINGS = ["4:50 bad-link", "6:15 value-mismatch"];
const coded = (coding, name, word) => (link) =>
  iconv.encode(source({ cookie: `coding: ${name}; `, word, link }), coding);
const FORMS = {
  "UTF-8": (link) => source({ link }),
  "a byte-order mark": (link) => `\ufeff${source({ link })}`,
  CRLF: (link) => source({ link }).replaceAll("\n", "\r\n"),
  CR: (link) => source({ link }).replaceAll("\n", "\r"),
  "UTF-16LE": (link) => iconv.encode(source({ link }), "utf-16le", { addBOM: true }),
  "UTF-16BE with CRLF": (link) => iconv.encode(source({ link }).replaceAll("\n", "\r\n"), "utf-16be", { addBOM: true }),
  "UTF-16 without a mark": (link) => iconv.encode(source({ link }), "utf-16le"),
  "Latin-1 with a cookie": coded("latin1", "iso-latin-1-unix", "café"),
  "Latin-1 without one": (link) => Buffer.from(source({ link }), "latin1"),
  "Windows-1251": coded("windows-1251", "windows-1251", "кофе"),
  "EUC-JP": coded("euc-jp", "japanese-iso-8bit", "コーヒー"),
  "Shift JIS, whose second bytes include a backslash": coded("shift_jis", "sjis", "表示ソ表"),
  "Emacs's extended UTF-8": (link) =>
    Buffer.from(source({ word: "caf\xf8\x88\x80\x80\x80", comment: "\xf6\xa0\x87\x8c \xc3\xa9", link }), "latin1"),
  "control characters and form feeds": (link) => source({ comment: "\0\x01\x1b\x7f\f", space: "\f", link }),
  "no final newline": (link) => source({ link }).trimEnd(),
  tabs: (link) => source({ space: "\t", link }),
  "emoji before a finding": (link) => source({ word: "😀😀😀😀", link }),
};

test.each(Object.entries(FORMS))("%s", (_, save) => {
  const name = "dossier à thé/my file.el";
  const folder = folderWith({ [name]: save(URL_LINK) });
  expect(checked(folder)).toEqual(FINDINGS.map((finding) => `${name}:${finding}`));
  run(folder, ["check", "--fix"]);
  expect(readFileSync(join(folder, name))).toEqual(Buffer.from(save(`'(url-link ${URL_LINK})`)));
});

test("git applies the patch of --diff to each of them", () => {
  const files = (link) =>
    Object.entries(FORMS).map(([form, save], index) => [`${index % 2 ? "à thé" : "a b"}/${form}/my.el`, save(link)]);
  const cwd = folderWith(Object.fromEntries(files(URL_LINK)));
  const { stdout } = run(cwd, ["check", "--diff", "--select", "bad-link"], { encoding: "buffer" });
  expect(spawnSync("git", ["apply", "--whitespace=nowarn"], { cwd, input: stdout }).stderr.toString()).toBe("");
  for (const [name, saved] of files(`'(url-link ${URL_LINK})`))
    expect(readFileSync(join(cwd, name)), name).toEqual(Buffer.from(saved));
});

test.each(Object.entries(FORMS).filter(([, save]) => typeof save(URL_LINK) === "string"))(
  "%s, in the editor",
  async (_, save) => {
    const name = "dossier à thé/my file.el";
    const text = save(URL_LINK);
    const client = await startServer({ [name]: text });
    await client.indexed();
    await client.open(name);
    const lines = text.split(/\r\n|\n|\r/);
    const marked = (await client.diagnostics(name)).map(({ range: { start, end } }) =>
      lines[start.line].slice(start.character, end.character),
    );
    expect(marked).toEqual([URL_LINK, '"4"']);
  },
);

test("a coding in the Local Variables block counts", () => {
  const text = source({ word: "コーヒー" }).replace(";; End:", ";; coding: euc-jp\n;; End:");
  expect(checked(folderWith({ "my.el": iconv.encode(text, "euc-jp") }))).toEqual(
    FINDINGS.map((finding) => `my.el:${finding}`),
  );
});

test("a coding that we cannot decode is named", () => {
  const folder = folderWith({ "my.el": Buffer.from(source({ cookie: "coding: emacs-mule; " }), "latin1") });
  expect(run(folder, ["check"]).stdout).toMatch(/^my\.el:1:1: warning: .*emacs-mule.*\[unreadable-file\]\n$/);
});

test("a file that could not be written back as it was is left alone", () => {
  const bytes = Buffer.from(source({ cookie: "coding: iso-2022-jp; ", word: '\x1b$B$"\x1b(B' }), "latin1");
  const folder = folderWith({ "my.el": bytes });
  expect(run(folder, ["check", "--fix"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not fixed"),
    stdout: expect.stringContaining("bad-link"),
  });
  expect(readFileSync(join(folder, "my.el"))).toEqual(bytes);
});
