/** Whether a name that documentation mentions is one of a package's own, and has gone or is obsolete. */
import { dirname } from "node:path";
import { hasPrefix, isOwnName, isPublished, mainFileOf } from "../effects/package";
import { nearMiss, wordsOf } from "../emacs/spelling";
import { obsoleteFunctionsOf } from "../facts/obsolete-functions";
import { installedMentioning } from "../facts/symbols";
import { obsolescenceOf } from "../facts/variables";
import { type NameKind, stemsOf } from "../lisp/names";
import { Scope, type World } from "../lisp/scope";
import type { Mention } from "../source/documents/mentions";
import { isWithin } from "../source/paths";
import { INIT_FEATURES } from "../source/role";
import type { SourceFile } from "../source/source-file";
import { symbolName } from "../syntax/datum";
import { escapeRegExp } from "../syntax/text";
import { fileHas, projectHas } from "./appearances";
import { isBuiltByProject, mayBeDerived } from "./made";
import { nearestByWords, reordered } from "./meant";
import { namesLike, projectNamesUnder } from "./similar";

export type Staleness =
  | { readonly is: "gone"; readonly owner: string; readonly meant: readonly string[]; readonly evident?: string }
  | { readonly is: "obsolete"; readonly successor: string | undefined };

const VARIABLES: readonly NameKind[] = ["option", "variable"];
const DEFINED: readonly NameKind[] = [...VARIABLES, "function", "macro", "face"];
const LOADERS = /^(?:require|use-package|(?:with-)?eval-after-load|featurep)$/;
const DECLARING = /^(?:(?:cl-)?def(?!ine-key)|make-obsolete|put$|autoload$)/;
const OTHER_KINDS: readonly NameKind[] = ["alias", "group", "widget", "feature", "theme", "macro-made", "forward"];

function isMainFile(home: Scope): boolean {
  const { hasRequirements, version } = home.header;
  return (hasRequirements || version !== undefined) && home.role === "package" && isPublished(home);
}

/** It lies in the folder of a package, which is not also that of a configuration. */
export function isInPackageFolder(path: string, { written: world }: World): boolean {
  const pathsOf = (feature: string): readonly string[] => world.pathsWith("feature", feature, ["workspace"]);
  const homes = INIT_FEATURES.flatMap(pathsOf).map((each) => dirname(each));
  const isMainAbove = (other: string): boolean => {
    const top = dirname(other).replace(/(?:[\\/](?:e?lisp|src))+$/, "");
    const file = path.startsWith(top) && isWithin(top, path) && !homes.includes(top) ? world.fileAt(other) : undefined;
    return file !== undefined && isMainFile(new Scope(file, world));
  };
  return world.names("feature", ["workspace"]).some((feature) => pathsOf(feature).some(isMainAbove));
}

/** The longest start of the name that a file of the project is named after, with the view from its package's main file. */
function ownerOf(name: string, scope: Scope): { stem: string; main: Scope } | undefined {
  for (const stem of stemsOf(name))
    for (const feature of [stem, `${stem}-mode`]) {
      if (!scope.has("feature", feature, ["workspace"])) continue;
      const [file] = scope.world.filesWith("feature", feature, ["workspace"]);
      const main = file && scope.inFile(mainFileOf(scope.inFile(file)));
      if (main && (isMainFile(main) || main.file === mainFileOf(scope))) return { stem, main };
    }
  return undefined;
}

/** It loads no file under its own prefix that we lack, such as a compiled module. */
function isWhole(main: Scope): boolean {
  const { dependencies } = main.header;
  const [prefix = ""] = wordsOf(main.file.feature);
  return main
    .localNames("requirement")
    .every((part) => !hasPrefix(part, prefix) || dependencies.includes(part) || main.has("feature", part));
}

function obsolescence(name: string, scope: Scope): Staleness | undefined {
  const variable = scope.has("obsolete", name, ["workspace"]) ? obsolescenceOf(name, scope) : undefined;
  const kind = (["function", "macro", "face"] as const).find((each) => scope.has(each, name, ["workspace"]));
  const [file] = kind ? scope.world.filesWith(kind, name, ["workspace"]) : [];
  const functions = file && obsoleteFunctionsOf(scope.inFile(file));
  // The name may live on as something else.
  const others: NameKind[] = [...(variable ? [] : VARIABLES), ...(kind === "face" ? [] : (["face"] as const))];
  if (functions?.has(name) && !others.some((other) => scope.has(other, name)))
    return { is: "obsolete", successor: functions.get(name) };
  const successor = symbolName(variable?.fact.instead);
  return variable && !kind ? { is: "obsolete", successor: successor === "nil" ? undefined : successor } : undefined;
}

