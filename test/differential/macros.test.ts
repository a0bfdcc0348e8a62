// Generated macros and expressions, in Emacs with both kinds of binding: all that we say of a result must be so.
// RUNS=10000 SEED=2 is a long run.
import { describe, expect, test } from "vitest";
import { TOP_LEVEL } from "../../server/lisp/context";
import { evaluate } from "../../server/lisp/evaluate";
import { Expander, findMacro } from "../../server/lisp/macros";
import { classesOf } from "../../server/lisp/predicates";
import { childrenOf, headName, isNil, makeList } from "../../server/syntax/datum";
import { print } from "../../server/syntax/printer";
import { askEmacs, EMACS, encode } from "../support/emacs";
import { HELPERS, macroGenerator } from "../support/macro-generator";
import { workspaceWith } from "../support/workspace";

const RUNS = Number(process.env.RUNS ?? 400);
const SEED = Number(process.env.SEED ?? 1);
const BATCH = 200;
// A long run takes the time to index the real library, by which more calls are known to be of functions.
const LIBRARY = RUNS >= 5000 ? EMACS : undefined;

const prelude = (isLexical) => `;; -*- lexical-binding: t -*-
(defconst oracle-lexical ${isLexical ? "t" : "nil"})
(require 'subr-x)
(defvar oracle-nodes 0)
(defun oracle-finite (value)
  "A copy of VALUE, with one name for all uninterned symbols."
  (when (> (cl-incf oracle-nodes) 1000) (throw 'endless "signal"))
  (cond ((consp value) (cons (oracle-finite (car value)) (oracle-finite (cdr value))))
        ((vectorp value) (vconcat (oracle-finite (append value nil))))
        ((symbolp value) (if (eq value (intern-soft (symbol-name value))) value 'uninterned))
        (t value)))
(defun oracle-small (value) (let ((oracle-nodes 0)) (oracle-finite value)))
(defun oracle-checked (function &rest arguments)
  (let ((value (apply function arguments))) (oracle-small (cons value arguments)) value))
(defun oracle-step () (when (> (cl-incf oracle-steps) 100) (throw 'endless "signal")))
(defun oracle-bounded (form)
  "FORM, made to stop at a long loop, and at data that is vast or circular."
  (pcase (car-safe form)
    ((guard (or (not (proper-list-p form)) (null form))) form)
    ('quote form)
    ('while (cl-list* 'while (oracle-bounded (cadr form)) '(oracle-step) (mapcar #'oracle-bounded (cddr form))))
    ((or 'nconc 'setcar 'setcdr 'plist-put 'aset 'append 'cons 'list 'seq-mapcat)
     (cl-list* 'oracle-checked (list 'quote (car form)) (mapcar #'oracle-bounded (cdr form))))
    (_ (mapcar #'oracle-bounded form))))
(defun oracle-run (text)
  (setq oracle-steps 0 my-list nil my-special 0 my-constant (list 'c 'd))
  (mapc #'makunbound '(x y))
  (pcase-let ((${"`(,form ,call)"} (car (read-from-string text)))
              (lexical-binding oracle-lexical))
    (catch 'endless
      (let ((value (eval (oracle-bounded (macroexpand-all form)) lexical-binding)))
        (oracle-encode (oracle-small (if call (macroexpand-1 call) value)))))))
