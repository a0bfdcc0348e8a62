// The fuzzer's inputs: the rules' examples and the tests' files, damaged or blown up. A seed and a number give one.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { RULES } from "../../server/rules/all";
import { skim } from "../../server/syntax/skimmer";
import { lineStart, nextLine } from "../../server/syntax/text";
import { generateOrg } from "../../test/support/org-generator";

const CONFIGURATION = `{ // Mine
  "rules": { "missing-type": "off" }, "wrappers": { "my-option": "defcustom" },
  "exclude": ["*a*.el", "**/b/**", "!c"], "loadPath": ["lisp"] }`;
const TOKENS =
  String.raw`( ) [ ] ' " , ,@ . ; ? \ #' #1= #1# #s( #: ## ?\C- \( \{ [: %s - : * << >> -*- nil t () 0 -1 1e999
  :type :inline :args constructor __proto__ lambda quote "" #+end_src End: 𝒳`
    .split(/\s+/)
    .concat("`", " ", "\n", "\r", "\t", "\f", "\0");
/** Reading more data than this allows would use up the time by itself. */
const SHORTEST_COPY = 20;

function archivedFiles(folder) {
  return readdirSync(folder).flatMap((name) => {
    const parts = readFileSync(join(folder, name), "utf8").split(/^-- (.+) --\n/m);
    return parts.flatMap((part, index) =>
      index % 2 ? [{ name: basename(part), text: parts[index + 1].replace(/ *;@.*/g, "") }] : [],
    );
  });
}

const GROUP = `(defgroup my nil "Mine." :group 'tools)\n`;
const EXAMPLES = RULES.flatMap(({ doc: { bad, good, fileName } }) =>
  [bad, bad, good].map((text) => ({ name: fileName ?? "my.el", text: `${fileName ? "" : GROUP}${text}\n` })),
);
const FILES = ["test/cases", "test/markers"].flatMap(archivedFiles).filter(({ text }) => text.trim() !== "");

function randomFor(seed, number) {
  let count = 0;
  const below = (limit) => createHash("sha1").update(`${seed} ${number} ${count++}`).digest().readUInt32BE() % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (percent) => below(100) < percent,
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
  };
}

/** The span of some datum, at any depth. */
function someDatum(text, { pick }, within = [0, text.length]) {
  const starts = [...text.slice(...within).matchAll(/[("]|(?<=[\s('])[^\s()]/g)].map(({ index }) => within[0] + index);
  const start = starts.length > 0 ? pick(starts) : within[0];
  return [start, Math.min(skim(text, start).end, within[1])];
}

function someLines(text, { below }) {
  const start = lineStart(text, below(text.length + 1));
  let end = nextLine(text, start);
  for (let more = below(5); more > 0; more--) end = nextLine(text, end);
  return [start, end];
}

function someForm(text, random) {
  const starts = [...text.matchAll(/^\(/gm)].map(({ index }) => index);
  if (starts.length === 0) return someLines(text, random);
  const start = random.pick(starts);
  return [start, skim(text, start).end];
}

function splice(text, [start, end], change) {
  return text.slice(0, start) + change(text.slice(start, end)) + text.slice(end);
}

/** Copies that are alike, that each have names of their own, or whose first name the next copy refers to. */
function copies(part, separator, { pick }, size) {
  const name = /(?<=[\s(':<])[a-z]+-[a-z-]+(?=[\s)>])(?<!\([a-z-]+)|\bmy\b(?!-)/g;
  const copy = pick([
    () => part,
    (index) => part.replace(name, `$&-${index}`),
    (index) => part.replace(name, (_, at) => `my-${at === part.search(name) ? index + 1 : index}`),
  ]);
  return Array.from({ length: Math.ceil(size / Math.max(part.length + 1, SHORTEST_COPY)) }, (_, at) => copy(at)).join(
    separator,
  );
}

const DAMAGE = {
  insert: (text, { below, pick }) => splice(text, Array(2).fill(below(text.length + 1)), () => pick(TOKENS)),
  cut: (text, { below }) => text.slice(0, below(text.length + 1)),
  drop: (text, random) => splice(text, someDatum(text, random), () => ""),
  replace: (text, random) => splice(text, someDatum(text, random), () => random.pick(TOKENS)),
  graft(text, random) {
    const other = random.pick(EXAMPLES).text;
    return splice(text, someDatum(text, random), () => other.slice(...someDatum(other, random)));
  },
};

/** Each adds about `size` characters. */
const GROWTH = {
  whole: (text, random, size) => copies(text, "\n", random, size),
  form: (text, random, size) => splice(text, someForm(text, random), (form) => copies(form, "\n", random, size)),
  body: (text, random, size) =>
    splice(text, someForm(text, random), (form) => `(progn ${copies(form, random.pick(["\n ", " "]), random, size)})`),
  lines: (text, random, size) => splice(text, someLines(text, random), (lines) => copies(lines, "", random, size)),
  items(text, random, size) {
    const [start, end] = someDatum(text, random);
    const span = [start, random.chance(50) || text[end] !== " " ? end : skim(text, end).end];
    return splice(text, span, (items) => copies(items, " ", random, size));
  },
  characters(text, { below, chance, pick }, size) {
    const start = below(text.length + 1);
    const unit = chance(30) ? pick(TOKENS) : text.slice(start, start + 1 + below(4)) || " ";
    const isOneToken = /^(?:\s+|[^\s()[\]"'`,#]+)$/.test(unit);
    return splice(text, [start, start], () => unit.repeat(size / (isOneToken ? unit.length : SHORTEST_COPY)));
  },
  nesting(text, random, size) {
    const outer = someDatum(text, random);
    const inner = someDatum(text, random, [Math.min(outer[0] + 1, outer[1]), outer[1]]);
    const [before, after] = [text.slice(outer[0], inner[0]), text.slice(inner[1], outer[1])];
    const depth = Math.min(random.pick([40, 160, 480, 5000]), size / (before.length + after.length + 1));
    return splice(text, outer, () => before.repeat(depth) + text.slice(...inner) + after.repeat(depth));
  },
  sharing(text, random) {
    const head = random.pick(["progn", "list", "choice", "or", "if a"]);
    return splice(text, someDatum(text, random), (datum) => {
      let shared = datum;
      for (let label = 0; label < 40; label++) shared = `(${head} #${label}=${shared} #${label}#)`;
      return shared;
    });
  },
};

export function inputFor(seed, number, size, only) {
  const random = randomFor(seed, number);
  const { pick, chance, times, below } = random;
  const example = () => pick(EXAMPLES);
  const file = () => pick(FILES);
  const org = () => ({ name: "init.org", text: generateOrg(random) });
  let { name, text } = chance(2)
    ? { name: ".defcustom-ls.json", text: CONFIGURATION }
    : pick([example, example, example, example, file, file, file, org])();
  if (name === "my.el" && chance(30)) name = "init.el";
  const grows = size > 0 && (only || chance(50));
  const steps = times(grows ? 0 : 1, grows ? 1 : 4, () => pick(Object.keys(DAMAGE)));
  for (const step of steps) text = DAMAGE[step](text, random);
  const growth = grows ? pick(only ?? Object.keys(GROWTH)) : undefined;
  if (growth) text = GROWTH[growth](text, random, size);
  return { name, text, offset: below(text.length + 1), recipe: [...steps, growth ?? []].flat().join(", ") };
}
