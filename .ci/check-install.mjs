// Installs the package outside the checkout in each way that the README offers, and uses each copy.
// The git URL stands for the last commit.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const scratch = mkdtempSync(join(tmpdir(), "defcustom-ls-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const text = `(defcustom my-size 1 "Size." :group 'tools)`;

function npm(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync("npm", args, { cwd, encoding: "utf8" });
  assert.equal(status, 0, stderr);
  return { stdout, stderr };
}

async function use(bin, cwd) {
  const env = { ...process.env, DEFCUSTOM_LS_EMACS: "none", DEFCUSTOM_LS_CACHE: join(cwd, "cache") };
  writeFileSync(join(cwd, "my.el"), text);
  assert.match(spawnSync(bin, ["check", "my.el"], { cwd, env, encoding: "utf8" }).stdout, /missing-type/);

  const server = spawn(bin, ["--stdio"], { cwd, env });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const textDocument = { uri: "untitled:my", languageId: "emacs-lisp", version: 1, text };
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities: { textDocument: { diagnostic: {} } },
  });
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  assert.equal(
    (await connection.sendRequest("textDocument/diagnostic", { textDocument })).items[0].code,
    "missing-type",
  );
  connection.dispose();
  server.kill();
}

const tarball = join(scratch, npm(".", "pack", "--pack-destination", scratch).stdout.trim().split("\n").at(-1));
for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(process.cwd())}` })) {
  for (const isGlobal of [false, true]) {
    const folder = join(scratch, `${name}-${isGlobal}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    const scripts = name === "git" ? `--allow-scripts=${source}` : "--ignore-scripts";
    const { stderr } = npm(folder, "install", ...(isGlobal ? ["--global", "--prefix", folder, scripts] : []), source);
    if (isGlobal) assert.doesNotMatch(stderr, /install-scripts|deprecated/);
    await use(join(folder, isGlobal ? "bin" : "node_modules/.bin", "defcustom-ls"), folder);
    console.log(`ok: installed from ${name}${isGlobal ? ", globally" : ""}`);
  }
}
