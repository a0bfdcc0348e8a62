/** Looking up names from one file, while noting what the answers rest on. */

import type { Manual } from "../emacs/manuals";
import { primitive, type Stock, stockOf } from "../emacs/stock";
import type { Header } from "../source/header";
import { featureOf } from "../source/language";
import type { FileRole } from "../source/role";
import type { Form, SourceFile } from "../source/source-file";
import { quoted, symbolName } from "../syntax/datum";
import { charge, charged, LOOKUP_STEPS } from "../syntax/effort";
import { remember, Slot } from "../syntax/memo";
import { type Changes, type DependencyKey, type Dependent, definitionKey, existenceKey } from "./changes";
import type { Home } from "./home";
import type { Installed } from "./installed";
import type { Definition, Named, NameKind } from "./names";

/** Where a file comes from, nearest first. */
export const ORIGINS = ["workspace", "package", "emacs"] as const;
export type Origin = (typeof ORIGINS)[number];

/** The file in which Emacs gives a type and a group to the variables that it defines in C. */
export const C_OPTIONS_FILE = "cus-start.el";

/** One file's names. Finding a definition may rest on macros, which `dependencies` is told of. */
export interface Outline {
  defines(kind: NameKind, name: string): boolean;
  namesOf(kind: NameKind): readonly string[];
  formsAbout(kind: NameKind, name: string): readonly Form[];
  /** In the order of the text. */
  definitions(kind: NameKind, name: string, dependencies?: Set<DependencyKey>): Definition[];
  definitionsOf(kind: NameKind, dependencies?: Set<DependencyKey>): readonly Definition[];
}

/** Where an index has the forms of one file that are about a name, as offsets for `SourceFile.formAfter`. */
export type Places = (kind: NameKind, name: string) => readonly number[];

/** All that is known outside one file. */
export interface World {
  /** Emacs's own Lisp sources are indexed. */
  readonly hasEmacs: boolean;
  /** The major version of the Emacs that judges. */
  readonly release: number;
  readonly changes: Changes;
  /** The same world without the names that only macros make. Expanding a macro rests on this one, and so ends. */
  readonly written: World;
  readonly installed: Installed<World>;
  fileAt(path: string): SourceFile | undefined;
  outlineOf(file: SourceFile): Outline;
  /** Only for a library's file that is as it was when it was indexed. */
  placesIn(file: SourceFile): Places | undefined;
  roleOf(file: SourceFile): FileRole;
  /** The files that have the name, best first. Each is only read when the iteration reaches it. */
  filesWith(kind: NameKind, name: string, origins?: readonly Origin[]): Iterable<SourceFile>;
  /** The paths of those files. */
  pathsWith(kind: NameKind, name: string, origins?: readonly Origin[]): readonly string[];
  /** Answers from the index alone, without reading a file. */
  has(kind: NameKind, name: string, origins?: readonly Origin[]): boolean;
  /** For one origin, the same array until its names change. */
  names(kind: NameKind, origins?: readonly Origin[]): readonly string[];
  /** Every file of the workspace, or each whose text has `word`, read as the iteration reaches it. */
  projectFiles(word?: string): Iterable<SourceFile>;
  homeOf?(initFile: string): Home;
  /** What a folder on the disk holds; undefined if there is none. */
  namesIn?(folder: string): readonly string[] | undefined;
  /** The Info manual that the file at `path` means by this name. */
  manual?(name: string, path: string): Manual | undefined;
}

const STOCK_TABLES: Partial<Record<NameKind, keyof Stock>> = {
  function: "primitives",
  variable: "variables",
  group: "groups",
  face: "faces",
};

/** Many forms of a file search it for the same word. */
const MENTIONS = new Slot<Map<string, boolean>>();
const SHARED = new Slot<Map<string | undefined, () => unknown>>();

/** A result that also rests on the answers to some questions. */
export interface Asked extends Dependent {
  readonly answers: Scope["answers"];
}

/** A fact about a name, with the view from the file that defines it. */
export interface Described<Fact> {
  readonly home: Scope;
  readonly fact: Fact;
}

const FACTS = new Slot<Map<string, Asked & { readonly fact: unknown }>>();

export function stillHolds(result: Asked, changes: Changes): boolean {
  return result.revision === changes.revision || (changes.holds(result) && result.answers.every((holds) => holds()));
}

/** Emacs is built with this library loaded. */
export function isDumped(feature: string, { written }: World): boolean {
  return written.pathsWith("requirement", feature, ["emacs"]).some((path) => featureOf(path) === "loadup");
}

export class Scope {
  constructor(
    readonly file: SourceFile,
    readonly world: World,
    readonly dependencies = new Set<DependencyKey>(),
    /** The file that the question began in. */
    readonly checkedFile = file,
    /** Each tells whether a question still has the answer that it had. */
    readonly answers: (() => boolean)[] = [],
  ) {}

  /** What the user's Emacs starts with. */
  get stock(): Stock {
    return stockOf(this.world.release);
  }

