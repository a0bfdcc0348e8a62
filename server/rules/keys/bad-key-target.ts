import type { KeyUse } from "../../effects/effect";
import { eventsOf } from "../../effects/key-events";
import { FOR_KEYBOARD } from "../../emacs/calls";
import { isTyped } from "../../emacs/key-spelling";
import { didYouMean, nearMiss } from "../../emacs/spelling";
import { functionsNamed, isCommand } from "../../facts/functions";
import { lambdaOf } from "../../lisp/functions";
import type { Scope } from "../../lisp/scope";
import { namesLike } from "../../names/similar";
import { type Datum, isKeyword, isName, itemsOf, type List, makeSymbol, quoted, type Sym } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { removeQuote, rewrite } from "../fixes";
import { deferCall, isAction, quotedCall } from "../hooks/callee";
import { type Check, defineRule } from "../rule";
import { commandOf, isMadeCommand, isPrefixCommand, takesCommands } from "./targets";

const SIGNALS = "the key signals an error";

export const badKeyTarget = defineRule({
  code: "bad-key-target",
  severity: "error",
  doc: {
    what: "Finds a key that is bound to what is no command: a function or lambda without `interactive`, a call, or a keymap's name. Also a key of the keyboard that is bound to a command for the mouse or a menu.",
    why: 'A call runs once, at once. With the others, pressing the key signals "Wrong type argument: commandp", or that the command "must be bound to an event with parameters".',
    bad: `(keymap-global-set "C-c n" (lambda () (next-line 5)))`,
    good: `(keymap-global-set "C-c n" (lambda () (interactive) (next-line 5)))`,
  },
  key(use, check) {
    const { target } = use;
    const { scope, text, report } = check;
    if (!target || !use.binds) return;
    const isForCommands = takesCommands(use, check);
    if (isForCommands === false) return;
    if (!target.computed && isAction(target, scope)) {
      report(target, "A command belongs here; this is a call, which the key will not run.", {
        fix: deferCall(target, target, text, true, scope),
      });
      return;
    }
    if (!isForCommands) return;
    const form = quotedCall(target, scope);
    const command = commandOf(use, scope);
    const lambda = lambdaOf(command);
    if (form && !itemsOf(form).some(isKeyword)) {
      report(target, `This is a list and no command, so ${SIGNALS}.`, {
        fix: deferCall(target, form, text, true, scope),
      });
    } else if (lambda) checkLambda(lambda, target, check);
    else if (isName(command) && lacksEvent(command.name, use, scope)) {
      const meant = FOR_KEYBOARD.get(command.name);
      report(command, `\`${command.name}\` only works from the mouse or a menu, so ${SIGNALS}.${didYouMean(meant)}`, {
        fix: rewrite(command, meant),
      });
    } else if (isName(command)) checkName(command, use, check);
  },
});

function lacksEvent(command: string, { notation, keys }: KeyUse, scope: Scope): boolean {
  const events = eventsOf(notation, keys) ?? [];
  if (events.length === 0 || !events.every(isTyped)) return false;
  const definitions = functionsNamed(command, scope)?.fact;
  return definitions?.every(({ needsEvent }) => needsEvent) === true && !isMadeCommand(command, scope);
}

function checkLambda(lambda: List, target: Datum, { scope, report }: Check): void {
  const [head, parameters, doc, afterDoc] = lambda.items;
  const isInPlace = !lambda.computed && target.start <= lambda.start && lambda.end <= target.end;
  if (!head || !parameters || !isInPlace || isCommand(lambda, scope) !== false) return;
  const end = (doc?.kind === "string" && afterDoc ? doc : parameters).end;
  report(head, `Without \`(interactive)\` this function is no command, so ${SIGNALS}.`, {
    fix:
      itemsOf(parameters).length === 0
        ? { title: "Add (interactive)", edits: [insert(end, " (interactive)")] }
        : undefined,
  });
}

function checkName(command: Sym, { target }: KeyUse, { scope, text, report }: Check): void {
  const { name, start, end } = command;
  if (!scope.has("function", name) && !scope.has("macro", name)) {
    if (
      !/map$/.test(name) ||
      !scope.has("variable", name) ||
      isPrefixCommand(name, scope) ||
      isMadeCommand(name, scope)
    )
      return;
    report(
      { start, end },
      `\`${name}\` is a variable that holds a keymap, and its name is no command, so ${SIGNALS}.`,
      {
        fix: target && quoted(target) === command ? removeQuote(text, target, command) : undefined,
      },
    );
  } else if (scope.isFunction(name) === false)
    report({ start, end }, `\`${name}\` is a macro and no command, so ${SIGNALS}.`);
  else if (isCommand(command, scope) === false && !isMadeCommand(name, scope)) {
    const near = nearMiss(name, namesLike(name, ["function"], scope));
    const meant = near && isCommand(makeSymbol(near, command), scope) ? near : undefined;
    report(
      { start, end },
      `\`${name}\` has no \`(interactive)\` and is no command, so ${SIGNALS}.${didYouMean(meant)}`,
      {
        fix: rewrite(command, meant),
      },
    );
  }
}
