/** The name at a position, and the other places where it stands. */
import type { Definition, NameKind } from "../lisp/names";
import { Scope } from "../lisp/scope";
import { localVariablesOf } from "../locals/locals";
import { documentationOf } from "../source/documents/documentation";
import type { Form, SourceFile } from "../source/source-file";
import { pathTo, type Span, touches, walk } from "../syntax/datum";
import { findOptionDefinitions } from "../types/option";
import { type Namespace, rolesIn } from "./roles";

/** The namespaces whose names we follow. */
export const FOLLOWED = ["variable", "face", "widget", "group"] as const;
export type Followed = (typeof FOLLOWED)[number];

export interface Subject {
  readonly namespace: Followed;
  readonly name: string;
}

/** The span counts from the start of the file. */
export interface Occurrence extends Span {
  readonly file: SourceFile;
  readonly name: string;
  /** Undefined when nothing around it tells. */
  readonly namespace: Namespace | "none" | undefined;
  readonly isDefinition?: boolean;
  /** The end of the name, which a dialect adds to what is written. */
  readonly suffix?: string;
  /** In a docstring or a comment. */
  readonly isMention?: boolean;
}

export const KIND_OF: Readonly<Record<Followed, NameKind>> = {
  variable: "option",
  face: "face",
  widget: "widget",
  group: "group",
};

const MENTION =
  /(?:\b(variable|option|function|command|macro|face|group|widget|type|library|feature|package|theme)[\s;]+)?[`‘]([^\s`'‘’]+)['’]/gi;
const MENTION_WORDS: Readonly<Record<string, Namespace>> = {
  variable: "variable",
  option: "variable",
  function: "function",
  command: "function",
  macro: "function",
  face: "face",
  group: "group",
  widget: "widget",
  type: "widget",
  library: "feature",
  feature: "feature",
  package: "feature",
  theme: "theme",
};

/** What a word of prose says that the name after it is. */
export function namespaceNamed(word: string): Namespace | undefined {
  return Object.hasOwn(MENTION_WORDS, word.toLowerCase()) ? MENTION_WORDS[word.toLowerCase()] : undefined;
}

export function definitionsOf({ namespace, name }: Subject, scope: Scope): readonly Definition[] {
  return namespace === "variable"
    ? findOptionDefinitions(name, scope)
    : scope.definitions(namespace, name).filter(({ declaration }) => declaration);
}

function mentionsIn(file: SourceFile, { start, end }: Span): Occurrence[] {
  return [...file.text.slice(start, end).matchAll(MENTION)].map(({ 0: whole, 1: word = "", 2: name = "", index }) => {
    const nameEnd = start + index + whole.length - 1;
    return {
      file,
      name,
      start: nameEnd - name.length,
      end: nameEnd,
      namespace: namespaceNamed(word),
      isMention: true,
    };
  });
}

function localsIn(file: SourceFile): Occurrence[] {
  return localVariablesOf(file).entries.map(({ name, nameSpan: { start, end } }) => ({
    file,
    name,
    start,
    end,
    namespace: "variable",
  }));
}

/** The wanted symbols of the relevant forms. */
function symbolsIn(
  scope: Scope,
  isRelevant: (form: Form) => boolean,
  isWanted: (name: string) => boolean,
): Occurrence[] {
  const { file } = scope;
  return (file.language === "lisp" ? file.forms.filter(isRelevant) : []).flatMap((form) => {
    const roles = rolesIn(form, scope);
    const found: Occurrence[] = [];
    if (!form.datum) return found;
    walk(form.datum, (datum) => {
      if (datum.kind !== "symbol" || datum.computed) return;
      const role = roles.get(datum);
      const suffix = (role?.is === "name" && role.slot?.suffix) || "";
      if (!isWanted(datum.name + suffix)) return;
      const meaning = role?.is === "name" ? role : { namespace: role && ("none" as const), isDefinition: false };
      found.push({
        file,
        name: datum.name + suffix,
        suffix,
        ...form.inFile(datum),
        namespace: meaning.namespace,
        isDefinition: meaning.isDefinition,
      });
    });
    return found;
  });
}

