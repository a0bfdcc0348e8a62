import { customEntries, sectionsNamed } from "../../effects/dialects/use-package-form";
import { ASSIGNING_FORMS, themeEntries } from "../../effects/dialects/variables";
import type { Call } from "../../lisp/context";
import { findBinding } from "../../lisp/context";
import type { Scope } from "../../lisp/scope";
import { isUnknown } from "../../names/kinds";
import {
  type Datum,
  headName,
  isCons,
  isName,
  type List,
  mentions,
  pairs,
  quoted,
  symbolName,
} from "../../syntax/datum";
import { type Edit, insert, wordSet } from "../../syntax/text";
import { findOption } from "../../types/option";
import { addQuote, removeQuote, replaceGap, safe } from "../fixes";
import { type Check, defineRule, type Fix } from "../rule";

const TAKE_A_QUOTED_NAME = wordSet("customize-set-variable customize-save-variable set set-default add-to-list");

export const malformedSetting = defineRule({
  code: "malformed-setting",
  severity: "error",
  doc: {
    what: "Checks the syntax of `setq`, `setopt`, `add-to-list`, `customize-set-variable`, `custom-set-variables` and use-package's `:custom`.",
    why: "Each quotes and groups its names and values differently. A mix-up signals an error or sets the wrong variable, and an entry under `:custom` drops a second option.",
    bad: "(use-package simple\n  :custom (tab-width . 4))",
    good: "(use-package simple\n  :custom (tab-width 4))",
  },
  call(call, check) {
    const { head, args, context } = call;
    const [first] = args;
    if (ASSIGNING_FORMS.has(head)) checkPairs(call, check);
    else if (
      TAKE_A_QUOTED_NAME.has(head) &&
      // A package may keep a variable's name in an option.
      (head.startsWith("customize-") || check.scope.role === "configuration") &&
      isName(first) &&
      !first.computed &&
      !findBinding(context.bindings, first.name) &&
      (check.scope.has("option", first.name) || isListOfEmacs(head, first.name, check.scope)) &&
      !mayNameVariable(first.name, check.scope)
    ) {
      check.report(first, "This function evaluates the name, so it gets the option's value instead; quote it.", {
        fix: safe(addQuote(first)),
      });
    }
    for (const entry of sectionsNamed(call, ":custom").flatMap(customEntries))
      if (!checkCustomEntry(entry, check)) break;
    for (const entry of themeEntries(call, "variables")) checkThemeEntry(entry, "option", check);
    for (const entry of themeEntries(call, "faces")) checkThemeEntry(entry, "face", check);
  },
});

function isListOfEmacs(head: string, name: string, scope: Scope): boolean {
  return head === "add-to-list" && /-(?:a?list|path)$/.test(name) && scope.has("variable", name, ["emacs"]);
}

/** The option's value could be the very name that is to be set. */
function mayNameVariable(name: string, scope: Scope): boolean {
  const option = findOption(name, scope);
  const value = option?.default();
  return (
    option?.type()?.name?.name === "variable" ||
    /-var(?:iable)?$/.test(name) ||
    (isName(value) && scope.has("option", value.name))
  );
}

function checkPairs({ head, args, list }: Call, { scope, text, report }: Check): void {
  // A macro may fill in the rest, and `setq-default` takes a last name without a value.
  if (list.computed || list.tail || args.some(({ kind }) => kind === "unknown")) return;
  const all = pairs(args);
  const isOdd = args.length % 2 === 1 && head !== "setq-default";
  const starved = isOdd
    ? all.find(([, value]) => !value || (isName(value) && scope.has("option", value.name)))
    : undefined;
  const misnamed = all.find(([name]) => name.kind !== "symbol" && (head !== "setq-default" || quoted(name)));
  if (starved && (!misnamed || starved[0].start < misnamed[0].start)) {
    report(starved[0], `\`${head}\` takes pairs, and this name has no value; Emacs signals an error.`);
  } else if (misnamed) {
    const [name] = misnamed;
    const inner = quoted(name);
    report(name, `\`${head}\` takes a bare name here; Emacs signals an error.`, {
      fix: inner && !isOdd ? safe(removeQuote(text, name, inner)) : undefined,
    });
  }
}

