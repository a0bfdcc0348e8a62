/** One editor's open documents, and the workspace behind them. */
import {
  type CancellationToken,
  type Connection,
  LSPErrorCodes,
  MessageType,
  type Position,
  ResponseError,
  ShowMessageNotification,
  type TextDocumentContentChangeEvent,
  type TextDocumentItem,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Scope } from "../lisp/scope";
import type { Finding } from "../rules/rule";
import { languageOf } from "../source/language";
import type { SourceFile } from "../source/source-file";
import { LIMITS } from "../syntax/limits";
import type { Edit } from "../syntax/text";
import { tooLarge } from "../workspace/disk/decode";
import { openablePath } from "../workspace/disk/readable-copy";
import { Spellings } from "../workspace/spellings";
import { Workspace } from "../workspace/workspace";
import type { Client } from "./client";
import { Document, isEditable, isFileUri, pathOf, uriOf } from "./document";
import type { Folders } from "./folders";
import { Typing } from "./typing";

export interface Open {
  readonly document: Document;
  readonly isLisp: boolean;
  /** The workspace's name for the file. Links may give it several documents, of which one stands for it. */
  readonly path: string;
  /** A library's file joins the workspace only once someone works on it. */
  isWorkedOn: boolean;
  file: SourceFile;
}

export class Session {
  readonly workspace: Workspace;
  /** By path, since clients spell one file's URI in several ways. */
  readonly documents = new Map<string, Open>();
  folders: Folders = { own: [], libraries: [] };
  isShutDown = false;
  /** Findings that were held back are now due. */
  onFormLeft = (): void => {};
  readonly #spellings = new Spellings();
  readonly #typing = new Typing();
  readonly #told = new Set<string>();
  readonly #closedDocuments = new WeakMap<SourceFile, Document>();

  constructor(
    readonly connection: Connection,
    readonly client: Client,
  ) {
    this.workspace = new Workspace({
      onCrash: (where, error) => this.logError(where, error),
      onBadConfiguration: (message) =>
        this.tellOnce(`${message.replace(/\?$|$/, (mark) => mark || ".")} Carrying on with the defaults.`),
    });
  }

  logError(where: string, error: unknown): void {
    this.connection.console.error(`${where}: ${error instanceof Error ? error.stack : error}`);
  }

