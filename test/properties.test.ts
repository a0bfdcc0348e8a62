// Seeded property tests. RUNS and SEED make them longer or different.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { updateWithNames, writtenOutlineOf } from "../server/effects/outline";
import { complete } from "../server/features/completion/complete";
import { hover } from "../server/features/hover";
import { implicitGroups } from "../server/features/implicit-groups";
import { links } from "../server/features/links";
import { render } from "../server/features/markup";
import { definitionsAt, referencesAt } from "../server/features/navigation";
import { outline } from "../server/features/outline";
import { refactorsAt } from "../server/features/refactors";
import { Refusal, rename } from "../server/features/rename";
import { SEVERITIES } from "../server/rules/rule";
import { suppressionFixes } from "../server/rules/silencing";
import { SourceFile } from "../server/source/source-file";
import { positionOf, startServer } from "./support/client";
import { EMACS } from "./support/emacs";
import { emacsFiles } from "./support/emacs-tree";
import { archivesIn, folderWith, run } from "./support/files";
import { workspaceWith } from "./support/workspace";

const numRuns = Number(process.env.RUNS ?? 2000);
const seed = Number(process.env.SEED ?? 1);
const timeout = 180_000 + numRuns * 50;

const ARCHIVES = archivesIn("test/markers").map(({ files }) =>
  Object.entries(files)
    .filter(([name]) => !name.startsWith("@"))
    .map(([name, text]) => [name, text.replace(/ ?;@.*/g, "")]),
);
const PIECES = [
  ..."()[]\"';`,.#?\\: \n\n😀",
  "\r\n",
  "\n(",
  ",@",
  "#'",
  "nil",
  ":type ",
  ":inline t ",
  "\n;;;###autoload\n",
  "(require 'x)",
  "-*-",
  "#1=",
  "#1#",
  "defgroup",
  "defmacro",
];
const place = fc.noBias(fc.nat(100_000));

/** An insertion, a deletion, or a copy of other text, at a share of the text's length. */
const anEdit = fc.record({
  at: place,
  length: fc.constantFrom(0, 0, 0, 1, 1, 3, 12, 80),
  piece: fc.constantFrom("", ...PIECES),
  copyFrom: fc.option(place, { freq: 2 }),
  copied: fc.nat(120),
});

function resolveEdit(text, { at, length, piece, copyFrom, copied }) {
  const whole = (offset) =>
    Math.min(text.length, /^(?:\r\n|[\ud800-\udbff])/.test(text.slice(offset - 1, offset + 1)) ? offset + 1 : offset);
  const [start, from] = [at, copyFrom ?? 0].map((number) => whole(number % (text.length + 1)));
  const end = whole(start + length);
  const inserted = copyFrom === null || at % 2 ? piece : text.slice(from, whole(from + copied));
  return { start, end, inserted, result: text.slice(0, start) + inserted + text.slice(end) };
}

/** A related place holds its form, which stands here as where it is. */
const asText = (findings) =>
  JSON.stringify(findings, (key, value) => (key === "form" && value ? `${value.file.path} ${value.start}` : value));

const editSequence = fc.tuple(
  fc.constantFrom(...ARCHIVES),
  fc.array(fc.tuple(place, anEdit), { minLength: 1, maxLength: 8 }),
);

test("after any edits, the kept findings equal fresh ones", { timeout }, () => {
  const { workspace } = workspaceWith({});
  const open = (entries) => entries.map(([name, text]) => workspace.open(`/unsaved/${name}`, { text }));
  fc.assert(
    fc.property(editSequence, ([archive, edits]) => {
      const files = open(archive);
      const texts = archive.map(([, text]) => text);
      const findings = (all) => all.map((file) => workspace.findings(file));
      for (const [which, edit] of edits) {
        findings(files);
        const index = which % files.length;
        texts[index] = resolveEdit(texts[index], edit).result;
        workspace.edit(files[index], texts[index]);
      }
      const kept = asText(findings(files));
      const fresh = asText(findings(open(archive.map(([name], index) => [name, texts[index]]))));
      for (const { path } of files) workspace.close(path);
      if (kept !== fresh) expect(JSON.parse(kept)).toEqual(JSON.parse(fresh));
    }),
    { seed, numRuns: numRuns / 4 },
  );
});