/** Without the ending that a dialect may add. */
export function shortestSpelling(name: string): string {
  return name.replace(/-(?:hook|functions)$/, "");
}

export function symbolsNamed(name: string, scope: Scope): Occurrence[] {
  const stem = shortestSpelling(name);
  return symbolsIn(
    scope,
    (form) => form.text.includes(stem),
    (other) => other === name,
  );
}

function documentedIn(file: SourceFile): Occurrence[] {
  return (documentationOf(file)?.mentions ?? []).map(({ name, start, end }) => ({
    file,
    name,
    start,
    end,
    namespace: undefined,
  }));
}

/** The option, face, widget or group that the text at `offset` names. */
export function subjectAt(scope: Scope, offset: number): (Subject & Span) | undefined {
  const { file } = scope;
  const form = file.formAt(offset);
  const innermost = form?.datum && pathTo(form.datum, offset - form.start).at(-1);
  const candidates =
    innermost?.kind === "symbol" && file.language === "lisp"
      ? symbolsIn(
          scope,
          (each) => each === form,
          (name) => name.startsWith(innermost.name),
        )
      : [
          ...documentedIn(file),
          ...localsIn(file),
          ...mentionsIn(file, { start: Math.max(0, offset - 200), end: offset + 200 }),
        ];
  const occurrence = candidates.findLast((candidate) => touches(candidate, offset));
  if (!occurrence) return undefined;
  const { name, start, end } = occurrence;
  const isDefined = (namespace: Followed): boolean => definitionsOf({ namespace, name }, scope).length > 0;
  const namespace = FOLLOWED.find((each) =>
    occurrence.namespace === undefined ? isDefined(each) : occurrence.namespace === each,
  );
  return namespace && { namespace, name, start, end };
}

/** Every symbol and mention with this name in the workspace, whatever it stands for. */
export function occurrencesOf(name: string, from: Scope): Occurrence[] {
  const seen = new Set<string>();
  const found: Occurrence[] = [];
  const stem = shortestSpelling(name);
  for (const file of from.projectFiles()) {
    if (seen.has(file.path) || !file.text.includes(stem)) continue;
    seen.add(file.path);
    const symbols = symbolsNamed(name, new Scope(file, from.world));
    const others = [...localsIn(file), ...mentionsIn(file, { start: 0, end: file.text.length })].filter(
      (other) => other.name === name,
    );
    // An Org block is read once by itself and once in each form that borrows it, where its names have their meaning.
    const byStart = new Map<number, Occurrence>();
    for (const each of [...symbols, ...others])
      if (byStart.get(each.start)?.namespace === undefined) byStart.set(each.start, each);
    found.push(...[...byStart.values()].sort((a, b) => a.start - b.start));
  }
  return found;
}

/** The other things that go by a subject's name. */
export function homonymsOf({ namespace, name }: Subject, scope: Scope): Namespace[] {
  const kinds: Record<Namespace, NameKind[]> = {
    variable: ["option", "variable"],
    function: ["function", "macro"],
    group: ["group"],
    face: ["face"],
    widget: ["widget"],
    feature: ["feature"],
    theme: ["theme"],
  };
  return (Object.keys(kinds) as Namespace[]).filter(
    (other) => other !== namespace && kinds[other].some((kind) => scope.has(kind, name)),
  );
}

/** Undefined when the occurrence could stand for the subject or for something else. */
export function refersTo(
  occurrence: Occurrence,
  subject: Subject,
  homonyms: readonly Namespace[],
): boolean | undefined {
  if (occurrence.namespace !== undefined) return occurrence.namespace === subject.namespace;
  // Documentation that means a group says so; bare, the name is the package's.
  if (occurrence.isMention && subject.namespace === "group") return false;
  const rivals = occurrence.isMention ? homonyms.filter((other) => other !== "group" && other !== "feature") : homonyms;
  // A name without a prefix may be any data that happens to be spelled alike.
  return rivals.length === 0 && (occurrence.isMention || /[-/]/.test(subject.name)) ? true : undefined;
}
