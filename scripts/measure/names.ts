// Asks whether each name that a running Emacs has exists, and prints those of which we say "nowhere".
// usage, as root: npm run names -- [--keep FOLDER] [--graphical EMACS] HOME...
// Emacs's lists are kept in FOLDER, and a home that has one there is not started again.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { startBundledParser } from "../../server/workspace/bundle/assets";
import { judgeNames, linesOf, lispFolderOf, listNames, WITH_HOME, WITH_LIBRARIES } from "./emacs-names";
import { initFilesOf } from "./homes.mjs";

const options = { keep: { type: "string" }, graphical: { type: "string" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const rows = {};

function judge(name, home, how) {
  if (initFilesOf(home).length === 0) throw new Error(`${home} is no home: it has no init file`);
  const kept = values.keep && join(values.keep, `${name}.tsv`);
  const lines = kept && existsSync(kept) ? linesOf(readFileSync(kept, "utf8")) : listNames(how);
  if (kept) writeFileSync(kept, lines.join("\n"));
  const { counts, denied, isAtHome, reason } = judgeNames(lines, home);
  for (const line of denied) console.log(`${name}\t${line}`);
  rows[name] = { ...counts, "at home": isAtHome || reason };
  if (denied.length > 0) process.exitCode = 1;
}

function inSandbox(home) {
  return { around: [resolve("scripts/measure/sandbox"), home], env: { SANDBOX_SECONDS: "1200" } };
}

function judgeGraphical(emacs) {
  const home = mkdtempSync(join(tmpdir(), "defcustom-ls-names-"));
  mkdirSync(join(home, ".emacs.d"));
  writeFileSync(join(home, ".emacs.d/init.el"), "");
  process.env.DEFCUSTOM_LS_EMACS = lispFolderOf(emacs);
  judge("graphical", home, { emacs, steps: WITH_LIBRARIES, ...inSandbox(home) });
  // The sandbox has no display, and this run loads only what a frame needs.
  judge("frame", home, { emacs, steps: [], around: ["xvfb-run", "-a"], env: { HOME: home } });
  rmSync(home, { recursive: true });
}

startBundledParser().then(() => {
  process.env.DEFCUSTOM_LS_CACHE ??= join(tmpdir(), "defcustom-ls-names-cache");
  if (values.keep) mkdirSync(values.keep, { recursive: true });
  for (const home of positionals.map((path) => resolve(path)))
    judge(basename(home), home, { steps: WITH_HOME, ...inSandbox(home) });
  if (values.graphical) judgeGraphical(resolve(values.graphical));
  console.table(rows);
});
