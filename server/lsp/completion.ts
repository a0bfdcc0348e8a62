/** Completion and hover requests. */
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  type Hover,
  type HoverParams,
  InsertTextFormat,
  type MarkupContent,
  MarkupKind,
  type Range,
} from "vscode-languageserver/node";
import { complete } from "../features/completion/complete";
import type { Item } from "../features/completion/items";
import { describeName } from "../features/describe-name";
import { hover } from "../features/hover";
import { type Documentation, render } from "../features/markup";
import type { Session } from "./session";

const KINDS: Readonly<Record<Item["kind"], CompletionItemKind>> = {
  keyword: CompletionItemKind.Keyword,
  type: CompletionItemKind.TypeParameter,
  value: CompletionItemKind.EnumMember,
  option: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  group: CompletionItemKind.Module,
  face: CompletionItemKind.Constant,
  color: CompletionItemKind.Color,
};

function markup(documentation: Documentation, asMarkdown: boolean): MarkupContent {
  return { kind: asMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText, value: render(documentation, asMarkdown) };
}

export function serveCompletion(session: Session): void {
  const { connection, client, workspace } = session;
  const toItem = (item: Item, rank: number, range: Range, uri: string): CompletionItem => {
    const snippet = client.hasSnippets
      ? item.around?.map((text) => text.replace(/[\\$}]/g, "\\$&")).join("$0")
      : undefined;
    return {
      label: item.label,
      kind: KINDS[item.kind],
      detail: item.detail,
      documentation: item.documentation && markup(item.documentation, client.documentsInMarkdown),
      sortText: String(rank).padStart(4, "0"),
      insertTextFormat: snippet === undefined ? undefined : InsertTextFormat.Snippet,
      textEdit: { range, newText: snippet ?? item.insert ?? item.label },
      data: item.subject && [item.subject.namespace, uri],
    };
  };

  connection.onCompletion(
    session.handler<CompletionParams, CompletionList>(
      { isIncomplete: false, items: [] },
      ({ position }, document, scope) => {
        const { word, items } = complete(scope, document.offsetAt(position));
        const range = document.rangeOf(word);
        // Names were picked by what has been typed so far.
        return {
          isIncomplete: items.some(({ subject, kind }) => subject ?? kind === "function"),
          items: items.map((item, rank) => toItem(item, rank, range, document.uri)),
        };
      },
    ),
  );

  connection.onCompletionResolve((item) => {
    const [namespace, uri] = Array.isArray(item.data) ? item.data : [];
    const file = uri && session.find(uri)?.file;
    const documentation = file && describeName({ namespace, name: item.label }, workspace.scopeOf(file));
    return documentation ? { ...item, documentation: markup(documentation, client.documentsInMarkdown) } : item;
  });

  connection.onHover(
    session.handler<HoverParams, Hover | null>(null, ({ position }, document, scope) => {
      const found = hover(scope, document.offsetAt(position));
      return found
        ? { contents: markup(found.documentation, client.hoversInMarkdown), range: document.rangeOf(found) }
        : null;
    }),
  );
}
