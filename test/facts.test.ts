import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { defineFact } from "../server/facts/fact";
import { installedBuilding, installedMentioning } from "../server/facts/symbols";
import { FactStore } from "../server/workspace/index/fact-store";
import { readSymbols, symbolSeedOf } from "../server/workspace/index/symbol-table";
import { checked, folderWith } from "./support/files";
import { workspaceWith } from "./support/workspace";

const KETTLE = `
(defconst kettle-sizes '(choice (const small) (const large)))
(defcustom kettle-size 'small "Size." :type kettle-sizes)
(defcustom kettle-limit 1.0e+INF "Limit." :type '(choice (const 1.0e+INF) (const 100000000000000000000)))
(defcustom kettle-key "k" "Key." :type 'string)
(defvar kettle-map (let ((map (make-sparse-keymap))) (define-key map kettle-key 'kettle-boil) map))
(defcustom kettle-heat 1 "Heat." :type 'integer :set (lambda (name value) (set-default name value) (kettle-stoke value)))
(defun kettle-stoke (heat) (message "%s" heat))
(define-obsolete-variable-alias 'kettle-volume 'kettle-size "1.0")
(defun kettle-warm (degrees) (message "%s" degrees))
(defun kettle-boil () (interactive) (run-hook-with-args 'kettle-functions 1 2))
(defvar kettle-functions nil)
(define-minor-mode kettle-mode "Mode." :global t (kettle-boil))
(provide 'kettle)`;

const INIT = `(require 'kettle)
(setopt kettle-size 'huge kettle-limit 100000000000000000000)
(setq kettle-key "j")
(setq kettle-heat 2)
(global-set-key "w" #'kettle-warm)
(add-hook 'kettle-functions #'kettle-warm)
(setq kettle-mode t)
(setq kettle-sise 'small)`;

const FINDINGS = [
  "init.el:2:22 value-mismatch",
  "init.el:3:7 set-after-load",
  "init.el:4:7 setq-skips-setter",
  "init.el:5:23 bad-key-target",
  "init.el:6:31 bad-hook-function",
  "init.el:7:7 setq-skips-setter",
  "init.el:8:7 unknown-option",
];

/** Emacs's library, as far as a check can tell, and a cache of its own. */
function installation(files = {}) {
  const emacs = folderWith({ "loaddefs.el": "", "simple.el": "", "kettle.el": KETTLE, ...files });
  return { emacs, env: { DEFCUSTOM_LS_EMACS: emacs, DEFCUSTOM_LS_CACHE: folderWith() } };
}

/** The findings, and the library's files that the run opened. */
function watched(project, { emacs, env }) {
  const spy = folderWith({
    opened: "",
    "spy.cjs": `const fs = require("node:fs"), { openSync } = fs, log = openSync(__dirname + "/opened", "a");
      fs.openSync = (path, ...rest) => (fs.writeSync(log, path + "\\n"), openSync(path, ...rest));`,
  });
  const findings = checked(project, ["init.el"], { env, nodeArgs: ["--require", join(spy, "spy.cjs")] });
  const paths = readFileSync(join(spy, "opened"), "utf8").split("\n");
  return { findings, opened: paths.filter((path) => path.startsWith(emacs)).map((path) => basename(path)) };
}

describe("a library's facts", () => {
  test("spare a second run its files, and a damaged cache costs only that", () => {
    const [project, installed] = [folderWith({ "init.el": INIT }), installation()];
    const cache = installed.env.DEFCUSTOM_LS_CACHE;
    expect(watched(project, installed)).toEqual({ findings: FINDINGS, opened: expect.arrayContaining(["kettle.el"]) });
    expect(watched(project, installed)).toEqual({ findings: FINDINGS, opened: [] });
    const facts = join(cache, String(readdirSync(cache).find((name) => name.startsWith("facts-"))));
    writeFileSync(facts, readFileSync(facts, "latin1").replace("small", "smell"), "latin1");
    expect(watched(project, installed)).toEqual({ findings: FINDINGS, opened: ["kettle.el"] });
  });

  test("are those that the same file has in the project", () => {
    const project = folderWith({ "init.el": INIT, "kettle.el": `;; Package-Requires: ()\n${KETTLE}`, ".git/HEAD": "" });
    const env = installation({ "kettle.el": "" }).env;
    expect(checked(project, ["init.el"], { env })).toEqual(FINDINGS);
  });

  test("follow a change in another file that they rest on, which the index has not seen", () => {
    // A library of this size is taken for unchanged as long as its folders are.
    const filler = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`other${index}.el`, ""]));
    const { emacs, env } = installation({ ...filler, "kettle-extra.el": "(defvar kettle-copy kettle-key)" });
    const project = folderWith({ "init.el": `(require 'kettle) (require 'kettle-extra)\n(setq kettle-key "j")` });
    expect(checked(project, [], { env })).toEqual(["init.el:2:7 set-after-load"]);
    appendFileSync(join(emacs, "kettle-extra.el"), "(defun kettle-extra () (kbd kettle-key))");
    expect(checked(project, [], { env })).toEqual([]);
  });

  test("take nothing from the project that first asks for them", () => {
    const { env } = installation({ "pot.el": `(defcustom pot-size 1 "Size." :type pot-sizes)` });
    const setting = `(setopt pot-size "1")`;
    checked(folderWith({ "init.el": `(defconst pot-sizes 'integer)\n${setting}` }), [], { env });
    expect(checked(folderWith({ "init.el": setting }), [], { env })).toEqual([]);
  });

  test("of two runs at once are both kept, and are dropped with their libraries", () => {
    const shelf = { name: "facts-of-two", edition: "1" };
    const [first, second] = [new FactStore(shelf), new FactStore(shelf)];
    first.get("a", () => new Set([1n]));
    second.get("b", () => undefined);
    first.save();
    second.save();
    const read = (store) => ["a", "b"].map((key) => store.get(key, () => "anew"));
    expect(read(new FactStore(shelf))).toEqual([new Set([1n]), undefined]);
    expect(read(new FactStore({ ...shelf, edition: "2" }))).toEqual(["anew", "anew"]);
  });
});

