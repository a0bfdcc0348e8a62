import { isPublished, packageOf, versionedName } from "../../effects/package";
import { majorVersion, OLDEST_EMACS } from "../../emacs/versions";
import type { Call } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import { all, testPredicate } from "../../lisp/predicates";
import type { Scope } from "../../lisp/scope";
import { isUnknown } from "../../names/kinds";
import { absenceOf } from "../../names/missing";
import {
  cdr,
  type Datum,
  elements,
  headName,
  isCons,
  isName,
  isNil,
  isNumber,
  itemsOf,
  pairs,
  quoted,
  symbolName,
} from "../../syntax/datum";
import { brief, print, printString, printSymbol } from "../../syntax/printer";
import { isLiteral, rewrite, safe, textOf } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";

const ALIST = "customize-package-emacs-version-alist";

export const badPackageVersion = defineRule({
  code: "bad-package-version",
  severity: "warning",
  doc: {
    what: `Checks that \`:package-version\` is \`'(PACKAGE . "VERSION")\`, and agrees with the file's entry in \`${ALIST}\`.`,
    why: "Anything else is never matched to an Emacs release, so `customize-changed` leaves the option out.",
    bad: `(defcustom my-width 40 "Width." :type 'integer :package-version '(my "1.2"))`,
    good: `(defcustom my-width 40 "Width." :type 'integer :package-version '(my . "1.2"))`,
  },
  argument({ keyword, expression, value }, check) {
    if (keyword.argument !== "package-version" || isNil(value)) return;
    const { scope, report } = check;
    if (isUnquoted(expression, scope)) {
      report(expression, "This pair is evaluated as a call, so loading signals an error; quote it.", {
        severity: "error",
        fix: respell(expression, expression, check),
      });
    } else if (!isPublished(scope)) return;
    else if (isPair(value, "symbolp", scope) === false) {
      report(
        expression,
        `\`:package-version\` takes \`'(PACKAGE . "VERSION")\`; \`customize-changed\` cannot use this.`,
        { fix: isLiteral(expression, value) ? respell(expression, value, check) : undefined },
      );
    } else if (isCons(value)) checkMapped(value.items[0], cdr(value), check);
  },
  call(call, { scope, report }) {
    for (const entry of entriesAddedBy(call, scope)) {
      const [name, ...releases] = elements(entry) ?? [];
      const isNamed = name !== undefined && testPredicate("symbolp", name, scope) !== false;
      const isOpen = entry.kind === "unknown" || (entry.kind === "list" && entry.tail?.kind === "unknown");
      const wrong = isNamed
        ? releases.find((release) => isPair(release, "stringp", scope) === false)
        : isOpen
          ? undefined
          : (name ?? entry);
      if (wrong)
        report(
          wrong,
          `An entry of this list is \`(PACKAGE ("VERSION" . "EMACS-VERSION")...)\`; \`customize-changed\` cannot use this.`,
        );
    }
  },
});

function isPair(value: Datum, carPredicate: string, scope: Scope): boolean | undefined {
  if (!isCons(value)) return testPredicate("consp", value, scope) === false ? false : undefined;
  return all([testPredicate(carPredicate, value.items[0], scope), testPredicate("stringp", cdr(value), scope)]);
}

function isUnquoted(expression: Datum, scope: Scope): boolean {
  if (!isCons(expression)) return false;
  const head = headName(expression);
  const isPackage =
    head === undefined ||
    (isUnknown("function", head, scope) &&
      (head.toLowerCase() === packageOf(scope).packageName?.toLowerCase() ||
        absenceOf("function", head, scope)?.isCertain === true));
  return expression.tail !== undefined || (isPackage && expression.items[1]?.kind === "string");
}

function respell(expression: Datum, given: Datum, { scope, text }: Check): Fix | undefined {
  const value = quoted(given) ?? given;
  const parts = value.kind === "list" ? [...value.items, ...(value.tail ? [value.tail] : [])] : [value];
  const [last, first, extra] = parts.toReversed();
  // A dot that touches a word is read as part of it.
  const version = (
    last?.kind === "string" ? last.value : isNumber(last) || isName(last) ? textOf(text, last) : ""
  ).replace(/^\./, "");
  const written = (first?.kind === "string" ? first.value : symbolName(first))?.replace(/\.$/, "");
  if (extra || !/^v?\d/.test(version) || (first && !/^[a-z]\S*$/i.test(written ?? ""))) return undefined;
  // On its own, such a number may be a release of Emacs under the wrong keyword.
  if (!first && (majorVersion(version) ?? 0) >= OLDEST_EMACS && version.length <= 4) return undefined;
  const owner = written === undefined ? versionedName(scope) : { name: written, isAttested: true };
  const pair = owner && `'(${printSymbol(owner.name)} . ${printString(version)})`;
  return safe(rewrite(expression, pair), owner?.isAttested ?? false);
}

function entriesAddedBy({ head, args, context }: Call, scope: Scope): readonly Datum[] {
  const value = (expression: Datum | undefined): Datum[] => (expression ? [evaluate(expression, scope, context)] : []);
  if (head === "add-to-list" && symbolName(quoted(args[0])) === ALIST) return value(args[1]);
  if ((head === "push" || head === "cl-pushnew") && symbolName(args[1]) === ALIST) return value(args[0]);
  return head === "setq"
    ? pairs(args).flatMap(([name, list]) => (symbolName(name) === ALIST ? value(list).flatMap(itemsOf) : []))
    : [];
}

function checkMapped(name: Datum, version: Datum, { scope, report }: Check): void {
  const entries = scope
    .local("assignment", ALIST)
    .flatMap(({ call }) => entriesAddedBy(call, scope))
    .filter((entry) => headName(entry) === symbolName(name));
  const versions = entries.flatMap(
    (entry) =>
      elements(entry)
        ?.slice(1)
        .map((release) => (isPair(release, "stringp", scope) ? itemsOf(release)[0] : undefined)) ?? [undefined],
  );
  if (
    entries.length === 0 ||
    version.kind !== "string" ||
    versions.some((known) => known?.kind !== "string" || known.value === version.value)
  )
    return;
  report(
    version,
    `${print(version)} is not among the versions of \`${brief(name)}\` in \`${ALIST}\`, so \`customize-changed\` cannot place it.`,
  );
}
