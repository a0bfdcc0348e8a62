import { newestRelease } from "../../effects/served-releases";
import {
  clauseAttributes,
  DISPLAY_CONDITIONS,
  FACE_ATTRIBUTES,
  type FaceValue,
  isColor,
  NEUTRAL_FACE_VALUES,
  NIL_COLOR_QUIET_UNTIL,
} from "../../emacs/faces";
import { isStillSo } from "../../emacs/releases";
import { didYouMean, soleNearest } from "../../emacs/spelling";
import { STOCK } from "../../emacs/stock";
import type { Context } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { fileHas } from "../../names/appearances";
import { isUnboundSymbol } from "../../names/kinds";
import {
  argumentOf,
  type Datum,
  elements,
  headName,
  isKeyword,
  isName,
  isNil,
  isNumber,
  itemsOf,
  mentions,
  pairs,
  quoted,
  symbolName,
} from "../../syntax/datum";
import { listOf } from "../../syntax/phrases";
import { brief, printString } from "../../syntax/printer";
import { insert } from "../../syntax/text";
import { isMismatch } from "../../types/verdict";
import { addQuote, quoteData, removeQuote, rewrite, rewriteAsData, safe } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";
import { STRAY_COMMA } from "../types/missing-backquote";
import { isWellShaped } from "./bad-face-spec";

export const badFaceAttribute = defineRule({
  code: "bad-face-attribute",
  severity: "error",
  doc: {
    what: "Checks the names and values of the attributes in a face spec, and in `set-face-attribute` and its kin. In an option's value, finds a quote inside a list of attributes.",
    why: "A bad value makes loading fail on the displays that the clause is for, and an unknown attribute is silently dropped.",
    bad: `(defface my-face '((t :weight blod)) "Face.")`,
    good: `(defface my-face '((t :weight bold)) "Face.")`,
  },
  faceSpec(spec, check) {
    for (const clause of isWellShaped(spec) ? itemsOf(spec) : []) {
      // A clause whose display is wrong has its own finding.
      const [display] = itemsOf(clause);
      if (isKeyword(display) || DISPLAY_CONDITIONS.has(headName(display) ?? "")) continue;
      for (const [key, value] of pairs(clauseAttributes(clause) ?? [])) {
        if (!checkAttribute(key, value, clause, check)) break;
      }
    }
  },
  value({ value, verdict }, { scope, text, report }) {
    for (const [key, given] of isMismatch(verdict) ? [] : attributesWithin(value, scope)) {
      const inner = quoted(given);
      if (!given || given.computed || !isName(inner)) continue;
      report(given, `The value is quoted already, so \`${brief(key)}\` gets a list and not \`${inner.name}\`.`, {
        severity: "warning",
        fix: removeQuote(text, given, inner),
      });
    }
  },
  face({ name, attributes, spec, context, call }, check) {
    const { scope } = check;
    if (attributes && isKeyword(call.args[1]) && attributes[0] === call.args[2]) {
      check.report(call.args[1], "The frame comes before the attributes, so Emacs signals an error; nil means all.", {
        fix: call.args[1].computed
          ? undefined
          : { title: "Add nil", isSafe: true, edits: [insert(call.args[1].start, "nil ")] },
      });
      return;
    }
    const given = pairs(attributes ?? []);
    for (const [key, expression] of given) if (!checkArgument(key, expression, context, check)) break;
    if (name.name !== "default") return;
    const values = given.map(([key, value]) => [key, value && evaluate(value, scope, context)] as const);
    const clauses = itemsOf(spec && evaluate(spec, scope, context));
    for (const [key, value] of [...values, ...clauses.flatMap((clause) => pairs(clauseAttributes(clause) ?? []))])
      if (symbolName(key) === ":height" && value) checkDefaultHeight(value, check);
  },
});

/** Of each anonymous face in some data, which may follow a key as in `("TODO" :weight bold)`. */
function attributesWithin(data: Datum, scope: Scope): [Datum, Datum | undefined][] {
  const items = data.kind === "list" ? data.items : [];
  // Some options hold code.
  if (isName(items[0]) && (scope.isFunction(items[0].name) !== undefined || items[0].name === "`")) return [];
  const given = pairs(items.slice(isKeyword(items[0]) ? 0 : 1));
  const isFace = given.length > 0 && given.every(([key]) => FACE_ATTRIBUTES.has(symbolName(key) ?? ""));
  const isEvidentlyFace =
    isFace && given.some(([key]) => !/^:(?:width|height|inherit|font)$/.test(symbolName(key) ?? ""));
  return isEvidentlyFace ? given : items.flatMap((item) => attributesWithin(item, scope));
}

