import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { nearest } from "../emacs/spelling";
import { VERSION } from "../workspace/bundle/build";
import { exists, reasonOf } from "../workspace/disk/access";
import { threads } from "../workspace/index/team";
import { check, help } from "./check";
import { doctor } from "./doctor";
import { explain } from "./explain";
import { FORMATS } from "./formats";
import { HELPER, MOST_THREADS } from "./helpers";
import { complain, EXIT, printable, stderr, stdout } from "./terminal";

function loadPathOption(): Option {
  return new Option("--load-path <dir>", "also index this folder and its subfolders; may be repeated").argParser(
    (folder: string, earlier: string[] = []) => [...earlier, folder],
  );
}

function moreRules(list: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...list
      .toLowerCase()
      .split(",")
      .map((name) => name.trim()),
  ];
}

function threadCount(text: string): number {
  const count = Number(text);
  if (!Number.isInteger(count) || count < 1 || count > MOST_THREADS)
    throw new InvalidArgumentError(`It takes a number from 1 to ${MOST_THREADS}.`);
  return count;
}

/** For a first word that is no command. */
function unknownWord(word: string, root: Command): string {
  const check = root.commands.find((command) => command.name() === "check");
  const isOption = word.startsWith("-");
  const known = isOption ? ["--stdio", "--version", "--help"] : root.commands.map((command) => command.name());
  const isForCheck = exists(word) || check?.options.some(({ long }) => long === word);
  const meant = nearest(word, known, 2) ?? (isForCheck ? `check ${word}` : word === "help" ? "--help" : undefined);
  return printable(
    `error: unknown ${isOption ? "option" : "command"} '${word}'${meant ? `; did you mean ${meant}?` : ""}`,
  );
}

function program(): Command {
  const root = new Command("defcustom-ls")
    .description("Language server and checker for Emacs Lisp customization.")
    .version(VERSION, "-V, --version", "print the version")
    .option("--stdio", "run the language server on standard input and output")
    // Some clients add this; the protocol library reads it from the arguments itself.
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .argument("[command...]")
    .allowUnknownOption()
    .usage("--stdio | check [options] [path...] | show [name] | explain [code] | doctor [path]")
    .showHelpAfterError("Try defcustom-ls --help.")
    .exitOverride()
    .action(async ([unknown]: string[], { stdio }: { stdio?: boolean }) => {
      if (unknown !== undefined) root.error(unknownWord(unknown, root));
      if (!stdio) root.help({ error: true });
      await (await import("../lsp/server")).serve();
    });
  root
    .command("check")
    .description("check files and folders; the current folder by default")
    .argument("[path...]", "a file, a folder, or - for standard input")
    .addOption(new Option("--format <format>", "how to print findings").choices(Object.keys(FORMATS)).default("text"))
    .option("--advice", "also show information and hints")
    .addOption(
      new Option("--fail-on <severity>", "the mildest finding that fails the run")
        .choices(["warning", "error"])
        .default("warning"),
    )
    .option("--fix", "apply the fixes that cannot change what was meant")
    .option("--unsafe-fixes", "with --fix or --diff: apply the other fixes too")
    .option("--diff", "print the fixes as a diff, and write nothing")
    .option("--select <rules>", "report and fix only these rules or subjects, separated by commas", moreRules)
    .option("--ignore <rules>", "leave out these rules or subjects", moreRules)
    .option("--statistics", "print how many findings each rule has")
    .option("--since <revision>", "also compare options, faces and groups with that git revision")
    .addOption(loadPathOption())
    .option("--threads <count>", "use this many threads; by default, as many as the work is worth", threadCount)
    .option("--stdin-filename <path>", "read standard input, as the file with this name")
    .action(async (paths: string[], options) => {
      process.exitCode = await check(paths, options);
      // Ending by itself, Node would first wait for V8 to finish optimizing.
      if (stdout.isFlushed && stderr.isFlushed) process.exit();
    });
  root
    .command("show")
    .description("show what your configuration changes, or the story of one option, key, hook, face or library")
    .argument("[name...]", "such as history-length, C-c k, prog-mode-hook, default or org")
    .option("--init <path>", "an init file or its folder, in place of the one that your Emacs takes")
    .addOption(new Option("--format <format>", "how to print it").choices(["text", "json"]).default("text"))
    .addOption(loadPathOption())
    .action(async (words: string[], options) => {
      process.exitCode = await (await import("./show")).show(words, options);
      if (stdout.isFlushed && stderr.isFlushed) process.exit();
    });
  root
    .command("explain")
    .description("explain a rule, or list them all")
    .argument("[code]", "a rule's code, such as missing-type")
    .action((code: string | undefined) => {
      process.exitCode = explain(code);
    });
  root
    .command("doctor")
    .description("show the Emacs, packages, project, configuration and cache in use, and what is missing")
    .argument("[path]", "a file or folder of the project", ".")
    .addOption(loadPathOption())
    .action(async (path: string, { loadPath = [] }: { loadPath?: string[] }) => {
      process.exitCode = await doctor(path, loadPath);
    });
  return root;
}

async function main(): Promise<void> {
  try {
    await program().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) complain(reasonOf(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.trouble;
  }
}

void (process.argv[3] === HELPER && !threads().isMainThread ? help() : main());