function checkCustomEntry(entry: Datum, check: Check): boolean {
  const { text, report } = check;
  if (!isCons(entry)) {
    if (symbolName(entry) !== "nil")
      report(entry, "Each setting under `:custom` is a list, `(OPTION VALUE)`; use-package signals an error.");
    return false;
  }
  const [name, ...rest] = entry.items;
  const inner = quoted(entry) ?? quoted(name);
  if (ASSIGNING_FORMS.has(headName(entry) ?? "")) {
    const message = `Under \`:custom\` this sets a variable named \`${headName(entry)}\`, and no option; write \`(OPTION VALUE)\`.`;
    report(name, message, {
      severity: "warning",
      fix: splitAssignment(entry, text),
    });
  } else if (inner) {
    const quotation = quoted(entry) ? entry : name;
    report(quotation, "`:custom` takes the entry and its name unquoted.", {
      fix: isCons(inner) || quotation === name ? safe(removeQuote(text, quotation, inner)) : undefined,
    });
  } else if (entry.dot) reportDot(entry, check);
  else if (rest[1] && startsSetting(rest[1], rest[2])) {
    report(rest[1], "An entry sets one option, so this one is ignored; give it a list of its own.", {
      severity: "warning",
      fix: splitPairs(entry, entry.items, "Give each option its own entry", []),
    });
  }
  return true;
}

/** What follows a value is `NAME VALUE`, or the next entry after a bracket that closes too late. */
function startsSetting(first: Datum, second: Datum | undefined): boolean {
  const [name, value] = isCons(first) && !quoted(first) ? first.items : [first, second];
  return isName(name) && value !== undefined;
}

function splitAssignment(entry: List, text: string): Fix | undefined {
  const [head, ...rest] = entry.items;
  const opening = head && rest[0] && replaceGap(text, head.start, rest[0].start, "");
  const isGlobal = headName(entry) !== "setq-local";
  return opening && isGlobal ? splitPairs(entry, rest, `Remove the ${headName(entry)}`, [opening]) : undefined;
}

/** Never safe: settings that have had no effect begin to have one. */
function splitPairs(entry: List, items: readonly Datum[], title: string, edits: readonly Edit[]): Fix | undefined {
  if (entry.computed || !pairs(items).every(([name, value]) => isName(name) && value)) return undefined;
  const between = items
    .slice(1, -1)
    .map((item, index) => (index % 2 ? insert(item.start, "(") : insert(item.end, ")")));
  return { title, edits: [...edits, ...between] };
}

function reportDot({ items: [name], dot, start, end }: List, { scope, text, report }: Check): void {
  const value = dot?.index === 1 ? dot.cdr : undefined;
  const edit = name && value && replaceGap(text, name.end, value.start, " ");
  // `(name . (1))` is the working `(name 1)`, and a bare symbol may be meant as it stands.
  const isConstant = !isName(value) && (!isCons(value) || quoted(value) !== undefined);
  const isExpression = isName(value)
    ? !isUnknown("variable", value.name, scope)
    : isCons(value) && value.items.length > 1 && !isUnknown("function", headName(value) ?? "", scope);
  const fix =
    edit && (isConstant || isExpression) ? { title: "Remove the dot", isSafe: isConstant, edits: [edit] } : undefined;
  report({ start, end }, "A setting is a list, `(OPTION VALUE)`, without a dot.", { fix });
}

function checkThemeEntry(entry: Datum, kind: "option" | "face", check: Check): void {
  const { scope, report } = check;
  const data = quoted(entry);
  const head = headName(entry);
  if (isCons(data) && data.dot) reportDot(data, check);
  else if (data && !isCons(data))
    report(entry, "Each argument is a quoted list, `'(NAME VALUE)`; Emacs signals an error.");
  else if (head && !data && scope.has(kind, head) && isUnknown("function", head, scope)) {
    report(entry, "This entry is evaluated as a call, so Emacs signals an error; quote it.", {
      fix: mentions(entry, ",") ? addQuote(entry, "`") : safe(addQuote(entry)),
    });
  }
}
