// Holds a timeline against what watch-start-up.el saw in a real Emacs.
import { resolve } from "node:path";
import { print, printQuoted, printSymbol } from "../../server/syntax/printer";

const here = (name) => resolve("scripts/measure", name);

/** The options and global keys that start-up writes, each with what it leaves of them. */
function finalsOf(timeline) {
  const { world } = timeline.startup.trace;
  return timeline
    .subjects()
    .flatMap((subject) => timeline.final(subject) ?? [])
    .filter(({ write }) => (write.kind === "key" ? write.map === "global-map" : world.has("option", write.name)));
}

function claimOf({ write }) {
  const event = (each) => (typeof each === "number" ? each : printSymbol(each));
  const subject = write.kind === "key" ? `[${write.events.map(event).join(" ")}]` : printSymbol(write.name);
  return `(${write.kind} ${subject} ${print(write.value)} ${write.phase === "later" ? write.awaits.join(" ") : ""})`;
}

/** For each top-level form that Emacs ran and each library, whether we say the same of it as Emacs. */
function compareLoads({ startup, steps }, { before, log, hasHookFailed }, inEmacs, failed) {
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
    const hasFailed =
      cause &&
      ((hasHookFailed && cause.phase === "after-init") ||
        [cause, ...cause.frame.through].some(({ form }) => failed.has(form)));
    const [certain, possible] = [cause?.index ?? Infinity, possibilities.firstTimeOf(library)];
    const answers = points.map(({ index }) =>
      certain < index ? (hasFailed ? undefined : true) : possible < index ? undefined : false,
    );
    const wrong = answers.findIndex(
      (answer, at) => answer !== undefined && answer !== (loadedAt.get(library) ?? Infinity) <= at,
    );
    result.all += points.length;
    result.definite += answers.filter((answer) => answer !== undefined).length;
    const last = points[wrong - 1]?.form;
    if (wrong >= 0)
      result.wrong.push(
        `${library} is ${answers[wrong] ? "not " : ""}loaded after ${last?.file.baseName} ${last?.text.slice(0, 60).replace(/\s+/g, " ")}`,
      );
  }
  return result;
}

/** `start` runs Emacs with these arguments and gives its stderr. `inEmacs` turns our paths into those that it sees. */
export function compareStartUp(timeline, start, inEmacs = (text) => text) {
  const finals = finalsOf(timeline);
  // Loading a library for one claim must not disturb those about start-up.
  const claimed = finals.filter(({ isDefinite }) => isDefinite).sort((a, b) => a.write.index - b.write.index);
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
  const loads = compareLoads(timeline, seen, inEmacs, failed);
  const tally = (kind) => {
    const own = claimed
      .map((final, index) => ({ ...final, verdict: seen.verdicts[index] }))
      .filter(({ write }) => write.kind === kind);
    const judged = own.filter(
      ({ write, verdict }) => verdict !== null && ![write.place, ...write.through].some(({ form }) => failed.has(form)),
    );
    return {
      all: finals.filter(({ write }) => write.kind === kind).length,
      definite: own.length,
      judged: judged.length,
      wrong: judged.flatMap(({ write, verdict }) =>
        verdict === true ? [] : `${write.subject} is ${verdict}, not ${printQuoted(write.value)}`,
      ),
    };
  };
  return {
    loads,
    options: tally("variable"),
    keys: tally("key"),
    unsure: finals.filter(({ isDefinite }) => !isDefinite),
  };
}