function hasNamesUnder(stem: string, scope: Scope): boolean {
  return scope.ask((now) => DEFINED.some((kind) => projectNamesUnder(`${stem}-`, kind, now).length > 0));
}

/** Other packages extend one under its prefix. Their names go on with a word that it does not use, and that stands alone somewhere. */
function mayBeOfExtension({ name, manner }: Mention, stem: string, scope: Scope): boolean {
  if (name.startsWith(`${stem}--`)) return false;
  const longer = stemsOf(name).filter((each) => each.length > stem.length);
  const isLoaded = (now: Scope, feature: string): boolean =>
    !now.has("feature", feature) && projectHas(feature, now, ({ head }) => LOADERS.test(head ?? ""));
  if (scope.ask((now) => longer.some((each) => isLoaded(now, each)))) return true;
  const strange = longer.filter((each) => !hasNamesUnder(each, scope));
  const standsAlone = (word: string): boolean => {
    const pattern = new RegExp(`(?<!\\w)${escapeRegExp(word)}(?:-mode)?(?![\\w-])`);
    // Which other documents are open must make no difference.
    const hasIt = (file: SourceFile): boolean =>
      (file === scope.file || file.language === "lisp") && pattern.test(file.text);
    return scope.ask((now) => [...now.filesMentioning(word)].some(hasIt));
  };
  if (strange.some(standsAlone)) return true;
  return strange.length === longer.length && (name.endsWith("-mode") || manner === "package");
}

/** The file still serves the name, and not through an alias, so its docstrings have reason to mention it. */
export function isStillServed(name: string, scope: Scope): boolean {
  return scope.resolveAlias(name) === name && fileHas(name, scope, ({ head }) => !DECLARING.test(head ?? ""));
}

/** Undefined where the name is current, may exist, or may be another package's. */
export function stalenessOf(mention: Mention, scope: Scope): Staleness | undefined {
  const { name } = mention;
  if (!scope.world.hasEmacs) return undefined;
  const has = (kinds: readonly NameKind[], sought = name): boolean => kinds.some((kind) => scope.has(kind, sought));
  if (has(DEFINED) || has(["obsolete"])) {
    const obsolete = obsolescence(name, scope);
    return obsolete && ownerOf(name, scope) && obsolete;
  }
  const owner = has(OTHER_KINDS) ? undefined : ownerOf(name, scope);
  if (!owner) return undefined;
  const { stem, main } = owner;
  // As in `my-move-up/down`, which is two names.
  if (name.includes("/", stem.length + 1)) return undefined;
  // A minor mode runs these without defining them.
  if (has(["function"], name.replace(/-(?:on|off)-hook$/, ""))) return undefined;
  // A dialect adds the ending of a hook.
  if (!isOwnName(name, main) || !isWhole(main) || has(DEFINED, `${name}-hook`)) return undefined;
  if (main.mayExist("variable", name) || main.mayExist("function", name) || hasNamesUnder(name, main)) return undefined;
  if (mayBeDerived(name, main) || main.ask((now) => projectHas(name, now) || isBuiltByProject(name, now)))
    return undefined;
  const isOwn = (other: string): boolean => isOwnName(other, main);
  const slip = nearMiss(name, namesLike(name, DEFINED, main).filter(isOwn));
  if (!slip && mayBeOfExtension(mention, stem, scope)) return undefined;
  if (installedMentioning(name, scope.world, ["emacs"]).length > 0) return undefined;
  const kinds = ["option", "function", "face"] as const;
  const evident = slip ?? kinds.map((kind) => reordered(kind, name, main)).find(Boolean);
  const meant = evident ? [evident] : kinds.flatMap((kind) => nearestByWords(kind, name, main, isOwn)).slice(0, 2);
  return { is: "gone", owner: main.file.feature, meant: [...new Set(meant)], evident };
}