  /** The part of that with the names of one kind. */
  stockTable(kind: NameKind): Stock[keyof Stock] | undefined {
    const table = STOCK_TABLES[kind];
    return table && this.stock[table];
  }

  /** The view from the file that holds a definition. */
  of({ form }: Definition): Scope {
    return this.inFile(form.file);
  }

  /** The view from another file. What is read through it counts as our dependency. */
  inFile(file: SourceFile): Scope {
    return file === this.file ? this : new Scope(file, this.world, this.dependencies, this.checkedFile, this.answers);
  }

  /** What `find` tells of this file, kept under `key`. See facts/fact.ts. */
  fact<Fact>(key: string, find: (home: Scope) => Fact): Fact {
    const { file, world } = this;
    const isWritten = world.written === world;
    const inView = isWritten ? `written ${key}` : key;
    if (this.#isInstalled) {
      return world.installed.fact(`${inView}\t${file.path}`, (alone) =>
        find(new Scope(alone.fileAt(file.path) ?? file, isWritten ? alone.written : alone)),
      );
    }
    const facts = FACTS.get(file) ?? FACTS.set(file, new Map());
    let known = facts.get(inView);
    if (!known || !stillHolds(known, world.changes)) {
      const home = new Scope(file, world);
      const fact = find(home);
      known = { fact, dependencies: home.dependencies, answers: home.answers, revision: world.changes.revision };
      facts.set(inView, known);
    }
    for (const each of known.dependencies) this.dependencies.add(each);
    this.answers.push(...known.answers);
    return known.fact as Fact;
  }

  /** The same, of what `definitions` gives. */
  described<Fact>(
    id: string,
    { kind, name }: Named,
    describe: (definitions: readonly [Definition, ...Definition[]], home: Scope) => Fact,
    origins?: readonly Origin[],
  ): Described<Fact> | undefined {
    this.dependencies.add(definitionKey(kind, name));
    const inFile = (file: SourceFile): Described<Fact> | undefined => {
      const home = this.inFile(file);
      const found = home.fact(`${id}\t${name}`, (now) => {
        const [first, ...others] = now.local(kind, name);
        return first && { fact: describe([first, ...others], now) };
      });
      return found && { home, fact: found.fact };
    };
    const local = this.#outline.defines(kind, name) ? inFile(this.file) : undefined;
    if (local) return local;
    for (const file of this.world.filesWith(kind, name, origins)) {
      const found = inFile(file);
      if (found) return found;
    }
    return undefined;
  }

  get header(): Header {
    if (this.#isInstalled) return this.fact("header", ({ file }) => file.header);
    this.dependencies.add("header");
    return this.file.header;
  }

  get role(): FileRole {
    this.dependencies.add("header");
    return this.world.roleOf(this.file);
  }

  /** Any edit of the file then undoes the result, so prefer `textAround`. */
  get text(): string {
    this.dependencies.add(`text ${this.file.path}`);
    return charged(this.file.code);
  }

  /** Where a pattern matches in that text, which after an edit costs no new search. See `Matches.of`. */
  matches(pattern: RegExp): RegExpExecArray[] {
    const { file } = this;
    this.dependencies.add(`text ${file.path}`);
    return file.offsetsOf(pattern).flatMap((offset) => {
      charge(1);
      const block = file.org?.blockAt(offset);
      pattern.lastIndex = offset;
      const match = !file.org || (block?.isLisp && !block.isOff) ? pattern.exec(file.text) : undefined;
      return match ? [match] : [];
    });
  }

  /** The file's text, for a search that only matches at or near this word. */
  textAround(word: string): string {
    this.#dependOn(word);
    return charged(this.file.code);
  }

  #dependOn(word: string): void {
    this.dependencies.add(`word ${word}`).add("words");
  }

  /** The forms that hold `part`, which has the word in it, for such a search. */
  formsAround(word: string, part = word): Form[] {
    this.#dependOn(word);
    charged(this.file.code);
    return charged(this.file.formsWith(part));
  }

  /** The project's files whose text has the word, for such a search. */
  *filesMentioning(word: string): Iterable<SourceFile> {
    const text = this.textAround(word);
    if (remember(MENTIONS.get(this.file) ?? MENTIONS.set(this.file, new Map()), word, () => text.includes(word)))
      yield this.file;
    for (const file of this.world.projectFiles(word)) if (file !== this.file) yield file;
  }

  /**
   * For a question that many edits bear on and few change. After one, only it is asked again.
   * The forms of a file that give the same `key` share one answer.
   */
  ask<Answer extends boolean | string | Form | undefined>(question: (scope: Scope) => Answer, key?: string): Answer {
    const { changes } = this.world;
    const answerNow = (): Asked & { answer: Answer } => {
      const scope = new Scope(this.file, this.world, new Set(), this.checkedFile);
      const answer = question(scope);
      return { answer, dependencies: scope.dependencies, answers: scope.answers, revision: changes.revision };
    };
    let last: (Asked & { answer: Answer }) | undefined;
    const own = (): Answer => {
      if (!last || !stillHolds(last, changes)) last = answerNow();
      return last.answer;
    };
    const shared = key === undefined ? undefined : (SHARED.get(this.file) ?? SHARED.set(this.file, new Map()));
    const current = shared ? (remember(shared, key, () => own) as typeof own) : own;
    const answer = current();
    this.answers.push(() => current() === answer);
    return answer;
  }

