import type { Setting } from "../../effects/effect";
import { alwaysBufferLocal } from "../../facts/variables";
import { findBinding } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import type { Form } from "../../source/source-file";
import { choosesBuffer } from "../../startup/current-buffer";
import { isLoadedBy } from "../../startup/loaded";
import { type Datum, headName, isName, itemsOf, pairs, pathTo, symbolName } from "../../syntax/datum";
import { print } from "../../syntax/printer";
import { findOption } from "../../types/option";
import { rewrite } from "../fixes";
import { defineRule } from "../rule";

/** They say what one buffer is, so their default is of no use. */
const STATE =
  /^(?:default-directory|lexical-binding|mode-name|deactivate-mark|mark-(?:active|ring)|buffer-(?:read-only|undo-list|file-(?:true)?name|offer-save|display-table))$/;

export const setqSetsOneBuffer = defineRule({
  code: "setq-sets-one-buffer",
  severity: "warning",
  doc: {
    what: "Finds `setq`, while a file loads, on a variable that is local to each buffer.",
    why: "Only the buffer that happens to be current gets the value. The files that are opened later keep the default.",
    fileName: "init.el",
    bad: "(setq tab-width 4)",
    good: "(setq-default tab-width 4)",
  },
  setting(setting, { scope, form, report }) {
    const { name, via, context, call } = setting;
    if (!form || !context.atLoad || (via !== "plain" && via !== "element") || name.computed) return;
    if (!isLocalByNow(setting, form, scope) || STATE.test(name.name) || isMeantLocally(setting, form)) return;
    // The buffer that shows during start-up is the one that is meant.
    if (scope.file.feature === "early-init" && name.name.endsWith("-line-format")) return;
    // Having set the default, people set the current buffer too.
    const setsDefault = scope.ask(
      (now) => now.local("assignment", name.name).some(({ call: { head } }) => /default|setopt|custom/.test(head)),
      `sets default ${name.name}`,
    );
    if (setsDefault || (via === "plain" && keepsDefault(setting, scope))) return;
    const [head] = call.list.items;
    const takesDefault = ([each]: readonly (Datum | undefined)[]): boolean =>
      isName(each) && !findBinding(context.bindings, each.name) && !STATE.test(each.name);
    report(
      name,
      `\`${name.name}\` is local to each buffer, so this changes only the current one; use \`setq-default\`.`,
      {
        fix:
          head && call.head === "setq" && pairs(call.args).every(takesDefault)
            ? rewrite(head, "setq-default", "Use setq-default")
            : undefined,
      },
    );
  },
});

/** Until its library has loaded, a variable is an ordinary one, and `setq` gives it its default. */
function isLocalByNow(setting: Setting, form: Form, scope: Scope): boolean {
  const { name } = setting.name;
  if (scope.stock.local.has(name)) return true;
  const always = scope.has("buffer-local", name) ? alwaysBufferLocal(name, scope) : undefined;
  // A library may well mean to reset its own variable where it stands.
  if (!always?.fact || always.home.file === scope.file) return false;
  return isLoadedBy(setting, form, always.home.file, scope);
}

function isMeantLocally({ name }: Setting, form: Form): boolean {
  const binds = (list: Datum): boolean =>
    /^d?let\*?$/.test(headName(list) ?? "") &&
    itemsOf(itemsOf(list)[1]).some((binding) => (headName(binding) ?? symbolName(binding)) === name.name);
  return choosesBuffer({ form, span: name }) || (form.datum ? pathTo(form.datum, name.start) : []).some(binds);
}

function keepsDefault({ name, value, context }: Setting, scope: Scope): boolean {
  const given = value && evaluate(value, scope, context);
  const known = scope.stock.local.has(name.name) ? undefined : findOption(name.name, scope)?.default();
  const standard = scope.stock.local.get(name.name) ?? (known && print(known));
  return given !== undefined && given.kind !== "unknown" && print(given) === standard;
}
