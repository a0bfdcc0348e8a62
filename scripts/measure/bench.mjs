// Measures the table of docs/performance.md, each row beside its peer in the same run. Linux only.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import {
  BIN,
  byteCompile,
  check,
  copyPackages,
  emacs,
  here,
  installedPackages,
  librariesOf,
  lispFiles,
  lispFolder,
  loadPathOf,
  run,
  scratch,
} from "./corpus.mjs";
import { environmentAt, homesIn, initFilesOf } from "./homes.mjs";
import { startServer } from "./lsp.mjs";

const INPUTS = {
  homes: "a folder of homes",
  newer: "the library of the release after the seed's",
  older: "the library of a release that the seed does not know",
  large: "a very long init file",
  before: "the dist folder of an earlier build",
};
const { values, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(Object.keys(INPUTS).map((name) => [name, { type: "string" }])),
});

/** The path that an option gives. Without it the row is listed as skipped. */
function given(option, work) {
  if (values[option] === undefined) console.log(`| ${work} | needs --${option}, ${INPUTS[option]} | | skipped |`);
  return values[option] && resolve(values[option]);
}

const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of each, run in turns so that a slow spell hits all alike. */
async function medians(rounds, ...works) {
  const times = works.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, work] of works.entries()) times[index].push(await timed(work));
  return times.map((each) => percentile(each, 0.5));
}

function row(work, measured, ratio, holds) {
  console.log(`| ${work} | ${measured} | ${ratio} | ${holds ? "holds" : "MISSED"} |`);
  if (!holds) process.exitCode = 1;
}
const faster = (work, ours, peer, target) =>
  row(
    work,
    `${ms(ours)} against ${ms(peer)}`,
    `${(peer / ours).toFixed(1)} times faster (${target})`,
    peer / ours >= target,
  );
const within = (work, ours, peer, target) =>
  row(work, `${ms(ours)} against ${ms(peer)}`, `${(ours / peer).toFixed(2)} times (${target})`, ours / peer <= target);

const withoutCache = (env = {}) => ({
  ...process.env,
  ...env,
  DEFCUSTOM_LS_CACHE: mkdtempSync(join(scratch, "cache-")),
});

