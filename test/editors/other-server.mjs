// Stands for a server that the user runs in Org buffers: it marks the first letter, and completes one word.
import { createConnection } from "vscode-languageserver/node";

const connection = createConnection(process.stdin, process.stdout);
const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
connection.onInitialize(() => ({ capabilities: { textDocumentSync: 1, completionProvider: {} } }));
connection.onDidOpenTextDocument(({ textDocument: { uri } }) =>
  connection.sendDiagnostics({ uri, diagnostics: [{ range, severity: 2, message: "The other server's remark" }] }),
);
connection.onCompletion(() => [{ label: "kettle-of-fish" }]);
connection.listen();
