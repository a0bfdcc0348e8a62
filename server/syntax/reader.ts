/** Turns the syntax tree of one form into Lisp data. */
import { type Datum, dottedList, type List, makeUnknown, relocate, type Span, symbolName } from "./datum";
import { decodeString, readCharacter } from "./escapes";
import { Budget, LIMITS, withinLimits } from "./limits";
import { type TreeCursor, withTree } from "./parser";
import { endsCharacter } from "./skimmer";

export interface ReadError extends Span {
  readonly message: string;
}

export interface Reading {
  readonly datum: Datum | undefined;
  /** The first thing that would stop Emacs's reader. */
  readonly error?: ReadError;
  /** The first `#N=`, which Emacs refuses in local variables. */
  readonly label?: Span;
}

const PREFIXES: Readonly<Record<string, readonly [symbol: string, width: number]>> = {
  quote: ["quote", 1],
  function: ["function", 2],
  backquote: ["`", 1],
  unquote: [",", 1],
  splice: [",@", 2],
};
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, x: 16 };

/** Reads the first datum of `text`, whose brackets the skimmer has balanced. Spans count from `base`. */
export function read(text: string, base = 0): Reading {
  return withTree(text, (cursor) => {
    const reader = new Reader(text, base, cursor);
    const [datum] = reader.items();
    return { datum, error: reader.error, label: reader.label };
  });
}

