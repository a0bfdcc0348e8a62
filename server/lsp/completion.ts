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
import type { Item, Template } from "../features/completion/items";
import { describeNamed } from "../features/describe-name";
import { hover } from "../features/hover";
import { type Documentation, render } from "../features/markup";
import type { Open, Session } from "./session";

const KINDS: Readonly<Record<Item["kind"], CompletionItemKind>> = {
  keyword: CompletionItemKind.Keyword,
  type: CompletionItemKind.TypeParameter,
  choice: CompletionItemKind.EnumMember,
  value: CompletionItemKind.Value,
  option: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  group: CompletionItemKind.Module,
  face: CompletionItemKind.Constant,
  color: CompletionItemKind.Color,
};

function markup(documentation: Documentation, asMarkdown: boolean): MarkupContent {
  return { kind: asMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText, value: render(documentation, asMarkdown) };
}

function snippetOf(template: Template): string {
  const [before, placeholder, after] = template.map((text) => text.replace(/[\\$}]/g, "\\$&"));
  return `${before}${placeholder ? `\${1:${placeholder}}` : "$0"}${after}`;
}

export function serveCompletion(session: Session): void {
  const { connection, client } = session;
  const toItem = (item: Item, rank: number, range: Range, uri: string): CompletionItem => {
    const { insert = item.label } = item;
    const template = typeof insert === "string" ? undefined : insert;
    const snippet = template && client.hasSnippets ? snippetOf(template) : undefined;
    return {
      label: item.label,
      kind: KINDS[item.kind],
      detail: item.detail,
      documentation: item.documentation && markup(item.documentation, client.documentsInMarkdown),
      sortText: String(rank).padStart(4, "0"),
      insertTextFormat: snippet === undefined ? undefined : InsertTextFormat.Snippet,
      textEdit: { range, newText: snippet ?? [insert].flat().join("") },
      // Our Emacs client fills in templates itself, as its LSP clients need yasnippet for snippets.
      data: (item.subject ?? template) && { subject: item.subject, uri: item.subject && uri, template },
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
    const { subject, uri } = item.data ?? {};
    const open: Open | undefined = uri && session.find(uri);
    const documentation = open && subject && describeNamed(subject, open.project.workspace.scopeOf(open.file));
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
