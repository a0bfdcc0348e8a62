// `show`, and what hover tells of start-up.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { positionOf, startServer } from "./support/client";
import { EMACS } from "./support/emacs";
import { folderWith, run } from "./support/files";

const INIT = `(setq fill-column 72)
(setq custom-file (expand-file-name "custom.el" user-emacs-directory))
(load custom-file)
(global-set-key (kbd "C-c k") #'next-line)
(global-set-key (kbd "C-c k") #'previous-line)
(add-hook 'text-mode-hook #'auto-fill-mode)
(add-hook 'text-mode-hook #'last-of-all 90)
(add-hook 'text-mode-hook #'indent-tabs-mode)
(set-face-attribute 'button nil :height 90 :weight 'bold)
(set-face-attribute 'button nil :height 120)
(setq select-enable-clipboard (emacs-pid))
(when window-system (setq tab-bar-format nil))
(with-eval-after-load 'dired (setq my-listing 'long))
(require 'org)
`;
const FILES = { ".emacs.d/init.el": INIT, ".emacs.d/custom.el": ";;\n(custom-set-variables '(fill-column 777))\n" };

function show(args, files = FILES, env = {}) {
  const home = folderWith(files);
  const result = run(home, ["show", ...args], { env: { HOME: home, XDG_CONFIG_HOME: "", DOOMDIR: "", ...env } });
  return { ...result, stdout: result.stdout.replaceAll(home, "~") };
}
const json = (args, files) => JSON.parse(show(["--format", "json", ...args], files).stdout);
const entriesOf = (files) => Object.fromEntries(json([], files).entries.map((entry) => [entry.name, entry]));

