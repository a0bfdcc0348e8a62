/** Does this name exist? The one answer, for a name of any kind at a place. */

import { mayBeForeign } from "../effects/package";
import { OF_OTHER_BUILDS } from "../emacs/builds";
import { UNDECLARED_HOOK } from "../emacs/calls";
import { wordsOf } from "../emacs/spelling";
import { aliasTarget } from "../facts/functions";
import { type Context, isTested } from "../lisp/context";
import type { Unindexed } from "../lisp/home";
import type { Scope } from "../lisp/scope";
import { featureOf } from "../source/language";
import { type Appearance, type Manner, projectHas } from "./appearances";
import { fileBuilding, fileProviding } from "./built";
import { isDerivedByEmacs } from "./derived";
import { hasAllRequired, isAtHome, isInstalledByProject, packagesNotHere, unindexedFile } from "./home";
import { isDefined, isUnknown, isVariableKind, type Sought, THEME_ENDING } from "./kinds";
import { fileMentioning, isBuiltByProject, mayBeDerived } from "./made";
import { mayBeNewPrimitive, mayBeOfLaterEmacs, mayHaveTheme, missingOwnerOf, wholeLibraryOf } from "./packages";
import { isHere, missingAround } from "./requests";
import { isInstalledPrefix, isPersonalName } from "./similar";

/** Why a name that we have no definition of may exist all the same. `about` is a package, or the path of a file. */
export const REASONS = {
  macro: "a macro that we cannot expand may define it",
  build: "another build of Emacs may have it",
  release: "a later release of Emacs may have it",
  guarded: "the code tests for it",
  project: "the project's own code may define or read it",
  unindexed: "a file that is only compiled, or is outside the project, has it",
  mentioned: "installed code mentions it",
  built: "installed code builds names like it",
  package: "it may be of a package that is not installed",
  tested: "the code only runs under a test",
  optional: "a package may work with others that it does not require",
  away: "we do not have all that this Emacs can load",
} as const;

export type Reason = keyof typeof REASONS;

export type Existence =
  | { readonly answer: "defined" }
  | { readonly answer: "perhaps"; readonly reason: Reason; readonly about?: string; readonly isAround?: boolean }
  /** Away from home, that takes all of the `library` that it would be in, or a prefix that is the project's own. */
  | { readonly answer: "nowhere"; readonly library?: string; readonly isPersonal?: boolean };

/** With this many packages still to be installed, any unknown prefix may be that of one which they bring. */
const MANY_COMING = 3;

/** The ways of using a name that neither define it nor show that it is the project's own. */
const MERE_USES: Partial<Record<Sought, readonly Manner[]>> = {
  option: ["set", "called", "handler", "hooked"],
  hook: ["set", "called", "handler", "hooked", "added", "named"],
  variable: ["read", "called", "handler", "added", "named"],
  keymap: ["read", "called", "handler", "added", "named"],
  function: ["set", "read", "called", "handler", "hooked", "added", "named"],
  face: ["set", "read", "called", "handler", "hooked", "added", "named"],
};

function perhaps(reason: Reason, about?: string): Existence {
  return { answer: "perhaps", reason, about };
}

/** Against the evidence of a slip, it takes a definition or a close template: a library may repeat the slip. */
export function isOfProject(kind: Sought, name: string, scope: Scope, isSlip = false): boolean {
  // The configuration may write a file that it names, before it loads that.
  if (kind === "feature") return scope.ask((now) => projectHas(`${name}.el`, now), `own file ${name}`);
  const mere = MERE_USES[kind];
  // A library among the configuration's files knows what it is calling.
  const isLibrarys = ({ form }: Appearance, now: Scope): boolean =>
    !isSlip && now.role === "configuration" && now.inFile(form.file).role !== "configuration";
  const isShown = (now: Scope): boolean =>
    projectHas(name, now, (each) => !mere?.includes(each.manner) || isLibrarys(each, now)) ||
    isBuiltByProject(name, now, isSlip);
  return mere !== undefined && scope.ask(isShown, `own ${kind} ${name} ${isSlip}`);
}

/** A mode that is written by hand or by a macro may have a hook and a keymap out of our sight. */
function mayBeOfMode(kind: Sought, name: string, scope: Scope): boolean {
  if (!isVariableKind(kind)) return false;
  const [, mode, part] = /^(.+-mode)-(hook|map)$/.exec(name) ?? [];
  if (mode === undefined) return UNDECLARED_HOOK.test(name);
  if (part === "map") return scope.has("macro-made", mode);
  const real = aliasTarget(mode, scope);
  // AUCTeX takes over the names that differ from those of Emacs's modes only in case.
  const isAlias = real !== undefined && real !== mode.toLowerCase() && isDefined("hook", `${real}-hook`, scope);
  return scope.mayExist("function", mode) && !isAlias;
}