  /** The same, for a list of names. */
  askForNames(question: (scope: Scope) => readonly string[], key?: string): string[] {
    const answer = this.ask((now) => question(now).join("\n"), key);
    return answer === "" ? [] : answer.split("\n");
  }

  /** This file, then the rest of its project. */
  *projectFiles(): Iterable<SourceFile> {
    this.dependencies.add("text");
    charged(this.file.code);
    yield this.file;
    yield* this.world.projectFiles();
  }

  local(kind: NameKind, name: string): Definition[] {
    const outline = this.#outline;
    const isHere = outline.defines(kind, name);
    // That a file lacks a name does not rest on what other files define under it.
    this.dependencies.add((isHere ? definitionKey : existenceKey)(kind, name));
    charge(LOOKUP_STEPS);
    return isHere ? outline.definitions(kind, name, this.dependencies) : [];
  }

  /** Every definition of a kind in this file, in order. */
  allLocal(kind: NameKind): readonly Definition[] {
    this.dependencies.add(`every ${kind}`);
    return this.#outline.definitionsOf(kind, this.dependencies);
  }

  localNames(kind: NameKind): readonly string[] {
    const { file, world } = this;
    if (this.#isInstalled) return this.fact(`names\t${kind}`, (home) => home.#outline.namesOf(kind));
    // A library's names do not change with the project's.
    const isOwn =
      file === this.checkedFile || world.written.pathsWith("feature", file.feature, ["workspace"]).length > 0;
    this.dependencies.add(isOwn ? `all ${kind}` : `text ${file.path}`);
    return charged(this.#outline.namesOf(kind));
  }

  /** The definitions in the best file that has any: this one first. */
  definitions(kind: NameKind, name: string, origins?: readonly Origin[]): Definition[] {
    const local = this.local(kind, name);
    if (local.length > 0) return local;
    this.dependencies.add(definitionKey(kind, name));
    for (const file of this.world.filesWith(kind, name, origins)) {
      const found = this.world.outlineOf(file).definitions(kind, name, this.dependencies);
      if (found.length > 0) return found;
    }
    return [];
  }

  find(kind: NameKind, name: string): Definition | undefined {
    return this.definitions(kind, name)[0];
  }

  has(kind: NameKind, name: string, origins?: readonly Origin[]): boolean {
    this.dependencies.add(existenceKey(kind, name));
    charge(LOOKUP_STEPS);
    return (
      this.#outline.defines(kind, name) ||
      (this.stockTable(kind)?.has(name) ?? false) ||
      this.world.has(kind, name, origins)
    );
  }

  names(kind: NameKind): Set<string> {
    const stock = kind === "group" && this.world.hasEmacs ? [] : (this.stockTable(kind)?.names() ?? []);
    return new Set([...this.localNames(kind), ...this.world.names(kind), ...stock]);
  }

  /** Something of this kind may have the name, if only through a macro or in another build of Emacs. */
  mayExist(kind: NameKind, name: string): boolean {
    const kinds: NameKind[] =
      kind === "variable" || kind === "option" ? ["option", "variable", "alias", "obsolete", "safe"] : [kind];
    if (kinds.includes("variable") && this.stock.otherVariables.has(name)) return true;
    if (kind === "function" && this.stock.otherPrimitives.has(name)) return true;
    // A macro that is given `car` or `if` uses the name, and does not define it.
    return kinds.some((candidate) => this.has(candidate, name)) || (this.has("macro-made", name) && !primitive(name));
  }

  /** Undefined when we find no definition: one may still be loaded from elsewhere. */
  isFunction(name: string): boolean | undefined {
    const builtIn = primitive(name, this.stock);
    if (builtIn) return !builtIn.isSpecialForm;
    if (this.has("macro", name)) return this.has("function", name) ? undefined : false;
    return this.has("function", name) || undefined;
  }

  /** The variable's real name. */
  resolveAlias(name: string): string {
    const seen = new Set<string>();
    let current = name;
    while (!seen.has(current)) {
      seen.add(current);
      current =
        this.described("alias", { kind: "alias", name: current }, ([{ value }]) => symbolName(quoted(value)))?.fact ??
        current;
    }
    return current;
  }

  /** Emacs starts with this file loaded. */
  isPreloaded(file: SourceFile): boolean {
    if (file.baseName === C_OPTIONS_FILE) return true;
    return this.world.has("feature", file.feature, ["emacs"]) && isDumped(file.feature, this.world);
  }

  /** It is a library's, and as it was when that was indexed. */
  get #isInstalled(): boolean {
    return this.world.placesIn(this.file) !== undefined;
  }

  get #outline(): Outline {
    return this.world.outlineOf(this.file);
  }
}
