// Checks generated inputs, each under a cap on CPU time and memory, and keeps those that fail.
// usage: npm run fuzz -- [--seed N] [--from N] [--runs N] [--size CHARACTERS] [--seconds N] [--megabytes N]
//   [--only GROWTH,...] [--out FOLDER]
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { Session } from "node:inspector";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { loadTargets } from "../../server/cli/targets";
import { complete } from "../../server/features/completion/complete";
import { hover } from "../../server/features/hover";
import { outline } from "../../server/features/outline";
import { startBundledParser } from "../../server/workspace/bundle/assets";
import { Libraries } from "../../server/workspace/installations/libraries";
import { Workspace } from "../../server/workspace/workspace";
import { inputFor } from "./fuzz-inputs";

const DEFAULTS = { seed: 1, from: 0, runs: 500, size: 100_000, seconds: 5, megabytes: 400 };
const { values } = parseArgs({
  options: Object.fromEntries(
    [...Object.keys(DEFAULTS), "out", "only", "child"].map((name) => [name, { type: "string" }]),
  ),
});
const { seed, from, runs, size, seconds, megabytes } = Object.fromEntries(
  Object.entries(DEFAULTS).map(([name, usual]) => [name, Number(values[name] ?? usual)]),
);
const out = resolve(values.out ?? join(tmpdir(), "defcustom-ls-fuzz"));
const folderOf = (number) => join(out, `${seed}-${number}`);
const inputAt = (number) => inputFor(seed, number, size, values.only?.split(","));
const progress = join(out, `${seed}-running`);

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return Math.round((user + system) / 1000);
}

/** In a thread of its own: ends the process when an input has used up its time, and says where that went. */
function watch(startedAt) {
  const session = new Session();
  session.connectToMainThread();
  setInterval(() => {
    const since = Atomics.load(startedAt, 0);
    if (since === 0 || cpuMilliseconds() - since < seconds * 1000) return;
    Atomics.store(startedAt, 0, 0);
    const end = (where) => {
      writeSync(2, `over ${seconds} s, in ${where}\n`);
      process.kill(process.pid, "SIGKILL");
    };
    setTimeout(end, 10_000, "native code");
    session.on("Debugger.paused", ({ params }) => {
      const names = params.callFrames.map(({ functionName }) => functionName).filter(Boolean);
      end([...new Set(names)].slice(0, 9).join(" < "));
    });
    session.post("Debugger.enable", () => session.post("Debugger.pause"));
  }, 100);
}

function check({ name, text, offset }, folder, libraries) {
  mkdirSync(join(folder, ".git"), { recursive: true });
  const files = name.endsWith(".json") ? { [name]: text, [`${"a".repeat(60)}.el`]: "" } : { [name]: text };
  for (const [each, content] of Object.entries(files)) writeFileSync(join(folder, each), content);
  const onCrash = (_, error) => {
    throw error;
  };
  const workspace = new Workspace({ onCrash, onBadConfiguration() {} }, libraries);
  const paths = [join(folder, Object.keys(files).at(-1))];
  for (const { file } of loadTargets(workspace, { paths, loadPath: [], onFailure: onCrash })) {
    workspace.findings(file);
    const at = Math.min(offset, file.text.length);
    for (const feature of [hover, complete, outline]) feature(workspace.scopeOf(file), at);
    workspace.edit(file, `${file.text.slice(0, at)}a${file.text.slice(at)}`);
  }
}

/** Any fault ends this process, and leaves its input behind. */
async function checkFrom(first) {
  await startBundledParser();
  const startedAt = new Int32Array(new SharedArrayBuffer(4));
  new Worker(__filename, { workerData: startedAt, argv: process.argv.slice(2) }).unref();
  const libraries = new Libraries();
  // Indexing Emacs is no input's fault.
  check({ name: "init.el", text: "(setopt fill-colum 1)", offset: 0 }, folderOf("start"), libraries);
  rmSync(folderOf("start"), { recursive: true });
  for (let number = first; number < from + runs; number++) {
    writeFileSync(progress, String(number));
    const input = inputAt(number);
    Atomics.store(startedAt, 0, cpuMilliseconds());
    check(input, folderOf(number), libraries);
    rmSync(folderOf(number), { recursive: true });
  }
}

function supervise() {
  mkdirSync(out, { recursive: true });
  let faults = 0;
  for (let next = from; next < from + runs; faults++) {
    writeFileSync(progress, String(next));
    const args = [`--max-old-space-size=${megabytes}`, __filename, ...process.argv.slice(2), `--child=${next}`];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status === 0) break;
    const number = Number(readFileSync(progress, "utf8"));
    const { name, recipe } = inputAt(number);
    const reason = stderr.includes("heap out of memory") ? `over ${megabytes} MB` : stderr.trim();
    console.log(`${join(folderOf(number), name)} (${recipe}): ${reason}`);
    next = number + 1;
  }
  rmSync(progress);
  console.log(`${faults} of ${runs} inputs failed.`);
  process.exitCode = Number(faults > 0);
}

if (!isMainThread) watch(workerData);
else if (values.child === undefined) supervise();
else
  checkFrom(Number(values.child)).catch((error) => {
    const [message, ...frames] = String(error.stack).split("\n    at ");
    const callers = frames.map((frame) => frame.replace(/ \(.*/, ""));
    console.error(`${message.slice(0, 120)}, in ${callers.join(" < ")}`);
    process.exitCode = 1;
  });
