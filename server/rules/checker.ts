/** Runs the rules over one file, keeping each form's findings until something that they rest on changes. */

import { analysisOf } from "../effects/analysis";
import { UNRECORDED } from "../lisp/changes";
import { type Asked, Scope, stillHolds, type World } from "../lisp/scope";
import { isAtMargin } from "../source/org/fit-edits";
import type { Form, SourceFile } from "../source/source-file";
import type { List } from "../syntax/datum";
import { Allowances } from "../syntax/effort";
import { LIMITS } from "../syntax/limits";
import { remember } from "../syntax/memo";
import { lineBreakOf } from "../syntax/text";
import { fitToExpansions, isAddedByMacro } from "./expansions";
import { reportSkipped } from "./files/limit-exceeded";
import { isOfInterest } from "./interest";
import { withoutLastResorts } from "./last-resort";
import { findingsThatHold } from "./org/standing";
import { placeFinding } from "./placing";
import type { Check, Finding, Rule, Subjects } from "./rule";
import { type IsShown, RuleSet, severityWithin } from "./rule-set";
import { applyLevels, applySuppressions, type RuleLevels } from "./silencing";
import { type Offer, offerFile, offerForm } from "./subjects";

/** Told of a bug in a rule, which costs only that rule's findings in one place. */
export type OnCrash = (where: string, error: unknown) => void;

interface Result extends Asked {
  readonly findings: readonly Finding[];
  /** The rules and the kinds of subject that had used up their allowance. */
  readonly skipped: readonly string[];
}

/** Those of forms that edits have removed. The ones that an open string has taken in will be back. */
const MOST_DEAD_RESULTS = 200;
const NO_EXPANSIONS: ReadonlySet<List> = new Set();

export class Checker {
  readonly #results = new Map<Form, Result>();
  #rules: RuleSet | undefined;
  #last: { readonly revision: number; readonly findings: readonly Finding[] } | undefined;

  constructor(
    readonly file: SourceFile,
    private readonly world: World,
    private readonly onCrash: OnCrash,
  ) {}

