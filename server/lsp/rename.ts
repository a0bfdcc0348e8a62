/** Rename requests, and which files they may touch. */
import { basename, dirname } from "node:path";
import {
  LSPErrorCodes,
  type PrepareRenameParams,
  type Range,
  type RenameParams,
  ResponseError,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { Refusal, rename, renameSubject } from "../features/rename";
import { isInPackageFolder } from "../names/documented";
import { isDocumentPath } from "../source/documents/documentation";
import type { SourceFile } from "../source/source-file";
import { remember } from "../syntax/memo";
import { type Edit, escapeRegExp, replace } from "../syntax/text";
import { isLinkedFromOutside } from "../workspace/disk/links";
import { findLispFiles, isSourcePath } from "../workspace/disk/walk";
import type { Workspace } from "../workspace/workspace";
import { type Document, isEditable } from "./document";
import type { Indexer } from "./indexer";
import type { Project } from "./projects";
import type { Session } from "./session";

function refusing<T>(document: Document, work: () => T): T {
  try {
    if (!isEditable(document.uri)) throw new Refusal("This is only a view of a file; rename in the file itself.");
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

/** Someone may work on one file of an installed package, but the rest of it is not ours to change, nor to break. */
function assertWholeRename(name: string, edited: readonly SourceFile[], workspace: Workspace): void {
  const symbol = new RegExp(`[\\s('\`,]${escapeRegExp(name)}[\\s)']`);
  const folders = workspace.roots.map(({ folder }) => folder);
  for (const { path, baseName } of edited) {
    const source = workspace.sourceOf(path);
    if (source) throw new Refusal(`${baseName} is tangled from ${basename(source)}; rename there.`);
    if (path.endsWith(".gz")) throw new Refusal(`The name is used in ${baseName}.gz, which is compressed.`);
    if (!workspace.files.isOpen(path) && isLinkedFromOutside(path, folders))
      throw new Refusal(`The name is used in ${baseName}, which is linked from outside the work tree; open it first.`);
    for (const sibling of workspace.isInstalled(path) ? findLispFiles(dirname(path)) : []) {
      const file = workspace.files.get(sibling);
      if (file && !edited.includes(file) && symbol.test(file.text))
        throw new Refusal(`${name} is also used in ${file.baseName}, which is part of an installed library.`);
    }
  }
}

/** The packages' documents, as they are now. One that we may not or cannot edit does not hold a rename back. */
function documentsIn(project: Project, session: Session): SourceFile[] {
  const { workspace } = project;
  const { files, roots, world } = workspace;
  const folders = roots.map(({ folder }) => folder);
  const found = roots.flatMap((root) =>
    findLispFiles(root.folder, { ...workspace.walkOptions(root), withDocuments: true }),
  );
  return [...new Set(found.filter(isDocumentPath).map((path) => project.spell(path)))]
    .filter((path) => isInPackageFolder(path, world) && (files.isOpen(path) || !isLinkedFromOutside(path, folders)))
    .flatMap((path) => (files.isOpen(path) || isSourcePath(path) ? files.get(path) : files.read(path)) ?? [])
    .filter((file) => !file.endsLinesWithCr || session.client.opensCrFiles);
}

export function serveRename(session: Session, indexer: Indexer): void {
  const { connection } = session;
  connection.onPrepareRename(
    session.handler<PrepareRenameParams, Range | null>(null, ({ position }, document, scope) =>
      document.rangeOf(refusing(document, () => renameSubject(scope, document.offsetAt(position)))),
    ),
  );
  connection.onRenameRequest(
    session.handler<RenameParams, WorkspaceEdit | null>(null, ({ position, newName }, document, _, project) =>
      refusing(document, () => {
        const { workspace } = project;
        if (!workspace.isProjectIndexed)
          throw new Refusal("The workspace is still being indexed; try again in a moment.");
        // An edit that is worked out on a stale text would damage the file.
        indexer.catchUp(project);
        const scope = workspace.scopeOf(session.speakFor(document));
        const offset = document.offsetAt(position);
        const edits = new Map<SourceFile, Edit[]>();
        for (const { file, start, end, text } of rename(scope, offset, newName, documentsIn(project, session)))
          remember(edits, file, () => []).push(replace({ start, end }, text));
        assertWholeRename(renameSubject(scope, offset).name, [...edits.keys()], workspace);
        const unsure = [...edits.keys()].find((file) => file.endsLinesWithCr && !session.client.opensCrFiles);
        if (unsure) throw new Refusal(`The lines of ${unsure.baseName} end in CR alone; convert them to LF first.`);
        return session.workspaceEdit([...edits].map(([file, inFile]) => [session.documentOf(file), inFile]));
      }),
    ),
  );
}
