import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pretty } from "../server/cli/pretty";
import { whereIs } from "../server/rules/related";
import { suppressionFixes } from "../server/rules/silencing";
import { fitEdit } from "../server/source/org/fit-edits";
import { programsOf } from "../server/source/programs";
import { SourceFile } from "../server/source/source-file";
import { applyEdits } from "../server/syntax/text";
import { eventually, positionOf, startServer } from "./support/client";
import { encode } from "./support/emacs";
import { checked, folderWith, GROUP, run } from "./support/files";
import { generateOrg } from "./support/org-generator";
import { randomSource } from "./support/random";
import { problemsIn, workspaceWith } from "./support/workspace";

const PACKAGE = `${GROUP}(defcustom my-size 1 "Size." :type 'integer)
(defcustom my-side 'left "Side." :type '(choice (const left) (const right)))
(defcustom my-list nil "List." :type '(repeat integer))
(defcustom my-text "a\n* b" "Text." :type '(choice (const "a\n* b")))
`;
const WRONG = '(setopt my-size "wide")';
const block = (body, header = ":tangle yes") => `#+begin_src emacs-lisp ${header}\n${body}\n#+end_src\n`;
const named = (name, body, header = ":noweb yes") => `#+name: ${name}\n${block(body, header)}`;
const weaving = (body) => block(body, ":tangle yes :noweb yes");

function opened(text, name = "setup.org") {
  return workspaceWith({ [name]: text, "my.el": PACKAGE }, "none");
}

/** Each problem's code, with the text that it marks. */
function problems(text, name) {
  const { workspace, file } = opened(text, name);
  return problemsIn(workspace, file).map(({ code, start, end }) => `${code} ${text.slice(start, end)}`);
}

function fixed(text) {
  const { workspace, file } = opened(text);
  return applyEdits(text, problemsIn(workspace, file)[0].fixes[0].edits);
}

const MISMATCH = 'value-mismatch "wide"';

