import { acceptedKeywords, isMode } from "../../effects/declarations";
import { KEYWORDS } from "../../emacs/keywords";
import type { Declaration } from "../../lisp/names";
import { isContainer } from "../../lisp/special-forms";
import { isUnknown } from "../../names/kinds";
import { type Datum, headName, isKeyword, isName, isNil, mentions, quoted, symbolName } from "../../syntax/datum";
import { insert } from "../../syntax/text";
import { removal, removeQuote, safe, separatorAt } from "../fixes";
import { type Check, defineRule } from "../rule";

export const minorModeMisread = defineRule({
  code: "minor-mode-misread",
  severity: "warning",
  doc: {
    what: "Finds the ways in which a minor mode's macro silently reads its keywords or body as something else.",
    why: "Without a keyword before it, the body is taken for the obsolete INIT-VALUE, LIGHTER and KEYMAP. Keywords end at the first other form. A buffer-local mode drops those meant for `defcustom`.",
    bad: `(define-minor-mode my-mode "Toggle it."\n  (when my-mode (message "On")))`,
    good: `(define-minor-mode my-mode "Toggle it."\n  :lighter nil\n  (when my-mode (message "On")))`,
  },
  declaration(declaration, check) {
    if (!isMode(declaration) || !declaration.name) return;
    if (checkSlip(declaration, check)) return;
    if (!checkPositional(declaration, check)) checkLateKeyword(declaration, check);
    checkDroppedKeywords(declaration, check);
  },
  argument({ keyword, expression }, { text, report }) {
    if (!keyword.unevaluated || keyword.name === ":after-hook") return;
    const inner = quoted(expression);
    const isHarmless =
      keyword.name === ":global" ? !isNil(inner) : keyword.name === ":interactive" && symbolName(inner) === "t";
    if (inner && !isHarmless) {
      report(expression, `\`${keyword.name}\` is not evaluated, so the quote becomes part of its value.`, {
        fix: removeQuote(text, expression, inner),
      });
    } else if (
      keyword.name === ":lighter" &&
      ["concat", "format", "propertize", "if"].includes(headName(expression) ?? "")
    ) {
      const fix = {
        title: "Wrap it in :eval",
        edits: [insert(expression.start, "(:eval "), insert(expression.end, ")")],
      };
      report(expression, "`:lighter` is a mode line construct and is not evaluated; use `(:eval ...)`.", { fix });
    }
  },
});

/** An argument too many or too few moves all that follow by one place. */
function checkSlip({ kind, doc, positional, call }: Declaration, { text, report }: Check): boolean {
  const [value, lighter, keymap] = positional;
  const [, mode, turnOn] = call.args;
  if (kind === "globalized-mode") {
    const misplaced = [mode, turnOn].find((datum) => isKeyword(datum) || datum?.kind === "string");
    if (misplaced) {
      const role = misplaced === mode ? "the buffer-local mode" : "the function that turns the mode on";
      report(misplaced, `This stands in the place of ${role}, so turning the mode on signals an error.`, {
        severity: "error",
      });
    }
    return misplaced !== undefined;
  }
  if (doc && doc.kind !== "string" && value?.kind === "string" && !value.value.startsWith(" ")) {
    const fix = isNil(doc) ? { title: "Remove it", edits: [removal(text, doc)] } : undefined;
    report(doc, "A mode has no argument list, so its docstring is taken as INIT-VALUE and the mode starts out on.", {
      fix,
    });
  } else if (value?.kind === "string")
    report(value, "This stands in the place of INIT-VALUE, so the mode starts out on; use `:lighter`.");
  else if (isName(lighter) && /-(?:key)?map$/.test(lighter.name))
    report(lighter, "This stands in the place of LIGHTER, so the mode has no keys; use `:keymap`.");
  else if (keymap?.kind === "string")
    report(keymap, "This stands in the place of KEYMAP, so loading signals an error; use `:lighter`.", {
      severity: "error",
    });
  else return false;
  return true;
}

function checkPositional({ positional, name, keywords, body }: Declaration, { scope, text, report }: Check): boolean {
  const isCode = (form: Datum | undefined): boolean => {
    const head = headName(form);
    return head !== undefined && !["quote", "function", "`", ":eval"].includes(head) && !isNil(form);
  };
  const index = positional.findIndex((form, place) => {
    const head = headName(form) ?? "";
    if (!isCode(form)) return false;
    if (place === 0)
      return (
        mentions(form, name?.name) || isCode(positional[1]) || positional.length + keywords.length + body.length === 1
      );
    return place === 1
      ? isContainer(head) || (scope.isFunction(head) === true && isUnknown("variable", head, scope))
      : /^(?:if|when|unless|cond)$/.test(head) && mentions(form, name?.name);
  });
  const form = positional[index];
  if (form) {
    const role = [
      "INIT-VALUE and evaluated once, on loading",
      "LIGHTER and never run",
      "KEYMAP and evaluated once, on loading",
    ][index];
    const fix = {
      title: "Put a keyword before the body",
      edits: [insert(form.start, `${index === 0 ? ":lighter" : ":keymap"} nil${separatorAt(text, form.start)}`)],
    };
    report(
      (form.kind === "list" && form.items[0]) || form,
      `No keyword comes before the body, so this form is taken as ${role}.`,
      { fix },
    );
  } else if (positional[0]) {
    report(
      positional[0],
      "Positional arguments are obsolete since Emacs 28; use `:init-value`, `:lighter` and `:keymap`.",
      { severity: "hint" },
    );
  }
  return form !== undefined;
}

function checkLateKeyword({ body, kind }: Declaration, { text, report }: Check): void {
  const [first] = body;
  const late = body.slice(0, -1).find((form) => isKeyword(form) && KEYWORDS.has(form.name));
  if (!first || !late || (isName(first) && KEYWORDS.has(`:${first.name}`))) return;
  if (kind === "globalized-mode" && first.kind === "string") {
    const fix = { title: "Remove the string", edits: [removal(text, first)] };
    report(first, "A globalized mode takes no docstring, and the keywords after this one are ignored.", { fix });
  } else report(late, "Keywords end where the body starts, so this one is ignored.");
}

function checkDroppedKeywords(declaration: Declaration, { text, report }: Check): void {
  const accepted = acceptedKeywords(declaration);
  for (const { key, value } of declaration.keywords) {
    const keyword = KEYWORDS.get(key.name);
    if (declaration.definesOption || !keyword || accepted.includes(keyword) || !value) continue;
    // People write `:group` on every mode from habit, and nothing is lost.
    if (key.name === ":group") continue;
    // Losing a version changes nothing that works.
    const matters = ["predicate", "function", "initializer"].includes(keyword.argument) || key.name === ":risky";
    const fix = { title: `Remove ${key.name}`, edits: [removal(text, { start: key.start, end: value.end })] };
    report(key, `This mode defines no option, so \`${key.name}\` is dropped.`, {
      severity: matters ? "warning" : "hint",
      fix: matters ? undefined : safe(fix),
    });
  }
}
