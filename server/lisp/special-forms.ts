/** Which arguments of Emacs's own special forms and macros are code, when that runs, and what it binds. */

import {
  argumentOf,
  childrenOf,
  type Datum,
  headName,
  isKeyword,
  isName,
  itemsOf,
  type List,
  symbolName,
  walk,
} from "../syntax/datum";
import { byWords, wordSet } from "../syntax/text";
import { bindLet, type Call, type Context, demote, perhaps } from "./context";

/** What a form's reader may ask of the call walker. */
export interface Walk {
  visit(forms: readonly (Datum | undefined)[], context: Context): void;
  /** The body of a function, which `owner` makes. */
  defer(owner: List, parameters: Datum | undefined, body: readonly Datum[], context: Context): void;
  /** Visits `test`, and gives the contexts of the code that runs if it holds and if it does not. */
  test(test: Datum | undefined, context: Context): { yes: Context; no: Context };
}

type SpecialForm = (call: Call, walk: Walk) => void;

export const FUNCTION_DEFINERS = wordSet(
  "defun defsubst cl-defun cl-defsubst define-inline cl-defgeneric cl-defmethod defun*",
);
export const MACRO_DEFINERS = wordSet("defmacro cl-defmacro defmacro*");

/** Takes every symbol of a parameter list or a pattern for a variable: one too many only costs a finding. */
export function bindPattern(pattern: Datum | undefined, owner: Datum, context: Context): Context {
  let { bindings } = context;
  if (pattern)
    walk(pattern, (part) => {
      if (isName(part)) bindings = { name: part.name, owner, outer: bindings };
    });
  return bindings === context.bindings ? context : { ...context, bindings };
}

/** The expressions under the commas of a backquoted template. */
export function unquotedParts(template: Datum): Datum[] {
  const parts: Datum[] = [];
  walk(template, (datum) => {
    const items = itemsOf(datum);
    // `(a . ,b)` reads as `(a \, b)`.
    const part = argumentOf(datum, ",@") ?? (symbolName(items.at(-2)) === "," ? items.at(-1) : undefined);
    if (part) for (const each of [...items.slice(0, -2).flatMap(unquotedParts), part]) parts.push(each);
    return !part;
  });
  return parts;
}

/** All arguments but the first `skipped` are code. */
function sequence(skipped: number, change?: Partial<Context>): SpecialForm {
  return ({ args, context }, { visit }) => visit(args.slice(skipped), change ? { ...context, ...change } : context);
}

/** `(HEAD ... PARAMETERS BODY...)`, with the parameters at the first list from `from` on. */
function functionFrom(from: number): SpecialForm {
  return ({ list, args, context }, { defer }) => {
    const at = args.findIndex((arg, index) => index >= from && (arg.kind === "list" || symbolName(arg) === "nil"));
    if (at >= 0) defer(list, args[at], args.slice(at + 1), context);
  };
}

/** A mode: after `skipped` arguments and the keywords comes the body of its function. */
function mode(skipped: number): SpecialForm {
  return ({ list, args, context }, { visit, defer }) => {
    let index = skipped + Number(args[skipped]?.kind === "string");
    for (; isKeyword(args[index]); index += 2) {
      if (/^:(?:keymap|init-value|set)$/.test(symbolName(args[index]) ?? "")) visit([args[index + 1]], context);
    }
    defer(list, undefined, args.slice(index), context);
  };
}

function chain(goesOn: "yes" | "no"): SpecialForm {
  return ({ args, context }, { test }) => void args.reduce((inner, arg) => test(arg, inner)[goesOn], context);
}

