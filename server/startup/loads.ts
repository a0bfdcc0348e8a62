/** What loading a library loads, from its text alone. */
import { writtenOutlineOf } from "../effects/outline";
import { writtenNamesOf } from "../effects/written-names";
import { primitive } from "../emacs/stock";
import { codeOf, mentionsIn, mentionsInCode } from "../facts/mentions";
import { FUNCTION_DEFINERS, MACRO_DEFINERS, SPECIAL_FORMS } from "../lisp/special-forms";
import { SYMBOL } from "../source/first-words";
import { isAutoloads } from "../source/language";
import type { Form, SourceFile } from "../source/source-file";
import { Slot } from "../syntax/memo";
import { skim } from "../syntax/skimmer";
import { words } from "../syntax/text";

export interface Loads {
  readonly certain: readonly string[];
  /** Under a condition, or through a function that it calls. Here and in `calls`, see `onceLoaded`. */
  readonly possible: readonly string[];
  /** Only where the library is not compiled. */
  readonly uncompiled: readonly string[];
  /** The functions of other files that it may call while it loads, any of which may be autoloaded. */
  readonly calls: readonly string[];
}

type Run = Omit<Loads, "uncompiled">;
/** How far calls of the library's own functions are followed. */
const OWN_CALL_DEPTH = 2;
/** Keymaps, menus and modes name many functions, and call none while the file loads. */
const ONLY_NAMING =
  /-mode$|keymap|menu|^(?:defface|defgroup|autoload|defalias|put|add-hook|(?:with-)?eval-after-load)$|-key$/;
