// Holds a timeline against what watch-start-up.el saw in a real Emacs.
import { resolve } from "node:path";
import { resultOf } from "../../server/features/show/entries";
import { overviewOf } from "../../server/features/show/overview";
import { printSymbol } from "../../server/syntax/printer";

const here = (name) => resolve("scripts/measure", name);

/** The variables and global keys that start-up writes, each with the entry that `show` has for it. */
function finalsOf(timeline) {
  const { world } = timeline.startup.trace;
  return timeline.subjects().flatMap((subject) => {
    const final = timeline.final(subject);
    if (!final || (final.write.kind === "key" && final.write.map !== "global-map")) return [];
    const part = final.write.kind === "key" ? "keys" : world.has("option", final.write.name) ? "options" : "variables";
    return { ...final, part, entry: resultOf(subject, timeline).entry };
  });
}

function claimOf({ entry: { kind, name, value, phase, awaits } }) {
  const subject = kind === "key" ? JSON.stringify(name) : printSymbol(name);
  return `(${subject} ${value} ${phase === "later" ? awaits.join(" ") : ""})`;
}

/** For each top-level form that Emacs ran and each library, whether we say the same of it as Emacs. */
function compareLoads({ startup, steps }, { before, log }, inEmacs, failed, isSpoilt) {
  const { trace, possibilities } = startup;
  const isPlaced = (program) =>
    steps.every(
      (step) =>
        step.kind !== "load" ||
        step.feature !== program.feature ||
        (step.conditions.length === 0 && step.earliest === step.index),
    );
  const programs = new Map([...trace.programs.values()].map((program) => [inEmacs(program.path), program]));
  const counts = new Map();
  const points = [];
  const loadedAt = new Map(before.map((library) => [library, -1]));
  for (const { library, file, head, hasFailed } of log) {
    if (library && !loadedAt.has(library)) loadedAt.set(library, points.length);
    if (library) continue;
    const program = programs.get(file);
    counts.set(file, (counts.get(file) ?? 0) + 1);
    const form = program?.forms.filter(({ chunk }) => !chunk.inCookie)[counts.get(file) - 1];
    if (form && hasFailed) failed.add(form);
    if (form?.head === head && isPlaced(program)) points.push({ index: trace.formIndexes.get(form), form });
  }
  points.push({ index: trace.end });
  const result = { all: 0, definite: 0, wrong: [] };
  for (const library of new Set(trace.world.names("feature", ["package", "emacs"]))) {
    if (trace.libraries.isPreloaded(library) || before.includes(library) || trace.libraries.isOwn(library)) continue;
    const cause = trace.loaded.get(library);
    // Emacs tells the file, and a feature may have a folder in it.
    const name = library.replace(/.*\//, "");
    if (name !== library && trace.world.has("feature", name)) continue;
    const hasFailed = cause && isSpoilt(cause);
    const [certain, possible] = [cause?.index ?? Infinity, possibilities.firstTimeOf(library)];
    const answers = points.map(({ index }) =>
      certain < index ? (hasFailed ? undefined : true) : possible < index ? undefined : false,
    );
    // A feature may be provided by a file of another name.
    const files = loadedAt.has(name) || !cause ? [name] : trace.libraries.providersOf(library);
    const first = Math.min(...files.map((file) => loadedAt.get(file) ?? Infinity));
    const wrong = answers.findIndex((answer, at) => answer !== undefined && answer !== first <= at);
    result.all += points.length;
    result.definite += answers.filter((answer) => answer !== undefined).length;
    const last = points[wrong - 1]?.form;
    if (wrong >= 0)
      result.wrong.push(
        `${library} is ${answers[wrong] ? "not " : ""}loaded after ${last?.file.baseName} ${last?.text.slice(0, 60).replace(/\s+/g, " ")}: ${answers[wrong] ? trace.libraries.chainFrom(cause.loads, library).join(" > ") : log.find((each) => each.library === name).way}`,
      );
  }
  return result;
}

/** `start` runs Emacs with these arguments and gives its stderr. `inEmacs` turns our paths into those that it sees. */
export function compareStartUp(timeline, start, inEmacs = (text) => text) {
  const finals = finalsOf(timeline);
  // Loading a library for one claim must not disturb those about start-up.
  const claimed = finals.filter(({ entry }) => entry.isDefinite).sort((a, b) => a.write.index - b.write.index);
  const claims = inEmacs(claimed.map(claimOf).join("\n"));
  const output = start([
    "-Q",
    "--batch",
    "-l",
    here("start-home.el"),
    "-l",
    here("watch-start-up.el"),
    "--eval",
    `(watch-start-up '(${claims}))`,
  ]);
  const report = /^start-up: (.*)$/m.exec(output)?.[1];
  if (!report) throw new Error(`Emacs did not get to the end: ${output.slice(-600)}`);
  const seen = JSON.parse(report);
  const failed = new Set();
  // We say what start-up does where no error stops it, nor the load that it waits for.
  const isSpoilt = (entry) =>
    (seen.hasHookFailed && entry.phase === "after-init") ||
    [entry, ...entry.frame.through].some(({ form }) => failed.has(form)) ||
    entry.frame.after.some((feature) => {
      const cause = timeline.startup.trace.loaded.get(feature);
      return cause?.index < entry.index && isSpoilt(cause);
    });
  const loads = compareLoads(timeline, seen, inEmacs, failed, isSpoilt);
  const hasFailed = ({ index }) => isSpoilt(timeline.startup.trace.entries[index]);
  const tally = (part) => {
    const own = claimed
      .map((final, index) => ({ ...final, verdict: seen.verdicts[index] }))
      .filter((final) => final.part === part);
    const judged = own.filter(({ write, verdict }) => verdict !== null && !hasFailed(write));
    return {
      all: finals.filter((final) => final.part === part).length,
      definite: own.length,
      judged: judged.length,
      wrong: judged.flatMap(({ entry, verdict }) =>
        verdict === true ? [] : `${entry.name} is ${verdict}, not ${entry.value.slice(0, 100)}`,
      ),
    };
  };
  const listed = overviewOf(timeline, []).loads.filter(({ name }) => !hasFailed(timeline.loadOf(name).step));
  const isSeen = ({ name }) => seen.features.includes(name) || seen.files.includes(name.replace(/.*\//, ""));
  return {
    loads,
    options: tally("options"),
    variables: tally("variables"),
    keys: tally("keys"),
    listed: {
      judged: listed.length,
      wrong: listed.flatMap((load) => (isSeen(load) ? [] : `${load.name} is not loaded`)),
    },
    failed,
    unsure: finals.filter(({ entry, part }) => !entry.isDefinite && part !== "variables"),
  };
}
