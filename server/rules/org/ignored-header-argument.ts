import { HEADER_ARGUMENTS } from "../../emacs/org-headers";
import { nearest } from "../../emacs/spelling";
import { isLispLanguage } from "../../source/org/blocks";
import { parseHeaderArguments } from "../../source/org/header-arguments";
import { drawerAt, type Field, propertyOf, type SourceBlock, type Structure } from "../../source/org/structure";
import { type Span, shift } from "../../syntax/datum";
import { remember } from "../../syntax/memo";
import { lineStart, replace, wordSet } from "../../syntax/text";
import { defineRule } from "../rule";
import { type Fault, faultsInHeader } from "./header-faults";

/** Up to Org 8 these were properties of their own. The other arguments' names are too common to tell by. */
const FORMER_PROPERTIES = wordSet("tangle noweb noweb-ref mkdirp padline");
/** An edit that keeps a structure changes none of its headers. */
const SOUND = new WeakSet<Structure>();

export const ignoredHeaderArgument = defineRule({
  code: "ignored-header-argument",
  severity: "warning",
  doc: {
    what: "Finds a header argument for an Org file's Lisp blocks that is misspelled, misplaced or overridden, or has a value that means nothing.",
    why: "Org says nothing: a block is left out of the configuration, or goes in although it opts out. See [Org files](org.md).",
    fileName: "config.org",
    bad: "#+PROPERTY: tangle init.el\n#+begin_src emacs-lisp\n(setq-default fill-column 80)\n#+end_src",
    good: "#+PROPERTY: header-args :tangle init.el\n#+begin_src emacs-lisp\n(setq-default fill-column 80)\n#+end_src",
  },
  file(_, { scope, text, report }) {
    const { org } = scope.file;
    if (org && SOUND.has(org.structure)) return;
    const blocks = org?.blocks.filter(
      ({ isLisp, source }) => isLisp || /^(?:emacs-lisp|elisp):/i.test(source.language),
    );
    if (!org || !blocks?.length) return;
    const known = new Map<string, Fault[]>();
    const faultsIn = (value: string): Fault[] => remember(known, value, () => faultsInHeader(value));
    const isFaulty = ({ value }: Pick<Field, "value">): boolean => faultsIn(value).length > 0;
    const inLine = ({ value, valueStart }: Pick<Field, "value" | "valueStart">): Fault[] =>
      faultsIn(value).map((fault) => ({ ...fault, ...shift(fault, valueStart) }));
    const { structure } = org;
    const sources = blocks.filter(({ isOff }) => !isOff).map(({ source }) => source);
    const languages = new Set(blocks.map(({ source }) => source.language.toLowerCase()));
    const ofFile = structure.keywords.flatMap((keyword) => propertyOf(keyword) ?? []);
    const properties = [...ofFile, ...structure.sections.flatMap((section) => section.properties)];
    const given = new Set(properties.map(({ key }) => key.toLowerCase()));
    const inProperty = (property: Field): Fault[] => {
      if (isForLisp(property, languages)) return inLine(property);
      const faults = faultsInName(property, languages, ofFile.includes(property));
      // Someone who gives both spellings of the language means to cover both.
      const isSpare = /^header-args:(?:emacs-|e)lisp\+?$/i.test(property.key);
      return faults.filter(({ replacement = "" }) => !(isSpare && given.has(replacement)));
    };
    const faults = [
      ...sources
        .map(({ parameters }) => parameters)
        .filter(isFaulty)
        .flatMap(inLine),
      ...sources
        .filter(({ keywords }) => keywords.some(isHeader))
        .flatMap(({ keywords }) => keywords.filter(isHeader).flatMap(inLine)),
      ...sources.filter(({ language }) => language.includes(":")).flatMap((source) => gluedToLanguage(source, text)),
      ...properties.flatMap(inProperty),
      ...overridden(ofFile.filter((property) => isForLisp(property, languages))),
      ...detachedHeaders(structure, sources, text),
      ...misplacedDrawers(structure, text),
    ];
    if (faults.length === 0) SOUND.add(structure);
    for (const { start, end, message, replacement, related } of faults) {
      const fix = replacement && {
        title: `Write ${replacement.trim()}`,
        edits: [replace({ start, end }, replacement)],
      };
      report({ start, end }, message, { fix: fix || undefined, related });
    }
  },
});

function isHeader({ key }: Field): boolean {
  return /^headers?$/i.test(key);
}