/** As an argument of a call, which Emacs is stricter about than about a spec. Returns false when out of step. */
function checkArgument(key: Datum, expression: Datum | undefined, context: Context, check: Check): boolean {
  const { scope, report } = check;
  const attribute = FACE_ATTRIBUTES.get(symbolName(key) ?? "");
  const value = expression && evaluate(expression, scope, context);
  if (!attribute) {
    const written = evaluate(key, scope, context);
    if (written.kind === "unknown" || FACE_ATTRIBUTES.has(symbolName(written) ?? "")) return true;
    const suggestion = soleNearest(symbolName(written) ?? "", fittingAttributes(value, key), 2);
    report(key, `\`${brief(written)}\` is no face attribute, so Emacs signals an error.${didYouMean(suggestion)}`, {
      fix: rewrite(key, suggestion),
    });
    return isKeyword(key);
  }
  if (!expression || !value || FACE_ATTRIBUTES.has(symbolName(expression) ?? "")) {
    report(key, `\`${attribute.name}\` has no value.`, { severity: expression ? "error" : "warning" });
    return false;
  }
  const words = [...attribute.symbols, ...(attribute.synonyms ?? []), ...NEUTRAL_FACE_VALUES];
  const isMeantAsData = (name: string): boolean =>
    words.includes(name) || (attribute.takes === "face" && scope.has("face", name) && !scope.has("variable", name));
  if (
    isName(expression) &&
    context.atLoad &&
    isMeantAsData(expression.name) &&
    isUnboundSymbol(expression, context, scope)
  ) {
    report(expression, `Without a quote \`${expression.name}\` is a variable, so Emacs signals an error.`, {
      fix: safe(addQuote(expression)),
    });
  } else if (isKeyword(itemsOf(expression)[0])) {
    report(expression, "Without a quote this list is a call, so Emacs signals an error.", {
      fix: quoteData(expression),
    });
  } else if (!isName(expression) || !isNil(value)) {
    // A variable that starts as nil is there to be set.
    checkValue(attribute.name, attribute, value, check, value === expression);
  }
  return true;
}

/** Below this, in tenths of a point, no text can be read. */
const SMALLEST_HEIGHT = 36;

function checkDefaultHeight(height: Datum, { report }: Check): void {
  if (!isNumber(height) || height.value <= 0) return;
  const points = Number(height.value);
  const fix = points >= 6 && points < SMALLEST_HEIGHT ? rewrite(height, String(Math.round(points * 10))) : undefined;
  if (height.kind === "float")
    report(height, "The `default` face takes an integer, in tenths of a point; with a float, Emacs signals an error.", {
      fix,
    });
  else if (points < SMALLEST_HEIGHT)
    report(height, `\`:height\` counts tenths of a point, so this text is ${points / 10} points high.`, {
      severity: "warning",
      fix,
    });
}

/** Returns false once the keys and values are out of step. */
function checkAttribute(key: Datum, value: Datum | undefined, clause: Datum, check: Check): boolean {
  const name = symbolName(key);
  const attribute = FACE_ATTRIBUTES.get(name ?? "");
  if (key.kind === "unknown" || (!value && clause.kind === "list" && clause.tail)) return false;
  if (attribute && value && !(isKeyword(value) && FACE_ATTRIBUTES.has(value.name)))
    checkValue(attribute.name, attribute, value, check);
  else if (attribute)
    check.report(key, `\`${name}\` has no value.`, { severity: itemsOf(clause).length === 2 ? "error" : "warning" });
  else if (isKeyword(key) || (isName(key) && FACE_ATTRIBUTES.has(`:${key.name}`))) {
    if (value && isReadByPackage(key.name, check.scope)) {
      check.report(key, `\`${name}\` is no face attribute: Emacs drops it, and only the saved spec keeps it.`, {
        severity: "information",
      });
      return true;
    }
    const suggestion = soleNearest(key.name, fittingAttributes(value, clause), 2);
    check.report(key, `\`${name}\` is no face attribute, and Emacs drops it.${didYouMean(suggestion)}`, {
      severity: "warning",
      fix: rewrite(key, suggestion),
    });
    return true;
  } else if (!isNil(key) || value)
    check.report(key, "An attribute's keyword belongs here; Emacs drops this and what follows it.", {
      severity: "warning",
    });
  return attribute !== undefined && value !== undefined && !isKeyword(value);
}

/** The file looks the keyword up, so it is a property of the package's own. */
function isReadByPackage(keyword: string, scope: Scope): boolean {
  // As the last argument of a call, it cannot be the key of a spec.
  return fileHas(keyword, scope, ({ before = "", isLast }) => isLast || /^(?:memq|member|eq)$/.test(before));
}

/** The attributes that the clause lacks and that could take this value. */
function fittingAttributes(value: Datum | undefined, clause: Datum): string[] {
  const fits = ({ symbols, synonyms = [], accepts, takes, properties }: FaceValue): boolean =>
    !value ||
    value.kind === "unknown" ||
    takes === "anything" ||
    (takes === "face" && isFaceList(value)) ||
    (properties !== undefined && value.kind === "list") ||
    [...symbols, ...synonyms, ...NEUTRAL_FACE_VALUES].includes(symbolName(value) ?? "") ||
    (value.kind !== "symbol" && accepts?.(value) === true);
  return [...FACE_ATTRIBUTES.values()]
    .filter((attribute) => fits(attribute) && !mentions(clause, attribute.name))
    .map(({ name }) => name);
}

