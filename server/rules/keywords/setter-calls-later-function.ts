import { hasKeyword } from "../../effects/declarations";
import { DEFAULT_INITIALIZER, INITIALIZERS } from "../../emacs/initializers";
import { certainNeeds } from "../../lisp/certain";
import { bindParameters, parameterNames, viewFunction } from "../../lisp/functions";
import { offsetOf } from "../../lisp/names";
import type { Scope } from "../../lisp/scope";
import { type Datum, isName, isNil, makeSymbol, makeUnknown, type Sym, symbolName } from "../../syntax/datum";
import { match } from "../../types/match";
import { Option } from "../../types/option";
import { appendKeyword } from "../fixes";
import { definedAt } from "../related";
import { defineRule } from "../rule";

export const setterCallsLaterFunction = defineRule({
  code: "setter-calls-later-function",
  severity: "error",
  doc: {
    what: "Finds a `:set` function that runs while the file loads and needs a function defined further down.",
    why: "`defcustom` calls the setter at once, so loading signals void-function.",
    bad: `(defcustom my-width 40 "Width." :type 'integer\n  :set (lambda (symbol value) (set-default symbol value) (my-redraw)))\n(defun my-redraw () (redisplay))`,
    good: `(defun my-redraw () (redisplay))\n(defcustom my-width 40 "Width." :type 'integer\n  :set (lambda (symbol value) (set-default symbol value) (my-redraw)))`,
  },
  argument({ declaration, keyword, value }, { scope, form, text, report }) {
    const { call, kind } = declaration;
    if (keyword.name !== ":set" || kind !== "option" || !form || call.context.after.length > 0) return;
    const option = new Option(declaration, scope);
    const initializer = option.argument(":initialize");
    if (!INITIALIZERS.get(initializer ? (symbolName(initializer) ?? "") : DEFAULT_INITIALIZER)?.setsAtLoad) return;
    const searchWith = (given: Datum | undefined): { name: string; via: Sym } | undefined => {
      const search = new LaterFunctionSearch(offsetOf({ form, call }), scope);
      return isName(value) ? search.from(value, [undefined, given]) : search.inside(value, [undefined, given]);
    };
    const always = searchWith(option.default());
    // A value that the user has set beforehand goes through the setter too.
    const other = makeSymbol(isNil(option.default()) ? "t" : "nil", value);
    const type = option.type();
    const found =
      always ?? (other.name === "t" || (type && match(type, other).verdict === true) ? searchWith(other) : undefined);
    // Nobody has changed an option by the time that Emacs is built.
    if (!found || (!always && scope.isPreloaded(scope.file))) return;
    const edits = [appendKeyword(text, declaration, ":initialize #'custom-initialize-default")];
    const fix = hasKeyword(declaration, ":initialize")
      ? undefined
      : { title: "Do not call the setter on loading", edits };
    const isWrittenHere = value.kind === "unknown" && value.lambda?.start === value.start;
    report(
      isWrittenHere ? found.via : value,
      `The setter runs on loading, before \`${found.name}\` is defined further down; loading signals void-function${always ? "" : " for a user who has changed the option"}.`,
      {
        fix,
        severity: always ? "error" : "warning",
        related: scope
          .local("function", found.name)
          .slice(0, 1)
          .map((callee) => definedAt(callee, "It is defined here.")),
      },
    );
  },
});

class LaterFunctionSearch {
  readonly #seen = new Set<string>();

  constructor(
    private readonly offset: number,
    private readonly scope: Scope,
  ) {}

  from(callee: Sym, args: readonly (Datum | undefined)[] = []): { name: string; via: Sym } | undefined {
    const definitions = this.#seen.has(callee.name) ? [] : this.scope.local("function", callee.name);
    this.#seen.add(callee.name);
    if (definitions.length === 0) return undefined;
    const isLater = definitions.every(
      (definition) => offsetOf(definition) > this.offset && !definition.form.chunk.autoloaded,
    );
    const name = isLater ? callee.name : this.inside(callee, args)?.name;
    return name === undefined ? undefined : { name, via: callee };
  }

  inside(callee: Datum, args: readonly (Datum | undefined)[]): { name: string; via: Sym } | undefined {
    const code = viewFunction(callee, this.scope)?.code;
    if (!code) return undefined;
    const bindings = bindParameters(
      code,
      parameterNames(code.parameters).map((_, index) => args[index] ?? makeUnknown(callee)),
      callee,
    );
    for (const { kind, symbol } of certainNeeds(code.body, this.scope, bindings)) {
      const found = kind === "function" ? this.from(symbol) : undefined;
      if (found) return found;
    }
    return undefined;
  }
}
