/** What the rules on load order share: which uses to speak of, in what words, and how to put code off. */

import type { Scope } from "../../lisp/scope";
import { fileHas } from "../../names/appearances";
import { isAutoloads } from "../../source/language";
import type { Use } from "../../startup/events";
import type { Entry } from "../../startup/frame";
import { type JudgedUse, usesIn, type Verdict } from "../../startup/uses";
import { type Datum, headName, pathTo, type Span } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { skim } from "../../syntax/skimmer";
import { insert, lineStart } from "../../syntax/text";
import { startWithComments } from "../fixes";
import type { Fix, Severity } from "../rule";

export const SIGNAL: Readonly<Record<Use["kind"], string>> = {
  variable: "void-variable",
  function: "void-function",
  face: '"Invalid face"',
};

/** The uses with such a verdict that the user wrote, and only the first of each `subject`: one mistake, one finding. */
export function firstUses<Kind extends Verdict["is"]>(
  scope: Scope,
  kind: Kind,
  subject: (verdict: Extract<Verdict, { is: Kind }>, use: Use) => string | undefined,
): Iterable<JudgedUse & { verdict: Extract<Verdict, { is: Kind }>; span: Span }> {
  // What a generated file of autoloads needs is reported where it comes from.
  if (scope.file.language !== "lisp" || (isAutoloads(scope.file.feature) && scope.role === "package")) return [];
  const seen = new Map<Entry["form"], Set<string>>();
  const uses = usesIn(scope).flatMap(({ entry, use, verdict }) => {
    const isSound = !entry.form.chunk.imbalance && !entry.form.reading.error;
    // In a function, a condition mostly rests on the arguments, which we do not follow.
    const isPlaced = use.context.atLoad || !use.context.conditional;
    if (verdict.is !== kind || !isPlaced || use.symbol.computed || entry.time.caught || !isSound) return [];
    const narrowed = verdict as Extract<Verdict, { is: Kind }>;
    const key = subject(narrowed, use);
    const inForm = seen.get(entry.form) ?? new Set();
    if (key === undefined || inForm.has(key)) return [];
    seen.set(entry.form, inForm.add(key));
    return [{ entry, use, verdict: narrowed, span: entry.form.inFile(use.symbol) }];
  });
  return withinAllowance(uses);
}

/** Emacs signals for certain only if the code runs for certain. */
export function severityAt({ time }: Entry): Severity {
  return time.conditional ? "warning" : "error";
}

export function requireFirst({ form }: Entry, feature: string): Fix {
  const at = startWithComments(form.file.text, form.start);
  return {
    title: `Require ${feature} first`,
    edits: [
      insert(
        at,
        `${form.file.text.slice(lineStart(form.file.text, form.start), form.start).replace(/\S.*/s, "")}(require '${feature})\n`,
      ),
    ],
  };
}

const STATEMENT_HEADS =
  /^(?:add-to-list|push|cl-pushnew|setf|setq|setopt|set-face-\S+|define-key|keymap-(?:set|unset)|bind-keys?|unbind-key)$/;

/** Wraps the statement that holds a use, where that takes no lexical variable along and gives no value. */
export function deferral({ form, event }: Entry, span: Span, feature: string, scope: Scope): Fix | undefined {
  const path = form.datum && !event.context.expansion ? pathTo(form.datum, span.start - form.start) : [];
  const isStatement = (datum: Datum, index: number): boolean =>
    STATEMENT_HEADS.test(headName(datum) ?? "") && !/^(?:set|let|list|cons)/.test(headName(path[index - 1]) ?? "");
  const statement = event.context.bindings
    ? headName(path[0]) === "dolist"
      ? path[0]
      : undefined
    : path.find(isStatement);
  // Put off, a setting would come too late for whatever reads it first.
  if (
    !statement ||
    (/^set(?:q|opt)$/.test(headName(statement) ?? "") && (statement.kind !== "list" || statement.items.length !== 3))
  )
    return undefined;
  const { text } = scope.file;
  const { start, end } = form.inFile(statement);
  const opening = fileHas("after!", scope, ({ before }) => before === "")
    ? `(after! ${feature}`
    : `(with-eval-after-load '${feature}`;
  const indent = " ".repeat(start - lineStart(text, start) + 2);
  let hasLongString = false;
  skim(text, start, end, {
    string(from, to) {
      hasLongString ||= text.slice(from, to).includes("\n");
    },
  });
  const lines = hasLongString
    ? []
    : [...text.slice(start, end).matchAll(/\n(?=[^\r\n])/g)].map(({ index }) => insert(start + index + 1, "  "));
  return {
    title: `Wait until ${feature} has loaded`,
    edits: [insert(start, `${opening}\n${indent}`), ...lines, insert(end, ")")],
  };
}
