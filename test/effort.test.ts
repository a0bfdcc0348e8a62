// Inputs whose cost could multiply. Each must give its own findings, and leave those of the form after it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { fitsTemplate } from "../server/facts/symbols";
import { walk } from "../server/syntax/datum";
import { Allowances, charge, withinAllowance } from "../server/syntax/effort";
import { LIMITS } from "../server/syntax/limits";
import { read } from "../server/syntax/reader";
import { checked, folderWith, GROUP, run } from "./support/files";

const CAPS = { nodeArgs: ["--max-old-space-size=400"], timeout: 100_000 };
const LAST = "\n(blink-cursor-mode nil)\n";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const doubled = (count) => times(count, (index) => `#${index + 1}=(#${index}# #${index}#)`);

/** The text, and how many findings of each rule it has. */
const INPUTS = {
  "a template for names with many gaps": [
    `(defun my-f (a) (intern (format "dired${"%s".repeat(14)}z" a)))\n(setopt dired-mode-${"a".repeat(60)} 1)`,
    { "unknown-option": 1 },
  ],
  "one option set on 10,000 lines": [times(10_000, () => "(setq tab-width 2)"), { "setq-sets-one-buffer": 10_000 }],
  "one misspelled option on 2,000 lines": [times(2000, () => "(setq fill-colum 2)"), { "unknown-option": 2000 }],
  "one option 2,000 times in one form": [`(setq ${times(2000, () => "scroll-margin 2")})`, {}],
  "3,000 stray words in a face's spec": [
    `(custom-set-faces '(shadow ((t :inherit ${times(3000, () => "bold")}))))`,
    { "bad-face-attribute": 1 },
  ],
  "a name too long for a regexp": [`(setq dired-mode-${"a".repeat(100_000)} 1)`, {}],
  "a folder whose name doubles sixty times": [
    `(let* ((a "") ${times(60, () => "(a (concat a a))")}) (add-to-list 'load-path a))`,
    {},
  ],
  "suppressions in one form and in one run": [
    `(progn ${times(2000, () => "(setq tab-width 2) ; defcustom-ls: ignore")}
     ${times(2000, () => "; defcustom-ls: ignore")}\n(blink-cursor-mode nil))`,
    {},
  ],
  "a million blanks in a docstring": [`(defcustom my-size 1 "A${" ".repeat(1e6)}size." :type 'integer)`, {}],
  "a key of a million digits": [`(global-set-key (kbd "${"1".repeat(1e6)}") #'ignore)`, {}],
  "a key of 100,000 modifiers": [`(keymap-global-set "${"ctrl-".repeat(1e5)}a" #'ignore)`, { "bad-key": 1 }],
  "a chain of widgets": [
    `(define-widget 'my-0 'string "")\n${times(150, (index) => `(define-widget 'my-${index + 1} 'my-${index} "")`)}
     (defcustom my-near 1 "" :type 'my-${LIMITS.widgetAncestors - 2}) (defcustom my-far 1 "" :type 'my-150)`,
    { "default-mismatch": 1 },
  ],
};

test.each(Object.entries(INPUTS))("%s", { timeout: 120_000 }, (_, [text, expected]) => {
  const counts = {};
  for (const finding of checked(folderWith({ "init.el": GROUP + text + LAST }), [], CAPS)) {
    const [, code] = finding.split(" ");
    counts[code] = (counts[code] ?? 0) + 1;
  }
  expect(counts).toEqual({ ...expected, "mode-turned-on": 1 });
});

test("a rule that takes too much work is dropped and named, and the others go on", { timeout: 120_000 }, () => {
  const chain = times(1200, (index) => `(defgroup my-${index} nil "" :group 'my-${index + 1})`);
  const text = `;; Version: 1\n${GROUP}${chain}\n(defgroup my-1200 nil "" :group 'my)\n(defcustom my-size 1 "")`;
  const findings = JSON.parse(run(folderWith({ "my.el": text }), ["check", "--format", "json"], CAPS).stdout);
  expect(findings.map(({ code }) => code)).toEqual(["limit-exceeded", "missing-type"]);
  expect(findings[0].message).toContain("`group-cycle`");
});

test("one costly attempt does not use up an allowance, and many do", () => {
  const allowances = new Allowances(1000);
  const attempts = Array.from({ length: 30 }, () => allowances.attempt("costly", () => charge(1e9)));
  expect([attempts.indexOf(false), allowances.attempt("other", () => {})]).toEqual([20, true]);
});

test("an attempt that goes through a whole file ends with its allowance", () => {
  let done = 0;
  const isWhole = new Allowances(1000).attempt("whole file", () => {
    for (const steps of withinAllowance(new Array(500).fill(10))) {
      charge(steps);
      done++;
    }
  });
  expect([isWhole, done]).toEqual([false, 100]);
});

test("labels copy no more than the form's length allows", () => {
  const text = `(#0=(a) ${doubled(14)})`;
  let nodes = 0;
  walk(read(text).datum, () => void nodes++);
  expect(nodes).toBeLessThan((LIMITS.sharedNodesPerCharacter + 1) * text.length);
});

test("a name fits a template just where the regexp for it matches", () => {
  const word = (maxLength) => fc.string({ unit: fc.constantFrom("a", "b"), maxLength });
  const pieces = fc.array(word(2), { minLength: 1, maxLength: 4 });
  const agrees = (name, pieces, isOpen) =>
    fitsTemplate(name, { pieces, isOpen }) === new RegExp(`^${pieces.join(".+")}${isOpen ? "" : "$"}`).test(name);
  fc.assert(fc.property(word(8), pieces, fc.boolean(), agrees), { seed: 1, numRuns: 5000 });
});