/** `isArgument`: the value is written as an argument of a call, where a symbol needs a quote. */
function checkValue(name: string, allowed: FaceValue, value: Datum, check: Check, isArgument = false): void {
  const write = (data: string | undefined): Fix | undefined =>
    isArgument && /^(?!t$|nil$)[a-z]/.test(data ?? "") ? rewrite(value, `'${data}`) : rewriteAsData(value, data, check);
  const { text, report } = check;
  const symbol = symbolName(value);
  const inner = quoted(value);
  const isAttribute = FACE_ATTRIBUTES.get(name) === allowed;
  if (
    value.kind === "unknown" ||
    allowed.takes === "anything" ||
    (isAttribute && NEUTRAL_FACE_VALUES.includes(symbol ?? ""))
  )
    return;
  if (allowed.symbols.includes(symbol ?? "") || allowed.synonyms?.includes(symbol ?? "")) return;
  if (inner) {
    // Emacs takes any list for a line, so the face may look different without the quote.
    const isTolerated =
      allowed.lenient || (allowed.symbols.includes("t") && allowed.takes === "color" && name !== ":box");
    const severity = allowed.takes === "face" || allowed.lenient ? "warning" : "error";
    report(value, `The spec is quoted already, so \`${name}\` gets a list and not \`${brief(inner)}\`.`, {
      severity,
      fix: safe(removeQuote(text, value, inner), !isTolerated),
    });
  } else if (argumentOf(value, ",")) report(value, STRAY_COMMA);
  else if (isAttribute && allowed.takes === "color" && isNil(value)) {
    if (mayBeTolerated(NIL_COLOR_QUIET_UNTIL, check)) return;
    report(value, `nil is no color, and Emacs logs a warning; \`unspecified\` leaves \`${name}\` alone.`, {
      severity: "warning",
      fix: safe(write("unspecified")),
    });
  } else if (allowed.properties && isKeyword(itemsOf(value)[0])) checkProperties(name, allowed, value, check);
  else if (allowed.takes === "color" && value.kind === "string" && value.value !== "") checkColor(value, check);
  else if (allowed.takes === "face" && symbol === "t") {
    report(value, "t is no face, so nothing is inherited, and code that follows `:inherit` signals an error.", {
      severity: "warning",
    });
  } else if (!(allowed.takes === "face" ? isFaceList(value) : allowed.accepts?.(value))) {
    const written = value.kind === "string" ? value.value : (symbol ?? "");
    const suggestion = allowed.symbols.includes(written)
      ? written
      : soleNearest(written, allowed.symbols, written.length > 3 ? 2 : 0);
    const retyped =
      allowed.takes === "face" && value.kind === "string" && check.scope.has("face", written)
        ? written
        : allowed.takes === "color" && isColor(written)
          ? printString(written)
          : undefined;
    const wants = listOf([...allowed.symbols, ...(allowed.others ? [allowed.others] : [])], "or", 6);
    const outcome = allowed.lenient ? "Emacs ignores this" : "with this, Emacs signals an error";
    report(value, `\`${name}\` takes ${wants}; ${outcome}.`, {
      severity: allowed.lenient ? "warning" : "error",
      fix: write(suggestion ?? retyped),
    });
  }
}

function mayBeTolerated(until: number | undefined, { scope }: Check): boolean {
  return until !== undefined && isStillSo(until, newestRelease(scope)) !== false;
}

function isFaceList(value: Datum): boolean {
  return (value.kind === "list" ? value.items : [value]).every(
    (face) => symbolName(face) !== undefined || face.kind === "unknown",
  );
}

function checkProperties(
  name: string,
  { properties, rejectsOtherProperties, uncheckedUntil }: FaceValue,
  list: Datum,
  check: Check,
): void {
  if (mayBeTolerated(uncheckedUntil, check)) return;
  for (const [key, value] of pairs(elements(list) ?? [])) {
    const property = properties?.get(symbolName(key) ?? "");
    if (property && value) checkValue(symbolName(key) ?? "", property, value, check);
    if (property || !isKeyword(key)) continue;
    const known = [...(properties?.keys() ?? [])];
    const outcome = rejectsOtherProperties ? "signals an error" : "ignores this";
    const fix = rewrite(key, soleNearest(key.name, known, 2));
    check.report(key, `\`${name}\` has the properties ${listOf(known, "and")}; Emacs ${outcome}.`, {
      severity: rejectsOtherProperties ? "error" : "warning",
      fix,
    });
  }
}

function checkColor(color: Datum & { kind: "string" }, { report }: Check): void {
  if (isColor(color.value) !== false) return;
  const suggestion = /^[0-9a-f]{6}$/i.test(color.value)
    ? `#${color.value}`
    : soleNearest(color.value.toLowerCase(), STOCK.colors.names());
  const message = `Emacs knows no color ${brief(color)}, and shows the default one instead.${didYouMean(suggestion)}`;
  report(color, message, { severity: "warning", fix: rewrite(color, suggestion && printString(suggestion)) });
}