/** What holds wherever the name stands in the project, at home or not. */
function doubtOfName(kind: Sought, name: string, scope: Scope): Existence | undefined {
  if (kind === "feature") return isHere(name, scope) || isHere(featureOf(name), scope) ? perhaps("build") : undefined;
  if (kind === "theme") return undefined;
  const { otherVariables, otherPrimitives } = scope.stock;
  if (!isUnknown(kind, name, scope))
    return perhaps(otherVariables.has(name) || otherPrimitives.has(name) ? "build" : "macro");
  if (mayBeOfLaterEmacs(name, scope)) return perhaps("release");
  const isDerived = kind !== "option" && mayBeDerived(name, scope);
  return isDerived || mayBeOfMode(kind, name, scope) ? perhaps("macro") : undefined;
}

function doubtOfPackages(kind: Sought, name: string, scope: Scope, context: Context): Existence | undefined {
  const coming = packagesNotHere("coming", scope);
  const [around] = missingAround(context, scope).filter((feature) => kind !== "feature" || feature !== name);
  if (kind === "feature") {
    const bringer = coming.find((other) => other.includes(name) || name.startsWith(other));
    const isBrought = isInstalledByProject(name, scope) || coming.length >= MANY_COMING;
    return around || bringer || isBrought ? perhaps("package", around ?? bringer ?? name) : undefined;
  }
  if (around) return { answer: "perhaps", reason: "package", about: around, isAround: true };
  const owner =
    missingOwnerOf(name, scope, context) ??
    (kind === "theme" ? packagesNotHere("missing", scope).find((other) => mayHaveTheme(name, other)) : undefined);
  if (owner) return perhaps("package", owner);
  const [first = ""] = wordsOf(name).filter((word) => word !== "global");
  const mayBeBrought = coming.length >= MANY_COMING && /[-/:]/.test(name) && !isInstalledPrefix(first, scope);
  return mayBeBrought && !isPersonalName(name, scope) ? perhaps("package") : undefined;
}

/** A module may put its own prefix before its names as it starts. */
function mayHold({ path, feature, has }: Unindexed, name: string): boolean {
  const [, prefix, rest = ""] = /^(\w+)-+(.+)$/.exec(name) ?? [];
  return has(name) || (!/\.elc?$/.test(path) && wordsOf(feature)[0] === prefix && has(rest));
}

function doubtOfInstalled(kind: Sought, name: string, scope: Scope): Existence | undefined {
  if (kind === "feature" || kind === "theme") {
    const feature = kind === "theme" ? name + THEME_ENDING : featureOf(name);
    // `provide-theme` provides a feature too.
    if (feature.endsWith(THEME_ENDING) && scope.has("theme", feature.slice(0, -THEME_ENDING.length)))
      return perhaps("macro");
    const providing = fileProviding(feature, scope);
    if (providing) return perhaps("built", providing);
    const path = unindexedFile((file) => file.feature === feature, scope);
    return path ? perhaps("unindexed", path) : undefined;
  }
  const mentioning = fileMentioning(kind, name, scope);
  if (mentioning) return perhaps("mentioned", mentioning);
  if (isDerivedByEmacs(kind, name, scope)) return perhaps("macro");
  const building = fileBuilding(kind, name, scope);
  if (building) return perhaps("built", building);
  const path = /^(?:true|false)$/i.test(name) ? undefined : unindexedFile((file) => mayHold(file, name), scope);
  return path ? perhaps("unindexed", path) : undefined;
}

/** A declaration needs what it refers to, so a package has to require that. */
function existenceForDeclaration(name: string, scope: Scope): Existence {
  if (mayBeForeign(name, scope)) return perhaps("package");
  return hasAllRequired(scope) ? { answer: "nowhere" } : perhaps("away");
}

/** `context` is that of the code that uses the name. Without one, it is a declaration that refers to it. */
export function existence(kind: Sought, name: string, scope: Scope, context?: Context): Existence {
  if (isDefined(kind, name, scope)) return { answer: "defined" };
  if (context?.guards.includes(name)) return perhaps("guarded");
  const doubt = doubtOfName(kind, name, scope);
  if (doubt) return doubt;
  if (!context) return existenceForDeclaration(name, scope);
  if (!scope.world.hasEmacs) return perhaps("away");
  if (OF_OTHER_BUILDS.test(name)) return perhaps("build");
  if (mayBeNewPrimitive(name, scope) || (kind === "option" && mayBeDerived(name, scope))) return perhaps("away");
  const ofPackages = doubtOfPackages(kind, name, scope, context);
  if (ofPackages) return ofPackages;
  const isConfiguration = scope.role === "configuration";
  const isCovered = isTested(context) || context.caught;
  const isOwn = (): Existence | undefined => (isOfProject(kind, name, scope) ? perhaps("project") : undefined);
  if (isConfiguration && !isCovered && isAtHome(scope))
    return isOwn() ?? doubtOfInstalled(kind, name, scope) ?? { answer: "nowhere" };
  // Under a test, a setting is probably there for another version.
  const library = kind === "option" && isCovered ? undefined : wholeLibraryOf(kind, name, scope, context);
  if (library !== undefined && kind !== "feature" && kind !== "theme") return isOwn() ?? { answer: "nowhere", library };
  if (kind === "function" && isConfiguration && isPersonalName(name, scope))
    return isOwn() ?? { answer: "nowhere", isPersonal: true };
  return perhaps(!isAtHome(scope) ? "away" : isConfiguration ? "tested" : "optional");
}