test("after any edits, a file's kept names and searches equal fresh ones", { timeout }, () => {
  const PATTERN = /^\(def|:type/gm;
  const viewOf = (file) => {
    const outline = writtenOutlineOf(file);
    const startsOf = (kind) =>
      outline.namesOf(kind).map((name) => [name, outline.formsAbout(kind, name).map(({ start }) => start)]);
    return JSON.stringify([file.offsetsOf(PATTERN), ["option", "function", "assignment"].map(startsOf)]);
  };
  fc.assert(
    fc.property(editSequence, ([[[name, text]], edits]) => {
      const file = new SourceFile(name, text, "lisp");
      for (const [, edit] of edits) {
        viewOf(file);
        updateWithNames(file, resolveEdit(file.text, edit).result);
      }
      expect(viewOf(file)).toBe(viewOf(new SourceFile(name, file.text, "lisp")));
    }),
    { seed, numRuns: numRuns / 2 },
  );
});

test("the forms that an open string takes in come back as they were, unless they were edited meanwhile", () => {
  const rest = `\n(setq b "(")\n(setq c 1)\n(setq d ")))")\n(setq e "e")\n`;
  const file = new SourceFile("init.el", `(setq a )${rest}`, "lisp");
  const before = file.forms;
  const kept = (text) => {
    file.update(text);
    expect(file.forms.map((form) => form.text)).toEqual(
      new SourceFile("", text, "lisp").forms.map((form) => form.text),
    );
    return file.forms.filter((form) => before.includes(form)).map(({ words }) => words.name);
  };
  expect(kept(`(setq a ")${rest}`)).not.toContain("c");
  kept(`(setq a "x)${rest}`);
  expect(kept(`(setq a "x")${rest}`)).toEqual(["b", "c", "d", "e"]);
  kept(`(setq a "x)${rest}`);
  kept(`(setq a "x)${rest.replace("1", "2")}`);
  expect(kept(`(setq a "x")${rest.replace("1", "2")}`)).toEqual(["d", "e"]);
});

test("a word that comes into another file, or leaves it, changes the kept findings", () => {
  const { workspace, files } = workspaceWith({
    "init.el": "(setq my-widht 1)",
    "my.el": `(defcustom my-width 1 "W.")\n`,
  });
  const [init, other] = files;
  const { text } = other;
  const codes = [text, `${text}(defun my-f () my-widht)`, text].map((each) => {
    workspace.edit(other, each);
    return workspace.findings(init).map(({ code }) => code);
  });
  expect(codes).toEqual([["unknown-option"], [], ["unknown-option"]]);
});

test("an Org file that comes later is loaded by a call that was typed before it", () => {
  const { workspace, file } = workspaceWith({ "init.el": "" });
  workspace.edit(file, `(org-babel-load-file "mine.org")`);
  const org = workspace.open(file.path.replace("init.el", "mine.org"), {
    text: "#+begin_src emacs-lisp\n(list)\n#+end_src\n",
  });
  expect(workspace.isTangled(org.path)).toBe(true);
});

/** Each holds the choices for one part of a macro's definition. */
const MACRO_PARTS = [
  ["defmacro", "defun", "cl-defmacro"],
  ["my-define", "my-other"],
  ["(name value &rest body)", "(value name &rest body)", "(name)"],
  [
    "`(progn (defcustom ,name ,value \"It.\" :type 'integer :group 'tools) ,@body)",
    "`(defcustom ,name ,value \"It.\" :type ',(my-type) :group 'tools)",
    '`(defcustom ,(intern (format "%s-size" name)) 1 "It." :type \'strng :group \'tools)',
    "`(defvar ,name ,value)",
    "`(when (> emacs-major-version 99) ,@body)",
    "`(my-inner ,name ,value)",
    "`(my-define ,name ,value)",
    "nil",
  ],
  ["'integer", "'string", "(unheard-of)"],
  ["`(setopt tab-width ,b)", "`(defcustom ,a ,b \"It.\" :type 'string :group 'tools)", "nil"],
];

function macroFile(choices: readonly number[]): string {
  const [definer, name, parameters, body, type, inner] = MACRO_PARTS.map((part, at) => part[choices[at] ?? 0]);
  return `(${definer} ${name} ${parameters} ${body})\n(defun my-type () ${type})\n(defmacro my-inner (a b) ${inner})\n`;
}

test("after any edits to a macro, the kept findings of the files that use it equal fresh ones", { timeout }, () => {
  const users = {
    "my.el": `(my-define my-width "wide" (setopt tab-width "8"))\n(defun my-f () (my-define my-late 1 (setopt my-width 'x)))`,
    "init.el": `(setopt my-width 1)\n(setopt my-width-size "1")\n(setopt my-widht 1)`,
  };
  const findingsOf = ({ workspace, files }: ReturnType<typeof workspaceWith>): string =>
    asText(files.map((file) => workspace.findings(file)));
  const aChange = fc.tuple(fc.nat(MACRO_PARTS.length - 1), fc.nat(7), fc.option(anEdit, { freq: 2 }));
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.array(aChange, { minLength: 1, maxLength: 5 }), (changes) => {
      const choices = MACRO_PARTS.map(() => 0);
      const kept = workspaceWith({ "my-macros.el": macroFile(choices), ...users });
      for (const [at, choice, slip] of changes) {
        findingsOf(kept);
        choices[at] = choice % MACRO_PARTS[at].length;
        const text = slip ? resolveEdit(macroFile(choices), slip).result : macroFile(choices);
        kept.workspace.edit(kept.file, text);
        const fresh = findingsOf(workspaceWith({ "my-macros.el": text, ...users }));
        expect(findingsOf(kept)).toBe(fresh);
        outcomes.add(JSON.stringify(JSON.parse(fresh).slice(1)));
      }
    }),
    { seed, numRuns: numRuns / 40 },
  );
  // The edits do reach the other files.
  expect(outcomes.size).toBeGreaterThan(5);
});

