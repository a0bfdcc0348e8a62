/** The calls that load an Org file as Lisp, so that every Lisp block of it counts. */
import { type Datum, headName, itemsOf, mentions, stringsIn, symbolName, walk } from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import type { Form, SourceFile } from "../source-file";

/** No path is worked out: the strings that go into the call tell the file well enough. */
export interface Loader {
  readonly strings: readonly string[];
  /** It takes the files that it finds in a folder. */
  readonly listsFolder: boolean;
  /** The Lisp file that it names for the blocks to go to. */
  readonly target?: string;
}

export const LOADING_ORG = wordSet("org-babel-load-file literate-elisp-load literate-elisp-load-file");
const TANGLING = "org-babel-tangle-file";
const MAY_LOAD = /org-babel-(?:load|tangle)-file|literate-elisp-load|\(doom!/g;
const LISTING = wordSet("directory-files directory-files-recursively file-expand-wildcards");

/** The forms that give values to the form's variables, and those that call it if it is a function. */
function relatedForms(form: Form, names: ReadonlySet<string>): Datum[] {
  const own = form.head === "defun" ? form.words.name : undefined;
  const { file } = form;
  const callers = new Set(own ? file.formsWith(own) : []);
  const related = file.forms.filter((other) => {
    const gives = names.has(other.words.name ?? "") && /^(?:defvar|defconst|defcustom|setq)$/.test(other.head);
    const calls = other !== form && callers.has(other);
    return gives || calls;
  });
  return related.flatMap(({ datum }) => datum ?? []);
}

function loadersIn(form: Form, whole: Datum): Loader[] {
  if (form.head === "doom!")
    return mentions(whole, "literate") ? [{ strings: ["config.org"], listsFolder: false }] : [];
  const names = new Set<string>();
  const calls: Datum[] = [];
  walk(whole, (datum) => {
    if (datum.kind === "symbol") names.add(datum.name);
    const [head, ...args] = itemsOf(datum);
    const isMapped =
      /^(?:mapc|mapcar|seq-do)$/.test(symbolName(head) ?? "") && LOADING_ORG.has(symbolName(itemsOf(args[0])[1]) ?? "");
    if (isMapped || LOADING_ORG.has(headName(datum) ?? "") || (headName(datum) === TANGLING && args.length > 1))
      calls.push(datum);
  });
  return calls.map((call) => {
    const isNamed = stringsIn(call).some((string) => /\w\.org$/.test(string));
    const sources = isNamed ? [call] : [whole, ...relatedForms(form, names)];
    const strings = sources.flatMap(stringsIn);
    const listsFolder = sources.some((source) => [...LISTING].some((name) => mentions(source, name)));
    const target = headName(call) === TANGLING ? strings.find((string) => /\w\.el$/.test(string)) : undefined;
    return { strings, listsFolder, target };
  });
}

export function loadersOf(file: SourceFile): Loader[] {
  return file.formsMatching(MAY_LOAD).flatMap((form) => {
    const counts = form.standing.defines !== "never" && !form.standing.isExample;
    return counts && form.datum ? loadersIn(form, form.datum) : [];
  });
}