/** The start of code that waits for a library, up to its first form. */
const WAIT = new RegExp(
  `\\((?:with-)?eval-after-load\\s+(?:'(${SYMBOL})|"([\\w-]+)(?:\\.el)?")\\s+(?:#?['\`]\\s*)?(?:\\(lambda\\s)?`,
  "g",
);
/** These run without the user's doing. */
const EARLY_HOOK = /\(add-hook\s+'(?:\S+-load-hook|after-init-hook|emacs-startup-hook)\s/g;
/** It runs when its function is compiled, or else defined. */
const EXPANSION_TIME = new RegExp(`\\((?:static-\\w+|eval-(?:when|and)-compile)\\s+\\(require\\s+'(${SYMBOL})`, "g");
const RUNS_CODE = new Slot<boolean>();
const RUNS = new Slot<Run>();
const LOADS = new Slot<Loads>();

/** "AWAITED,NAME" stands for a name that only counts once another library has loaded. */
export function onceLoaded(entry: string): [awaited: string | undefined, name: string] {
  const comma = entry.indexOf(",");
  return comma < 0 ? [undefined, entry] : [entry.slice(0, comma), entry.slice(comma + 1)];
}

export function awaiting(awaited: string | undefined, name: string): string {
  return awaited === undefined || name.includes(",") ? name : `${awaited},${name}`;
}

/** The code without the functions that it makes or names, other than a setter, which `defcustom` calls at once. */
function withoutFunctions(code: string): string {
  let [kept, copied] = ["", 0];
  for (const { index } of code.matchAll(
    /(?<!:set\s+(?:#'?|')?)(?:\((?:lambda|defun|defmacro|cl-defmethod|(?:with-)?eval-after-load)\s|#'|'\(|(?<=#s)\()/g,
  )) {
    if (index < copied) continue;
    kept += code.slice(copied, index);
    copied = skim(code, index).end;
  }
  return (kept + code.slice(copied)).replace(/:set\s+'/, ":set #'");
}

/** False for a definition of a function, and of a variable whose value is a constant. */
export function runsCode(form: Form): boolean {
  return RUNS_CODE.get(form) ?? RUNS_CODE.set(form, findWhetherRuns(form));
}

function findWhetherRuns(form: Form): boolean {
  const { head } = form;
  if (!head.startsWith("def") && !head.startsWith("cl-def")) return head !== "declare-function";
  if (FUNCTION_DEFINERS.has(head) || MACRO_DEFINERS.has(head)) return false;
  return !/^\(def(?:var|const|var-local)\s+[^\s()]+\s*(?:[)'"\d]|(?:nil|t)[\s)])/.test(form.text);
}

/** What evaluating a form, or calling the function that it defines, loads and calls. */
function runOf(form: Form): Run {
  const isFunction = FUNCTION_DEFINERS.has(form.head);
  const code = codeOf(form).slice(Number(isFunction));
  const parts: [awaited: string | undefined, code: string][] = [
    [undefined, ONLY_NAMING.test(form.head) ? "" : withoutFunctions(code)],
  ];
  for (const { 0: start, 1: symbol, 2: file, index } of code.matchAll(WAIT))
    parts.push([symbol ?? file, withoutFunctions(code.slice(index + start.length, skim(code, index).end))]);
  for (const { index } of code.matchAll(EARLY_HOOK)) parts.push([undefined, code.slice(index, skim(code, index).end)]);
  const [features, calls]: [string[], string[]] = [[], []];
  for (const [awaited, part] of parts) {
    const named = mentionsInCode(part);
    const advice = named.functions.includes("defadvice") ? ["advice"] : [];
    for (const feature of [...named.features, ...advice]) features.push(awaiting(awaited, feature));
    for (const name of named.functions)
      if (name.includes("-") && !primitive(name) && !SPECIAL_FORMS.has(name)) calls.push(awaiting(awaited, name));
  }
  // An option of a mode, copied among the autoloads with its `:initialize`, may turn that on.
  const { name } = form.words;
  if (name && form.head === "defcustom" && code.includes("custom-set-minor-mode") && isAutoloads(form.file.feature))
    calls.push(name);
  // A loader that is mapped over a list, or given a computed path.
  const listed =
    !isFunction && !ONLY_NAMING.test(form.head) && /\((?:mapc|dolist)\s[\s\S]*[(']require|\(load\s/.test(code)
      ? [...code.matchAll(/'\(([\w\s-]+)\)|"([\w-]+-loaddefs)/g)]
      : [];
  return {
    certain: listed.flatMap(([, , loaddefs]) => loaddefs ?? []),
    possible: [...listed.flatMap(([, names]) => (names ? words(names) : [])), ...features],
    calls,
  };
}

function findLoads(file: SourceFile): Loads {
  const [certain, possible, uncompiled, calls] = [
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
  ];
  const outline = writtenOutlineOf(file);
  const followed = new Set<Form>();
  const follow = (form: Form, depth: number, outer?: string): void => {
    const run = RUNS.get(form) ?? RUNS.set(form, runOf(form));
    for (const feature of run.certain) certain.add(feature);
    for (const feature of run.possible) possible.add(awaiting(outer, feature));
    for (const call of run.calls) {
      const [awaited = outer, name] = onceLoaded(call);
      const [own] = outline.formsAbout("function", name);
      const source = own?.head === "autoload" ? /"([\w/-]+)(?:\.el)?"/.exec(own.text)?.[1] : undefined;
      for (const macro of outline.formsAbout("macro", name))
        for (const feature of mentionsIn(macro).features) possible.add(awaiting(awaited, feature));
      if (source) possible.add(awaiting(awaited, source));
      else if (!own || !FUNCTION_DEFINERS.has(own.head)) calls.add(awaiting(awaited, name));
      else if (depth < OWN_CALL_DEPTH && !followed.has(own)) {
        // Another call of it may not have to wait.
        if (awaited === undefined) followed.add(own);
        follow(own, depth + 1, awaited);
      }
    }
  };
  for (const [, feature = ""] of file.text.matchAll(EXPANSION_TIME)) uncompiled.add(feature);
  for (const form of file.forms) {
    const { head, text } = form;
    if (form.chunk.inCookie || form.words.name?.endsWith("-map") || !runsCode(form)) continue;
    if (ONLY_NAMING.test(head)) {
      if (/after-load$|^add-hook$/.test(head)) follow(form, 0);
      continue;
    }
    const isPlain =
      /^(?:require|eval-and-compile)$/.test(head) &&
      !/\((?:if|when|unless) |\s(?:t|'no-?error|:no-?error)\)$/.test(text);
    for (const { kind, name } of writtenNamesOf(form)) {
      if (kind !== "requirement" || name === "?") continue;
      if (head === "eval-when-compile") uncompiled.add(name);
      else if (isPlain || name.endsWith("loaddefs")) certain.add(name);
    }
    if (head.endsWith("-require") && form.words.isQuoted && form.words.name) certain.add(form.words.name);
    if (head !== "eval-when-compile") follow(form, 0);
  }
  return {
    certain: [...certain],
    possible: [...possible].filter((feature) => !certain.has(feature)),
    uncompiled: [...uncompiled],
    calls: [...calls].filter((name) => !outline.defines("macro", onceLoaded(name)[1])),
  };
}

export function loadsOf(file: SourceFile): Loads {
  return LOADS.get(file) ?? LOADS.set(file, findLoads(file));
}
