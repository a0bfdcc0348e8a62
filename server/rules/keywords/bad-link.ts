import { manualNamed } from "../../effects/manual-nodes";
import { LINK_KINDS, type LinkKind, looksLikeUrl } from "../../emacs/links";
import { hasNode } from "../../emacs/manuals";
import { didYouMean, nearest, soleNearest } from "../../emacs/spelling";
import { parseInfoNode } from "../../emacs/topic";
import { WIDGETS } from "../../emacs/widgets";
import { hasAllRequired } from "../../names/home";
import { isUnknown } from "../../names/kinds";
import { type Datum, headName, isCons, isName, isNil, itemsOf, quoted, type Str, type Sym } from "../../syntax/datum";
import { listOf } from "../../syntax/phrases";
import { printString, printSymbol } from "../../syntax/printer";
import { insert } from "../../syntax/text";
import { Type } from "../../types/type";
import { addQuote, isLiteral, removeQuote, replaceGap, rewrite, rewriteAsData, safe, textOf } from "../fixes";
import { type Check, defineRule } from "../rule";
import { moveKeywordsForward } from "../types/misplaced-type-keyword";

const SHAPE = "`'(KIND TARGET)`, such as `'(url-link \"https://…\")`";
const BROKEN = "Customize fails to show this item";

export const badLink = defineRule({
  code: "bad-link",
  severity: "error",
  doc: {
    what: "Checks the kind, shape and target of each `:link`.",
    why: "Loading checks nothing. A bad shape breaks the Customize buffer, and a bad target fails on a click.",
    bad: `(defcustom my-width 40 "Width." :type 'integer :link "https://example.org")`,
    good: `(defcustom my-width 40 "Width." :type 'integer :link '(url-link "https://example.org"))`,
  },
  argument({ keyword, expression, value }, check) {
    if (keyword.argument !== "link") return;
    const { scope, text, report } = check;
    const link = new Type(value, scope);
    const inner = quoted(value);
    if (LINK_KINDS.has(headName(expression) ?? "")) {
      report(expression, "This link is evaluated as a call, so loading signals an error; quote it.", {
        fix: itemsOf(expression)
          .slice(1)
          .every((item) => !isName(item) && !isCons(item))
          ? safe(addQuote(expression))
          : undefined,
      });
    } else if (link.fault === "string") {
      const kind =
        value.kind !== "string"
          ? undefined
          : looksLikeUrl(value.value)
            ? "url-link"
            : parseInfoNode(value.value) && "info-link";
      const fix = kind
        ? safe(rewrite(expression, `'(${kind} ${textOf(text, value)})`, `Wrap it in ${kind}`))
        : undefined;
      report(expression, `A link is ${SHAPE}; with a bare string, ${BROKEN}.`, {
        fix: isLiteral(expression, value) ? fix : undefined,
      });
    } else if (inner) {
      report(value, `This link is quoted twice, so ${BROKEN}.`, { fix: safe(removeQuote(text, value, inner)) });
    } else if (link.fault) {
      const last = isCons(value) && value.tail && !value.computed ? value.items.at(-1) : undefined;
      const edit = last && isCons(value) && value.tail && replaceGap(text, last.end, value.tail.start, " ");
      const fix = edit ? { title: "Remove the dot", isSafe: true, edits: [edit] } : undefined;
      report(value, `A link is ${SHAPE}; with this, ${BROKEN}.`, { fix });
    } else if (link.name) {
      const kind = LINK_KINDS.get(link.name.name);
      if (kind) checkArguments(link, kind, check);
      else checkKind(link.name, check);
    }
  },
});

function checkKind(name: Sym, { scope, report }: Check): void {
  if (!WIDGETS.has(name.name) && !isUnknown("widget", name.name, scope)) return;
  const kinds = [...LINK_KINDS.keys()];
  const suggestion =
    kinds.find((kind) => kind.split("-").includes(name.name.replace(/-link$/, ""))) ?? nearest(name.name, kinds);
  // A kind of a package's own would carry its prefix.
  const isCertain = suggestion !== undefined || /^[a-z]+(?:-page)?(?:-link)?$/.test(name.name) || hasAllRequired(scope);
  const message = `\`${name.name}\` is no kind of link, so ${BROKEN}.${didYouMean(suggestion)}`;
  report(name, message, { severity: isCertain ? "error" : "hint", fix: rewrite(name, suggestion) });
}

