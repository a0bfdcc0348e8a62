/** One editor's open documents, and the projects behind them. */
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
import type { Client } from "./client";
import { Document, filePathOf, isEditable, isFileUri, pathOf, uriOf } from "./document";
import { type Project, Projects } from "./projects";
import { Typing } from "./typing";

export interface Open {
  readonly document: Document;
  readonly isLisp: boolean;
  readonly project: Project;
  /** The workspace's name for the file. Links may give it several documents, of which one stands for it. */
  readonly path: string;
  /** A library's file joins the workspace only once someone works on it. */
  isWorkedOn: boolean;
  file: SourceFile;
}

export class Session {
  readonly projects: Projects;
  /** By path, since clients spell one file's URI in several ways. */
  readonly documents = new Map<string, Open>();
  isShutDown = false;
  /** Findings that were held back are now due. */
  onFormLeft = (): void => {};
  readonly #typing = new Typing();
  readonly #told = new Set<string>();
  readonly #closedDocuments = new WeakMap<SourceFile, Document>();

  constructor(
    readonly connection: Connection,
    readonly client: Client,
  ) {
    this.projects = new Projects(client, {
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

  documentsIn(project: Project): Open[] {
    return [...this.documents.values()].filter((open) => open.project === project);
  }

  /** Opens anew each document that now belongs to another project, and gives those. */
  rehouse(): Open[] {
    return [...this.documents.values()]
      .filter(({ document, project }) => this.projects.holding(filePathOf(document.uri)) !== project)
      .map((open) => this.#admit(open));
  }

  open({ uri, text, version, languageId }: TextDocumentItem): Open {
    return this.#admit({
      document: new Document(uri, text, this.client, version),
      isLisp: /lisp/i.test(languageId ?? "") || !isFileUri(uri),
      isWorkedOn: false,
    });
  }

  #admit({ document, isLisp, isWorkedOn }: Pick<Open, "document" | "isLisp" | "isWorkedOn">): Open {
    const { uri } = document;
    this.close(uri);
    const project = this.projects.holding(filePathOf(uri));
    const opening = { document, isLisp, isWorkedOn, project, path: project.spell(pathOf(uri)) };
    const open = { ...opening, file: this.#load(opening, this.#standingFor(opening) === undefined) };
    this.documents.set(pathOf(uri), open);
    return open;
  }

  change(open: Open, changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    if (!open.isWorkedOn) {
      open.isWorkedOn = true;
      if (open.project.workspace.isInstalled(open.path)) this.reload(open);
    }
    // Only the last change tells where the user is typing.
    if (changes.length > 1) this.#apply(open, changes.slice(0, -1), version);
    this.#apply(open, changes.slice(-1), version);
  }

  #apply(open: Open, changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    const { document, isLisp } = open;
    const { workspace } = open.project;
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
    const noteEdit = this.#typing.edit(file, document.text, () => workspace.findings(file));
    workspace.edit(file, document.text);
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
    const other = this.#standingFor(open);
    if (other === open) return open.file;
    open.project.workspace.close(open.file.path);
    if (other) other.file = this.#load(other, false);
    open.file = this.#load(open, true);
    return open.file;
  }

  close(uri: string): void {
    const open = this.find(uri);
    if (!open) return;
    this.documents.delete(pathOf(uri));
    open.project.workspace.close(open.file.path);
    const twin = this.documentsIn(open.project).find(({ path }) => path === open.path);
    if (twin && open.file.path === open.path) this.speakFor(twin.document);
    if (this.documentsIn(open.project).length === 0) this.projects.release(open.project);
  }

  find(uri: string): Open | undefined {
    return this.documents.get(pathOf(uri));
  }

  /** Those that the user should see now. */
  findings({ file, project: { workspace } }: Open): Finding[] {
    return this.#typing.shown(workspace.findings(file), workspace.scopeOf(file));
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
    answer: (params: Params, document: Document, scope: Scope, project: Project) => Result,
  ): (params: Params, token: CancellationToken) => Result | ResponseError<never> {
    return (params, token) => {
      if (token.isCancellationRequested)
        return new ResponseError<never>(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
      try {
        const open = this.find(params.textDocument.uri);
        if (!open) return fallback;
        const { document, file, project } = open;
        if (params.position) this.cursorAt(file, document.offsetAt(params.position));
        return answer(params, document, project.workspace.scopeOf(file), project);
      } catch (error) {
        if (error instanceof ResponseError) throw error;
        this.logError("A request failed", error);
        return fallback;
      }
    };
  }

  #standingFor({ path, project }: Omit<Open, "file">): Open | undefined {
    return this.documentsIn(project).find(({ file }) => file.path === path);
  }

  #load(opening: Omit<Open, "file">, standsForFile: boolean): SourceFile {
    const {
      document: { uri, text },
      project: { workspace },
      isLisp,
      path,
      isWorkedOn,
    } = opening;
    const isIndexed = standsForFile && isEditable(uri) && (isWorkedOn || !workspace.isInstalled(path));
    const content = text.length > LIMITS.fileBytes ? tooLarge() : { text };
    return workspace.open(standsForFile ? path : `twin:${pathOf(uri)}`, content, isLisp, isIndexed);
  }
}