test("a fact about a project's file is kept until an edit that it rests on", () => {
  let runs = 0;
  const isDefined = defineFact("is defined", (home, name) => ++runs > 0 && home.has("function", name));
  const { workspace, files } = workspaceWith({ "a.el": "", "b.el": "(defun b ())" }, "none");
  const ask = () => [isDefined(workspace.scopeOf(files[0]), "c"), runs];
  expect(ask()).toEqual([false, 1]);
  workspace.edit(files[1], "(defun b () 1)");
  expect(ask()).toEqual([false, 1]);
  workspace.edit(files[1], "(defun c () 1)");
  expect(ask()).toEqual([true, 2]);
});

describe("the symbols of installed code", () => {
  const code = String.raw`;; in-comment
;;;###autoload (put 'in-cookie 'p t)
(defun f () "Has in-docstring and \"in-quotes\"." (list ?\" after-quote ?; after-semicolon "in-string" ?\(after-bracket))
(list ${"`"}(,@spliced) #'sharp-quoted [in-vector] with\ space größe (intern (format "pot-%s-level" x)) (intern (concat "pan/" x)))
(intern (format "%s-hook" x))`;
  const worldOf = (emacs) => workspaceWith({}, emacs).workspace.world;
  const { emacs } = installation({ "pot.el": code });

  test.each([
    ..."in-cookie after-quote after-semicolon in-string spliced sharp-quoted in-vector größe".split(" "),
    "with space",
  ])("have %s", (name) => expect(installedMentioning(name, worldOf(emacs))).toEqual([join(emacs, "pot.el")]));

  test.each(["in-comment", "in-docstring", "in-quotes", "cookie", "with"])("lack %s", (name) =>
    expect(installedMentioning(name, worldOf(emacs))).toEqual([]),
  );

  test("tell which names it builds", () => {
    const names = ["pot-water-level", "pan/fry", "pot-level", "any-hook"];
    expect(names.map((name) => installedBuilding(name, worldOf(emacs)).length)).toEqual([1, 1, 0, 0]);
  });

  test("follow a change to a file", () => {
    const { emacs: changing } = installation({ "pot.el": "(old-name)" });
    const mentions = () =>
      ["old-name", "new-name", "kettle-key"].map((name) => installedMentioning(name, worldOf(changing)).length);
    expect(mentions()).toEqual([1, 0, 1]);
    writeFileSync(join(changing, "pot.el"), "(new-name 1)");
    expect(mentions()).toEqual([0, 1, 1]);
  });

  test("are the same from a seed, which serves only for the files that it knows", () => {
    const paths = (folder) => readdirSync(folder).map((name) => join(folder, name));
    const seed = symbolSeedOf(paths(folderWith({ "b.el": code, "c.el": "(old-name in-vector)", "gone.el": "(gone)" })));
    const files = paths(folderWith({ "a.el": code, "b.el": code, "c.el": "(new-name in-vector)" }));
    const answers = (from) => {
      const { pathsMentioning, builders } = readSymbols(
        files.map((path) => [path, ""]),
        "seeded",
        from,
      );
      return [
        ["in-vector", "old-name", "new-name", "gone"].map(pathsMentioning),
        builders.map(({ path }) => basename(path)),
      ];
    };
    const expected = [
      [files, [], [files[2]], []],
      ["a.el", "a.el", "a.el", "b.el", "b.el", "b.el"],
    ];
    expect([answers(seed), answers(seed), answers(undefined)]).toEqual([expected, expected, expected]);
  });
});
