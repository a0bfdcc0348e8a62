/** Which groups a declaration belongs to. */

import { evaluate } from "../lisp/evaluate";
import { type Declaration, type Definition, offsetOf, stemsOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import type { Form } from "../source/source-file";
import { isName, quoted, type Sym, symbolName } from "../syntax/datum";
import { writtenAnalysisOf } from "./analysis";
import { effectiveArguments, hasKeyword, keywordValues } from "./declarations";

export function joinsGroup({ kind, definesOption }: Declaration): boolean {
  return definesOption || kind === "face";
}

/** The last `defgroup` above, for a declaration that names no group. `scope` is that of the form's file. */
export function implicitGroup(declaration: Declaration, form: Form, scope: Scope): Definition | undefined {
  if (!joinsGroup(declaration) || hasKeyword(declaration, ":group")) return undefined;
  const offset = offsetOf({ form, call: declaration.call });
  return scope.allLocal("group").findLast((group) => offsetOf(group) < offset);
}

export function groupsOf(declaration: Declaration, form: Form, scope: Scope): string[] {
  const implicit = implicitGroup(declaration, form, scope);
  if (implicit) return [implicit.name];
  const values = keywordValues(declaration, ":group").map((group) => evaluate(group, scope, declaration.call.context));
  return values.filter(isName).map(({ name }) => name);
}

/** The group that a name belongs in: the one that its file's other items all name, or else the one it is named after. */
export function evidentGroup(name: string, scope: Scope): string | undefined {
  const kind = scope.local("face", name).length > 0 ? "face" : "option";
  const named = scope
    .allLocal(kind)
    .flatMap(({ declaration }) => (declaration ? keywordValues(declaration, ":group") : []))
    .map((group) => symbolName(quoted(group)));
  const [usual, other] = new Set(named);
  if (usual !== undefined && other === undefined && scope.has("group", usual)) return usual;
  const isOwn = (group: string): boolean => scope.has("group", group, ["workspace"]) && !scope.stock.groups.has(group);
  return stemsOf(name)
    .flatMap((stem) => [...(kind === "face" ? [`${stem}-faces`] : []), stem, `${stem}-mode`])
    .find(isOwn);
}

/** The groups that a form names outright, in a declaration or on a major mode. */
export function groupReferences(form: Form): Sym[] {
  const analysis = writtenAnalysisOf(form);
  const declared = analysis.declarations
    .flatMap(effectiveArguments)
    .flatMap(({ keyword, value }) => (keyword.argument === "group" ? [value] : []));
  const ofModes = analysis.calls.flatMap(({ head, args }) =>
    head === "define-derived-mode" ? args.filter((_, index) => symbolName(args[index - 1]) === ":group") : [],
  );
  return [...declared, ...ofModes]
    .map(quoted)
    .filter(isName)
    .filter(({ computed }) => !computed);
}
