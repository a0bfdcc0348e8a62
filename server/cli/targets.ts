/** Turns the command line's paths into open files of a workspace, and indexes what they can see. */

import { dirname, relative, resolve } from "node:path";
import { isInPackageFolder } from "../names/documented";
import { isDocumentPath } from "../source/documents/documentation";
import { isOrgPath } from "../source/language";
import { isWithin } from "../source/paths";
import { isCopyBelow } from "../source/role";
import type { SourceFile } from "../source/source-file";
import { listOf } from "../syntax/phrases";
import { attempt, isFolder, realPath } from "../workspace/disk/access";
import type { Decoded } from "../workspace/disk/decode";
import { readText, sizeOfText } from "../workspace/disk/read-text";
import { distinctFiles, findLispFiles, isSourcePath, type WalkOptions } from "../workspace/disk/walk";
import { buildIndex } from "../workspace/index/library";
import { Team } from "../workspace/index/team";
import { markedFolder, type Root, rootAt, rootOf, withInitFolders } from "../workspace/roots";
import type { Workspace } from "../workspace/workspace";
import { complain, showActivity, showProgress } from "./terminal";

export interface Target {
  readonly file: SourceFile;
  readonly content: Decoded;
  readonly isStandardInput: boolean;
}

export interface Request {
  readonly paths: readonly string[];
  readonly standardInput?: { readonly path: string; readonly content: Decoded };
  readonly loadPath: readonly string[];
  /** Some rule about documentation has findings to show for this file. */
  wantsDocument?(path: string): boolean;
  readonly team?: Team;
  /** The team will check the targets too, and not only index them. */
  readonly checksTogether?: boolean;
  onFailure(path: string, error: unknown): void;
}

export function loadTargets(workspace: Workspace, request: Request): Target[] {
  const { paths, standardInput, loadPath, team = new Team(), wantsDocument, onFailure } = request;
  const roots = new Map<string, Root>();
  const walked = new Set<string>();
  /** They belong with a folder that was named, and are indexed but not checked. */
  const outsiders: string[] = [];
  const addRoot = (root: Root): void => {
    if (root.mostFolders > (roots.get(root.folder)?.mostFolders ?? 0)) roots.set(root.folder, root);
  };
  const orNothing = <T>(path: string, access: () => T[]): T[] => {
    try {
      return access();
    } catch (error) {
      onFailure(path, error);
      return [];
    }
  };
  const expand = (path: string): string[] => {
    // A link may lead into a project from outside it.
    const folder = isFolder(path) ? path : dirname(path);
    const behindLink = markedFolder(folder) ? undefined : markedFolder(realPath(folder));
    if (behindLink) addRoot(rootAt(behindLink));
    if (folder !== path) {
      addRoot(rootOf(path, process.cwd()));
      return [path];
    }
    addRoot({ folder: path, mostFolders: Infinity });
    addRoot(rootAt(markedFolder(path) ?? path));
    walked.add(path);
    const ignored: string[] = [];
    const listeners = { onUnreadable: onFailure, onIgnored: (each: string) => ignored.push(relative(path, each)) };
    const all = search(workspace, { folder: path, mostFolders: Infinity }, { ...listeners, withDocuments: true });
    const found = all.filter((each) => isWithin(path, each));
    outsiders.push(...all.filter((each) => !isWithin(path, each)));
    if (found.length === 0 && ignored.length > 0)
      complain(`nothing to check in ${path}, where .gitignore leaves out ${listOf(ignored.sort(), "and", 3)}`);
    return found;
  };
  const files = distinctFiles(paths.flatMap((path) => orNothing(resolve(path), () => expand(resolve(path)))));
  if (standardInput) addRoot(rootOf(standardInput.path, process.cwd()));
  workspace.roots = withInitFolders([...roots.values()]);

  const open = (path: string): Target[] =>
    orNothing(path, () => [readText(path)]).map((content) => ({
      file: workspace.open(path, content, false, true),
      content,
      isStandardInput: false,
    }));
  const named = new Set(
    paths
      .map((path) => resolve(path))
      .filter((path) => !walked.has(path))
      .map(realPath),
  );
  const isNamed = (path: string): boolean => named.size > 0 && named.has(realPath(path));
  // Only the index can tell a configuration from notes.
  const orgFiles = new Set(files.filter((path) => isOrgPath(path) && !isNamed(path)));
  const prose = new Set(files.filter((path) => !isSourcePath(path) && !isNamed(path)));
  const openAndIndex = (): Target[] => {
    const opened = files.flatMap((path, index) => {
      showProgress("Reading", index, files.length);
      if (orgFiles.has(path)) workspace.indexFile(path);
      return orgFiles.has(path) || prose.has(path) ? [] : open(path);
    });
    if (standardInput)
      opened.push({
        file: workspace.open(standardInput.path, standardInput.content, true, true),
        content: standardInput.content,
        isStandardInput: true,
      });
    if (opened.length + orgFiles.size > 0)
      index(
        workspace,
        workspace.roots.filter(({ folder }) => !walked.has(folder)),
        outsiders,
        loadPath,
        team,
      );
    return opened;
  };
  if (request.checksTogether && files.length > 1)
    team.expect(
      "checking",
      files.reduce((sum, path) => sum + (orgFiles.has(path) || prose.has(path) ? 0 : sizeOfText(path)), 0),
    );
  const targets = workspace.addTogether(team, openAndIndex, (done, total) =>
    showProgress("Indexing the project", done, total),
  );
  const literate = [...orgFiles].filter((path) => workspace.isTangled(path)).flatMap(open);
  for (const { file } of literate) file.checks = "tangled";
  const documents = [...orgFiles, ...prose]
    .filter((path) => isDocumentPath(path) && !workspace.files.isOpen(path) && wantsDocument?.(path))
    .filter((path) => isInPackageFolder(path, workspace.world))
    .flatMap((path) => documentAt(path, workspace));

  const isWanted = ({ file, isStandardInput }: Target): boolean => {
    if (isStandardInput || isNamed(file.path)) return true;
    if (workspace.files.isOpen(workspace.sourceOf(file.path) ?? "")) return false;
    const folders = [...walked].filter((folder) => isWithin(folder, file.path));
    return !folders.every((folder) => isCopyBelow(folder, file.path)) || workspace.world.roleOf(file) !== "foreign";
  };
  const order = new Map(files.map((path, index) => [path, index]));
  return [...targets, ...literate, ...documents]
    .filter(isWanted)
    .sort((a, b) => (order.get(a.file.path) ?? 0) - (order.get(b.file.path) ?? 0));
}

