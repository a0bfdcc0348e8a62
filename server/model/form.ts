/** One top-level form. All that it works out is relative to its start, and lasts until its own text changes. */

import type { Datum } from "../syntax/datum";
import { once } from "../syntax/memo";
import { type Reading, read } from "../syntax/reader";
import { repair } from "../syntax/repair";
import type { Chunk } from "../syntax/splitter";
import { detach } from "../syntax/text";
import { type Call, callsIn, isContainer } from "./calls";
import { DECLARING_FORMS, type Declaration, readDeclaration } from "./declarations";
import {
  type Fact,
  factsOfCall,
  factsOfDeclaration,
  type Name,
  namesFromHead,
  needsParseForNames,
} from "./definitions";
import { C_OPTIONS_FILE, optionsDefinedInC } from "./implied-options";
import { factsOfExpansion } from "./macros";
import type { SourceFile } from "./source-file";

export interface Definition extends Fact {
  readonly form: Form;
}

interface Analysis extends Reading {
  readonly calls: readonly Call[];
  readonly declarations: readonly Declaration[];
  readonly definitions: readonly Definition[];
}

const SYMBOL = "[^\\s\"';#()[\\]`,\\\\]+";
const HEAD_AND_NAME = new RegExp(`\\(\\s*(${SYMBOL})(?:\\s+'?(${SYMBOL})(?=[\\s()"]))?`, "y");
const NESTED_DECLARATION = new RegExp(`\\((?:${[...DECLARING_FORMS.keys()].join("|")})\\s+'?(${SYMBOL})`, "g");
const DECLARES = new RegExp(`\\((?:${[...DECLARING_FORMS.keys()].join("|")})\\s`);
const SIMPLY_NAMED = new Map<string, Name["kind"]>([
  ["defcustom", "option"],
  ["defgroup", "group"],
  ["defface", "face"],
]);

export class Form {
  start: number;
  #analysis: Analysis | undefined;
  #head: string | undefined;
  #names: readonly Name[] | undefined;

  constructor(
    readonly file: SourceFile,
    readonly chunk: Omit<Chunk, "start" | "end">,
    start: number,
    readonly length: number,
  ) {
    this.start = start;
  }

  get end(): number {
    return this.start + this.length;
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get datum(): Datum | undefined {
    return this.analysis.datum;
  }

  get head(): string {
    this.#head ??= detach(this.#firstWords()?.[1] ?? "");
    return this.#head;
  }

  /** Its name, if it is a macro whose expansion declares something. */
  readonly declaringMacro = once((): string | undefined => {
    const name = this.head === "defmacro" && DECLARES.test(this.text) ? this.#firstWords()?.[2] : undefined;
    return name && detach(name);
  });

  /** Found without parsing wherever the first two words tell. */
  get names(): readonly Name[] {
    if (!this.#names) {
      const defined = this.#namesFromText() ?? this.analysis.definitions.map(({ kind, name }) => ({ kind, name }));
      this.#names = this.file.language === "lisp" ? [...defined, ...this.#nestedNames(defined)] : defined;
    }
    return this.#names;
  }

  get analysis(): Analysis {
    this.#analysis ??= this.#analyse();
    return this.#analysis;
  }

  /** Frees the parsed data, which can be worked out again. */
  release(): void {
    this.#analysis = undefined;
  }

  /** Declarations inside functions and unknown macros: we do not model them, but their names may well exist. */
  #nestedNames(defined: readonly Name[]): Name[] {
    const known = new Set(defined.map(({ name }) => name));
    const nested = [...this.text.slice(1).matchAll(NESTED_DECLARATION)].map(([, name = ""]) => name);
    return nested.filter((name) => !known.has(name)).map((name) => ({ kind: "macro-made", name: detach(name) }));
  }

  #firstWords(): RegExpExecArray | null {
    HEAD_AND_NAME.lastIndex = this.start;
    return HEAD_AND_NAME.exec(this.file.text);
  }

  #namesFromText(): Name[] | undefined {
    const [matched = "", head, word] = this.#firstWords() ?? [];
    if (head === undefined) return this.file.text[this.start] === "(" && this.file.language === "lisp" ? undefined : [];
    if (this.file.language !== "lisp") return [];
    if (matched.length >= this.length || Object.hasOwn(this.file.wrappers, head) || this.file.declaringMacros.has(head))
      return undefined;
    const kind = SIMPLY_NAMED.get(head);
    if (kind && word && !/:safe|:risky/.test(this.text)) return [{ kind, name: detach(word) }];
    if (DECLARING_FORMS.has(head) || isContainer(head) || needsParseForNames(head)) return undefined;
    if (word) return namesFromHead(head, detach(word));
    return namesFromHead(head, "").length > 0 ? undefined : [];
  }

  #analyse(): Analysis {
    const { file } = this;
    const reading = read(repair(detach(this.text), this.chunk.imbalance));
    const calls = file.language === "lisp" ? callsIn(reading.datum) : [];
    const declarations: Declaration[] = [];
    const facts = calls.flatMap((call) => {
      if (!call.context.atLoad) return [];
      const declaration = readDeclaration(call, file.wrappers);
      if (declaration) declarations.push(declaration);
      const macro = declaration ? undefined : file.declaringMacros.get(call.head);
      const expanded = macro && macro !== this ? factsOfExpansion(call, macro) : [];
      if (expanded.length > 0)
        return [...factsOfCall(call).filter(({ name }) => !expanded.some((fact) => fact.name === name)), ...expanded];
      const implied = file.baseName === C_OPTIONS_FILE ? optionsDefinedInC(call) : [];
      return declaration
        ? factsOfDeclaration(declaration)
        : [...factsOfCall(call), ...implied.flatMap(factsOfDeclaration)];
    });
    return { ...reading, calls, declarations, definitions: facts.map((fact) => ({ ...fact, form: this })) };
  }
}
