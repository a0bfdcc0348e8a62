// Compares the model of start-up with Emacs on real homes, each started in the sandbox, and plants a probe in them.
// usage, as root: npm run load-order -- [--no-start] [--why] HOME...
import { spawnSync } from "node:child_process";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { loadTargets } from "../../server/cli/targets";
import { timelinesOf } from "../../server/startup/timeline";
import { brief } from "../../server/syntax/printer";
import { startBundledParser } from "../../server/workspace/bundle/assets";
import { Workspace } from "../../server/workspace/workspace";
import { environmentAt, initFilesOf } from "./homes.mjs";
import { compareStartUp } from "./start-up-comparison";

const { values: flags, positionals } = parseArgs({
  options: { "no-start": { type: "boolean" }, why: { type: "boolean" } },
  allowPositionals: true,
});

function fail(where, error) {
  throw error ?? new Error(where);
}

/** Binds a key in the keymap of a library that the home never names, before each top-level form of its init files. */
function probe(home, workspace, files) {
  const library = ["ibuffer", "proced"].find((name) => !files.some(({ text }) => text.includes(name))) ?? "tetris";
  const planted = `(define-key ${library}-mode-map "z" #'ignore)\n`;
  const paths = initFilesOf(home).map((name) => join(home, name));
  const counts = { all: 0, found: 0 };
  for (const file of files.filter(({ path }) => paths.includes(path))) {
    const { text, forms } = file;
    const starts = forms.filter(({ standing }) => standing.defines === "surely").map(({ start }) => start);
    workspace.edit(file, [0, ...starts].map((start, index) => text.slice(start, starts[index])).join(planted));
    const isProbe = ({ code, message }) => code === "used-before-load" && message.includes(`${library}-mode-map`);
    counts.all += starts.length;
    counts.found += workspace.findings(file).filter(isProbe).length;
    workspace.edit(file, text);
  }
  return counts;
}

function explain(timeline, unsure = []) {
  const at = ({ place: { form, span } }) =>
    `${form.file.baseName}:${form.file.text.slice(0, form.inFile(span).start).split("\n").length}`;
  for (const step of timeline.steps)
    if (step.kind === "cloud") console.log(`  cloud ${at(step)} ${step.phase}, ${step.reach}: ${step.reason}`);
  for (const { write, rivals } of unsure) {
    const conditions = write.conditions.map(({ code }) => brief(code, 30));
    console.log(
      `  unsure ${at(write)} ${write.subject} = ${brief(write.value, 30)} if [${conditions}] rivals [${rivals.slice(0, 2).map((step) => `${at(step)} ${step.reason ?? ""}`)}]`,
    );
  }
}

function measure(home) {
  Object.assign(process.env, environmentAt(home));
  const workspace = new Workspace({ onCrash: fail, onBadConfiguration: fail });
  const files = loadTargets(workspace, { paths: [home], loadPath: [], onFailure() {} }).map(({ file }) => file);
  const [timeline] = timelinesOf(workspace.scopeOf(files[0]).world);
  const start = (args) =>
    spawnSync(resolve("scripts/measure/sandbox"), [home, "emacs", ...args], {
      encoding: "utf8",
      input: "",
      maxBuffer: 1 << 28,
    }).stderr;
  const {
    unsure,
    failed: _,
    ...compared
  } = flags["no-start"] ? {} : compareStartUp(timeline, start, (text) => text.replaceAll(home, "/tmp/home"));
  const wrong = Object.values(compared).flatMap((each) => each.wrong);
  console.log([basename(home), ...wrong].join("\n  wrong: "));
  if (flags.why) explain(timeline, unsure);
  return { ...compared, probe: probe(home, workspace, files), wrong: wrong.length };
}

function row(results) {
  const sum = (pick) => results.reduce((total, result) => total + (pick(result) ?? 0), 0);
  const share = (part) => `${sum((result) => result[part]?.definite)} of ${sum((result) => result[part]?.all)}`;
  return {
    "probes found, %": Math.round((100 * sum(({ probe }) => probe.found / probe.all)) / results.length),
    "definite loads, %": Math.round((100 * sum(({ loads }) => loads && loads.definite / loads.all)) / results.length),
    options: share("options"),
    keys: share("keys"),
    "values compared": sum(({ options, variables, keys }) => options?.judged + variables?.judged + keys?.judged || 0),
    "listed loads": sum(({ listed }) => listed?.judged),
    wrong: sum(({ wrong }) => wrong),
  };
}

startBundledParser().then(() => {
  const results = positionals.map((home) => [basename(home), measure(resolve(home))]);
  const all = row(results.map(([, result]) => result));
  console.table({ ...Object.fromEntries(results.map(([name, result]) => [name, row([result])])), all });
  process.exitCode = all.wrong > 0 ? 1 : 0;
});