describe("blocks", () => {
  test.each([
    ["an indented block", `- Item\n  ${block(`    ${WRONG}`).replace("#+end", "  #+end")}`],
    [
      "CRLF",
      `* One\n:PROPERTIES:\n:header-args: :tangle yes\n:END:\n${block(`  ${WRONG}`, "")}`.replaceAll("\n", "\r\n"),
    ],
    ["a byte-order mark", `\ufeff${block(WRONG)}`],
    ["prose that is no Lisp", `😀 (my-size "\n${block(WRONG)})\n`],
    ["a form that spans blocks", `${block("(when t")}A ) in prose.\n${block("(", ":tangle no")}${block(`${WRONG})`)}`],
    ["a block that is referred to twice", named("a", WRONG) + weaving("<<a>>\n(progn <<a>>)\n(when t <<a>>)")],
    ["a value from another block", weaving("(setopt my-size <<a>>)") + named("a", '"wide"')],
    [
      "elements from several blocks",
      block("1", ":noweb-ref a") + weaving("(setopt my-list '(\n<<a>>))") + block('"wide"', ":noweb-ref a"),
    ],
    ["a section of use-package", named("a", '(my-size "wide")') + weaving("(use-package my\n  :custom\n  <<a>>)")],
    ["a conditional target", block(WRONG, ':tangle (if (display-graphic-p) "yes" "no")')],
  ])("a fault is found at its place, with %s", (_, text) => {
    expect(problems(text)).toEqual([MISMATCH]);
  });

  test.each([
    ["commented", `* COMMENT Old\n** Below\n${block(WRONG)}`],
    ["archived", `* Old :ARCHIVE:\n${block(WRONG)}`],
    ["quoted in an example", `#+begin_example\n${block(WRONG)}#+end_example\n`],
    ["computed", named("a", "(delete-file buffer-file-name)") + weaving("(setopt my-size <<a()>>)\n<<a(x=1)>>)")],
    ["silenced", block(`;; defcustom-ls: ignore value-mismatch\n${WRONG}`)],
    ["right once its margin and commas are gone", block('  (setopt my-text "a\n  ,* b")')],
    ["tangled to .dir-locals.el", block("((nil . ((my-size . 1))))", ":tangle .dir-locals.el")],
  ])("nothing is said of what is %s", (_, text) => {
    expect(problems(text)).toEqual([]);
  });

  test("an example is checked, but need not be whole, nor the only one", () => {
    const option = `(defcustom my-own 1 "Own." :type 'integer :group 'my)`;
    const examples = [WRONG, "(use-package my", ")", option, option].map((body) => block(body, "")).join("");
    expect(problems(examples)).toEqual([MISMATCH]);
    expect(problems(block(option) + examples)).toEqual([MISMATCH]);
  });

  test("definitions meet only within a target, and in the order of tangling", () => {
    const option = `(defcustom my-own 1 "Own." :type 'integer :group 'my)`;
    const alias = "(defvaralias 'my-old 'my-own)";
    expect(problems(block(option, ":tangle home.el") + block(option, ":tangle work.el"))).toEqual([]);
    expect(problems(block(option) + block(option))).toEqual(["duplicate-definition my-own"]);
    const parts = named("a", option) + named("b", alias);
    expect(problems(parts + weaving("<<b>>\n<<a>>"))).toEqual([]);
    expect(problems(parts + weaving("<<a>>\n<<b>>"))).toEqual(["alias-after-option my-old"]);
  });

  test("an unclosed form spoils only itself", () => {
    expect(problems(block(`  (progn\n  ${WRONG}`) + block(WRONG))).toEqual(["syntax-error (progn", MISMATCH, MISMATCH]);
  });

  test("a progn around blocks gives its forms one by one, and keeps its bracket from a form that is being typed", () => {
    const wrapped = (inside) => block("(progn (a)") + block(inside) + block("(c))");
    expect(programsOf(opened(wrapped("(b)")).file)[0].forms.map(({ code }) => code)).toEqual(["(a)", "(b)", "(c)"]);
    expect(problems(wrapped(WRONG))).toEqual([MISMATCH]);
    expect(problems(wrapped("(b"))).toEqual(["syntax-error (b"]);
    expect(problems(wrapped("(b))"))).toEqual(["syntax-error )"]);
  });

  test("a package that is written in Org gets the rules for packages", () => {
    const option = block(`(defcustom my-own 1 "Own." :group 'my)`);
    expect(problems(option)).toEqual([]);
    expect(problems(block('  ;; Package-Requires: ((emacs "28.1"))') + option)).toEqual(["missing-type my-own"]);
  });

  test("an unclosed block is reported, and the rest is still checked", () => {
    const text = `#+begin_src emacs-lisp :tangle yes\n(progn\n* Next\n${block(WRONG)}`;
    expect(problems(text)).toEqual(["unclosed-block #+begin_src emacs-lisp :tangle yes", MISMATCH]);
    expect(problems("#+begin_src emacs-lisp\n(progn")).toEqual([]);
  });

  test("a noweb cycle ends", () => {
    const text = named("a", "(progn <<b>>)") + named("b", "<<a>>") + weaving(`<<a>>\n${WRONG}`);
    expect(problems(text)).toEqual(["bad-noweb-reference <<a>>", MISMATCH]);
  });

  test.each(["<<NEXT>>\n<<NEXT>>", "(progn <<NEXT>> <<NEXT>>)"])("references that double end: %j", (body) => {
    const chain = Array.from({ length: 60 }, (_, n) => named(`b${n}`, body.replaceAll("NEXT", `b${n + 1}`)));
    const found = problems(chain.join("") + named("b60", "(ignore)") + weaving(`<<b0>>\n${WRONG}`));
    expect(found).toEqual([expect.stringMatching(/^limit-exceeded <<b\d+>>/), MISMATCH]);
  });

  test("a reference that is misspelled or not expanded", () => {
    expect(problems(named("sizes", "1") + weaving("<<sizse>>\n<<other>>"))).toEqual(["bad-noweb-reference <<sizse>>"]);
    expect(problems(named("sizes", "1") + block("<<sizes>>"))).toEqual(["bad-noweb-reference <<sizes>>"]);
  });

  test("an Org file's own local variables are checked as before", () => {
    const text = `${block(";; -*- my-size: t -*-")}# Local Variables:\n# my-size: "wide"\n# End:\n`;
    expect(problems(text)).toEqual([MISMATCH]);
  });
});

