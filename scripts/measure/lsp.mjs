// A small client for timing the server.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { BIN } from "./corpus.mjs";

export async function startServer(folder, env = {}, settings = undefined) {
  const child = spawn(process.execPath, [BIN, "--stdio"], { env: { ...process.env, ...env } });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  let onDiagnostics = () => {};
  connection.onNotification("textDocument/publishDiagnostics", (params) => onDiagnostics(params));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
    initializationOptions: settings,
  });
  await connection.sendNotification("initialized", {});
  let version = 0;
  const uriOf = (name) => pathToFileURL(`${folder}/${name}`).href;
  const diagnosed = (method, name, params) =>
    new Promise((resolve) => {
      const textDocument = { uri: uriOf(name), version: ++version, ...params.textDocument };
      onDiagnostics = (published) => published.version === textDocument.version && resolve(published.diagnostics);
      connection.sendNotification(method, { ...params, textDocument });
    });
  return {
    open: (name, text) => diagnosed("textDocument/didOpen", name, { textDocument: { languageId: "emacs-lisp", text } }),
    edit: (name, start, end, text) =>
      diagnosed("textDocument/didChange", name, { contentChanges: [{ range: { start, end }, text }] }),
    close: (name) => connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } }),
    ask: (method, name, position) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, position }),
    megabytes: (field = "VmRSS") =>
      Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024,
    /** Waits for half a second in which it takes next to no processor time, and so has indexed everything. */
    async idle() {
      const ticks = () => {
        const fields = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(") ").at(-1).split(" ");
        return Number(fields[11]) + Number(fields[12]);
      };
      for (let before = -Infinity; ticks() - before > 2; await setTimeout(500)) before = ticks();
    },
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}
