import { type Definition, offsetOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import type { Form } from "../../source/source-file";
import { quoted, symbolName } from "../../syntax/datum";
import { insert, lineEnd, lineStart, replace } from "../../syntax/text";
import { startWithComments } from "../fixes";
import { definedAt } from "../related";
import { defineRule, type Fix } from "../rule";

export const aliasAfterOption = defineRule({
  code: "alias-after-option",
  severity: "warning",
  doc: {
    what: "Finds a variable alias that comes after the option that it stands for.",
    why: "A value that the user set under the old name before loading is thrown away.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(define-obsolete-variable-alias 'my-columns 'my-width "2.0")`,
    good: `(define-obsolete-variable-alias 'my-columns 'my-width "2.0")\n(defcustom my-width 40 "Width." :type 'integer)`,
  },
  call(call, { scope, form, report }) {
    const { head, args, context } = call;
    if (
      !form ||
      !context.atLoad ||
      context.quiet ||
      (head !== "define-obsolete-variable-alias" && head !== "defvaralias")
    )
      return;
    const [alias, target] = args.map(quoted);
    const [option] = scope.local("option", symbolName(target) ?? "");
    if (
      !alias ||
      !option ||
      option.declaration?.kind !== "option" ||
      option.symbol.computed ||
      offsetOf(option) > offsetOf({ form, call })
    )
      return;
    // An autoloaded or preloaded alias is in place before any init file runs.
    if (form.chunk.autoloaded || scope.isPreloaded(scope.file)) return;
    const fix = call.list === form.datum ? moveAbove(option, form, scope) : undefined;
    report(alias, `This alias comes after \`${option.name}\`, so a value set under this name before loading is lost.`, {
      fix,
      related: [definedAt(option, "The option is declared here.")],
    });
  },
});

function moveAbove(option: Definition, form: Form, scope: Scope): Fix | undefined {
  const whole = scope.text;
  // A comment on the alias would be left behind.
  const hasComment =
    startWithComments(whole, form.start) !== form.start ||
    whole.slice(form.end, lineEnd(whole, form.end)).trim() !== "";
  const isMovable =
    !hasComment &&
    option.form !== form &&
    !option.form.chunk.autoloaded &&
    lineStart(whole, option.form.start) === option.form.start;
  const trailing = /^(?:[ \t]*\r?\n){0,2}/.exec(whole.slice(form.end, form.end + 200))?.[0].length ?? 0;
  const edits = [
    {
      ...insert(startWithComments(whole, option.form.start) - option.form.start, `${form.text}\n\n`),
      form: option.form,
    },
    replace({ start: 0, end: form.length + trailing }, ""),
  ];
  return isMovable ? { title: "Move the alias above the option", edits } : undefined;
}
