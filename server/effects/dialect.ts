/** A dialect: a family of forms, each with a reader that turns a call into effects. */
import type { DialectKeyword } from "../emacs/topic";
import type { Call } from "../lisp/context";
import { FUNCTION_DEFINERS } from "../lisp/special-forms";
import { byWords } from "../syntax/text";
import type { Emitter } from "./emitter";

export type ReadCall = (call: Call, emit: Emitter) => void;

/** A key holds one head, or several with spaces between them. */
type Readers = Readonly<Record<string, ReadCall>>;

export interface Dialect {
  /** Their arguments are evaluated, so the walker visits them all. */
  readonly functions?: Readers;
  /** The reader says which arguments are code. */
  readonly macros?: Readers;
  /** The features that define its forms. A definition elsewhere is someone's own. Without it, the dialect always wins. */
  readonly home?: RegExp;
  /** A file that uses it at top level is someone's configuration, unless it has a package's headers. */
  readonly configures?: boolean;
  /** The keywords that follow the first argument of its forms, for completion and hover. */
  readonly keywords?: ReadonlyMap<string, DialectKeyword>;
}

export interface KnownForm {
  readonly read: ReadCall;
  readonly isMacro: boolean;
  readonly home: RegExp | undefined;
  readonly configures: boolean;
  readonly keywords: Dialect["keywords"];
}

/** Someone's own function may have the name of a dialect's macro. */
function unlessFunction(read: ReadCall, home: RegExp): ReadCall {
  return (call, emit) => {
    const [own] = emit.scope?.definitions("function", call.head, ["workspace"]) ?? [];
    if (own && FUNCTION_DEFINERS.has(own.call.head) && !home.test(own.form.file.feature)) emit.run(call.args);
    else read(call, emit);
  };
}

export function defineDialect({
  functions = {},
  macros = {},
  home,
  configures = false,
  keywords,
}: Dialect): [head: string, KnownForm][] {
  const forms = (readers: Readers, isMacro: boolean): [string, KnownForm][] =>
    byWords(readers).map(([head, read]) => [
      head,
      { read: isMacro && home ? unlessFunction(read, home) : read, isMacro, home, configures, keywords },
    ]);
  return [...forms(functions, false), ...forms(macros, true)];
}