/** `(HEAD ((PATTERN VALUE)...) BODY...)`. With `thenCount`, each value is a test and later forms are the else. */
function patternLet(thenCount?: number): SpecialForm {
  return ({ list, args: [first, ...body], context }, { visit, test }) => {
    const isSingle = headName(first) !== undefined || first?.kind === "vector";
    let inner = context;
    for (const spec of isSingle && first ? [first] : itemsOf(first)) {
      const [pattern, value] = childrenOf(spec);
      if (thenCount === undefined) visit([value], inner);
      else inner = test(value ?? pattern ?? spec, inner).yes;
      if (value) inner = bindPattern(pattern, list, inner);
    }
    visit(body.slice(0, thenCount), inner);
    visit(body.slice(thenCount ?? Infinity), perhaps(context, list));
  };
}

const plainLet: SpecialForm = ({ list, head, args: [specs, ...body], context }, { visit }) => {
  const inner = { ...context, bindings: bindLet(list, context.bindings) };
  visit(
    itemsOf(specs).map((spec) => itemsOf(spec)[1]),
    head === "let" ? context : inner,
  );
  visit(body, inner);
};

const loopOver: SpecialForm = ({ list, head, args: [spec, ...body], context }, { visit }) => {
  const [variable, source, ...result] = itemsOf(spec);
  visit([source], context);
  const each = head.endsWith("dolist") || head === "seq-doseq" ? source : undefined;
  const inner = isName(variable)
    ? { ...context, bindings: { name: variable.name, owner: list, outer: context.bindings, each } }
    : bindPattern(variable, list, context);
  visit([...body, ...result], perhaps(inner, list));
};

const LOOP_BINDERS = wordSet("for as with and into using");

const clLoop: SpecialForm = ({ list, args, context }, { visit }) => {
  const isPattern = (index: number): boolean => LOOP_BINDERS.has(symbolName(args[index - 1]) ?? "");
  const inner = args.reduce((outer, arg, index) => (isPattern(index) ? bindPattern(arg, list, outer) : outer), context);
  visit(
    args.filter((_, index) => !isPattern(index)),
    perhaps(inner, list),
  );
};

const clauses: SpecialForm = ({ list, head, args: [subject, ...rest], context }, { visit }) => {
  visit([subject], context);
  // A macro that dispatches on its argument puts it into clauses that are not for it too.
  const inner = list.computed && !subject?.computed ? demote(context, "foreign") : context;
  for (const clause of rest) {
    const [pattern, ...body] = itemsOf(clause);
    visit(body, perhaps(head.startsWith("pcase") ? bindPattern(pattern, list, inner) : inner, clause));
  }
};

const localFunctions: SpecialForm = ({ args: [definitions, ...body], context }, { visit, defer }) => {
  for (const definition of itemsOf(definitions)) {
    const [, parameters, ...code] = itemsOf(definition);
    if (code.length === 0) visit([parameters], context);
    else if (definition.kind === "list") defer(definition, parameters, code, context);
  }
  visit(body, context);
};

const lambdaOnly: SpecialForm = ({ args, context }, { visit }) =>
  visit(
    args.filter((arg) => headName(arg) === "lambda"),
    context,
  );

