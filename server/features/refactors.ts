/** The actions that are offered without a finding. */

import { analysisOf } from "../effects/analysis";
import { hasKeyword, impliedOption, keywordValue, keywordValues } from "../effects/declarations";
import { evidentGroup, implicitGroup } from "../effects/groups";
import { mayBeForeign, packageOf, versionedName } from "../effects/package";
import { writtenNamesOf } from "../effects/written-names";
import { KEYWORDS } from "../emacs/keywords";
import { riskySuffix } from "../emacs/local-variables";
import type { Call } from "../lisp/context";
import { evaluate } from "../lisp/evaluate";
import type { Declaration } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { isUnknown } from "../names/kinds";
import { appendKeyword, startWithComments, textOf } from "../rules/fixes";
import { placeFix } from "../rules/placing";
import type { Fix } from "../rules/rule";
import type { Form } from "../source/source-file";
import { isName, quoted, touches } from "../syntax/datum";
import { capitalize } from "../syntax/phrases";
import { printString, printSymbol } from "../syntax/printer";
import { insert, lineBreakOf, lineEnd, replace } from "../syntax/text";
import { harmlessPredicate, inferType } from "../types/infer";
import { Option } from "../types/option";

export function refactorsAt(scope: Scope, offset: number): Fix[] {
  const form = scope.file.formAt(offset);
  if (!form || form.chunk.imbalance || form.chunk.inCookie || form.reading.error) return [];
  const isHere = ({ list, context }: Call): boolean =>
    context.atLoad && !context.expansion && touches(list, offset - form.start);
  const declaration = analysisOf(form, scope).declarations.findLast(({ call }) => isHere(call));
  const variable = analysisOf(form, scope).calls.findLast(
    (call) => isHere(call) && /^defvar(?:-local)?$/.test(call.head),
  );
  const offered =
    declaration?.name && (declaration.doc || declaration.keywords.length > 0)
      ? [addPackageVersion, createGroup, addSafe, autoloadSafe].map((refactor) => refactor(declaration, form, scope))
      : [];
  const fixes = [variable && convertDefvar(variable, form, scope), ...offered];
  return fixes.flatMap((fix) => (fix ? placeFix(fix, form, scope.file, lineBreakOf(scope.file.text)) : []));
}

export function packageVersionText(scope: Scope): string | undefined {
  const { version } = packageOf(scope);
  const owner = version === undefined ? undefined : versionedName(scope);
  return version && owner && `'(${printSymbol(owner.name)} . ${printString(version)})`;
}

function convertDefvar(call: Call, form: Form, scope: Scope): Fix | undefined {
  const [name, value, doc, extra] = call.args;
  const [head] = call.list.items;
  if (!head || !isName(name) || !value || extra || scope.has("option", name.name)) return undefined;
  if (call.head === "defvar-local" && (packageOf(scope).emacs ?? Infinity) < (KEYWORDS.get(":local")?.since ?? 0))
    return undefined;
  const declaration = impliedOption(call, name, [], value, doc);
  const type = inferType(
    name.name,
    evaluate(value, scope, call.context),
    doc?.kind === "string" ? doc.value : "",
    scope,
  );
  const implicit = implicitGroup(declaration, form, scope)?.name;
  const group = implicit ? undefined : (evidentGroup(name.name, scope) ?? scope.localNames("group")[0]);
  const additions = [
    !doc && `"${capitalize(name.name.replaceAll("-", " ").replace(/["\\]/g, ""))}."`,
    `:type '${type}`,
    call.head === "defvar-local" && ":local t",
    group && `:group '${printSymbol(group)}`,
  ];
  const text = additions
    .flatMap((addition) => (addition ? [appendKeyword(form.text, declaration, addition).text] : []))
    .join("");
  return { title: "Convert to defcustom", edits: [replace(head, "defcustom"), insert((doc ?? value).end, text)] };
}

function addPackageVersion(declaration: Declaration, form: Form, scope: Scope): Fix | undefined {
  const version = packageVersionText(scope);
  const takesIt = declaration.definesOption || declaration.kind === "group" || declaration.kind === "face";
  if (!version || !takesIt || hasKeyword(declaration, ":package-version")) return undefined;
  return {
    title: `Add :package-version ${version}`,
    edits: [appendKeyword(form.text, declaration, `:package-version ${version}`)],
  };
}

function createGroup(declaration: Declaration, form: Form, scope: Scope): Fix | undefined {
  const named = keywordValues(declaration, ":group")
    .map(quoted)
    .filter(isName)
    .map(({ name }) => name);
  const isOrphan =
    declaration.kind !== "group" &&
    declaration.kind !== "widget" &&
    !hasKeyword(declaration, ":group") &&
    !implicitGroup(declaration, form, scope);
  const group = (isOrphan ? [packageOf(scope).packageName] : named).find(
    (name) => name !== undefined && isUnknown("group", name, scope) && !mayBeForeign(name, scope),
  );
  if (group === undefined) return undefined;
  // Above the first declaration, so that all can join it, and above the comments that belong to that one.
  const { text, forms } = scope.file;
  const first =
    forms.find((each) => writtenNamesOf(each).some(({ kind }) => kind === "option" || kind === "face")) ?? form;
  const above = scope.localNames("group").length > 0 ? form : first;
  const start = startWithComments(text, above.start);
  const definition = `(defgroup ${printSymbol(group)} nil\n  ${printString(`Options of ${group}.`)}\n  :group 'convenience\n  :prefix ${printString(`${group}-`)})\n\n`;
  return {
    title: `Create the group ${group}`,
    edits: [insert(start - form.start, definition)],
  };
}

function fittingPredicate(declaration: Declaration, scope: Scope): string | undefined {
  const name = declaration.name?.name ?? "";
  const type =
    declaration.definesOption && !hasKeyword(declaration, ":risky") ? new Option(declaration, scope).type() : undefined;
  return type && !riskySuffix(name) ? harmlessPredicate(name, type, scope) : undefined;
}

function addSafe(declaration: Declaration, form: Form, scope: Scope): Fix | undefined {
  const predicate = scope.has("safe", declaration.name?.name ?? "") ? undefined : fittingPredicate(declaration, scope);
  return predicate === undefined
    ? undefined
    : { title: `Add :safe ${predicate}`, edits: [appendKeyword(form.text, declaration, `:safe ${predicate}`)] };
}

function autoloadSafe(declaration: Declaration, form: Form, scope: Scope): Fix | undefined {
  const name = declaration.name?.name ?? "";
  const given = keywordValue(declaration, ":safe");
  const value = given && evaluate(given, scope);
  // A predicate of the package's own is not there at start-up.
  const isAvailable =
    value?.kind === "symbol" && scope.isFunction(value.name) && scope.local("function", value.name).length === 0;
  const predicate = given && isAvailable ? textOf(form.text, given) : fittingPredicate(declaration, scope);
  if (
    !predicate ||
    !declaration.definesOption ||
    scope.local("safe", name).some((known) => known.form.chunk.autoloaded)
  )
    return undefined;
  const put = `\n\n;;;###autoload\n(put '${printSymbol(name)} 'safe-local-variable ${predicate})`;
  // A comment after the form stays with it.
  const { text } = scope.file;
  const rest = text.slice(form.end, lineEnd(text, form.end));
  const end = form.length + (/^\s*;/.test(rest) ? rest.length : 0);
  return { title: "Mark it safe from start-up, with an autoloaded put", edits: [insert(end, put)] };
}
