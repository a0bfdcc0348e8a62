/** `defcustom-ls check`. */

import { relative, resolve, sep } from "node:path";
import type { OnCrash } from "../rules/checker";
import { type Finding, isAdvice } from "../rules/rule";
import { plural } from "../syntax/phrases";
import { startBundledParser } from "../workspace/bundle/assets";
import { exists, realPath, reasonOf } from "../workspace/disk/access";
import { whenWriteBreaks } from "../workspace/disk/cache";
import { isLinkedFromOutside } from "../workspace/disk/links";
import { readStandardInput } from "../workspace/disk/read-text";
import { isInside, workTreeOf } from "../workspace/disk/walk";
import { Since } from "../workspace/history/since";
import { Workspace } from "../workspace/workspace";
import { diffOf, fixAll, fixedBytes, save } from "./fix";
import { FORMATS } from "./formats";
import { pretty } from "./pretty";
import { locate } from "./report";
import { Selection } from "./rules";
import { statistics } from "./statistics";
import { loadTargets, type Request, type Target } from "./targets";
import { clearProgress, complain, EXIT, type Output, showActivity, showProgress, stderr, stdout } from "./terminal";

export interface CheckOptions {
  readonly format: keyof typeof FORMATS;
  readonly advice?: boolean;
  readonly failOn: "warning" | "error";
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
  readonly diff?: boolean;
  readonly loadPath?: readonly string[];
  readonly stdinFilename?: string;
  readonly since?: string;
  readonly select?: readonly string[];
  readonly ignore?: readonly string[];
  readonly statistics?: boolean;
}

function displayName(path: string, folder = process.cwd()): string {
  return relative(folder, path).replaceAll(sep, "/") || ".";
}

/** Git and GitHub follow no links. */
function nameForGit(path: string, folder: string): string {
  const real = realPath(path);
  return displayName(isInside(folder, real) ? real : path, folder);
}

/** GitHub takes paths from there, wherever the step ran. A checkout that was made without git has no `.git`. */
function repositoryTop(): string {
  const checkout = realPath(resolve(process.env.GITHUB_WORKSPACE ?? "."));
  return workTreeOf(process.cwd()) ?? (isInside(checkout, process.cwd()) ? checkout : process.cwd());
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  const readsInput = paths.includes("-") || options.stdinFilename !== undefined;
  const files = paths.filter((path) => path !== "-");
  if (readsInput && files.length > 0) throw new Error("standard input cannot be checked together with paths");
  if (options.unsafeFixes && !options.fix && !options.diff) throw new Error("--unsafe-fixes needs --fix or --diff");
  if (options.statistics && (options.diff || !["text", "json"].includes(options.format)))
    throw new Error("--statistics takes the formats text and json, and no --diff");
  const run = new Run(options);
  await startBundledParser();
  const standardInput = readsInput
    ? { path: resolve(options.stdinFilename ?? "stdin.el"), content: await readStandardInput() }
    : undefined;
  return run.check(files.length > 0 || readsInput ? files : ["."], standardInput);
}

