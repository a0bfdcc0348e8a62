import { isPublished, mainFileOf } from "../../effects/package";
import { didYouMean, wordsOf } from "../../emacs/spelling";
import { isStillServed, type Staleness, stalenessOf } from "../../names/documented";
import { isMeantToBeAbsent, type Mention, mentionsInDocstrings } from "../../source/documents/mentions";
import { isAutoloads } from "../../source/language";
import { withinAllowance } from "../../syntax/effort";
import { rewriteSpan } from "../fixes";
import { type Check, defineRule } from "../rule";
import { packageDocumentation } from "./documents";
import { keptAnswers } from "./kept";

const AMONG_TESTS = /(?:[\\/]tests?[\\/][^\\/]*|-tests?\.el)$/;
const recallFor = keptAnswers<string, Staleness | undefined>();

const example = (name: string): string =>
  `(defcustom my-side 'left "Side of the panel." :type '(choice (const left) (const right)))\n(defun my-move ()\n  "Move the panel to the side that \`${name}' names."\n  (interactive))`;

export const staleName = defineRule({
  code: "stale-name",
  severity: "information",
  doc: {
    what: "Finds a name under a package's own prefix that no longer exists or is obsolete, in a docstring or in the package's [documentation](documentation.md).",
    why: "Help has no link for a name that is gone, and a setting that is copied from the manual does nothing.",
    bad: example("my-position"),
    good: example("my-side"),
  },
  form(form, check) {
    const { scope, text } = check;
    const mentions = mentionsInDocstrings(text);
    if (mentions.length === 0 || scope.role !== "package" || !isPublished(scope) || AMONG_TESTS.test(scope.file.path))
      return;
    // What is obsolete itself may well speak of its like.
    const isRetired =
      /\((?:obsolete|make-obsolete|define-obsolete)/.test(text) || scope.has("obsolete", form.words.name ?? "");
    if (isRetired || isAutoloads(scope.file.feature)) return;
    // A repository may hold several packages.
    const prefixes = [scope.file, mainFileOf(scope)].map(({ feature }) => wordsOf(feature)[0]);
    for (const mention of mentions)
      if (prefixes.includes(wordsOf(mention.name)[0])) reportOn(mention, stalenessOf(mention, scope), check);
  },
  file(_, check) {
    const { mentions = [] } = packageDocumentation(check.scope) ?? {};
    const own = new Set(mentions.flatMap(({ name, manner }) => (manner === "own" ? name : [])));
    const recall = recallFor(check.scope);
    for (const mention of withinAllowance(mentions.filter(({ name }) => !own.has(name))))
      reportOn(
        mention,
        recall(`${mention.manner} ${mention.name}`, (scope) => stalenessOf(mention, scope)),
        check,
      );
  },
});

function reportOn(mention: Mention, found: Staleness | undefined, { scope, text, form, report }: Check): void {
  if (!found || isMeantToBeAbsent(text, mention)) return;
  if (found.is === "gone")
    report(mention, `\`${found.owner}\` has no \`${mention.name}\`.${didYouMean(...found.meant)}`, {
      fix: rewriteSpan(mention, found.evident),
    });
  else if (!form || !isStillServed(mention.name, scope))
    report(mention, `\`${mention.name}\` is obsolete${found.successor ? `; write \`${found.successor}\`` : ""}.`, {
      fix: rewriteSpan(mention, found.successor),
    });
}
