/** What is wrong with the forms under one keyword of `use-package`. The first fault is enough: Emacs stops there. */
import { isKeyPair } from "../../effects/dialects/bind-key";
import { isHookKey, isModeKey, readPairs, type Section } from "../../effects/dialects/use-package-form";
import { didYouMean, soleNearest } from "../../emacs/spelling";
import {
  BIND_KEYWORDS,
  type Takes,
  USE_PACKAGE_KEYWORDS,
  type UsePackageKeyword,
} from "../../emacs/use-package-keywords";
import { isUnknown } from "../../names/kinds";
import {
  argumentOf,
  cdr,
  type Datum,
  elements,
  headName,
  isCons,
  isKeyword,
  isName,
  isNil,
  itemsOf,
  quoted,
  type Span,
  symbolName,
} from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { removeQuote, rewrite, safe, textOf } from "../fixes";
import { isAction } from "../hooks/callee";
import type { Check, Extras, Fix } from "../rule";

export const DROPS = "use-package signals an error and drops the whole form";

export interface Fault extends Extras {
  readonly at: Span;
  readonly message: string;
}

/** A section, with the ways to say that something in it is out of place. */
interface Subject extends Section {
  readonly check: Check;
  /** `wants` completes "KEYWORD takes". */
  wrong(datum: Datum, wants: string, fix?: Fix): Fault;
}

type Shape = (subject: Subject) => Fault | undefined;

const NEED_A_FORM: readonly Takes[] = ["test", "symbols", "features", "paths", "hook", "mode", "custom"];

export function faultIn(section: Section, { name, takes }: UsePackageKeyword, check: Check): Fault | undefined {
  const { scope, text } = check;
  if (section.forms.length === 0 && NEED_A_FORM.includes(takes))
    return { at: section.keyword, message: `Nothing follows \`${name}\`, so ${DROPS}.` };
  const wrong = (at: Datum, wants: string, fix?: Fix): Fault => {
    const inner = quoted(at);
    const head = headName(at);
    if (inner)
      return {
        at,
        message: `\`${name}\` takes no quote; with one, ${DROPS}.`,
        fix: safe(removeQuote(text, at, inner)),
      };
    if (isName(at) && USE_PACKAGE_KEYWORDS.has(`:${at.name}`) && section.forms.includes(at)) return lackOfColon(at);
    if (
      !fix &&
      head &&
      head !== "lambda" &&
      isCons(at) &&
      !at.dot &&
      section.forms.indexOf(at) > 0 &&
      !isUnknown("function", head, scope)
    )
      return {
        at,
        message: `This code stands under \`${name}\`, so ${DROPS}; put \`:config\` or \`:init\` before it.`,
      };
    return { at, message: `\`${name}\` takes ${wants}; with this, ${DROPS}.`, fix };
  };
  return SHAPES[takes]({ ...section, check, wrong });
}

export function lackOfColon(at: Datum): Fault & { fix: Fix } {
  const fix = { title: "Add the colon", edits: [insert(at.start, ":")] };
  return { at, message: `This keyword lacks its colon, so ${DROPS}.`, fix };
}

/** One form stands for its items if it is a list, and several for themselves. */
function itemsUnder({ forms }: Section): readonly Datum[] {
  const [only] = forms;
  return forms.length === 1 && only && !quoted(only) ? (elements(only) ?? forms) : forms;
}

/** The form of the section that holds this part, if that is a call: it is the form that is out of place. */
function blame(part: Datum, { forms }: Section): Datum {
  const whole = forms.find(({ start, end }) => start <= part.start && part.end <= end);
  return whole && whole !== forms[0] && headName(whole) ? whole : part;
}

const atMostOne: Shape = ({ forms: [, second], wrong }) => second && wrong(second, "one value");

const ensure: Shape = (subject) => {
  const [value] = subject.forms;
  // Lists are recipes to the package managers that take this keyword over.
  if (value && (value.kind === "string" || quoted(value))) return subject.wrong(value, "t or a package's bare name");
  const word = symbolName(value) ?? "";
  if (!value || !/^(?:true|false|yes|no)$/.test(word)) return atMostOne(subject);
  const meant = /^[ty]/.test(word) ? "t" : "nil";
  return {
    at: value,
    message: `This installs a package named \`${word}\`, which fails.${didYouMean(meant)}`,
    fix: rewrite(value, meant),
  };
};

