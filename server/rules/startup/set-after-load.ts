import { writtenAnalysisOf } from "../../effects/analysis";
import { sectionsNamed } from "../../effects/dialects/use-package-form";
import type { Setting } from "../../effects/effect";
import { isReadOnlyOnLoading, saysToSetFirst } from "../../facts/loading";
import type { Scope } from "../../lisp/scope";
import type { Form } from "../../source/source-file";
import { startupOf } from "../../startup/startup";
import { isName, quoted } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { findOption } from "../../types/option";
import { removal, separatorAt, startWithComments, textOf } from "../fixes";
import { defineRule, type Fix } from "../rule";

export const setAfterLoad = defineRule({
  code: "set-after-load",
  severity: "warning",
  doc: {
    what: "Finds an option that its library reads only while it loads, or whose documentation says to set it first, set after the library has loaded.",
    why: "What was built from the option, such as a keymap, keeps the old value, and Emacs says nothing.",
    fileName: "init.el",
    bad: `(require 'org)\n(setq org-replace-disputed-keys t)`,
    good: `(setq org-replace-disputed-keys t)\n(require 'org)`,
  },
  setting(setting, { scope, form, report }) {
    const { name, via, context, call } = setting;
    const option =
      form && context.atLoad && via !== "local" && scope.role === "configuration"
        ? findOption(name.name, scope)
        : undefined;
    if (
      !option ||
      !form ||
      option.argument(":set") ||
      option.facts.kind !== "option" ||
      option.scope.file === scope.file
    )
      return;
    const saysSo = saysToSetFirst(option.doc);
    if (scope.isPreloaded(option.scope.file) || !(saysSo || isReadOnlyOnLoading(option.scope, name.name))) return;
    const { feature } = option.scope.file;
    const loader = scope.ask((now) => {
      const startup = startupOf(now);
      const point = startup.pointAt(form, call.list.start, context);
      const first = startup.trace.given.get(name.name);
      // Setting it again after it was set in time does no harm.
      const isRepeat = first !== undefined && first.index < point.index && first.form !== form;
      const state = isRepeat ? undefined : startup.loadedOf([feature], point);
      return state && (state.cause?.form ?? form);
    });
    if (!loader) return;
    report(
      name,
      saysSo
        ? `The documentation of \`${name.name}\` says to set it before \`${feature}\` loads, which it has done by now.`
        : `\`${feature}\` reads \`${name.name}\` only while it loads, which it has done by now; set it before.`,
      {
        fix: loader.file === scope.file ? moveBefore(setting, form, loader, scope) : undefined,
      },
    );
  },
});

/** Only a form that sets this one option to a constant can move without changing anything else. */
function moveBefore({ call, value, context }: Setting, form: Form, loader: Form, scope: Scope): Fix | undefined {
  const isConstant = value !== undefined && (quoted(value) !== undefined || (value.kind !== "list" && !isName(value)));
  if (call.args.length !== 2 || !isConstant || context.conditional || context.expansion || call.list.computed)
    return undefined;
  const { text } = form;
  const written = textOf(text, call.list);
  const removed = call.list.start === 0 ? { start: 0, end: call.list.end, text: "" } : removal(text, call.list);
  const [outer] = writtenAnalysisOf(form).callsAtLoad;
  const [config] = loader === form && outer ? sectionsNamed(outer, ":config") : [];
  const title = "Set it before the library loads";
  if (config) {
    const separator = separatorAt(text, config.keyword.start);
    return { title, edits: [insert(config.keyword.start, `:init${separator}${written}${separator}`), removed] };
  }
  const at = startWithComments(scope.file.text, loader.start) - loader.start;
  return loader.start <= form.start
    ? { title, edits: [{ ...insert(at, `${written}\n`), form: loader }, removed] }
    : undefined;
}
