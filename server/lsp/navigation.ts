/** Definitions, references, symbols, links and inlay hints. */
import { dirname, resolve } from "node:path";
import {
  type DefinitionParams,
  type DocumentLink,
  type DocumentLinkParams,
  type DocumentSymbol,
  type DocumentSymbolParams,
  type InlayHint,
  type InlayHintParams,
  type Location,
  type ReferenceParams,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver/node";
import { implicitGroups } from "../features/implicit-groups";
import { type Link, links } from "../features/links";
import { definitionsAt, type Place, placeOf, referencesAt } from "../features/navigation";
import { type OutlineEntry, outline, workspaceSymbols } from "../features/outline";
import type { NameKind } from "../lisp/names";
import { expandEmacsHome } from "../source/paths";
import { type Document, uriOf } from "./document";
import type { Session } from "./session";

const SYMBOL_KINDS: Partial<Record<NameKind, SymbolKind>> = {
  group: SymbolKind.Namespace,
  face: SymbolKind.Constant,
  widget: SymbolKind.TypeParameter,
};

function symbolKind(kind: NameKind): SymbolKind {
  return SYMBOL_KINDS[kind] ?? SymbolKind.Variable;
}

function nested({ name, kind, detail, span, nameSpan, members }: OutlineEntry, document: Document): DocumentSymbol {
  const children = members.map((member) => nested(member, document));
  return {
    name,
    kind: symbolKind(kind),
    detail,
    range: document.rangeOf(span),
    selectionRange: document.rangeOf(nameSpan),
    children,
  };
}

function flat(
  { name, kind, span, members }: OutlineEntry,
  document: Document,
  containerName?: string,
): SymbolInformation[] {
  const own = {
    name,
    kind: symbolKind(kind),
    containerName,
    location: { uri: document.uri, range: document.rangeOf(span) },
  };
  return [own, ...members.flatMap((member) => flat(member, document, name))];
}

export function serveNavigation(session: Session): void {
  const { connection, projects, client } = session;
  const locate = (place: Place): Location => {
    const document = session.documentOf(place.file);
    return { uri: document.uri, range: document.rangeOf(place) };
  };
  const targetOf = ({ target }: Link, from: string): string => {
    if ("url" in target) return target.url;
    if ("path" in target) return uriOf(resolve(dirname(from), expandEmacsHome(target.path)));
    const { uri, range } = locate(target);
    return target.start === 0 ? uri : `${uri}#L${range.start.line + 1}`;
  };

  connection.onDefinition(
    session.handler<DefinitionParams, Location[]>([], ({ position }, document, scope) =>
      definitionsAt(scope, document.offsetAt(position)).map(locate),
    ),
  );
  connection.onReferences(
    session.handler<ReferenceParams, Location[]>([], ({ position, context }, document, scope) =>
      referencesAt(scope, document.offsetAt(position), context?.includeDeclaration ?? true).map(locate),
    ),
  );
  connection.onDocumentSymbol(
    session.handler<DocumentSymbolParams, DocumentSymbol[] | SymbolInformation[]>([], (_, document, scope) =>
      client.nestsSymbols
        ? outline(scope).map((entry) => nested(entry, document))
        : outline(scope).flatMap((entry) => flat(entry, document)),
    ),
  );
  connection.onWorkspaceSymbol(({ query }) =>
    projects.all
      .flatMap(({ workspace }) => workspaceSymbols(workspace.world, query ?? ""))
      .map((definition) => ({
        name: definition.name,
        kind: symbolKind(definition.kind),
        location: locate(placeOf(definition)),
      })),
  );
  connection.onDocumentLinks(
    session.handler<DocumentLinkParams, DocumentLink[]>([], (_, document, scope) =>
      links(scope).map((link) => ({ range: document.rangeOf(link), target: targetOf(link, scope.file.path) })),
    ),
  );
  connection.languages.inlayHint.on(
    session.handler<InlayHintParams, InlayHint[]>([], ({ range }, document, scope) =>
      implicitGroups(scope, document.spanOf(range)).map(({ offset, group }) => ({
        position: document.positionAt(offset),
        label: `in group ${group}`,
        paddingLeft: true,
        tooltip: "Without a :group, this joins the last defgroup above it.",
      })),
    ),
  );
}
