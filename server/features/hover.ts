/** Hover. */

import { analysisOf } from "../effects/analysis";
import { DISPLAY_CONDITIONS, FACE_ATTRIBUTES } from "../emacs/faces";
import { GLOSSARY } from "../emacs/glossary";
import { KEYWORDS, LOCALITIES } from "../emacs/keywords";
import { LINK_KINDS } from "../emacs/links";
import type { Topic } from "../emacs/topic";
import { FORMAT_ESCAPES, formatEscapes, TYPE_KEYWORDS } from "../emacs/type-keywords";
import { WIDGETS } from "../emacs/widgets";
import type { Declaration } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { localVariablesOf } from "../locals/locals";
import type { Form } from "../source/source-file";
import { type Datum, pathTo, type Span, type Sym, touches } from "../syntax/datum";
import { spanInString } from "../syntax/escapes";
import { describe } from "../types/describe";
import { declaredType, Option } from "../types/option";
import { sketch } from "../types/sketch";
import { describeAbsence } from "./describe-absence";
import { describeKey } from "./describe-key";
import { describeLoading } from "./describe-loading";
import { describeEntry } from "./describe-local";
import { describeChoices, describeName, describeNamed } from "./describe-name";
import { keywordPlaceOf } from "./dialect-keywords";
import { describeModulePart } from "./doom-modules";
import { type Documentation, topicDocumentation } from "./markup";
import { FOLLOWED, subjectAt } from "./occurrences";
import { type Role, rolesIn } from "./roles";
import { describeInStartUp } from "./show/in-hover";

export interface Hover extends Span {
  readonly documentation: Documentation;
}

export function hover(scope: Scope, offset: number): Hover | undefined {
  const entry = localVariablesOf(scope.file).entries.find(
    ({ nameSpan, value }) => nameSpan.start <= offset && offset <= Math.max(nameSpan.end, value.end),
  );
  if (entry)
    return { start: entry.nameSpan.start, end: entry.nameSpan.end, documentation: describeEntry(entry, scope) };
  const form = scope.file.language === "lisp" ? scope.file.formAt(offset) : undefined;
  const inForm = form && hoverInForm(form, offset - form.start, scope);
  if (form && inForm) return { ...inForm, ...form.inFile(inForm) };
  const subject = subjectAt(scope, offset);
  const documentation = subject && describeName(subject, scope);
  return subject && documentation && { start: subject.start, end: subject.end, documentation };
}

function hoverInForm(form: Form, offset: number, scope: Scope): Hover | undefined {
  const path = form.datum ? pathTo(form.datum, offset) : [];
  const datum = path.at(-1);
  if (!datum) return undefined;
  const own =
    (datum.kind === "symbol" ? describeSymbol(datum, form, scope) : undefined) ?? describeKey(path, form, scope) ?? [];
  const role = datum.kind === "symbol" ? rolesIn(form, scope).get(datum) : undefined;
  // The first block is the line that an echo area shows.
  const documentation = own.toSpliced(1, 0, ...describeInStartUp(path, role, form, scope));
  return documentation.length > 0
    ? { start: datum.start, end: datum.end, documentation }
    : hoverOnEscape(datum, offset, form, scope);
}

function topicFor(name: string, role: Role | undefined): Topic | undefined {
  switch (role?.is) {
    case "keyword":
      return KEYWORDS.get(name);
    case "type-keyword":
      return TYPE_KEYWORDS.get(name);
    case "argument":
      return LOCALITIES.get(name);
    case "link-kind":
      return LINK_KINDS.get(name);
    case "face-attribute":
      return FACE_ATTRIBUTES.get(name);
    case "display-condition":
      return DISPLAY_CONDITIONS.get(name);
    default:
      return role?.is === "name" && role.namespace === "widget" ? WIDGETS.get(name) : GLOSSARY.get(name);
  }
}

function describeSymbol(symbol: Sym, form: Form, scope: Scope): Documentation | undefined {
  const ofModule = describeModulePart(symbol, form, scope);
  if (ofModule) return ofModule;
  const role = rolesIn(form, scope).get(symbol);
  const topic = keywordPlaceOf(symbol, form, scope)?.keywords.get(symbol.name) ?? topicFor(symbol.name, role);
  if (!topic) {
    const named = describeRole(symbol, role, scope);
    return named && [...named, ...describeLoading(symbol, role, form, scope)];
  }
  const isOutermostType = role?.is === "name" && role.type !== undefined && !role.type.parent;
  const declaration =
    isOutermostType || (role?.is === "keyword" && symbol.name === ":type")
      ? analysisOf(form, scope).declarations.findLast(({ call }) => touches(call.list, symbol.start))
      : undefined;
  const option =
    role?.is !== "keyword" && GLOSSARY.has(symbol.name)
      ? describeName({ namespace: "variable", name: symbol.name }, scope)
      : undefined;
  return topicDocumentation(
    topic,
    declaration ? describeType(declaration, scope) : option?.filter((block) => "prose" in block).slice(0, 1),
  );
}

/** Outside effects, only what a declaration describes: the editor knows the rest. */
function describeRole(symbol: Sym, role: Role | undefined, scope: Scope): Documentation | undefined {
  if (role?.is !== "name") return undefined;
  if (role.slot?.name)
    return (
      describeNamed({ kind: role.namespace, name: role.slot.name.name }, scope) ?? describeAbsence(role.slot, scope)
    );
  const namespace = FOLLOWED.find((each) => each === role.namespace);
  return namespace && describeName({ namespace, name: symbol.name }, scope);
}

function describeType(declaration: Declaration, scope: Scope): Documentation {
  const type = declaredType(declaration, scope);
  if (!type?.name || !declaration.definesOption) return [];
  const layout = sketch(type, declaration.name?.name ?? "option", new Option(declaration, scope).default());
  return [
    { prose: `This option holds ${describe(type)}.` },
    ...describeChoices(type),
    { prose: "Customize lays it out like this:" },
    { code: layout },
  ];
}

function hoverOnEscape(string: Datum, offset: number, form: Form, scope: Scope): Hover | undefined {
  if (string.kind !== "string") return undefined;
  const types = analysisOf(form, scope).declarations.flatMap(
    (declaration) => declaredType(declaration, scope)?.written() ?? [],
  );
  if (!types.some((type) => type.own(":format") === string || type.own(":entry-format") === string)) return undefined;
  const found = formatEscapes(string.value)
    .map((item) => ({ ...item, ...spanInString(string, item) }))
    .findLast((item) => touches(item, offset));
  const topic = FORMAT_ESCAPES.get(found?.sequence ?? "");
  return found && topic && { start: found.start, end: found.end, documentation: topicDocumentation(topic) };
}