(setq gc-cons-threshold 20000000)
(let ((lexical-binding oracle-lexical))
  (dolist (form '(${HELPERS})) (eval (macroexpand-all form) lexical-binding)))`;

function classOf(answer) {
  if (Array.isArray(answer)) return "cons";
  if (typeof answer === "object") return Object.keys(answer)[0];
  if (answer.startsWith("s:")) return /^s:(nil|t)$/.exec(answer)?.[1] ?? (answer[2] === ":" ? "keyword" : "symbol");
  return answer.startsWith("i:") ? "integer" : answer === "byte-code" ? "closure" : answer;
}

function fits(ours, answer, isBody = headName(ours) === "progn") {
  if (ours.kind === "unknown")
    return ours.alternatives?.some((each) => fits(each, answer)) ?? classesOf(ours).includes(classOf(answer));
  if (ours.kind === "symbol" && ours.uninterned) return answer === "s:uninterned";
  if (ours.kind === "vector")
    return answer.vector?.length === ours.items.length && ours.items.every((item, at) => fits(item, answer.vector[at]));
  if (ours.kind !== "list" || isNil(ours)) return JSON.stringify(encode(ours)) === JSON.stringify(answer);
  const [first, ...others] = ours.items;
  const rest = makeList(others, ours, ours.tail);
  const after = (count) => (count === answer.length - 1 ? answer.at(-1) : answer.slice(count));
  // Among the forms of a body, an unknown one stands for any number.
  if (isBody && first.kind === "unknown" && !first.alternatives)
    return Array.isArray(answer) ? answer.some((_, count) => fits(rest, after(count), true)) : fits(rest, answer, true);
  return Array.isArray(answer) && fits(first, answer[0]) && fits(rest, after(1), isBody);
}

const isDefinite = (datum) => datum.kind !== "unknown" && childrenOf(datum).every(isDefinite);

function compare(cases, ourAnswers, leastDefinite) {
  const inputs = cases.map((text) => JSON.stringify(`(${text})`));
  const answers = [true, false].map((isLexical) => askEmacs("run", inputs, prelude(isLexical)));
  const batches = Array.from({ length: Math.ceil(cases.length / BATCH) }, (_, at) =>
    cases.slice(at * BATCH, (at + 1) * BATCH),
  );
  const { workspace, file } = workspaceWith({ "my.el": "" }, LIBRARY);
  const results = batches
    .flatMap((batch) => {
      const scope = workspace.scopeOf(workspace.open(file.path, { text: `${HELPERS}${batch.join("\n")}` }));
      return ourAnswers(scope.file.forms.slice(HELPERS.trim().split("\n").length), scope);
    })
    .map((ours, index) => ({
      ours,
      text: cases[index],
      values: answers.map((all) => all[index]).filter((each) => each !== "signal"),
    }));
  const judged = results.filter(({ values }) => values.length > 0);
  const definite = judged.filter(({ ours }) => ours && isDefinite(ours)).length;
  const despiteSignal = results.filter(({ ours, values }) => values.length === 0 && ours && isDefinite(ours)).length;
  if (process.env.RUNS) console.log({ cases: cases.length, returned: judged.length, definite, despiteSignal });
  const wrong = judged
    .filter(({ ours, values }) => ours && !values.every((value) => fits(ours, value)))
    .sort((a, b) => a.text.length - b.text.length)
    .map(
      ({ ours, text, values }) =>
        `${text}\n  we: ${print(ours)}\n  Emacs: ${JSON.stringify(values).replaceAll('"', "")}`,
    );
  expect(wrong.slice(0, 10).join("\n"), `${wrong.length} wrong`).toBe("");
  expect(judged.length / cases.length).toBeGreaterThan(0.6);
  expect(definite / judged.length).toBeGreaterThan(leastDefinite);
}

function expansions(forms, scope) {
  return forms
    .filter((_, index) => index % 2 === 1)
    .map((form) => {
      const [list, head] = [form.datum, headName(form.datum)];
      const call = { list, head, args: list.items.slice(1), context: TOP_LEVEL };
      return new Expander(form, scope).expand(call, findMacro(head, scope));
    });
}

describe.skipIf(!EMACS)("a definite answer is Emacs's answer", { timeout: 60_000 + 100 * RUNS }, () => {
  const generate = macroGenerator(SEED);
  test("in the expansion of a macro", () => {
    const macros = Array.from({ length: RUNS }, (_, index) => generate.macro(`my-macro-${index}`));
    compare(
      macros.map(({ definition, call }) => `${definition} ${call}`),
      expansions,
      0.4,
    );
  });

  test("in the value of an expression", () => {
    const expressions = Array.from({ length: RUNS }, () => generate.expression());
    compare(expressions, (forms, scope) => forms.map(({ datum }) => evaluate(datum, scope)), 0.15);
  });
});
