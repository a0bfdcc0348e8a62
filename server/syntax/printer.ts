/** Lisp data as text that Emacs reads back. */
import { type Datum, headName, type Integer, type List } from "./datum";
import { rawByteOf } from "./escapes";
import { shorten } from "./phrases";

const PREFIXES = new Map([
  ["quote", "'"],
  ["function", "#'"],
  ["`", "`"],
  [",", ","],
  [",@", ",@"],
]);
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  "\f": "\\f",
  '"': '\\"',
  "\\": "\\\\",
};

export function printSymbol(name: string): string {
  if (name === "") return "##";
  const escaped = name.replace(/[\s"';#()[\]`,\\]/g, "\\$&");
  return /^(?:\?|\.$|[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$)/i.test(name) ? `\\${escaped}` : escaped;
}

export function printString(value: string): string {
  const escapeOf = (character: string): string => {
    const code = character.charCodeAt(0);
    return NAMED_ESCAPES[character] ?? `\\${(rawByteOf(code) ?? code).toString(8).padStart(3, "0")}`;
  };
  return `"${value.replace(/["\\\udc80-\udcff]|(?![\x80-\x9f])\p{Cc}/gu, escapeOf)}"`;
}

function printInteger({ value, character }: Integer): string {
  if (!character || value <= 32 || value >= 127) return String(value);
  return `?${String.fromCharCode(Number(value)).replace(/["';#()[\]`,\\.?]/, "\\$&")}`;
}

function printFloat(value: number): string {
  if (Number.isNaN(value)) return "0.0e+NaN";
  if (!Number.isFinite(value)) return `${Math.sign(value)}.0e+INF`;
  if (Object.is(value, -0)) return "-0.0";
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

function printItems(items: readonly Datum[], room: number): string {
  let text = "";
  for (const item of items) {
    if (text.length > room) break;
    text += `${text && " "}${print(item, room - text.length - 1)}`;
  }
  return text;
}

function printList(list: List, room: number): string {
  const { items, tail } = list;
  if (items.length === 0) return "nil";
  const prefix = PREFIXES.get(headName(list) ?? "");
  if (prefix && items[1] && items.length === 2 && !tail) return prefix + print(items[1], room - 1);
  const rest = !tail ? "" : tail.kind === "unknown" ? " …" : ` . ${print(tail, room - 1)}`;
  return `(${printItems(items, room)}${rest})`;
}

/** Past `room` characters, the text may be cut short. What is unknown prints as an ellipsis. */
export function print(datum: Datum, room = Infinity): string {
  switch (datum.kind) {
    case "symbol":
      return (datum.uninterned ? "#:" : "") + printSymbol(datum.name);
    case "integer":
      return printInteger(datum);
    case "float":
      return printFloat(datum.value);
    case "string":
      return printString(datum.value);
    case "list":
      return printList(datum, room);
    case "vector":
      return `[${printItems(datum.items, room)}]`;
    case "unknown":
      return "…";
    default:
      return `#<${datum.kind}>`;
  }
}

/** Short enough for a one-line message. */
export function brief(datum: Datum, width = 48): string {
  return shorten(print(datum, width), width);
}

/** An expression that evaluates to `datum`. */
export function printQuoted(datum: Datum): string {
  const text = print(datum);
  const needsQuote = (datum.kind === "list" || datum.kind === "symbol") && !/^(?:nil$|t$|:)/.test(text);
  return needsQuote ? `'${text}` : text;
}
