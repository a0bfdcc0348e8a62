import { sectionsOf } from "../../effects/dialects/use-package-form";
import { packageOf } from "../../effects/package";
import { canUse, claimedRelease, oldestRelease } from "../../effects/served-releases";
import { clauseAttributes, NEWER_FACE_VALUES } from "../../emacs/faces";
import { INITIALIZERS } from "../../emacs/initializers";
import { LOCALITIES } from "../../emacs/keywords";
import { LINK_KINDS } from "../../emacs/links";
import { NEWER_FORMS } from "../../emacs/newer-forms";
import { CURRENT_RELEASE } from "../../emacs/releases";
import type { Topic } from "../../emacs/topic";
import { USE_PACKAGE_KEYWORDS } from "../../emacs/use-package-keywords";
import { WIDGETS } from "../../emacs/widgets";
import { type Call, type Context, TOP_LEVEL } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { fileHas, projectHas } from "../../names/appearances";
import { isAskedFor } from "../../names/home";
import { type Datum, itemsOf, mentions, pairs, type Span, symbolName } from "../../syntax/datum";
import { type Check, defineRule, type Severity } from "../rule";

export const needsNewerEmacs = defineRule({
  code: "needs-newer-emacs",
  severity: "warning",
  doc: {
    what: "Finds a type, a keyword, a face value or a form such as `setopt` that is newer than the oldest Emacs that `Package-Requires` allows, or where there is no such claim, than your Emacs.",
    why: "Users of that Emacs get an error on loading, or a broken Customize buffer.",
    fileName: "my.el",
    bad: `;; Package-Requires: ((emacs "27.1"))\n(defcustom my-width 40 "Width." :type 'natnum :group 'tools)`,
    good: `;; Package-Requires: ((emacs "28.1"))\n(defcustom my-width 40 "Width." :type 'natnum :group 'tools)`,
  },
  type({ type, declaration }, check) {
    // A package may bring its own copy of a newer type.
    if (type.name && type.widget?.since && !check.scope.has("widget", type.name.name, ["workspace", "package"])) {
      compare(WIDGETS.get(type.name.name), type.name, declaration.call.context, check);
    }
  },
  argument({ declaration, keyword, key, value }, check) {
    // An older buffer-local mode drops a keyword that it does not know.
    compare(keyword, key, declaration.call.context, check, declaration.definesOption ? "warning" : "hint");
    const values =
      keyword.argument === "initializer" ? INITIALIZERS : keyword.argument === "locality" ? LOCALITIES : undefined;
    compare(values?.get(symbolName(value) ?? ""), value, declaration.call.context, check);
    const [kind] = keyword.argument === "link" ? itemsOf(value) : [];
    if (kind) compare(LINK_KINDS.get(symbolName(kind) ?? ""), kind, declaration.call.context, check);
  },
  call(call, check) {
    if (!call.context.atLoad || call.context.caught || call.list.computed) return;
    checkForm(call, check);
    // Before Emacs had use-package, its version was the user's choice.
    for (const { keyword } of sectionsOf(call)) {
      const topic = USE_PACKAGE_KEYWORDS.get(keyword.name);
      if (isTooNew(topic, check.scope) && canUse(call.head, check.scope) && !isKeywordAdded(keyword.name, check.scope))
        compare(topic, keyword, call.context, check);
    }
  },
  faceSpec(spec, check) {
    // A spec does not tell which test it stands under.
    if (!/^(?:defface|custom-(?:theme-)?set-faces)$/.test(check.form?.head ?? "")) return;
    for (const clause of itemsOf(spec).filter((each) => !mentions(each, "supports")))
      for (const [key, value] of pairs(clauseAttributes(clause) ?? [])) checkFaceValue(key, value, TOP_LEVEL, check);
  },
  face({ attributes = [], context }, check) {
    for (const [key, expression] of pairs(attributes))
      checkFaceValue(key, expression && evaluate(expression, check.scope, context), context, check);
  },
});

type Dated = Pick<Topic, "name" | "since">;

function checkFaceValue(key: Datum, value: Datum | undefined, context: Context, check: Check): void {
  if (!value || value.computed || symbolName(key) === ":inherit") return;
  const properties = symbolName(key) === ":underline" ? pairs(itemsOf(value)) : [];
  const word = properties.find(([property]) => symbolName(property) === ":style")?.[1] ?? value;
  const name = symbolName(word) ?? "";
  compare({ name, since: NEWER_FACE_VALUES.get(name) }, word, context, check);
}

function checkForm(call: Call, check: Check): void {
  const { scope, form, report } = check;
  const { head: name, list } = call;
  const { since, backport } = NEWER_FORMS.get(name) ?? {};
  const [span = list] = list.items;
  if (!isTooNew({ name, since }, scope) || call.context.conditional || isSupplied(name, backport, scope)) return;
  if (backport !== "use-package") {
    compare({ name, since }, span, call.context, check);
    return;
  }
  // Nearly everyone who writes it has installed it, if not here, so one hint is enough.
  const isEarlier = (head: string): boolean =>
    fileHas(head, scope, (other) => other.form.head === head && other.form.start < (form?.start ?? 0));
  const isFirst = ![...NEWER_FORMS].some(([head, other]) => other.backport === backport && isEarlier(head));
  if (isFirst)
    report(span, `Before Emacs ${since}, \`${name}\` needs the package ${backport}, which was not found.`, {
      severity: "hint",
    });
}

function isSupplied(name: string, backport: string | undefined, scope: Scope): boolean {
  const origins = ["workspace", "package"] as const;
  if (scope.has("function", name, origins) || scope.has("macro", name, origins)) return true;
  if (backport === undefined) return false;
  // Any dependency may bring the backport with it.
  return (
    scope.has("feature", backport, origins) || packageOf(scope).dependencies.length > 0 || isAskedFor(backport, scope)
  );
}

/** The packages that add one are named as vc-use-package is. */
function isKeywordAdded(keyword: string, scope: Scope): boolean {
  const adder = `${keyword.slice(1)}-use-package`;
  return scope.has("function", `use-package-handler/${keyword}`) || projectHas(adder, scope);
}

function isTooNew(topic: Dated | undefined, scope: Scope): topic is Required<Dated> {
  if (!topic?.since || topic.since <= oldestRelease(scope)) return false;
  // Without an Emacs here, the user's release is only assumed.
  return claimedRelease(scope) !== undefined || scope.world.release !== CURRENT_RELEASE || scope.world.hasEmacs;
}

function compare(
  topic: Dated | undefined,
  span: Span,
  context: Context,
  { scope, report }: Check,
  severity: Severity = "warning",
): void {
  if (context.conditional || !isTooNew(topic, scope)) return;
  const limit = claimedRelease(scope) === undefined ? "yours is" : "Package-Requires allows";
  report(span, `\`${topic.name}\` needs Emacs ${topic.since}, but ${limit} Emacs ${oldestRelease(scope)}.`, {
    severity,
  });
}
