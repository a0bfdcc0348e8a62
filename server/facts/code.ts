/** What the definition of a function or an option may call and load. */
import { keyOf } from "../lisp/changes";
import type { NameKind } from "../lisp/names";
import { libraryAt } from "../source/language";
import type { Form } from "../source/source-file";
import { Slot } from "../syntax/memo";
import { defineFact } from "./fact";
import { assignedIn, type Mentions, mentionsIn } from "./mentions";

/** What we need of a defining form. */
export interface Code {
  readonly mentions: Mentions;
  readonly feature: string;
  readonly library: string;
  /** A mode's turn-on function, a setter and a hook's function stand as bare or quoted symbols. */
  readonly ownSymbols: readonly string[];
  /** The variables whose functions it may call, as a hook's are. */
  readonly runs: readonly string[];
  readonly hasSetter: boolean;
  readonly isGlobalized: boolean;
  /** The variables that it may set. */
  readonly assigns: readonly string[];
}

const LOOPED = /(?<=\(dolist \([\w-]{1,40} |\(run-hooks ')[\w]+-[\w-]+/g;

function readCode(form: Form): Code {
  const { file, text } = form;
  const { feature } = file;
  const symbols = text.match(/(?<=[\s'])[\w-]+-[\w-]+(?=[\s)])/g) ?? [];
  return {
    mentions: mentionsIn(form),
    feature,
    library: libraryAt(file.path),
    ownSymbols: [...new Set(symbols.filter((name) => name.startsWith(feature)))],
    runs: /\((?:funcall|apply|run-hooks)\s/.test(text) ? [...new Set(text.match(LOOPED))] : [],
    hasSetter: /:set\s|^\(define-/.test(text),
    isGlobalized: /^\(define-global/.test(text),
    assigns: assignedIn(form),
  };
}

const CODE = new Slot<Code>();

/** That of the file's forms that define a name, without those that only autoload it. */
export const codeDefining = defineFact(
  "code",
  ({ file, world, dependencies }, kind: NameKind, name: string): Code[] => {
    dependencies.add(keyOf({ kind, name }));
    return world
      .outlineOf(file)
      .formsAbout(kind, name)
      .filter(({ head }) => head !== "autoload")
      .map((form) => CODE.get(form) ?? CODE.set(form, readCode(form)));
  },
);