describe("the overview", () => {
  test("has each final value, and presents no guess as one", () => {
    expect(entriesOf(FILES)).toMatchObject({
      "fill-column": { kind: "option", value: "777", isDefinite: true, file: "~/.emacs.d/custom.el", line: 2 },
      "C-c k": { kind: "key", keymap: "global-map", value: "previous-line", isDefinite: true, line: 5 },
      "text-mode-hook": { value: "(indent-tabs-mode auto-fill-mode last-of-all)", isAddition: true },
      button: { kind: "face", value: ":height 120 :weight bold" },
      "select-enable-clipboard": { value: "(emacs-pid)", isKnown: false, isDefinite: false },
      "tab-bar-format": { isDefinite: false, conditions: ["if window-system"] },
      "my-listing": { value: "long", phase: "later", awaits: ["dired"] },
    });
  });

  test("does not give a mode's argument as its value", () => {
    const entries = entriesOf({ ".emacs": "(indent-tabs-mode 'toggle)\n" });
    expect(entries["indent-tabs-mode"]).toMatchObject({ value: "(indent-tabs-mode 'toggle)", isKnown: false });
  });

  test("tells of a hook that only loses a function, and has no backticks around names", () => {
    const { stdout } = show([], {
      ".emacs": "(remove-hook 'text-mode-hook #'ignore)\n(my-missing-macro (setq a 1))\n(require 'absent)\n",
    });
    expect(stdout).toMatch(/text-mode-hook \+ \(\) +; you only remove from it/);
    expect(stdout).toMatch(/^Not followed\n[^`]*absent[^`]*$/m);
  });

  test("fits in 80 columns, and each place starts its line", () => {
    const long = `(setq my-list '(${"item ".repeat(90)}))\n(setq my-text "a\\e[31m\\nb")\n`;
    const { stdout, status } = show([], { ...FILES, ".emacs.d/init.el": INIT + long });
    const lines = stdout.split("\n");
    expect(status).toBe(0);
    expect(lines.filter((line) => line.length > 80 || /\p{Cc}/u.test(line))).toEqual([]);
    expect(lines.filter((line) => /\.el:\d/.test(line) && !/^\S+\.el:\d+: /.test(line))).toEqual([]);
    expect(stdout).toMatch(/^\.emacs\.d\/init\.el:15: +my-list = \(item item.*…$/m);
  });

  test("masks secrets, and no key of the keyboard", () => {
    const init = `(setq chat-api-key "sk-hunter2" irc-password "hunter2" my-prefix-key "C-c p" my-token-limit 40)
(setq my-servers '((:host "a" :password "hunter2")) my-proxy "https://me:hunter2@example.org")
(setq my-secret (concat "hunter2" (getenv "X")))\n`;
    const files = { ".emacs": init };
    for (const format of ["text", "json"]) expect(show(["--format", format], files).stdout).not.toContain("hunter2");
    expect(entriesOf(files)).toMatchObject({
      "chat-api-key": { value: "***", isMasked: true },
      "my-prefix-key": { value: '"C-c p"' },
      "my-token-limit": { value: "40" },
    });
  });

  test("leads into the Org file", () => {
    const files = {
      ".emacs.d/init.el": '(org-babel-load-file (expand-file-name "config.org" user-emacs-directory))\n',
      ".emacs.d/config.org": "* Text\n\n#+begin_src emacs-lisp\n(setq-default fill-column 60)\n#+end_src\n",
    };
    expect(entriesOf(files)["fill-column"]).toMatchObject({ file: "~/.emacs.d/config.org", line: 4, value: "60" });
  });
});

describe("a story", () => {
  test("of an option has its default, its type, and each write", () => {
    const init = { ...FILES, ".emacs.d/init.el": INIT.replace("setq", "setq-default") };
    expect(json(["fill-column"], init)).toMatchObject([
      {
        result: { value: "777" },
        standard: { value: "70", type: "an integer" },
        changes: [
          { value: "72", line: 1, outcome: "replaced", replacedBy: { value: "777", line: 2 } },
          { value: "777", outcome: "counts" },
        ],
      },
    ]);
  });

  test("of a key needs no quotes, and a prefix lists what is under it", () => {
    expect(show(["C-c", "k"]).stdout).toMatch(/^C-c k = previous-line\n.*init\.el:4: [^\n]*next-line \[replaced\]/s);
    expect(show(["C-c"]).stdout).toMatch(/Under C-c\n.*init\.el:5: C-c k = previous-line/);
  });

  test("of a library has the chain that loads it, or the code that waits", () => {
    expect(json(["calendar"])).toMatchObject([
      { loading: "loaded", chain: [{ line: 14 }], requires: ["org", "calendar"] },
    ]);
    expect(json(["dired"])).toMatchObject([{ loading: "not-loaded", waiting: [{ line: 13 }] }]);
  });

  test("has a section for each kind of the name", () => {
    const files = { ".emacs": "(defvar button 1)\n(setq button 2)\n" };
    expect(json(["button"], files).map(({ kind }) => kind)).toEqual(["option", "face"]);
  });
});

test("an unknown name gets the nearest and status 1; no configuration gets status 2", () => {
  expect(show(["fill-colunm"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("did you mean fill-column"),
  });
  expect(show([], {})).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("no init file") });
  expect(show(["--init", "absent"])).toMatchObject({ status: 2, stderr: expect.stringContaining("absent") });
});

test("--init names another configuration", () => {
  const files = { ...FILES, "other/init.el": "(setq-default fill-column 9)\n" };
  expect(show(["--init", "other", "fill-column"], files).stdout).toContain("fill-column (option) = 9");
});

test.skipIf(!EMACS)("the README shows real output", () => {
  const env = { DEFCUSTOM_LS_EMACS: EMACS };
  const { stdout } = run("client-samples/start-up", ["show", "--init", ".", "history-length"], { env });
  expect(stdout).toContain("777");
  const anywhere = (text) => text.replace(/^.*(?=: declared here)/m, "");
  expect(anywhere(readFileSync("README.md", "utf8"))).toContain(anywhere(stdout));
});

test("hover tells which line wins, and what loads a library", async () => {
  const text = INIT.replace("setq", "setq-default");
  const files = { "init.el": text, "custom.el": FILES[".emacs.d/custom.el"] };
  const client = await startServer(files);
  await client.indexed();
  await client.open("init.el");
  const hover = async (word) =>
    (await client.ask("hover", "init.el", { position: positionOf(text, text.indexOf(word) + 1) })).contents.value;
  expect(await hover("fill-column")).toMatch(/Replaced by .?777.? at .?custom\.el:2/);
  expect(await hover("C-c k")).toMatch(/Replaced by .?previous-line.? at .?init\.el:5/);
  expect(await hover("text-mode-hook")).toMatch(/first runs .?indent-tabs-mode/);
  expect(await hover("dired")).toContain("Start-up does not load it.");
});
