/** `defcustom-ls doctor`: what a check here would rest on, what is missing, and what to do about it. */

import { resolve } from "node:path";
import { whereaboutsOfProject } from "../names/home";
import { isWithin } from "../source/paths";
import { listOf, plural } from "../syntax/phrases";
import { startBundledParser } from "../workspace/bundle/assets";
import { VERSION } from "../workspace/bundle/build";
import { CONFIG_FILE } from "../workspace/config/config";
import { exists, isFolder, reasonOf } from "../workspace/disk/access";
import { cacheFolder, cacheProblem } from "../workspace/disk/cache";
import { EMACS_VARIABLE } from "../workspace/installations/find-emacs";
import { userInit } from "../workspace/installations/user-init";
import { Workspace } from "../workspace/workspace";
import { loadTargets, type Target } from "./targets";
import { clearProgress, colors, EXIT, printable, stdout } from "./terminal";

function describeEmacs({ libraries: { emacs } }: Workspace): string[] {
  if (!emacs) return [process.env[EMACS_VARIABLE] === "none" ? `left out by ${EMACS_VARIABLE}=none` : "not found"];
  return [`${emacs.lispFolder} (${emacs.version ? `version ${emacs.version}, ` : ""}from ${emacs.source})`];
}

function describeInitFiles(): string[] {
  const { earlyInit, init, hidden = [] } = userInit() ?? {};
  return [
    ...[earlyInit, init].flatMap((path) => path ?? []),
    ...hidden.map((path) => `${path} (hidden: Emacs does not load it by itself)`),
  ];
}

function describeHome(workspace: Workspace, [target]: readonly Target[]): string[] {
  const { isAtHome, reason } = target
    ? whereaboutsOfProject(workspace.scopeOf(target.file))
    : { isAtHome: false, reason: "there is no init file" };
  return [isAtHome ? `yes: ${reason}` : `no: ${reason}; only slips in names are reported`];
}

function describePackages(workspace: Workspace, loadPath: readonly string[]): string[] {
  const { places } = workspace.libraries.packagesFor(workspace.roots.map(({ folder }) => folder));
  return [
    ...loadPath.filter(exists),
    ...[...places].map(([folder, count]) => (count === undefined ? folder : `${folder} (${plural(count, "package")})`)),
  ];
}

/** The libraries that the project requires, and that were not found. */
function missingFeatures(workspace: Workspace): string[] {
  const missing = [...workspace.world.projectFiles()].flatMap((file) => {
    const scope = workspace.scopeOf(file);
    const needed = [...scope.localNames("requirement"), ...scope.header.dependencies];
    return needed.filter((feature) => feature !== "?" && !scope.has("feature", feature));
  });
  return [...new Set(missing)].sort();
}

export async function doctor(given: string, extraLoadPath: readonly string[]): Promise<number> {
  const path = resolve(given);
  if (!exists(path)) throw new Error(`${given}: no such file or directory`);
  await startBundledParser();
  const problems: string[] = [];
  const onFailure = (where: string, error: unknown): void => void problems.push(`${where}: ${reasonOf(error)}`);
  const workspace = new Workspace({ onCrash: onFailure, onBadConfiguration: (message) => problems.push(message) });
  const extra = extraLoadPath.map((folder) => resolve(folder));
  const targets = loadTargets(workspace, { paths: [path], loadPath: extra, onFailure });
  const loadPath = [...extra, ...workspace.loadPath];
  const outermost = workspace.roots.find((root) =>
    workspace.roots.every(({ folder }) => isWithin(root.folder, folder)),
  );
  const configuration = workspace.configuration.fileFor(isFolder(path) ? path : resolve(path, ".."));

  const { notice } = workspace.libraries;
  const missing = workspace.libraries.hasEmacs ? missingFeatures(workspace) : [];
  const cache = cacheProblem();
  const further = [
    notice,
    targets.length === 0 &&
      `There are no Emacs Lisp files in ${path}. Run this in your package or configuration, or name it.`,
    ...loadPath.map(
      (folder) => !exists(folder) && `${folder} is on the load path, and does not exist. Correct or remove it.`,
    ),
    missing.length > 0 &&
      `Required and not found: ${listOf(missing, "and")}. Where these are required, an unknown name is only a hint. Install them, or name their folder with --load-path, or under "loadPath" in ${CONFIG_FILE}.`,
    cache &&
      `The cache cannot be used (${cache}), so every run indexes afresh. Set DEFCUSTOM_LS_CACHE to a folder that you can write.`,
  ];
  problems.push(...further.flatMap((problem) => problem || []));

  const sections: Record<string, string[]> = {
    "defcustom-ls": [`${VERSION}, on Node ${process.versions.node}`],
    Emacs: describeEmacs(workspace),
    "Init files": describeInitFiles(),
    "At home": describeHome(workspace, targets),
    Packages: describePackages(workspace, loadPath),
    Project: outermost ? [`${outermost.folder} (${plural([...workspace.world.projectFiles()].length, "file")})`] : [],
    Configuration: [configuration ?? `no ${CONFIG_FILE}; the defaults apply`],
    Cache: [cacheFolder() ?? "none"],
  };
  const rows = Object.entries(sections).flatMap(([title, lines]) =>
    (lines.length > 0 ? lines : ["none found"]).map(
      (line, index) => `${colors().bold((index === 0 ? `${title}:` : "").padEnd(15))}${printable(line)}`,
    ),
  );
  const verdict = problems.length > 0 ? problems.map((problem) => `- ${printable(problem)}`) : ["Nothing is missing."];
  clearProgress();
  stdout.write(`${[...rows, "", ...verdict].join("\n")}\n`);
  return problems.length > 0 ? EXIT.findings : EXIT.clean;
}