const symbols: Shape = (subject) => {
  const [only] = subject.forms;
  const inner = subject.forms.length === 1 ? quoted(only) : undefined;
  // `'NAME` is a list of two names, of which the first does no harm, unless it has to be a feature.
  if (only && isName(inner))
    return subject.keyword.name === ":requires" ? waitsForQuote(only, inner, subject) : undefined;
  const stray = itemsUnder(subject).find((item) => item.kind !== "symbol" || isNil(item));
  return stray && subject.wrong(stray, "bare names");
};

function waitsForQuote(at: Datum, inner: Datum, { keyword, check }: Subject): Fault {
  return {
    at,
    message: `With the quote, \`${keyword.name}\` also needs a feature named \`quote\`, so this form never takes effect.`,
    severity: "warning",
    fix: removeQuote(check.text, at, inner),
  };
}

const features: Shape = (subject) => {
  const search = (datum: Datum): Fault | undefined => {
    const inner = quoted(datum);
    if (inner)
      return blame(datum, subject) === datum
        ? waitsForQuote(datum, inner, subject)
        : subject.wrong(blame(datum, subject), "");
    if (datum.kind === "symbol") return undefined;
    if (datum.kind !== "list" || datum.tail) return subject.wrong(blame(datum, subject), "the bare names of features");
    return datum.items.map(search).find(Boolean);
  };
  const [only, more] = subject.forms;
  if (only && !more && isNil(only)) return subject.wrong(only, "at least one feature");
  return subject.forms.map(search).find(Boolean);
};

const paths: Shape = (subject) => {
  const [only] = subject.forms;
  if (headName(only) === "lambda" && subject.forms.length === 1) return undefined;
  const head = headName(only);
  // Each item of a list is a path, and a symbol among them a variable.
  if (
    only &&
    head &&
    subject.forms.length === 1 &&
    isUnknown("variable", head, subject.check.scope) &&
    !isUnknown("function", head, subject.check.scope)
  )
    return subject.wrong(only, "strings, variables or a lambda, and no call");
  const stray = itemsUnder(subject).find(
    (item) => item.kind !== "string" && !isName(item) && headName(item) !== "lambda",
  );
  return stray && subject.wrong(stray, "strings, variables or a lambda");
};

/** For `(KEY NAME)`, where `(KEY . NAME)` belongs. */
function addDot(datum: Datum, isKey: (key: Datum) => boolean): Fix | undefined {
  const [key, value, more] = itemsOf(datum);
  const isFunction = isName(quoted(value) ?? value) || headName(value) === "lambda";
  return key && value && !more && isKey(key) && isFunction && isCons(datum) && !datum.dot
    ? { title: "Add the dot", edits: [insert(value.start, ". ")] }
    : undefined;
}

function pairsOf(isKey: (datum: Datum) => boolean, wants: string): Shape {
  return (subject) => {
    const [stray] = readPairs(subject, isKey).strays;
    if (!stray) return undefined;
    if (
      itemsOf(stray)[0] &&
      readPairs({ ...subject, forms: [stray] }, isKey).strays.length === 0 &&
      isCons(itemsOf(stray)[0])
    ) {
      const [, ignored] = itemsOf(stray);
      const message =
        "Beside other forms, use-package takes only the first pair of a list; remove the list's brackets.";
      return ignored && { at: ignored, message, severity: "warning" };
    }
    const [only] = subject.forms;
    const dot = only && subject.forms.length === 1 ? addDot(only, isKey) : undefined;
    return only && dot ? subject.wrong(only, wants, dot) : subject.wrong(stray, wants, addDot(stray, isKey));
  };
}

const hook: Shape = (subject) => {
  const { pairs, strays } = readPairs(subject, isHookKey);
  const { text } = subject.check;
  for (const { key, value } of pairs) {
    const inner = quoted(value);
    if (!value || !inner || (isName(inner) && !isName(key))) continue;
    if (!isName(inner)) return subject.wrong(value, "");
    const message = "With the quote, use-package reads this pair as a list of hooks, and never adds the function.";
    return { at: value, message, severity: "warning", fix: removeQuote(text, value, inner) };
  }
  const [stray] = strays;
  // These are lists of names too, in which `quote` is one more hook.
  if (stray && quoted(stray) && (subject.forms.length === 1 || isName(quoted(stray)))) return undefined;
  if (isCons(stray) && stray.dot && !stray.tail && stray.items.every(isName))
    return {
      at: cdr(stray),
      severity: "warning",
      message: "A pair takes one function; use-package reads this list as the names of more hooks.",
    };
  return pairsOf(isHookKey, "hooks and (HOOK . FUNCTION) pairs")(subject);
};

