/** What an option's `:set` function does beyond storing the value, and whether anything else would do it. */

import { TOP_LEVEL } from "../lisp/context";
import { evaluate } from "../lisp/evaluate";
import { bindParameters, type Code, parameterNames, viewFunction } from "../lisp/functions";
import { isTruthy } from "../lisp/predicates";
import type { Scope } from "../lisp/scope";
import { FUNCTION_DEFINERS } from "../lisp/special-forms";
import {
  type Datum,
  headName,
  isName,
  itemsOf,
  makeSymbol,
  makeUnknown,
  mentions,
  NOWHERE,
  quoted,
  relocate,
  symbolName,
  walk,
} from "../syntax/datum";
import { Budget, withinLimits } from "../syntax/limits";
import { defineFact } from "./fact";
import { optionOf, preferSpelledOut } from "./options";

/** A function that the setter calls or puts on a hook, or a variable that it derives from the value. */
export interface Work {
  readonly name: string;
  /** The setter does it only while something of the library's is running. */
  readonly isIdle: boolean;
  /** It binds a key or loads a library, which another call of that name does not stand in for. */
  readonly isGeneric?: boolean;
}

const IN_ORDER = /^(?:progn|prog1|let\*?|save-\S+|condition-case|ignore-errors|with-no-warnings)$/;
const ASSIGNS = /^(?:setq|setq-default)$/;
const BINDS_KEY = /^(?:define-key|keymap-set|global-set-key|keymap-global-set)$/;
/** Once its library has loaded, these hold. */
const IS_LOADED = /^(?:featurep|fboundp|boundp)$/;
const LIBRARY_FUNCTION = /-/;
/** Showing, checking and storing: a redisplay or the library's next look at the variable does as much. */
const NO_WORK =
  /^(?:set-default\S*|custom-set-default|force-\S+|redraw-\S+|user-error|display-warning|remove-hook|cancel-timer|font-lock-\S+|cl-\S+)$/;

/** A larger value counts as unknown, as it is part of the fact's key. */
const MOST_PARTS = 2000;

/** For the option `own` of the scope's file. */
export function workOf(home: Scope, own: string, value: Datum | undefined): readonly Work[] {
  const anywhere = (given: Datum): Datum =>
    withinLimits(
      () => relocate(given, NOWHERE, new Budget(MOST_PARTS)),
      () => makeUnknown(NOWHERE, given.kind === "list" ? "cons" : undefined),
    );
  return workWith(home, own, value && anywhere(value));
}

const workWith = defineFact("setter's work", findWork);

function setterOf(option: string, home: Scope): Datum | undefined {
  return optionOf(option, home)?.fact?.arguments[":set"];
}

function findWork(scope: Scope, own: string, value: Datum | undefined): Work[] {
  const code = viewFunction(setterOf(own, scope), scope)?.code;
  if (!code) return [];
  const [, parameter] = parameterNames(code.parameters);
  const args = [makeSymbol(own, code.owner), value ?? makeUnknown(code.owner)];
  const context = { ...TOP_LEVEL, atLoad: false, bindings: bindParameters(code, args, code.owner) };

  const under = (tests: readonly Datum[], truth: boolean, body: readonly Datum[], isIdle: boolean): Work[] => {
    const open = tests.flatMap((test) => (headName(test) === "and" && truth ? itemsOf(test).slice(1) : [test]));
    const answers = open.map((test) =>
      IS_LOADED.test(headName(test) ?? "") ? true : isTruthy(evaluate(test, scope, context)),
    );
    if (answers.includes(!truth)) return [];
    const undecided = open.filter((_, index) => answers[index] === undefined);
    // What rests on a value that we cannot tell, or on something being off, may never be done.
    if (undecided.some((test) => !truth || mentions(test, parameter))) return [];
    return inOrder(body, isIdle || undecided.some(asksForState));
  };
  const called = (name: string, isIdle: boolean): Work[] => {
    if (!LIBRARY_FUNCTION.test(name) || NO_WORK.test(name) || !scope.isFunction(name)) return [];
    const body = viewFunction(makeSymbol(name, code.owner), scope)?.code?.body ?? [];
    return onlyStores(body, own) ? [] : [{ name, isIdle: isIdle || isGuarded(body, own) }];
  };
  const inOrder = (forms: readonly Datum[], isIdle: boolean): Work[] =>
    forms.flatMap((form): Work[] => {
      const head = headName(form) ?? "";
      const [first, ...rest] = itemsOf(form).slice(1);
      const work = (name: string | undefined): Work[] => (name ? [{ name, isIdle }] : []);
      if (!first) return called(head, isIdle);
      if (IN_ORDER.test(head)) return inOrder(head.startsWith("let") ? rest : [first, ...rest], isIdle);
      if (head === "when" || head === "unless") return under([first], head === "when", rest, isIdle);
      if (head === "and") return under([first, ...rest].slice(0, -1), true, rest.slice(-1), isIdle);
      if (head === "if")
        return [...under([first], true, rest.slice(0, 1), isIdle), ...under([first], false, rest.slice(1), isIdle)];
      if (head === "dolist") return mentions(first, parameter) || mentions(first, own) ? inOrder(rest, isIdle) : [];
      if (ASSIGNS.test(head))
        return symbolName(first) !== own && isDerived(rest[0], [parameter, own]) ? work(symbolName(first)) : [];
      if (head === "add-hook") return work(symbolName(quoted(rest[0])));
      if (BINDS_KEY.test(head) || head === "require") return [{ name: head, isIdle, isGeneric: true }];
      return called(head, isIdle);
    });
  return inOrder(code.body, false);
}

