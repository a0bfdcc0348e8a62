/** What a library does only while it loads. */
import { analysisOf, writtenAnalysisOf } from "../effects/analysis";
import { KNOWN_FORMS } from "../effects/dialects/all";
import type { Call } from "../lisp/context";
import { offsetOf } from "../lisp/names";
import type { Scope } from "../lisp/scope";
import { FUNCTION_DEFINERS } from "../lisp/special-forms";
import { featureOf, isAutoloads, libraryAt } from "../source/language";
import type { Form, SourceFile } from "../source/source-file";
import { childrenOf, type Datum, isName, mentions } from "../syntax/datum";
import { wordSet } from "../syntax/text";
import { defineFact } from "./fact";
import { installedMentioning } from "./symbols";

const SAYS_SO =
  /\b(?:must|needs?\s+to|has\s+to|should)\s+be\s+set\s+\W?before\b[^.]*\b(?:load|requir)|\bset\s+this[^.]*\bbefore\s+(?:loading|requiring)\b/i;

const MOST_READERS = 20;
const COPIES = /^(?:defvar|defconst|setq|define-(?:key|minor-mode)$|keymap-(?:global-)?set$|global-set-key$)/;
const TESTS = wordSet("if when unless and or");
/** The special forms and macros that evaluate a variable which is their argument. */
const EVALUATING = new Set([...TESTS, "defvar", "defvar-local", "defconst", "defvar-keymap"]);

/** The option's docstring says to set it before its library loads. */
export function saysToSetFirst(doc: string): boolean {
  return SAYS_SO.test(doc);
}

/** The forms whose code names the option, its own declaration aside. */
function readers(name: string, file: SourceFile): Form[] {
  return file
    .formsWith(name)
    .slice(0, MOST_READERS)
    .filter(
      (form) =>
        (form.words.name !== name || TESTS.has(form.head)) && form.datum !== undefined && mentions(form.datum, name),
    );
}

/** It stands in a call at load time, and nowhere else: a quoted name or a function reads it later. */
function readsOnLoading(form: Form, name: string, scope: Scope): boolean {
  const count = (datum: Datum): number =>
    isName(datum) ? Number(datum.name === name) : childrenOf(datum).reduce((sum, item) => sum + count(item), 0);
  const reads = analysisOf(form, scope)
    .calls.filter(
      ({ head, context }) =>
        context.atLoad &&
        context.status !== "hidden" &&
        !context.expansion &&
        context.after.length === 0 &&
        (EVALUATING.has(head) || KNOWN_FORMS.get(head)?.isMacro === false || scope.isFunction(head)),
    )
    .flatMap(({ list }) => list.items.filter((item) => isName(item) && item.name === name));
  return (
    form.datum !== undefined &&
    reads.length === count(form.datum) &&
    !/^(?:make-|put|define-obsolete)/.test(form.head) &&
    !/menu/.test(form.text)
  );
}

/** Of an option of the scope's file. In the project, an edit of any related file may change it. */
export const isReadOnlyOnLoading = defineFact(
  "read only on loading",
  (home, name: string): boolean =>
    !isInFunction(name, home) &&
    home.ask((now) => {
      now.dependencies.add("text");
      return findWhetherReadOnLoading(name, now);
    }),
);

/** Of an option that is read only on loading: all that it goes into is other variables and keymaps. */
export function isOnlyCopied(name: string, scope: Scope): boolean {
  return scope.ask((now) => {
    now.dependencies.add("forms");
    return readers(name, now.file).every(({ head }) => COPIES.test(head));
  });
}

/** A function's code has it. Documentation quotes a name, so the text tells. */
function isInFunction(name: string, scope: Scope): boolean {
  const [{ file }, text] = [scope, scope.textAround(name)];
  for (const at of file.offsetsInCode(name)) {
    const isWhole = /^[\s(]$/.test(text.charAt(at - 1)) && /^[\s)]$/.test(text.charAt(at + name.length));
    if (isWhole && FUNCTION_DEFINERS.has(file.formAt(at)?.head ?? "")) return true;
  }
  return false;
}

/** The other files of the library that may have the name. */
function relativesWith(name: string, { file, world }: Scope): SourceFile[] {
  const [family] = file.feature.split("-");
  const isRelative = (feature: string): boolean =>
    (feature === family || feature.startsWith(`${family}-`)) && feature !== file.feature && !isAutoloads(feature);
  // The seed spares us opening each of Emacs's files.
  if (world.pathsWith("feature", file.feature, ["emacs"]).includes(file.path))
    return installedMentioning(name, world, ["emacs"]).flatMap((path) =>
      path === file.path || isAutoloads(featureOf(path)) ? [] : (world.fileAt(path) ?? []),
    );
  const features = world.names("feature").filter(isRelative);
  return [...new Set(features.flatMap((feature) => [...world.filesWith("feature", feature)]))];
}

function findWhetherReadOnLoading(name: string, scope: Scope): boolean {
  const own = readers(name, scope.file);
  if (own.length === 0 || !own.every((form) => form.head !== "defcustom" && readsOnLoading(form, name, scope)))
    return false;
  return relativesWith(name, scope).every((file) => readers(name, file).length === 0);
}

export interface LoadTimeReaders {
  /** Once all these have loaded, nothing reads the option again. */
  readonly features: readonly string[];
  /** The functions through which they read it. */
  readonly helpers: readonly string[];
}

/** Of an option of the scope's file that the library's files read only as they load, themselves or through a function. */
export const loadTimeReadersOf = defineFact("load-time readers", (home, name: string): LoadTimeReaders | undefined => {
  home.dependencies.add("forms");
  const [features, helpers] = [new Set<string>(), new Set<string>()];
  const everywhere = (each: string, test: (form: Form) => boolean): boolean => {
    const passes = (file: SourceFile): boolean => {
      const forms = readers(each, file);
      return forms.length < MOST_READERS && forms.every(test);
    };
    return passes(home.file) && relativesWith(each, home).every(passes);
  };
  const runsOnLoading = (form: Form, each: string): boolean => {
    features.add(libraryAt(form.file.path));
    return readsOnLoading(form, each, home.inFile(form.file));
  };
  const isHelper = ({ head, words, chunk, datum }: Form): boolean => {
    const { name: helper } = words;
    if (head !== "defun" || !helper || chunk.autoloaded || !datum || mentions(datum, "interactive")) return false;
    let calls = 0;
    helpers.add(helper);
    // What a lambda reads, it reads later.
    return (
      !mentions(datum, "lambda") &&
      everywhere(helper, (form) => ++calls > 0 && runsOnLoading(form, helper)) &&
      calls > 0
    );
  };
  const isSo = everywhere(name, (form) =>
    FUNCTION_DEFINERS.has(form.head) ? isHelper(form) : runsOnLoading(form, name),
  );
  return isSo && features.size > 0 ? { features: [...features], helpers: [...helpers] } : undefined;
});

/** The calls of a function that the file makes while it loads, each with its offset. */
export function callsAtLoad(name: string, scope: Scope): { call: Call; offset: number }[] {
  return scope.formsAround(name, `(${name}`).flatMap((form) =>
    writtenAnalysisOf(form)
      .callsAtLoad.filter(({ head, context }) => head === name && context.status === "live")
      .map((call) => ({ call, offset: offsetOf({ form, call }) })),
  );
}

export const callsOnLoading = defineFact(
  "calls on loading",
  (home, name: string) => callsAtLoad(name, home).length > 0,
);
