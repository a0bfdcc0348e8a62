/** Starts the language server, and routes the client's notifications to its parts. */

import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import {
  type Connection,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { startBundledParser } from "../workspace/bundle/assets";
import { VERSION } from "../workspace/bundle/build";
import { CONFIG_FILE } from "../workspace/config/config";
import { whenWriteBreaks } from "../workspace/disk/cache";
import { readEditorEmacs } from "../workspace/installations/editor";
import { ACTION_KINDS, serveActions } from "./actions";
import { type Client, describeClient } from "./client";
import { serveCompletion } from "./completion";
import { Diagnostics } from "./diagnostics";
import { isFileUri, pathOf, uriOf } from "./document";
import { Indexer } from "./indexer";
import { connectToStandardStreams } from "./life-cycle";
import { serveNavigation } from "./navigation";
import { serveRename } from "./rename";
import { Session } from "./session";

const SECTION = "defcustom-ls";

export async function serve(): Promise<void> {
  // Standard output carries the protocol and nothing else.
  console.log = console.info = console.error;
  // Left alone, V8 lets the heap grow to four times what is in use.
  setFlagsFromString("--heap-growing-percent=20");
  await startBundledParser();
  const connection = connectToStandardStreams();
  connection.onInitialize((params) => {
    const client = describeClient(params);
    start(connection, client, params);
    return { capabilities: capabilitiesFor(client), serverInfo: { name: SECTION, version: VERSION } };
  });
  connection.listen();
}

function capabilitiesFor(client: Client): ServerCapabilities {
  return {
    positionEncoding: client.countsCodePoints ? "utf-32" : "utf-16",
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    diagnosticProvider: client.pullsDiagnostics
      ? { interFileDependencies: true, workspaceDiagnostics: false }
      : undefined,
    completionProvider: { triggerCharacters: client.takesTriggerCharacters ? [":", "'"] : [], resolveProvider: true },
    hoverProvider: true,
    codeActionProvider: { codeActionKinds: ACTION_KINDS },
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: client.preparesRename ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    documentLinkProvider: {},
    inlayHintProvider: true,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function foldersOf(uris: readonly string[]): string[] {
  return uris.filter(isFileUri).map((uri) => resolve(pathOf(uri)));
}

function start(
  connection: Connection,
  client: Client,
  { workspaceFolders, rootUri, rootPath, initializationOptions }: InitializeParams,
): void {
  const session = new Session(connection, client);
  const diagnostics = new Diagnostics(session);
  const indexer = new Indexer(session, () => diagnostics.worldChanged(0));
  const { projects } = session;
  // The rest are settings, which may or may not stand under our name.
  const { emacs, separateProjects: _, ...others } = Object(initializationOptions);
  const { emacs: emacsInSection, ...initialSettings } = Object(others[SECTION] ?? others);
  projects.takeEditor(readEditorEmacs(emacs ?? emacsInSection));
  projects.takeFolders(
    foldersOf(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : rootPath ? [uriOf(rootPath)] : [])),
  );
  whenWriteBreaks((message) => session.tellOnce(message));
  process.on("uncaughtException", (error) => session.logError("Unexpected", error));
  serveCompletion(session);
  serveActions(session);
  serveNavigation(session);
  serveRename(session, indexer);
  // For a client to test that it keeps us in step.
  connection.onRequest(
    `${SECTION}/documentText`,
    session.handler<{ textDocument: { uri: string } }, string | null>(null, (_, document) => document.text),
  );
  connection.onShutdown(() => {
    session.isShutDown = true;
  });

  let settings = "{}";
  const applySettings = (given: unknown): void => {
    // A client with nothing to say must not wipe out what it said at the start.
    if (given === undefined || given === null || JSON.stringify(given) === settings) return;
    settings = JSON.stringify(given);
    projects.takeSettings(given);
    indexer.reconfigure();
  };
  const applySection = (section: unknown): void => {
    const { emacs: changedEmacs, ...rest } = Object(section);
    if (changedEmacs !== undefined) {
      projects.takeEditor(readEditorEmacs(changedEmacs));
      indexer.refresh();
    }
    if (changedEmacs === undefined) applySettings(section);
    else if (Object.keys(rest).length > 0) applySettings(rest);
  };
  const fetchSettings = async (): Promise<void> => {
    if (!client.servesConfiguration) return;
    const given: unknown = await connection.workspace.getConfiguration(SECTION).catch(() => undefined);
    applySettings(JSON.stringify(given) === "{}" ? initialSettings : given);
  };

  connection.onInitialized(() => {
    applySettings(initialSettings);
    indexer.refresh();
    void fetchSettings();
    const watchers = ["**/*.el", "**/*.org", `**/${CONFIG_FILE}`, "**/.gitignore"].map((globPattern) => ({
      globPattern,
    }));
    if (client.watchesFiles)
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
  });
  connection.onDidChangeConfiguration(({ settings: all }) =>
    all?.[SECTION] ? applySection(all[SECTION]) : void fetchSettings(),
  );
  connection.onDidChangeWatchedFiles(({ changes }) => indexer.changedOnDisk(changes.map(({ uri }) => pathOf(uri))));
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    const [added = [], removed = []] = [event.added, event.removed].map((folders) =>
      foldersOf(folders.map(({ uri }) => uri)),
    );
    projects.takeFolders([...projects.named.filter((folder) => !removed.includes(folder)), ...added]);
    for (const open of session.rehouse()) diagnostics.edited(open);
    indexer.refresh();
  });

  connection.onDidOpenTextDocument(({ textDocument }) => {
    const open = session.open(textDocument);
    indexer.visited(open.path);
    diagnostics.edited(open);
  });
  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const open = session.find(textDocument.uri);
    if (!open) return;
    session.change(open, contentChanges, textDocument.version);
    diagnostics.edited(open);
  });
  connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
    const open = session.find(uri);
    if (open) session.saved(open);
    indexer.visited(pathOf(uri));
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    session.close(uri);
    indexer.visited(pathOf(uri));
    diagnostics.closed(uri);
  });
}
