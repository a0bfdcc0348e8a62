// What a macro's code can reach is kept from one call to the next, which must change no expansion.
import { expect, test } from "vitest";
import { Budget, LIMITS } from "../server/syntax/limits";
import { GROUP } from "./support/files";
import { workspaceWith } from "./support/workspace";

const textWith = (code) => `${GROUP}(defun my-helper () ${"(ignore 1) ".repeat(300)}${code})
(defmacro my-option (name)
  (let ((type ''integer))
    (dotimes (i 1) (my-helper))
    \`(defcustom ,name 1 "Doc." :type ,type :group 'my)))
(my-option my-one)
(my-option my-two)
(setopt my-one "x" my-two "x")\n`;

test("an edit of a function that it reaches counts for every call", () => {
  const { workspace, file } = workspaceWith({ "my.el": textWith("") });
  const mismatches = () => workspace.findings(file).filter(({ code }) => code === "value-mismatch").length;
  expect(mismatches()).toBe(2);
  workspace.edit(file, textWith("(setq type nil)"));
  expect(mismatches()).toBe(0);
});

test("kept work costs what it did, and is not paid for where it would be given up", () => {
  const dive = (budget, depth, then = () => {}) =>
    depth > 0 ? budget.nested(() => dive(budget, depth - 1, then)) : then();
  const budget = new Budget(25);
  const cost = budget.costOf(() => dive(budget, 10));
  expect(cost).toEqual({ steps: 10, depth: 10 });
  expect([budget.pays(cost), budget.pays(cost), budget.pays({ steps: 5, depth: 1 })]).toEqual([true, false, true]);
  const deep = new Budget(Infinity);
  expect([10, 9].map((room) => dive(deep, LIMITS.nesting - room, () => deep.pays(cost)))).toEqual([true, false]);
});