/** Nobody has named it, so one that cannot be read is no trouble. */
function documentAt(path: string, workspace: Workspace): Target[] {
  const content = attempt(() => readText(path));
  if (!content || content.obstacle) return [];
  const file = workspace.open(path, content, false, isOrgPath(path));
  file.checks = "documentation";
  return [{ file, content, isStandardInput: false }];
}

function search(workspace: Workspace, root: Root, listeners: WalkOptions = {}): string[] {
  let folders = 0;
  return findLispFiles(root.folder, {
    ...workspace.walkOptions(root),
    ...listeners,
    onFolder: () => showProgress("Searching", ++folders),
  });
}

function index(
  workspace: Workspace,
  roots: readonly Root[],
  outsiders: readonly string[],
  loadPath: readonly string[],
  team: Team,
): void {
  const open = new Set(workspace.files.openFiles.map(({ path }) => realPath(path)));
  const found = [...roots.flatMap((root) => search(workspace, root)), ...outsiders];
  const paths = distinctFiles(found).filter((path) => !open.has(realPath(path)));
  for (const [done, path] of paths.entries()) {
    showProgress("Reading the project", done, paths.length);
    workspace.indexFile(path);
  }
  const { libraries } = workspace;
  libraries.loadOnDemand(() => {
    const { stale } = libraries.locate(
      workspace.roots.map(({ folder }) => folder),
      [...loadPath, ...workspace.loadPath],
      ["emacs"],
    );
    for (const origin of stale) {
      const activity = origin === "emacs" ? "Indexing Emacs" : "Indexing packages";
      libraries.adopt(
        origin,
        buildIndex(libraries.specOf(origin), (done, total) => showProgress(activity, done, total), team),
      );
      showActivity("Analysing");
    }
  });
  workspace.isProjectIndexed = true;
}
