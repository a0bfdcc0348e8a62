import { analysisOf } from "../../effects/analysis";
import type { Setting } from "../../effects/effect";
import { PSEUDO_VARIABLES } from "../../emacs/local-variables";
import { type Removal, removedVariables } from "../../emacs/removed";
import { didYouMean, hasStyledPrefix, nearMiss } from "../../emacs/spelling";
import { primitive } from "../../emacs/stock";
import { isOnElpaToo } from "../../facts/files";
import { functionsNamed } from "../../facts/functions";
import { isUsedAsVariable } from "../../facts/variables";
import { findBinding, TOP_LEVEL } from "../../lisp/context";
import { evaluate } from "../../lisp/evaluate";
import type { Scope } from "../../lisp/scope";
import { type Datum, isNil, pathTo } from "../../syntax/datum";
import { escapeRegExp, replace } from "../../syntax/text";
import { match } from "../../types/match";
import { findOption } from "../../types/option";
import { isMismatch } from "../../types/verdict";
import { missingAround, wholeLibraryOf } from "../absence";
import { statedMinimum } from "../audience";
import { rewriteSpan } from "../fixes";
import { reordered } from "../meant-name";
import { defineRule, type Fix } from "../rule";
import { projectMatches } from "../text-evidence";
import { listCutShort, misspelledVariable, rewordedVariable } from "./meant-variable";
import { goesThroughCustomize, isFirstOfItsPackage } from "./missing-packages";

interface Fault {
  readonly message: string;
  readonly fix?: Fix;
}

export const unknownOption = defineRule({
  code: "unknown-option",
  severity: "warning",
  doc: {
    what: "Finds a setting or a local variable whose name is a slip for a variable's, is a function's, has been removed from Emacs, or is not defined by the library that it belongs to.",
    why: "Emacs makes a new variable that nothing reads. Other unknown names get one hint for each package in a file, as that may not be installed here.",
    bad: `(defcustom my-width 40 "Width." :type 'integer)\n(setopt my-widht 60)`,
    good: `(defcustom my-width 40 "Width." :type 'integer)\n(setopt my-width 60)`,
  },
  setting(setting, { scope, form, report }) {
    const { name, context, value } = setting;
    if (name.computed || !form || context.guards.includes(name.name) || findBinding(context.bindings, name.name))
      return;
    if (scope.mayExist("option", name.name)) return;
    // A call without arguments under `:custom` is for `misplaced-setting`.
    if (value?.computed && isNil(value) && scope.has("function", name.name)) return;
    const isPlain = !goesThroughCustomize(setting);
    // In a package's functions, a name that we lack is most often a variable that some caller binds.
    if (isPlain && !context.atLoad && scope.role !== "configuration") return;
    const fault = faultOf(setting, scope);
    // Code that reads it shows that the name is meant.
    if (fault && !(isPlain && scope.ask((now) => isReadInProject(name.name, now), `reads ${name.name}`)))
      report(name, fault.message, { fix: fault.fix });
    else if (!isPlain && scope.world.hasEmacs && scope.ask((now) => isFirstOfItsPackage(setting, form, now)))
      report(name, `Found no option \`${name.name}\`; its package may not be installed here.`, { severity: "hint" });
  },
  local({ name, nameSpan, value }, { scope, report }) {
    if (PSEUDO_VARIABLES.has(name) || scope.mayExist("option", name)) return;
    const removal = removalOf(name, scope);
    if (removal) {
      report(nameSpan, describeRemoval(name, removal, removal.successor), {
        fix: removal.isRenaming ? rewriteSpan(nameSpan, removal.successor) : undefined,
      });
      return;
    }
    const folded = hasStyledPrefix(name) ? name : name.toLowerCase();
    const respelled = [folded, folded.replaceAll("_", "-")].find(
      (other) => other !== name && (PSEUDO_VARIABLES.has(other) || scope.mayExist("option", other)),
    );
    const suggestion =
      respelled ??
      nearMiss(name, ["lexical-binding", "no-byte-compile", ...PSEUDO_VARIABLES]) ??
      misspelledVariable(name, scope, TOP_LEVEL);
    if (suggestion)
      report(
        nameSpan,
        `There is no variable \`${name}\`, so Emacs asks about it and nothing reads it.${didYouMean(suggestion)}`,
        { fix: rejects(suggestion, value, scope) ? undefined : rewriteSpan(nameSpan, suggestion) },
      );
  },
});

function faultOf(setting: Setting, scope: Scope): Fault | undefined {
  const { name: symbol, context, via } = setting;
  const { name } = symbol;
  const removal = removalOf(name, scope);
  // Under a test it is probably there for another version.
  if (removal) return context.conditional ? undefined : removed(setting, removal, scope);
  // Whatever a missing package defines is unknown to us, however much it looks like something else.
  const isBlind = missingAround(context, scope).some((feature) => !ownLibrary(feature, scope));
  const outcome = via === "element" ? "so Emacs signals an error" : "so this sets nothing that is read";
  const slip = misspelledVariable(name, scope, context) ?? (via === "element" ? listCutShort(name, scope) : undefined);
  if (slip && !(isBlind && !scope.has("option", slip, ["emacs"]))) {
    const rival = reordered(name, ["option"], scope);
    return {
      message: `There is no variable \`${name}\`, ${outcome}.${didYouMean(rival, slip)}`,
      fix: rival ? undefined : mend(setting, slip, scope),
    };
  }
  if (isBlind || context.conditional || (!context.atLoad && scope.role !== "configuration")) return undefined;
  if (isOnlyFunction(name, scope))
    return { message: `\`${name}\` is a function and not a variable, ${outcome}; call it instead.` };
  // A slash or a colon ends the prefix of some other package.
  const library = /-.*[/:]/.test(name)
    ? undefined
    : (wholeLibraryOf(name, scope, context) ?? configuredOwnLibrary(setting, scope));
  if (library === undefined || (library === scope.file.feature && !goesThroughCustomize(setting))) return undefined;
  const meant = rewordedVariable(name, scope);
  if (meant === undefined && mayBeNewer(library, scope)) return undefined;
  return { message: `\`${library}\` has no variable \`${name}\`, ${outcome}.${didYouMean(meant)}` };
}

