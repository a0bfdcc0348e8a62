import { keywordValue } from "../../effects/declarations";
import { evaluate } from "../../lisp/evaluate";
import { argumentOf, type Datum, equal, isName, itemsOf, type Sym, symbolName, walk } from "../../syntax/datum";
import { type Edit, insert, replace } from "../../syntax/text";
import type { Type } from "../../types/type";
import { isMismatch } from "../../types/verdict";
import { defineRule, type Fix, type TypedValue } from "../rule";

export const STRAY_COMMA = "A comma only works under a backquote; under this quote nothing is evaluated.";

export const missingBackquote = defineRule({
  code: "missing-backquote",
  severity: "warning",
  doc: {
    what: "Finds a comma or a variable inside a type that is quoted where it needed a backquote.",
    why: "Nothing under a plain quote is evaluated, so the type holds the variable's name and not its value.",
    bad: `(defconst my-usual 40)\n(defcustom my-width 40 "Width." :type '(choice (const ,my-usual) string))`,
    good: `(defconst my-usual 40)\n(defcustom my-width 40 "Width." :type \`(choice (const ,my-usual) string))`,
  },
  argument({ keyword, expression }, { report }) {
    const comma =
      keyword.argument === "type" || keyword.argument === "link" || keyword.argument === "list"
        ? strayComma(expression)
        : undefined;
    if (comma)
      report(comma, STRAY_COMMA, {
        fix: useBackquote(expression, []),
      });
  },
  type({ type, declaration }, { report }) {
    const variable = variableHoldingType(type);
    const expression = keywordValue(declaration, ":type");
    if (!variable || !expression) return;
    const fix =
      argumentOf(expression, "quote") === variable
        ? { title: "Remove the quote", edits: [replace(expression, variable.name)] }
        : unquote(expression, variable);
    report(
      variable,
      `\`${variable.name}\` is a variable, and under a quote it is taken for a type's name; Customize signals an error.`,
      { severity: "error", fix },
    );
  },
  value(typed, { report }) {
    const variable = variableInConst(typed);
    const expression = typed.declaration && keywordValue(typed.declaration, ":type");
    if (!variable || !expression) return;
    report(
      variable,
      `This matches the symbol \`${variable.name}\`, not the variable's value, so the default does not fit.`,
      { fix: unquote(expression, variable) },
    );
  },
});

/** A comma under the plain quote of `expression`. */
export function strayComma(expression: Datum | undefined): Datum | undefined {
  let found: Datum | undefined;
  const data = argumentOf(expression, "quote");
  if (!data) return undefined;
  walk(data, (datum) => {
    // `(a . ,b)` reads as a list with the comma among its items.
    found ??= itemsOf(datum).find((item) => item.computed && /^,@?$/.test(symbolName(item) ?? ""));
    return !found && !argumentOf(datum, "`");
  });
  return found;
}

/** Never safe: code that was never run begins to run. */
export function useBackquote(expression: Datum, more: readonly Edit[]): Fix | undefined {
  const [quote] = itemsOf(expression);
  if (!quote?.computed || !["quote", "`"].includes(symbolName(quote) ?? "")) return undefined;
  return { title: "Use a backquote", edits: [replace(quote, "`"), ...more] };
}

function unquote(expression: Datum, variable: Sym): Fix | undefined {
  return variable.computed ? undefined : useBackquote(expression, [insert(variable.start, ",")]);
}

/** A name in a type's place that is no type, but a variable of the file that holds one. */
export function variableHoldingType({ source, widget, scope }: Type): Sym | undefined {
  if (!isName(source) || widget || scope.has("widget", source.name)) return undefined;
  return scope.local("variable", source.name).length > 0 && evaluate(source, scope).kind === "list"
    ? source
    : undefined;
}

/** The variable in a `const` whose value, had it been evaluated, would have fitted the default. */
export function variableInConst({ type, verdict, setting, entry, expression }: TypedValue): Sym | undefined {
  if (!isMismatch(verdict) || setting || entry) return undefined;
  const constants = type
    .written()
    .flatMap((part) => (part.matching() === "const" && isName(part.value) ? [part.value] : []));
  const isMeant = (name: Sym): boolean =>
    name.name === symbolName(expression) ||
    (type.scope.local("variable", name.name).length > 0 && equal(evaluate(name, type.scope), verdict.value) === true);
  return constants.find(isMeant);
}