/** At most it checks the value first. */
function onlyStores(body: readonly Datum[], variable: string): boolean {
  const [head, name] = itemsOf(body.at(-1)).map(symbolName);
  return body.length <= 2 && ASSIGNS.test(head ?? "") && name === variable;
}

/** All that the function does waits for something other than the option: a mode, a buffer, a window. */
function isGuarded(body: readonly Datum[], variable: string): boolean {
  const isIt = (form: Datum): boolean => {
    const [head, first, ...rest] = itemsOf(form);
    const name = symbolName(head) ?? "";
    if (name.startsWith("let")) return isGuarded(rest, variable);
    return /^(?:when|if|and|dolist|when-let\*?)$/.test(name) && first !== undefined && !mentions(first, variable);
  };
  return body.length > 0 && body.every(isIt);
}

/** The setter's own variables have short names. */
function asksForState(test: Datum): boolean {
  return test.kind === "symbol" ? test.name.includes("-") : itemsOf(test).some(asksForState);
}

function isDerived(expression: Datum | undefined, sources: readonly (string | undefined)[]): boolean {
  return expression !== undefined && sources.some((source) => mentions(expression, source));
}

/** The forms of the library that do this work too: its functions, and its modes when they are turned on. */
export const otherDoers = defineFact("other doers", findOtherDoers);

function findOtherDoers(scope: Scope, option: string, name: string): { inFunction: boolean; inMode: boolean } {
  const setter = symbolName(setterOf(option, scope));
  const isFunction = scope.has("function", name);
  const doers = scope.formsAround(name).filter(({ words, datum }) => {
    if (words.name === name || words.name === setter || !datum) return false;
    let isDone = false;
    walk(datum, (part) => {
      isDone ||= isFunction
        ? headName(part) === name || symbolName(quoted(part)) === name
        : ASSIGNS.test(headName(part) ?? "") && symbolName(itemsOf(part)[1]) === name;
    });
    return isDone;
  });
  const isGeneral = !isFunction || scope.local("function", name).length > 0;
  return {
    inFunction: isGeneral && doers.some((form) => FUNCTION_DEFINERS.has(form.head) && !isForSetting(form.datum)),
    inMode: isGeneral && doers.some(({ head }) => /^define-.*mode$/.test(head)),
  };
}

/** A command or another option's setter: it does not run unless somebody asks. */
function isForSetting(definition: Datum | undefined): boolean {
  const [, name, parameters, ...body] = itemsOf(definition);
  const isCommand = body.some((form) => headName(form) === "interactive");
  const isSetter = /^_?(?:sym|var|option)/.test((parameters && parameterNames(parameters)[0]) ?? "");
  return (
    isSetter || (isCommand && /(?:^|-)(?:set|toggle|reload|restart|update|refresh)(?:-|$)/.test(symbolName(name) ?? ""))
  );
}

/** What a mode's body puts on hooks and timers asks whether the mode is on, so the variable alone turns it off. */
function heedsVariable(mode: string, body: readonly Datum[], scope: Scope): boolean {
  const functionsIn = (forms: readonly Datum[], pick: (part: Datum) => Datum | undefined): Code[] => {
    const found: Code[] = [];
    for (const form of forms)
      walk(form, (part) => {
        const name = pick(part);
        const code = isName(name) && scope.local("function", name.name).length > 0 && viewFunction(name, scope)?.code;
        if (code) found.push(code);
      });
    return found;
  };
  const installed = functionsIn(body, quoted).flatMap((code) => code.body);
  const called = functionsIn(installed, (part) => itemsOf(part)[0]).flatMap((code) => code.body);
  return [...installed, ...called].some((form) => mentions(form, mode));
}

function setsFrames(body: readonly Datum[]): boolean {
  return body.some((form) => mentions(form, "default-frame-alist") || mentions(form, "set-frame-parameter"));
}

/** Whether setting a mode's variable to nil is enough to stop the mode. */
export const isStoppedByVariable = defineFact("stopped by variable", (home, mode: string): boolean => {
  const [definition] = [...preferSpelledOut(home.local("option", mode)), ...home.local("variable", mode)];
  const body = definition?.declaration?.body ?? [];
  return heedsVariable(mode, body, home) && !setsFrames(body);
});
