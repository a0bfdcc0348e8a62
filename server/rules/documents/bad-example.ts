import { analysisOf } from "../../effects/analysis";
import { KNOWN_FORMS } from "../../effects/dialects/all";
import { isEffect, type Setting } from "../../effects/effect";
import type { Scope } from "../../lisp/scope";
import { type Example, examplesOf, hasPlaceholder } from "../../source/documents/examples";
import type { Form } from "../../source/source-file";
import { equal, isName, shift } from "../../syntax/datum";
import { closerOf } from "../../syntax/repair";
import { knowsSymbol } from "../../types/tolerance";
import { textOf } from "../fixes";
import { type Check, defineRule, type Fix, isAdvice, type Rule, type TypedValue } from "../rule";
import { malformedSetting } from "../settings/malformed-setting";
import { setqSetsOneBuffer } from "../settings/setq-sets-one-buffer";
import { typedSetting } from "../subjects";
import { VALUE_RULES } from "../values/all";
import { packageDocumentation } from "./documents";

/** Those that need nothing of a configuration but the setting itself. */
const SETTING_CHECKS: readonly Rule[] = [...VALUE_RULES, malformedSetting, setqSetsOneBuffer];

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
  file(_, check) {
    const { scope } = check;
    const documentation = packageDocumentation(scope);
    for (const each of documentation ? examplesOf(scope.file, documentation) : []) {
      const broken = each.file.forms.find(({ chunk }) => chunk.imbalance);
      if (broken) checkBrackets(each, broken, check);
      else if (each.names.some((name) => isOwnOption(name, scope)))
        for (const form of each.file.forms) checkSettings(form, each.start + form.start, check);
    }
  },
});

function isOwnOption(name: string, scope: Scope): boolean {
  return scope.world.has("option", name, ["workspace"]);
}

function checkBrackets({ file, start, saysLisp, isFragment }: Example, form: Form, { report }: Check): void {
  if (isFragment || !(saysLisp || KNOWN_FORMS.has(file.forms[0]?.head ?? ""))) return;
  const at = form.start + form.imbalanceAt;
  const sign = form.text[form.imbalanceAt];
  const fault = {
    "stray-bracket": `This \`${sign}\` closes nothing`,
    "wrong-bracket": `This \`${sign}\` closes a bracket of the other kind`,
    "unclosed-string": "This string is never closed",
    "unclosed-bracket": `This form lacks a \`${closerOf(sign)}\``,
    "too-deep": undefined,
  }[form.chunk.imbalance?.kind ?? "too-deep"];
  if (fault)
    report({ start: start + at, end: start + at + 1 }, `${fault}, so an init file with this example does not load.`);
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

function checkSettings(form: Form, offset: number, outer: Check): void {
  if (form.reading.error) return;
  const { text } = form;
  const scope = outer.scope.inFile(form.file);
  // A document's margins and escapes are not in the example's text.
  const placed = (fix: Fix | undefined): Fix | undefined =>
    fix?.edits.every((edit) => !edit.form && !/\n|XX/.test(edit.text + textOf(text, edit)))
      ? { title: fix.title, edits: fix.edits.map((edit) => ({ ...edit, ...shift(edit, offset) })) }
      : undefined;
  const checkOf = (rule: Rule, takesAdvice: boolean): Check => ({
    scope,
    form,
    text,
    report(span, message, { fix, severity = rule.severity } = {}) {
      if ((takesAdvice || !isAdvice(severity)) && !hasPlaceholder(textOf(text, span)))
        outer.report(shift(span, offset), message, { fix: [fix].flat().map(placed) });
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
}
