/** What loading a library loads, from its text alone. */
import { writtenOutlineOf } from "../effects/outline";
import { writtenNamesOf } from "../effects/written-names";
import { primitive } from "../emacs/stock";
import { codeOf, mentionsInCode } from "../facts/mentions";
import { FUNCTION_DEFINERS, MACRO_DEFINERS, SPECIAL_FORMS } from "../lisp/special-forms";
import type { Form, SourceFile } from "../source/source-file";
import { Slot } from "../syntax/memo";
import { skim } from "../syntax/skimmer";
import { words } from "../syntax/text";

export interface Loads {
  readonly certain: readonly string[];
  /** Under a condition, or through a function that it calls. */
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
const RUNS_CODE = new Slot<boolean>();
const RUNS = new Slot<Run>();
const LOADS = new Slot<Loads>();
/** The code without the functions that it makes or names, other than a setter, which `defcustom` calls at once. */
function withoutFunctions(code: string): string {
  let [kept, copied] = ["", 0];
  for (const { index } of code.matchAll(
    /(?<!:set\s+(?:#')?)(?:\((?:lambda|defun|defmacro|cl-defmethod|(?:with-)?eval-after-load)\s|#'|'\(|(?<=#s)\()/g,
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
  const { features, functions } = mentionsInCode(withoutFunctions(code));
  // A loader that is mapped over a list, or given a computed path.
  const listed =
    !isFunction && /\((?:mapc|dolist)\s[\s\S]*[(']require|\(load\s/.test(code)
      ? [...code.matchAll(/'\(([\w\s-]+)\)|"([\w-]+-loaddefs)/g)]
      : [];
  return {
    certain: listed.flatMap(([, , loaddefs]) => loaddefs ?? []),
    possible: [...listed.flatMap(([, names]) => (names ? words(names) : [])), ...features],
    calls: functions.filter((name) => name.includes("-") && !primitive(name) && !SPECIAL_FORMS.has(name)),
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
  const follow = (form: Form, depth: number): void => {
    const run = RUNS.get(form) ?? RUNS.set(form, runOf(form));
    for (const feature of run.certain) certain.add(feature);
    for (const feature of run.possible) possible.add(feature);
    for (const name of run.calls) {
      const [own] = outline.formsAbout("function", name);
      if (!own || !FUNCTION_DEFINERS.has(own.head)) calls.add(name);
      else if (depth < OWN_CALL_DEPTH && !followed.has(own)) {
        followed.add(own);
        follow(own, depth + 1);
      }
    }
  };
  for (const form of file.forms) {
    const { head, text } = form;
    if (form.chunk.inCookie || ONLY_NAMING.test(head) || form.words.name?.endsWith("-map") || !runsCode(form)) continue;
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
    calls: [...calls].filter((name) => !outline.defines("macro", name)),
  };
}

export function loadsOf(file: SourceFile): Loads {
  return LOADS.get(file) ?? LOADS.set(file, findLoads(file));
}