  tellOnce(message: string): void {
    if (this.#told.has(message)) return;
    this.#told.add(message);
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message: `defcustom-ls: ${message}`,
    });
  }

  /** The one path by which the workspace knows a file. */
  spell(path: string): string {
    return this.#spellings.of(path, this.folders.own);
  }

  open({ uri, text, version, languageId }: TextDocumentItem): Open {
    this.close(uri);
    const path = this.spell(pathOf(uri));
    const opening = {
      document: new Document(uri, text, this.client, version),
      isLisp: /lisp/i.test(languageId ?? "") || !isFileUri(uri),
      path,
      isWorkedOn: false,
    };
    const open = { ...opening, file: this.#load(opening, this.#standingFor(path) === undefined) };
    this.documents.set(pathOf(uri), open);
    return open;
  }

  change(open: Open, changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    if (!open.isWorkedOn) {
      open.isWorkedOn = true;
      if (this.workspace.isInstalled(open.path)) this.reload(open);
    }
    // Only the last change tells where the user is typing.
    if (changes.length > 1) this.#apply(open, changes.slice(0, -1), version);
    this.#apply(open, changes.slice(-1), version);
  }

  #apply(open: Open, changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    const { document, isLisp } = open;
    const file = this.speakFor(document);
    document.change(changes, version);
    const keepsItsKind =
      !file.obstacle &&
      document.text.length <= LIMITS.fileBytes &&
      languageOf(file.path, document.text, isLisp) === file.language;
    if (!keepsItsKind) {
      this.reload(open);
      return;
    }
    const noteEdit = this.#typing.edit(file, document.text, () => this.workspace.findings(file));
    this.workspace.edit(file, document.text);
    noteEdit();
  }

  /** Reads the document afresh. */
  reload(open: Open): void {
    open.file = this.#load(open, open.file.path === open.path);
  }

  /** Has an open document stand for its file, in place of any other that a link has given it. */
  speakFor({ uri }: Document): SourceFile {
    const open = this.find(uri);
    if (!open) throw new Error(`${uri} is not open`);
    const other = this.#standingFor(open.path);
    if (other === open) return open.file;
    this.workspace.close(open.file.path);
    if (other) other.file = this.#load(other, false);
    open.file = this.#load(open, true);
    return open.file;
  }

  close(uri: string): void {
    const open = this.find(uri);
    if (!open) return;
    this.documents.delete(pathOf(uri));
    this.workspace.close(open.file.path);
    const twin = [...this.documents.values()].find(({ path }) => path === open.path);
    if (twin && open.file.path === open.path) this.speakFor(twin.document);
  }

  find(uri: string): Open | undefined {
    return this.documents.get(pathOf(uri));
  }

  /** Those that the user should see now. */
  findings({ file }: Open): Finding[] {
    return this.#typing.shown(this.workspace.findings(file), this.workspace.scopeOf(file));
  }

  /** The protocol tells where the cursor is only through the requests that are made there. */
  cursorAt(file: SourceFile, offset: number): void {
    if (this.#typing.leaves(file, offset)) this.onFormLeft();
  }

  saved({ file }: Open): void {
    if (this.#typing.leaves(file)) this.onFormLeft();
  }

  /** Any file, as the editor can address and open it. */
  documentOf(file: SourceFile): Document {
    const open = [...this.documents.values()].find((each) => each.file === file);
    const known = open?.document ?? this.#closedDocuments.get(file);
    const document = known ?? new Document(uriOf(openablePath(file)), file.text, this.client);
    if (!known) this.#closedDocuments.set(file, document);
    return document;
  }

  /** With versions where the client takes them, so that it refuses an edit to a text that has since changed. */
  workspaceEdit(edits: readonly (readonly [Document, readonly Edit[]])[]): WorkspaceEdit {
    const documentChanges = edits.map(([document, inDocument]) => ({
      textDocument: { uri: document.uri, version: document.version },
      edits: document.textEdits(inDocument),
    }));
    return this.client.takesVersionedEdits
      ? { documentChanges }
      : { changes: Object.fromEntries(documentChanges.map((change) => [change.textDocument.uri, change.edits])) };
  }

  /** A request handler for an open document. An unknown document, or a bug of ours, gives `fallback`. */
  handler<Params extends { textDocument: { uri: string }; position?: Position }, Result>(
    fallback: Result,
    answer: (params: Params, document: Document, scope: Scope) => Result,
  ): (params: Params, token: CancellationToken) => Result | ResponseError<never> {
    return (params, token) => {
      if (token.isCancellationRequested)
        return new ResponseError<never>(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
      try {
        const open = this.find(params.textDocument.uri);
        if (open && params.position) this.cursorAt(open.file, open.document.offsetAt(params.position));
        return open ? answer(params, open.document, this.workspace.scopeOf(open.file)) : fallback;
      } catch (error) {
        if (error instanceof ResponseError) throw error;
        this.logError("A request failed", error);
        return fallback;
      }
    };
  }

  #standingFor(path: string): Open | undefined {
    return [...this.documents.values()].find(({ file }) => file.path === path);
  }

  #load({ document: { uri, text }, isLisp, path, isWorkedOn }: Omit<Open, "file">, standsForFile: boolean): SourceFile {
    const isIndexed = standsForFile && isEditable(uri) && (isWorkedOn || !this.workspace.isInstalled(path));
    const content = text.length > LIMITS.fileBytes ? tooLarge() : { text };
    return this.workspace.open(standsForFile ? path : `twin:${pathOf(uri)}`, content, isLisp, isIndexed);
  }
}
