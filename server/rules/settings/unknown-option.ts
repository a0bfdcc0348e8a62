import type { Setting } from "../../effects/effect";
import { isSavedByCustomize } from "../../effects/saved";
import { PSEUDO_VARIABLES } from "../../emacs/local-variables";
import type { Removal } from "../../emacs/removed";
import { didYouMean, hasStyledPrefix, nearMiss } from "../../emacs/spelling";
import { findBinding } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { existence, isOfProject } from "../../names/existence";
import { isUnknown } from "../../names/kinds";
import { slipFor } from "../../names/meant";
import { missingName } from "../../names/missing";
import { goesThroughCustomize, isFirstOfItsPackage } from "../../names/missing-packages";
import { otherMeaningOf, removalOf } from "../../names/other-meanings";
import { type Datum, isNil } from "../../syntax/datum";
import { replace } from "../../syntax/text";
import { match } from "../../types/match";
import { findOption } from "../../types/option";
import { isMismatch } from "../../types/verdict";
import { rewriteSpan } from "../fixes";
import { rejoined, reportMissing } from "../missing";
import { type Check, defineRule, type Fix } from "../rule";

export const unknownOption = defineRule({
  code: "unknown-option",
  severity: "warning",
  doc: {
    what: "Finds a setting or a local variable whose name is a slip for a variable's, is something else's, has been removed from Emacs, or is [nowhere](configuration.md#names-that-do-not-exist).",
    why: "Emacs makes a new variable that nothing reads. Away from home, other unknown names get one hint for each package in a file, as that may not be installed here.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(setopt my-widht 60)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(setopt my-width 60)`,
  },
  setting(setting, check) {
    const { name, context, value } = setting;
    const { scope, form, report } = check;
    if (name.computed || !form || context.guards.includes(name.name) || findBinding(context.bindings, name.name))
      return;
    // A call without arguments under `:custom` is for `misplaced-setting`.
    if (!isUnknown("option", name.name, scope) || (value?.computed && isNil(value) && scope.has("function", name.name)))
      return;
    const isPlain = !goesThroughCustomize(setting);
    // In a package's functions, a name that we lack is most often a variable that some caller binds.
    if (isPlain && !context.atLoad && scope.role !== "configuration") return;
    if (checkName(setting, check) || isPlain || !scope.world.hasEmacs) return;
    const found = existence("option", name.name, scope, context);
    const mayLackPackage = found.answer === "perhaps" && /^(?:away|package|optional)$/.test(found.reason);
    if (mayLackPackage && scope.ask((now) => isFirstOfItsPackage(setting, form, now)))
      report(name, `Found no option \`${name.name}\`; its package may not be installed here.`, { severity: "hint" });
  },
  local({ name, nameSpan, value }, { scope, report }) {
    if (PSEUDO_VARIABLES.has(name) || !isUnknown("option", name, scope)) return;
    const removal = removalOf(name, scope);
    if (removal) {
      report(nameSpan, describeRemoval(name, removal, removal.successor), {
        fix: removal.isRenaming ? rewriteSpan(nameSpan, removal.successor) : undefined,
      });
      return;
    }
    const folded = hasStyledPrefix(name) ? name : name.toLowerCase();
    const suggestion =
      (PSEUDO_VARIABLES.has(folded) ? folded : undefined) ??
      nearMiss(name, ["lexical-binding", "no-byte-compile", ...PSEUDO_VARIABLES]) ??
      slipFor("option", name, scope);
    if (suggestion)
      report(
        nameSpan,
        `There is no variable \`${name}\`, so Emacs asks about it and nothing reads it.${didYouMean(suggestion)}`,
        { fix: rejects(suggestion, value, scope) ? undefined : rewriteSpan(nameSpan, suggestion) },
      );
  },
});

/** Returns whether it has reported. */
function checkName(setting: Setting, check: Check): boolean {
  const { name: symbol, context, via, call } = setting;
  const { name } = symbol;
  const { scope, form, report } = check;
  const [kind, outcome] =
    via === "element"
      ? (["variable", "Emacs signals an error"] as const)
      : (["option", "this sets nothing that is read"] as const);
  // Under a test, either is probably there for another version.
  const removal = context.conditional ? undefined : removalOf(name, scope);
  const other = context.conditional ? undefined : otherMeaningOf(name, scope, context);
  const joined = rejoined(kind, symbol, check);
  const missing = removalOf(name, scope) ? undefined : missingName(kind, name, scope, context, { noun: "variable" });
  if (!missing && (!(removal ?? other ?? joined) || isOfProject(kind, name, scope))) return false;
  if (removal) reportRemoval(setting, removal, check);
  else if (joined && via === "element")
    report(joined.span, `There is no variable \`${name}\`, so ${outcome}.${didYouMean(joined.name)}`, {
      fix: rewriteSpan(joined.span, joined.name),
    });
  else if (other && missing?.evidence !== "slip")
    report(
      symbol,
      `\`${name}\` is a ${other.noun} and not a variable, so ${outcome}${other.how ? `; ${other.how}` : ""}.`,
      {
        severity: other.noun === "function" ? "warning" : "information",
      },
    );
  else if (missing && !(missing.library === scope.file.feature && !goesThroughCustomize(setting))) {
    // Customize keeps what it has saved when a package goes, and that does no harm.
    const isLeftOver = missing.evidence === "installation" && isSavedByCustomize(call, form);
    reportMissing(symbol, missing, outcome, check, {
      fix: missing.evident ? mend(setting, missing.evident, scope) : undefined,
      severity: isLeftOver ? "information" : undefined,
    });
  } else return false;
  return true;
}

function describeRemoval(name: string, { release }: Removal, instead: string | undefined): string {
  return `Emacs ${release} removed \`${name}\`, so nothing reads it${instead ? `; use \`${instead}\`` : ""}.`;
}

function reportRemoval({ name, call, via }: Setting, removal: Removal, { scope, report }: Check): void {
  const { successor, isDefault, isRenaming } = removal;
  const [head] = call.list.items;
  const needsDefault = isDefault && via === "plain";
  let fix: Fix | undefined;
  // A file that sets both serves several versions.
  if (successor && isRenaming && scope.local("assignment", successor).length === 0) {
    if (!needsDefault) fix = rewriteSpan(name, successor);
    else if (call.head === "setq" && call.args.length === 2 && head && !head.computed)
      fix = {
        title: `Write setq-default ${successor}`,
        edits: [replace(head, "setq-default"), replace(name, successor)],
      };
  }
  report(name, describeRemoval(name.name, removal, needsDefault ? `(setq-default ${successor} …)` : successor), {
    fix,
  });
}

/** The value bears the guess out, unless the file also sets that variable and so knows its name. */
function mend({ name, via, value, context }: Setting, meant: string, scope: Scope): Fix | undefined {
  const isEvident =
    via === "element" ||
    (!rejects(meant, value && evaluate(value, scope, context), scope) && scope.local("assignment", meant).length === 0);
  return isEvident ? rewriteSpan(name, meant) : undefined;
}

function rejects(option: string, value: Datum | undefined, scope: Scope): boolean {
  const type = findOption(option, scope)?.type();
  return type !== undefined && value !== undefined && isMismatch(match(type, value, true).verdict);
}
