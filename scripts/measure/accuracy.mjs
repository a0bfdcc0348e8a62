// Measures the figures of docs/accuracy.md. `--verbose` lists what was missed.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  BIN,
  byteCompile,
  check,
  copyPackages,
  emacs,
  here,
  librariesOf,
  lispFiles,
  lispFolder,
  loadPathOf,
  run,
} from "./corpus.mjs";

const list = (title, names) => process.argv.includes("--verbose") && console.log(`  ${title}: ${names.join(" ")}`);

/** Each option that Emacs knows after loading `files`, with its verdict. */
function verdictsAfterLoading(files, args = []) {
  const { stdout } = emacs([...args, "-l", here("load.el"), "-f", "load-report", ...files]);
  return [...stdout.matchAll(/^(match|mismatch|broken-type|unreadable)\t(.+)$/gm)].map(([, verdict, name]) => ({
    verdict,
    name,
  }));
}

function faultsFound() {
  const packages = copyPackages();
  const findings = check([], { cwd: packages });
  const rows = readFileSync(here("packages-verdicts.tsv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split("\t"));
  const options = rows.map(([verdict, file, line, name]) => {
    const lines = readFileSync(join(packages, file), "utf8").split("\n");
    const last = lines.findIndex((text, index) => index >= Number(line) && text.startsWith("(")) + 1 || Infinity;
    return {
      verdict,
      name,
      codes: findings
        .filter((found) => found.file === file && found.line >= Number(line) && found.line < last)
        .map(({ code }) => code),
    };
  });
  const faulty = options.filter(({ verdict }) => verdict === "mismatch" || verdict === "broken-type");
  // A finding on a version or a group says nothing of the type.
  const isCaught = ({ codes }) => codes.some((code) => /mismatch|type|const|quote/.test(code));
  const compiled = byteCompile(packages).stderr.replace(/\n +/g, " ");
  const warned = new Set(
    [...compiled.matchAll(/in defcustom for [‘`](\S+)[’']: (?!fails to specify)/g)].map(([, name]) => name),
  );
  const sound = options.filter(({ verdict }) => verdict === "match");
  console.log(
    `faulty options: ${faulty.length}; found ${faulty.filter(isCaught).length}; the compiler warns of ${faulty.filter(({ name }) => warned.has(name)).length}`,
  );
  list(
    "missed",
    faulty.filter((option) => !isCaught(option)).map(({ name }) => name),
  );
  console.log(
    `sound options: ${sound.length}; with default-mismatch ${sound.filter(({ codes }) => codes.includes("default-mismatch")).length}`,
  );
  console.log(`errors and warnings on the packages: ${findings.length}`);
}

function effectOfFixes() {
  const [before, after] = [copyPackages(), copyPackages()];
  console.log(run(process.execPath, [BIN, "check", "--fix", "--unsafe-fixes"], { cwd: after }).stderr.trim());
  const [old, fixed] = [before, after].map((folder) => verdictsAfterLoading(librariesOf(folder), loadPathOf(folder)));
  const named = (verdicts, pattern) => verdicts.filter(({ verdict }) => pattern.test(verdict)).map(({ name }) => name);
  const [badBefore, badAfter] = [old, fixed].map((verdicts) => named(verdicts, /mismatch|broken/));
  const added = badAfter.filter((name) => !badBefore.includes(name));
  console.log(
    `Emacs rejects ${badBefore.length} defaults before the fixes and ${badAfter.length} after, ${added.length} of them new`,
  );
  console.log(
    `options loaded: ${old.length} before, ${fixed.length} after; unreadable files after: ${named(fixed, /unreadable/).length}`,
  );
  console.log(
    `a second run changes ${run(process.execPath, [BIN, "check", "--diff", "--unsafe-fixes"], { cwd: after }).stdout.length} bytes`,
  );
  list("new", added);
  list("left", badAfter);
}

function emacsTree() {
  const findings = check([lispFolder]);
  const count = (code) => findings.filter((found) => found.code === code).length;
  console.log(
    `Emacs's sources: ${findings.length} errors and warnings; default-mismatch ${count("default-mismatch")}, syntax-error ${count("syntax-error")}`,
  );
}

function indexCoverage() {
  // Terminal support and generated data define no options, and some of it cannot be loaded in batch.
  const themes = emacs(["--eval", '(princ (expand-file-name "themes" data-directory))']).stdout;
  const files = [lispFolder, themes]
    .flatMap(lispFiles)
    .filter(
      (path) =>
        !/\/(?:term|leim)\/|\/uni-|loadup|loaddefs|ldefs-boot|subdirs|blessmail|dunnet|cus-load|\/viper|\/\./.test(
          path,
        ),
    );
  const known = verdictsAfterLoading(files)
    .filter(({ verdict }) => verdict !== "unreadable")
    .map(({ name }) => name);
  // The cache holds names only where the library is not the seed's.
  const places = [process.env.DEFCUSTOM_LS_CACHE, join(dirname(BIN), "library-names")];
  const index = run("grep", ["-rah", "^option ", ...places]).stdout;
  const indexed = new Set([...index.matchAll(/^option (.+?)\t/gm)].map(([, name]) => name));
  const missing = known.filter((name) => !indexed.has(name));
  console.log(
    `options in a running Emacs: ${known.length}; in the index ${known.length - missing.length} (${(100 - (100 * missing.length) / known.length).toFixed(2)}%)`,
  );
  list("missing", missing.sort());
}

const parts = { faults: faultsFound, fixes: effectOfFixes, emacs: emacsTree, index: indexCoverage };
const chosen = Object.keys(parts).filter((name) => process.argv.includes(name));
// An unknown name makes it index Emacs's library.
check(["-"], { input: "(setopt no-such-option 1)", stdio: "pipe" });
for (const name of chosen.length > 0 ? chosen : Object.keys(parts)) parts[name]();
