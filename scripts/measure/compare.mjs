// Runs two builds over a folder of checkouts, and lists the findings that came and went, by rule.
import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { environmentAt } from "./homes.mjs";

const USAGE = `usage: npm run compare -- [--before REVISION] [--after REVISION] [--advice] [--load-path DIR] [--whole | --homes] FOLDER
Each subfolder of FOLDER is checked as a project of its own; with --whole, FOLDER is one project.
With --homes, each subfolder is a home, and is checked with HOME set to it.
By default it compares main with the working tree.`;
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SCRATCH = join(tmpdir(), "defcustom-ls-compare");

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    before: { type: "string", default: "main" },
    after: { type: "string" },
    advice: { type: "boolean" },
    homes: { type: "boolean" },
    whole: { type: "boolean" },
    "load-path": { type: "string" },
  },
});
if (positionals.length !== 1 || !existsSync(positionals[0])) {
  console.error(USAGE);
  process.exit(2);
}

/** The folder with a revision's build. It is kept, with its cache, for the next run. */
function buildOf(revision) {
  if (revision === undefined) return ROOT;
  const git = (...args) => execFileSync("git", args, { cwd: ROOT, maxBuffer: 1 << 28 });
  const folder = join(SCRATCH, git("rev-parse", `${revision}^{commit}`).toString().trim());
  if (existsSync(join(folder, "dist/THIRD-PARTY-LICENSES.txt"))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], { input: git("archive", revision) });
  if (!existsSync(join(folder, "node_modules"))) symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: folder, stdio: "inherit" });
  return folder;
}

function findingsOf(build, cwd, project) {
  const args = [join(build, "dist/defcustom-ls.js"), "check", "--format", "json", project];
  if (values.advice) args.push("--advice");
  if (values["load-path"]) args.push("--load-path", resolve(values["load-path"]));
  // No cache is left in a home.
  const cache = build === ROOT ? join(SCRATCH, "cache") : join(build, "cache");
  const env = { ...(values.homes ? environmentAt(join(cwd, project)) : process.env), DEFCUSTOM_LS_CACHE: cache };
  return new Promise((done) =>
    execFile(process.execPath, args, { cwd, env, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      if (error && error.code !== 1) {
        console.error(`${project}: ${stderr.trim()}`);
        process.exitCode = 2;
      }
      done(JSON.parse(stdout || "[]"));
    }),
  );
}

/** A reworded message is the same finding. */
function missingFrom(others, findings) {
  const identity = ({ file, line, column, code, severity }) => [file, line, column, code, severity].join();
  const known = new Set(others.map(identity));
  return findings.filter((finding) => !known.has(identity(finding)));
}

function sourceLine(path, line) {
  const text = path.endsWith(".gz") ? "" : readFileSync(path, "utf8").split("\n")[line - 1];
  return (text ?? "")
    .trim()
    .replace(/\p{Cc}/gu, " ")
    .slice(0, 160);
}

const folder = resolve(positionals[0]);
const builds = [values.before, values.after].map(buildOf);
const projects = values.whole
  ? ["."]
  : readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));
const changes = [];
for (const project of projects) {
  const [before, after] = await Promise.all(builds.map((build) => findingsOf(build, folder, project)));
  for (const finding of missingFrom(after, before)) changes.push({ ...finding, sign: "-" });
  for (const finding of missingFrom(before, after)) changes.push({ ...finding, sign: "+" });
}

for (const code of [...new Set(changes.map((change) => change.code))].sort()) {
  const ofRule = changes.filter((change) => change.code === code);
  const came = ofRule.filter(({ sign }) => sign === "+").length;
  console.log(`## ${code}: ${came} came, ${ofRule.length - came} went`);
  for (const { sign, file, line, severity, message } of ofRule)
    console.log(`${sign} ${file}:${line}: ${severity}: ${message}\n      ${sourceLine(join(folder, file), line)}`);
}
console.log(`${changes.length} findings changed in ${projects.length} projects.`);
