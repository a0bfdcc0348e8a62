/** Diagnostics: pulled by the clients that can, and pushed to the rest. */
import {
  type Diagnostic,
  type DiagnosticSeverity,
  DiagnosticTag,
  type DocumentDiagnosticParams,
  type DocumentDiagnosticReport,
} from "vscode-languageserver/node";
import { whereIs } from "../rules/related";
import type { Finding } from "../rules/rule";
import { SEVERITIES } from "../rules/rule";
import type { Open, Session } from "./session";

/** Other documents wait until the typing pauses. */
const OTHERS_AFTER_MS = 150;

export function toDiagnostic(
  { code, severity, message, related, ...span }: Finding,
  { document, file }: Pick<Open, "document" | "file">,
  session: Session,
): Diagnostic {
  const relatedInformation = related?.map((each) => {
    const place = whereIs(each, file);
    const other = place.file === file ? document : session.documentOf(place.file);
    return { location: { uri: other.uri, range: other.rangeOf(place) }, message: each.message };
  });
  const tags = code === "obsolete-option" ? [DiagnosticTag.Deprecated] : undefined;
  return {
    range: document.rangeOf(span),
    severity: (SEVERITIES.indexOf(severity) + 1) as DiagnosticSeverity,
    code,
    source: "defcustom-ls",
    message,
    tags,
    relatedInformation,
  };
}

export class Diagnostics {
  readonly #edited = new Set<Open>();
  /** What the client last got for each document. */
  readonly #sent = new WeakMap<Open, string>();
  #editCount = 0;
  #othersTimer: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {
    const empty: DocumentDiagnosticReport = { kind: "full", items: [] };
    session.onFormLeft = () => this.worldChanged(0);
    session.connection.languages.diagnostics.on(
      session.handler<DocumentDiagnosticParams, DocumentDiagnosticReport>(empty, ({ textDocument }) => {
        const open = session.find(textDocument.uri);
        return { kind: "full", items: open ? this.#compute(open).items : [] };
      }),
    );
  }

  edited(open: Open): void {
    if (!this.session.client.pullsDiagnostics) {
      this.#editCount++;
      if (this.#edited.size === 0) this.#pushEdited().catch((error) => this.session.logError("Diagnostics", error));
      this.#edited.add(open);
    }
    this.worldChanged();
  }

  closed(uri: string): void {
    if (!this.session.client.pullsDiagnostics) void this.session.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.worldChanged();
  }

  /** Something has changed that any document's findings may rest on. */
  worldChanged(after = OTHERS_AFTER_MS): void {
    clearTimeout(this.#othersTimer);
    if (this.session.isShutDown) return;
    this.#othersTimer = setTimeout(
      () => void this.#refreshAll().catch((error) => this.session.logError("Refreshing diagnostics", error)),
      after,
    );
  }

  #compute(open: Open): { items: Diagnostic[]; hasChanged: boolean } {
    const items = this.session.findings(open).map((finding) => toDiagnostic(finding, open, this.session));
    const digest = JSON.stringify(items);
    const hasChanged = digest !== this.#sent.get(open);
    this.#sent.set(open, digest);
    return { items, hasChanged };
  }

  #isOpen(open: Open): boolean {
    return this.session.find(open.document.uri) === open;
  }

  #push({ document }: Open, diagnostics: Diagnostic[]): void {
    void this.session.connection.sendDiagnostics({
      uri: document.uri,
      version: document.version ?? undefined,
      diagnostics,
    });
  }

  async #pushEdited(): Promise<void> {
    // Edits that have already arrived are applied first, one in each turn, so that only the last version is checked.
    for (let seen = -1; seen !== this.#editCount; ) {
      seen = this.#editCount;
      await new Promise(setImmediate);
      await new Promise(setImmediate);
    }
    const edited = [...this.#edited].filter((open) => this.#isOpen(open));
    this.#edited.clear();
    for (const open of edited) this.#push(open, this.#compute(open).items);
  }

  async #refreshAll(): Promise<void> {
    const { client, connection, documents } = this.session;
    let needsPull = false;
    for (const open of [...documents.values()]) {
      await new Promise(setImmediate);
      if (!this.#isOpen(open) || !this.#sent.has(open)) continue;
      const { items, hasChanged } = this.#compute(open);
      if (hasChanged && !client.pullsDiagnostics) this.#push(open, items);
      needsPull ||= hasChanged && client.pullsDiagnostics;
    }
    if (needsPull) await connection.languages.diagnostics.refresh();
  }
}
