// Drives the built server through the archives in markers/. A marker is a comment about the code to its left:
//
//   ;@diag("text", code, severity?, "part of the message"?)   a diagnostic starts at "text"; all must be marked
//   ;@related("text", "file", "target")   the finding there leads to "target" in that file
//   ;@fix("text", "title", "result")      the action with that title leaves "result" in the file
//   ;@nofix("text")                       the finding there has no fix, and can only be silenced
//   ;@complete("text", a, b, !c)          just after "text", a and b are offered and c is not; nothing, without labels
//   ;@first("text", a)                    a comes first there
//   ;@insert("text", label, "inserted")   what that item inserts
//   ;@hover("text", "part"...)            each part is in the hover on "text"; no hover, without parts
//   ;@def("text", "file", "target")       the definition is at "target" in that file
//   ;@rename("text", "new", golden)       gives the files under @golden/; or is refused with a message holding "golden"
//
// The markers are taken out before the server sees the text. Where the header says "Each line stands alone", the lines
// are separate examples, and what they would do to each other in one start-up is not looked at.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { OVERRIDE_RULES } from "../server/rules/overrides/all";
import { REACH_RULES } from "../server/rules/reach/all";
import { SEVERITIES } from "../server/rules/rule";
import { builtInLoadedFirst } from "../server/rules/startup/built-in-loaded-first";
import { startServer } from "./support/client";
import { archivesIn } from "./support/files";
import { expectFixesToWork } from "./support/fixes";
import { workspaceWith } from "./support/workspace";

const OF_THE_WHOLE = [...OVERRIDE_RULES, ...REACH_RULES, builtInLoadedFirst].map(({ code }) => code);
const ARGUMENT = /"(?:[^"\\]|\\.)*"|[^\s,()"]+/g;
const MARKER = /(\w+)\(((?:"(?:[^"\\]|\\.)*"|[^()"])*)\)/g;

function parse(archive) {
  const files = {};
  const markers = [];
  for (const [name, content] of Object.entries(archive).filter(([name]) => !name.startsWith("@"))) {
    const lines = content.split("\n").map((line) => line.split(/ ?;@/));
    files[name] = lines.map(([code]) => code).join("\n");
    for (const [line, [code, comment = ""]] of lines.entries()) {
      for (const [, kind, list] of comment.matchAll(MARKER)) {
        const [text, ...args] = list.match(ARGUMENT).map((arg) => (arg.startsWith('"') ? JSON.parse(arg) : arg));
        const character = code.lastIndexOf(text);
        if (character < 0) throw new Error(`${name}:${line + 1} has no ${text}`);
        markers.push({
          kind,
          name,
          args,
          where: `${name}:${line + 1} ${kind}(${text})`,
          start: { line, character },
          end: { line, character: character + text.length },
        });
      }
    }
  }
  return { files, markers };
}

function edited(text, edits = []) {
  return TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);
}

async function completions(client, { name, end }) {
  return (await client.ask("completion", name, { position: end })).items.sort((a, b) =>
    a.sortText.localeCompare(b.sortText),
  );
}