function integerOf(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function floatOf(text: string): number {
  if (text.endsWith("INF")) return text.startsWith("-") ? -Infinity : Infinity;
  return Number(text);
}

function unescapeSymbol(text: string): string {
  return text.includes("\\") ? text.replace(/\\(.)/gs, "$1") : text;
}

class Reader {
  error: ReadError | undefined;
  label: Span | undefined;
  /** A label maps to undefined while its datum is being read: a reference to it then is circular. */
  readonly #labelled = new Map<number, Datum | undefined>();
  readonly #sharing: Budget;

  constructor(
    private readonly text: string,
    private readonly base: number,
    private readonly cursor: TreeCursor,
  ) {
    this.#sharing = new Budget(Math.min(LIMITS.sharedNodes, LIMITS.sharedNodesPerCharacter * text.length));
  }

  /** The data under the cursor's node. Dots go to `dots`, as the count of items before each. */
  items(dots?: (Span & { index: number })[]): Datum[] {
    const { cursor, base } = this;
    const items: Datum[] = [];
    if (!cursor.gotoFirstChild()) return items;
    do {
      const type = cursor.nodeType;
      if (type === "comment") continue;
      const start = cursor.startIndex + base;
      const end = cursor.endIndex + base;
      if (type === "dot" && start < (items.at(-1)?.end ?? 0)) continue;
      if (type !== "dot") items.push(this.#datum(type, start, end));
      else if (/[)\]]/.test(this.text.charAt(end - base))) items.push({ kind: "symbol", name: ".", start, end });
      else if (dots) dots.push({ start, end, index: items.length });
      else this.#fail({ start, end }, "A dot belongs inside a list, before its last element.");
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    return items;
  }

  #fail({ start, end }: Span, message: string): Datum {
    this.error ??= { start, end, message };
    return makeUnknown({ start, end });
  }

  #datum(type: string, start: number, end: number): Datum {
    if (type === "list") return this.#list(start, end);
    const text = this.text.slice(start - this.base, end - this.base);
    switch (type) {
      case "symbol":
        if (text.length > LIMITS.symbolLength) return makeUnknown({ start, end }, "symbol");
        return { kind: "symbol", name: unescapeSymbol(text), start, end };
      case "string":
        return this.#string(text, start, end);
      case "integer": {
        const value = Number(text) + 0;
        const exact = Number.isSafeInteger(value) ? value : BigInt(text.replace(".", ""));
        return { kind: "integer", value: exact, start, end };
      }
      case "float":
        return { kind: "float", value: floatOf(text), start, end };
      case "character":
        return this.#character(text, { start, end });
      case "vector":
        return { kind: "vector", items: this.items(), start, end };
      default: {
        const prefix = PREFIXES[type];
        if (!prefix) return this.#hashSyntax(type, text, { start, end });
        const head: Datum = { kind: "symbol", name: prefix[0], start, end: start + prefix[1], computed: true };
        const operand = this.#operand(head);
        return { kind: "list", items: [head, operand], start, end: Math.max(end, operand.end) };
      }
    }
  }

  #operand(prefix: Span): Datum {
    const [operand] = this.items();
    if (operand) return operand;
    // Before a closing bracket a dot is a symbol, which the tree has beside the prefix.
    const dot = /^\s*\.(?=[)\]])/.exec(this.text.slice(prefix.end - this.base));
    if (!dot) return this.#fail(prefix, "Nothing follows this prefix.");
    const end = prefix.end + dot[0].length;
    return { kind: "symbol", name: ".", start: end - 1, end };
  }

  #list(start: number, end: number): List {
    const dots: (Span & { index: number })[] = [];
    const items = this.items(dots);
    const [dot, second] = dots;
    const last = items.at(-1);
    if (!dot) return { kind: "list", items, start, end };
    if (second || !last || dot.index === 0 || dot.index !== items.length - 1) {
      this.#fail(second ?? dot, "A dot needs something before it and exactly one element after it.");
      return { kind: "list", items, start, end };
    }
    return dottedList(items.slice(0, -1), last, { start, end });
  }

  #string(literal: string, start: number, end: number): Datum {
    const { value, invalid } = decodeString(literal);
    if (invalid?.error) this.#fail({ start: start + invalid.start, end: start + invalid.end }, invalid.error);
    return value === undefined ? makeUnknown({ start, end }, "string") : { kind: "string", value, literal, start, end };
  }

  #character(text: string, span: Span): Datum {
    const { code, error } = readCharacter(text, 1);
    if (error) return this.#fail(span, error);
    if (!/^\?[ \t]$/.test(text) && !endsCharacter(this.text, span.end - this.base)) {
      return this.#fail({ start: span.start, end: span.end + 1 }, "A `?` literal holds one character only.");
    }
    return code === undefined
      ? makeUnknown(span, "integer")
      : { kind: "integer", value: code, character: true, ...span };
  }

  #hashSyntax(type: string, text: string, span: Span): Datum {
    switch (type) {
      case "radix_integer":
        return this.#radixInteger(text, span);
      case "marked_symbol":
        if (text.length > LIMITS.symbolLength) return makeUnknown(span, "symbol");
        return { kind: "symbol", name: unescapeSymbol(text.slice(2)), uninterned: text[1] === ":", ...span };
      case "propertized_string": {
        const [string] = this.items();
        return string?.kind === "string"
          ? { kind: "string", value: string.value, ...span }
          : makeUnknown(span, "string");
      }
      case "record":
        return { kind: symbolName(this.items()[0]) === "hash-table" ? "hash-table" : "record", ...span };
      case "byte_code":
      case "char_table":
        // Only for its errors and labels.
        this.items();
        return { kind: type === "byte_code" ? "byte-code" : "char-table", ...span };
      case "bool_vector":
        return { kind: "bool-vector", ...span };
      case "label":
        return this.#labelledDatum(text, span);
      case "reference":
        return this.#reference(text, span);
      case "load_file_name":
        return makeUnknown(span);
      default:
        return this.#fail(span, "Emacs cannot read this syntax.");
    }
  }

  #radixInteger(text: string, span: Span): Datum {
    const [, letter = "", written, sign, digits = ""] =
      /^#(?:([box])|(\d+)r)([+-]?)(.*)$/.exec(text.toLowerCase()) ?? [];
    const radix = RADIXES[letter] ?? Number(written);
    const values = [...digits].map((digit) => Number.parseInt(digit, radix));
    if (radix < 2 || values.length === 0 || values.some(Number.isNaN)) {
      return this.#fail(span, `This is not an integer in base ${radix}.`);
    }
    // Emacs's own default bound on an integer's width.
    if (values.length > 65536) return makeUnknown(span, "integer");
    const value = values.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
    return { kind: "integer", value: integerOf(sign === "-" ? -value : value), ...span };
  }

  #labelledDatum(text: string, span: Span): Datum {
    const number = Number.parseInt(text.slice(1), 10);
    const label = { start: span.start, end: span.start + text.indexOf("=") + 1 };
    this.label ??= label;
    this.#labelled.set(number, undefined);
    const datum = this.#operand(label);
    this.#labelled.set(number, datum);
    return datum;
  }

  #reference(text: string, span: Span): Datum {
    const number = Number.parseInt(text.slice(1), 10);
    if (!this.#labelled.has(number)) return this.#fail(span, `No \`#${number}=\` comes before this in the form.`);
    const target = this.#labelled.get(number);
    if (!target) return makeUnknown(span);
    return withinLimits(
      () => relocate(target, span, this.#sharing),
      () => makeUnknown(span),
    );
  }
}