test("a macro call that comes into a package softens the kept findings on its options", () => {
  const { workspace } = workspaceWith({});
  const option = `(defcustom pace-speed 1 "Speed." :type 'integer)\n`;
  const pace = workspace.open("/unsaved/pace.el", { text: `${option}(provide 'pace)` });
  const init = workspace.open("/unsaved/init.el", { text: "(use-package pace :custom (pace-unheard-of 1))" });
  const severities = () => workspace.findings(init).map(({ severity }) => severity);
  expect(severities()).toEqual(["warning"]);
  workspace.edit(pace, `${option}(pace-define-options pace-more)\n(provide 'pace)`);
  expect(severities()).toEqual(["hint"]);
});

test("a defgroup that breaks is no longer the group of the options below it", () => {
  const { workspace } = workspaceWith({});
  const text = `(defgroup my nil "Mine." :group 'tools)\n(defcustom my-a 1 "A." :type 'integer)\n(list 1)]\n(defcustom my-b 1 "B." :type 'integer)`;
  const broken = text.replace("nil", "[nil");
  const file = workspace.open("/unsaved/my.el", { text });
  const before = workspace.findings(file);
  workspace.edit(file, broken);
  const kept = workspace.findings(file);
  expect(kept).toEqual(workspace.findings(workspace.open("/unsaved/my.el", { text: broken })));
  expect([before, kept].map((findings) => findings.some(({ code }) => code === "missing-group"))).toEqual([
    false,
    true,
  ]);
});