class Run {
  #hadTrouble = false;
  readonly #onCrash: OnCrash = (where, error) => this.#trouble(`internal error in ${where}: ${reasonOf(error)}`);
  readonly #workspace = new Workspace({
    onCrash: this.#onCrash,
    onBadConfiguration: (message) => this.#trouble(message),
  });

  readonly #selection: Selection;

  constructor(private readonly options: CheckOptions) {
    this.#selection = new Selection(options.select, options.ignore);
    this.#workspace.configuration.insistOn(this.#selection.named);
    whenWriteBreaks((message) => this.#trouble(message));
  }

  check(paths: readonly string[], standardInput: Request["standardInput"]): number {
    const { options } = this;
    const loadPath = (options.loadPath ?? []).map((folder) => resolve(folder));
    for (const folder of loadPath)
      if (!exists(folder)) this.#trouble(`--load-path ${displayName(folder)}: no such folder`);
    const onFailure = (path: string, error: unknown): void => this.#trouble(`${displayName(path)}: ${reasonOf(error)}`);
    const targets = loadTargets(this.#workspace, { paths, standardInput, loadPath, onFailure });
    if (options.since !== undefined) this.#compareWith(options.since, standardInput ? [standardInput.path] : paths);
    const notice = targets.length > 0 && this.#workspace.libraries.notice;
    if (notice) complain(notice);

    const fixed =
      options.fix || options.diff
        ? fixAll(this.#workspace, this.#editable(targets, paths), options.unsafeFixes === true, this.#selection.codes)
        : new Map<Target, number>();
    if (options.diff) {
      clearProgress();
      for (const target of fixed.keys())
        stdout.write(this.#orNotFixed(target, () => diffOf(target, nameForGit(target.file.path, process.cwd()))) ?? "");
      return this.#status(fixed.size > 0);
    }
    if (options.fix)
      this.#write(
        fixed,
        targets.find(({ isStandardInput }) => isStandardInput),
      );
    // With --fix, standard output carries the fixed text of standard input.
    return this.#status(this.#report(targets, standardInput && options.fix ? stderr : stdout));
  }

  #compareWith(revision: string, paths: readonly string[]): void {
    showActivity("Reading the revision");
    try {
      const since = new Since(
        this.#workspace,
        paths.map((path) => resolve(path)),
        revision,
        this.#onCrash,
      );
      this.#workspace.releaseFindings = (file) => since.findings(file);
    } catch (error) {
      throw new Error(`--since ${revision}: ${reasonOf(error)}`, { cause: error });
    }
  }

  /** Leaves out what only a link out of the work tree has brought in, and says so where that holds a fix back. */
  #editable(targets: readonly Target[], paths: readonly string[]): Target[] {
    const named = paths.map((path) => resolve(path));
    const isWanted = ({ code, severity, fixes }: Finding): boolean =>
      this.#selection.codes.has(code) &&
      !isAdvice(severity) &&
      fixes.some(({ isSafe }) => isSafe || this.options.unsafeFixes);
    return targets.filter(({ file }) => {
      if (!isLinkedFromOutside(file.path, named)) return true;
      if (this.#workspace.findings(file).some(isWanted))
        complain(`${displayName(file.path)}: not fixed: a link leads out of the work tree; name the file to fix it`);
      return false;
    });
  }

  /** After a failure, the file's findings are those of its old text. */
  #orNotFixed<T>({ file, content }: Target, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.#trouble(`${displayName(file.path)}: not fixed: ${reasonOf(error)}`);
      this.#workspace.edit(file, content.text);
      return undefined;
    }
  }

  #write(fixed: Map<Target, number>, piped: Target | undefined): void {
    if (piped) {
      stdout.write(this.#orNotFixed(piped, () => fixedBytes(piped)) ?? "");
      return;
    }
    for (const target of fixed.keys()) if (!this.#orNotFixed(target, () => save(target) ?? true)) fixed.delete(target);
    const total = [...fixed.values()].reduce((sum, count) => sum + count, 0);
    if (total > 0) complain(`fixed ${plural(total, "problem")} in ${plural(fixed.size, "file")}`);
  }

  /** Tells whether any finding fails the run. */
  #report(targets: readonly Target[], output: Output): boolean {
    const { format, advice, failOn } = this.options;
    const { codes, advisers } = this.#selection;
    const top = format === "github" || format === "sarif" ? repositoryTop() : undefined;
    const all = targets.flatMap(({ file }, index) => {
      showProgress("Checking", index, targets.length);
      const reports = locate(
        top ? nameForGit(file.path, top) : displayName(file.path),
        file.text,
        this.#workspace.findings(file).filter(({ code }) => codes.has(code)),
      );
      this.#workspace.release(file);
      return reports;
    });
    const shown = advice ? all : all.filter(({ code, severity }) => !isAdvice(severity) || advisers.has(code));
    clearProgress();
    if (this.options.statistics) output.write(statistics(shown, format === "json"));
    else if (format === "text" && output.isTerminal())
      output.write(
        pretty(
          shown,
          targets.map(({ file }) => file),
          all.length - shown.length,
        ),
      );
    else output.write(FORMATS[format](shown));
    return all.some(({ severity }) => severity === "error" || severity === failOn);
  }

  #trouble(message: string): void {
    this.#hadTrouble = true;
    complain(message);
  }

  #status(hasFindings: boolean): number {
    return this.#hadTrouble ? EXIT.trouble : hasFindings ? EXIT.findings : EXIT.clean;
  }
}