const BIND_WANTS = '("KEYS" . COMMAND) pairs';

function faultInBindings(items: readonly Datum[], subject: Subject): Fault | undefined {
  for (let index = 0; index < items.length; index++) {
    const [item, next] = [items[index], items[index + 1]];
    const fault = item && (isKeyword(item) ? faultInOption(item, next, subject) : faultInBinding(item, subject));
    if (fault) return fault;
    if (isKeyword(item) && !/^:(?:continue|exit)/.test(item.name)) index++;
  }
  return undefined;
}

function faultInOption(
  keyword: Datum & { name: string },
  value: Datum | undefined,
  subject: Subject,
): Fault | undefined {
  if (!BIND_KEYWORDS.includes(keyword.name)) {
    const meant = soleNearest(keyword.name, BIND_KEYWORDS);
    const advice = USE_PACKAGE_KEYWORDS.has(keyword.name) ? " Close the list before it." : didYouMean(meant);
    return {
      at: keyword,
      message: `\`${subject.keyword.name}\` has no \`${keyword.name}\` within it, so ${DROPS}.${advice}`,
      fix: rewrite(keyword, meant),
    };
  }
  if (keyword.name !== ":map" || !value) return undefined;
  return quoted(value) || isKeyPair(value) || value.kind === "string"
    ? subject.wrong(value, "a keymap's name after `:map`")
    : undefined;
}

function faultInBinding(item: Datum, subject: Subject): Fault | undefined {
  const { scope, text } = subject.check;
  if (isNil(item)) return undefined;
  if (!isCons(item) || quoted(item)) return subject.wrong(blame(item, subject), BIND_WANTS);
  const [keys] = item.items;
  const described = argumentOf(keys, "kbd");
  if (described?.kind === "string")
    return subject.wrong(keys, "each key as a string, without `kbd`", safe(rewrite(keys, textOf(text, described))));
  if (!isKeyPair(item)) return item.tail ? subject.wrong(item, BIND_WANTS) : faultInBindings(item.items, subject);
  const target = cdr(item);
  const isCommand = target.kind !== "list" || isNil(target) || isName(quoted(target)) || headName(target) === "lambda";
  // A call has its own finding.
  if (isCommand || (item.dot && isAction(target, scope))) return undefined;
  return quoted(target) && item.dot
    ? subject.wrong(target, "")
    : subject.wrong(
        item,
        BIND_WANTS,
        addDot(item, () => true),
      );
}

const bind: Shape = (subject) => {
  const fault = faultInBindings(subject.forms, subject);
  const items = subject.forms.flatMap(itemsOf);
  const [prefix, map] = [":prefix", ":prefix-map"].map((name) => items.find((item) => symbolName(item) === name));
  const lone = prefix && map ? undefined : (prefix ?? map);
  return (
    fault ??
    (lone && {
      at: lone,
      message: "`:prefix` and `:prefix-map` only work together; with one alone, Emacs signals an error.",
    })
  );
};

/** What is wrong within a spec has its own finding. */
const customFace: Shape = ({ forms, wrong }) => {
  const stray = forms.find((form) => {
    const [face, spec, , more] = elements(form) ?? [];
    return !(isName(face) || headName(face) === ",") || !spec || isNil(spec) || (more && !isKeyword(spec));
  });
  return stray && wrong(stray, "(FACE SPEC) entries");
};

const diminish: Shape = (subject) => {
  const isEntry = (datum: Datum): boolean =>
    datum.kind === "symbol" ||
    datum.kind === "string" ||
    isNil(datum) ||
    (isCons(datum) && cdr(datum).kind === "string");
  const stray = itemsUnder(subject).find(
    (item) => !isEntry(item) && !(subject.forms.length === 1 && isName(quoted(item))),
  );
  return stray && subject.wrong(stray, "a mode, a string or (MODE . STRING)");
};

const SHAPES: Readonly<Record<Takes, Shape>> = {
  anything: () => undefined,
  // `:custom` has a rule with the other ways to set an option.
  custom: () => undefined,
  code: ({ forms: [first], wrong }) =>
    first && first.kind !== "list" && !isNil(first) ? wrong(first, "forms") : undefined,
  flag: atMostOne,
  test: atMostOne,
  mode: pairsOf(isModeKey, "regexps and (REGEXP . MODE) pairs"),
  "custom-face": customFace,
  ensure,
  symbols,
  features,
  paths,
  hook,
  bind,
  diminish,
};