function checkArguments(link: Type, kind: LinkKind, check: Check): void {
  const { text, report } = check;
  const tag = link.own(":tag");
  const { value: target, misplacedKeyword } = link;
  if (tag && tag.kind !== "string" && tag.kind !== "unknown" && !isNil(tag))
    report(tag, `A link's \`:tag\` must be a string; ${BROKEN}.`);
  if (misplacedKeyword) {
    report(misplacedKeyword, `Keywords go before the link's target; here \`${misplacedKeyword.name}\` is ignored.`, {
      severity: "warning",
      fix: moveKeywordsForward(link, text),
    });
  } else if (link.rest[1] && kind.accepts.length > 0)
    report(link.rest[1], "A link has one target, and Emacs ignores this; a label goes in `:tag`.", {
      severity: "warning",
    });
  if (kind.accepts.length === 0 || link.isOpen || link.get(":action") || target?.kind === "unknown") return;
  const wants = `\`${kind.name}\` takes ${listOf(kind.accepts.map((accepted) => `a ${accepted}`))}`;
  if (!target || isNil(target)) report(link.source, `${wants} as its target; without one, a click fails.`);
  else if (!kind.accepts.some((accepted) => accepted === target.kind)) {
    report(target, `${wants}; with this, a click fails.`, {
      fix: safe(rewriteAsData(target, respellTarget(target, kind, check), check)),
    });
  } else if (target.kind === "string") checkText(target, link, kind, check);
}

function respellTarget(target: Datum, kind: LinkKind, { scope }: Check): string | undefined {
  const inner = quoted(target) ?? target;
  const name = inner.kind === "string" ? inner.value : isName(inner) ? inner.name : undefined;
  if (kind.target === "url" && !looksLikeUrl(name ?? "")) return undefined;
  if (kind.target === "info" && !parseInfoNode(name ?? "")) return undefined;
  // Under the quote, a variable that holds the target is not evaluated.
  if (!kind.accepts.includes("symbol") && isName(inner) && !isUnknown("variable", inner.name, scope)) return undefined;
  if (kind.accepts.includes("symbol") && /\s/.test(name ?? "")) return undefined;
  return name && (kind.accepts.includes("symbol") ? printSymbol(name) : printString(name));
}

function checkText(target: Datum & { kind: "string" }, link: Type, kind: LinkKind, check: Check): void {
  const { report } = check;
  const { value } = target;
  if (kind.target === "url") {
    if (/^[a-z][a-z0-9+.-]*:/i.test(value) && !/^https?:(?!\/\/\S)/i.test(value)) return;
    const isHost = /^[\w-]+(?:\.[\w-]+)+(?:\/\S*)?$/.test(value) && !target.computed;
    const fix = isHost
      ? { title: "Add https://", edits: [insert(target.start + 1, "https://")] }
      : parseInfoNode(value) && link.name && rewrite(link.name, "info-link");
    report(target, "This is no URL: it needs a scheme such as https://.", { severity: "warning", fix });
  } else if (looksLikeUrl(value) && /^https?:/.test(value) && link.name) {
    report(target, `\`${kind.name}\` cannot open a URL, so a click fails; use \`url-link\`.`, {
      fix: safe(rewrite(link.name, "url-link")),
    });
  } else if (kind.target === "info" && !parseInfoNode(value) && !/^[^\s()]+$/.test(value)) {
    report(target, 'An Info node is written "(MANUAL)NODE"; with this, a click fails.');
  } else if (kind.target === "info") checkNode(target, check);
}

function checkNode(target: Str, { scope, report }: Check): void {
  const { manual: name, node = "" } = parseInfoNode(target.value) ?? {};
  const manual = name === undefined ? undefined : manualNamed(name, scope);
  if (!manual?.isComplete || hasNode(manual, node)) return;
  // No edit tells us that the manual has changed, so look again after each.
  scope.dependencies.add("text");
  const suggestion = nodeMeant(node.trim(), manual.nodes);
  const written = suggestion && printString(target.value.slice(0, target.value.length - node.length) + suggestion);
  report(target, `The manual \`${name}\` has no node \`${node}\`, so a click fails.${didYouMean(suggestion)}`, {
    severity: "warning",
    fix: rewrite(target, written),
  });
}

/** A slip, or the one node whose title has since gained or lost its last words. */
function nodeMeant(node: string, nodes: readonly string[]): string | undefined {
  const [related, other] = nodes.filter((name) => name.startsWith(`${node} `) || node.startsWith(`${name} `));
  return soleNearest(node, nodes) ?? (other === undefined ? related : undefined);
}
