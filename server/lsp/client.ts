/** What the editor can do. */
import { type InitializeParams, MarkupKind } from "vscode-languageserver/node";

export interface Client {
  /** One that cannot be told to pull again would keep stale findings, so it has them pushed. */
  readonly pullsDiagnostics: boolean;
  readonly takesVersionedEdits: boolean;
  /** Its workspace folders after the first are its `load-path`. */
  readonly namesLoadPath: boolean;
  /** Each of its workspace folders is a project that does not see the others' names. */
  readonly separatesProjects: boolean;
  readonly takesTriggerCharacters: boolean;
  readonly hasSnippets: boolean;
  readonly hoversInMarkdown: boolean;
  readonly documentsInMarkdown: boolean;
  readonly nestsSymbols: boolean;
  readonly preparesRename: boolean;
  readonly watchesFiles: boolean;
  readonly servesConfiguration: boolean;
  /** It counts code points, where the protocol's default is UTF-16 units. */
  readonly countsCodePoints: boolean;
  /** A CR is an ordinary character in its buffers, where the protocol has it end a line. */
  readonly endsLinesOnlyAtLf: boolean;
  /** It surely takes each CR for a line end on opening a file without LF. In Neovim that is up to a setting. */
  readonly opensCrFiles: boolean;
}

/** Early releases give no name, but are alone in spelling out that they lack these. */
function isEglot({ clientInfo, capabilities }: InitializeParams): boolean {
  const { relatedInformation, codeDescriptionSupport } = capabilities?.textDocument?.publishDiagnostics ?? {};
  return clientInfo ? clientInfo.name === "Eglot" : relatedInformation === false && codeDescriptionSupport === false;
}

/** The formats come in the order that the client prefers. */
function prefersMarkdown(formats: readonly string[] | undefined): boolean {
  return formats?.[0] === MarkupKind.Markdown;
}

export function describeClient(params: InitializeParams): Client {
  const { capabilities, clientInfo, initializationOptions } = params;
  const { textDocument, workspace, general } = capabilities ?? {};
  const encodings = general?.positionEncodings ?? [];
  // lsp-mode goes by this name. It counts code points whatever it has said, and types a trigger character twice.
  const isLspMode = clientInfo?.name === "emacs";
  // Our own package shows what is pushed, and cannot change what lsp-mode announces.
  const isOurs = isLspMode && initializationOptions?.emacs !== undefined;
  const isEmacs = isEglot(params) || /emacs|\.el$/i.test(clientInfo?.name ?? "");
  const knowsNoCr = /^(?:neovim|helix)$/i.test(clientInfo?.name ?? "");
  return {
    pullsDiagnostics:
      textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true && !isOurs,
    takesVersionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    namesLoadPath: isEglot(params),
    separatesProjects: initializationOptions?.separateProjects === true,
    takesTriggerCharacters: !isLspMode,
    hasSnippets: textDocument?.completion?.completionItem?.snippetSupport === true,
    hoversInMarkdown: prefersMarkdown(textDocument?.hover?.contentFormat),
    documentsInMarkdown: prefersMarkdown(textDocument?.completion?.completionItem?.documentationFormat),
    nestsSymbols: textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    preparesRename: textDocument?.rename?.prepareSupport === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    servesConfiguration: workspace?.configuration === true,
    countsCodePoints: isLspMode || (encodings.includes("utf-32") && !encodings.includes("utf-16")),
    endsLinesOnlyAtLf: isEmacs || knowsNoCr,
    opensCrFiles: !knowsNoCr,
  };
}