describe("blocks that do not run as they stand", () => {
  test("one that says :tangle no among tangled ones gets advice", () => {
    const { workspace, file } = opened(block("(ignore)") + block(WRONG, ":tangle no"));
    expect(workspace.findings(file).map(({ code, severity }) => `${code} ${severity}`)).toEqual([
      "value-mismatch information",
    ]);
  });

  test.each([
    ["README.org", block(`(progn … ${WRONG})`), []],
    ["notes.org", block(`(progn ${WRONG} ...)`, ""), []],
    ["README.org", block(`(progn " ... " ; ... \n ${WRONG})`), [MISMATCH]],
    ["setup.org", block(`(progn ... ${WRONG})`), [MISMATCH]],
  ])("an ellipsis in %s: %j", (name, text, expected) => {
    expect(problems(text, name)).toEqual(expected);
  });
});

describe("setup files", () => {
  const text = `#+SETUPFILE: "org/a.setup"\n${named("a", '"wide"', "")}${block("(setopt my-size <<a>>)")}`;
  test.each([
    ["one within another", "#+setupfile: b.org", "#+PROPERTY: header-args :noweb yes", "value-mismatch"],
    ["a cycle", "#+setupfile: b.org", "#+setupfile: a.setup", "bad-noweb-reference"],
    ["one that is missing", "#+setupfile: c.org", "", "value-mismatch"],
    [
      "the last property counts",
      "#+setupfile: b.org\n#+PROPERTY: header-args :noweb no",
      "#+PROPERTY: header-args :noweb yes",
      "bad-noweb-reference",
    ],
  ])("%s", (_, a, b, code) => {
    const { workspace, files } = workspaceWith(
      { "my.el": PACKAGE, "org/a.setup": a, "org/b.org": b, "setup.org": text },
      "none",
    );
    expect(problemsIn(workspace, files.at(-1)).map((problem) => problem.code)).toEqual([code]);
  });
});

describe("header arguments", () => {
  const lisp = block("(ignore)", "");
  test.each([
    [block("1", ":tangel no"), block("1", ":tangle no")],
    [block("1", "tangle: no"), block("1", ":tangle no")],
    [block("1", ": tangle no"), block("1", ":tangle no")],
    [block("1", ":tangle=no"), block("1", ":tangle no")],
    [block("1", ":Tangle no"), block("1", ":tangle no")],
    [block("1", ":tangle nil"), block("1", ":tangle no")],
    [block("1", ":noweb true"), block("1", ":noweb yes")],
    [block("1", ":tangle a.el noweb yes"), block("1", ":tangle a.el :noweb yes")],
    ["#+begin_src elisp:tangle no\n#+end_src\n", "#+begin_src elisp :tangle no\n#+end_src\n"],
    [`#+HEADER: :tanlge no\n${lisp}`, `#+HEADER: :tangle no\n${lisp}`],
    [`#+PROPERTY: tangle yes\n${lisp}`, `#+PROPERTY: header-args+ :tangle yes\n${lisp}`],
    [`#+PROPERTY: header-args: :tangle yes\n${lisp}`, `#+PROPERTY: header-args :tangle yes\n${lisp}`],
    [`#+PROPERTY: header-arg :tangle yes\n${lisp}`, `#+PROPERTY: header-args :tangle yes\n${lisp}`],
    [`#+PROPERTY: header-args:elisp :tangle yes\n${lisp}`, `#+PROPERTY: header-args:emacs-lisp :tangle yes\n${lisp}`],
    [
      `#+PROPERTY: header-args :tangle yes\n#+PROPERTY: header-args :noweb yes\n${lisp}`,
      `#+PROPERTY: header-args :tangle yes\n#+PROPERTY: header-args+ :noweb yes\n${lisp}`,
    ],
  ])("%j is mended", (bad, good) => {
    expect(problems(bad)).toEqual([expect.stringContaining("ignored-header-argument")]);
    expect(fixed(bad)).toBe(good);
    expect(problems(good)).toEqual([]);
  });

  test.each([
    [block("1", ":tangle"), ":tangle"],
    [`#+HEADER: :tangle no\n\n${lisp}`, "HEADER"],
    [`* One\n:PROPERTIES:\n:tangle: no\n:END:\n${lisp}`, "tangle"],
    [`* One\n\n:PROPERTIES:\n:header-args: :tangle no\n:END:\n${lisp}`, "header-args"],
  ])("%j is reported", (text, marked) => {
    expect(problems(text)).toEqual([`ignored-header-argument ${marked}`]);
  });

  test.each([
    block("1", "-n -r :load no :async :var a=1 b=2 :results output silent :comments nil :lexical t"),
    `#+PROPERTY: header-args:sh :tangel x\n#+PROPERTY: header-args :host x :port 1\n${lisp}`,
    `#+PROPERTY: header-args:elisp :tangle yes\n#+PROPERTY: header-args:emacs-lisp :tangle yes\n${lisp}`,
    `#+begin_example\n:PROPERTIES:\n:header-args: :tangle no\n:END:\n#+end_example\n${lisp}`,
  ])("%j is left alone", (text) => {
    expect(problems(text)).toEqual([]);
  });
});

