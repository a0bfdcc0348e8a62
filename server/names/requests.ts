/** The packages and files that a project asks for, and which of them are not here. */
import { writtenAnalysisOf } from "../effects/analysis";
import { sectionsOf, USE_PACKAGE_HEADS } from "../effects/dialects/use-package-form";
import { isEffect } from "../effects/effect";
import { featureOf } from "../effects/emitter";
import { BUILT_IN_FEATURES } from "../emacs/start-up";
import { type Call, type Context, isTested } from "../lisp/context";
import type { Scope } from "../lisp/scope";
import { FUNCTION_DEFINERS } from "../lisp/special-forms";
import { libraryAt } from "../source/language";
import type { Form, SourceFile } from "../source/source-file";
import {
  type Datum,
  headName,
  isName,
  isNil,
  itemsOf,
  mentions,
  quoted,
  stringsIn,
  symbolName,
  walk,
} from "../syntax/datum";
import { Slot } from "../syntax/memo";

export interface Request {
  /** A feature or a package. For "reads", the file or folder as it is written. */
  readonly name: string;
  /** "uses": a package's own form, which installs it only where the configuration has that done for all; likewise "selects". */
  readonly how:
    | "installs"
    | "selects"
    | "uses"
    | "loads"
    | "waits"
    | "reads"
    | "lists"
    | "installs all"
    | "installs selected";
  /** It is not made on every start. */
  readonly isDoubtful: boolean;
}

const MAY_ASK =
  /load|requir|pack|pkg|install|ensure|feature|after|leaf|setup|straight|elpaca|quelpa|el-get|bundle|directory-files|custom-file|\.el"/;
const INSTALLER =
  /package|pkg|install|ensure|straight|elpaca|quelpa|el-get|bundle|requires?(?:\b|$)(?<!^require)|^use-|^(?:leaf|setup)$/;
const PACKAGE_LIST = /packages|pkgs?\b|package-list|^package$/;
const INSTALLING_KEYWORD = /^:(?:ensure|straight|vc|quelpa|elpaca|el-get|package|pin)$/;
const INSTALLS_ALL =
  /^(?:use-package-always-ensure|straight-use-package-by-default|elpaca-use-package(?:-mode|-by-default)|leaf-defaults)$/;
