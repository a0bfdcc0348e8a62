import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { RULES } from "../server/rules/all";

const LAYERS = [
  "syntax",
  "emacs",
  "source",
  "lisp",
  "effects",
  "facts",
  "names",
  "locals",
  "startup",
  "types",
  "releases",
  "rules",
  "features",
  "workspace",
  "lsp",
  "cli",
];
const sources = readdirSync("server", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => ({ name, text: readFileSync(join("server", name), "utf8") }));
const layerOf = (name) => name.split(sep)[0];

function importers(isIt) {
  const imports = (text) => [...text.matchAll(/(?:from |import\(|require\()"([^"]+)"/g)].map(([, path]) => path);
  return sources.filter(({ name, text }) => imports(text).some((path) => isIt(path, name))).map(({ name }) => name);
}

test("each layer imports only from those before it", () => {
  const isLater = (path, name) =>
    path.startsWith(".") &&
    LAYERS.indexOf(layerOf(relative(".", join(dirname(name), path)))) > LAYERS.indexOf(layerOf(name));
  expect(importers(isLater)).toEqual([]);
  expect(new Set(sources.map(({ name }) => layerOf(name)))).toEqual(new Set(LAYERS));
});

test("no file imports itself, through any others", () => {
  const importsOf = new Map(
    sources.map(({ name, text }) => [
      name,
      [...text.matchAll(/(?:from |import\(|require\()"(\.[^"]+)"/g)].map(
        ([, path]) => `${join(dirname(name), path)}.ts`,
      ),
    ]),
  );
  const [cycles, seen] = [[], new Set()];
  const follow = (name, way) => {
    if (way.includes(name)) cycles.push([...way.slice(way.indexOf(name)), name].join(" -> "));
    else if (!seen.has(name)) for (const next of importsOf.get(name) ?? []) follow(next, [...way, name]);
    seen.add(name);
  };
  for (const name of importsOf.keys()) follow(name, []);
  expect(cycles).toEqual([]);
});

test("the parser, the protocol and the disk each have one home, and only reading a revision starts a program", () => {
  const homes = (pattern) =>
    [
      ...new Set(
        importers((path) => pattern.test(path)).map((name) =>
          name.endsWith("terminal.ts") ? "the terminal" : layerOf(name),
        ),
      ),
    ].sort();
  expect(homes(/^web-tree-sitter/)).toEqual(["syntax"]);
  expect(homes(/^vscode-/)).toEqual(["lsp"]);
  expect(homes(/^node:fs/)).toEqual(["the terminal", "workspace"]);
  expect(importers((path) => /child_process|^node:(?:net|http)/.test(path))).toEqual([
    join("workspace", "history", "git.ts"),
  ]);
});

/** They place findings, fixes and comments in a file, or are about its layout. */
const ABOUT_LAYOUT = /^(?:checker|placing|related|silencing|files\/.*|org\/.*|locals\/.*|releases\/findings)\.ts$/;

test("rules read the model, not the text", () => {
  const searches =
    /\.(?:textAround|formsAround|filesMentioning|projectFiles|matches|formsMatching|formsWith|offsetsOf)\(/;
  const wholeText =
    /\b(?:scope|home|now|file)\.(?:text|code|opening)\b|\{[^}]*\btext\b[^}]*\} = (?:scope|file|scope\.file)\b/;
  const rules = sources
    .filter(({ name }) => layerOf(name) === "rules")
    .map(({ name, text }) => ({ name: name.split(sep).slice(1).join("/"), text }))
    .filter(({ name }) => !ABOUT_LAYOUT.test(name));
  expect(rules.filter(({ text }) => searches.test(text)).map(({ name }) => name)).toEqual([]);
  // A fix has to fit the lines around its form.
  const withoutFixes = (text) =>
    text.replace(/^(?:export )?function \w+\([^;]*?\): Fix(?: \| undefined)? \{$.*?^\}/gms, "");
  expect(rules.filter(({ text }) => wholeText.test(withoutFixes(text))).map(({ name }) => name)).toEqual([]);
});

test("every rule is listed, in a file named for its code", () => {
  const defined = sources
    .filter(({ text }) => /= define(?:Release)?Rule\(/.test(text))
    .map(({ name }) => name.split(sep).at(-1).slice(0, -3));
  expect(RULES.map(({ code }) => code).sort()).toEqual(defined.sort());
});

test("elisp.wasm was built from this grammar.js", () => {
  const hash = (name) =>
    `${createHash("sha256")
      .update(readFileSync(join("grammar", name)))
      .digest("hex")}  ${name}`;
  expect(readFileSync("grammar/elisp.wasm.sha256", "utf8").trim().split("\n").slice(1)).toEqual(
    ["grammar.js", "elisp.wasm"].map(hash),
  );
});