describe("edits", () => {
  test("a fix keeps the margin and the comma escapes", () => {
    const option = (link) =>
      block(`  (defcustom my-own 1 "Own.\n  ,* More."\n    :type 'integer :group 'my\n    :link ${link})`);
    expect(fixed(option('"https://example.org"'))).toBe(option(`'(url-link "https://example.org")`));
  });

  test("a fix lands in the block that was referred to", () => {
    const host = weaving("(setopt my-side '<<a>>)\n(message my-side)\n(setopt my-side <<b>>)") + named("a", "left");
    expect(fixed(host + named("b", "  'rigth"))).toBe(host + named("b", "  'right"));
  });

  test("new lines get the margin and their escapes, and Org's own text is never touched", () => {
    const text = `${weaving("  (a <<b>>\n   c)")}Prose.\n`;
    const { file } = opened(text);
    const edit = (old, replacement) =>
      fitEdit(file, { start: text.indexOf(old), end: text.indexOf(old) + old.length, text: replacement });
    expect(edit("(a", '(defvar x "\n* y")\n\n(a').text).toBe('(defvar x "\n  ,* y")\n\n  (a');
    expect([edit("<<b>>", "1"), edit("c)\n", "c)"), edit("c)\n#", ""), edit("Prose", "")]).toEqual(
      Array(4).fill(undefined),
    );
  });

  test("each suppression that is offered works", () => {
    const text = `:PROPERTIES:\n:header-args: :tangle yes\n:END:\n${block(`  ${WRONG}`, "")}`;
    const { workspace, file } = opened(text);
    const results = suppressionFixes(file, problemsIn(workspace, file)[0]).map(({ edits }) => applyEdits(text, edits));
    expect(results).toHaveLength(3);
    for (const result of results) {
      expect(problems(result)).toEqual([]);
      expect(programsOf(opened(result).file)).toHaveLength(1);
    }
  });

  test("a keystroke replaces only its form", () => {
    const text = `Prose.\n${block("  (a)\n  (b)")}${named("n", "(c)")}${weaving("(d <<n>>)\n(e)")}`;
    const file = new SourceFile("/a.org", text, "lisp");
    const type = (old, replacement) => file.update(file.text.replace(old, replacement)).added.map(({ code }) => code);
    expect(type("Prose", "More prose")).toEqual([]);
    expect(type("(a)", "(a 1)")).toEqual(["(a 1)"]);
    expect(type("(c)", "(c 2)")).toEqual(["(c 2)", "(d (c 2))"]);
  });

  const state = (workspace, file) => ({
    forms: file.forms.map((form) => [form.start, form.end, form.text, form.standing, form.borrowedFrom, form.tangled]),
    structure: JSON.stringify(file.org.structure),
    programs: programsOf(file).map(({ path, forms }) => [path, forms.map(({ datum }) => datum && encode(datum))]),
    findings: workspace.findings(file).map((finding) => ({
      ...finding,
      related: finding.related?.map((each) => [whereIs(each, file).start, each.message]),
    })),
  });

  test("after any keystroke around a reference, all is as in a fresh run", () => {
    const parts = named("n", WRONG) + named("open", "(f") + named("close", ") (g");
    const bodies = [
      "(d 1\n <<n>>\n)\n(e)",
      "(d 1)\n<<n>>\n(e)",
      "(d\n <<open>>\n))",
      "(d\n <<close>>\n)",
      "(d\n <<x()>>\n)",
    ];
    for (const body of bodies) {
      const text = parts + weaving(body) + block("(h)");
      const { workspace, file } = opened(text);
      const from = text.indexOf(body);
      for (let at = from; at <= from + body.length; at++)
        for (const [typed, length] of [
          ["(", 0],
          [")", 0],
          ['"', 0],
          [" ", 0],
          [";", 0],
          ["", 1],
        ])
          for (const edited of [applyEdits(text, [{ start: at, end: at + length, text: typed }]), text]) {
            workspace.edit(file, edited);
            const fresh = opened(edited);
            expect(state(workspace, file), edited).toEqual(state(fresh.workspace, fresh.file));
          }
    }
  });

  test("a keystroke beside a reference reads only its block", () => {
    const file = new SourceFile("/a.org", named("n", "(c)") + weaving("(d 1\n <<n>>)"), "lisp");
    const { org } = file;
    expect(file.update(file.text.replace("1", "12")).added.map(({ code }) => code)).toEqual(["(d 12\n (c))"]);
    expect(file.org).toBe(org);
  });

  test("after any edit, all is as in a fresh run", () => {
    const random = randomSource(14);
    const pieces = ["(", ")", '"', "\n", " ", "* ", ",", "<<alpha>>", "#+end_src\n", " :tangle no", WRONG, "COMMENT "];
    for (let round = 0; round < Number(process.env.ORG_COUNT ?? 40); round++) {
      const start = generateOrg(random).replace(/\(setq v\d*[02468] /g, "(setopt my-side ");
      const name = random.pick(["init.org", "setup.org"]);
      const { workspace, file } = opened(start, name);
      for (let step = 0; step < 10; step++) {
        const at = random.below(file.text.length);
        const edit = { start: at, end: at + random.pick([0, 0, 1, 30]), text: random.pick(["", ...pieces]) };
        workspace.findings(file);
        workspace.edit(file, applyEdits(file.text, [edit]));
        const fresh = opened(file.text, name);
        workspace.findings(file);
        fresh.workspace.findings(fresh.file);
        expect(state(workspace, file), file.text).toEqual(state(fresh.workspace, fresh.file));
      }
    }
  });
});

describe("check", () => {
  const env = { DEFCUSTOM_LS_EMACS: "none" };
  const faulty = (files, args = []) =>
    checked(folderWith({ "my.el": PACKAGE, ...files }), args, { env }).map((line) => line.split(":")[0]);
  const bare = block(WRONG, "");

  test("a folder gives the Org files that are tangled or loaded, and leaves the rest", () => {
    const files = {
      "init.el": `(defvar my-file (locate-user-emacs-file "README.org"))\n(org-babel-load-file my-file)`,
      "README.org": `${bare}${block(WRONG, ":tangle no")}${block('(mapc #\'org-babel-load-file (directory-files "parts" t "org$"))', "")}`,
      "parts/one.org": bare,
      "tangled.org": block(WRONG, ":tangle lisp/x.el") + bare,
      "config.org": bare,
      "notes.org": bare,
      "other/README.org": bare,
      "doom/init.el": "(doom! :config literate)",
      "doom/config.org": bare,
    };
    expect(faulty(files)).toEqual(["README.org", "doom/config.org", "parts/one.org", "tangled.org"]);
    expect(faulty(files, ["notes.org"])).toEqual(["notes.org"]);
  });

  test("a tangled file is not reported twice, and never fixed", () => {
    const slip = "(setopt my-side 'rigth)";
    const folder = folderWith({
      "my.el": PACKAGE,
      "a.org": block(slip, ":tangle init.el"),
      "init.el": slip,
      "b.org": block(slip, ""),
      "b.el": slip,
    });
    expect(checked(folder, [], { env })).toEqual(["a.org:2:18 value-mismatch", "b.org:2:18 value-mismatch"]);
    expect(checked(folder, ["init.el", "a.org"], { env })).toEqual(["a.org:2:18 value-mismatch"]);
    expect(checked(folder, ["--fix", "--unsafe-fixes", "init.el"], { env })).toEqual(["init.el:1:18 value-mismatch"]);
    expect(checked(folder, ["--fix", "--unsafe-fixes"], { env })).toEqual([]);
    const texts = ["a.org", "init.el"].map((name) => readFileSync(join(folder, name), "utf8"));
    expect(texts).toEqual([block("(setopt my-side 'right)", ":tangle init.el"), slip]);
  });

  test("a Lisp file that merely has an Org file's name is its author's", () => {
    expect(faulty({ "init.org": block("(ignore)", ""), "init.el": WRONG })).toEqual(["init.el"]);
    expect(faulty({ "init.org": bare, "init.el": `(org-babel-load-file "init.org")\n${WRONG}` })).toEqual([
      "init.el",
      "init.org",
    ]);
  });

  test("a fix keeps a byte-order mark and CRLF", () => {
    const text = (side) => `\ufeff${block(`  (setopt my-side '${side})`)}`.replaceAll("\n", "\r\n");
    const folder = folderWith({ "my.el": PACKAGE, "a.org": text("rigth") });
    run(folder, ["check", "--fix", "--unsafe-fixes"], { env });
    expect(readFileSync(join(folder, "a.org"), "utf8")).toBe(text("right"));
  });

  test("someone else's library is indexed, and checked only when asked for", () => {
    const library = `;; Version: 1\n(defcustom lib-size 1 "Size." :type 'integer :group 'my)\n(setopt lib-size t)`;
    const files = { "a.org": block('(setopt lib-size "x")', ":tangle init.el"), "site-lisp/lib.el": library };
    expect(faulty(files)).toEqual(["a.org"]);
    expect(faulty(files, ["site-lisp"])).toEqual(["site-lisp/lib.el"]);
    expect(faulty(files, ["site-lisp/lib.el"])).toEqual(["site-lisp/lib.el"]);
  });

  test("the summary names the files that have only their local variables checked", () => {
    const files = [
      new SourceFile("a.c", "", "other"),
      new SourceFile("b.org", "", "lisp"),
      new SourceFile("c.org", bare, "lisp"),
    ];
    expect(pretty([], files, 0)).toBe(
      "No problems in 3 files. Only the local variables of a.c and b.org were checked.\n",
    );
  });
});

test("the server completes, explains, navigates and renames in an Org file, and spares the generated one", async () => {
  const code = `(defcustom my-own 'a "Own." :type '(choice (const a) (const b)) :group 'my)\n(setopt my-own 'c)`;
  const org = `😀 my-own\n${block(code.replace(/^/gm, "  "))}${named("n", "my-own 'a")}${weaving("(setopt <<n>>)\n(setopt <<n>>)")}`;
  const server = await startServer({ "my.el": PACKAGE, "a.org": org, "a.el": code });
  await server.indexed();
  await server.open("a.org", org, "org");
  await server.open("a.el");
  const at = (text, further = 0) => ({ position: positionOf(org, org.indexOf(text) + further) });
  await eventually(async () =>
    expect(await server.codes("a.org")).toEqual(["overwritten-setting", "value-mismatch", "overwritten-setting"]),
  );
  expect(await server.codes("a.el")).toEqual([]);
  const labels = async (place) => (await server.ask("completion", "a.org", place)).items.map(({ label }) => label);
  expect(await labels(at("'c)", 1))).toEqual(expect.arrayContaining(["a", "b"]));
  expect(await labels(at("my-own", 3))).toEqual([]);
  expect((await server.ask("hover", "a.org", at("my-own 'c"))).contents.value).toContain("Own.");
  expect(JSON.stringify(await server.ask("definition", "a.org", at("my-own 'c")))).toMatch(
    /a\.org.*"line":2,"character":13/,
  );
  const { changes } = await server.ask("rename", "a.org", { ...at("my-own 'c"), newName: "my-new" });
  expect(Object.keys(changes)).toEqual([server.uri("a.org")]);
  expect(changes[server.uri("a.org")].map(({ range }) => range.start.line)).toEqual([2, 3, 7]);
  await expect(
    server.ask("rename", "a.el", { position: { line: 0, character: 13 }, newName: "my-new" }),
  ).rejects.toThrow(/tangled from a\.org/);
});
