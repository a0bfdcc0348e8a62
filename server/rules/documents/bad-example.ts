import { analysisOf } from "../../effects/analysis";
import { KNOWN_FORMS } from "../../effects/dialects/all";
import { isEffect, type Setting } from "../../effects/effect";
import type { Scope } from "../../lisp/scope";
import { type Example, examplesOf, hasPlaceholder } from "../../source/documents/examples";
import type { Form, SourceFile } from "../../source/source-file";
import { equal, isName, type Span, shift } from "../../syntax/datum";
import { withinAllowance } from "../../syntax/effort";
import { closerOf } from "../../syntax/repair";
import { knowsSymbol } from "../../types/tolerance";
import { textOf } from "../fixes";
import { type Check, defineRule, type Fix, isAdvice, type Rule, type TypedValue } from "../rule";
import { malformedSetting } from "../settings/malformed-setting";
import { setqSetsOneBuffer } from "../settings/setq-sets-one-buffer";
import { typedSetting } from "../subjects";
import { VALUE_RULES } from "../values/all";
import { packageDocumentation } from "./documents";
import { keptAnswers } from "./kept";

/** Those that need nothing of a configuration but the setting itself. */
const SETTING_CHECKS: readonly Rule[] = [...VALUE_RULES, malformedSetting, setqSetsOneBuffer];

/** It counts from the start of its example. */
interface Fault {
  readonly span: Span;
  readonly message: string;
  readonly fixes: readonly Fix[];
}

const recallFor = keptAnswers<SourceFile, readonly Fault[]>();

const example = (value: string): string => `Put the panel on the right:\n\n    (setopt my-side ${value})`;

export const badExample = defineRule({
  code: "bad-example",
  severity: "information",
  doc: {
    what: "Finds a Lisp example in a package's [documentation](documentation.md) whose brackets do not match, or that sets one of the package's options wrongly.",
    why: "Users copy it into their init files.",
    fileName: "README.md",
    beside: `;; Package-Requires: ((emacs "29.1"))\n(defcustom my-side 'left "Side of the panel." :type '(choice (const left) (const right)))`,
    bad: example(`"right"`),
    good: example("'right"),
  },
  file(_, { scope, report }) {
    const documentation = packageDocumentation(scope);
    if (!documentation) return;
    const recall = recallFor(scope);
    for (const each of withinAllowance(examplesOf(scope.file, documentation))) {
      const broken = each.file.forms.find(({ chunk }) => chunk.imbalance);
      const faults = broken ? bracketFaults(each, broken) : recall(each.file, (now) => settingFaults(each, now));
      for (const { span, message, fixes } of faults)
        report(shift(span, each.start), message, { fix: fixes.map((fix) => shifted(fix, each.start)) });
    }
  },
});

/** Never safe: nothing runs a document, so nothing would show a wrong fix. */
function shifted({ title, edits }: Fix, by: number): Fix {
  return { title, edits: edits.map((edit) => ({ ...edit, ...shift(edit, by) })) };
}

function isOwnOption(name: string, scope: Scope): boolean {
  return scope.has("option", name) && scope.world.has("option", name, ["workspace"]);
}

function bracketFaults({ file, saysLisp, isFragment }: Example, form: Form): Fault[] {
  if (isFragment || !(saysLisp || KNOWN_FORMS.has(file.forms[0]?.head ?? ""))) return [];
  const at = form.start + form.imbalanceAt;
  const sign = form.text[form.imbalanceAt];
  const fault = {
    "stray-bracket": `This \`${sign}\` closes nothing`,
    "wrong-bracket": `This \`${sign}\` closes a bracket of the other kind`,
    "unclosed-string": "This string is never closed",
    "unclosed-bracket": `This form lacks a \`${closerOf(sign)}\``,
    "too-deep": undefined,
  }[form.chunk.imbalance?.kind ?? "too-deep"];
  const message = `${fault}, so an init file with this example does not load.`;
  return fault ? [{ span: { start: at, end: at + 1 }, message, fixes: [] }] : [];
}

/** If the type rejects it, the fault is in the declaration. */
function isDefault({ option, value }: TypedValue): boolean {
  const standard = option.default();
  return standard !== undefined && equal(standard, value) === true;
}

/** A symbol that the option's library does not have. Other mild mismatches are more often the fault of a narrow type. */
function isLostChoice({ option, value }: TypedValue): boolean {
  return isName(value) && !option.hasUnreliableType && !knowsSymbol(value.name, option);
}

function settingFaults({ file, names }: Example, scope: Scope): Fault[] {
  const isOurs = names.some((name) => isOwnOption(name, scope));
  return isOurs ? file.forms.flatMap((form) => (form.reading.error ? [] : faultsIn(form, scope.inFile(file)))) : [];
}

function faultsIn(form: Form, scope: Scope): Fault[] {
  const { text } = form;
  const faults: Fault[] = [];
  // A document's margins and escapes are not in the example's text.
  const fits = ({ edits }: Fix): boolean =>
    edits.every((edit) => !edit.form && !/\n|XX/.test(edit.text + textOf(text, edit)));
  const checkOf = (rule: Rule, takesAdvice: boolean): Check => ({
    scope,
    form,
    text,
    report(span, message, { fix, severity = rule.severity } = {}) {
      if ((isAdvice(severity) && !takesAdvice) || hasPlaceholder(textOf(text, span))) return;
      const fixes = [fix].flat().flatMap((each) => (each && fits(each) ? [shifted(each, form.start)] : []));
      faults.push({ span: shift(span, form.start), message, fixes });
    },
  });
  const isChecked = ({ name, value, context }: Setting): boolean =>
    context.status === "live" && isOwnOption(name.name, scope) && !(value && hasPlaceholder(textOf(text, value)));
  for (const setting of analysisOf(form, scope).steps.filter(isEffect)) {
    if (setting.kind !== "setting" || !isChecked(setting)) continue;
    const typed = typedSetting(setting, scope);
    for (const rule of SETTING_CHECKS) {
      const check = checkOf(rule, typed !== undefined && isLostChoice(typed));
      rule.setting?.(setting, check);
      if (typed && !isDefault(typed)) rule.value?.(typed, check);
      if (!hasPlaceholder(textOf(text, setting.call.list))) rule.call?.(setting.call, check);
    }
  }
  return faults;
}