function folderWith(files) {
  const folder = mkdtempSync(join(scratch, "project-"));
  mkdirSync(join(folder, ".git"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function emacsSource(name) {
  const path = lispFiles(lispFolder).find((each) => each.replace(/\.gz$/, "").endsWith(`/${name}`));
  return (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
}

const org = emacsSource("org.el");
const orgLines = org.split("\n");
/** Just inside the `:type` of each option that has a quoted one. */
const places = orgLines.flatMap((text, line) =>
  /^ {2}:type '/.test(text) ? [{ line, character: text[9] === "(" ? 10 : 9 }] : [],
);
const next = ({ line, character }) => ({ line, character: character + 1 });
const small = `(defgroup my nil "Mine." :group 'tools)\n(defcustom my-size 1 "Size." :type 'integer)\n(setopt tab-width 4)\n`;

const smallInit = `;;; init.el -*- lexical-binding: t -*-
(setq recentf-max-saved-items "200")
(setq-default tab-width 4)
(recentf-mode 1)
(add-hook 'prog-mode-hook #'display-line-numbers-mode)
(global-set-key (kbd "C-c r") #'recentf-open-files)
`;

/** Reading the compressed files would cost the peer three times as much, and flatter us. */
let uncompressedFolder;
function uncompressedLisp() {
  if (uncompressedFolder) return uncompressedFolder;
  uncompressedFolder = join(scratch, "emacs", "lisp");
  for (const path of lispFiles(lispFolder)) {
    const copy = join(uncompressedFolder, relative(lispFolder, path).replace(/\.gz$/, ""));
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path));
  }
  return uncompressedFolder;
}

let orgCompileTime;
async function compileOrg() {
  const cwd = folderWith({ "org.el": org });
  orgCompileTime ??= (await medians(5, () => emacs(["-f", "batch-byte-compile", "org.el"], { cwd })))[0];
  return orgCompileTime;
}

function readTree(folder = lispFolder) {
  const read = `(dolist (file (prog1 command-line-args-left (setq command-line-args-left nil)))
    (with-temp-buffer (insert-file-contents file) (condition-case nil (while t (read (current-buffer))) (end-of-file))))`;
  emacs(["--eval", read, ...lispFiles(folder)]);
}

async function typeAndErase(server, place, character, times = [], name = "org.el") {
  times.push(await timed(() => server.edit(name, place, place, character)));
  times.push(await timed(() => server.edit(name, place, next(place), "")));
}

function show(options) {
  const { status, stderr } = run(process.execPath, [BIN, "show", "--format", "json"], options);
  if (status !== 0) throw new Error(`${options.cwd}: ${stderr}`);
}

/** On some 50 lines all through a configuration's file: where the first argument starts, and where the code ends. */
function placesThrough(text) {
  const lines = text.split("\n").flatMap((each, line) => {
    const code = /^\s*\([\w-]+ [^;]*?(?=\)+\s*$)/.exec(each)?.[0];
    if (!code) return [];
    return [
      { argument: { line, character: /^\s*\S+ ['#(]*/.exec(code)[0].length }, end: { line, character: code.length } },
    ];
  });
  return lines.filter((_, at) => at % Math.ceil(lines.length / 50) === 0);
}

/** Opens the file, and times edits all through it. */
async function typeAllThrough(server, name, text) {
  await server.open(name, text);
  await server.idle();
  const times = [];
  for (const [index, { end }] of placesThrough(text).entries())
    await typeAndErase(server, end, ["x", "(", '"', " "][index % 4], times, name);
  return times;
}

const ROWS = {
  async homes() {
    const work = "`check` on a home, cached";
    const folder = given("homes", work);
    if (!folder) return;
    const compile = await compileOrg();
    const all = [];
    for (const home of homesIn(folder)) {
      const options = { cwd: home, env: environmentAt(home) };
      const works = [() => check([], options), () => show(options)];
      for (const fillCache of works) fillCache();
      const [checking, showing] = await medians(3, ...works);
      all.push({ checking, showing });
    }
    const times = all.map(({ checking }) => checking);
    within(`${work}, the median of ${times.length}`, percentile(times, 0.5), compile, 0.6);
    console.log(
      `| the same, the slowest | ${ms(Math.max(...times))} | ${(Math.max(...times) / compile).toFixed(2)} times | |`,
    );
    all.sort((a, b) => a.showing / a.checking - b.showing / b.checking);
    const [middle, worst] = [all[all.length >> 1], all.at(-1)];
    within("`show` beside `check` on the same home, the median one", middle.showing, middle.checking, 1);
    within("the same, the worst one", worst.showing, worst.checking, 1);
  },

  async keystrokes() {
    const work = "edit in a home's init file to diagnostics";
    const folder = given("homes", work);
    if (!folder) return;
    const compile = await compileOrg();
    const files = homesIn(folder)
      .flatMap((home) =>
        initFilesOf(home).map((name) => ({ home, name, text: readFileSync(join(home, name), "utf8") })),
      )
      .sort((a, b) => b.text.length - a.text.length);
    const longest = [true, false].flatMap((isOrg) =>
      files.filter(({ name }) => name.endsWith(".org") === isOrg).slice(0, 2),
    );
    const [runs, hovers] = [[], []];
    for (const { home, name, text } of longest) {
      const server = await startServer(dirname(join(home, name)), environmentAt(home));
      runs.push(await typeAllThrough(server, basename(name), text));
      const times = [];
      for (const { argument } of placesThrough(text))
        times.push(await timed(() => server.ask("hover", basename(name), argument)));
      hovers.push(percentile(times, 0.95) ?? 0);
      server.stop();
    }
    const worst = (share) => Math.max(...runs.map((times) => percentile(times, share) ?? 0));
    faster(`${work}, median, the worst of ${runs.length} files`, worst(0.5), compile, 100);
    faster("the same, 95th percentile", worst(0.95), compile, 40);
    faster("hover there, 95th percentile", Math.max(...hovers), compile, 100);
  },

  async editor() {
    const folder = folderWith({ "org.el": org });
    const compile = await compileOrg();
    const server = await startServer(folder);
    await server.open("org.el", org);
    await setTimeout(1000);
    const [edits, completions, hovers] = [[], [], []];
    for (const [index, place] of places.entries()) {
      await typeAndErase(server, place, ["x", "(", '"', " "][index % 4], edits);
      const keyword = { line: place.line, character: 3 };
      const group = {
        line: orgLines.findLastIndex((text, line) => line < place.line && text.startsWith("  :group '")),
        character: 10,
      };
      const name = {
        line: orgLines.findLastIndex((text, line) => line < place.line && text.startsWith("(defcustom")),
        character: 12,
      };
      for (const position of [next(place), keyword, next(group)])
        completions.push(await timed(() => server.ask("completion", "org.el", position)));
      for (const position of [place, keyword, group, name])
        hovers.push(await timed(() => server.ask("hover", "org.el", position)));
    }
    server.stop();
    faster("edit in org.el to diagnostics, median", percentile(edits, 0.5), compile, 100);
    faster("the same, 95th percentile", percentile(edits, 0.95), compile, 40);
    faster("completion there, 95th percentile", percentile(completions, 0.95), compile, 100);
    faster("hover there, 95th percentile", percentile(hovers, 0.95), compile, 100);
  },

  async init() {
    const compile = await compileOrg();
    const cwd = folderWith({ "init.el": smallInit });
    const work = "first `check` of a small init file";
    const measure = async (label, library, target) => {
      if (!library) return;
      const first = () => {
        const findings = check([], { cwd, env: withoutCache({ DEFCUSTOM_LS_EMACS: library }) });
        if (!findings.some(({ code }) => code === "value-mismatch")) throw new Error(`no Emacs library at ${library}`);
      };
      within(`${work}, ${label}`, ...(await medians(3, first)), compile, target);
    };
    await measure("on the seed's Emacs", lispFolder, 1.2);
    await measure("on the next release", given("newer", work), 1.2);
    await measure("on an old release", given("older", work), 3);
  },

  async first() {
    const packages = copyPackages();
    const ratios = [];
    for (const name of readdirSync(packages)) {
      const cwd = join(packages, name);
      const ours = await timed(() => check([], { cwd, env: withoutCache() }));
      const peer = await timed(() =>
        emacs([...loadPathOf(packages), "-f", "batch-byte-compile", ...librariesOf(cwd)], { cwd }),
      );
      ratios.push({ name, ours, peer });
    }
    ratios.sort((a, b) => a.ours / a.peer - b.ours / b.peer);
    const [middle, worst] = [ratios[ratios.length >> 1], ratios.at(-1)];
    within(`first \`check\` of a package with no cache, the median one (${middle.name})`, middle.ours, middle.peer, 1);
    within(`the same, the worst one (${worst.name})`, worst.ours, worst.peer, 1);
  },

  async packages() {
    const packages = copyPackages();
    const work = "`check` on all the packages, with no cache";
    const before = given("before", `${work}, beside an earlier build`);
    const bins = before ? [BIN, join(before, "defcustom-ls.js")] : [BIN];
    const [ours, earlier] = await medians(
      3,
      ...bins.map((bin) => () => check([], { bin, cwd: packages, env: withoutCache() })),
    );
    faster(work, ours, await timed(() => byteCompile(packages)), 5);
    if (before) faster("the same, beside the earlier build", ours, earlier, 2);
  },

  async tree() {
    const folder = uncompressedLisp();
    within(
      "`check` on Emacs's Lisp, uncompressed",
      ...(await medians(
        3,
        () => check([folder]),
        () => readTree(folder),
      )),
      5,
    );
  },

  async small() {
    const cwd = folderWith({ "my.el": readFileSync(here("../../client-samples/demo/kettle.el")) });
    const init = folderWith({ "my.el": small });
    const [ours, withLibrary, node] = await medians(
      21,
      () => check(["my.el"], { cwd }),
      () => check(["my.el"], { cwd: init }),
      () => run(process.execPath, ["-e", "0"]),
    );
    within("`check` on one small file", ours, node, 2.5);
    within("the same, when it sets an option of Emacs's", withLibrary, node, 2.5);
  },

  async index() {
    const folder = folderWith({});
    const waits = [];
    const firstIndex = async () => {
      const server = await startServer(folder, withoutCache());
      await server.open("my.el", small);
      for (let hover; !hover; await setTimeout(10)) {
        waits.push(await timed(async () => (hover = await server.ask("hover", "my.el", { line: 2, character: 10 }))));
      }
      server.stop();
    };
    within("first index of Emacs's library", ...(await medians(3, firstIndex)), await timed(readTree), 1);
    row("longest request meanwhile", ms(Math.max(...waits)), "(100 ms)", Math.max(...waits) <= 100);
  },

  async memory() {
    const work = "the server's peak memory, on a very long init file";
    const path = given("large", work);
    if (!path) return;
    const server = await startServer(dirname(path), withoutCache(), { loadPath: [installedPackages()] });
    await typeAllThrough(server, basename(path), readFileSync(path, "utf8"));
    const peak = server.megabytes("VmHWM");
    server.stop();
    row(work, `${peak.toFixed(0)} MB`, "(250 MB)", peak <= 250);
  },

  async session() {
    const server = await startServer(folderWith({ "org.el": org }), withoutCache());
    await server.open("org.el", org);
    await server.open("my.el", small);
    while (!(await server.ask("hover", "my.el", { line: 2, character: 10 }))) await setTimeout(50);
    const others = ["simple.el", "files.el", "gnus.el", "isearch.el"].map(emacsSource);
    const samples = [];
    for (let round = 0; round < 250; round++) {
      for (let edit = 0; edit < 5; edit++)
        await typeAndErase(server, places[(round * 5 + edit) % places.length], 'x("'[edit % 3]);
      await server.open(`other-${round}.el`, others[round % others.length]);
      await server.close(`other-${round}.el`);
      samples.push(server.megabytes());
    }
    const [early, late] = [samples.slice(50, 100), samples.slice(200)].map((part) => percentile(part, 0.5));
    server.stop();
    row(
      "its memory over 2,500 edits and 250 opens and closes",
      `${early.toFixed(0)} MB, then ${late.toFixed(0)} MB`,
      `${(late / early).toFixed(2)} times (1.1)`,
      late / early <= 1.1,
    );
  },

  async client() {
    const home = mkdtempSync(join(scratch, "home-"));
    const env = withoutCache({ HOME: home });
    const archive = run(process.execPath, [here("../build-emacs-package.mjs"), home]).stdout.trim();
    emacs(["--eval", `(package-install-file ${JSON.stringify(archive)})`], { env });
    const measure = (files, options = []) =>
      JSON.parse(emacs([...options, "-l", here("client.el"), ...files], { env }).stdout);

    const packages = copyPackages();
    const size = (paths) => paths.reduce((sum, path) => sum + statSync(path).size, 0);
    const projects = readdirSync(packages)
      .map((name) => ({ folder: join(packages, name), files: librariesOf(join(packages, name)) }))
      .sort((a, b) => size(b.files) - size(a.files))
      .slice(0, 6);
    for (const { folder } of projects) mkdirSync(join(folder, ".git"));
    const longest = projects.map(({ files }) => files.toSorted((a, b) => size([b]) - size([a]))[0]);
    const { status } = measure(longest, loadPathOf(installedPackages()));
    const [now, peak] = ["VmRSS", "VmHWM"].map((field) => new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1] / 1024);
    const measured = `${now.toFixed(0)} MB, ${peak.toFixed(0)} MB at its peak`;
    row("the server's memory for six projects in Emacs", measured, "(300 MB)", peak <= 300);

    const runs = Array.from({ length: 5 }, () => measure([join(folderWith({ "my.el": small }), "my.el")]));
    const median = (key) =>
      percentile(
        runs.map((each) => each[key]),
        0.5,
      );
    within("turning the mode on", median("mode"), median("start"), 0.1);
    within("taking on the first Lisp buffer", median("first"), median("start"), 3);
  },

  async scaling() {
    const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
    const options = (count, prefix = "my") =>
      small +
      repeat(
        count,
        (index) =>
          `(defcustom ${prefix}-${index} ${index % 9 ? 1 : "t"} "Doc." :type '(choice integer string))\n(setopt ${prefix}-${index} 2)\n`,
      ).join("");
    const inputs = {
      "file size": (scale) => ({ "my.el": options(1500 * scale) }),
      "file count": (scale) =>
        Object.fromEntries(repeat(300 * scale, (index) => [`my${index}.el`, options(5, `my${index}`)])),
      "value length": (scale) => ({
        "my.el": `${small}(defcustom my-list '(${repeat(8000 * scale, (index) => `(k${index} . ${index})`).join("\n")} wrong) "Doc." :type '(alist :value-type integer))`,
      }),
    };
    for (const [name, make] of Object.entries(inputs)) {
      const peaks = [];
      const runs = [1, 10].map((scale, index) => {
        const cwd = folderWith(make(scale));
        return () => {
          const { stdout, stderr } = run(process.execPath, ["-r", here("peak-memory.cjs"), BIN, "check"], { cwd });
          if (!stdout.includes("default-mismatch")) throw new Error(`the ${name} input was not checked to its end`);
          peaks[index] = Number(stderr) / 1024;
        };
      });
      const [once, tenfold] = await medians(1, ...runs);
      const ratios = [tenfold / once, peaks[1] / peaks[0]];
      row(
        `ten times the ${name}`,
        `${ms(once)} to ${ms(tenfold)}, ${peaks[0].toFixed(0)} to ${peaks[1].toFixed(0)} MB`,
        `${ratios.map((ratio) => ratio.toFixed(1)).join(" and ")} times (12)`,
        Math.max(...ratios) <= 12,
      );
    }
  },
};

const unknown = chosen.find((name) => !Object.hasOwn(ROWS, name));
if (unknown !== undefined) {
  console.error(`there is no row ${unknown}; the rows are ${Object.keys(ROWS).join(", ")}`);
  process.exit(2);
}
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}, ${emacs(["--eval", "(princ emacs-version)"]).stdout}\n`,
);
console.log("| work | measured | ratio (target) | |\n|---|---|---|---|");
check(["my.el"], { cwd: folderWith({ "my.el": small }) });
for (const name of chosen.length > 0 ? chosen : Object.keys(ROWS)) await ROWS[name]();
