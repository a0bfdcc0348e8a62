/** The documentation of an option, group, face or widget. */

import { isMode, keywordValue } from "../effects/declarations";
import { groupsOf } from "../effects/groups";
import { evaluateIn } from "../lisp/evaluate";
import type { Declaration, Definition, Named } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { safePredicateOf, whyRisky } from "../locals/locals";
import { cdr, type Datum, isCons, isNil } from "../syntax/datum";
import { listOf, shorten } from "../syntax/phrases";
import { brief, print } from "../syntax/printer";
import { firstLine } from "../syntax/text";
import { alternativesOf, describe } from "../types/describe";
import { declaredType, Option } from "../types/option";
import type { Type } from "../types/type";
import { describePlainName } from "./describe-plain-name";
import { code, docstringBlocks } from "./docstring";
import type { Block, Documentation } from "./markup";
import { describePlace, placeOf } from "./navigation";
import { definitionsOf, FOLLOWED, KIND_OF, type Subject } from "./occurrences";

const MOST_CHOICES = 20;
const LONGEST_VALUE = 300;

export function describeChoices(type: Type): Block[] {
  const inner = type.matching() === "repeat" || type.matching() === "set" ? type.children() : [type];
  const choices = inner.flatMap((part) => alternativesOf(part));
  if (choices.length < 2) return [];
  const lines = choices.slice(0, MOST_CHOICES).map((choice) => {
    const what = choice.matching() === "const" ? code(brief(choice.constant)) : describe(choice);
    return `- ${what}${choice.tag ? `: ${firstLine(choice.tag)}` : ""}`;
  });
  return [
    { prose: "Choices:" },
    {
      prose: [...lines, ...(choices.length > MOST_CHOICES ? [`- and ${choices.length - MOST_CHOICES} more`] : [])].join(
        "\n",
      ),
    },
  ];
}

/** Whatever has this name among those of its kind. A variable may be an option, and the reverse. */
export function describeNamed({ kind, name }: Named, scope: Scope): Documentation | undefined {
  const lookedUp = kind === "variable" ? "option" : kind;
  const namespace = FOLLOWED.find((each) => KIND_OF[each] === lookedUp);
  const declared = namespace && describeName({ namespace, name }, scope);
  return declared ?? describePlainName(kind === "option" ? "variable" : kind, name, scope);
}

export function describeName(subject: Subject, scope: Scope): Documentation | undefined {
  const [definition] = definitionsOf(subject, scope);
  const declaration = definition?.declaration;
  if (!definition || !declaration) return undefined;
  const home = scope.of(definition);
  const value = (expression: Datum | undefined): Datum | undefined => evaluateIn(definition, expression, scope);
  const doc = value(declaration.doc);
  const docstring = doc?.kind === "string" ? doc.value.trim() : "";
  const type = declaredType(declaration, home);

  const groups = groupsOf(declaration, definition.form, home);
  const facts = [
    definition.name !== subject.name &&
      `${code(subject.name)} is ${scope.has("obsolete", subject.name) ? "an obsolete" : "another"} name for it`,
    defaultOf(definition, declaration),
    groups.length > 0 && `Group: ${listOf(groups.map(code), "and")}`,
    versionOf(value(keywordValue(declaration, ":package-version")), value(keywordValue(declaration, ":version"))),
    ...(declaration.definesOption ? optionFacts(definition.name, new Option(declaration, home)) : []),
    `Defined in ${code(describePlace(placeOf(definition)))}`,
  ];
  return [
    // Some editors show only the first line, and Emacs already shows the summary.
    ...(type ? [{ text: `Type: ${describe(type)}` }] : []),
    ...(type && !docstring
      ? []
      : docstringBlocks(definition.name, docstring || `a ${subject.namespace} without documentation`)),
    { prose: facts.flatMap((fact) => (fact ? [`- ${fact}`] : [])).join("\n") },
    ...(type ? describeChoices(type) : []),
  ];
}

function defaultOf({ form }: Definition, declaration: Declaration): string | undefined {
  const { kind, value } = declaration;
  if (kind === "group" || kind === "widget" || (!value && !isMode(declaration))) return undefined;
  const written = !value
    ? "nil"
    : value.computed
      ? print(value, LONGEST_VALUE)
      : form.text.slice(value.start, value.end);
  return `Default: ${code(shorten(written.replace(/\s+/g, " "), LONGEST_VALUE))}`;
}

function versionOf(packageVersion: Datum | undefined, version: Datum | undefined): string | undefined {
  const text = (datum: Datum): string => (datum.kind === "string" ? firstLine(datum.value) : brief(datum));
  const versions = [
    isCons(packageVersion) && `${text(packageVersion.items[0])} ${text(cdr(packageVersion))}`,
    version && !isNil(version) && `Emacs ${text(version)}`,
  ].filter(Boolean);
  return versions.length > 0 ? `Added or changed in ${versions.join(", ")}` : undefined;
}

function optionFacts(name: string, option: Option): (string | undefined)[] {
  const hasSetter = option.isMode || option.argument(":set") !== undefined;
  const safe = safePredicateOf(name, option.scope)?.predicate;
  const risk = whyRisky(name, option.scope);
  return [
    hasSetter ? "Has a setter: use `setopt` or Customize, as `setq` skips it" : "No setter: `setq` is enough",
    safe
      ? `Safe as a file-local value if it passes ${safe.kind === "symbol" ? code(safe.name) : "its predicate"}`
      : risk && `Risky as a file-local value: ${risk}`,
  ];
}
