import { groupsOf } from "../../effects/groups";
import { compareVersions } from "../../emacs/versions";
import type { Comparison } from "../../releases/comparison";
import { hasSameDefault } from "../../releases/defaults";
import type { Entry } from "../../releases/edition";
import { marksOf, Versioning } from "../../releases/versioning";
import { printString, printSymbol } from "../../syntax/printer";
import { appendKeyword, rewrite, safe } from "../fixes";
import type { Fix } from "../rule";
import { defineReleaseRule } from "./release-rule";

/** Where fewer than this share of a kind have a version, the package has no habit of it. */
const HABIT = 0.1;
/** From this many unmarked members, a new group has one finding for all. */
const MANY = 3;

export const unversionedChange = defineReleaseRule({
  code: "unversioned-change",
  severity: "warning",
  doc: {
    what: "With `check --since`, finds a new option, face or group, or a changed default, that has no newer `:package-version` or `:version`, in a package that uses them.",
    why: "`customize-changed` goes by these keywords to show users what a release has changed.",
    before: `(defcustom my-width 40 "Width." :type 'integer :package-version '(my . "1.0"))`,
    bad: `(defcustom my-width 60 "Width." :type 'integer :package-version '(my . "1.0"))`,
    good: `(defcustom my-width 60 "Width." :type 'integer :package-version '(my . "1.1"))`,
  },
  entry(entry, { comparison, since, report }) {
    const versioning = Versioning.of(entry, comparison);
    const old = comparison.earlier(entry);
    const isSame = old ? hasSameDefault(old, entry) : false;
    if (versioning.marks.length === 0 || isSame || comparison.renamed().has(entry) || entry.name.includes("--")) return;
    if (hasNewerMark(entry, old, versioning) || (!old && isCoveredByOthers(entry, comparison, versioning))) return;

    const speaksForMany = (group: Entry | undefined): boolean =>
      group !== undefined && unmarkedMembers(group, comparison, versioning).length >= MANY;
    if (
      !old &&
      groupsOfEntry(entry).some((name) => name !== entry.name && speaksForMany(comparison.now.find("group", name)))
    )
      return;

    const [mark] = marksOf(entry);
    const added = speaksForMany(entry)
      ? `The group \`${entry.name}\`, with ${unmarkedMembers(entry, comparison, versioning).length} members, is new`
      : `\`${entry.name}\` is new`;
    const changed = `The default of \`${entry.name}\` ${isSame === undefined ? "may have" : "has"} changed`;
    const lack = mark ? `its \`${mark.keyword}\` is no newer` : "it has no `:package-version`";
    const peers = versioning.entries.filter(({ kind }) => (kind === "face") === (entry.kind === "face"));
    const isHabit =
      peers.length * HABIT < 1 || peers.filter((peer) => marksOf(peer).length > 0).length >= peers.length * HABIT;
    report(
      entry,
      entry.symbol,
      `${old ? changed : added} since ${since}, but ${lack}, so \`customize-changed\` leaves it out.`,
      {
        severity: isSame === false && (mark || isHabit) ? "warning" : "information",
        fix: markAsNext(entry, versioning),
      },
    );
  },
});

function hasNewerMark(entry: Entry, old: Entry | undefined, versioning: Versioning): boolean {
  return marksOf(entry).some(({ keyword, version, isOfEmacs, packageName = versioning.packageName }) => {
    if (version === undefined) return true;
    const had = old && marksOf(old).find((mark) => mark.keyword === keyword)?.version;
    const isRaised = had === undefined || compareVersions(version, had) > 0;
    // Another's numbers cannot be held against this package's.
    if (isOfEmacs || packageName !== versioning.packageName) return isRaised;
    const isStillToCome = !versioning.wasReleased && version === versioning.next;
    return versioning.isNewer(version) && (isRaised || isStillToCome);
  });
}

function groupsOfEntry({ declaration, form, scope }: Entry): string[] {
  return groupsOf(declaration, form, scope);
}

function membersOf(group: Entry, { entries }: Versioning): Entry[] {
  return group.kind === "group" ? entries.filter((other) => groupsOfEntry(other).includes(group.name)) : [];
}

/** None unless the group is new, like them. */
function unmarkedMembers(group: Entry, comparison: Comparison, versioning: Versioning): Entry[] {
  const isNew = (entry: Entry): boolean => !comparison.earlier(entry) && !comparison.renamed().has(entry);
  const members = isNew(group) ? membersOf(group, versioning) : [];
  return members.filter((member) => isNew(member) && !hasNewerMark(member, undefined, versioning));
}

/** A new group's version speaks for its members, and theirs for it. */
function isCoveredByOthers(entry: Entry, comparison: Comparison, versioning: Versioning): boolean {
  const isNewAndMarked = (group: Entry | undefined): boolean =>
    group !== undefined && !comparison.earlier(group) && hasNewerMark(group, undefined, versioning);
  return (
    groupsOfEntry(entry).some((name) => isNewAndMarked(comparison.now.find("group", name))) ||
    (membersOf(entry, versioning).length > 0 && unmarkedMembers(entry, comparison, versioning).length === 0)
  );
}

function markAsNext(entry: Entry, { next, isNextCertain, marks, packageName }: Versioning): Fix | undefined {
  const { declaration, form } = entry;
  if (next === undefined) return undefined;
  const own = marksOf(entry).find(({ isOfEmacs }) => !isOfEmacs);
  const usesPlain = marks.every(({ keyword, isOfEmacs }) => keyword === ":version" && !isOfEmacs);
  const keyword = own?.keyword ?? (usesPlain ? ":version" : ":package-version");
  const value = keyword === ":version" ? printString(next) : `'(${printSymbol(packageName)} . ${printString(next)})`;
  const fix = own
    ? rewrite(own.expression, value)
    : { title: `Add ${keyword} ${value}`, edits: [appendKeyword(form.text, declaration, `${keyword} ${value}`)] };
  return safe(fix, isNextCertain && !declaration.isWrapped);
}
