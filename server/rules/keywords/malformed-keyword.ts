import { acceptedKeywords, isMode } from "../../effects/declarations";
import { KEYWORDS } from "../../emacs/keywords";
import { didYouMean, soleNearest } from "../../emacs/spelling";
import { evaluate } from "../../lisp/evaluate";
import { testPredicate } from "../../lisp/predicates";
import { isUnboundSymbol } from "../../names/kinds";
import { isKeyword, isName } from "../../syntax/datum";
import { brief } from "../../syntax/printer";
import { removal, rewrite, safe } from "../fixes";
import { defineRule } from "../rule";

export const malformedKeyword = defineRule({
  code: "malformed-keyword",
  severity: "error",
  doc: {
    what: "Finds a keyword without its colon or its value, and a value without its keyword.",
    why: "Keywords and values must alternate. Once they do not, loading signals an error.",
    bad: `(defcustom my-width 40 "Width." type 'integer)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)`,
  },
  declaration(declaration, { scope, text, report }) {
    const { keywords, strays, call, kind, isWrapped, positional, body } = declaration;
    if (kind === "widget" || call.list.tail) return;
    const accepted = acceptedKeywords(declaration).map(({ name }) => name);
    for (const { key, name, value } of keywords) {
      if (key.name !== name)
        report(key, `This should be \`${name}\`; as it stands, it is evaluated as a variable.`, {
          fix: safe(rewrite(key, name)),
        });
      else if (!value && accepted.includes(name)) {
        // Unless another has the value, it is the value that is missing, not the keyword that is left over.
        const isLeftOver = keywords.some((other) => other.name === name && other.value);
        const fix = isLeftOver ? { title: `Remove ${name}`, edits: [removal(text, key)] } : undefined;
        const outcome = isMode(declaration) ? "the mode takes whatever follows, or nil" : "loading signals an error";
        report(key, `\`${name}\` has no value, so ${outcome}.`, {
          fix,
          severity: isMode(declaration) ? "warning" : "error",
        });
      }
    }
    const afterKeywords = positional[0] ?? body[0];
    if (isName(afterKeywords) && KEYWORDS.has(`:${afterKeywords.name}`)) {
      report(afterKeywords, `This should be \`:${afterKeywords.name}\`; as it stands, it is evaluated as a variable.`, {
        fix: safe(rewrite(afterKeywords, `:${afterKeywords.name}`)),
      });
    }

    const [stray] = strays;
    if (!stray || isWrapped) return;
    // A keyword may be computed, and then its value follows it.
    const isPaired = strays.length % 2 === 0 && !isKeyword(call.args[call.args.indexOf(stray) + 1]);
    const isVoid = isUnboundSymbol(stray, call.context, scope);
    if (isPaired && !isVoid && testPredicate("keywordp", evaluate(stray, scope, call.context), scope) !== false) return;
    const suggestion = isName(stray) ? soleNearest(`:${stray.name}`, accepted) : undefined;
    const message = `A keyword belongs here, not \`${brief(stray, 32)}\`; loading signals an error.${didYouMean(suggestion)}`;
    report(stray, message, { fix: rewrite(stray, suggestion) });
  },
});
