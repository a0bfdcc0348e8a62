/** A mismatch in words, and the values that may have been meant. */
import { respellKeys } from "../emacs/key-spelling";
import { describeKeys, isValidKey, keyWords, rawEvents } from "../emacs/keys";
import { checkRegexp } from "../emacs/regexp";
import { soleNearest } from "../emacs/spelling";
import { STOCK } from "../emacs/stock";
import { type Datum, isName, isNumber, makeList, possibleValues, quoted, type Span, type Str } from "../syntax/datum";
import { spanInString } from "../syntax/escapes";
import { brief } from "../syntax/printer";
import { alternativesOf } from "./describe";
import type { Type } from "./type";
import type { Mismatch } from "./verdict";
import { inWords } from "./wording";

function name(value: Datum): string {
  if (value.kind !== "unknown") return `\`${brief(value, 36)}\``;
  return value.alternatives
    ? "any value that this can give"
    : `a ${value.shape ?? "value"}`.replace("a integer", "an integer");
}

/** `whole` is the value that was matched. `sample` is one that is right, from which an example may be taken. */
export function explain(
  { value, expected, reason }: Mismatch,
  whole: Datum,
  sample?: Datum,
): { span: Span; problem: string } {
  const wanted = inWords(expected, sample);
  const isBranch =
    whole.kind === "unknown" && possibleValues(whole).length > 1 && possibleValues(whole).includes(value);
  if (isBranch) return { span: whole, problem: `expected ${wanted}, and no branch gives that` };
  if (reason === "missing") return { span: value, problem: `this list lacks ${wanted}` };
  if (reason === "extra") {
    const members = expected.flatMap((type) => (type.matching() === "set" ? type.children() : []));
    const rest = members.length > 0 ? `; the list takes ${inWords(members)}, each once` : "";
    return { span: value, problem: `${name(value)} is one element too many${rest}` };
  }
  if (reason === "syntax" && value.kind === "string") return explainSyntax(value, expected[0]);
  return { span: value, problem: `expected ${wanted}, not ${name(value)}` };
}

function explainSyntax(value: Str, type: Type | undefined): { span: Span; problem: string } {
  const error = type?.widget?.syntax === "regexp" ? checkRegexp(value.value).error : undefined;
  if (error) return { span: spanInString(value, error), problem: `the regexp is invalid, as ${error.message}` };
  const problem =
    type?.widget?.syntax === "key"
      ? 'is not in the notation of `key-valid-p`, such as "C-c x"'
      : "is no color name or #RRGGBB";
  return { span: value, problem: `${name(value)} ${problem}` };
}

/** What was probably meant in place of the wrong part. */
export function nearValues({ value, expected }: Mismatch): Datum[] {
  const types = expected.flatMap((type) => alternativesOf(type));
  const string = (text: string | undefined): Datum[] =>
    text === undefined ? [] : [{ kind: "string", value: text, start: 0, end: 0 }];
  const symbol = (text: string | undefined): Datum[] =>
    text === undefined ? [] : [{ kind: "symbol", name: text, start: 0, end: 0 }];
  const constants = types.flatMap(({ value: constant }) => (isName(constant) ? [constant.name] : []));
  const inner = quoted(value);
  if (inner) return [inner];
  if (isName(value))
    return [...symbol(soleNearest(value.name, constants, value.name.length > 5 ? 2 : 1)), makeList([value], value)];
  // Code that works with a number or a symbol would break on a string, so neither is put in quotes.
  if (isNumber(value)) return [{ ...value, kind: "float", value: Number(value.value) }];
  if (value.kind === "vector") return string(rawEvents(value) && describeKeys(rawEvents(value) ?? []));
  if (value.kind !== "string") return [];
  const syntax = types.find((type) => type.widget?.syntax === "key" || type.widget?.syntax === "color")?.widget?.syntax;
  if (syntax === "color") return string(soleNearest(value.value.toLowerCase(), STOCK.colors.names()));
  if (syntax === "key") {
    const respelled = keyWords(value.value)
      .map(({ text }) => respellKeys(text) ?? text)
      .join(" ");
    return string(
      isValidKey(respelled)
        ? respelled
        : /\p{Cc}/u.test(value.value)
          ? describeKeys(rawEvents(value) ?? [])
          : undefined,
    );
  }
  const number = /^-?\d{1,15}$/.test(value.value)
    ? [{ kind: "integer", value: Number(value.value), start: 0, end: 0 } as const]
    : [];
  const character =
    value.value.length === 1
      ? [{ kind: "integer", value: value.value.charCodeAt(0), character: true, start: 0, end: 0 } as const]
      : [];
  const isCharacter = types.some((type) => type.widget?.name === "character");
  return [
    ...(isCharacter ? character : number),
    ...symbol(constants.find((constant) => constant === value.value)),
    ...symbol(types.some((type) => type.widget?.name === "function") ? value.value : undefined),
    makeList([value], value),
  ];
}