test("after any edits, the server's findings equal those of a fresh check", async () => {
  for (const [archive, edits] of fc.sample(editSequence, { seed, numRuns: 15 })) {
    const files = Object.fromEntries(archive);
    const client = await startServer(files);
    await client.indexed();
    for (const name of Object.keys(files)) await client.open(name);
    for (const [which, edit] of edits) {
      const [name] = archive[which % archive.length];
      const { start, end, inserted, result } = resolveEdit(files[name], edit);
      await client.change(name, {
        range: { start: positionOf(files[name], start), end: positionOf(files[name], end) },
        text: inserted,
      });
      files[name] = result;
      await client.diagnostics(name);
    }
    // A manual is read from the disk.
    for (const [name, text] of Object.entries(files)) writeFileSync(join(client.folder, name), text);
    const served = [];
    for (const file of Object.keys(files)) {
      // Until then the server holds back what only says that the last form is unfinished.
      await client.notify("textDocument/didSave", { textDocument: { uri: client.uri(file) } });
      for (const { range, severity, code, message } of await client.diagnostics(file))
        served.push({ file, line: range.start.line + 1, severity: SEVERITIES[severity - 1], code, message });
    }
    expect(
      JSON.parse(run(folderWith(files), ["check", "--advice", "--format", "json", ...Object.keys(files)]).stdout),
    ).toMatchObject(served);
    client.child.kill();
  }
});

function* declarations() {
  for (const [name, text] of ARCHIVES.flat()) {
    if (name.endsWith("dir-locals.el") || /Local Variables|-\*-.*:.*:/.test(text)) yield [name, text];
    else yield* text.split(/^(?=\()/m).map((form) => [name, form]);
  }
  for (const file of EMACS ? emacsFiles() : []) {
    for (const { head, text } of file.forms)
      if (/^def(?:custom|group|face|ine-widget|ine-minor-mode)$/.test(head) && text.length < 1500)
        yield ["my.el", text];
  }
}

test("no prefix or mutation of a real declaration makes a request throw, wherever the cursor is", { timeout }, () => {
  const all = [...declarations()];
  const own = all.findLastIndex(([, text]) => /\bmy-/.test(text) && text.length < 200) + 1;
  const { workspace } = workspaceWith({});
  fc.assert(
    fc.property(
      place,
      fc.boolean(),
      fc.array(anEdit, { maxLength: 3 }),
      fc.option(place, { freq: 3 }),
      place,
      (which, isOwn, edits, cut, cursor) => {
        const [name, original] = all[which % (isOwn ? Math.min(own, 400) : all.length)];
        const mutated = edits.reduce((text, edit) => resolveEdit(text, edit).result, original);
        const text = cut === null || cut % 2 ? mutated : mutated.slice(0, cut % (mutated.length + 1));
        const file = workspace.open(`/unsaved/${name}`, { text });
        const scope = workspace.scopeOf(file);
        const offset = cursor % 3 ? cursor % (text.length + 1) : text.length;
        const findings = workspace.findings(file);
        const fixes = [
          ...findings.flatMap((finding) => [...finding.fixes, ...suppressionFixes(file, finding)]),
          ...refactorsAt(scope, offset),
        ];
        const hovered = hover(scope, offset);
        render(hovered?.documentation ?? [], true);
        const spans = [
          ...findings,
          ...fixes.flatMap((fix) => fix.edits),
          complete(scope, offset).word,
          hovered ?? [],
          ...links(scope),
        ].flat();
        definitionsAt(scope, offset);
        referencesAt(scope, offset, true);
        outline(scope);
        implicitGroups(scope, { start: 0, end: text.length });
        try {
          rename(scope, offset, "renamed");
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
        workspace.close(file.path);
        const outside = spans.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length));
        if (outside.length > 0) throw new Error(`${JSON.stringify(outside)} in ${JSON.stringify(text)} at ${offset}`);
      },
    ),
    { seed, numRuns: numRuns * 4 },
  );
});