const CHECKS = {
  diag: () => {},
  async related(client, { name, start, args: [file, target], where }, files) {
    const here = (await client.diagnostics(name)).filter(
      ({ range }) => range.start.line === start.line && range.start.character === start.character,
    );
    const places = here.flatMap(({ relatedInformation = [] }) => relatedInformation).map(({ location }) => location);
    const document = TextDocument.create("", "", 0, files[file]);
    expect
      .soft(
        places.filter(({ uri }) => uri === client.uri(file)).map(({ range }) => document.getText(range)),
        where,
      )
      .toContain(target);
  },
  async fix(client, { name, start, end, args: [title, result], where }, files) {
    const actions = await client.ask("codeAction", name, { range: { start, end }, context: { diagnostics: [] } });
    const action = actions.find((candidate) => candidate.title.includes(title));
    expect
      .soft(
        action ? edited(files[name], action.edit.changes[client.uri(name)]) : actions.map((each) => each.title).join(),
        where,
      )
      .toContain(result);
  },
  async nofix(client, { name, start, where }) {
    const context = { diagnostics: [], only: ["quickfix"] };
    const actions = await client.ask("codeAction", name, { range: { start, end: start }, context });
    expect.soft([...new Set(actions.map(({ title }) => title.split(" ")[0]))], where).toEqual(["Ignore"]);
  },
  async complete(client, marker) {
    const labels = (await completions(client, marker)).map(({ label }) => label);
    const wrong = marker.args.filter((arg) =>
      arg.startsWith("!") ? labels.includes(arg.slice(1)) : !labels.includes(arg),
    );
    expect.soft(marker.args.length > 0 ? wrong : labels, `${marker.where} among ${labels.slice(0, 12)}`).toEqual([]);
  },
  async first(client, marker) {
    expect.soft((await completions(client, marker))[0]?.label, marker.where).toBe(marker.args[0]);
  },
  async insert(client, marker) {
    const item = (await completions(client, marker)).find(({ label }) => label === marker.args[0]);
    expect.soft(item?.textEdit.newText, marker.where).toBe(marker.args[1]);
  },
  async hover(client, { name, start, args, where }) {
    const hover = await client.ask("hover", name, { position: start });
    if (args.length === 0) expect.soft(hover, where).toBeNull();
    for (const part of args) expect.soft(hover?.contents.value ?? "no hover", where).toContain(part);
  },
  async def(client, { name, start, args: [file, target], where }) {
    const [location] = await client.ask("definition", name, { position: start });
    expect.soft(location?.uri.split("/").at(-1), where).toBe(file);
    expect
      .soft(TextDocument.create("", "", 0, readFileSync(new URL(location.uri), "utf8")).getText(location.range), where)
      .toBe(target);
  },
  async rename(client, { name, start, args: [newName, golden], where }, files, archive) {
    const result = await client.ask("rename", name, { position: start, newName }).catch((error) => error);
    if (!Object.keys(archive).some((path) => path.startsWith(`@${golden}/`)))
      return expect.soft(result.message, where).toContain(golden);
    expect(result.message, where).toBeUndefined();
    for (const [file, text] of Object.entries(files)) {
      expect
        .soft(edited(text, result.changes[client.uri(file)]), `${where} in ${file}`)
        .toBe(archive[`@${golden}/${file}`] ?? text);
    }
  },
};

test.each(archivesIn("test/markers"))("$name", async ({ header, files: archive }) => {
  const { files, markers } = parse(archive);
  const ignored = header.includes("Each line stands alone") ? OF_THE_WHOLE : [];
  const client = await startServer(files);
  await client.indexed();
  for (const name of Object.keys(files)) await client.open(name);

  for (const name of header.includes("Diagnostics are not checked") ? [] : Object.keys(files)) {
    const expected = markers.filter((marker) => marker.kind === "diag" && marker.name === name);
    const stray = (await client.diagnostics(name)).filter(({ range: { start }, code, severity, message }) => {
      if (ignored.includes(code)) return false;
      const index = expected.findIndex(
        (marker) =>
          marker.start.line === start.line && marker.start.character === start.character && marker.args[0] === code,
      );
      const [, level, part = ""] = expected[index]?.args ?? [];
      const isExpected =
        index >= 0 && (level ? SEVERITIES[severity - 1] === level : severity <= 2) && message.includes(part);
      if (isExpected) expected.splice(index, 1);
      return !isExpected;
    });
    const described = stray.map(
      ({ range: { start }, code, severity, message }) =>
        `${name}:${start.line + 1} at ${files[name].split("\n")[start.line].slice(start.character, start.character + 20)} ${code} ${SEVERITIES[severity - 1]}: ${message}`,
    );
    expect.soft([...described, ...expected.map(({ where }) => `missing ${where}`)]).toEqual([]);
  }
  for (const marker of markers) await CHECKS[marker.kind](client, marker, files, archive);
  expect(client.heard("window/logMessage")).toEqual([]);

  if (header.includes("Diagnostics are not checked")) return;
  const core = workspaceWith(files);
  for (const file of core.files) expectFixesToWork(core.workspace, file, ignored);
});