function isForLisp({ key }: Field, languages: ReadonlySet<string>): boolean {
  const [whole, language] = /^header-args(?::([^\s+]+))?\+?$/.exec(key.toLowerCase()) ?? [];
  return whole !== undefined && (language === undefined || languages.has(language));
}

function faultsInName({ key, value, start, end }: Field, languages: ReadonlySet<string>, isKeyword: boolean): Fault[] {
  const [, name = "", language = "", plus = ""] = /^([^:+]*):?(.*?):?(\+?):?$/.exec(key.toLowerCase()) ?? [];
  if (FORMER_PROPERTIES.has(name) && language === "") {
    const message = `Org no longer reads a \`${name}\` property; give \`:${name}\` in \`header-args\`.`;
    return [{ start, end, message, replacement: isKeyword ? `header-args+ :${name}` : undefined }];
  }
  const isOurs = name === "header-args" || nearest(name, ["header-args"]) !== undefined;
  if (!isOurs || !parseHeaderArguments(value).some((argument) => HEADER_ARGUMENTS.has(argument.key))) return [];
  const isNear = language === "" || isLispLanguage(language) || nearest(language, ["emacs-lisp"]) !== undefined;
  const meant = language === "" || languages.has(language) ? language : [...languages].find(isLispLanguage);
  if (!isNear || meant === undefined) return [];
  const replacement = `header-args${meant && `:${meant}`}${plus}`;
  if (isLispLanguage(language) && meant !== language && name === "header-args")
    return [
      { start, end, message: `This is for \`${language}\` blocks only, and those here say \`${meant}\`.`, replacement },
    ];
  return [
    { start, end, message: `Org does not read a \`${key}\` property. Did you mean \`${replacement}\`?`, replacement },
  ];
}

function gluedToLanguage({ language, opening }: SourceBlock, text: string): Fault[] {
  const start = text.indexOf(language, opening.start);
  const message = "Without a space before the colon, Org takes this for the name of another language.";
  return [{ start, end: start + language.length, message, replacement: language.replace(":", " :") }];
}

/** A second `#+PROPERTY` of one name replaces the first, in the whole file. */
function overridden(properties: readonly Field[]): Fault[] {
  const given = new Map<string, { key: string; span: Span }[]>();
  return properties.flatMap(({ key, value, start, end }) => {
    const name = key.toLowerCase().replace(/\+$/, "");
    const [earlier, own] = [
      given.get(name) ?? [],
      parseHeaderArguments(value).map((argument) => ({ key: argument.key, span: { start, end } })),
    ];
    given.set(name, key.endsWith("+") ? [...earlier, ...own] : own);
    const lost = key.endsWith("+")
      ? undefined
      : earlier.find((each) => HEADER_ARGUMENTS.has(each.key) && !own.some((other) => other.key === each.key));
    if (!lost) return [];
    const message = `This replaces the \`${key}\` above, so its \`${lost.key}\` is ignored; \`${key}+\` would add to it.`;
    return [
      { start, end, message, replacement: `${key}+`, related: [{ span: lost.span, message: "This one is replaced." }] },
    ];
  });
}

function detachedHeaders({ keywords }: Structure, sources: readonly SourceBlock[], text: string): Fault[] {
  return keywords.filter(isHeader).flatMap(({ start, end, value, valueStart }) => {
    const next = sources.find(({ opening }) => opening.start > start);
    const between = next && text.slice(valueStart + value.length, next.opening.start);
    if (between === undefined || between.replace(/^[ \t]*#(?:\+(?!begin_)|[ \t]|$).*/gim, "").trim() !== "") return [];
    return [{ start, end, message: "Org ignores this, as it does not stand directly above its block." }];
  });
}

function misplacedDrawers({ sections, verbatim }: Structure, text: string): Fault[] {
  const read = new Set(sections.flatMap(({ properties }) => properties.map(({ start }) => start)));
  return [...text.matchAll(/:PROPERTIES:[ \t]*\r?\n(?=(?:[ \t]*:.*\r?\n){0,50}?[ \t]*:header-args)/gi)].flatMap(
    ({ index }) => {
      const property = drawerAt(text, lineStart(text, index)).find(({ key }) => /^header-args/i.test(key));
      if (!property || read.has(property.start) || verbatim.some(({ start, end }) => start <= index && index < end))
        return [];
      const message = "Org ignores this drawer, which must come directly after its heading, or first in the file.";
      return [{ start: property.start, end: property.end, message }];
    },
  );
}
