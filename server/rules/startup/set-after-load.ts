import { writtenAnalysisOf } from "../../effects/analysis";
import { KNOWN_FORMS } from "../../effects/dialects/all";
import { sectionsNamed } from "../../effects/dialects/use-package-form";
import type { Setting } from "../../effects/effect";
import type { Scope } from "../../lisp/scope";
import { FUNCTION_DEFINERS } from "../../lisp/special-forms";
import type { Form, SourceFile } from "../../source/source-file";
import { isAutoloads } from "../../startup/libraries";
import { startupOf } from "../../startup/startup";
import { childrenOf, type Datum, isName, mentions, quoted } from "../../syntax/datum";
import { remember, Slot } from "../../syntax/memo";
import { insert, wordSet } from "../../syntax/text";
import { findOption, type Option } from "../../types/option";
import { removal, separatorAt, startWithComments, textOf } from "../fixes";
import { defineRule, type Fix } from "../rule";

const SAYS_SO =
  /\b(?:must|needs?\s+to|has\s+to|should)\s+be\s+set\s+\W?before\b[^.]*\b(?:load|requir)|\bset\s+this[^.]*\bbefore\s+(?:loading|requiring)\b/i;

const MOST_READERS = 20;
const TESTS = wordSet("if when unless and or");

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
      option.declaration.kind !== "option" ||
      option.scope.file === scope.file
    )
      return;
    const saysSo = SAYS_SO.test(option.doc);
    if (!(saysSo || isReadOnlyOnLoading(name.name, option)) || scope.isPreloaded(option.scope.file)) return;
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

/** The forms whose code names the option, its own declaration aside. */
function readers(name: string, file: SourceFile): Form[] {
  return file
    .formsWith(name)
    .slice(0, MOST_READERS)
    .filter((form) => form.words.name !== name && form.datum !== undefined && mentions(form.datum, name));
}

/** It stands as an argument of a call at load time, and nowhere else: a quoted name or a function reads it later. */
function readsOnLoading(form: Form, name: string, scope: Scope): boolean {
  const count = (datum: Datum): number =>
    isName(datum) ? Number(datum.name === name) : childrenOf(datum).reduce((sum, item) => sum + count(item), 0);
  const reads = writtenAnalysisOf(form)
    .calls.filter(
      ({ head, context }) =>
        context.atLoad &&
        context.after.length === 0 &&
        (TESTS.has(head) || KNOWN_FORMS.get(head)?.isMacro === false || scope.isFunction(head)),
    )
    .flatMap(({ args }) => args.filter((arg) => isName(arg) && arg.name === name));
  return (
    form.datum !== undefined &&
    reads.length === count(form.datum) &&
    !/^(?:defcustom|make-|put|define-obsolete)/.test(form.head) &&
    !/menu/.test(form.text)
  );
}

const VERDICTS = new Slot<Map<string, boolean>>();

/** Kept with the library's file, until that is edited or read again. */
function isReadOnlyOnLoading(name: string, option: Option): boolean {
  const { file, world } = option.scope;
  // In the project, an edit of any related file may change it.
  if (world.has("option", name, ["workspace"])) {
    return option.scope.ask((now) => {
      now.dependencies.add("text");
      return findWhetherReadOnLoading(name, option);
    });
  }
  return remember(VERDICTS.get(file) ?? VERDICTS.set(file, new Map()), name, () =>
    findWhetherReadOnLoading(name, option),
  );
}

/** A function's code has it. Documentation quotes a name, so the text tells. */
function isInFunction(name: string, file: SourceFile): boolean {
  const { text } = file;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const isWhole = /^[\s(]$/.test(text.charAt(at - 1)) && /^[\s)]$/.test(text.charAt(at + name.length));
    if (isWhole && FUNCTION_DEFINERS.has(file.formAt(at)?.head ?? "")) return true;
  }
  return false;
}

function findWhetherReadOnLoading(name: string, { scope }: Option): boolean {
  if (isInFunction(name, scope.file)) return false;
  const own = readers(name, scope.file);
  if (own.length === 0 || !own.every((form) => readsOnLoading(form, name, scope))) return false;
  const [family] = scope.file.feature.split("-");
  const relatives = scope.world
    .names("feature")
    .filter(
      (feature) =>
        (feature === family || feature.startsWith(`${family}-`)) &&
        feature !== scope.file.feature &&
        !isAutoloads(feature),
    );
  return relatives.every((feature) =>
    [...scope.world.filesWith("feature", feature)].every((file) => readers(name, file).length === 0),
  );
}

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
