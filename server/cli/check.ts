/** `defcustom-ls check`. */

import { resolve } from "node:path";
import type { OnCrash } from "../rules/checker";
import { DOCUMENT_RULES } from "../rules/documents/all";
import { packageDocumentation } from "../rules/documents/documents";
import { type Finding, isAdvice } from "../rules/rule";
import { type IsShown, isWorthRunning } from "../rules/rule-set";
import type { SourceFile } from "../source/source-file";
import { plural } from "../syntax/phrases";
import { startBundledParser } from "../workspace/bundle/assets";
import { exists, reasonOf } from "../workspace/disk/access";
import { whenWriteBreaks } from "../workspace/disk/cache";
import type { Decoded } from "../workspace/disk/decode";
import { isLinkedFromOutside } from "../workspace/disk/links";
import { readStandardInput } from "../workspace/disk/read-text";
import { Since } from "../workspace/history/since";
import { saveFacts } from "../workspace/index/fact-store";
import { Team, threads, type Work } from "../workspace/index/team";
import { Workspace } from "../workspace/workspace";
import { displayName, nameForGit, namerFor } from "./file-names";
import { diffOf, fixAll, fixedBytes, save } from "./fix";
import { FORMATS } from "./formats";
import { type Assignment, teamFor } from "./helpers";
import { pretty } from "./pretty";
import { type DetailedReport, locate } from "./report";
import { Selection } from "./rules";
import { statistics } from "./statistics";
import { loadTargets, type Request, type Target } from "./targets";
import {
  clearProgress,
  complain,
  EXIT,
  keepSilent,
  type Output,
  showActivity,
  showProgress,
  stderr,
  stdout,
} from "./terminal";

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
  readonly threads?: number;
}

/** All that a helper needs to run the same check. */
interface Task {
  readonly options: CheckOptions;
  readonly paths: readonly string[];
  readonly standardInput: { readonly path: string; readonly content: Omit<Decoded, "encode"> } | undefined;
}

/** What checking one file gives. */
interface Outcome {
  readonly reports: readonly DetailedReport[];
  readonly crashes: readonly string[];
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

/** The work of a helper's thread. */
export async function help(): Promise<void> {
  const { task, seat, work }: Assignment<Task> = threads().workerData;
  keepSilent();
  await startBundledParser();
  new Run(task.options).help(task, new Team(seat), work);
}

class Run {
  #hadTrouble = false;
  /** Those of the file being checked, which are told in the order of the files. */
  #crashes: string[] | undefined;
  readonly #onCrash: OnCrash = (where, error) => {
    const message = `internal error in ${where}: ${reasonOf(error)}`;
    if (this.#crashes) this.#crashes.push(message);
    else this.#trouble(message);
  };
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
    for (const folder of this.#loadPath)
      if (!exists(folder)) this.#trouble(`--load-path ${displayName(folder)}: no such folder`);
    const onFailure = (path: string, error: unknown): void => this.#trouble(`${displayName(path)}: ${reasonOf(error)}`);
    const piped = standardInput && { ...standardInput, content: { ...standardInput.content, encode: undefined } };
    const team = teamFor<Task>({ options, paths, standardInput: piped }, options.threads);
    const targets = this.#load({ paths, standardInput, team, onFailure });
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
    return this.#status(this.#report(targets, team, standardInput && options.fix ? stderr : stdout));
  }

  help({ paths, standardInput: piped }: Task, team: Team, work: Work): void {
    const standardInput = piped && { ...piped, content: { ...piped.content, encode: () => undefined } };
    const targets = this.#load({ paths, standardInput, team, onFailure: () => {} });
    this.#workspace.libraries.table("emacs");
    this.#workspace.settle();
    if (work === "checking") team.contribute(...this.#jobFor(targets));
    // The leader may exit at any moment.
    saveFacts();
  }

  /** Fixes and the earlier revision are only in the leader's workspace. */
  get #checksTogether(): boolean {
    const { fix, diff, since } = this.options;
    return !fix && !diff && since === undefined;
  }

  get #loadPath(): string[] {
    return (this.options.loadPath ?? []).map((folder) => resolve(folder));
  }

  get #isShown(): IsShown {
    const { codes, advisers } = this.#selection;
    // A terminal's summary counts the advice that is hidden.
    const wantsAdvice = this.options.advice || stdout.isTerminal() || (this.options.fix && stderr.isTerminal());
    return (code, severity) => codes.has(code) && (wantsAdvice || !isAdvice(severity) || advisers.has(code));
  }

  #load(request: Omit<Request, "loadPath" | "wantsDocument">): Target[] {
    const isShown = this.#isShown;
    const wantsDocument = (path: string): boolean =>
      DOCUMENT_RULES.some((rule) => isWorthRunning(rule, this.#workspace.configuration.forFile(path).rules, isShown));
    return loadTargets(this.#workspace, {
      ...request,
      wantsDocument,
      loadPath: this.#loadPath,
      checksTogether: this.#checksTogether,
    });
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

  #jobFor(targets: readonly Target[]): [name: string, paths: string[], check: (path: string) => Outcome] {
    const isShown = this.#isShown;
    const nameOf = namerFor(this.options.format);
    const files = new Map(targets.map(({ file }) => [file.path, file]));
    const outcomeAt = (path: string): Outcome => {
      const file = files.get(path) as SourceFile;
      const crashes: string[] = [];
      this.#crashes = crashes;
      const findings = this.#workspace.findings(file, isShown).filter(({ code, severity }) => isShown(code, severity));
      this.#crashes = undefined;
      this.#workspace.release(file);
      return { reports: locate(file, findings, nameOf), crashes };
    };
    // Outside the loop, so that no thread holds a file while all of them find these.
    if (files.size > 0) this.#workspace.settle();
    return ["findings", [...files.keys()], outcomeAt];
  }

  /** Tells whether any finding fails the run. */
  #report(targets: readonly Target[], team: Team, output: Output): boolean {
    const { format, advice, failOn } = this.options;
    const { advisers } = this.#selection;
    const outcomes = (this.#checksTogether ? team : new Team()).map(...this.#jobFor(targets), (done, total) =>
      showProgress("Checking", done, total),
    );
    for (const message of outcomes.flatMap(({ crashes }) => crashes)) this.#trouble(message);
    const all = outcomes.flatMap(({ reports }) => reports);
    const shown = advice ? all : all.filter(({ code, severity }) => !isAdvice(severity) || advisers.has(code));
    clearProgress();
    if (this.options.statistics) output.write(statistics(shown, format === "json"));
    else if (format === "text" && output.isTerminal())
      output.write(
        pretty(
          shown,
          targets.map(({ file }) => file),
          all.length - shown.length,
          (file) => packageDocumentation(this.#workspace.scopeOf(file)) !== undefined,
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
