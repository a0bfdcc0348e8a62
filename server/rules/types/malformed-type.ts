import { WIDGETS } from "../../emacs/widgets";
import { type Datum, isCons, isKeyword, itemsOf, quoted } from "../../syntax/datum";
import { charged } from "../../syntax/effort";
import { plural } from "../../syntax/phrases";
import { brief } from "../../syntax/printer";
import { insert } from "../../syntax/text";
import { swappedConstant } from "../../types/slips";
import type { Type } from "../../types/type";
import { removeQuote, rewrite, rewriteAsData, safe, textOf } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";

const SIGNALS = "Customize and `setopt` signal an error";

export const malformedType = defineRule({
  code: "malformed-type",
  severity: "error",
  doc: {
    what: "Finds a string, value, pair, lambda or extra quote in place of a type, and a type with the wrong number of arguments.",
    why: "Customize cannot build an editor from it, or silently ignores part of it.",
    bad: `(defcustom my-name nil "Name." :type '(choice string nil))`,
    good: `(defcustom my-name nil "Name." :type '(choice string (const nil)))`,
  },
  type({ type, declaration }, check) {
    if (type.fault) reportFault(type, check);
    else if (!type.misplacedKeyword && !type.isOpen && (type.parent || declaration.kind !== "widget"))
      checkArgumentCount(type, check);
  },
});

function reportFault({ source, fault, parent }: Type, check: Check): void {
  const { text, report } = check;
  // Only among alternatives is a bare value evidently a constant.
  const isAlternative = parent?.matching() === "choice" || parent?.matching() === "set";
  const asConstant = (value: Datum): Fix | undefined =>
    isAlternative ? rewriteAsData(source, `(const ${textOf(text, value)})`, check) : undefined;
  const alike = isAlternative ? charged(parent.children()).filter((other) => other.fault === fault) : [];
  // In `(choice "file" "buffer")` the first is no more a type than the second.
  const namesType = (datum: Datum): boolean => {
    const inner = quoted(datum) ?? datum;
    return isCons(inner)
      ? inner.items[0].kind === "symbol"
      : WIDGETS.has(inner.kind === "string" ? inner.value : brief(inner));
  };
  const isType = namesType(source) && alike.every((other) => namesType(other.source));
  const say = (what: string, fix?: Fix): void => report(source, `${what}; ${SIGNALS}.`, { fix });
  const inner = quoted(source);
  if (fault === "string") {
    const named = source.kind === "string" && isType ? source.value : undefined;
    const mayBeLabel = alike.length === 1 && parent?.rest[0] === source;
    const asType =
      parent || text[source.start - 1] === "'" ? rewriteAsData(source, named, check) : rewrite(source, `'${named}`);
    say("A string is no type", named ? safe(asType) : mayBeLabel ? undefined : asConstant(source));
  } else if (fault === "value") {
    say(
      isCons(source) ? "A type starts with its name" : `\`${brief(source)}\` is a value, not a type`,
      isCons(source) || isKeyword(source) ? undefined : safe(asConstant(source)),
    );
  } else if (fault === "quoted" && inner) {
    say(
      "The type is quoted already, so this quote is one too many",
      isType ? safe(removeQuote(text, source, inner)) : asConstant(inner),
    );
  } else if (fault === "lambda") say("A function is no type, though `restricted-sexp` can take one");
  else if (fault === "dotted")
    say("A dotted pair is no type, but `(cons CAR CDR)` is", rewrite(source, asCons(source, text)));
  else if (fault === "wrapped")
    say("A type starts with its name, not with another list", rewrite(source, unwrap(source, text)));
}

function asCons(source: Datum, text: string): string | undefined {
  if (!isCons(source) || source.items.length !== 1 || !source.tail) return undefined;
  const [car, cdr] = [textOf(text, source.items[0]), textOf(text, source.tail)];
  return car === "const" || car === "repeat" ? `(${car} ${cdr})` : `(cons ${car} ${cdr})`;
}

/** `((repeat X) :tag "T")` is `(repeat :tag "T" X)`, and `((A . B))` a list of pairs. */
function unwrap(source: Datum, text: string): string | undefined {
  const [inner, ...rest] = itemsOf(source);
  const [head, ...args] = itemsOf(inner);
  if (!inner || !head || (rest[0] && !isKeyword(rest[0]))) return undefined;
  const pair = asCons(inner, text);
  if (pair) return rest.length === 0 ? `(repeat ${pair})` : undefined;
  return head.kind === "symbol" && WIDGETS.has(head.name)
    ? `(${[head, ...rest, ...args].map((part) => textOf(text, part)).join(" ")})`
    : undefined;
}

function checkArgumentCount(type: Type, { text, report }: Check): void {
  const { rest, name, source } = type;
  const [first, second] = rest;
  const last = rest.at(-1);
  if (!name || !first || !last || type.ancestors.length > 0 || type.children().some((child) => child.fault)) return;
  const ignored = (from: Datum, advice: string, fix?: Fix): void =>
    report({ start: from.start, end: Math.max(from.end, last.end) }, `Emacs ignores this: ${advice}.`, {
      severity: "warning",
      fix,
    });
  const wrapAll = (head: string): Fix | undefined =>
    source.computed
      ? undefined
      : { title: `Wrap the types in ${head}`, edits: [insert(first.start, `(${head} `), insert(last.end, ")")] };
  const matching = type.matching();
  if (matching === "cons" && rest.length !== 2) {
    report(name, `\`cons\` takes two types, for the car and the cdr, but has ${plural(rest.length, "type")}.`, {
      severity: "warning",
    });
  } else if (matching === "repeat" && second) {
    ignored(second, `\`${name.name}\` takes one type; combine several with \`choice\` or \`list\``, wrapAll("choice"));
  } else if (matching === "alist" || matching === "plist") {
    const isPair =
      second &&
      rest.length === 2 &&
      !source.computed &&
      !type.own(":key-type") &&
      !type.own(":value-type") &&
      rest.every((item) => type.subtype(item).widget);
    const fix = isPair
      ? {
          title: "Name the key and value types",
          edits: [insert(first.start, ":key-type "), insert(second.start, ":value-type ")],
        }
      : undefined;
    ignored(first, `\`${name.name}\` takes its types as \`:key-type\` and \`:value-type\``, fix);
  } else if (
    (matching === "const" || name.name === "other") &&
    !swappedConstant(type) &&
    (second || type.own(":value"))
  ) {
    const label = rest.length === 2 && !type.own(":tag") ? rest.find((item) => item.kind === "string") : undefined;
    const value = rest.find((item) => item !== label);
    const fix =
      label && value && value.kind !== "string"
        ? rewrite(source, `(${name.name} :tag ${textOf(text, label)} ${textOf(text, value)})`)
        : undefined;
    report(
      second ?? first,
      `\`${name.name}\` holds one value, and Emacs ignores the other; a label goes in \`:tag\`.`,
      { severity: "warning", fix: type.keywords.length === 0 ? fix : undefined },
    );
  }
}