const LISTS_FOLDER = /^(?:directory-files|file-expand-wildcards|f-(?:files|entries|glob))|load.*dir/;
/** What we find on disk passes it. */
const FILE_TEST = /\(file-(?:exists|readable|directory)-p\s/;
const OF_FORM = new Slot<readonly Request[]>();
const OF_FILE = new Slot<readonly Request[]>();

/** The names in quoted data: `'a`, or `'(a (b :host c))`. */
function namesIn(expression: Datum | undefined): string[] {
  const data = quoted(expression) ?? (headName(expression) === "`" ? itemsOf(expression)[1] : undefined);
  if (!data) return headName(expression) === "list" ? itemsOf(expression).flatMap(namesIn) : [];
  const items = data.kind === "list" ? data.items : [data];
  const isRecipe = symbolName(items[1])?.startsWith(":");
  return items.slice(0, isRecipe ? 1 : undefined).flatMap((item) => {
    const name = itemsOf(item)[0] ?? item;
    return isName(name) ? [name.name] : [];
  });
}

function ofPackageForm(call: Call): Pick<Request, "name" | "how">[] {
  const name = symbolName(call.args[0]);
  const sections = sectionsOf(call);
  if (name === undefined || (sections.length === 0 && call.args.length > 1)) return [];
  const installing = sections.filter(({ keyword }) => INSTALLING_KEYWORD.test(keyword.name));
  const wanted = installing.filter(({ forms }) => !isNil(forms[0]));
  const others = wanted.flatMap(({ keyword, forms: [first] }) => {
    const other = itemsOf(first)[0] ?? first;
    return isName(other) && keyword.name !== ":pin" ? [other.name] : [];
  });
  const how = wanted.length > 0 ? "installs" : installing.length > 0 ? "loads" : "uses";
  return [name, ...others].map((each) => ({ name: each, how }));
}

function installedBy(call: Call): string[] {
  const { head, args } = call;
  const [first] = args;
  if (head === "dolist") return PACKAGE_LIST.test(headName(first) ?? "") ? namesIn(itemsOf(first)[1]) : [];
  if (/^let\*?$/.test(head))
    return itemsOf(first).flatMap((spec) => (PACKAGE_LIST.test(headName(spec) ?? "") ? namesIn(itemsOf(spec)[1]) : []));
  if (/^def(?:var|const|custom)$/.test(head)) return PACKAGE_LIST.test(symbolName(first) ?? "") ? namesIn(args[1]) : [];
  if (!INSTALLER.test(head)) return [];
  // A macro takes the name bare, and a function's bare argument is a variable.
  const isBare = isName(first) && call.context.atLoad && !call.context.bindings;
  return isBare
    ? [first.name]
    : [...args.flatMap(namesIn), ...(headName(first) && head === "elpaca" ? [headName(first) ?? ""] : [])];
}

function findRequests(form: Form): Request[] {
  const { datum, text } = form;
  if (!MAY_ASK.test(text) || !datum) return [];
  const requests: Request[] = [];
  const ask = (how: Request["how"], names: readonly (string | undefined)[], context?: Context): void => {
    const isDoubtful =
      context !== undefined && ((isTested(context) && !FILE_TEST.test(text)) || context.status === "dead");
    for (const name of names) if (name && name !== "emacs") requests.push({ name, how, isDoubtful });
  };
  let [installsUnnamed, loads] = [false, false];
  for (const step of writtenAnalysisOf(form).steps) {
    const { context } = step;
    if (!isEffect(step)) {
      const { head, args } = step;
      const named = USE_PACKAGE_HEADS.includes(head) ? [] : installedBy(step);
      ask("installs", named);
      if (USE_PACKAGE_HEADS.includes(head)) for (const { name, how } of ofPackageForm(step)) ask(how, [name], context);
      if (INSTALLS_ALL.test(head)) ask("installs all", [head]);
      if (head === "package-install-selected-packages") ask("installs selected", [head]);
      if (LISTS_FOLDER.test(head)) ask("lists", [head]);
      const callee = /^(?:mapc|seq-do)/.test(head) ? (symbolName(quoted(args[0])) ?? "") : head;
      installsUnnamed ||= named.length === 0 && /install(?:-p)?$|straight-use|require-package/.test(callee);
      if (callee === "require" && callee !== head) ask("loads", namesIn(args[1]), context);
      if (!/load|require|import|include/.test(callee) || /after-load|^autoload$/.test(callee)) continue;
      loads = true;
      for (const arg of args) ask("reads", stringsIn(arg), context);
    } else if (step.kind === "load" && step.how !== "mode" && step.how !== "theme") {
      const feature = featureOf(step.how === "autoload" ? step.argument : step.target);
      if (feature !== context.package) ask(step.how === "wait" ? "waits" : "loads", [feature], context);
    } else if (step.kind === "setting" && !isNil(step.value)) {
      const { name } = step.name;
      if (PACKAGE_LIST.test(name))
        ask(name === "package-selected-packages" ? "selects" : "installs", namesIn(step.value));
      if (INSTALLS_ALL.test(name)) ask("installs all", [name]);
      if (step.value && /^(?:custom-file|(?:custom-theme-)?load-path)$/.test(name))
        ask("reads", stringsIn(step.value), context);
    }
  }
  // A variable may hold the name of a file that is loaded later.
  if (/^(?:def(?:var|const|custom)|set[qo])/.test(form.head))
    ask(
      "reads",
      stringsIn(datum).filter((string) => /^\S+\.el$/.test(string)),
    );
  // The list that a loop installs or loads may have any name.
  if (installsUnnamed && mentions(datum, "package-selected-packages")) ask("installs selected", [form.head]);
  if (installsUnnamed || (loads && /^(?:dolist|mapc)/.test(form.head)))
    walk(datum, (part) => {
      if (quoted(part)?.kind !== "list") return;
      ask(installsUnnamed ? "installs" : "reads", [...namesIn(part), ...(installsUnnamed ? [] : stringsIn(part))]);
    });
  // A function may never be called.
  return FUNCTION_DEFINERS.has(form.head)
    ? requests.map((each) => (each.how === "loads" ? { ...each, isDoubtful: true } : each))
    : requests;
}

/** They rest on its text alone. */
export function requestsIn(file: SourceFile): readonly Request[] {
  const ofForm = (form: Form): readonly Request[] =>
    form.standing.defines === "never" ? [] : (OF_FORM.get(form) ?? OF_FORM.set(form, findRequests(form)));
  return OF_FILE.get(file) ?? OF_FILE.set(file, file.language === "lisp" ? file.forms.flatMap(ofForm) : []);
}

/** A file that only provides the feature, or a configuration's file of the same name, is not the library. */
export function libraryFile(feature: string, scope: Scope): SourceFile | undefined {
  if (!scope.has("feature", feature)) return undefined;
  for (const file of scope.world.filesWith("feature", feature, ["workspace"]))
    if (file.feature === feature && (scope.inFile(file).role !== "configuration" || hasOptions(scope.inFile(file))))
      return file;
  // CEDET has files of the same names as other libraries, in folders that are part of their features.
  for (const file of scope.world.filesWith("feature", feature, ["package", "emacs"]))
    if (file.feature !== feature || libraryAt(file.path) === feature) return file;
  return undefined;
}

function hasOptions(home: Scope): boolean {
  return home.localNames("option").some((name) => name.startsWith(`${home.file.feature}-`));
}

/** A package need not have a library of its own name. */
export function isHere(name: string, scope: Scope): boolean {
  return BUILT_IN_FEATURES.has(name) || scope.has("feature", name) || scope.has("feature", `${name}-autoloads`);
}

/** The features that this code configures or waits for, and that are not here. */
export function missingAround({ after, package: configured }: Context, scope: Scope): string[] {
  return [...after, ...(configured === undefined ? [] : [configured])].filter(
    (feature) => feature !== "" && !BUILT_IN_FEATURES.has(feature) && !libraryFile(feature, scope),
  );
}