const RELEASE = /emacs(?:-major-version|-version)?[- "]*(\d\d)\b/gi;
const INSTALLS = String.raw`\((?:package!|package-install|straight-use-package|elpaca)\s+'?\(?`;

function listedToInstall(library: string): string {
  const name = escapeRegExp(library);
  return String.raw`\(use-package\s+${name}\s+:(?:vc|straight|pin)\s+(?!nil)|packages\s+'\((?:[^()]*\s)?${name}[\s)]`;
}

/** Emacs's own library may have the name in a later version: ELPA or the project updates it, or the file speaks of a later Emacs. */
function mayBeNewer(library: string, scope: Scope): boolean {
  const { world } = scope;
  const [file] = world.has("feature", library, ["package"]) ? [] : world.filesWith("feature", library, ["emacs"]);
  const speaksOfLater = (now: Scope): boolean =>
    now.matches(RELEASE).some(([, release]) => Number(release) > world.release);
  return (
    file !== undefined &&
    (isOnElpaToo(scope.inFile(file)) ||
      projectMatches(library, `${INSTALLS}${escapeRegExp(library)}[\\s)]`, scope) ||
      (scope.inFile(file).header.hasRequirements && projectMatches(library, listedToInstall(library), scope)) ||
      scope.ask(speaksOfLater))
  );
}

/** A file of the project with the feature's name and options of its own is that library, whatever its role. */
function ownLibrary(feature: string, scope: Scope): Scope | undefined {
  const files = scope.has("feature", feature) ? [...scope.world.filesWith("feature", feature, ["workspace"])] : [];
  const library = files.filter((file) => file.feature === feature).map((file) => scope.inFile(file))[0];
  return library && library.localNames("option").length > 0 ? library : undefined;
}

function configuredOwnLibrary(setting: Setting, scope: Scope): string | undefined {
  const feature = setting.context.package;
  if (feature === undefined || !goesThroughCustomize(setting) || !setting.name.name.startsWith(`${feature}-`))
    return undefined;
  return ownLibrary(feature, scope)?.localNames("macro-made").length === 0 ? feature : undefined;
}

function isOnlyFunction(name: string, scope: Scope): boolean {
  // One word is somebody's own variable, and a mode that we find no variable of may have one from its macro.
  if (!name.includes("-") || name.endsWith("-mode") || scope.has("function", name, ["workspace"])) return false;
  const found = functionsNamed(name, scope);
  return found ? found.fact[0]?.head === "defun" && !isUsedAsVariable(found.home, name) : Boolean(primitive(name));
}

function removalOf(name: string, scope: Scope): Removal | undefined {
  const removal = removedVariables().get(name);
  if (!removal || removal.release > scope.world.release) return undefined;
  // A package or a distribution may still serve the releases that have it.
  return (statedMinimum(scope) ?? Infinity) < removal.release ? undefined : removal;
}

function describeRemoval(name: string, { release }: Removal, instead: string | undefined): string {
  return `Emacs ${release} removed \`${name}\`, so nothing reads it${instead ? `; use \`${instead}\`` : ""}.`;
}

function removed({ name, call, via }: Setting, removal: Removal, scope: Scope): Fault {
  const { successor, isDefault, isRenaming } = removal;
  const [head] = call.list.items;
  const needsDefault = isDefault && via === "plain";
  const message = describeRemoval(name.name, removal, needsDefault ? `(setq-default ${successor} …)` : successor);
  // A file that sets both serves several versions.
  if (!successor || !isRenaming || scope.local("assignment", successor).length > 0) return { message };
  if (!needsDefault) return { message, fix: rewriteSpan(name, successor) };
  if (call.head !== "setq" || call.args.length !== 2 || !head || head.computed) return { message };
  const edits = [replace(head, "setq-default"), replace(name, successor)];
  return { message, fix: { title: `Write setq-default ${successor}`, edits } };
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

/** Some place that is no comment has the name, and does not set it. */
function isReadInProject(name: string, scope: Scope): boolean {
  const symbol = new RegExp(`(?<![^\\s('\`,])${escapeRegExp(name)}(?![^\\s()])`, "g");
  for (const file of scope.filesMentioning(name)) {
    for (const { index } of file.text.matchAll(symbol)) {
      const form = file.formAt(index);
      const offset = index - (form?.start ?? 0);
      if (!form?.datum || pathTo(form.datum, offset + 1).at(-1)?.kind !== "symbol") continue;
      const settings = analysisOf(form, scope.inFile(file)).effects("setting");
      if (!settings.some((setting) => setting.name.start === offset)) return true;
    }
  }
  return false;
}
