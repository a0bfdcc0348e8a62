/** The features and functions that some code names, from its text alone. */
import { SYMBOL } from "../source/first-words";
import type { Form } from "../source/source-file";
import { skim } from "../syntax/skimmer";
import { detach } from "../syntax/text";

/** What a piece of code may load or call, whichever way it goes. */
export interface Mentions {
  /** One that ends in `*` stands for any with that start. */
  readonly features: readonly string[];
  readonly functions: readonly string[];
  /** It loads something that it computes. */
  readonly loadsUnnamed: boolean;
}

const CALLED = new RegExp(`(?:\\(|#')(${SYMBOL})(?:\\s+(?:'(${SYMBOL})|"(?:[^"\\s]*/)?([^"\\s]+?)(?:\\.el)?"))?`, "g");
const LOADERS = /^(?:load|load-library|load-file|(?:\w+-)?require(?:-with-check)?)$/;
const CALLERS = /^(?:funcall|apply|apply-partially|mapc|mapcar)$/;
/** As in `(require (intern (concat "ob-" language)))`. */
const COMPUTED_FEATURE = /\(require\s+\(intern\s+\((?:concat|format)\s+"([\w-]+-)/g;
const ASSIGNING =
  /\((setq(?:-default)?|setf|setopt|set(?:-default)?|customize-set-variable|add-to-list|push|cl-pushnew)\s/g;
const MOST_ARGUMENTS = 60;

/** The text without its comments and docstrings, whose examples are no code. */
export function codeOf({ text }: Form): string {
  let [code, copied] = ["", 0];
  const drop = (start: number, end: number): void => {
    code += text.slice(copied, start);
    copied = end;
  };
  skim(text, 0, text.length, { comment: drop, string: (start, end) => end - start > 40 && drop(start, end) });
  return detach(code + text.slice(copied));
}

export function mentionsIn(form: Form): Mentions {
  return mentionsInCode(codeOf(form));
}

export function mentionsInCode(code: string): Mentions {
  const [features, functions] = [new Set<string>(), new Set<string>()];
  let loadsUnnamed = false;
  for (const [, head = "", symbol, file] of code.matchAll(CALLED)) {
    const feature = symbol ?? file;
    if (symbol && CALLERS.test(head)) functions.add(symbol);
    if (!LOADERS.test(head)) functions.add(head);
    else if (feature) features.add(feature);
    else loadsUnnamed = true;
  }
  for (const [, prefix] of loadsUnnamed ? code.matchAll(COMPUTED_FEATURE) : []) features.add(`${prefix}*`);
  return { features: [...features], functions: [...functions], loadsUnnamed };
}

/** The variables that the form's code may set or add to. */
export function assignedIn(form: Form): string[] {
  const code = codeOf(form);
  const names = new Set<string>();
  for (const { 0: opening, 1: head = "", index } of code.matchAll(ASSIGNING)) {
    const isPairs = /^set(?:q|f|opt)/.test(head);
    const next = /[\s']*/y;
    next.lastIndex = index + opening.length;
    for (let place = 0; place < (isPairs ? MOST_ARGUMENTS : 2) && next.test(code); place++) {
      const start = next.lastIndex;
      if (start >= code.length || code[start] === ")") break;
      next.lastIndex = skim(code, start).end;
      const isName = code[start] !== "(" && place % 2 === Number(head.includes("push"));
      if (isName) names.add(detach(code.slice(start, next.lastIndex)));
    }
  }
  return [...names];
}
