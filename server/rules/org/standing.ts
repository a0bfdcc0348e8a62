/** Which findings hold for the blocks of an Org file that are not simply tangled. */
import type { SourceFile } from "../../source/source-file";
import { touches } from "../../syntax/datum";
import { wordSet } from "../../syntax/text";
import { isAboutDocumentation } from "../documents/all";
import { type Finding, isAdvice } from "../rule";

/** An example may be a fragment, or one of several ways to do a thing. */
const NOT_FOR_EXAMPLES = wordSet(
  "syntax-error limit-exceeded duplicate-definition overridden-declaration alias-after-option setq-skips-setter setter-calls-later-function missing-group",
);

function holds({ code, start }: Finding, file: SourceFile): boolean {
  // What a block says of local variables is meant for the file that it is tangled to.
  if (code === "ignored-local-variables") return !file.org?.structure.verbatim.some((span) => touches(span, start));
  const block = file.org?.blockAt(start);
  if (!block?.isLisp || file.org?.brokenReferences.some((reference) => reference.start === start)) return true;
  const form =
    file.formAt(start) ?? file.forms.find((next) => next.start >= start && next.start < block.source.body.end);
  const { isChecked = true, isExample = false } = form?.standing ?? {};
  if (isExample) return file.checks === "everything" && !NOT_FOR_EXAMPLES.has(code);
  return isChecked || code !== "unused-suppression";
}

/** Each once, though several forms may borrow the block that it lies in. */
export function findingsThatHold(findings: Finding[], file: SourceFile): Finding[] {
  if (file.checks === "documentation") return findings.filter(isAboutDocumentation);
  if (!file.org) return findings;
  const distinct = new Map(findings.map((finding) => [`${finding.code} ${finding.start} ${finding.end}`, finding]));
  const held = [...distinct.values()].filter((finding) => !isAboutDocumentation(finding) && holds(finding, file));
  // Where an example is checked as code, another rule may have said it already.
  const isNew = ({ start, end }: Finding): boolean => !held.some((other) => other.start < end && start < other.end);
  return held
    .concat([...distinct.values()].filter(isAboutDocumentation).filter(isNew))
    .map((finding) =>
      file.formAt(finding.start)?.standing.isRetired && !isAdvice(finding.severity)
        ? { ...finding, severity: "information" }
        : finding,
    );
}
