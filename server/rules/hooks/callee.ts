/** What hooks and keys share: the expression that stands where a function belongs. */

import { ASSIGNING_FORMS } from "../../effects/dialects/variables";
import { isCommand, lastFormOf } from "../../facts/functions";
import { type Context, findBinding } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { isUnknown } from "../../names/kinds";
import { type Datum, headName, isCons, isName, isNumber, itemsOf, quoted, symbolName } from "../../syntax/datum";
import { insert, replace, wordSet } from "../../syntax/text";
import { rewriteSpan, textOf } from "../fixes";
import type { Fix } from "../rule";

/** Called for their effect; what they return is never a function or a keymap that anyone wants. */
const ACTIONS = wordSet(`message insert require load load-theme add-hook remove-hook add-to-list setopt kill-buffer
  set-face-attribute set-face-foreground set-face-background custom-set-variables custom-set-faces
  customize-set-variable local-set-key local-unset-key global-set-key global-unset-key define-key keymap-set
  keymap-local-set keymap-global-set call-interactively modify-syntax-entry font-lock-add-keywords set-window-buffer
  select-window set-frame-parameter set-window-margins start-process call-process eglot-ensure interactive`);
const SEQUENCES = wordSet("progn let let* when unless save-excursion with-current-buffer");
const MOST_CALLS_FOLLOWED = 3;

/** The code does something here and now, and its result is no function. */
export function isAction(code: Datum | undefined, scope: Scope, callsLeft = MOST_CALLS_FOLLOWED): boolean {
  if (!isCons(code) || !isName(code.items[0])) return false;
  const [head, ...args] = code.items;
  const last = args.at(-1);
  if (ACTIONS.has(head.name)) return true;
  if (ASSIGNING_FORMS.has(head.name)) return isPlainValue(last);
  if (SEQUENCES.has(head.name)) return isAction(last, scope, callsLeft);
  if (head.name.endsWith("-mode") && args.length === 1 && isPlainValue(last) && last?.kind !== "string") return true;
  if (scope.has("macro", head.name)) return false;
  const result = lastFormOf(head.name, scope)?.fact;
  // A command may also serve to make a function or a keymap.
  if (isCommand(head, scope)) return !/^(?:lambda|function|fset|defalias|`)$|map/.test(headName(result) ?? "");
  return callsLeft > 0 && isAction(result, scope, callsLeft - 1);
}

function isPlainValue(datum: Datum | undefined): boolean {
  return isNumber(datum) || datum?.kind === "string" || /^(?:t|nil)$/.test(symbolName(datum) ?? "");
}

/** The form under a quote, where it is a call and no function. */
export function quotedCall(expression: Datum, scope: Scope): Datum | undefined {
  const form = quoted(expression);
  const head = headName(form);
  if (!head || /^(?:lambda|closure|keymap|menu-item|macro)$/.test(head) || (isCons(form) && form.tail))
    return undefined;
  return scope.has("function", head) || scope.has("macro", head) || head.includes("-") ? form : undefined;
}

/** For a call that was meant to happen later: its function alone where that does the same, or else a lambda. */
export function deferCall(
  expression: Datum,
  call: Datum,
  text: string,
  asCommand: boolean,
  scope: Scope,
): Fix | undefined {
  const [head, ...args] = itemsOf(call);
  if (
    call.computed ||
    !isName(head) ||
    itemsOf(call)
      .slice(1)
      .some((arg) => isName(arg) && scope.isFunction(arg.name) && isUnknown("variable", arg.name, scope))
  )
    return undefined;
  // A dialect that quotes what it is given takes a bare name too.
  const whole = expression.computed ? call : expression;
  const isOn = !asCommand && head.name.endsWith("-mode") && /^\S+\s+(?:\+?1|t)\)$/.test(textOf(text, call));
  if ((args.length === 0 && (!asCommand || isCommand(head, scope))) || isOn) {
    const name = `${expression.computed ? "" : "#'"}${textOf(text, head)}`;
    return rewriteSpan(whole, name);
  }
  const opening = `(lambda () ${asCommand ? "(interactive) " : ""}`;
  const closing = call.end === whole.end ? insert(call.end, ")") : replace({ start: call.end, end: whole.end }, ")");
  return { title: "Wrap it in a lambda", edits: [replace({ start: whole.start, end: call.start }, opening), closing] };
}

/** The name that the user wrote for this expression's value, on the spot or in a list that a loop goes over. */
export function writtenName(expression: Datum | undefined, scope: Scope, context: Context): Datum | undefined {
  if (!expression || (isName(expression) && !findBinding(context.bindings, expression.name))) return undefined;
  const value = quoted(expression) ?? evaluate(expression, scope, context);
  return isName(value) && !value.uninterned ? value : undefined;
}