/** The code inside these runs when they do. */
const CONTAINERS = byWords<SpecialForm>({
  [`progn prog1 prog2 eval-and-compile eval-when-compile unwind-protect catch save-excursion save-restriction
    save-match-data save-current-buffer save-window-excursion save-selected-window save-mark-and-excursion
    with-temp-buffer with-temp-file with-current-buffer with-selected-window with-selected-frame with-temp-message
    with-silent-modifications with-syntax-table with-output-to-string with-output-to-temp-buffer with-help-window
    with-local-quit with-file-modes with-undo-amalgamate atomic-change-group while-no-input without-restriction
    delay-mode-hooks combine-after-change-calls let-alist`]: sequence(0),
  "with-no-warnings": sequence(0, { quiet: true }),
  "with-suppressed-warnings": sequence(1, { quiet: true }),
  "with-demoted-errors": sequence(0, { caught: true }),
  "ignore-errors": ({ list, args, context }, { visit }) => visit(args, { ...perhaps(context, list), caught: true }),
  "ignore-error": sequence(1, { caught: true }),
  "cl-eval-when eval-when cl-block cl-macrolet": sequence(1),
  "if static-if": ({ args: [first, then, ...otherwise], context }, { visit, test }) => {
    const { yes, no } = test(first, context);
    visit([then], yes);
    visit(otherwise, no);
  },
  while: ({ list, args: [first, ...body], context }, { visit, test }) =>
    visit(body, test(first, perhaps(context, list)).yes),
  "when static-when": ({ args: [first, ...body], context }, { visit, test }) => visit(body, test(first, context).yes),
  "unless static-unless": ({ args: [first, ...body], context }, { visit, test }) =>
    visit(body, test(first, context).no),
  and: chain("yes"),
  or: chain("no"),
  cond: ({ args, context }, { visit, test }) => {
    let remaining = context;
    for (const [first, ...body] of args.map(itemsOf)) {
      const { yes, no } = test(first, remaining);
      visit(body, yes);
      remaining = no;
    }
  },
  "let let* letrec dlet lexical-let lexical-let*": plainLet,
  "pcase-let pcase-let* cl-letf cl-letf* cl-symbol-macrolet -let -let*": patternLet(),
  "when-let when-let* and-let* while-let -when-let -when-let*": patternLet(Infinity),
  "if-let if-let* -if-let -if-let*": patternLet(1),
  "cl-destructuring-bind cl-multiple-value-bind seq-let with-slots map-let": ({ list, args, context }, { visit }) =>
    visit(args.slice(1), bindPattern(args[0], list, context)),
  "named-let": (call, walk) => patternLet()({ ...call, args: call.args.slice(1) }, walk),
  "cl-do cl-do*": ({ list, args, context }, { visit }) =>
    visit(
      args.slice(2),
      perhaps(
        itemsOf(args[0]).reduce((inner, spec) => bindPattern(itemsOf(spec)[0] ?? spec, list, inner), context),
        list,
      ),
    ),
  "dolist dotimes cl-dolist cl-dotimes seq-doseq pcase-dolist": loopOver,
  "cl-loop": clLoop,
  "pcase pcase-exhaustive cl-case cl-ecase cl-typecase cl-etypecase case": clauses,
  "cl-flet cl-flet* cl-labels": localFunctions,
  "condition-case condition-case-unless-debug": ({ list, args: [variable, body, ...handlers], context }, { visit }) => {
    visit([body], { ...perhaps(context, list), caught: true });
    for (const handler of handlers)
      visit(itemsOf(handler).slice(1), perhaps(bindPattern(variable, list, context), handler));
  },
});

export const SPECIAL_FORMS: ReadonlyMap<string, SpecialForm> = new Map([
  ...CONTAINERS,
  ...byWords<SpecialForm>({
    [`declare interactive rx rx-define should-error declare-function cl-defstruct defclass bound-and-true-p
      cl-declaim cl-check-type cl-deftype oclosure-define`]: () => {},
    "quote function": lambdaOnly,
    "`": ({ list, context }, { visit }) => visit(unquotedParts(list), context),
    "lambda pcase-lambda": ({ list, args, context }, { defer }) => defer(list, args[0], args.slice(1), context),
    [[...FUNCTION_DEFINERS, ...MACRO_DEFINERS, "define-advice defadvice ert-deftest"].join(" ")]: functionFrom(1),
    "define-minor-mode": mode(1),
    "define-globalized-minor-mode define-global-minor-mode define-derived-mode": mode(3),
    "defvar defconst defvar-local defcustom defface defgroup cl-return-from": sequence(1),
    [`pop cl-incf cl-decf incf decf cl-return cl-assert cl-function define-obsolete-function-alias
      define-obsolete-variable-alias define-obsolete-face-alias`]: sequence(0),
  }),
]);

const CONTAINER_HEADS = new Set(CONTAINERS.map(([head]) => head));

export function isContainer(head: string): boolean {
  return CONTAINER_HEADS.has(head);
}