  findings(levels: RuleLevels = {}, isShown?: IsShown): Finding[] {
    const rules = RuleSet.for(this.file, levels, isShown);
    if (rules !== this.#rules) {
      this.#rules = rules;
      this.#last = undefined;
      this.#results.clear();
    }
    const { revision } = this.world.changes;
    if (this.#last?.revision !== revision) this.#last = { revision, findings: this.#checkFile() };
    return applyLevels(this.#last.findings, levels);
  }

  #checkFile(): Finding[] {
    const { file } = this;
    const lineBreak = lineBreakOf(file.text);
    const damaged = formsBeforeStrayBrackets(file);
    const inForms: Finding[] = [];
    const allowances = new Allowances(LIMITS.ruleSteps + LIMITS.ruleStepsPerCharacter * file.text.length);
    const skippedFrom = new Map<string, number>();
    if (this.#results.size > file.forms.length + MOST_DEAD_RESULTS) this.#dropDeadResults();
    for (const form of file.language === "lisp" ? file.forms : []) {
      if (damaged.has(form) || form.chunk.imbalance || !form.standing.isChecked) continue;
      if (form.standing.isExample && file.checks !== "everything") continue;
      const known = this.#results.get(form);
      const result = known && stillHolds(known, this.world.changes) ? known : this.#checkForm(form, allowances);
      if (result !== known) this.#results.set(form, result);
      for (const finding of result.findings) inForms.push(placeFinding(finding, form, file, lineBreak));
      for (const task of result.skipped) remember(skippedFrom, task, () => form.start);
    }
    const ofFile = this.#run(undefined, allowances, offerFile);
    for (const task of ofFile.skipped) remember(skippedFrom, task, () => 0);
    const inFile = ofFile.findings
      .map((finding) => placeFinding(finding, undefined, file, lineBreak))
      .concat(reportSkipped(skippedFrom));
    return findingsThatHold(
      applySuppressions(file, this.world, withoutLastResorts([...inForms, ...inFile])),
      file,
    ).sort((a, b) => a.start - b.start || a.end - b.end || Number(a.code > b.code) - Number(a.code < b.code));
  }

  #dropDeadResults(): void {
    const forms = new Set(this.file.forms);
    for (const form of this.#results.keys()) if (!forms.has(form)) this.#results.delete(form);
  }

  #checkForm(form: Form, allowances: Allowances): Result {
    let expansions = NO_EXPANSIONS;
    const result = this.#run(form, allowances, (scope, offer) => {
      offer("form", form);
      if (!isOfInterest(form, scope) || form.reading.error) return;
      const analysis = analysisOf(form, scope);
      expansions = analysis.expansions;
      offerForm(form, analysis, scope, offer);
    });
    if (expansions.size === 0) return result;
    const findings = result.findings
      .filter((finding) => !isAddedByMacro(finding, expansions))
      .map((finding) => ({
        ...finding,
        fixes: finding.fixes.flatMap((fix) => fitToExpansions(fix, expansions) ?? []),
      }));
    return { ...result, findings };
  }

  #run(form: Form | undefined, allowances: Allowances, offerAll: (scope: Scope, offer: Offer) => void): Result {
    const scope = new Scope(this.file, this.world, form ? new Set() : UNRECORDED);
    const findings = new Map<string, Finding>();
    let current: Rule | undefined;
    const check: Check = {
      scope,
      form,
      text: form?.text ?? this.file.text,
      report(span, message, { severity, fix, related } = {}) {
        const { start, end } = span;
        if (!current) return;
        const fixes = [fix ?? []].flat().filter((candidate) => candidate !== undefined);
        // A constant's parts all stand at its name, and a fault in it comes up at each use.
        const key = `${current.code} ${"computed" in span && span.computed && start < end ? message : `${start} ${end}`}`;
        if (findings.has(key)) return;
        findings.set(key, {
          code: current.code,
          severity: severityWithin(current, severity),
          message,
          start,
          end,
          fixes,
          ...(related?.length && { related: related.map((each) => ({ form, ...each })) }),
        });
      },
    };
    const skipped: string[] = [];
    const attempt = (task: string, work: () => void): void => {
      if (!allowances.attempt(task, work) && !skipped.includes(task)) skipped.push(task);
    };
    const offer: Offer = (kind, given) => {
      let subjects = typeof given === "function" ? [] : ([given] as readonly Subjects[typeof kind][]);
      if (typeof given === "function")
        attempt(kind, () => {
          subjects = given();
        });
      for (const subject of subjects) visitAll(kind, subject);
    };
    const visitAll = <Kind extends keyof Subjects>(kind: Kind, subject: Subjects[Kind]): void => {
      for (const { rule, visit } of this.#rules?.visitorsOf(kind) ?? []) {
        current = rule;
        try {
          attempt(rule.code, () => visit(subject, check));
        } catch (error) {
          this.onCrash(`${current.code} in ${this.file.path}`, error);
        }
      }
    };
    try {
      offerAll(scope, offer);
    } catch (error) {
      this.onCrash(`the analysis of ${this.file.path}`, error);
    }
    return {
      findings: [...findings.values()],
      skipped,
      dependencies: scope.dependencies,
      answers: scope.answers,
      revision: this.world.changes.revision,
    };
  }
}

/** A bracket too many ends a form early; what is then wrong with its pieces is the same mistake. */
function formsBeforeStrayBrackets(file: SourceFile): Set<Form> {
  const { forms } = file;
  const damaged = new Set<Form>();
  forms.forEach((form, index) => {
    if (form.chunk.imbalance?.kind !== "stray-bracket") return;
    let first = index - 1;
    for (
      let piece = forms[first];
      piece && !piece.chunk.imbalance && !isAtMargin(file, piece.start);
      piece = forms[first]
    )
      first--;
    if (index - first > 1)
      for (const piece of forms.slice(Math.max(first, 0), index)) if (!piece.chunk.imbalance) damaged.add(piece);
  });
  return damaged;
}
