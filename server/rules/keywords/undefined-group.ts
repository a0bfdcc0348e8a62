import { groupReferences } from "../../effects/groups";
import { isOwnName, mayBeForeign } from "../../effects/package";
import { didYouMean } from "../../emacs/spelling";
import type { Scope } from "../../lisp/scope";
import { type Appearance, fileHas, formsWith } from "../../names/appearances";
import { hasAllRequired } from "../../names/home";
import { isUnknown } from "../../names/kinds";
import { mayBeDerived } from "../../names/made";
import { absenceOf } from "../../names/missing";
import type { Form, SourceFile } from "../../source/source-file";
import { isName, type Span, type Sym } from "../../syntax/datum";
import { replace } from "../../syntax/text";
import { isBrowsed } from "../audience";
import { type Check, defineRule } from "../rule";

const MAJOR_MODE = "define-derived-mode";

interface Reference {
  readonly form: Form;
  readonly group: Sym;
}

export const undefinedGroup = defineRule({
  code: "undefined-group",
  severity: "warning",
  doc: {
    what: "Finds a `:group`, on a declaration or a major mode, that no `defgroup` declares. Each group is reported once.",
    why: "Emacs makes up an empty group without a parent, so the item is missing from where people look for it.",
    bad: `(defcustom my-width 40 "Width." :type 'integer :group 'convneience)`,
    good: `(defcustom my-width 40 "Width." :type 'integer :group 'convenience)`,
  },
  argument({ keyword, value }, check) {
    if (keyword.argument === "group" && isName(value) && check.form) checkGroup(value, check.form, value, check);
  },
  file(_, check) {
    for (const form of formsWith(MAJOR_MODE, check.scope)) {
      if (form.head !== MAJOR_MODE || form.chunk.imbalance) continue;
      for (const group of groupReferences(form)) checkGroup(group, form, form.inFile(group), check);
    }
  },
});

function checkGroup(group: Sym, form: Form, span: Span, { scope, report }: Check): void {
  const { name } = group;
  if (!isUnknown("group", name, scope)) return;
  const isRepeat = (now: Scope): boolean => {
    const [first] = referencesIn(now.file, name, now);
    return first !== undefined && (first.form !== form || first.group.start !== group.start);
  };
  if (scope.ask(isRepeat)) return;
  const uses = referencesIn(scope.file, name, scope);
  const [first] = uses;
  // It comes through a macro, whose keyword for it may have another name.
  const isEarlier = ({ before, form: other }: Appearance): boolean =>
    /group$/.test(before ?? "") && other.start < form.start;
  if (!first && scope.ask((now) => fileHas(name, now, isEarlier))) return;

  const isForeign = mayBeForeign(name, scope);
  const suggestion = isForeign ? undefined : groupMeant(name, scope);
  const isSearched = !isForeign && (isOwnName(name, scope) || hasAllRequired(scope)) && !mayBeDerived(name, scope);
  // Nobody else browses the groups of a configuration.
  if (!isBrowsed(scope) && suggestion === undefined) return;
  // A slip is mended where it stands; a missing `defgroup` is added once for the whole package.
  if (suggestion === undefined && isReportedElsewhere(name, scope)) return;
  if (suggestion === undefined && !isSearched) {
    // A group from a library that the file asks for is just what one would expect.
    if (!isForeign)
      report(span, `Found no \`defgroup\` for \`${name}\`; it may be in a library that is not installed here.`, {
        severity: "hint",
      });
    return;
  }
  const edits = uses.map((use) => ({ ...replace(use.group, suggestion ?? ""), form: use.form }));
  report(
    span,
    `No \`defgroup\` declares \`${name}\`, so its members are missing from the Customize tree.${didYouMean(suggestion)}`,
    {
      severity: !isBrowsed(scope) ? "information" : "warning",
      fix: suggestion !== undefined && first ? { title: `Write ${suggestion}`, edits } : undefined,
    },
  );
}

function referencesIn(file: SourceFile, name: string, scope: Scope): Reference[] {
  return formsWith(name, scope.inFile(file))
    .filter((form) => !form.chunk.imbalance)
    .flatMap((form) => groupReferences(form).flatMap((group) => (group.name === name ? [{ form, group }] : [])));
}

/** The finding belongs to the file that is named after the group, or else to the first that uses it. */
function isReportedElsewhere(name: string, scope: Scope): boolean {
  const { file, world } = scope;
  const family = file.feature.replace(/-.*/, "");
  const siblings = world.names("feature", ["workspace"]).filter((feature) => feature.startsWith(family));
  const order = [...new Set([name, `${name}-mode`, ...[...siblings, file.feature].sort()])];
  return order
    .slice(0, order.indexOf(file.feature))
    .some((feature) =>
      [...world.filesWith("feature", feature, ["workspace"])].some(
        (other) => other !== file && isBrowsed(scope.inFile(other)) && referencesIn(other, name, scope).length > 0,
      ),
    );
}

/** None when the file spells its own names the same way, as then the group is meant and only its declaration is missing. */
function groupMeant(name: string, scope: Scope): string | undefined {
  const stem = name.replace(/-mode$/, "");
  const twin = [stem, `${name}-mode`].find((other) => other !== name && scope.world.has("group", other, ["workspace"]));
  if (twin !== undefined) return twin;
  const own = [scope.file.feature, ...scope.localNames("option"), ...scope.localNames("face")];
  const isMeant = own.some((other) => `-${other}-`.includes(`-${name}-`)) || /^\W|\W$/.test(name);
  return isMeant ? undefined : absenceOf("group", name, scope)?.suggestion;
}
