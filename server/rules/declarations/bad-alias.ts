import { isOwnName } from "../../effects/package";
import { didYouMean } from "../../emacs/spelling";
import type { Call } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import { stemsOf } from "../../lisp/names";
import { testPredicate } from "../../lisp/predicates";
import type { Scope } from "../../lisp/scope";
import { fileHas } from "../../names/appearances";
import { hasAllRequired } from "../../names/home";
import type { Sought } from "../../names/kinds";
import { isUnboundSymbol, isUnknown } from "../../names/kinds";
import { mayBeComputed, mayBeDerived } from "../../names/made";
import { reordered } from "../../names/meant";
import { absenceOf } from "../../names/missing";
import { type Datum, isName, quoted, type Sym } from "../../syntax/datum";
import { addQuote, rewrite, safe } from "../fixes";
import { type Check, defineRule } from "../rule";

interface AliasForm {
  readonly kind: "option" | "face";
  /** The first name is on its way out. */
  readonly isObsolete: boolean;
  /** The second name is only advice to the reader, and may be of any kind. */
  readonly isAdvice?: boolean;
}

const ALIAS_FORMS = new Map<string, AliasForm>([
  ["define-obsolete-variable-alias", { kind: "option", isObsolete: true }],
  ["define-obsolete-face-alias", { kind: "face", isObsolete: true }],
  ["defvaralias", { kind: "option", isObsolete: false }],
  ["make-obsolete-variable", { kind: "option", isObsolete: true, isAdvice: true }],
]);

export const badAlias = defineRule({
  code: "bad-alias",
  severity: "warning",
  doc: {
    what: "Finds an alias of an option or a face that leads nowhere, leads the wrong way, or lacks a quote.",
    why: "What users set under the old name no longer reaches the option or the face, and nothing tells them.",
    bad: `(define-obsolete-variable-alias 'my-columns 'my-widht "2.0")\n(defcustom my-width 40 "Width." :type 'integer)`,
    good: `(define-obsolete-variable-alias 'my-columns 'my-width "2.0")\n(defcustom my-width 40 "Width." :type 'integer)`,
  },
  call(call, check) {
    const form = ALIAS_FORMS.get(call.head);
    if (!form || !call.context.atLoad) return;
    const written = call.args.slice(0, 2);
    for (const argument of written) checkQuote(argument, call, check);
    const [alias, target] = written.map(quoted);
    if (isName(alias) && isName(target) && !call.context.conditional) checkTarget(alias, target, form, check);
  },
});

function checkQuote(argument: Datum, { head, context }: Call, { scope, report }: Check): void {
  if (!isName(argument)) return;
  const isOption = scope.local("option", argument.name).length > 0;
  const isVoid =
    isUnboundSymbol(argument, context, scope) && (hasAllRequired(scope) || isOwnName(argument.name, scope));
  if (!isOption && !isVoid) return;
  const mayHoldName = isOption && testPredicate("symbolp", evaluate(argument, scope, context), scope) !== false;
  report(argument, `\`${head}\` evaluates this, so it does not get the name; quote it.`, {
    severity: "error",
    fix: safe(addQuote(argument), !mayHoldName),
  });
}

function checkTarget(alias: Sym, target: Sym, { kind, isObsolete, isAdvice }: AliasForm, check: Check): void {
  const { scope, report } = check;
  if (alias.name === target.name) {
    report(target, `This makes \`${alias.name}\` its own successor; name the one that replaces it.`);
    return;
  }
  if (exists(target.name, isAdvice ? ["option", "function", "face", "feature"] : [kind], scope)) return;
  if (!isAdvice && scope.definitions(kind, alias.name, ["workspace"]).some(({ declaration }) => declaration)) {
    // Declaring an option through its alias works, so only the direction of an obsolete one can be wrong.
    if (!isObsolete) return;
    report(
      alias,
      `This makes the declared \`${alias.name}\` obsolete, and nothing declares \`${target.name}\`; the old name comes first.`,
    );
    return;
  }
  const absence = absenceOf(kind, target.name, scope);
  const isOwn = isOwnName(target.name, scope) && !mayBeDerived(target.name, scope);
  // An alias may lead into another package, which the file need not load.
  const isRelated = absence?.suggestion !== undefined || stemsOf(alias.name).at(-1) === stemsOf(target.name).at(-1);
  if (!isOwn && !(absence?.isCertain && isRelated)) return;
  if (kind === "option" && !isAdvice && scope.isFunction(target.name)) {
    report(target, `\`${target.name}\` is a function and no variable; a function's other name takes \`defalias\`.`);
    return;
  }
  const suggestion = (absence?.suggestion !== alias.name && absence?.suggestion) || reordered(kind, target.name, scope);
  const isSlip = suggestion !== undefined && scope.local(kind, suggestion).length > 0;
  if ((!isSlip && isUsedInFile(target.name, scope)) || mayBeComputed(target.name, scope)) return;
  const outcome = isAdvice
    ? "users are sent to a name that does not exist"
    : `what is set as \`${alias.name}\` is lost`;
  report(target, `There is no ${kind} \`${target.name}\`, so ${outcome}.${didYouMean(suggestion)}`, {
    fix: rewrite(target, suggestion),
  });
}

function exists(name: string, kinds: readonly Sought[], scope: Scope): boolean {
  return kinds.some((kind) => !isUnknown(kind, name, scope)) || scope.local("assignment", name).length > 0;
}

/** Code other than an alias names it, so it is meant, however it comes to exist. */
function isUsedInFile(name: string, scope: Scope): boolean {
  return fileHas(name, scope, ({ head = "" }) => !ALIAS_FORMS.has(head));
}
