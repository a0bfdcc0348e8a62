import { writtenAnalysisOf } from "../../effects/analysis";
import { sectionsNamed } from "../../effects/dialects/use-package-form";
import type { Setting } from "../../effects/effect";
import { loadTimeReadersOf, saysToSetFirst } from "../../facts/loading";
import { workOf } from "../../facts/setters";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { projectHas } from "../../names/appearances";
import type { Form } from "../../source/source-file";
import { startupOf } from "../../startup/startup";
import { equal, isConstant } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { findOption, type Option } from "../../types/option";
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
    if (!option || !form || option.facts.kind !== "option" || option.scope.file === scope.file) return;
    const hasSetter = option.argument(":set") !== undefined;
    // Where we can tell what a setter does, `setq-skips-setter` speaks.
    if (hasSetter && (!/^setq/.test(call.head) || via === "customize" || hasWork(setting, option, scope))) return;
    const saysSo = saysToSetFirst(option.doc);
    if (scope.isPreloaded(option.scope.file)) return;
    const features = saysSo
      ? [option.scope.file.feature]
      : scope.askForNames((now) => {
          const readers = loadTimeReadersOf(now.inFile(option.scope.file), name.name);
          // The configuration may have the function read it anew.
          const isCalled = (helper: string): boolean =>
            projectHas(helper, now, (each) => now.inFile(each.form.file).role === "configuration");
          return !readers || readers.helpers.some(isCalled) ? [] : readers.features;
        });
    const [feature] = features;
    if (feature === undefined) return;
    const loader = scope.ask((now) => {
      const startup = startupOf(now);
      const point = startup.pointAt(form, call.list.start, context);
      const first = startup.trace.given.get(name.name);
      // Setting it again after it was set in time does no harm.
      const isRepeat = first !== undefined && first.index < point.index && first.form !== form;
      const states = features.map((each) => (isRepeat ? undefined : startup.loadedOf([each], point)));
      return states.every(Boolean) ? (states[0]?.cause?.form ?? form) : undefined;
    });
    if (!loader) return;
    report(
      name,
      saysSo
        ? `The documentation of \`${name.name}\` says to set it before \`${feature}\` loads, which it has done by now.`
        : `\`${feature}\` reads \`${name.name}\` only while it loads, which it has done by now; set it before${hasSetter ? ", or through its setter" : ""}.`,
      {
        related:
          loader.datum && loader !== form
            ? [{ form: loader, span: loader.datum, message: `This loads \`${feature}\`.` }]
            : [],
        fix: loader.file === scope.file ? moveBefore(setting, form, loader, scope) : undefined,
      },
    );
  },
});

function hasWork({ value, context }: Setting, option: Option, scope: Scope): boolean {
  const [given, standard] = [value && evaluate(value, scope, context), option.default()];
  return (given && standard && equal(given, standard)) || workOf(option.scope, option.name, given).length > 0;
}

/** Only a form that sets this one option to a constant can move without changing anything else. */
function moveBefore({ call, value, context }: Setting, form: Form, loader: Form, scope: Scope): Fix | undefined {
  if (call.args.length !== 2 || !isConstant(value) || context.conditional || context.expansion || call.list.computed)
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
